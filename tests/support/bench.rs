//! The real driver on the simulated panel, in virtual time.

use std::sync::atomic::Ordering;
use std::time::Duration;

use ks0108d::clock;
use ks0108d::config::Config;
use ks0108d::frame::Frame;
use ks0108d::ks0108::Driver;
use ks0108d::panel::Hardware;
use ks0108d::raster::Bitmap;
use ks0108d::sim::Simulator;

pub const PI_4: Duration = Duration::from_nanos(1150);
pub const ZERO: Duration = Duration::from_nanos(16_500);

pub struct Bench {
    pub config: Config,
    pub hardware: Hardware,
    pub simulator: Simulator,
    pub driver: Driver,
}

/// As the simulator saw it.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub transfers: u64,
    pub calls: u64,
    pub time: Duration,
}

impl Bench {
    pub fn new(map: &str, call_cost: Duration, seed: u64) -> Self {
        let (config, clock) = (super::config(map), clock::simulated());
        let simulator = Simulator::new(config.selects.patterns(), clock.clone(), call_cost, seed);
        let hardware = Hardware::new(clock, Some(simulator.clone()));
        Self { driver: hardware.driver(&config).unwrap(), config, hardware, simulator }
    }

    pub fn frame(&self, picture: &Bitmap) -> Frame {
        Frame::new(picture, self.config.rotation, self.config.selects.controllers())
    }

    pub fn show(&mut self, picture: &Bitmap) -> Cost {
        let frame = self.frame(picture);
        self.measure(|bench| bench.driver.show(&frame, true).unwrap())
    }

    pub fn measure(&mut self, work: impl FnOnce(&mut Self)) -> Cost {
        let totals = |bench: &Self| {
            (
                bench.simulator.module().pulses(),
                bench.hardware.calls.load(Ordering::Relaxed),
                bench.hardware.clock.now(),
            )
        };
        let before = totals(self);
        work(self);
        let after = totals(self);
        Cost { transfers: after.0 - before.0, calls: after.1 - before.1, time: after.2 - before.2 }
    }

    #[track_caller]
    pub fn assert_glass(&self, expected: &Bitmap) {
        let module = self.simulator.module();
        assert_eq!(module.broken_rules().len(), 0, "{:?}", module.broken_rules());
        assert_eq!(module.glass(), *expected, "with {}", self.config.selects);
    }
}
