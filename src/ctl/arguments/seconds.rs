//! A span of time on the command line.

/// Whole seconds, from `90`, `90s` or `1m 30s`.
pub fn parse(text: &str) -> Result<i32, &'static str> {
    const FORMS: &str = "write whole seconds, or a time such as 30s, 10m or 2h";
    if let Ok(seconds) = text.parse() {
        return Ok(seconds);
    }
    // Anything longer is out of range, and could overflow the parser's sums.
    if text.len() > 16 {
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
