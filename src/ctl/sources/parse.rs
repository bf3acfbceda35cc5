//! From a reading's text to its value.

use serde_json::{Map, Value};

use super::SourceFailure;
use super::inbox::SourceResult;
use crate::ctl::input;
use crate::dashboard::source::{Parsing, SourceFormat};
use crate::readings::{parse_json, pick};

/// The value of a file, or of all the output of a run.
pub fn whole(bytes: &[u8], parsing: &Parsing) -> SourceResult {
    let all = input::decode(bytes);
    // The files of a device tree end in a NUL.
    let line = all.trim_end_matches('\0');
    let line = line.strip_suffix('\n').unwrap_or(line);
    text(line.strip_suffix('\r').unwrap_or(line), parsing)
}

/// The value of a text that has lost its last line end.
pub fn text(text: &str, parsing: &Parsing) -> SourceResult {
    let as_it_is = || Value::from(text.replace("\r\n", "\n"));
    let value = match parsing.format {
        SourceFormat::Text => as_it_is(),
        SourceFormat::Fields => fields(text)?,
        // A bare number stays text, so that 1.10 is shown as it came.
        SourceFormat::Auto if parsing.select.is_none() => parse_json(text)
            .ok()
            .filter(|value| !value.is_number())
            .unwrap_or_else(as_it_is),
        SourceFormat::Auto | SourceFormat::Json => {
            parse_json(text).map_err(|_| SourceFailure::NotJson(text.into()))?
        }
    };
    select(value, parsing)
}

/// The part of `value` that is to be kept.
pub fn select(value: Value, parsing: &Parsing) -> SourceResult {
    match &parsing.select {
        Some(path) => pick(&value, path)
            .cloned()
            .ok_or_else(|| SourceFailure::NoSuchPart(path.clone())),
        None => Ok(value),
    }
}

fn fields(text: &str) -> SourceResult {
    let fields: Map<String, Value> = text.split(['\n', '\r']).filter_map(field).collect();
    if fields.is_empty() && !text.trim().is_empty() {
        return Err(SourceFailure::NoFields(text.into()));
    }
    Ok(fields.into())
}

/// The key and the value of `key=value` or `key: value`. The value loses a pair of quotes.
pub fn field(line: &str) -> Option<(String, Value)> {
    let (key, value) = line.split_once(['=', ':'])?;
    let (key, value) = (key.trim(), value.trim());
    let within = |quote: char| {
        value
            .strip_prefix(quote)?
            .strip_suffix(quote)
            .filter(|inner| !inner.contains(quote))
    };
    let value = within('"').or_else(|| within('\'')).unwrap_or(value);
    (!key.is_empty() && !key.starts_with('#')).then(|| (key.into(), value.into()))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn parsed(bytes: &[u8], format: SourceFormat, select: Option<&str>) -> SourceResult {
        whole(
            bytes,
            &Parsing {
                format,
                select: select.map(Into::into),
            },
        )
    }

    #[test]
    fn json_becomes_fields_and_anything_else_is_text() {
        for (bytes, expected) in [
            (&b"\xef\xbb\xbf{\"a\": [1]}\r\n"[..], json!({"a": [1]})),
            (b"\xff\xfe[\x002\x00]\x00", json!([2])),
            (b"false\n", json!(false)),
            (b"1.10\n", json!("1.10")),
            (b"007", json!("007")),
            (b"one\r\ntwo\r\n\r\n", json!("one\ntwo\n")),
            (b"21 \xb0C\n", json!("21 °C")),
            (b"Raspberry Pi 3\0", json!("Raspberry Pi 3")),
            (b"", json!("")),
        ] {
            assert_eq!(parsed(bytes, SourceFormat::Auto, None).unwrap(), expected);
        }
        assert_eq!(parsed(b"[1]\n", SourceFormat::Text, None).unwrap(), "[1]");
    }

    #[test]
    fn what_is_selected_must_be_there() {
        let select = |bytes: &[u8]| parsed(bytes, SourceFormat::Auto, Some("result.status"));
        assert_eq!(
            select(br#"{"result": {"status": [7]}}"#).unwrap(),
            json!([7])
        );
        assert!(matches!(
            select(br#"{"error": 1}"#),
            Err(SourceFailure::NoSuchPart(_))
        ));
        assert!(matches!(select(b"<html>"), Err(SourceFailure::NotJson(_))));
    }

    #[test]
    fn fields_are_flat_and_split_at_the_first_sign() {
        let lines = b"# a=1\nbattery.charge: 97\r\nbattery.charge.low: 10\nNAME=\"Debian 12\"\n\
                      title\ntemp=47.2'C\nurl = http://a/?b=c\nDATE   : 12:30\n";
        let expected = json!({
            "battery.charge": "97", "battery.charge.low": "10", "NAME": "Debian 12",
            "temp": "47.2'C", "url": "http://a/?b=c", "DATE": "12:30",
        });
        assert_eq!(parsed(lines, SourceFormat::Fields, None).unwrap(), expected);
        assert!(matches!(
            parsed(b"no such UPS", SourceFormat::Fields, None),
            Err(SourceFailure::NoFields(_))
        ));
    }
}
