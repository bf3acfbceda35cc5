//! What the payloads of the bridge's topics mean. None can do more than be drawn.

use std::time::Duration;

use serde_json::{Map, Value};

use super::{InputTopic, limits};
use crate::layout::{Image, Origin, Row, Widget, rows_from_json};
use crate::readings::parse_json;
use crate::request::limits::NOTICE_SECONDS;
use crate::request::{CallerError, Entry, Reason, at_most, check_length, check_name};
use crate::settings::duration;
use crate::wording::{did_you_mean, listed, quoted};

/// As for `ks0108ctl notify`.
const NOTIFICATION_SECONDS: i32 = 5;
const LONGEST_STALE: Duration = Duration::from_secs(366 * 86_400);

/// The payload of `notify`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotificationPayload {
    /// Never blank.
    pub text: String,
    /// 0 is until it is dismissed.
    pub seconds: i32,
    /// Empty if it has none.
    pub name: String,
}

/// The payload of `screen/NAME`.
#[derive(Debug, PartialEq)]
pub struct ScreenPayload {
    /// What it shows.
    pub rows: Vec<Row>,
    /// It goes when nothing new has come for this long.
    pub stale: Option<Duration>,
    /// False for a picture or a text, whose sender knows of no rows.
    pub is_json: bool,
}

/// The payload of `backlight/set`.
#[derive(Debug, PartialEq, Eq)]
pub enum Brightness {
    /// The last that was not 0.
    Last,
    /// From 0 to 100.
    Percent(i32),
}

/// Refuses a message that is not worth keeping until its turn comes.
pub fn check(topic: &InputTopic, payload: &[u8]) -> Result<(), CallerError> {
    if let InputTopic::Screen(name) = topic {
        if name.is_empty() {
            return Err(invalid("The screen has no name. Publish to screen/NAME."));
        }
        let what = "The length of the screen's name in bytes";
        at_most(
            what,
            name.len() as i64,
            limits::SCREEN_NAME as i64,
            "Shorten it.",
        )?;
    }
    let what = "The size of the payload in bytes";
    at_most(
        what,
        payload.len() as i64,
        limits::PAYLOAD as i64,
        "Send less.",
    )
}

/// A payload as text that can be drawn, less the line end that a file or a pipe leaves on it.
pub fn text(payload: &[u8]) -> Result<String, CallerError> {
    let text = std::str::from_utf8(payload)
        .map_err(|_| invalid("The payload is not UTF-8 text. Convert it to UTF-8."))?;
    drawable(
        text.trim_start_matches('\u{feff}')
            .trim_end_matches(['\r', '\n']),
    )
}

/// `ON` or `OFF`, in any letter case.
pub fn switch(payload: &[u8]) -> Result<bool, CallerError> {
    on_or_off(payload).ok_or_else(|| not_one_of(payload, "ON or OFF"))
}

impl Brightness {
    /// A fraction is rounded, since templates often make one.
    pub fn parse(payload: &[u8]) -> Result<Self, CallerError> {
        let percent = || {
            let number: f64 = std::str::from_utf8(payload).ok()?.trim().parse().ok()?;
            (0.0..=100.0).contains(&number).then(|| number.round())
        };
        match on_or_off(payload) {
            Some(true) => Ok(Self::Last),
            Some(false) => Ok(Self::Percent(0)),
            None => percent()
                .map(|percent| Self::Percent(percent as i32))
                .ok_or_else(|| not_one_of(payload, "ON, OFF or a number from 0 to 100")),
        }
    }
}

impl NotificationPayload {
    /// `None` for an empty payload, which is how a retained message is cleared.
    pub fn parse(payload: &[u8]) -> Result<Option<Self>, CallerError> {
        let Some(object) = object(payload)? else {
            let text = text(payload)?;
            return Ok((!text.trim().is_empty()).then(|| Self {
                text,
                seconds: NOTIFICATION_SECONDS,
                name: String::new(),
            }));
        };
        check_keys(&object, &["text", "seconds", "name"])?;
        let text = words(&object, "text")?.filter(|text| !text.trim().is_empty());
        let name = words(&object, "name")?.unwrap_or_default();
        check_name(&name)?;
        let longest = Duration::from_secs(NOTICE_SECONDS as u64);
        let time = time(&object, "seconds", Duration::ZERO, longest)?;
        Ok(Some(Self {
            text: text.ok_or_else(|| invalid("The JSON has no \"text\". Say what to show."))?,
            seconds: time.map_or(NOTIFICATION_SECONDS, |time| {
                time.as_secs_f64().ceil() as i32
            }),
            name,
        }))
    }
}

impl ScreenPayload {
    /// `None` if the screen is to go.
    pub fn parse(payload: &[u8]) -> Result<Option<Self>, CallerError> {
        let object = match object(payload)? {
            None if payload.trim_ascii().is_empty() => return Ok(None),
            None => return Ok(Some(Self::picture_or_text(payload))),
            Some(object) if object.is_empty() => return Ok(None),
            Some(object) => object,
        };
        check_keys(&object, &["rows", "stale"])?;
        let rows = object.get("rows").ok_or_else(|| {
            invalid("The JSON has no \"rows\". Write it as {\"rows\": [\"Hello\"]}.")
        })?;
        Ok(Some(Self {
            rows: rows_from_json(rows)?,
            stale: time(&object, "stale", Duration::from_millis(100), LONGEST_STALE)?,
            is_json: true,
        }))
    }

    /// Only decoding can tell which of the two it is.
    fn picture_or_text(payload: &[u8]) -> Self {
        let image = Widget::Image(Image {
            origin: Origin::Payload(payload.into()),
            fields: Entry::default(),
        });
        Self {
            rows: vec![Row::Widgets(vec![image])],
            stale: None,
            is_json: false,
        }
    }
}

fn invalid(message: impl Into<String>) -> CallerError {
    Reason::InvalidArgument.because(message)
}

fn not_one_of(payload: &[u8], choices: &str) -> CallerError {
    let payload = quoted(&String::from_utf8_lossy(payload));
    invalid(format!("The payload is {payload}. It must be {choices}."))
}

fn on_or_off(payload: &[u8]) -> Option<bool> {
    let is = |word: &[u8]| payload.trim_ascii().eq_ignore_ascii_case(word);
    (is(b"on") || is(b"off")).then(|| is(b"on"))
}

/// D-Bus cannot carry a NUL, and firmware in C often sends the one that ends its string.
fn drawable(text: &str) -> Result<String, CallerError> {
    check_length(text)?;
    Ok(text.replace('\0', ""))
}

/// `None` for anything but a JSON object.
fn object(payload: &[u8]) -> Result<Option<Map<String, Value>>, CallerError> {
    let json = payload.strip_prefix("\u{feff}".as_bytes());
    let json = json.unwrap_or(payload).trim_ascii();
    let json = json.strip_suffix(b"\0").unwrap_or(json);
    if !json.starts_with(b"{") {
        return Ok(None);
    }
    let what = "The size of the JSON in bytes";
    at_most(what, json.len() as i64, limits::JSON as i64, "Send less.")?;
    match std::str::from_utf8(json).map(parse_json) {
        Ok(Ok(Value::Object(object))) => Ok(Some(object)),
        _ => Ok(None),
    }
}

fn check_keys(object: &Map<String, Value>, known: &[&str]) -> Result<(), CallerError> {
    let Some(key) = object.keys().find(|key| !known.contains(&key.as_str())) else {
        return Ok(());
    };
    Err(invalid(format!(
        "The JSON has the unknown key {}. {}Its keys are {}.",
        quoted(key),
        did_you_mean(key, known),
        listed(known.iter().map(|key| quoted(key)), "and")
    )))
}

fn words(object: &Map<String, Value>, key: &str) -> Result<Option<String>, CallerError> {
    match object.get(key) {
        None | Some(Value::Null) => Ok(None),
        Some(Value::String(text)) => drawable(text).map(Some),
        Some(Value::Number(number)) => Ok(Some(number.to_string())),
        Some(_) => Err(invalid(format!("\"{key}\" must be a string or a number."))),
    }
}

/// Seconds, or a time with its unit.
fn time(
    object: &Map<String, Value>,
    key: &str,
    shortest: Duration,
    longest: Duration,
) -> Result<Option<Duration>, CallerError> {
    let Some(text) = words(object, key)? else {
        return Ok(None);
    };
    let range = shortest..=longest;
    let time = match text.trim().parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => duration(text.trim(), &range),
    };
    match time.filter(|time| range.contains(time)) {
        None => Err(invalid(format!(
            "\"{key}\" is {}. It must be a number of seconds from {} to {}, or a time such as \
             \"10m\".",
            quoted(&text),
            shortest.as_secs_f64(),
            longest.as_secs()
        ))),
        time => Ok(time),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notification_is_any_text_or_an_object() {
        for (payload, text, seconds, name) in [
            ("Ding\r\n", "Ding", 5, ""),
            ("21.50", "21.50", 5, ""),
            ("[1, 2]\0", "[1, 2]", 5, ""),
            ("{{ now() }}", "{{ now() }}", 5, ""),
            (r#"{"text": "a", "name": NaN}"#, "a", 5, ""),
            (r#"{"text": 7, "seconds": 0.2, "name": null}"#, "7", 1, ""),
            (
                r#"{"text": "a", "seconds": "2m", "name": "b"}"#,
                "a",
                120,
                "b",
            ),
            ("\u{feff} {\"text\": \"a\", \"seconds\": \"0\"}", "a", 0, ""),
        ] {
            let expected = NotificationPayload {
                text: text.into(),
                seconds,
                name: name.into(),
            };
            assert_eq!(
                NotificationPayload::parse(payload.as_bytes()),
                Ok(Some(expected))
            );
        }
        assert_eq!(NotificationPayload::parse(b""), Ok(None));
    }

    #[test]
    fn a_wrong_object_is_refused_with_the_cure() {
        for (payload, phrase) in [
            ("{}", "no \"text\""),
            (r#"{"txt": "a"}"#, "Did you mean \"text\"?"),
            (r#"{"text": ["a"]}"#, "a string or a number"),
            (r#"{"text": "a", "seconds": -1}"#, "from 0 to 86400"),
            (r#"{"text": "a", "seconds": "nan"}"#, "from 0 to 86400"),
        ] {
            let error = NotificationPayload::parse(payload.as_bytes()).expect_err(payload);
            assert!(error.message.contains(phrase), "{error}");
        }
    }

    #[test]
    fn only_nothing_and_an_empty_object_remove_a_screen() {
        for payload in ["", "\n", "{}", " { } "] {
            assert_eq!(ScreenPayload::parse(payload.as_bytes()), Ok(None));
        }
        for payload in ["0", "null", "[]", "{", "\"\""] {
            let expected = ScreenPayload::picture_or_text(payload.as_bytes());
            assert_eq!(ScreenPayload::parse(payload.as_bytes()), Ok(Some(expected)));
        }
    }

    #[test]
    fn brightness_is_a_switch_or_a_percentage() {
        assert_eq!(Brightness::parse(b"on\n"), Ok(Brightness::Last));
        assert_eq!(Brightness::parse(b"OFF"), Ok(Brightness::Percent(0)));
        assert_eq!(Brightness::parse(b"39.6"), Ok(Brightness::Percent(40)));
        for payload in ["101", "-1", "NaN", "bright"] {
            assert!(Brightness::parse(payload.as_bytes()).is_err(), "{payload}");
        }
    }
}
