//! Giving cells their glyphs: by the font's own rules where it has them, or else one by one.

use harfrust::Script;
use unicode_bidi_mirroring::get_mirrored;

use super::cell::{PlacedGlyph, TextCell};
use super::characters::{is_invisible, is_mark, script_of};
use super::font::{Cluster, TextRun, Typeface};
use super::joining;

/// Of one cell. Further marks could only blot it, and shaping them takes quadratic time.
const MOST_CHARACTERS: usize = 16;
/// These need no shaping, and look best on the whole dots that hinting gives them.
const SIMPLE_SCRIPTS: [Script; 3] = [Script::LATIN, Script::GREEK, Script::CYRILLIC];

/// The same text in reading order, with glyphs. A ligature makes one cell of several.
pub fn with_glyphs(cells: Vec<TextCell>, face: &mut Typeface<'_>) -> Vec<TextCell> {
    let scripts = scripts_to_shape(&cells, face);
    let mut shaped = Vec::with_capacity(cells.len());
    let mut start = 0;
    while start < cells.len() {
        let script = scripts[start];
        let is_alike =
            |&index: &usize| scripts[index] == script && cells[index].level == cells[start].level;
        let end = start + (start..cells.len()).take_while(is_alike).count();
        let by_font = script.and_then(|script| shape_with_font(&cells[start..end], script, face));
        shaped.extend(by_font.unwrap_or_else(|| shape_letter_by_letter(&cells, start..end, face)));
        start = end;
    }
    shaped
}

/// For each cell, the script whose rules the font is to apply, if any.
fn scripts_to_shape(cells: &[TextCell], face: &Typeface<'_>) -> Vec<Option<Script>> {
    let Some(outline) = face.outline() else {
        return vec![None; cells.len()];
    };
    // Spaces and punctuation go with the letters before them, or else with the first.
    let mut current = cells.iter().find_map(|cell| script_of(cell.base()));
    let script_for = |cell: &TextCell| {
        current = script_of(cell.base()).or(current);
        let script = current.filter(|script| !SIMPLE_SCRIPTS.contains(script))?;
        let is_covered = is_invisible(cell.base()) || outline.has(cell.base());
        (is_covered && cell.base() != '\t').then_some(script)
    };
    cells.iter().map(script_for).collect()
}

/// `cells` share one level. `None` if the font's rules fail.
fn shape_with_font(
    cells: &[TextCell],
    script: Script,
    face: &mut Typeface<'_>,
) -> Option<Vec<TextCell>> {
    let mut characters = Vec::new();
    for (number, cell) in (0..).zip(cells) {
        let own = cell.text.chars().take(MOST_CHARACTERS);
        characters.extend(own.map(|character| (character, number)));
    }
    let run = TextRun {
        characters,
        script,
        is_rtl: cells.first()?.level.is_rtl(),
    };
    let mut clusters = face.outline()?.shape(&run)?.into_iter().peekable();

    let mut shaped: Vec<TextCell> = Vec::new();
    for (number, cell) in (0..).zip(cells) {
        let cluster = clusters.next_if(|cluster| cluster.number <= number);
        match (cluster, shaped.last_mut()) {
            (Some(cluster), _) => shaped.push(filled(cell.clone(), cluster, face)),
            (None, Some(ligature)) => ligature.text.push_str(&cell.text),
            (None, None) => shaped.push(cell.clone()),
        }
    }
    Some(shaped)
}

fn filled(cell: TextCell, cluster: Cluster, face: &mut Typeface<'_>) -> TextCell {
    let place = |(index, right, up): (u32, i64, i64)| {
        let glyph = face.indexed(index)?;
        Some(PlacedGlyph {
            glyph,
            right,
            up,
            index: Some(index),
        })
    };
    TextCell {
        glyphs: cluster.glyphs.into_iter().filter_map(place).collect(),
        advance: cluster.advance,
        ..cell
    }
}

/// The cells in `range`. Those around it only tell how its letters join.
fn shape_letter_by_letter(
    cells: &[TextCell],
    mut range: std::ops::Range<usize>,
    face: &mut Typeface<'_>,
) -> Vec<TextCell> {
    let mut shaped = Vec::with_capacity(range.len());
    while let Some(index) = range.next() {
        let mut cell = cells[index].clone();
        let mut can_be_drawn = |form: &char| face.real_glyph(*form).is_some();
        let ligature = joining::lam_alef(cells, index).filter(|_| !range.is_empty());
        let ligature = ligature.filter(&mut can_be_drawn);
        if let Some(alef) = ligature.and_then(|_| range.next()) {
            cell.text.push_str(&cells[alef].text);
        }
        let mirrored = || get_mirrored(cell.base()).filter(|_| cell.level.is_rtl());
        let variant = ligature
            .or_else(|| joining::form(cells, index))
            .or_else(mirrored);
        let letter = variant.filter(can_be_drawn).unwrap_or(cell.base());
        draw(&mut cell, letter, face);
        shaped.push(cell);
    }
    shaped
}

/// Gives `cell` the glyph of `letter`, and those of its own marks.
fn draw(cell: &mut TextCell, letter: char, face: &mut Typeface<'_>) {
    if letter == '\t' {
        cell.push(face.glyph(' '));
    } else if !is_invisible(letter) && !is_mark(letter) {
        cell.push(face.glyph(letter));
    }
    let characters = cell.text.chars().take(MOST_CHARACTERS);
    let marks: Vec<char> = characters.filter(|&character| is_mark(character)).collect();
    // A mark that has no letter is left out, unless the font has it or its script needs Unifont.
    let base = if is_mark(letter) && script_of(letter).is_none() {
        ' '
    } else {
        letter
    };
    for glyph in marks.into_iter().filter_map(|mark| face.mark(mark, base)) {
        if cell.level.is_ltr() || glyph.advance > 0 {
            cell.push(glyph);
            continue;
        }
        // Fonts disagree on which side of a right-to-left letter the pen is.
        let right = (cell.advance - glyph.dots.width()) / 2 - glyph.left;
        cell.glyphs.push(PlacedGlyph {
            glyph,
            right,
            up: 0,
            index: None,
        });
    }
}
