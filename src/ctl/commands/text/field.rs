//! `text --field`: a value of JSON as text.

use serde_json::Value;

use crate::ctl::pipe::FieldPicker;
use crate::program::{Exit, ProgramError};
use crate::readings::{NO_READING, Record, RecordSplitter, whole_record};

/// The field at `path` as text, from the last record of `input` that has it.
pub fn last_in(input: &str, path: String) -> Result<String, ProgramError> {
    let mut picker = FieldPicker::new(path);
    let whole = whole_record(input, |record| match record {
        Record::Json(_) => picker.pick(record).map(as_text),
        _ => None,
    });
    let by_lines = || {
        let mut last = None;
        let mut take = |record: Record<'_>| last = picker.pick(record).map(as_text).or(last.take());
        let mut splitter = RecordSplitter::default();
        for line in input.lines() {
            splitter.push(line, &mut take);
        }
        splitter.finish(take);
        last
    };
    whole.or_else(by_lines).ok_or_else(|| {
        let complaint = picker.complaint();
        Exit::BadData.because(complaint.unwrap_or("The input is empty. --field needs JSON.".into()))
    })
}

/// A string without its quotes, and anything else but `null` as JSON.
pub fn as_text(value: &Value) -> String {
    match value {
        Value::Null => NO_READING.into(),
        // D-Bus cannot carry a NUL.
        Value::String(text) => text.replace('\0', ""),
        other => other.to_string(),
    }
}
