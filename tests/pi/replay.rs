//! The emulated Pi's kernel recorded each change of a line. Played into the simulator, they must
//! give the picture.
#![allow(clippy::unwrap_used)]

use std::collections::HashMap;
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

#[derive(Clone, Copy, Debug, PartialEq)]
enum Event {
    Set(Pin, bool),
    MadeOutput(Pin),
}

fn result(file: &str) -> Vec<u8> {
    let folder = PathBuf::from(std::env::var_os("PI_RESULTS").expect("tests/pi/run runs this"));
    std::fs::read(folder.join(file)).unwrap()
}

fn trace(name: &str) -> Vec<Event> {
    let wires: HashMap<u32, Pin> = DATA
        .into_iter()
        .zip((0..).map(Pin::Db))
        .chain(CONTROL)
        .collect();
    let pin = |line: &str| {
        let gpio = line.parse::<u32>().ok()?.checked_sub(BASE)?;
        wires.get(&gpio).copied()
    };
    let parse = |event: &str| match event.split_whitespace().collect::<Vec<_>>()[..] {
        ["gpio_value:", line, "set", level] => Some(Event::Set(pin(line)?, level == "1")),
        ["gpio_direction:", line, "out", _] => Some(Event::MadeOutput(pin(line)?)),
        _ => None,
    };
    String::from_utf8(result(&format!("{name}.trace")))
        .unwrap()
        .lines()
        .filter_map(parse)
        .collect()
}

/// The picture that the guest sent, once the trace is known to leave it on the glass.
fn replay(name: &str) -> Bitmap {
    let mut module = Module::new(&["10".into(), "01".into()], 128, 1);
    let mut high = Pin::Reset.bit();
    let mut now = Duration::ZERO;
    for event in trace(name) {
        let Event::Set(pin, level) = event else {
            continue;
        };
        high = high & !pin.bit() | if level { pin.bit() } else { 0 };
        // Emulated time means nothing, so only the order of the edges is judged.
        now += Duration::from_micros(20);
        module.drive(now, high, 0);
    }
    let pbm = result(&format!("{name}.pbm"));
    let picture = Bitmap::from_rows(128, 64, pbm.strip_prefix(b"P4\n128 64\n").unwrap());
    assert_eq!(module.glass(), picture);
    assert!(
        module.broken_rules().is_empty(),
        "{:?}",
        module.broken_rules()
    );
    picture
}

#[test]
fn the_lines_set_through_either_uapi_give_the_picture() {
    for picture in ["v1", "v2"].map(replay) {
        let is_the_guests = picture.get(0, 0) && picture.get(64, 40) && !picture.get(120, 50);
        assert!(is_the_guests, "not what the guest draws: {picture:?}");
    }
}

#[test]
fn at_most_14_lines_are_written_for_a_pulse_of_e() {
    for version in ["v1", "v2"] {
        let mut writes = trace(version);
        writes.retain(|event| matches!(event, Event::Set(..)));
        // What comes before the first pulse is the setting up of the lines.
        let pulses = writes
            .split(|&event| event == Event::Set(Pin::E, true))
            .skip(1);
        let counts: Vec<usize> = pulses.map(|others| 1 + others.len()).collect();
        assert!(counts.len() > 1000, "{version}: {} pulses", counts.len());
        assert!(
            counts.iter().all(|&count| count <= 14),
            "{version}: {:?}",
            counts.iter().max()
        );
    }
}

mod long_run {
    use super::*;

    #[test]
    fn with_read_back_e_is_low_before_a_data_line_becomes_an_output() {
        for name in ["read-back-start", "read-back-probe"] {
            let events = trace(name);
            let is_data = |event: &Event| matches!(event, Event::MadeOutput(Pin::Db(_)));
            let before = &events[..events.iter().position(is_data).unwrap()];
            let level = before
                .iter()
                .rfind(|event| matches!(event, Event::Set(Pin::E, _)));
            assert!(
                before.contains(&Event::MadeOutput(Pin::E)),
                "{name}: {before:?}"
            );
            assert_eq!(
                level,
                Some(&Event::Set(Pin::E, false)),
                "{name}: {before:?}"
            );
        }
    }
}

mod short_run {
    use super::*;

    #[test]
    fn safe_to_unplug_is_on_the_glass_at_power_off() {
        assert_ne!(replay("poweroff"), Bitmap::new(128, 64));
    }
}
