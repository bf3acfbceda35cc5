//! Finding the one number in a text such as `temp=51.1'C` or `19,5 °C`.

use super::Unreadable;

/// What may stand between groups of three digits, besides a comma or a point.
const GROUP_MARKS: [char; 5] = ['\'', '’', '\u{a0}', '\u{2009}', '\u{202f}'];
const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

/// What a text says, if it has one number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PrintedNumber {
    /// With a lone comma taken as a decimal comma.
    pub value: f64,
    /// The value if that comma marks thousands, where it could.
    pub as_thousands: Option<f64>,
}

/// Passes over a label, a unit, quotes and blanks. The value is finite.
pub fn read(text: &str) -> Result<PrintedNumber, Unreadable> {
    // In `a=error b=97`, the number belongs to one field of several.
    let is_record = text.matches('=').count() > 1 || text.trim_start().starts_with('{');
    let text = without_label(text);
    let start = first_digit(text).ok_or(Unreadable::NoNumber)?;
    let (before, rest) = text.split_at(start);
    let (digits, after) = rest.split_at(mantissa_length(rest));
    let (exponent, unit) = after.split_at(exponent_length(after));
    let is_in_a_later_field = before
        .split_once(['=', ':'])
        .is_some_and(|(between, _)| between.trim().contains([' ', '\t', ',', ';', '&']));
    if (is_record && is_in_a_later_field) || !is_unit(unit) {
        return Err(Unreadable::Unclear);
    }
    let sign = sign_in(before)?;
    let number = |digits: &str| {
        let number = format!("{sign}{digits}{exponent}").parse::<f64>().ok();
        number
            .filter(|number| number.is_finite())
            .ok_or(Unreadable::Unclear)
    };
    let value = number(&plain_digits(digits).ok_or(Unreadable::Unclear)?)?;
    let may_be_thousands =
        digits.matches(',').count() == 1 && is_grouped(digits, &[',']) && exponent.is_empty();
    let as_thousands = may_be_thousands
        .then(|| number(&digits.replace(',', "")))
        .transpose()?;
    Ok(PrintedNumber {
        value,
        as_thousands,
    })
}

/// A label has a letter, and ends in `=` or in a colon that is not part of a time.
fn without_label(text: &str) -> &str {
    let Some((label, rest)) = text.split_once(['=', ':']) else {
        return text;
    };
    let is_time = text[label.len()..].starts_with(':')
        && label.ends_with(is_digit)
        && rest.starts_with(is_digit);
    // In `Fan 2: stopped`, the only number belongs to the label.
    let is_numbered =
        label.trim_start().starts_with(char::is_alphabetic) && label.trim_end().ends_with(is_digit);
    let is_label =
        label.contains(char::is_alphabetic) && !is_time && (is_numbered || rest.contains(is_digit));
    if is_label { rest } else { text }
}

/// Where the first number begins that is not part of a name such as `CO2` or `PM2.5`.
fn first_digit(text: &str) -> Option<usize> {
    let mut is_in_a_name = false;
    for (index, character) in text.char_indices() {
        let is_bare_fraction =
            matches!(character, '.' | ',') && text[index + 1..].starts_with(is_digit);
        if !is_in_a_name && (is_digit(character) || is_bare_fraction) {
            return Some(index);
        }
        let continues_a_name = is_digit(character) || matches!(character, '.' | '_' | '-' | '/');
        is_in_a_name = character.is_ascii_alphabetic() || (is_in_a_name && continues_a_name);
    }
    None
}

/// Digits, with single marks between them.
fn mantissa_length(text: &str) -> usize {
    let belongs = |&(index, character): &(usize, char)| {
        let is_mark = matches!(character, '.' | ',') || GROUP_MARKS.contains(&character);
        is_digit(character)
            || (is_mark && text[index + character.len_utf8()..].starts_with(is_digit))
    };
    let end = text.char_indices().find(|place| !belongs(place));
    end.map_or(text.len(), |(index, _)| index)
}

fn exponent_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix(['e', 'E']) else {
        return 0;
    };
    let digits = rest.strip_prefix(['+', '-']).unwrap_or(rest);
    let after = digits.trim_start_matches(is_digit);
    if after.len() < digits.len() {
        text.len() - after.len()
    } else {
        0
    }
}

/// A unit has no digit but the power in `m2` or `m3/h`. That rules out `1h30`, `0x1f` and `5-`.
fn is_unit(text: &str) -> bool {
    let is_power = |index: usize| {
        let is_last = !text[index + 1..].starts_with(is_digit);
        text[..index].ends_with(['m', 's', 't']) && text[index..].starts_with(['2', '3']) && is_last
    };
    let is_hexadecimal =
        text.starts_with('x') && text[1..].starts_with(|digit: char| digit.is_ascii_hexdigit());
    !is_hexadecimal
        && !text.starts_with(MINUS_SIGNS)
        && text
            .match_indices(is_digit)
            .all(|(index, _)| is_power(index))
}

/// A minus counts right before the number or its currency. Further off, it may be a dash.
fn sign_in(before: &str) -> Result<&'static str, Unreadable> {
    let before = before.trim_end_matches(['$', '€', '£', '¥']);
    if before.ends_with(MINUS_SIGNS) {
        Ok("-")
    } else if before.trim_end().ends_with(MINUS_SIGNS) {
        Err(Unreadable::Unclear)
    } else {
        Ok("")
    }
}

/// With a decimal point and no grouping. `None` if the marks make no number.
fn plain_digits(digits: &str) -> Option<String> {
    // The decimal mark is the last point or comma, unless that mark repeats.
    let decimal = digits
        .rfind(['.', ','])
        .filter(|&last| !digits[..last].contains(&digits[last..=last]));
    let (whole, fraction) = match decimal {
        Some(mark) => (&digits[..mark], &digits[mark + 1..]),
        None => (digits, "0"),
    };
    let is_well_formed = whole.chars().all(is_digit)
        || [&[','][..], &['.'], &GROUP_MARKS]
            .iter()
            .any(|marks| is_grouped(whole, marks));
    let whole: String = whole
        .chars()
        .filter(|&character| is_digit(character))
        .collect();
    (is_well_formed && fraction.chars().all(is_digit)).then(|| format!("{whole}.{fraction}"))
}

/// Whether one of `marks` stands before every three digits.
fn is_grouped(digits: &str, marks: &[char]) -> bool {
    let is_group = |group: &str, lengths: &[usize]| {
        lengths.contains(&group.len()) && group.chars().all(is_digit)
    };
    let mut groups = digits.split(marks);
    let leads = groups
        .next()
        .is_some_and(|first| is_group(first, &[1, 2, 3]) && !first.starts_with('0'));
    leads && groups.all(|group| is_group(group, &[3]))
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::readings::{Notation, Reading};

    fn plain_number(text: &str) -> Result<Option<f64>, Unreadable> {
        Reading::from_text(text)?.number_in(Notation::Numbers)
    }

    #[test]
    fn a_reading_is_found_as_programs_and_spreadsheets_print_it() {
        for (text, value) in [
            ("73%", 73.0),
            ("+19.5°C", 19.5),
            ("temp=51.1'C", 51.1),
            ("101.3 kPa", 101.3),
            ("19,5", 19.5),
            (" 7\r\n", 7.0),
            ("-5,25 °C", -5.25),
            ("−3", -3.0),
            ("-.5V", -0.5),
            ("\"19,5\";", 19.5),
            ("0,500", 0.5),
            ("1234,567", 1234.567),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1,234,567", 1_234_567.0),
            ("1\u{202f}234,5 W", 1234.5),
            ("1'234.5", 1234.5),
            ("1,5E+03", 1500.0),
            ("-$4.20", -4.2),
            ("frequency(48)=600000", 600_000.0),
            ("Core 0: +45.0°C", 45.0),
            ("CO2 415 ppm", 415.0),
            ("PM2.5=12 µg/m3", 12.0),
            ("home/room-2/power 230", 230.0),
            ("{\"temp\":21.5}", 21.5),
            ("温度21.5度", 21.5),
        ] {
            assert_eq!(plain_number(text), Ok(Some(value)), "{text}");
        }
    }

    #[test]
    fn nothing_is_guessed() {
        assert_eq!(
            plain_number("2,500 W"),
            Err(Unreadable::TwoWays(2.5, 2500.0))
        );
        for text in [
            "",
            "n/a",
            "Temp1",
            "temperature (°C)",
            "sep=;",
            "Fan 2: stopped",
            "NaN",
            "-",
        ] {
            assert_eq!(read(text), Err(Unreadable::NoNumber), "{text}");
        }
        for text in [
            "1,2,3",
            "0.31 0.28",
            "12:30",
            "Mon 12:30",
            "2026-12-21",
            "a=1 b=2",
            "1h30m",
            "0x1f",
            "0xff",
            "5-",
            "- 5",
            "1.2.3",
            "1e999",
            "3/4",
        ] {
            assert_eq!(read(text), Err(Unreadable::Unclear), "{text}");
        }
    }

    #[test]
    fn any_text_is_read_or_refused_and_a_number_survives_its_label_and_unit() {
        let mut random = fastrand::Rng::with_seed(0);
        let pieces = [
            "1", "0", "234", ",", ".", "-", "−", "e", "x", "m", ":", "=", " ", "\u{202f}", "’",
            "°", "$",
        ];
        for _ in 0..50_000 {
            let text: String = (0..random.usize(..8))
                .filter_map(|_| random.choice(pieces))
                .collect();
            if let (Ok(reading), Ok(plain)) = (read(&text), text.parse::<f64>()) {
                assert_eq!(reading.value, plain, "{text}");
            }

            let value = f64::from(random.i32(-999_999..999_999)) / 100.0;
            let label = random.choice(["", "t=", "Sensor 2: ", " "]).unwrap();
            let mark = random.choice([".", ","]).unwrap();
            let unit = random.choice(["", "%", " m3/h", "'C\n"]).unwrap();
            let text = format!("{label}{}{unit}", value.to_string().replace('.', mark));
            assert_eq!(plain_number(&text), Ok(Some(value)), "{text}");
        }
    }
}
