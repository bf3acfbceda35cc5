//! The simulator has to be able to fail: each rule fires just past its limit, and not at it.

use std::time::Duration;

use crate::sim::{Module, Pin, Rule};

const E: u32 = Pin::E.bit();
const RS: u32 = Pin::Rs.bit();
const RW: u32 = Pin::Rw.bit();
const LEFT: u32 = Pin::Cs(1).bit();
const RIGHT: u32 = Pin::Cs(2).bit();
const RESET: u32 = Pin::Reset.bit();
const ON: u32 = 0x3f;

struct Host {
    module: Module,
    now: u64,
    released: u32,
}

impl Host {
    fn new() -> Self {
        Self {
            module: Module::new(&["1x".into(), "x1".into()], 128, 7),
            now: 0,
            released: 0,
        }
    }

    /// After `delay` nanoseconds. Reset is high unless it is named.
    fn set(&mut self, delay: u64, pins: u32) -> &mut Self {
        self.now += delay;
        self.module
            .drive(Duration::from_nanos(self.now), pins ^ RESET, self.released);
        self
    }

    fn write(&mut self, pins: u32) -> &mut Self {
        self.set(20_000, pins).set(140, pins | E).set(450, pins)
    }

    fn read(&mut self, pins: u32, delay: u64) -> u8 {
        self.released = 0xff;
        self.set(20_000, pins | RW).set(140, pins | RW | E);
        let byte = self.module.sense(Duration::from_nanos(self.now + delay)) as u8;
        self.set(450, pins | RW).released = 0;
        byte
    }

    fn broken(&self) -> Vec<Rule> {
        self.module.broken_rules().keys().copied().collect()
    }
}

#[track_caller]
fn assert_limit(rule: Rule, least: u64, act: impl Fn(&mut Host, u64) -> &mut Host) {
    assert_eq!(act(&mut Host::new(), least).broken(), []);
    assert_eq!(act(&mut Host::new(), least - 1).broken(), [rule]);
}

#[test]
fn each_timing_rule_fires_one_nanosecond_early() {
    assert_limit(Rule::AddressSetup, 140, |host, time| {
        host.set(0, ON).set(999, ON | LEFT).set(time, ON | LEFT | E)
    });
    assert_limit(Rule::DataSetup, 140, |host, time| {
        host.set(0, LEFT)
            .set(999, ON | LEFT)
            .set(time, ON | LEFT | E)
    });
    assert_limit(Rule::EnableHigh, 450, |host, time| {
        host.set(0, E).set(time, 0)
    });
    assert_limit(Rule::EnableLow, 450, |host, time| {
        host.set(0, E).set(999, 0).set(time, E)
    });
    assert_limit(Rule::EnableCycle, 1000, |host, time| {
        host.set(0, E).set(450, 0).set(time - 450, E)
    });
    assert_limit(Rule::Hold, 10, |host, time| {
        host.write(ON | LEFT).set(time, LEFT)
    });
    assert_limit(Rule::Hold, 10, |host, time| {
        host.write(ON | LEFT).set(time, ON)
    });
    assert_limit(Rule::ResetPulse, 1000, |host, time| {
        host.set(0, RESET).set(time, 0)
    });
    assert_limit(Rule::SentWhileBusy, 19_000, |host, time| {
        host.write(ON | LEFT).set(time, ON | LEFT | E)
    });
    assert_limit(Rule::ReadTooEarly, 320, |host, time| {
        host.read(LEFT, time);
        host
    });
}

#[test]
fn each_rule_of_conduct_fires() {
    assert_eq!(
        Host::new().set(0, E).set(999, E | RS).broken(),
        [Rule::Hold]
    );
    assert_eq!(
        Host::new().write(ON | LEFT | RESET).broken(),
        [Rule::SentInReset]
    );
    assert_eq!(
        Host::new().write(LEFT | 0x20).broken(),
        [Rule::UnknownInstruction]
    );
    assert_eq!(Host::new().write(LEFT | 0x7f).write(LEFT | RS).broken(), []);
    assert_eq!(
        Host::new()
            .write(LEFT | 0x7f)
            .write(LEFT | RS)
            .write(LEFT | RS)
            .broken(),
        [Rule::ColumnOverrun]
    );
    assert_eq!(Host::new().write(LEFT | RW).broken(), [Rule::Contention]);
    let mut host = Host::new();
    host.read(LEFT | RIGHT, 320);
    assert_eq!(host.broken(), [Rule::TwoReaders]);
}

#[test]
fn it_powers_up_with_garbage() {
    let on = crate::support::dots_on(&Host::new().write(ON | LEFT | RIGHT).module.glass());
    assert!((3800..4400).contains(&on), "{on}");
}

#[test]
fn a_byte_is_eight_dots_of_a_column_moved_by_the_start_line() {
    let mut host = Host::new();
    host.write(RIGHT | ON)
        .write(RIGHT | 0xc3)
        .write(RIGHT | 0xb9)
        .write(RIGHT | 0x45)
        .write(RIGHT | RS | 0x01)
        .write(RIGHT | RS | 0x80);
    let glass = host.module.glass();
    assert_eq!(
        (glass.strip(69, 5) as u8, glass.strip(70, 5) as u8),
        (0x01, 0x80)
    );
}

#[test]
fn what_arrives_while_busy_is_dropped_by_that_controller_only() {
    let mut host = Host::new();
    host.write(LEFT | RIGHT | 0x3e).write(LEFT | 0x40);
    host.set(100, LEFT | RIGHT | ON)
        .set(900, LEFT | RIGHT | ON | E)
        .set(450, LEFT | RIGHT | ON);
    assert_eq!((host.read(LEFT, 320), host.read(RIGHT, 320)), (0x20, 0x00));
}

#[test]
fn the_first_read_is_a_dummy_and_reset_keeps_the_ram() {
    let mut host = Host::new();
    host.write(LEFT | ON)
        .write(LEFT | 0x40)
        .write(LEFT | RS | 0xa5)
        .write(LEFT | RS | 0x3c);
    host.set(100, RESET)
        .set(1000, 0)
        .write(LEFT | 0x40)
        .read(LEFT | RS, 320);
    assert_eq!(
        [
            host.read(LEFT | RS, 320),
            host.read(LEFT | RS, 320),
            host.read(LEFT, 320)
        ],
        [0xa5, 0x3c, 0x20]
    );
    assert_eq!(host.broken(), []);
}
