//! Time and transfers on the bus, in virtual time. Each figure is the worst of its samples.

use std::time::Duration;

use fastrand::Rng;
use ks0108d::ks0108::Planner;
use ks0108d::raster::{Bitmap, Ink};

use crate::support::bench::{Bench, Cost, PI_4, ZERO};
use crate::support::random::{edit, noise, scrolled};
use crate::support::{blank, map};
use crate::{Table, baseline, microseconds, milliseconds};

const SAMPLES: u64 = 32;

/// The worst cost of `change` to a random frame, for ks0108d and for the baseline. Both must reach the glass.
fn costs(call_cost: Duration, scroll_first: bool, change: impl Fn(&mut Rng, &Bitmap, i64) -> Bitmap) -> (Cost, Cost) {
    let sample = |seed: u64| {
        let (mut random, mut before) = (Rng::with_seed(seed), Bitmap::default());
        let [mut ours, mut simple] = [(); 2].map(|()| Bench::new(&map("", "", ""), call_cost, seed));
        for rows in [64, 4].into_iter().take(1 + usize::from(scroll_first)) {
            before = scrolled(&mut random, &before.crop(blank().bounds()), rows);
            ours.show(&before);
        }
        simple.show(&before);
        let after = change(&mut random, &before, seed as i64);
        let costs = (ours.show(&after), baseline::show(&mut simple, &after));
        [ours, simple].iter().for_each(|bench| bench.assert_glass(&after));
        costs
    };
    (0..SAMPLES).map(sample).max_by_key(|(ours, _)| (ours.transfers, ours.time)).unwrap()
}

pub fn measure(table: &mut Table) {
    for (host, call_cost, target) in [("1.15 µs a call (Pi 4)", PI_4, 13.0), ("16.5 µs a call (Zero)", ZERO, 58.0)] {
        let (ours, simple) = costs(call_cost, false, |random, _, _| noise(random, 128, 64));
        table.row(
            &format!("Random full frame, {host}"),
            milliseconds(ours.time),
            "ms",
            Some(target),
            Some(milliseconds(simple.time)),
        );
    }
    let one_dot = |random: &mut Rng, before: &Bitmap, _| {
        let mut after = before.clone();
        after.pen().dot(random.i64(0..128), random.i64(0..64), Ink::Invert);
        after
    };
    let moved = |random: &mut Rng, before: &Bitmap, sample: i64| {
        scrolled(random, before, (sample % 8 + 1) * if sample % 16 < 8 { 1 } else { -1 })
    };
    let cases = [
        ("One dot", costs(PI_4, false, one_dot), Some(3.0)),
        ("Clearing a random frame, `sg12864c`", costs(PI_4, false, |_, _, _| blank()), Some(540.0)),
        ("A random frame moved by 1 to 8 rows", costs(PI_4, false, moved), Some(140.0)),
        ("The same after an earlier move, with the new rows across two pages", costs(PI_4, true, moved), None),
    ];
    for (case, (ours, simple), target) in cases {
        table.row(case, ours.transfers as f64, "transfers", target, Some(simple.transfers as f64));
    }
    table.row("Planning a frame, worst of 300 kinds of change", worst_planning(), "µs", Some(100.0), None);
}

fn worst_planning() -> f64 {
    let (bench, mut random, mut picture) = (Bench::new(&map("", "", ""), PI_4, 0), Rng::with_seed(0), blank());
    let mut planner = Planner::new(bench.config.selects.clone(), &bench.frame(&picture), true);
    let sample = |_| {
        picture = edit(&mut random, &picture);
        let frame = bench.frame(&picture);
        // The copy starts with empty buffers, which only makes this figure worse.
        let time = microseconds(21, || planner.clone().update(&frame, true).len());
        planner.update(&frame, true);
        time
    };
    (0..300).map(sample).fold(0.0, f64::max)
}
