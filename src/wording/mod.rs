//! Wording shared by all messages.

/// The most characters of someone else's text that a message repeats.
const LONGEST_QUOTE: usize = 60;

/// Text with everything that a terminal or a log would act on spelled out.
pub fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' => safe.push(character),
            _ => safe.extend(character.escape_debug()),
        }
    }
    safe
}

/// JSON on one line, in which whatever [`escaped`] spells out is a `\u` escape.
pub fn json(value: &serde_json::Value) -> String {
    escaped_json(&value.to_string())
}

/// As [`json`], with a line for each field.
pub fn indented_json(value: &serde_json::Value) -> String {
    let indented = format!("{value:#}");
    let lines: Vec<String> = indented.lines().map(escaped_json).collect();
    lines.join("\n")
}

fn escaped_json(line: &str) -> String {
    let mut safe = String::new();
    // JSON's own escapes are ASCII, and any other character can only be within a string.
    for character in line.chars() {
        if character.is_ascii_graphic() || character.escape_debug().len() == 1 {
            safe.push(character);
        } else {
            let mut units = [0; 2];
            let units = character.encode_utf16(&mut units).iter();
            safe.extend(units.map(|unit| format!("\\u{unit:04x}")));
        }
    }
    safe
}

/// Text in quotes: escaped, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let head: String = text.chars().take(LONGEST_QUOTE).collect();
    let rest = if head.len() < text.len() { "..." } else { "" };
    format!("{head:?}{rest}")
}

/// Other people's names, escaped, one a line.
pub fn lines(lines: impl Iterator<Item = impl AsRef<str>>) -> String {
    lines.map(|line| escaped(line.as_ref()) + "\n").collect()
}

/// A path, safe to print.
pub fn path(path: &std::path::Path) -> String {
    escaped(&path.to_string_lossy())
}

/// "a, b and c", or "a, b or c".
pub fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [] => "none".into(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} {conjunction} {last}", most.join(", ")),
    }
}

/// `Did you mean "x"? ` if a known word is a slip of the fingers away, or else nothing.
pub fn did_you_mean(typed: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let head: String = typed.chars().take(LONGEST_QUOTE).collect();
    let typed = head.to_lowercase();
    let slips_allowed = 1 + typed.len() / 5;
    let slips_to = |word: &str| strsim::osa_distance(&typed, &word.to_lowercase());
    let nearest = known
        .into_iter()
        .map(|word| (slips_to(word.as_ref()), word))
        .min_by_key(|(slips, _)| *slips);
    match nearest {
        Some((slips, word)) if slips <= slips_allowed => {
            format!("Did you mean {}? ", quoted(word.as_ref()))
        }
        _ => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_direction_marks_are_spelled_out() {
        assert_eq!(escaped("é'\u{1b}[2J\n\u{202e}"), r"é'\u{1b}[2J\n\u{202e}");
        assert_eq!(
            quoted(&"a".repeat(61)),
            format!("\"{}\"...", "a".repeat(60))
        );
    }

    #[test]
    fn json_is_safe_to_print_and_means_the_same() {
        let value = serde_json::json!({"\u{9b}": "é \"\\\u{7f}\u{202e}\u{e0001}\n"});
        let safe = json(&value);
        assert_eq!(safe, r#"{"\u009b":"é \"\\\u007f\u202e\udb40\udc01\n"}"#);
        assert_eq!(safe.parse::<serde_json::Value>().unwrap(), value);
    }

    #[test]
    fn only_near_words_are_suggested() {
        assert_eq!(
            did_you_mean("Widht", ["height", "width"]),
            "Did you mean \"width\"? "
        );
        assert_eq!(did_you_mean("colour", ["height", "width"]), "");
    }
}
