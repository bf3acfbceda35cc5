//! Unicode's own test files, from Debian's `unicode-data`, through the whole layout.

use crate::text::{is_zero_width, paragraphs};
use unicode_linebreak::{BreakClass, break_property};
use unicode_normalization::UnicodeNormalization;

use super::without_unifont;

/// The lines of a file, without comments.
fn cases(name: &str) -> Vec<String> {
    let file = std::fs::read_to_string(format!("/usr/share/unicode/{name}")).unwrap();
    let lines = file
        .lines()
        .map(|line| line.split('#').next().unwrap().trim());
    lines
        .filter(|line| !line.is_empty())
        .map(String::from)
        .collect()
}

fn characters(codes: &str) -> impl Iterator<Item = char> {
    let code = |digits| u32::from_str_radix(digits, 16).unwrap();
    codes
        .split_whitespace()
        .map(code)
        .map(|code| char::from_u32(code).unwrap())
}

/// What has a place of its own on the line.
fn spacing(text: impl Iterator<Item = char>) -> String {
    let takes_room = |&character: &char| !is_zero_width(character) && character != '\u{ad}';
    text.nfd().filter(takes_room).collect()
}

#[test]
fn the_order_agrees_with_bidi_character_test() {
    let fonts = &mut without_unifont();
    let face = &mut fonts.typeface("", None).unwrap();
    let cases = cases("BidiCharacterTest.txt");
    let mut wrong = Vec::new();
    for case in &cases {
        let fields: Vec<&str> = case.split(';').collect();
        let logical: Vec<char> = characters(fields[0]).collect();
        // A caller sets the direction of a paragraph with a mark at its start.
        let mark = ["\u{200e}", "\u{200f}", ""][fields[1].parse::<usize>().unwrap()];
        let text: String = mark.chars().chain(logical.iter().copied()).collect();
        let line = &paragraphs(&text, face)[0];

        let order = fields[4]
            .split_whitespace()
            .map(|index| index.parse::<usize>().unwrap());
        let expected = spacing(order.map(|index| logical[index]));
        let cells = line.in_visual_order();
        let found = spacing(cells.iter().flat_map(|cell| cell.text.chars()));
        if found != expected || line.is_rtl() != (fields[2] == "1") {
            wrong.push(case);
        }
    }
    assert!(cases.len() > 90_000);
    assert!(
        wrong.is_empty(),
        "{} cases, such as {:#?}",
        wrong.len(),
        &wrong[..wrong.len().min(9)]
    );
}

/// Line ends and form feeds have their own meaning here, and never reach the line breaker.
const LINE_ENDS: [&str; 4] = ["000A", "000B", "000D", "0085"];
/// An unassigned pictograph before a skin tone, which the crate does not know for an emoji.
const KNOWN_DIFFERENCE: &str = "× 1F02C × 1F3FF ÷";

/// The file breaks some pairs that rule 25 of the standard keeps together, as its header says.
fn is_kept_by_rule_25(word: &str, next: &str) -> bool {
    use BreakClass::*;
    let class = |character: char| break_property(character.into());
    let last = word.chars().map(class).rfind(|&last| last != CombiningMark);
    matches!(
        last.zip(next.chars().map(class).next()),
        Some(
            (ClosePunctuation | CloseParenthesis, Prefix | Postfix)
                | (Prefix | Postfix, OpenPunctuation)
                | (InfixSeparator | Symbol, Numeric)
        )
    )
}

#[test]
fn the_breaks_agree_with_line_break_test() {
    let fonts = &mut without_unifont();
    let face = &mut fonts.typeface("", None).unwrap();
    let mut cases = cases("auxiliary/LineBreakTest.txt");
    cases.retain(|case| !LINE_ENDS.iter().any(|code| case.contains(code)));
    let mut tailored = 0;
    let mut wrong = Vec::new();
    for case in &cases {
        // Controls and soft hyphens are dropped, so others of their classes stand in.
        let codes = case
            .replace(" 0001", " 20D0")
            .replace(" 00AD", " 2010")
            .replace('×', "");
        let listed = codes
            .split('÷')
            .map(|word| characters(word).nfc().collect::<String>());
        let listed: Vec<String> = listed.filter(|word| !word.is_empty()).collect();
        let standard = listed.chunk_by(|word, next| is_kept_by_rule_25(word, next));
        let expected: Vec<String> = standard.map(<[String]>::concat).collect();
        tailored += usize::from(expected != listed);

        // This makes the text more than Latin, and leaves the rules as at the start of a line.
        let text = expected.concat();
        let opening = if text.starts_with(' ') {
            "中"
        } else {
            "中\u{200b}"
        };
        let line = &paragraphs(&format!("{opening}{text}"), face)[0];
        let cells = &line.cells[opening.chars().count()..];
        let words = cells.chunk_by(|_, next| !next.may_start_line);
        let found = words.map(|word| {
            word.iter()
                .map(|cell| cell.text.as_str())
                .collect::<String>()
        });
        if found.collect::<Vec<_>>() != expected {
            wrong.push(case);
        }
    }
    println!("{} cases, {tailored} of them tailored", cases.len());
    assert!(cases.len() > 6000 && tailored < 50);
    assert_eq!(wrong, [KNOWN_DIFFERENCE]);
}

#[test]
fn each_arabic_letter_takes_the_forms_that_unicode_data_gives_it() {
    let fonts = &mut crate::support::entries::fonts();
    let face = &mut fonts.typeface("unifont", None).unwrap();
    let mut checked = 0;
    for record in cases("UnicodeData.txt") {
        let fields: Vec<&str> = record.split(';').collect();
        let (text, letters) = match fields[5].split_once(' ') {
            Some(("<initial>", letters)) => (" _ـ", letters),
            Some(("<medial>", letters)) => ("ـ_ـ", letters),
            Some(("<final>", letters)) => ("ـ_ ", letters),
            _ => continue,
        };
        if let [letter] = characters(letters).collect::<Vec<_>>()[..] {
            let form = characters(fields[0]).next().unwrap();
            let line = &paragraphs(&text.replace('_', &letter.to_string()), face)[0];
            assert_eq!(
                line.cells[1].glyphs[0].glyph.dots,
                face.glyph(form).dots,
                "{record}"
            );
            checked += 1;
        }
    }
    assert!(checked > 150, "{checked}");
}
