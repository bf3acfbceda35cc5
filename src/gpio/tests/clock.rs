use std::time::Duration;

use crate::gpio::clock;
use fastrand::Rng;

use crate::support::bench::{Bench, Coarse};
use crate::support::kernel::Board;
use crate::support::map;
use crate::support::random::noise;

/// Those of a Pi 3 and a Pi Zero.
const TICKS: [Duration; 2] = [Duration::from_nanos(52), Duration::from_micros(1)];

#[test]
fn no_wait_comes_out_short_on_a_coarse_clock() {
    for tick in TICKS {
        let time = clock::simulated();
        let mut random = Rng::with_seed(0);
        let clock = clock::from_counter(Coarse {
            time: time.clone(),
            tick,
        });
        for _ in 0..20_000 {
            time.wait(Duration::from_nanos(random.u64(..2000)));
            let longest = random.choice([600, 3000, 100_000]).unwrap();
            let start = time.now();
            let span = Duration::from_nanos(random.u64(..longest));
            clock.wait(span);
            let waited = time.now() - start;
            assert!(
                waited >= span && waited < span + 3 * tick + Duration::from_nanos(200),
                "{waited:?} for {span:?}"
            );
        }
    }
}

#[test]
fn a_clock_of_whole_microseconds_breaks_no_rule_of_the_bus() {
    for board in [
        Board::with_calls_of(Duration::ZERO),
        Board::with_calls_of(Duration::from_nanos(310)),
        Board::ZERO,
    ] {
        let map = map(
            "read_back = true",
            "rw = 17",
            "[timing]\nbusy_wait = \"19us\"",
        );
        let mut bench = Bench::with_clock(&map, board, 0, |time| {
            clock::from_counter(Coarse {
                time,
                tick: TICKS[1],
            })
        });
        let picture = noise(&mut Rng::with_seed(0), 128, 64);
        bench.show(&picture);
        assert_eq!(bench.driver.verify(0, 0).unwrap(), None);
        bench.assert_glass(&picture);
    }
}
