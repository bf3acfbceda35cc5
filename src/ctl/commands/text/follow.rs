//! `text --follow`: each line in place of the one before.

use crate::ctl::client::Client;
use crate::ctl::lines::{self, Follower};
use crate::ctl::session::Session;
use crate::dbus::interfaces::display::MeasureText;
use crate::draw::Command;
use crate::program::ProgramError;
use crate::request::Entry;

/// `style` is a text entry that lacks only its text, and `prepare` makes that of a line.
pub fn follow(
    client: &mut Client,
    style: Entry,
    prepare: fn(&str) -> String,
) -> Result<(), ProgramError> {
    // A wrong option or font should not wait for the first line to be noticed.
    Command::parse(&style.clone().with("text", ""))?;
    let font = style.text("font")?.unwrap_or_default().into();
    client.ask(MeasureText {
        text: String::new(),
        font,
    })?;

    let caption = Caption {
        style,
        prepare,
        newest: None,
        shown: None,
    };
    lines::follow(Session::new(client)?, caption).map(drop)
}

struct Caption {
    style: Entry,
    prepare: fn(&str) -> String,
    /// A line that has not been drawn yet.
    newest: Option<String>,
    shown: Option<String>,
}

impl Follower for Caption {
    fn absorb(&mut self, line: &str) {
        line.clone_into(self.newest.get_or_insert_default());
    }

    fn frame(&mut self) -> Option<Vec<Entry>> {
        let text = (self.prepare)(&self.newest.take()?);
        let erasing = self
            .shown
            .replace(text.clone())
            .map(|old| eraser(&self.style, &old));
        let drawing = self.style.clone().with("text", text);
        Some(erasing.into_iter().chain([drawing]).collect())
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
