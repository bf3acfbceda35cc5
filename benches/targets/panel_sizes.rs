//! Panels with more than two controllers. The bus's figures are in virtual time, and each is the
//! worst of its samples.

use std::time::Duration;

use fastrand::Rng;
use ks0108d::ks0108::Planner;
use ks0108d::raster::{Bitmap, Ink};

use crate::support::bench::{Bench, Cost};
use crate::support::kernel::Board;
use crate::support::panels::{Selects, grid_map, random_map, shipped_map};
use crate::support::random::{noise, scrolled};
use crate::{Table, microseconds, milliseconds};

const SAMPLES: u64 = 8;
/// The datasheets' least times of a transfer that no GPIO call can overlap: the set-up before E
/// rises, E high, and the hold after it falls.
const PULSE_WIDTHS: Duration = Duration::from_nanos(140 + 450 + 10);

/// Two real times are compared, and either can be out by a few percent.
const TIMING_NOISE: f64 = 1.1;

/// The cost of `change` to a random frame on a Pi 4.
fn cost(map: &str, seed: u64, change: impl Fn(&mut Rng, &Bitmap) -> Bitmap) -> Cost {
    let random = &mut Rng::with_seed(seed);
    let mut bench = Bench::new(map, Board::PI_4, seed);
    let (width, height) = bench.config.size();
    let before = noise(random, width, height);
    bench.show(&before);
    let after = change(random, &before);
    let cost = bench.show(&after);
    bench.assert_glass(&after);
    cost
}

fn worst(figure: impl Fn(u64) -> f64) -> f64 {
    (0..SAMPLES).map(figure).fold(0.0, f64::max)
}

fn full_frame(random: &mut Rng, before: &Bitmap) -> Bitmap {
    noise(random, before.width(), before.height())
}

fn one_dot(random: &mut Rng, before: &Bitmap) -> Bitmap {
    let mut after = before.clone();
    let (x, y) = (
        random.i64(0..before.width()),
        random.i64(0..before.height()),
    );
    after.pen().dot(x, y, Ink::Invert);
    after
}

pub fn measure(table: &mut Table) {
    for (name, target) in [("128x128", Some(15.0)), ("240x64", None)] {
        let time = worst(|seed| milliseconds(cost(&shipped_map(name), seed, full_frame).time));
        let case = format!("Random full frame, {name}, Pi 4");
        table.row(&case, time, "ms", target, None);
    }
    sixteen_controllers(table);

    let dot = |seed| {
        let (map, ..) = random_map(&mut Rng::with_seed(seed), "");
        cost(&map, seed, one_dot).transfers as f64
    };
    let dot = (0..64).map(dot).fold(0.0, f64::max);
    let case = "One dot, worst of 64 random layouts";
    table.row(case, dot, "transfers", Some(3.0), None);

    let by_a_line = |random: &mut Rng, before: &Bitmap| scrolled(random, before, -8);
    let scroll = worst(|seed| cost(&shipped_map("128x128"), seed, by_a_line).transfers as f64);
    let case = "A random frame of 128x128 moved by a line of text";
    table.row(case, scroll, "transfers", Some(300.0), None);

    let (few, many) = (planning(2), planning(16));
    let case = "Planning a random frame, 2 controllers";
    table.row(case, few, "µs", None, None);
    table.row(
        "The same, 16 controllers",
        many,
        "µs",
        Some(TIMING_NOISE * 8.0 * few),
        None,
    );
}

fn sixteen_controllers(table: &mut Table) {
    for (case, selects, api) in [
        ("16 selects", Selects::OneHigh, "v1"),
        ("16 selects, uAPI v2", Selects::OneHigh, "v2"),
        ("4 decoded selects", Selects::Decoded, "v1"),
    ] {
        let map = grid_map(&selects.patterns(16), 4, "") + &format!("[gpio]\napi = {api:?}");
        let costs = (0..SAMPLES).map(|seed| cost(&map, seed, full_frame));
        let cost = costs.max_by_key(|cost| cost.time).unwrap();
        let Board {
            call, further_line, ..
        } = Board::PI_4;
        let least = call * cost.calls as u32
            + further_line * (cost.lines_written - cost.calls) as u32
            + PULSE_WIDTHS * cost.transfers as u32;
        table.row(
            &format!("Random full frame, 16 controllers on {case}"),
            milliseconds(cost.time),
            "ms",
            Some(1.15 * milliseconds(least)),
            None,
        );
        let lines = cost.lines_written as f64 / cost.transfers as f64;
        table.row("Lines written a transfer, there", lines, "", None, None);
    }
}

/// In microseconds, with selects that let controllers share, since that takes the most planning.
fn planning(controllers: usize) -> f64 {
    let map = grid_map(&Selects::ActiveHigh.patterns(controllers), 2, "");
    let bench = Bench::new(&map, Board::PI_4, 0);
    let (width, height) = bench.config.size();
    let random = &mut Rng::with_seed(0);
    // As many bytes for either size, so that the processor cannot learn the smaller by heart.
    let frames: Vec<_> = (0..512 / controllers)
        .map(|_| bench.frame(&noise(random, width, height)))
        .collect();
    let mut planner = Planner::new(&bench.config, &frames[0], true);
    let mut next = frames.iter().cycle().skip(1);
    microseconds(1001, || planner.update(next.next().unwrap(), true).len())
}
