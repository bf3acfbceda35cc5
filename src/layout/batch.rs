//! The entries of one `Draw`, kept within its limits.

use std::collections::BTreeSet;

use super::Size;
use super::cell::{is_marquee, without_reading};
use super::fields::{EditEntry, word};
use crate::draw::Command;
use crate::request::{CallerError, Entry, Field, at_most, limits};

/// More than a field takes in a message, apart from its value's own bytes.
const BYTES_A_FIELD: i64 = 40;
/// Of a message, for its header and the other arguments of the call.
const BYTES_A_CALL: i64 = 4096;

/// One page of a screen.
#[derive(Clone, Debug)]
pub struct Frame {
    /// For one `Draw`. The first clears the canvas.
    pub entries: Vec<Entry>,
    /// How many pages the screen has, which is at least 1.
    pub pages: usize,
    /// Why some widgets show no reading.
    pub refusals: Vec<RefusedWidget>,
    /// The size of the box of each [`DecodedPicture`](super::DecodedPicture), in order, if it is on this page.
    pub pictures: Vec<Option<Size>>,
    /// The row of each entry.
    rows: Vec<usize>,
}

/// A widget that `Draw` would refuse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RefusedWidget {
    /// Among the rows that were laid out, from 0.
    pub row: usize,
    /// What is wrong with it.
    pub error: CallerError,
}

impl Frame {
    /// Shows no reading in the place of an entry that the daemon has refused after all.
    pub fn refuse(&mut self, index: usize, error: CallerError) {
        if let Some((entry, &row)) = self.entries.get_mut(index).zip(self.rows.get(index)) {
            *entry = stand_in(entry);
            self.refusals.push(RefusedWidget { row, error });
        }
    }

    /// Cuts short each text that would scroll.
    pub fn stop_marquees(&mut self) {
        for entry in self.entries.iter_mut().filter(|entry| is_marquee(entry)) {
            *entry = standing_still(std::mem::take(entry));
        }
    }
}

fn standing_still(marquee: Entry) -> Entry {
    marquee.without(&["marquee", "speed"]).set("wrap", false)
}

/// No reading in the place of `entry`, or an entry that draws nothing if it has no place.
pub fn stand_in(entry: &Entry) -> Entry {
    let blank = without_reading(entry);
    match Command::parse(&blank) {
        Ok(_) => blank,
        Err(_) => Entry::new("rect").within(Default::default()),
    }
}

/// A frame that is being filled.
pub struct FrameBuilder {
    pub frame: Frame,
    /// Of each of [`FrameBuilder::LIMITS`].
    used: [i64; 6],
    fonts: BTreeSet<String>,
    marquees: i64,
}

impl FrameBuilder {
    const LIMITS: [(&str, i64); 6] = [
        ("The number of widgets", limits::BATCH_ENTRIES),
        ("The length of all texts in bytes", limits::BATCH_TEXT),
        ("The number of QR codes", limits::BATCH_QR_CODES),
        ("The number of dials", limits::BATCH_DIALS),
        ("The number of polygons' points", limits::BATCH_POINTS),
        (
            "The size of all widgets in bytes",
            limits::MESSAGE - BYTES_A_CALL,
        ),
    ];

    pub fn new() -> Self {
        let mut batch = Self {
            frame: Frame {
                entries: Vec::new(),
                pages: 1,
                refusals: Vec::new(),
                pictures: Vec::new(),
                rows: Vec::new(),
            },
            used: [0; 6],
            fonts: BTreeSet::new(),
            marquees: 0,
        };
        batch.add(0, Entry::new("clear"));
        batch
    }

    pub fn note(&mut self, row: usize, error: CallerError) {
        self.frame.refusals.push(RefusedWidget { row, error });
    }

    /// Past a limit, a marquee stands still, and anything else shows no reading if it can.
    pub fn add(&mut self, row: usize, mut entry: Entry) {
        if is_marquee(&entry) {
            self.marquees += 1;
            if self.marquees > limits::MARQUEES {
                entry = standing_still(entry);
            }
        }
        if let Err(error) = self.count(&entry) {
            self.note(row, error);
            entry = stand_in(&entry);
            if self.count(&entry).is_err() {
                return;
            }
        }
        self.frame.entries.push(entry);
        self.frame.rows.push(row);
    }

    fn count(&mut self, entry: &Entry) -> Result<(), CallerError> {
        const CURE: &str = "Move some widgets to another screen.";
        let mut used = self.used;
        for ((used, amount), (what, limit)) in used.iter_mut().zip(amounts(entry)).zip(Self::LIMITS)
        {
            *used += amount;
            at_most(what, *used, limit, CURE)?;
        }
        let font = word(entry, "font");
        if entry.get("font").is_some() && !self.fonts.contains(font) {
            let fonts = self.fonts.len() as i64 + 1;
            at_most("The number of fonts", fonts, limits::BATCH_FONTS, CURE)?;
            self.fonts.insert(font.into());
        }
        self.used = used;
        Ok(())
    }
}

/// What `entry` takes of each of [`FrameBuilder::LIMITS`].
fn amounts(entry: &Entry) -> [i64; 6] {
    let bytes = |field: &Field| match field {
        Field::Text(text) => text.len() as i64,
        Field::Bytes(bytes) => bytes.len() as i64,
        Field::Numbers(numbers) => size_of_val(numbers.as_slice()) as i64,
        _ => 0,
    };
    let points = match entry.get("points") {
        Some(Field::Numbers(numbers)) => numbers.len() as i64 / 2,
        _ => 0,
    };
    let op = word(entry, "op");
    [
        1,
        word(entry, "text").len() as i64,
        (op == "qr").into(),
        (op == "dial").into(),
        points,
        entry
            .0
            .iter()
            .map(|(_, field)| BYTES_A_FIELD + bytes(field))
            .sum(),
    ]
}
