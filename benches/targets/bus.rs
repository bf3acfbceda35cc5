//! Time and transfers on the bus, in virtual time. Each figure is the worst of its samples.

use std::time::Duration;

use fastrand::Rng;
use ks0108d::gpio::clock;
use ks0108d::ks0108::Planner;
use ks0108d::raster::{Bitmap, Ink};

use crate::support::bench::{Bench, Coarse, Cost};
use crate::support::kernel::Board;
use crate::support::random::{edit, noise, scrolled};
use crate::support::{blank, map};
use crate::{Table, baseline, microseconds, milliseconds};

const SAMPLES: u64 = 32;

/// The worst cost of `change` to a random frame, for ks0108d and for the baseline. Both must reach
/// the glass.
fn costs(
    board: Board,
    scroll_first: bool,
    change: impl Fn(&mut Rng, &Bitmap, i64) -> Bitmap,
) -> (Cost, Cost) {
    let sample = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        let mut before = Bitmap::default();
        let [mut ours, mut simple] = [(); 2].map(|()| Bench::new(&map("", "", ""), board, seed));
        for rows in [64, 4].into_iter().take(1 + usize::from(scroll_first)) {
            before = scrolled(&mut random, &before.crop(blank().bounds()), rows);
            ours.show(&before);
        }
        simple.show(&before);
        let after = change(&mut random, &before, seed as i64);
        let costs = (
            ours.show(&after),
            baseline::show(&mut simple, board, &after),
        );
        [ours, simple]
            .iter()
            .for_each(|bench| bench.assert_glass(&after));
        costs
    };
    (0..SAMPLES)
        .map(sample)
        .max_by_key(|(ours, _)| (ours.transfers, ours.time))
        .unwrap()
}

pub fn measure(table: &mut Table) {
    let boards = [
        ("Pi 4", Board::PI_4, Some(13.0)),
        ("Pi 5", Board::PI_5, Some(14.0)),
        ("Pi 5 with mainline's driver", Board::PI_5_MAINLINE, None),
        ("Zero", Board::ZERO, Some(58.0)),
    ];
    for (name, board, target) in boards {
        let (ours, simple) = costs(board, false, |random, _, _| noise(random, 128, 64));
        let baseline = Some(milliseconds(simple.time));
        table.row(
            &format!("Random full frame, {name}"),
            milliseconds(ours.time),
            "ms",
            target,
            baseline,
        );
    }
    table.row(
        "The same, with a clock that counts whole microseconds",
        frame_on_a_coarse_clock(),
        "ms",
        None,
        None,
    );
    let (pi_5, _) = costs(Board::PI_5, false, |random, _, _| noise(random, 128, 64));
    let per_transfer = |lines: u64| lines as f64 / pi_5.transfers as f64;
    table.row(
        "Lines written a transfer",
        per_transfer(pi_5.lines_written),
        "",
        Some(14.0),
        None,
    );
    table.row(
        "Lines read a transfer, Pi 5",
        per_transfer(pi_5.lines_read),
        "",
        Some(3.0),
        None,
    );
    let one_dot = |random: &mut Rng, before: &Bitmap, _| {
        let mut after = before.clone();
        after
            .pen()
            .dot(random.i64(0..128), random.i64(0..64), Ink::Invert);
        after
    };
    let moved = |random: &mut Rng, before: &Bitmap, sample: i64| {
        scrolled(
            random,
            before,
            (sample % 8 + 1) * if sample % 16 < 8 { 1 } else { -1 },
        )
    };
    let cases = [
        ("One dot", costs(Board::PI_4, false, one_dot), Some(3.0)),
        (
            "Clearing a random frame, `sg12864c`",
            costs(Board::PI_4, false, |_, _, _| blank()),
            Some(540.0),
        ),
        (
            "A random frame moved by 1 to 8 rows",
            costs(Board::PI_4, false, moved),
            Some(140.0),
        ),
        (
            "The same after an earlier move, with the new rows across two pages",
            costs(Board::PI_4, true, moved),
            None,
        ),
    ];
    for (case, (ours, simple), target) in cases {
        table.row(
            case,
            ours.transfers as f64,
            "transfers",
            target,
            Some(simple.transfers as f64),
        );
    }
    table.row(
        "Planning a frame, worst of 300 kinds of change",
        worst_planning(),
        "µs",
        Some(100.0),
        None,
    );
}

fn frame_on_a_coarse_clock() -> f64 {
    let coarse = |time| {
        clock::from_counter(Coarse {
            time,
            tick: Duration::from_micros(1),
        })
    };
    let mut bench = Bench::with_clock(&map("", "", ""), Board::ZERO, 0, coarse);
    let mut random = Rng::with_seed(0);
    bench.show(&blank());
    milliseconds(bench.show(&noise(&mut random, 128, 64)).time)
}

fn worst_planning() -> f64 {
    let bench = Bench::new(&map("", "", ""), Board::PI_4, 0);
    let mut random = Rng::with_seed(0);
    let mut picture = blank();
    let mut planner = Planner::new(&bench.config, &bench.frame(&picture), true);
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
