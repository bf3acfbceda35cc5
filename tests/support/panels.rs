//! Pin maps for panels of any size.

use fastrand::Rng;

use super::DATA_PINS;
use super::sandbox::PROJECT;

/// How the chip selects reach the controllers.
#[derive(Clone, Copy, Debug)]
pub enum Selects {
    /// A line each, with the others low: "0100".
    OneHigh,
    /// A line each, so that writes can be shared: "x1xx".
    ActiveHigh,
    /// "x0xx".
    ActiveLow,
    /// The controller's number in binary.
    Decoded,
}

impl Selects {
    pub const ALL: [Self; 4] = [
        Self::OneHigh,
        Self::ActiveHigh,
        Self::ActiveLow,
        Self::Decoded,
    ];

    pub fn patterns(self, controllers: usize) -> Vec<String> {
        let lines = match self {
            Self::Decoded => controllers.next_power_of_two().ilog2() as usize,
            _ => controllers,
        };
        let level = |controller: usize, line: usize| match (self, controller == line) {
            (Self::Decoded, _) => ['0', '1'][controller >> line & 1],
            (Self::OneHigh | Self::ActiveHigh, true) => '1',
            (Self::OneHigh, false) | (Self::ActiveLow, true) => '0',
            _ => 'x',
        };
        let pattern = |controller| (0..lines).map(|line| level(controller, line)).collect();
        (0..controllers).map(pattern).collect()
    }
}

/// A map with `patterns` in rows of `columns`, an `rw` line, and `panel` added to that table.
pub fn grid_map(patterns: &[String], columns: usize, panel: &str) -> String {
    const FREE: [u32; 16] = [23, 22, 17, 27, 18, 12, 4, 7, 8, 9, 10, 11, 14, 15, 2, 3];
    let rows: Vec<&[String]> = patterns.chunks(columns).collect();
    let select = |line: usize| format!("cs{} = {}\n", line + 1, FREE[line]);
    let selects: String = (0..patterns[0].len()).map(select).collect();
    format!(
        "[panel]\nmodel = \"generic\"\nchip_select = {rows:?}\n{panel}\n[pins]\nrs = 25\ne = \
         24\nrw = 0\n{selects}{DATA_PINS}"
    )
}

/// Up to 16 controllers in any shape and order, and the width and height of their glass.
pub fn random_map(random: &mut Rng, panel: &str) -> (String, i64, i64) {
    let (one, other) = {
        let short = random.usize(1..=4);
        (short, random.usize(1..=16 / short))
    };
    let (columns, rows) = if random.bool() {
        (one, other)
    } else {
        (other, one)
    };
    let mut patterns = random
        .choice(Selects::ALL)
        .unwrap()
        .patterns(columns * rows);
    random.shuffle(&mut patterns);
    let unwired = if random.bool() { random.usize(..64) } else { 0 };
    let width = 64 * columns - unwired;
    let map = grid_map(&patterns, columns, &format!("width = {width}\n{panel}"));
    (map, width as i64, 64 * rows as i64)
}

/// The text of a map in `config/`.
pub fn shipped_map(name: &str) -> String {
    std::fs::read_to_string(format!("{PROJECT}/config/{name}.toml")).unwrap()
}
