//! Arabic for fonts that cannot shape: Unicode's presentation forms, chosen by a letter's neighbours.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use super::cell::TextCell;
use super::characters::is_invisible;

const NON_JOINER: char = '\u{200c}';
const JOINER: char = '\u{200d}';
const TATWEEL: char = '\u{640}';
const LAM: char = '\u{644}';

/// Each letter's forms: isolated and final, then initial and medial if it joins on both sides.
///
/// Unicode lists them in that order, and each decomposes to its letter.
static FORMS: LazyLock<BTreeMap<char, Vec<char>>> = LazyLock::new(|| {
    let mut forms = BTreeMap::<char, Vec<char>>::new();
    for form in ('\u{fe80}'..='\u{fef4}').chain('\u{fb50}'..='\u{fbff}') {
        if let Ok(letter) = form.nfkc().collect::<String>().parse() {
            forms.entry(letter).or_default().push(form);
        }
    }
    forms
});

fn forms_of(letter: char) -> &'static [char] {
    match letter {
        '\u{621}'..='\u{6ff}' => FORMS.get(&letter).map_or(&[], Vec::as_slice),
        _ => &[],
    }
}

/// Whether the cell would join a letter that comes before it.
fn joins_previous(cell: &TextCell) -> bool {
    matches!(cell.base(), TATWEEL | JOINER) || forms_of(cell.base()).len() >= 2
}

/// Whether the cell would join a letter that comes after it.
fn joins_next(cell: &TextCell) -> bool {
    let joins = cell.base() == TATWEEL || forms_of(cell.base()).len() == 4;
    cell.text.ends_with(JOINER) || (joins && !cell.text.contains(NON_JOINER))
}

/// Direction marks and their like do not part two letters.
fn is_transparent(cell: &TextCell) -> bool {
    is_invisible(cell.base()) && !cell.text.contains([JOINER, NON_JOINER])
}

fn is_joined_back(cells: &[TextCell], index: usize) -> bool {
    let before = cells[..index].iter().rfind(|cell| !is_transparent(cell));
    joins_previous(&cells[index]) && before.is_some_and(joins_next)
}

/// The form that the cell at `index` takes. `None` if it stands alone, or is not Arabic.
pub fn form(cells: &[TextCell], index: usize) -> Option<char> {
    let cell = &cells[index];
    let forms = forms_of(cell.base());
    if forms.is_empty() {
        return None;
    }
    let after = cells[index + 1..].iter().find(|cell| !is_transparent(cell));
    let is_invited = cell.text.contains(JOINER) || after.is_some_and(joins_previous);
    let is_joined_on = forms.len() == 4 && joins_next(cell) && is_invited;
    match (is_joined_back(cells, index), is_joined_on) {
        (false, false) => None,
        (true, false) => forms.get(1).copied(),
        (false, true) => forms.get(2).copied(),
        (true, true) => forms.get(3).copied(),
    }
}

/// The ligature of the cell at `index` and the next, if they are a lam and an alef.
pub fn lam_alef(cells: &[TextCell], index: usize) -> Option<char> {
    let lam = &cells[index];
    if lam.base() != LAM || lam.text.contains([JOINER, NON_JOINER]) {
        return None;
    }
    let [isolated, joined] = match cells.get(index + 1)?.base() {
        '\u{622}' => ['\u{fef5}', '\u{fef6}'],
        '\u{623}' => ['\u{fef7}', '\u{fef8}'],
        '\u{625}' => ['\u{fef9}', '\u{fefa}'],
        '\u{627}' => ['\u{fefb}', '\u{fefc}'],
        _ => return None,
    };
    Some(if is_joined_back(cells, index) {
        joined
    } else {
        isolated
    })
}
