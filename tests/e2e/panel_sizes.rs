//! The built programs on panels other than 128x64.

use fastrand::Rng;
use ks0108d::raster::{Bitmap, Ink, Rect};
use rustix::process::Signal;

use crate::support::panels::{Selects, grid_map, shipped_map};
use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::random::noise;
use crate::support::rig::Rig;
use crate::support::sandbox::Sandbox;
use crate::support::{assert_says, dots_on};

const SHIPPED: [(&str, i64, i64); 3] = [
    ("128x128", 128, 128),
    ("240x64", 240, 64),
    ("two-modules", 256, 64),
];

fn quiet_map(name: &str) -> String {
    shipped_map(name) + "refresh = \"off\"\nmax_fps = 1000\n"
}

fn as_pbm(picture: &Bitmap) -> Vec<u8> {
    let header = format!("P4\n{} {}\n", picture.width(), picture.height());
    [header.into_bytes(), picture.to_rows()].concat()
}

/// Fills the panel with noise, through `ks0108ctl`.
fn show_noise(rig: &Rig, width: i64, height: i64) -> Bitmap {
    let picture = noise(&mut Rng::with_seed(0), width, height);
    rig.sandbox.write("noise.pbm", as_pbm(&picture));
    rig.sh("ks0108ctl image noise.pbm").ok();
    picture
}

#[test]
fn each_shipped_map_shows_a_picture_and_keeps_it_across_a_restart() {
    for (name, width, height) in SHIPPED {
        let mut rig = Rig::with(&quiet_map(name), &[]);
        let size = ["Width", "Height"].map(|side| i64::from(rig.get::<i32>(ROOT, side)));
        assert_eq!(size, [width, height]);
        let picture = show_noise(&rig, width, height);
        rig.assert_glass(&picture);
        rig.restart_daemon(Signal::TERM);
        rig.assert_glass(&picture);
    }
}

#[test]
fn a_reload_to_another_size_keeps_what_fits_and_can_draw_in_the_new_corner() {
    let rig = Rig::with(&quiet_map("128x128"), &[]);
    let mut picture = show_noise(&rig, 128, 128);
    for (count, (name, width, height)) in (1..).zip(SHIPPED.into_iter().rev()) {
        rig.sandbox.write("map.toml", quiet_map(name));
        rig.daemon.signal(Signal::HUP);
        wait_for("the reload", || {
            rig.log().matches("Reloaded").count() == count
        });
        picture = picture.crop(Rect::new(0, 0, width, height));
        let (x, y) = (width - 1, height - 1);
        rig.sh(&format!("ks0108ctl pixel {x} {y}")).ok();
        picture.pen().dot(x, y, Ink::On);
        rig.assert_glass(&picture);
    }
}

#[test]
fn the_console_fills_128x128_and_scrolls_a_line_in_300_transfers() {
    let rig = Rig::with(&quiet_map("128x128"), &[]);
    rig.sh("ks0108ctl clear").ok();
    let mut random = Rng::with_seed(0);
    let mut print_a_line = || {
        let line: String = (0..21).map(|_| random.alphanumeric()).collect();
        let before = rig.counter("transfers");
        rig.sh(&format!("ks0108ctl print {line}")).ok();
        rig.counter("transfers") - before
    };
    let transfers: Vec<u64> = (0..24).map(|_| print_a_line()).collect();
    assert!(transfers.iter().all(|&count| count <= 300), "{transfers:?}");
    let glass = rig.glass();
    for line in 0..15 {
        assert!(dots_on(&glass.crop(Rect::new(0, 8 * line, 128, 8))) > 100);
    }
}

#[test]
fn the_test_pattern_gives_each_controller_a_number_of_its_own() {
    let numbers = |name: &str, arguments: &[&str]| {
        let rig = Rig::with(&quiet_map(name), arguments);
        rig.sh("ks0108ctl test-pattern").ok();
        let glass = rig.glass();
        let columns = glass.width() / 64;
        let middle =
            |index: i64| Rect::new(index % columns * 64 + 8, index / columns * 64 + 14, 48, 30);
        [0, 1, 2, 3].map(|index| glass.crop(middle(index)))
    };
    let [one, two, three, four] = numbers("two-modules", &[]);
    assert!(one != two && two != three && three != four && one != four);
    assert_eq!(
        numbers("128x128", &["--fault", "selects:1000,0010,0100,0001"]),
        [one, three, two, four]
    );
}

#[test]
fn probe_passes_16_sound_controllers_and_names_a_silent_one_with_its_wire() {
    let sandbox = Sandbox::new();
    let probe = |selects: Selects, controllers: usize, fault: &str| {
        let map = grid_map(&selects.patterns(controllers), 2, "read_back = true");
        sandbox.write("map.toml", map);
        sandbox.sh(&format!(
            "ks0108d probe --simulate --config map.toml --fault {fault}"
        ))
    };
    for selects in Selects::ALL {
        assert_says(probe(selects, 16, "repair").ok(), &["panel is sound"]);
    }
    probe(Selects::OneHigh, 16, "dead:11").fails(69, &["Controller 11 is silent", "Check CS11 ("]);
    probe(Selects::OneHigh, 4, "stuck-low:cs3").fails(69, &["Controller 3 is silent"]);
    probe(Selects::OneHigh, 4, "stuck-high:cs3").fails(69, &["Only controller 3", "Check CS3 ("]);
    probe(Selects::ActiveHigh, 4, "selects:1000,0100,0010,0001").fails(
        69,
        &[r#"needs chip_select = [["1000", "0100"], ["0010", "0001"]]"#],
    );
}

#[test]
fn wiring_places_each_controller_and_warns_of_two_backlights() {
    let sandbox = Sandbox::new();
    let wiring = |name: &str| {
        sandbox.write("map.toml", shipped_map(name));
        sandbox
            .sh("ks0108d wiring --config map.toml --svg w.svg")
            .ok()
    };
    assert_says(wiring("240x64"), &["4           192 to 239    0 to 63"]);
    assert_says(wiring("128x128"), &["3           0 to 63       64 to 127"]);
    assert_says(
        wiring("two-modules"),
        &["CS4    header pin 13 (GPIO27)", "Two backlights"],
    );
    assert_says(sandbox.read("w.svg"), &["in the order of chip_select"]);
}

#[test]
fn a_panel_too_narrow_for_a_frame_still_takes_a_notification() {
    let map = grid_map(&["1".into()], 1, "width = 1\non_start = \"splash\"");
    let rig = Rig::with(&map, &[]);
    rig.sh("ks0108ctl notify Hello; ks0108ctl dismiss; ks0108ctl clear; ks0108ctl pixel 0 5")
        .ok();
    rig.assert_glass(&Bitmap::from_fn(1, 64, |_, y| y == 5));
}
