//! A span of time on the command line.

use std::time::Duration;

/// Anything longer is out of range, and could overflow the parser's sums.
const LONGEST_TEXT: usize = 16;

/// Whole seconds, from `90`, `90s` or `1m 30s`.
pub fn parse(text: &str) -> Result<i32, &'static str> {
    const FORMS: &str = "write whole seconds, or a time such as 30s, 10m or 2h";
    if let Ok(seconds) = text.parse() {
        return Ok(seconds);
    }
    if text.len() > LONGEST_TEXT {
        return Err(FORMS);
    }
    match humantime::parse_duration(text) {
        Ok(span) if span.subsec_nanos() == 0 => span.as_secs().try_into().map_err(|_| FORMS),
        _ => Err(FORMS),
    }
}

/// As [`parse`], and not negative.
pub fn parse_positive(text: &str) -> Result<i32, &'static str> {
    match parse(text)? {
        ..0 => Err("a time cannot be negative"),
        seconds => Ok(seconds),
    }
}

/// As [`parse_positive`], with fractions: `2.5` or `500ms`.
pub fn parse_duration(text: &str) -> Result<Duration, &'static str> {
    let span = match text.parse() {
        _ if text.len() > LONGEST_TEXT => None,
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    span.filter(|span| i32::try_from(span.as_secs()).is_ok())
        .ok_or("write a number of seconds, or a time such as 500ms, 10m or 2h")
}
