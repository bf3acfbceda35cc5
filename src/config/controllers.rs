//! The controllers of a panel, and sets of them.

/// Each controller drives a square of this many dots a side.
pub const SIDE: usize = 64;
/// The most that one panel can have, in all its rows.
pub const MAX_CONTROLLERS: usize = 16;

/// The dots that one controller drives. It is always [`SIDE`] dots high.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ControllerArea {
    /// Its left column on the panel.
    pub x: usize,
    /// Its top row on the panel.
    pub y: usize,
    /// How many of its columns are wired, from 1 to [`SIDE`].
    pub width: usize,
}

/// A set of controllers. They count from 0 at the top left, row by row, and each has that bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Controllers(pub u16);

impl Controllers {
    /// The set of one controller. `index` must be below [`MAX_CONTROLLERS`].
    pub fn only(index: usize) -> Self {
        Self(1 << index)
    }

    /// Whether it has the controller `index`.
    pub fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 != 0
    }

    /// How many it has.
    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The lowest index, or [`MAX_CONTROLLERS`] for the empty set.
    pub fn first(self) -> usize {
        self.0.trailing_zeros() as usize
    }

    /// Their indices, from the lowest.
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let first = self.first();
            self.0 &= self.0.checked_sub(1)?;
            Some(first)
        })
    }
}

impl FromIterator<usize> for Controllers {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        Self(indices.into_iter().fold(0, |set, index| set | 1 << index))
    }
}
