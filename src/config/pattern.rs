//! A chip-select pattern as bits, and finding levels that match one pattern and no other.

/// The most chip-select lines: one for each controller.
pub const MAX_SELECTS: usize = 16;

/// The levels of the chip-select lines, with CS1 in bit 0.
pub type SelectLevels = u16;

/// A demand on some of the lines. The default makes none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pattern {
    /// The lines whose level matters.
    fixed: SelectLevels,
    /// Those of them that must be high.
    high: SelectLevels,
}

impl Pattern {
    /// `None` unless `text` is up to [`MAX_SELECTS`] of 0, 1 and x.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > MAX_SELECTS {
            return None;
        }
        let add = |pattern: Self, (line, level): (usize, char)| match level {
            '0' | '1' => Some(pattern.with(1 << line, level == '1')),
            'x' => Some(pattern),
            _ => None,
        };
        text.char_indices().try_fold(Self::default(), add)
    }

    /// Whether each of `patterns` looks at a single line, which no other looks at.
    pub fn have_own_lines(patterns: &[Self]) -> bool {
        let all = patterns.iter().fold(0, |all, pattern| all | pattern.fixed);
        let is_single = |pattern: &Self| pattern.fixed.is_power_of_two();
        patterns.iter().all(is_single) && all.count_ones() as usize == patterns.len()
    }

    /// `levels`, changed as little as possible to match.
    pub fn imposed_on(self, levels: SelectLevels) -> SelectLevels {
        levels & !self.fixed | self.high
    }

    pub fn matches(self, levels: SelectLevels) -> bool {
        levels & self.fixed == self.high
    }

    /// The demands of both, unless they contradict each other.
    pub fn and(self, other: Self) -> Option<Self> {
        let agree = (self.high ^ other.high) & self.fixed & other.fixed == 0;
        agree.then_some(Self {
            fixed: self.fixed | other.fixed,
            high: self.high | other.high,
        })
    }

    /// Levels that match this pattern and none of `others`. Lines that do not matter are low.
    ///
    /// Each of the others is shut out by one line. Only tables in which several lines could do
    /// that ever make the search go back.
    pub fn levels_avoiding(
        mut self,
        mut others: impl Iterator<Item = Self> + Clone,
    ) -> Option<SelectLevels> {
        let Some(other) = others.find(|&other| self.and(other).is_some()) else {
            return Some(self.high);
        };
        let mut free = other.fixed & !self.fixed;
        while free != 0 {
            let line = 1 << free.trailing_zeros();
            free &= !line;
            let is_high = other.high & line != 0;
            if let Some(levels) = self.with(line, !is_high).levels_avoiding(others.clone()) {
                return Some(levels);
            }
            self = self.with(line, is_high);
        }
        None
    }

    fn with(self, line: SelectLevels, is_high: bool) -> Self {
        Self {
            fixed: self.fixed | line,
            high: self.high | if is_high { line } else { 0 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_levels_exactly_when_trying_them_all_does() {
        let mut random = fastrand::Rng::with_seed(0);
        let mut found = 0;
        for _ in 0..3000 {
            let count = random.usize(1..=16);
            let pattern = |_| {
                let text: String = (0..6)
                    .filter_map(|_| random.choice(['0', '1', 'x', 'x']))
                    .collect();
                Pattern::parse(&text)
            };
            let patterns: Vec<Pattern> = (0..count).filter_map(pattern).collect();
            let (wanted, others) = (patterns[0], patterns[1..].iter().copied());
            let will_do = |levels| {
                wanted.matches(levels) && !others.clone().any(|other| other.matches(levels))
            };
            let levels = wanted.levels_avoiding(others.clone());
            assert_eq!(levels.is_some(), (0..64).any(will_do), "{patterns:?}");
            assert!(levels.is_none_or(will_do), "{patterns:?}");
            found += usize::from(levels.is_some());
        }
        assert!((300..2700).contains(&found), "{found}");
    }
}
