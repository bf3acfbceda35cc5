//! Which controllers listen at which levels of the chip-select lines.

use std::fmt;

use super::controllers::{Controllers, MAX_CONTROLLERS};
use super::pattern::{MAX_SELECTS, Pattern, SelectLevels};
use crate::wording::quoted;

/// A table in which each controller can be reached alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChipSelects {
    /// Row after row, as `patterns` and `alone` are.
    written: Vec<String>,
    patterns: Vec<Pattern>,
    /// For each controller, the levels that reach it and no other.
    alone: Vec<SelectLevels>,
    /// Whether each controller has a line to itself. Any set of them then needs no search.
    has_own_lines: bool,
    columns: usize,
}

/// Why a table cannot work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrongSelects {
    /// The index of the pattern to blame.
    pub controller: usize,
    /// A clause, without a full stop.
    pub why: String,
}

impl ChipSelects {
    /// The tables that modules are known to use.
    const KNOWN: &[&[&str]] = &[
        &["1"],
        &["0"],
        &["0", "1"],
        &["1", "0"],
        &["10", "01"],
        &["01", "10"],
        &["1x", "x1"],
        &["0x", "x0"],
        &["0xx", "x0x", "xx0"],
        &["00", "01", "10"],
        &["00", "10", "01"],
        &["00", "01", "10", "11"],
        &["00", "10", "01", "11"],
        &["00", "01", "11", "10"],
        &["00", "10", "11", "01"],
    ];

    /// Every table that some module is known to use, of any size.
    pub fn known() -> impl Iterator<Item = Self> {
        Self::KNOWN.iter().filter_map(|table| Self::new(table).ok())
    }

    /// Takes a pattern of 0, 1 and x for each controller, and puts them in one row.
    pub fn new(patterns: &[impl AsRef<str>]) -> Result<Self, WrongSelects> {
        let written: Vec<String> = patterns
            .iter()
            .map(|pattern| pattern.as_ref().trim().to_lowercase())
            .collect();
        let patterns = parse(&written)?;
        let mut table = Self {
            has_own_lines: Pattern::have_own_lines(&patterns),
            patterns,
            alone: Vec::new(),
            columns: written.len(),
            written,
        };
        // From the last, so that of two equal patterns the copy is blamed.
        for controller in (0..table.controllers()).rev() {
            let levels = table.search(Controllers::only(controller));
            let levels = levels.ok_or_else(|| table.never_alone(controller))?;
            table.alone.insert(0, levels);
        }
        Ok(table)
    }

    /// The same controllers in rows of `columns`, which must divide their number.
    pub(crate) fn in_rows_of(self, columns: usize) -> Self {
        Self { columns, ..self }
    }

    /// One for each controller, row after row: in lower case, and all of one length.
    pub fn patterns(&self) -> &[String] {
        &self.written
    }

    /// From 1 to [`MAX_CONTROLLERS`].
    pub fn controllers(&self) -> usize {
        self.patterns.len()
    }

    /// How many controllers stand side by side.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// How many stand above each other.
    pub fn rows(&self) -> usize {
        self.controllers() / self.columns
    }

    /// How many chip-select lines it takes.
    pub fn lines(&self) -> usize {
        self.written[0].len()
    }

    /// The levels at which this controller listens, and no other does.
    pub(crate) fn levels_of(&self, controller: usize) -> SelectLevels {
        self.alone[controller]
    }

    /// The levels at which these controllers listen and no other does, if there are any.
    pub(crate) fn levels_for(&self, controllers: Controllers) -> Option<SelectLevels> {
        match controllers.count() {
            1 => Some(self.levels_of(controllers.first())),
            2.. if self.has_own_lines => {
                let add = |levels, index: usize| self.patterns[index].imposed_on(levels);
                Some(
                    controllers
                        .iter()
                        .fold(self.levels_of(controllers.first()), add),
                )
            }
            _ => self.search(controllers),
        }
    }

    /// Who is selected at these levels, which may be nobody.
    pub(crate) fn listeners(&self, levels: SelectLevels) -> Controllers {
        (0..self.controllers())
            .filter(|&index| self.patterns[index].matches(levels))
            .collect()
    }

    fn search(&self, controllers: Controllers) -> Option<SelectLevels> {
        let mut wanted = controllers.iter().map(|index| self.patterns[index]);
        let others = (0..self.controllers())
            .filter(|&index| !controllers.contains(index))
            .map(|index| self.patterns[index]);
        wanted
            .try_fold(Pattern::default(), Pattern::and)?
            .levels_avoiding(others)
    }

    fn never_alone(&self, controller: usize) -> WrongSelects {
        let name = |index: usize| {
            format!(
                "{} (controller {})",
                quoted(&self.written[index]),
                index + 1
            )
        };
        let own = self.patterns[controller];
        let always_listens =
            |&other: &usize| other != controller && own.and(self.patterns[other]) == Some(own);
        let mut why = format!(
            "no levels reach {} without another controller",
            name(controller)
        );
        if let Some(other) = (0..self.controllers()).find(always_listens) {
            why += &format!(", since {} listens too", name(other));
        }
        WrongSelects { controller, why }
    }
}

fn parse(written: &[String]) -> Result<Vec<Pattern>, WrongSelects> {
    if !(1..=MAX_CONTROLLERS).contains(&written.len()) {
        return Err(WrongSelects {
            controller: MAX_CONTROLLERS,
            why: format!(
                "it has {} patterns, and a panel has 1 to {MAX_CONTROLLERS} controllers",
                written.len()
            ),
        });
    }
    let parse = |(controller, text): (usize, &String)| {
        let why = match Pattern::parse(text) {
            Some(pattern) if text.len() == written[0].len() => return Ok(pattern),
            Some(_) => format!(
                "{} and {} differ in length",
                quoted(&written[0]),
                quoted(text)
            ),
            None => format!("{} is not up to {MAX_SELECTS} of 0, 1 and x", quoted(text)),
        };
        Err(WrongSelects { controller, why })
    };
    written.iter().enumerate().map(parse).collect()
}

/// As the pin map writes it.
impl fmt::Display for ChipSelects {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows: Vec<&[String]> = self.written.chunks(self.columns).collect();
        match rows.as_slice() {
            [row] => write!(f, "chip_select = {row:?}"),
            rows => write!(f, "chip_select = {rows:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_levels_for_a_set_reach_exactly_that_set() {
        for (patterns, reachable_sets) in [
            (&["1xxx", "x0xx", "xx1x", "xxx0"][..], 15),
            (&["10xx", "01xx", "xx10", "xx01"], 8),
            (&["00", "01", "10", "11"], 4),
        ] {
            let table = ChipSelects::new(patterns);
            let arrives = |set: Controllers| {
                let table = table.as_ref().ok()?;
                Some(table.listeners(table.levels_for(set)?) == set)
            };
            let outcomes: Vec<bool> = (1..16).map(Controllers).filter_map(arrives).collect();
            assert_eq!(outcomes, vec![true; reachable_sets], "{patterns:?}");
        }
    }
}
