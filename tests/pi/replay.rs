//! The emulated Pi's kernel recorded each change of a line. Played into the simulator, they must
//! give the picture.
#![allow(clippy::unwrap_used)]

use std::path::PathBuf;
use std::time::Duration;

use ks0108d::raster::Bitmap;
use ks0108d::sim::{Module, Pin};

/// The kernel numbers the header's lines from here.
const BASE: u32 = 512;
/// The wires of `config/generic.toml`.
const CONTROL: [(u32, Pin); 4] = [
    (25, Pin::Rs),
    (24, Pin::E),
    (23, Pin::Cs(1)),
    (22, Pin::Cs(2)),
];
const DATA: [u32; 8] = [5, 6, 13, 19, 26, 16, 20, 21];

fn replay(version: &str) {
    let folder = PathBuf::from(std::env::var_os("PI_RESULTS").expect("tests/pi/run runs this"));
    let wires: Vec<(u32, Pin)> = DATA
        .into_iter()
        .zip((0..).map(Pin::Db))
        .chain(CONTROL)
        .collect();
    let mut module = Module::new(&["10".into(), "01".into()], 1);
    let mut high = Pin::Reset.bit();
    let mut now = Duration::ZERO;
    for event in std::fs::read_to_string(folder.join(format!("{version}.trace")))
        .unwrap()
        .lines()
    {
        let ["gpio_value:", line, "set", level] = event.split_whitespace().collect::<Vec<_>>()[..]
        else {
            continue;
        };
        let Some((_, pin)) = wires
            .iter()
            .find(|(gpio, _)| (BASE + gpio).to_string() == line)
        else {
            continue;
        };
        high = high & !pin.bit() | if level == "1" { pin.bit() } else { 0 };
        // Emulated time means nothing, so only the order of the edges is judged.
        now += Duration::from_micros(20);
        module.drive(now, high, 0);
    }
    let pbm = std::fs::read(folder.join(format!("{version}.pbm"))).unwrap();
    let picture = Bitmap::from_rows(128, 64, pbm.strip_prefix(b"P4\n128 64\n").unwrap());
    assert!(
        picture.get(0, 0) && picture.get(64, 40) && !picture.get(120, 50),
        "not what the guest draws: {picture:?}"
    );
    assert_eq!(
        (module.glass(), module.broken_rules().len()),
        (picture, 0),
        "{:?}",
        module.broken_rules()
    );
}

#[test]
fn the_lines_set_through_uapi_v1_give_the_picture() {
    replay("v1");
}

#[test]
fn the_lines_set_through_uapi_v2_give_the_picture() {
    replay("v2");
}
