//! From the bytes of a command that keeps running to its readings.

use serde_json::{Map, Value};

use super::inbox::SourceResult;
use super::{SourceFailure, parse};
use crate::ctl::input::encoding::Decoder;
use crate::dashboard::source::{Parsing, SourceFormat};

/// In bytes. A pipe holds as much, so one read empties it.
pub const MAX_LINE: usize = 64 * 1024;

/// It serves for one run of the command.
pub struct LineReader<'a> {
    parsing: &'a Parsing,
    decoder: Decoder,
    unfinished: String,
    is_after_return: bool,
    pub has_line: bool,
    has_value: bool,
    /// With `format = "fields"`, each line sets one of these.
    fields: Map<String, Value>,
}

impl<'a> LineReader<'a> {
    pub fn new(parsing: &'a Parsing) -> Self {
        Self {
            parsing,
            decoder: Decoder::default(),
            unfinished: String::new(),
            is_after_return: false,
            has_line: false,
            has_value: false,
            fields: Map::new(),
        }
    }

    /// The text of the lines that `bytes` complete.
    pub fn whole_lines(&mut self, bytes: &[u8], is_last: bool) -> Result<String, SourceFailure> {
        let text = self.decoder.decode(bytes, is_last);
        let rest_of_line = text.find(['\n', '\r']).unwrap_or(text.len());
        if self.unfinished.len() + rest_of_line > MAX_LINE {
            return Err(SourceFailure::TooLong {
                what: "a line",
                limit: MAX_LINE,
            });
        }
        let after_last_end = text.rfind(['\n', '\r']).map(|end| end + 1);
        let Some(end) = is_last.then_some(text.len()).or(after_last_end) else {
            self.unfinished += &text;
            return Ok(String::new());
        };
        Ok(std::mem::replace(&mut self.unfinished, text[end..].into()) + &text[..end])
    }

    /// Cuts at LF, CRLF or CR.
    pub fn split<'t>(&mut self, text: &'t str) -> Vec<&'t str> {
        let is_a_line = |line: &&str| {
            let was_after_return =
                std::mem::replace(&mut self.is_after_return, line.ends_with('\r'));
            !(was_after_return && *line == "\n")
        };
        let lines = text.split_inclusive(['\n', '\r']).filter(is_a_line);
        let lines: Vec<&str> = lines
            .map(|line| line.trim_end_matches(['\n', '\r']))
            .collect();
        self.has_line |= !lines.is_empty();
        lines
    }

    /// The newest readings in `lines`, oldest first.
    pub fn readings(&mut self, lines: &[&str], most: usize) -> Vec<SourceResult> {
        if self.parsing.format == SourceFormat::Fields {
            return self.set_fields(lines).into_iter().collect();
        }
        let reading = |line: &&str| {
            let outcome = parse::text(line, self.parsing);
            self.has_value |= outcome.is_ok();
            // A line that lacks what is selected is about something else. Until one has had it,
            // though, the path may be misspelt.
            let is_aside = self.parsing.select.is_some() || line.trim().is_empty();
            (outcome.is_ok() || !(is_aside && self.has_value)).then_some(outcome)
        };
        let mut readings: Vec<SourceResult> =
            lines.iter().rev().filter_map(reading).take(most).collect();
        readings.reverse();
        readings
    }

    fn set_fields(&mut self, lines: &[&str]) -> Option<SourceResult> {
        let mut new = lines
            .iter()
            .filter_map(|line| parse::field(line))
            .peekable();
        new.peek()?;
        self.fields.extend(new);
        let length =
            |(key, value): (&String, &Value)| key.len() + value.as_str().map_or(0, str::len);
        if self.fields.iter().map(length).sum::<usize>() > MAX_LINE {
            self.fields.clear();
            return Some(Err(SourceFailure::TooLong {
                what: "the text of its fields",
                limit: MAX_LINE,
            }));
        }
        Some(parse::select(self.fields.clone().into(), self.parsing))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// The readings of `bytes` that come in parts of `size`. A failure is `null`.
    fn readings(bytes: &[u8], size: usize, format: SourceFormat, select: Option<&str>) -> Value {
        let parsing = Parsing {
            format,
            select: select.map(Into::into),
        };
        let mut reader = LineReader::new(&parsing);
        let mut readings = Vec::new();
        for part in bytes.chunks(size).chain([&[][..]]) {
            let text = reader.whole_lines(part, part.is_empty()).unwrap();
            let lines = reader.split(&text);
            readings.extend(reader.readings(&lines, 100));
        }
        readings
            .into_iter()
            .map(Result::unwrap_or_default)
            .collect()
    }

    #[test]
    fn the_lines_are_the_same_wherever_the_output_is_split() {
        let bytes = "1\r\ngrün\r\r\n{\"a\":2}\n\nlast".as_bytes();
        for size in 1..=bytes.len() {
            let expected = json!(["1", "grün", "", {"a": 2}, "", "last"]);
            assert_eq!(
                readings(bytes, size, SourceFormat::Auto, None),
                expected,
                "{size}"
            );
        }
    }

    #[test]
    fn a_line_about_something_else_changes_nothing() {
        let bytes = b"hello\n{\"a\":1}\n{\"b\":2}\nnoise\n{\"a\":3}\n";
        assert_eq!(
            readings(bytes, 1, SourceFormat::Auto, Some("a")),
            json!([null, 1, 3])
        );
    }

    #[test]
    fn each_line_of_fields_sets_one() {
        let expected = json!([{"a": "1"}, {"a": "1", "b": "2"}, {"a": "3", "b": "2"}]);
        assert_eq!(
            readings(b"a=1\nb: 2\n\na=3\n", 1, SourceFormat::Fields, None),
            expected
        );
    }

    #[test]
    fn a_line_without_end_is_refused() {
        let parsing = Parsing::default();
        let mut reader = LineReader::new(&parsing);
        assert!(reader.whole_lines(&[b'x'; MAX_LINE], false).is_ok());
        assert!(matches!(
            reader.whole_lines(b"x\n", false),
            Err(SourceFailure::TooLong { .. })
        ));
    }
}
