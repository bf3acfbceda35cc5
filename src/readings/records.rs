//! From the lines of a pipe to records: a line of text, or JSON on one line or on several.

use serde_json::Value;

use super::json::{nesting_change, parse_json};

/// The most bytes of one record.
pub const LONGEST_RECORD: usize = 256 << 10;

/// What a program has printed in one go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Record<'a> {
    /// A line that is neither an object nor a list.
    Text(&'a str),
    /// An object or a list.
    Json(&'a Value),
    /// JSON that is cut off, too long or otherwise wrong. Its numbers cannot be trusted.
    DamagedJson(&'a str),
}

/// Joins the lines of indented JSON, as `jq` prints it. Taken one by one, each of its fields would
/// pass for a reading.
#[derive(Default)]
pub struct RecordSplitter {
    /// The lines so far, as far as they fit [`LONGEST_RECORD`].
    unfinished: String,
    /// How many of their objects and lists are open.
    depth: i64,
}

impl RecordSplitter {
    /// Takes a line without its end, and delivers each record that it completes.
    pub fn push(&mut self, line: &str, mut deliver: impl FnMut(Record<'_>)) {
        let is_continuation = line.is_empty() || line.starts_with([' ', '\t', '"', '}', ']']);
        if self.depth > 0 && is_continuation {
            self.depth += nesting_change(line);
            let has_room = self.unfinished.len() + line.len() <= LONGEST_RECORD;
            if self.unfinished.len() <= LONGEST_RECORD {
                // A document that lacks a line must not parse, and no JSON holds a NUL.
                self.unfinished += if has_room { line } else { "\0" };
            }
            if self.depth <= 0 {
                self.finish(deliver);
            }
            return;
        }
        self.finish(&mut deliver);
        if line.trim_end().ends_with(['{', '[', ',']) && is_cut_off(line) {
            (self.unfinished, self.depth) = (line.into(), nesting_change(line));
        } else {
            whole_record(line, deliver);
        }
    }

    /// Delivers the JSON that has been begun, for want of further lines.
    pub fn finish(&mut self, mut deliver: impl FnMut(Record<'_>)) {
        let Self { unfinished, .. } = std::mem::take(self);
        if !unfinished.is_empty() {
            match parse_json(&unfinished) {
                Ok(value) => deliver(Record::Json(&value)),
                Err(_) => deliver(Record::DamagedJson(&unfinished)),
            }
        }
    }
}

/// Hands all of `text` to `take` as one record. A label may come before an object, as the topic
/// does with `mosquitto_sub -v`.
pub fn whole_record<T>(text: &str, take: impl FnOnce(Record<'_>) -> T) -> T {
    let list = Some(text).filter(|text| text.trim_start().starts_with('['));
    let object = text.find('{').map(|start| &text[start..]);
    let mut candidates = list.into_iter().chain(object);
    match candidates.find_map(|json| parse_json(json).ok()) {
        Some(value) => take(Record::Json(&value)),
        None if is_cut_off(text) || object.is_some_and(is_cut_off) => {
            take(Record::DamagedJson(text))
        }
        None => take(Record::Text(text)),
    }
}

/// Whether `text` is the start of an object or a list, and no more.
fn is_cut_off(text: &str) -> bool {
    text.trim_start().starts_with(['{', '[']) && parse_json(text).is_err_and(|error| error.is_eof())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn records(input: &str) -> Vec<String> {
        let mut all = Vec::new();
        let mut note = |record: Record<'_>| {
            all.push(match record {
                Record::Text(text) => format!("text {text}"),
                Record::Json(value) => value.to_string(),
                Record::DamagedJson(_) => "damaged".into(),
            });
        };
        let mut splitter = RecordSplitter::default();
        input
            .lines()
            .for_each(|line| splitter.push(line, &mut note));
        splitter.finish(note);
        all
    }

    #[test]
    fn json_is_found_on_one_line_on_several_and_behind_a_topic() {
        for (input, expected) in [
            ("{\"a\": 1}\n[2]", &[r#"{"a":1}"#, "[2]"][..]),
            (
                "{\n  \"a\": [\n    \"}\"\n  ]\n}\n7",
                &[r#"{"a":["}"]}"#, "text 7"],
            ),
            ("[ {\n    \"a\": NaN\n  } ]", &[r#"[{"a":null}]"#]),
            ("tele/plug {\"a\": 1}", &[r#"{"a":1}"#]),
            ("[INFO] {\"a\": 1}", &[r#"{"a":1}"#]),
            ("[INFO] 5\n{'a': 1}", &["text [INFO] 5", "text {'a': 1}"]),
        ] {
            assert_eq!(records(input), expected, "{input}");
        }
    }

    #[test]
    fn damaged_json_costs_no_later_record() {
        let too_long = format!("[\n{} 1\n]\n7", " 1,\n".repeat(LONGEST_RECORD));
        for input in [
            "{\"a\": 21\n7",
            "plug {\"a\": 21\n7",
            "{\n  \"a\": 1,\n7",
            "{\n  \"a\" 1\n}\n7",
            &too_long,
        ] {
            assert_eq!(records(input), ["damaged", "text 7"]);
        }
        assert_eq!(records("{\n  \"a\": 1"), ["damaged"]);
    }
}
