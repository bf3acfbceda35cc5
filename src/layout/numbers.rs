//! The room that a number beside a gauge may come to need.

use crate::readings::NO_READING;

/// Enough for any percentage.
pub const USUAL_PLACES: usize = 3;
/// Of the minutes in `1:23`.
const PLACES_OF_A_TIME: usize = 2;
/// In bytes. A longer text leaves a gauge no room to move in.
const LONGEST: usize = 128;

/// `text` with zeros for its digits, and at least `places` of them before each decimal point.
/// `None` if it has no number. A sign takes one of the places, and `sda1` is a name.
pub fn widened(text: &str, places: usize) -> Option<String> {
    if text.len() > LONGEST {
        return None;
    }
    let text = text.replace(NO_READING, "0");
    let mut wide = String::new();
    let mut has_number = false;
    let mut rest = text.as_str();
    while let Some(start) = rest.find(|character: char| character.is_ascii_digit()) {
        let (before, number) = rest.split_at(start);
        rest = number.trim_start_matches(|character: char| character.is_ascii_digit());
        let mut digits = number.len() - rest.len();
        wide.push_str(before);
        let is_name = wide.ends_with(|last: char| last.is_ascii_alphabetic());
        let is_later_part = ["0.", "0,", "0:"].iter().any(|end| wide.ends_with(end));
        if !is_name && !is_later_part {
            has_number = true;
            if wide.ends_with('-') {
                wide.pop();
                digits += 1;
            }
            let is_time = rest.starts_with(':');
            digits = digits.max(if is_time { PLACES_OF_A_TIME } else { places });
        }
        wide.extend(std::iter::repeat_n('0', digits));
    }
    has_number.then(|| wide + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readings_of_one_kind_take_the_same_room() {
        for (texts, room) in [
            (&["7%", "42%", "100%", "--%"][..], "000%"),
            (&["-3.5 °C", "21.5 °C"], "000.0 °C"),
            (&["1:23", "59:59"], "00:00"),
            (&["3/12"], "000/000"),
        ] {
            for text in texts {
                assert_eq!(widened(text, 3).as_deref(), Some(room), "{text}");
            }
        }
        assert_eq!(widened("sda1", 3), None);
    }
}
