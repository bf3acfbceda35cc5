//! `text --follow`: each line in place of the one before.

use std::time::Instant;

use super::field::as_text;
use crate::ctl::arguments::ReadingOptions;
use crate::ctl::client::{Client, Link};
use crate::ctl::pipe::{self, FieldPicker, Follower, StaleTimer, Update};
use crate::ctl::session::{Interests, Session};
use crate::dbus::interfaces::display::MeasureText;
use crate::draw::Command;
use crate::program::{self, Exit, ProgramError};
use crate::readings::{LONGEST_RECORD, NO_READING, Record, RecordSplitter};
use crate::request::{Entry, limits};

/// `style` is a text entry that lacks only its text, and `prepare` makes that of a line.
pub async fn follow(
    client: &Client,
    style: Entry,
    prepare: fn(&str) -> String,
    options: ReadingOptions,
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

    let follower = TextFollower {
        style,
        prepare,
        splitter: RecordSplitter::default(),
        picker: options.field.map(FieldPicker::new),
        timer: StaleTimer::start(options.stale),
        is_erased: false,
        has_cut: false,
        newest: None,
        shown: None,
        shown_before: None,
    };
    pipe::follow(session, follower).await
}

struct TextFollower {
    style: Entry,
    prepare: fn(&str) -> String,
    splitter: RecordSplitter,
    picker: Option<FieldPicker>,
    timer: StaleTimer,
    /// The layer has timed out, and only a line brings it back.
    is_erased: bool,
    /// Whether the value of any field has been cut short.
    has_cut: bool,
    /// A text that has not been drawn yet.
    newest: Option<String>,
    shown: Option<String>,
    /// What stays if the daemon refuses `shown`.
    shown_before: Option<String>,
}

impl TextFollower {
    fn take_text(&mut self, text: &str) {
        self.newest = Some((self.prepare)(text));
        self.is_erased = false;
        self.timer.renew();
    }

    fn take_field(&mut self, record: Record<'_>) {
        let value = self.picker.as_mut().and_then(|picker| picker.pick(record));
        let Some(text) = value.map(as_text) else {
            return;
        };
        let limit = limits::TEXT as usize;
        let head = (0..=limit.min(text.len()))
            .rev()
            .find_map(|end| text.get(..end));
        if text.len() > limit && !std::mem::replace(&mut self.has_cut, true) {
            program::warn(format!(
                "A value is longer than {limit} bytes, so such values are cut short."
            ));
        }
        self.take_text(head.unwrap_or_default());
    }
}

impl Follower for TextFollower {
    fn longest_line(&self) -> Option<usize> {
        Some(match self.picker {
            Some(_) => LONGEST_RECORD,
            None => limits::TEXT as usize,
        })
    }

    fn absorb(&mut self, line: &str) {
        if self.picker.is_none() {
            return self.take_text(line);
        }
        let mut splitter = std::mem::take(&mut self.splitter);
        splitter.push(line, |record| self.take_field(record));
        self.splitter = splitter;
    }

    fn due(&self) -> Option<Instant> {
        let warning = self.picker.as_ref().and_then(FieldPicker::due);
        self.timer.due().into_iter().chain(warning).min()
    }

    fn update(&mut self) -> Option<Update> {
        if self.timer.take_expiry() && !self.is_erased {
            self.newest = Some(NO_READING.into());
        }
        self.picker.iter_mut().for_each(FieldPicker::warn_if_due);
        let text = self.newest.take()?;
        self.shown_before = self.shown.replace(text.clone());
        let erasing = self.shown_before.iter().map(|old| eraser(&self.style, old));
        let drawing = self.style.clone().with("text", text);
        Some(Update::Change {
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
        self.is_erased = self.newest.is_none();
    }

    fn input_ended(&mut self) -> Result<(), ProgramError> {
        std::mem::take(&mut self.splitter).finish(|record| self.take_field(record));
        self.timer.expire();
        let complaint = self.picker.as_ref().and_then(FieldPicker::complaint);
        complaint.map_or(Ok(()), |complaint| Err(Exit::BadData.because(complaint)))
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
