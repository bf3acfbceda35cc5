//! Reading what `--trace` recorded.

use std::collections::HashMap;
use std::time::Duration;

use ks0108d::sim::{Module, Pin};

/// A second panel that has seen only the trace, and the pins that were ever high.
pub fn replay(vcd: &str) -> (Module, u32) {
    let mut module = Module::new(&["1x".into(), "x1".into()], 128, 99);
    let mut pins = HashMap::new();
    let mut high = Pin::Reset.bit();
    let mut ever_high = 0;
    let mut time = 0;
    for line in vcd.lines() {
        if let ["$var", _, _, id, name, _] = line.split(' ').collect::<Vec<_>>()[..] {
            pins.insert(id, name.parse::<Pin>().unwrap().bit());
        } else if let Some(next) = line.strip_prefix('#') {
            module.drive(Duration::from_nanos(time), high, 0);
            time = next.parse().unwrap();
            ever_high |= high;
        } else if let Some((level @ ("0" | "1"), id)) = line.split_at_checked(1) {
            match level {
                "1" => high |= pins[id],
                _ => high &= !pins[id],
            }
        }
    }
    (module, ever_high)
}

/// Asserts that every line of the bus is low.
#[track_caller]
pub fn assert_parked(module: &Module) {
    let bus = [Pin::E, Pin::Rw, Pin::Rs, Pin::Cs(1), Pin::Cs(2)]
        .into_iter()
        .chain((0..8).map(Pin::Db));
    assert_eq!(
        bus.filter(|&pin| module.is_high(pin)).collect::<Vec<_>>(),
        []
    );
}
