//! `chip_select` and `width` in `[panel]`: where the controllers are, and how large the glass is.

use super::{ChipSelects, ConfigDiagnostic, Model, PanelSignal, SIDE};
use crate::settings::{Document, Setting};

const ONE_ROW: &str = r#"["10", "01"]"#;
const TWO_ROWS: &str = r#"[["1000", "0100"], ["0010", "0001"]]"#;

/// `None` for a wrong table, which it reports.
pub fn read_selects(document: &Document, model: &Model) -> Option<ChipSelects> {
    let Some(setting) = document.table("panel").find("chip_select") else {
        return side_by_side(model, modules_wired(document));
    };
    let report = |line: usize, why: &str, cure: &str| {
        let cause = format!("chip_select is wrong: {why}.");
        document.report(ConfigDiagnostic::at(line, cause, cure));
    };
    let Some(rows) = rows_of(setting) else {
        let cure =
            format!("Write a list of strings, such as {ONE_ROW}, or rows of them: {TWO_ROWS}.");
        document.reject(setting, cure);
        return None;
    };
    let columns = rows[0].1.len();
    for (number, (line, row)) in (1..).zip(&rows) {
        if row.len() != columns {
            let why = format!(
                "row 1 has {columns} patterns, and row {number} has {}",
                row.len()
            );
            report(
                *line,
                &why,
                "The panel is a rectangle: make all rows equally long.",
            );
            return None;
        }
    }
    let items = || rows.iter().flat_map(|(_, row)| *row);
    let patterns: Vec<&str> = items().filter_map(Setting::string).collect();
    match ChipSelects::new(&patterns) {
        Ok(selects) => Some(selects.in_rows_of(columns)),
        Err(wrong) => {
            let cure = format!(
                "Give one pattern for each 64x64 dots, with the levels of CS1, CS2, ... that \
                 select it alone: {ONE_ROW} for 128x64, or {TWO_ROWS} for 128x128."
            );
            let blamed = items().nth(wrong.controller).unwrap_or(setting);
            report(blamed.line, &wrong.why, &cure);
            None
        }
    }
}

/// At least one row, each with its line in the file. `None` unless all that they hold is strings.
fn rows_of(setting: &Setting) -> Option<Vec<(usize, &[Setting])>> {
    fn row(list: &Setting) -> Option<(usize, &[Setting])> {
        let items = list.items()?;
        let has_strings = items.iter().all(|item| item.string().is_some());
        has_strings.then_some((list.line, items))
    }
    match row(setting) {
        Some(only) => Some(vec![only]),
        None => setting.items()?.iter().map(row).collect(),
    }
}

/// How many modules `[pins]` has both chip selects of, and at least one.
fn modules_wired(document: &Document) -> usize {
    let settings = document.table("pins").settings();
    let signals: Vec<PanelSignal> = settings
        .filter_map(|setting| PanelSignal::named(&setting.key))
        .collect();
    let further = (2..).take_while(|&index| signals.contains(&PanelSignal::Select(index)));
    1 + further.count() / 2
}

/// The model's table for each of `modules`, on two lines of its own.
fn side_by_side(model: &Model, modules: usize) -> Option<ChipSelects> {
    // The lines of the other modules are low, unless the datasheet allows them to share writes.
    let may_share = model.chip_select[0].contains('x');
    let others = |count: usize| if may_share { "xx" } else { "00" }.repeat(count);
    let of_module = |module: usize| {
        let widen = |own| format!("{}{own}{}", others(module), others(modules - 1 - module));
        model.chip_select.map(widen)
    };
    ChipSelects::new(&(0..modules).flat_map(of_module).collect::<Vec<_>>()).ok()
}

/// The width of the glass in dots. `None` if it is wrong, or if there are no `selects`.
pub fn read_width(document: &Document, selects: Option<&ChipSelects>) -> Option<usize> {
    let columns = selects?.columns();
    let panel = document.table("panel");
    let widest = columns * SIDE;
    if panel.find("width").is_none() {
        return Some(widest);
    }
    let narrowest = widest - SIDE + 1;
    let wanted = format!(
        "a whole number from {narrowest} to {widest}, since chip_select has {columns} in a row, \
         and only the last can be partly wired. For another width, give chip_select one pattern \
         for each 64 columns or part of them"
    );
    panel.read("width", &wanted, |text| {
        let width = text.parse().ok()?;
        (narrowest..=widest).contains(&width).then_some(width)
    })
}
