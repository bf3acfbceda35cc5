//! What the lines go through in a kernel that sets them up, writes them and reads them one by one.

use std::time::Duration;

use crate::config::Config;
use crate::gpio::{GpioHost, Uapi, clock};
use crate::ks0108::Driver;
use crate::panel::Hardware;
use crate::sim::{Module, Pin, Rule, Simulator};
use fastrand::Rng;

use crate::support::bench::Bench;
use crate::support::kernel::{Board, Kernel, SECOND_CHIP};
use crate::support::random::noise;
use crate::support::sandbox::PROJECT;
use crate::support::{config, map};

const DATA: u32 = 0xff;

/// Any offsets, on one chip or two, under either uAPI.
fn random_map(random: &mut Rng) -> Config {
    let mut offsets: Vec<u32> = (0..28).collect();
    random.shuffle(&mut offsets);
    let signals = "e rw rs cs1 cs2 reset db0 db1 db2 db3 db4 db5 db6 db7".split(' ');
    let has_two_chips = random.bool();
    let line = |(signal, offset)| match has_two_chips && random.bool() {
        true => format!("{signal} = \"{SECOND_CHIP}:{offset}\"\n"),
        false => format!("{signal} = {offset}\n"),
    };
    let pins: String = signals.zip(offsets).map(line).collect();
    let mode = random
        .choice([
            "read_back = true",
            "[gpio]\napi = \"v1\"",
            "[gpio]\napi = \"v2\"",
        ])
        .unwrap();
    config(&format!(
        "[panel]\nmodel = \"generic\"\n{mode}\n[pins]\n{pins}"
    ))
}

/// Random levels, and half of the time those of a daemon that was killed in mid-read.
fn leave_in_disorder(kernel: &Kernel, random: &mut Rng) {
    let reading = if random.bool() {
        Pin::E.bit() | Pin::Rw.bit() | Pin::Reset.bit()
    } else {
        0
    };
    let high = random.u32(..) | reading;
    kernel.force(|state| {
        state.latched_high = high & !Pin::E.bit();
        state.inputs = if Pin::Rw.is_in(high) { DATA } else { 0 };
        state.pulled_high = random.u32(..);
        state.keeps_released_outputs = random.bool();
    });
    kernel.force(|state| state.latched_high = high);
}

/// Starting, reloading, finding a lost chip again and probing all get their lines from `Hardware`.
#[test]
fn taking_and_leaving_the_lines_never_drives_them_against_the_panel() {
    let mut starts_in_mid_read = 0;
    for seed in 0..2000 {
        let mut random = Rng::with_seed(seed);
        let config = random_map(&mut random);
        let clock = clock::simulated();
        let module = Module::new(config.selects.patterns(), config.glass_width, seed);
        let simulator = Simulator::new(module, clock.clone(), Duration::ZERO);
        let board = random.choice([Board::PI_4, Board::PI_5]).unwrap();
        let kernel = Kernel::new(board, &config, simulator.clone(), clock.clone());
        let mut hardware = Hardware::new(clock, None);
        hardware.host = Box::new(kernel.clone());

        leave_in_disorder(&kernel, &mut random);
        starts_in_mid_read += usize::from(
            [Pin::E, Pin::Rw]
                .iter()
                .all(|&pin| simulator.module().is_high(pin)),
        );
        for _ in 0..2 {
            drop(hardware.driver(&config).unwrap());
            kernel.force(|_| {});
        }
        assert_eq!(
            simulator.module().broken_rules().get(&Rule::Contention),
            None,
            "seed {seed}: {:?}",
            config.pins
        );
    }
    assert!(starts_in_mid_read > 1000, "{starts_in_mid_read}");
}

#[test]
fn a_transfer_writes_at_most_14_lines_and_only_a_pi_5_reads_any() {
    let shipped = std::fs::read_to_string(format!("{PROJECT}/config/sg12864c.toml")).unwrap();
    for map in [shipped, map("", "rw = 17\nreset = 27\nbacklight = 12", "")] {
        for (board, reads) in [(Board::PI_4, 0..=0), (Board::PI_5, 1..=3)] {
            let mut bench = Bench::new(&map, board, 0);
            let mut random = Rng::with_seed(0);
            bench.show(&noise(&mut random, 128, 64));
            let picture = noise(&mut random, 128, 64);
            let cost = bench.show(&picture);
            bench.assert_glass(&picture);
            assert!(cost.lines_written <= 14 * cost.transfers, "{cost:?}");
            assert!(
                reads.contains(&cost.lines_read.div_ceil(cost.transfers)),
                "{cost:?}"
            );
        }
    }
}

#[test]
fn posted_writes_squeeze_the_pulse_unless_they_are_flushed() {
    let picture = noise(&mut Rng::with_seed(0), 128, 64);
    let mut bench = Bench::new(&map("", "", ""), Board::PI_5, 0);
    bench.show(&picture);
    bench.assert_glass(&picture);

    let offsets: Vec<u32> = bench
        .config
        .pins
        .iter()
        .map(|pin| pin.place.line.offset().unwrap())
        .collect();
    let unflushed = bench
        .kernel
        .request("/dev/gpiochip0".as_ref(), Uapi::V1, &offsets, 0)
        .unwrap();
    bench.driver = Driver::new(unflushed, bench.hardware.clock.clone(), &bench.config);
    bench.show(&picture);
    assert!(
        bench
            .simulator
            .module()
            .broken_rules()
            .contains_key(&Rule::EnableHigh)
    );
}

#[test]
fn a_pi_5_takes_a_full_frame_in_14_ms_of_modelled_time_with_all_three_reads_of_e() {
    let mut bench = Bench::new(&map("", "", ""), Board::PI_5, 0);
    let mut random = Rng::with_seed(0);
    bench.show(&noise(&mut random, 128, 64));
    let cost = bench.show(&noise(&mut random, 128, 64));
    assert_eq!(cost.lines_read, 3 * cost.transfers);
    assert!(cost.time <= Duration::from_millis(14), "{cost:?}");
}
