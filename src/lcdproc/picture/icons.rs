//! The protocol's icons.

use crate::raster::Bitmap;

/// Icons side by side, with a blank between them.
struct IconSheet {
    names: &'static [&'static str],
    rows: [&'static str; Icon::HEIGHT as usize],
}

/// One cell wide.
const NARROW: IconSheet = IconSheet {
    names: &[
        "BLOCK_FILLED",
        "HEART_OPEN",
        "HEART_FILLED",
        "ARROW_UP",
        "ARROW_DOWN",
        "ARROW_LEFT",
        "ARROW_RIGHT",
        "CHECKBOX_OFF",
        "CHECKBOX_ON",
        "CHECKBOX_GRAY",
        "SELECTOR_AT_LEFT",
        "SELECTOR_AT_RIGHT",
        "ELLIPSIS",
    ],
    rows: [
        "##### ..... ..... ..#.. ..#.. ..... ..... ..... ..... ..... .#... ...#. .....",
        "##### .#.#. .#.#. .###. ..#.. ..#.. ..#.. ##### ##### ##### .##.. ..##. .....",
        "##### #.#.# ##### #.#.# ..#.. .#... ...#. #...# ##### #...# .###. .###. .....",
        "##### #...# ##### ..#.. ..#.. ##### ##### #...# ##### #.#.# .#### ####. .....",
        "##### #...# ##### ..#.. #.#.# .#... ...#. #...# ##### #...# .###. .###. .....",
        "##### .#.#. .###. ..#.. .###. ..#.. ..#.. ##### ##### ##### .##.. ..##. .....",
        "##### ..#.. ..#.. ..#.. ..#.. ..... ..... ..... ..... ..... .#... ...#. #.#.#",
    ],
};

/// Two cells wide.
const WIDE: IconSheet = IconSheet {
    names: &[
        "STOP", "PAUSE", "PLAY", "PLAYR", "FF", "FR", "NEXT", "PREV", "REC",
    ],
    rows: [
        ".#######. .###.###. .##...... ......##. .#...#... ....#...# .#....##. .##....#. ...###...",
        ".#######. .###.###. .####.... ....####. .##..##.. ...##..## .##...##. .##...##. ..#####..",
        ".#######. .###.###. .######.. ..######. .###.###. ..###.### .###..##. .##..###. .#######.",
        ".#######. .###.###. .#######. .#######. .######## .######## .####.##. .##.####. .#######.",
        ".#######. .###.###. .######.. ..######. .###.###. ..###.### .###..##. .##..###. .#######.",
        ".#######. .###.###. .####.... ....####. .##..##.. ...##..## .##...##. .##...##. ..#####..",
        ".#######. .###.###. .##...... ......##. .#...#... ....#...# .#....##. .##....#. ...###...",
    ],
};

/// One of the icons, by its place among the narrow ones and then the wide ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Icon(usize);

impl Icon {
    /// Of every icon, in dots.
    pub const HEIGHT: i64 = 7;
    /// A filled cell.
    pub const BLOCK: Self = Self(0);
    /// The heartbeat at rest.
    pub const HEART_OPEN: Self = Self(1);
    /// The heartbeat's beat.
    pub const HEART_FILLED: Self = Self(2);
    /// Says that a list goes on.
    pub const ARROW_DOWN: Self = Self(4);
    /// Says that a line opens a menu.
    pub const ARROW_RIGHT: Self = Self(6);
    /// Off, on and gray.
    pub const CHECKBOXES: [Self; 3] = [Self(7), Self(8), Self(9)];

    /// By the protocol's name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        let mut names = NARROW.names.iter().chain(WIDE.names);
        names
            .position(|known| known.eq_ignore_ascii_case(name))
            .map(Self)
    }

    /// How many cells wide it is.
    pub fn columns(self) -> i64 {
        if self.0 < NARROW.names.len() { 1 } else { 2 }
    }

    /// Its picture.
    pub fn dots(self) -> Bitmap {
        let (sheet, index) = match self.0.checked_sub(NARROW.names.len()) {
            Some(index) => (&WIDE, index),
            None => (&NARROW, self.0),
        };
        let rows = sheet
            .rows
            .map(|row| row.split(' ').nth(index).unwrap_or_default().as_bytes());
        let is_on = |x: i64, y: i64| rows[y as usize][x as usize] == b'#';
        Bitmap::from_fn(rows[0].len() as i64, Self::HEIGHT, is_on)
    }
}
