//! Panels of up to 16 controllers in any shape, through the real driver.

use crate::config::Config;
use crate::ks0108::PAGES;
use crate::raster::{Bitmap, Ink, Rect};
use crate::sim::Fault;
use fastrand::Rng;

use crate::support::bench::Bench;
use crate::support::kernel::Board;
use crate::support::panels::{Selects, grid_map, random_map, shipped_map};
use crate::support::random::{edit, noise, scrolled};
use crate::support::{assert_says, config, map, turned};

fn showing_noise(map: &str, random: &mut Rng) -> (Bench, Bitmap) {
    let board = random.choice([Board::PI_4, Board::PI_5, Board::ZERO]);
    let mut bench = Bench::new(map, board.unwrap(), random.u64(..));
    let (width, height) = bench.config.size();
    let picture = noise(random, width, height);
    bench.show(&picture);
    (bench, picture)
}

fn repaint(bench: &mut Bench) {
    (0..PAGES).for_each(|page| bench.driver.repaint(page).unwrap());
}

#[test]
fn the_glass_equals_the_last_frame_on_any_layout_turned_and_mirrored() {
    for seed in 0..64 {
        let random = &mut Rng::with_seed(seed);
        let (degrees, mirror) = (90 * (seed as u32 % 4), seed % 8 < 4);
        let panel = format!("rotation = {degrees}\nmirror = {mirror}");
        let (map, width, height) = random_map(random, &panel);
        let (mut bench, mut picture) = showing_noise(&map, random);
        for _ in 0..8 {
            picture = edit(random, &picture);
            bench.show(&picture);
            let turned = turned(&picture, degrees);
            let dot = |x, y| turned.get(if mirror { width - 1 - x } else { x }, y);
            bench.assert_glass(&Bitmap::from_fn(width, height, dot));
        }
    }
}

#[test]
fn on_any_layout_a_dot_takes_three_transfers_and_noise_is_noticed_and_mended() {
    for seed in 0..24 {
        let random = &mut Rng::with_seed(seed);
        let (map, width, height) = random_map(random, "read_back = true");
        let (mut bench, picture) = showing_noise(&map, random);
        let mut picture = scrolled(random, &picture, -5);
        bench.show(&picture);
        for _ in 0..20 {
            let (x, y) = (random.i64(0..width), random.i64(0..height));
            picture.pen().dot(x, y, Ink::Invert);
            assert!(bench.show(&picture).transfers <= 3, "{map}");
        }
        let controllers = bench.config.selects.controllers();
        let faults = |bench: &mut Bench| {
            let verify = |controller| bench.driver.verify(controller, 3).unwrap();
            (0..controllers).filter_map(verify).count()
        };
        assert_eq!(faults(&mut bench), 0, "{map}");
        bench.simulator.module().inject(Fault::Noise);
        assert_eq!(faults(&mut bench), controllers, "{map}");
        repaint(&mut bench);
        assert_eq!(faults(&mut bench), 0, "{map}");
        bench.assert_glass(&picture);
    }
}

#[test]
fn columns_that_are_not_wired_are_not_sent() {
    let (mut bench, picture) = showing_noise(&shipped_map("240x64"), &mut Rng::with_seed(0));
    // Two addresses a controller and page, and at the end each start line and on state.
    assert_eq!(bench.measure(repaint).transfers, 8 * (240 + 4 * 2) + 4 * 2);
    let mut wider = noise(&mut Rng::with_seed(1), 256, 64);
    wider.pen().copy(&picture, 0, 0);
    assert_eq!(bench.show(&wider).transfers, 0);
}

#[test]
fn each_row_of_controllers_scrolls_in_hardware_by_itself() {
    let random = &mut Rng::with_seed(0);
    let (mut bench, picture) = showing_noise(&shipped_map("128x128"), random);
    let picture = scrolled(random, &picture, -8);
    assert!(bench.show(&picture).transfers <= 4 * 67);
    let mut next = picture.clone();
    let lower = picture.crop(Rect::new(0, 64, 128, 64));
    next.pen().copy(&scrolled(random, &lower, 8), 0, 64);
    assert!(bench.show(&next).transfers <= 2 * 67);
    bench.assert_glass(&next);
}

#[test]
fn two_modules_with_the_same_picture_share_its_transfers_and_still_take_turns() {
    let random = &mut Rng::with_seed(0);
    let mut bench = Bench::new(
        &grid_map(&Selects::ActiveHigh.patterns(4), 4, ""),
        Board::PI_4,
        0,
    );
    bench.show(&Bitmap::new(256, 64));
    let different = bench.show(&noise(random, 256, 64));
    let half = noise(random, 128, 64);
    let picture = Bitmap::from_fn(256, 64, |x, y| half.get(x % 128, y));
    let same = bench.show(&picture);
    bench.assert_glass(&picture);
    assert!(same.transfers <= 2 * 528, "{same:?}");
    assert!(same.time <= different.time, "{same:?} {different:?}");
}

#[test]
fn two_more_selects_in_pins_add_a_module_of_the_same_model() {
    for (model, patterns) in [
        ("generic", ["1000", "0100", "0010", "0001"]),
        ("sg12864i", ["0100", "1000", "0001", "0010"]),
        ("sg12864c", ["1xxx", "x1xx", "xx1x", "xxx1"]),
    ] {
        let config = config(&map(
            &format!("model = {model:?}"),
            "cs3 = 17\ncs4 = 27",
            "",
        ));
        assert_eq!(config.selects.patterns(), patterns);
        assert_eq!(config.size(), (256, 64));
    }
}

#[test]
fn a_layout_that_cannot_work_is_refused_with_its_line() {
    let seventeen = format!("chip_select = {:?}", Selects::Decoded.patterns(17));
    let too_long = format!("chip_select = [{:?}]", "1".repeat(17));
    let cases: &[(&str, &[&str])] = &[
        (
            "chip_select = [\n['10', '01'],\n['11', '01'],\n]",
            &[
                ":5:",
                "\"01\" (controller 4) without",
                "(controller 2) listens too",
            ],
        ),
        (
            "chip_select = ['1x', 'x0', 'x1']",
            &[":3:", "without another controller"],
        ),
        (
            "chip_select = [\n['10', '01'],\n['11'],\n]",
            &[":5:", "row 1 has 2 patterns, and row 2 has 1"],
        ),
        ("chip_select = [['10'],\n['0?']]", &[":4:", "of 0, 1 and x"]),
        ("chip_select = [['10'], '01']", &[":3:", "or rows of them"]),
        ("chip_select = [[['10']]]", &[":3:", "or rows of them"]),
        ("chip_select = [[], []]", &[":3:", "0 patterns"]),
        (&seventeen, &[":3:", "17 patterns", "1 to 16"]),
        (&too_long, &[":3:", "up to 16"]),
        ("width = 64", &[":3:", "from 65 to 128"]),
        ("width = 240", &[":3:", "one pattern for each 64 columns"]),
        ("height = 128", &[":3:", "each row of chip_select"]),
    ];
    for (panel, phrases) in cases {
        let refusal = Config::parse("map.toml", map(panel, "", "").as_bytes()).unwrap_err();
        assert_says(refusal.message, phrases);
    }
}
