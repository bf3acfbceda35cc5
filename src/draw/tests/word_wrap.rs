//! A console that breaks its lines between words.

use crate::request::Entry;

use crate::support::entries::paint;

fn print(text: &str) -> Entry {
    Entry::new("print").with("text", text)
}

#[test]
fn words_stay_whole_however_the_text_is_split_into_calls() {
    for (text, rows) in [
        (
            "the quick brown fox jumps over",
            "the quick brown fox\njumps over",
        ),
        (
            "exactly twenty-one ch   next\nline",
            "exactly twenty-one ch\nnext\nline",
        ),
        (
            "exactly twenty-one ch \nline",
            "exactly twenty-one ch\nline",
        ),
        (
            "a abcdefghijklmnopqrstuvwxyz",
            "a\nabcdefghijklmnopqrstu\nvwxyz",
        ),
        (
            "съешь же ещё этих мягких булок",
            "съешь же ещё этих\nмягких булок",
        ),
    ] {
        let expected = paint(&[print(rows)]);
        for (split, _) in text.char_indices() {
            let parts = [&text[..split], &text[split..]];
            let entries = parts.map(|part| print(part).with("wrap", "words"));
            assert_eq!(paint(&entries), expected, "{parts:?}");
        }
    }
}
