//! Which controllers listen at which levels of the chip-select lines.

use std::fmt;

use crate::wording::quoted;

/// Each controller drives a square of this many dots a side.
pub const SIDE: usize = 64;
/// The most that one panel can have, side by side.
pub const MAX_CONTROLLERS: usize = 4;
const MAX_LINES: usize = 4;

/// A set of controllers, with the leftmost in bit 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Controllers(pub u8);

impl Controllers {
    /// The set of one controller. `index` must be below [`MAX_CONTROLLERS`].
    pub fn only(index: usize) -> Self {
        Self(1 << index)
    }

    /// Whether it has the controller `index`, counted from 0 at the left.
    pub fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 != 0
    }

    /// How many it has.
    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Their indices, from the left.
    pub fn iter(self) -> impl Iterator<Item = usize> {
        (0..MAX_CONTROLLERS).filter(move |&index| self.contains(index))
    }
}

impl FromIterator<usize> for Controllers {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        Self(indices.into_iter().fold(0, |set, index| set | 1 << index))
    }
}

/// A table in which each controller can be reached alone. Levels have CS1 in bit 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChipSelects {
    patterns: Vec<String>,
    /// For each set of controllers, the levels that reach exactly that set.
    levels: [Option<u8>; 1 << MAX_CONTROLLERS],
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

    /// Takes a pattern of 0, 1 and x for each controller. An error is a clause that says why not.
    pub fn new(patterns: &[impl AsRef<str>]) -> Result<Self, String> {
        let patterns: Vec<String> = patterns
            .iter()
            .map(|pattern| pattern.as_ref().trim().to_lowercase())
            .collect();
        if !(1..=MAX_CONTROLLERS).contains(&patterns.len()) {
            return Err(format!(
                "it has {} patterns, and a panel has 1 to {MAX_CONTROLLERS} controllers",
                patterns.len()
            ));
        }
        for pattern in &patterns {
            if pattern.len() > MAX_LINES
                || pattern.contains(|level| !matches!(level, '0' | '1' | 'x'))
            {
                return Err(format!(
                    "{} is not up to {MAX_LINES} of 0, 1 and x",
                    quoted(pattern)
                ));
            }
            if pattern.len() != patterns[0].len() {
                return Err(format!(
                    "{} and {} differ in length",
                    quoted(&patterns[0]),
                    quoted(pattern)
                ));
            }
        }
        let mut table = Self {
            patterns,
            levels: Default::default(),
        };
        for levels in (0..1 << table.lines()).rev() {
            table.levels[usize::from(table.listeners(levels).0)] = Some(levels);
        }
        for (index, pattern) in table.patterns.iter().enumerate() {
            if table.levels_for(Controllers::only(index)).is_none() {
                let pattern = quoted(pattern);
                return Err(format!(
                    "no levels reach {pattern} without another controller"
                ));
            }
        }
        Ok(table)
    }

    /// One for each controller, from the left: in lower case, and all of one length.
    pub fn patterns(&self) -> &[String] {
        &self.patterns
    }

    /// From 1 to [`MAX_CONTROLLERS`].
    pub fn controllers(&self) -> usize {
        self.patterns.len()
    }

    /// How many chip-select lines it takes, at most four.
    pub fn lines(&self) -> usize {
        self.patterns[0].len()
    }

    /// The levels at which these controllers listen and no other does, if there are any.
    pub fn levels_for(&self, controllers: Controllers) -> Option<u8> {
        self.levels[usize::from(controllers.0)]
    }

    /// Who is selected at these levels, which may be nobody.
    pub fn listeners(&self, levels: u8) -> Controllers {
        let listens = |pattern: &str| {
            pattern
                .bytes()
                .enumerate()
                .all(|(line, wanted)| wanted == b'x' || wanted == b'0' + (levels >> line & 1))
        };
        (0..self.controllers())
            .filter(|&index| listens(&self.patterns[index]))
            .collect()
    }
}

/// As the config writes it.
impl fmt::Display for ChipSelects {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "chip_select = {:?}", self.patterns)
    }
}
