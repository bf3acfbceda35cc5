//! The planner and the bus, judged by the simulator.

use std::time::Duration;

use crate::config::{ChipSelects, Model};
use crate::ks0108::{Instruction, PAGES, Planner};
use crate::raster::{Bitmap, Ink, Rect};
use crate::sim::{Fault, Pin, Rule};
use fastrand::Rng;

use crate::support::bench::Bench;
use crate::support::kernel::Board;
use crate::support::random::{edit, noise, scrolled};
use crate::support::{blank, map, map_for_table, turned};

const HOSTS: [Board; 6] = [
    Board::with_calls_of(Duration::ZERO),
    Board::with_calls_of(Duration::from_nanos(90)),
    Board::PI_4,
    Board::PI_5,
    Board::PI_5_MAINLINE,
    Board::ZERO,
];

fn showing_noise(panel: &str, pins: &str, seed: u64) -> (Bench, Bitmap, Rng) {
    let mut bench = Bench::new(&map(panel, pins, ""), Board::PI_4, seed);
    let mut random = Rng::with_seed(seed);
    let picture = noise(&mut random, 128, 64);
    bench.show(&picture);
    (bench, picture, random)
}

fn play(map: &str, degrees: u32, seed: u64) {
    let mut bench = Bench::new(map, HOSTS[seed as usize % HOSTS.len()], seed);
    let mut random = Rng::with_seed(seed);
    let (width, height) = bench.config.size();
    let mut picture = Bitmap::new(width, height);
    for _ in 0..40 {
        picture = edit(&mut random, &picture);
        bench.show(&picture);
        bench.assert_glass(&turned(&picture, degrees));
        if random.u8(..8) == 0 {
            bench.driver.repaint(random.u8(..PAGES)).unwrap();
        }
    }
}

#[test]
fn the_glass_equals_the_last_frame_for_each_model_rotation_and_host() {
    for (model, degrees) in Model::ALL
        .iter()
        .flat_map(|model| [0, 90, 180, 270].map(|degrees| (model.name, degrees)))
    {
        for seed in 0..HOSTS.len() as u64 {
            let pins = if seed % 2 == 0 && model != "smg12864d" {
                "reset = 27\nrw = 17"
            } else {
                ""
            };
            play(
                &map(
                    &format!("model = \"{model}\"\nrotation = {degrees}"),
                    pins,
                    "",
                ),
                degrees,
                seed + u64::from(degrees),
            );
        }
    }
}

#[test]
fn the_glass_equals_the_last_frame_for_every_chip_select_table() {
    assert_eq!(ChipSelects::known().count(), 15);
    for table in ChipSelects::known() {
        (0..8).for_each(|seed| play(&map_for_table(table.patterns(), "", ""), 0, seed));
    }
    play(&map_for_table(&[String::new()], "", ""), 0, 1);
}

/// Plain page diffing sends, for each page of RAM that has to change, two addresses and 64 bytes.
#[test]
fn no_plan_is_longer_than_page_diffing() {
    for (table, seed) in ChipSelects::known().zip(0..) {
        let bench = Bench::new(&map_for_table(table.patterns(), "", ""), Board::PI_4, 0);
        let mut random = Rng::with_seed(seed);
        let mut picture = Bitmap::new(bench.config.size().0, 64);
        let mut planner = Planner::new(&bench.config, &bench.frame(&picture), true);
        let mut start_lines = [0; 4];
        for _ in 0..400 {
            let before = bench.frame(&picture);
            picture = edit(&mut random, &picture);
            let after = bench.frame(&picture);
            let changed_pages = |controller: usize| {
                let changed = before.0[controller]
                    .iter()
                    .zip(after.0[controller])
                    .fold(0, |rows, (old, new)| rows | old ^ new);
                changed
                    .rotate_left(start_lines[controller])
                    .to_le_bytes()
                    .iter()
                    .filter(|&&rows| rows != 0)
                    .count()
            };
            let bound = 66 * (0..table.controllers()).map(changed_pages).sum::<usize>();
            let plan = planner.update(&after, true);
            assert!(plan.len() <= bound, "{} > {bound} with {table}", plan.len());
            for transfer in plan {
                if let Instruction::SetStartLine(line) = transfer.instruction {
                    transfer
                        .to
                        .iter()
                        .for_each(|controller| start_lines[controller] = line.into());
                }
            }
        }
    }
}

#[test]
fn an_unchanged_frame_sends_nothing_and_one_dot_three_transfers() {
    let (mut bench, mut picture, mut random) = showing_noise("", "", 1);
    for round in 0..200 {
        assert_eq!(bench.show(&picture).calls, 0);
        picture
            .pen()
            .dot(random.i64(0..128), random.i64(0..64), Ink::Invert);
        let cost = bench.show(&picture);
        assert!(
            cost.transfers <= 3 && cost.calls <= 3 * cost.transfers,
            "{cost:?}"
        );
        if round % 20 == 0 {
            picture = scrolled(&mut random, &picture, 3);
            bench.show(&picture);
        }
    }
}

#[test]
fn addressing_that_the_controller_has_is_skipped_and_gaps_are_jumped() {
    let (mut bench, mut picture, _) = showing_noise("", "", 1);
    let mut flip = |dots: &[(i64, i64)]| {
        dots.iter()
            .for_each(|&(x, y)| picture.pen().dot(x, y, Ink::Invert));
        bench.show(&picture).transfers
    };
    assert_eq!(flip(&[(10, 0)]), 3);
    assert_eq!(flip(&[(11, 1)]), 1);
    assert_eq!(flip(&[(30, 2)]), 2);
    assert_eq!(flip(&[(31, 8)]), 2);
    assert_eq!(flip(&[(0, 8), (63, 8)]), 4);
    assert_eq!(
        flip(&[(0, 8)]),
        2,
        "the wrap after column 63 is not relied on"
    );
}

#[test]
fn a_clear_goes_to_both_controllers_at_once_in_two_calls_a_byte() {
    for seed in 0..20 {
        let (mut bench, ..) = showing_noise("", "", seed);
        let cost = bench.show(&blank());
        assert!(
            cost.transfers <= 528 && cost.calls <= 2 * 528 + 3 * 8,
            "{cost:?}"
        );
        bench.assert_glass(&blank());
    }
}

#[test]
fn a_moved_frame_is_scrolled_in_hardware() {
    for model in ["sg12864c", "generic"] {
        let (mut bench, _, mut random) = showing_noise(&format!("model = \"{model}\""), "", 2);
        for rows in (-8..=8).filter(|&rows| rows != 0) {
            let picture = noise(&mut random, 128, 64);
            bench.show(&picture);
            let moved = scrolled(&mut random, &picture, rows);
            let transfers = bench.show(&moved).transfers;
            assert!(transfers <= 134, "{rows} rows took {transfers}");
            bench.assert_glass(&moved);
        }
    }
}

#[test]
fn a_small_gain_does_not_move_the_start_line() {
    let bench = Bench::new(&map("", "", ""), Board::PI_4, 0);
    let dash = |y: i64| Bitmap::from_fn(128, 64, |column, row| column < 6 && row == y);
    let mut planner = Planner::new(&bench.config, &bench.frame(&dash(5)), true);
    let plan = planner.update(&bench.frame(&dash(6)), true);
    assert!(
        plan.iter()
            .all(|transfer| !matches!(transfer.instruction, Instruction::SetStartLine(_))),
        "{plan:?}"
    );
}

#[test]
fn the_controllers_take_turns() {
    let (bench, picture, mut random) = showing_noise("model = \"generic\"", "", 3);
    let mut planner = Planner::new(&bench.config, &bench.frame(&picture), true);
    let plan = planner.update(&bench.frame(&noise(&mut random, 128, 64)), true);
    assert!(plan[..1040].windows(2).all(|pair| pair[0].to != pair[1].to));
}

#[test]
fn too_short_a_busy_wait_is_caught() {
    let mut bench = Bench::new(
        &map("", "", "[timing]\nbusy_wait = \"10us\""),
        Board::PI_4,
        0,
    );
    let picture = noise(&mut Rng::with_seed(0), 128, 64);
    bench.show(&picture);
    assert!(
        bench
            .simulator
            .module()
            .broken_rules()
            .contains_key(&Rule::SentWhileBusy)
    );
    assert_ne!(bench.simulator.module().glass(), picture);
}

#[test]
fn a_repaint_mends_noise_and_never_flickers() {
    for seed in 0..10 {
        let (mut bench, picture, mut random) = showing_noise("", "reset = 27", seed);
        let picture = scrolled(&mut random, &picture, 5);
        bench.show(&picture);
        for page in 0..PAGES {
            assert!(
                bench
                    .measure(|bench| bench.driver.repaint(page).unwrap())
                    .transfers
                    <= 2 * 68
            );
            bench.assert_glass(&picture);
        }
        bench.simulator.module().inject(Fault::Noise);
        (0..PAGES).for_each(|page| bench.driver.repaint(page).unwrap());
        bench.assert_glass(&picture);
    }
}

#[test]
fn reading_back_breaks_no_rule_on_any_table_or_host() {
    for (table, board) in ChipSelects::known().zip(HOSTS.into_iter().cycle()) {
        let mut bench = Bench::new(
            &map_for_table(table.patterns(), "read_back = true", "rw = 27"),
            board,
            0,
        );
        let mut random = Rng::with_seed(4);
        let mut picture = noise(&mut random, bench.config.size().0, 64);
        for page in 0..PAGES {
            picture = edit(&mut random, &picture);
            bench.show(&picture);
            assert_eq!(
                bench
                    .driver
                    .verify(random.usize(..table.controllers()), page)
                    .unwrap(),
                None
            );
            assert!(!bench.simulator.module().is_high(Pin::Rw));
            bench.assert_glass(&picture);
        }
    }
}

#[test]
fn reading_back_notices_a_changed_byte() {
    let (mut bench, mut picture, _) = showing_noise("read_back = true", "rw = 27", 5);
    bench.simulator.module().inject(Fault::Dead(1));
    picture.pen().fill(Rect::new(100, 9, 1, 1), Ink::Invert);
    bench.show(&picture);
    assert_eq!(
        bench.driver.verify(1, 1).unwrap().unwrap(),
        "Controller 2 does not answer"
    );
    bench.simulator.module().inject(Fault::Repair);
    assert_eq!(bench.driver.verify(1, 0).unwrap(), None);
    assert_eq!(
        bench.driver.verify(1, 1).unwrap().unwrap(),
        "Controller 2 does not hold what was written to it"
    );
}

/// Whether a module with these faults shows each of many pictures, scrolled ones among them.
fn is_cured_by(panel: &str, timing: &str, faults: &[&str]) -> bool {
    HOSTS.into_iter().zip(0..).all(|(board, seed)| {
        let mut bench = Bench::new(&map(panel, "", &format!("[timing]\n{timing}")), board, seed);
        faults
            .iter()
            .for_each(|fault| bench.simulator.module().inject(fault.parse().unwrap()));
        let mut random = Rng::with_seed(seed);
        let mut picture = blank();
        (0..30).all(|_| {
            picture = edit(&mut random, &picture);
            bench.show(&picture);
            let module = bench.simulator.module();
            module.glass() == picture && module.broken_rules().is_empty()
        })
    })
}

#[test]
fn each_strange_module_is_cured_by_its_key_and_needs_it() {
    let cases: [(&str, &str, &[&str]); 5] = [
        ("", "enable_pulse = \"5us\"", &["pulse:5us"]),
        ("", "enable_pulse = \"100us\"", &["pulse:100us"]),
        (
            "",
            "enable_pulse = \"5us\"\nbusy_wait = \"62us\"",
            &["pulse:5us", "busy:60us"],
        ),
        ("hardware_scroll = false", "", &["no-start-line"]),
        ("mirror = true", "", &["mirrored"]),
    ];
    for (panel, timing, faults) in cases {
        assert!(is_cured_by(panel, timing, faults), "{faults:?}");
        assert!(!is_cured_by("", "", faults), "{faults:?}");
    }
}

#[test]
fn the_mirror_comes_after_the_rotation_and_spans_every_controller() {
    for (table, degrees) in ChipSelects::known().zip([0, 90, 180, 270].into_iter().cycle()) {
        let map = map_for_table(
            table.patterns(),
            &format!("mirror = true\nrotation = {degrees}"),
            "",
        );
        let mut bench = Bench::new(&map, Board::PI_4, 0);
        let (width, height) = bench.config.size();
        let picture = noise(&mut Rng::with_seed(0), width, height);
        bench.show(&picture);
        let turned = turned(&picture, degrees);
        bench.assert_glass(&Bitmap::from_fn(turned.width(), 64, |x, y| {
            turned.get(turned.width() - 1 - x, y)
        }));
    }
}

#[test]
fn on_the_i2c_backpack_the_refresh_uses_at_most_4_percent_of_the_link_unless_it_is_set() {
    let shipped = std::fs::read_to_string(format!(
        "{}/config/mcp23017.toml",
        crate::support::sandbox::PROJECT
    ))
    .unwrap();
    let share = |timing: &str| {
        let board = Board {
            label: "mcp23017",
            ..Board::with_calls_of(Duration::from_micros(300))
        };
        let mut bench = Bench::new(&format!("{shipped}\n[timing]\n{timing}"), board, 0);
        let picture = noise(&mut Rng::with_seed(0), 128, 64);
        bench.show(&picture);
        let work = bench
            .measure(|bench| (0..PAGES).for_each(|page| bench.driver.repaint(page).unwrap()))
            .time;
        bench.assert_glass(&picture);
        work.div_duration_f64(work + bench.config.refresh.pause_after(work).unwrap())
    };
    assert!((0.03..=0.04).contains(&share("")), "{}", share(""));
    assert!(share("refresh = \"10s\"") > 0.08);
}
