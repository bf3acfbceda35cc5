//! The real driver on a mock of the kernel and the simulated panel, in virtual time.

use std::sync::atomic::Ordering;
use std::time::Duration;

use ks0108d::config::Config;
use ks0108d::gpio::clock::{self, Counter, SharedClock};
use ks0108d::ks0108::{Driver, PanelFrame};
use ks0108d::panel::Hardware;
use ks0108d::raster::Bitmap;
use ks0108d::sim::{Module, Simulator};

use super::kernel::{Board, Kernel};

/// The driver has its lines, and has sent nothing yet.
pub struct Bench {
    pub config: Config,
    pub hardware: Hardware,
    pub simulator: Simulator,
    pub kernel: Kernel,
    pub driver: Driver,
    /// The true time, whatever the driver's clock says.
    time: SharedClock,
}

/// As the simulator saw it.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub transfers: u64,
    pub calls: u64,
    pub lines_written: u64,
    pub lines_read: u64,
    pub time: Duration,
}

impl Bench {
    pub fn new(map: &str, board: Board, seed: u64) -> Self {
        Self::with_clock(map, board, seed, |time| time)
    }

    /// `clock` is given the true time, and makes the clock that the driver sees.
    pub fn with_clock(
        map: &str,
        board: Board,
        seed: u64,
        clock: impl FnOnce(SharedClock) -> SharedClock,
    ) -> Self {
        let config = super::config(map);
        let time = clock::simulated();
        let module = Module::new(config.selects.patterns(), config.glass_width, seed);
        let simulator = Simulator::new(module, time.clone(), Duration::ZERO);
        let kernel = Kernel::new(board, &config, simulator.clone(), time.clone());
        let mut hardware = Hardware::new(clock(time.clone()), None);
        hardware.host = Box::new(kernel.clone());
        Self {
            driver: hardware.driver(&config).unwrap(),
            config,
            hardware,
            simulator,
            kernel,
            time,
        }
    }

    pub fn frame(&self, picture: &Bitmap) -> PanelFrame {
        PanelFrame::new(picture, &self.config)
    }

    pub fn show(&mut self, picture: &Bitmap) -> Cost {
        let frame = self.frame(picture);
        self.measure(|bench| bench.driver.show(&frame, true).unwrap())
    }

    /// What `work` alone costs.
    pub fn measure(&mut self, work: impl FnOnce(&mut Self)) -> Cost {
        let before = self.totals();
        work(self);
        let after = self.totals();
        Cost {
            transfers: after.transfers - before.transfers,
            calls: after.calls - before.calls,
            lines_written: after.lines_written - before.lines_written,
            lines_read: after.lines_read - before.lines_read,
            time: after.time - before.time,
        }
    }

    fn totals(&self) -> Cost {
        let state = self.kernel.state();
        Cost {
            transfers: self.simulator.module().pulses(),
            calls: self.hardware.calls.load(Ordering::Relaxed),
            lines_written: state.lines_written,
            lines_read: state.lines_read,
            time: self.time.now(),
        }
    }

    /// Also asserts that no rule of the datasheets was ever broken.
    #[track_caller]
    pub fn assert_glass(&self, expected: &Bitmap) {
        let module = self.simulator.module();
        assert_eq!(
            module.broken_rules().len(),
            0,
            "{:?}",
            module.broken_rules()
        );
        assert_eq!(module.glass(), *expected, "with {}", self.config.selects);
    }
}

/// A counter that moves in whole ticks, and takes a moment to read.
pub struct Coarse {
    pub time: SharedClock,
    pub tick: Duration,
}

impl Counter for Coarse {
    fn read(&self) -> Duration {
        self.time.wait(Duration::from_nanos(37));
        self.tick * (self.time.now().as_nanos() / self.tick.as_nanos()) as u32
    }

    fn sleep(&self, span: Duration) {
        self.time.wait(span);
    }
}
