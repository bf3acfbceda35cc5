//! Readings as other programs print them: as text, or in JSON.
//!
//! A *reading* is the value that a gauge shows. *No reading* is a sensor's word that it has none,
//! such as `null`. Anything else is *unreadable*, and says nothing either way.

mod json;
mod number;
mod reading;
mod records;

pub use json::{describe, field_paths, only_reading, parse_json, pick};
pub use reading::{NO_READING, Notation, Reading, Unreadable};
pub use records::{LONGEST_RECORD, Record, RecordSplitter, whole_record};
