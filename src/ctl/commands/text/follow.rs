//! `text --follow`: each line in place of the one before.

use crate::ctl::client::{Client, Link};
use crate::ctl::pipe::{self, Follower, Frame};
use crate::ctl::session::{Interests, Session};
use crate::dbus::interfaces::display::MeasureText;
use crate::draw::Command;
use crate::program::ProgramError;
use crate::request::Entry;

/// `style` is a text entry that lacks only its text, and `prepare` makes that of a line.
pub async fn follow(
    client: &Client,
    style: Entry,
    prepare: fn(&str) -> String,
) -> Result<(), ProgramError> {
    // A wrong option or font should not wait for the first line to be noticed.
    Command::parse(&style.clone().with("text", ""))?;
    let font = style.text("font")?.unwrap_or_default();
    let session = Session::start(client, Interests::default()).await?;
    let try_the_font = async |link: &Link| {
        let (text, font) = (String::new(), font.into());
        link.ask(MeasureText { text, font }).await
    };
    session.persist(try_the_font).await?;

    let caption = Caption {
        style,
        prepare,
        newest: None,
        shown: None,
        shown_before: None,
    };
    pipe::follow(session, caption).await.map(drop)
}

struct Caption {
    style: Entry,
    prepare: fn(&str) -> String,
    /// A text that has not been drawn yet.
    newest: Option<String>,
    shown: Option<String>,
    /// What stays if the daemon refuses `shown`.
    shown_before: Option<String>,
}

impl Follower for Caption {
    fn absorb(&mut self, line: &str) {
        self.newest = Some((self.prepare)(line));
    }

    fn frame(&mut self) -> Option<Frame> {
        let text = self.newest.take()?;
        self.shown_before = self.shown.replace(text.clone());
        let erasing = self.shown_before.iter().map(|old| eraser(&self.style, old));
        let drawing = self.style.clone().with("text", text);
        Some(Frame::Change {
            change: erasing.chain([drawing.clone()]).collect(),
            whole: vec![drawing],
        })
    }

    /// Skipping the line would leave the one before it up as if it were new. How much a marquee
    /// takes depends on the font, so less and less is tried.
    fn refused(&mut self) {
        let refused = std::mem::replace(&mut self.shown, self.shown_before.take());
        if let Some(text) = refused.filter(|text| !text.is_empty() && self.newest.is_none()) {
            let shorter = text.chars().count() * 3 / 4;
            self.newest = Some(text.chars().take(shorter).collect());
        }
    }

    /// A box without a width reaches the right edge, wherever that is now.
    fn resized(&mut self, _: (i64, i64)) {
        if self.newest.is_none() {
            self.newest.clone_from(&self.shown);
        }
    }

    fn erased(&mut self) {
        self.shown = None;
    }
}

/// An entry that takes `text` off again. It is laid out as the text was, so it needs no measuring.
fn eraser(style: &Entry, text: &str) -> Entry {
    let is = |name: &str, word: &str| style.get(name) == Some(&word.into());
    let without = |names: &[&str]| {
        let mut entry = style.clone();
        entry.0.retain(|(name, _)| !names.contains(&name.as_str()));
        entry
    };
    let is_marquee = style.get("marquee").or(style.get("speed")).is_some();
    if is_marquee {
        // One line in a box, as a marquee is, but standing still.
        let still = without(&[
            "marquee",
            "speed",
            "wrap",
            "ellipsis",
            "align",
            "ink",
            "background",
        ]);
        let boxed = still
            .with("align", "left")
            .with("wrap", false)
            .with("ellipsis", false);
        return boxed
            .with("ink", "off")
            .with("background", "off")
            .with("text", text.replace('\n', " "));
    }
    let has_no_ground =
        is("background", "none") || (is("ink", "invert") && style.get("background").is_none());
    let (ink, background) = match has_no_ground {
        true if is("ink", "invert") => ("invert", "none"),
        true if is("ink", "off") => ("on", "none"),
        true => ("off", "none"),
        false => ("off", "off"),
    };
    without(&["ink", "background"])
        .with("ink", ink)
        .with("background", background)
        .with("text", text)
}
