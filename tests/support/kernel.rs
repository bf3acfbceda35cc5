//! A Pi's kernel with the simulated module on its lines, which it sets one at a time.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use fastrand::Rng;
use ks0108d::config::Config;
use ks0108d::gpio::clock::SharedClock;
use ks0108d::gpio::{ChipInfo, GpioHost, GpioLines, Levels, LineInfo, Pull, Uapi, WatchedLine};
use ks0108d::sim::{Pin, Simulator};

/// `docs/performance.md` says where each cost comes from.
#[derive(Clone, Copy, Debug)]
pub struct Board {
    pub label: &'static str,
    /// Of a call for one line.
    pub call: Duration,
    pub further_line: Duration,
    /// What a line takes longer to read than to write.
    pub read: Duration,
    /// Whether the driver reads a register of each line that it sets.
    pub reads_to_write: bool,
}

impl Board {
    pub const ZERO: Self = Self::new("pinctrl-bcm2835", 16_500, 300, 0);
    pub const PI_4: Self = Self::new("pinctrl-bcm2711", 1150, 100, 0);
    /// With the driver of Raspberry Pi's own kernel.
    pub const PI_5: Self = Self::new("pinctrl-rp1", 400, 200, 1000);
    pub const PI_5_MAINLINE: Self = Self {
        reads_to_write: true,
        ..Self::PI_5
    };

    /// A board on which lines cost nothing beyond their call.
    pub const fn with_calls_of(call: Duration) -> Self {
        Self::new(Self::PI_4.label, call.as_nanos() as u64, 0, 0)
    }

    const fn new(label: &'static str, call: u64, further_line: u64, read: u64) -> Self {
        let ns = Duration::from_nanos;
        Self {
            label,
            call: ns(call),
            further_line: ns(further_line),
            read: ns(read),
            reads_to_write: false,
        }
    }
}

/// The header is the first chip. The second is for maps that name it.
pub const SECOND_CHIP: &str = "expander";

/// Clones share their state, so a test can keep one to look at.
#[derive(Clone)]
pub struct Kernel {
    board: Board,
    simulator: Simulator,
    clock: SharedClock,
    /// By chip and offset.
    wires: Vec<((usize, u32), Pin)>,
    state: Arc<Mutex<State>>,
}

/// The sets are of the module's pins.
pub struct State {
    pub latched_high: u32,
    pub inputs: u32,
    pub pulled_high: u32,
    /// Current kernels for the Pi do. Older ones make a released line an input.
    pub keeps_released_outputs: bool,
    pub lines_written: u64,
    pub lines_read: u64,
    /// Writes that a Pi 5 has not yet sent over PCIe.
    posted: Vec<(u32, u32)>,
    moment: Rng,
}

impl Kernel {
    /// Wired as `config` says. What it leaves out is tied to its harmless level.
    pub fn new(board: Board, config: &Config, simulator: Simulator, clock: SharedClock) -> Self {
        let wires = config.pins.iter().map(|pin| {
            let chip = usize::from(pin.place.chip.is_some());
            let offset = pin.place.line.offset().unwrap();
            ((chip, offset), pin.signal.to_string().parse().unwrap())
        });
        let state = State {
            latched_high: Pin::Reset.bit(),
            inputs: 0,
            pulled_high: Pin::Reset.bit(),
            keeps_released_outputs: true,
            lines_written: 0,
            lines_read: 0,
            posted: Vec::new(),
            moment: Rng::with_seed(1),
        };
        Self {
            board,
            simulator,
            clock,
            wires: wires.collect(),
            state: Arc::new(Mutex::new(state)),
        }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    /// Makes the pins so, behind the back of whoever holds them.
    pub fn force(&self, change: impl FnOnce(&mut State)) {
        self.write(change);
        self.deliver();
        self.clock.wait(Duration::from_millis(1));
    }

    fn write(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state();
        change(&mut state);
        state.lines_written += 1;
        let high = state.latched_high & !state.inputs | state.pulled_high & state.inputs;
        let write = (high, state.inputs);
        state.posted.push(write);
        let is_posted = self.board.label == Board::PI_5.label && state.posted.len() < 32;
        drop(state);
        if !is_posted {
            self.deliver();
        }
    }

    fn deliver(&self) {
        for (high, inputs) in self.state().posted.drain(..) {
            self.simulator
                .module()
                .drive(self.clock.now(), high, inputs);
        }
    }

    fn read(&self, pin: Pin) -> bool {
        self.deliver();
        self.state().lines_read += 1;
        let is_input = pin.is_in(self.state().inputs);
        let high = if is_input {
            self.simulator.module().sense(self.clock.now())
        } else {
            self.state().latched_high
        };
        self.clock.wait(self.board.read);
        pin.is_in(high)
    }

    /// The lines come at the very start of the call or at its very end, the worst cases for a
    /// pulse.
    fn call(&self, lines: &[usize], mut each: impl FnMut(usize)) {
        let lead = if self.state().moment.bool() {
            self.board.call
        } else {
            Duration::ZERO
        };
        self.clock.wait(lead);
        for (count, &line) in lines.iter().enumerate() {
            self.clock
                .wait(self.board.further_line * u32::from(count > 0));
            each(line);
        }
        self.clock.wait(self.board.call - lead);
    }
}

impl GpioHost for Kernel {
    fn chip_paths(&self) -> Vec<PathBuf> {
        vec!["/dev/gpiochip0".into(), "/dev/gpiochip1".into()]
    }

    fn chip(&self, path: &Path) -> io::Result<ChipInfo> {
        let number = number_of(path);
        let label = [self.board.label, SECOND_CHIP][number];
        Ok(ChipInfo {
            path: path.into(),
            name: format!("gpiochip{number}"),
            label: label.into(),
        })
    }

    fn watch(
        &self,
        _: &Path,
        _: Uapi,
        _: u32,
        _: Option<Pull>,
    ) -> io::Result<Box<dyn WatchedLine>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn lines(&self, _: &Path, _: Uapi) -> io::Result<Vec<LineInfo>> {
        Ok(vec![LineInfo::default(); 28])
    }

    fn request(
        &self,
        chip: &Path,
        uapi: Uapi,
        offsets: &[u32],
        levels: Levels,
    ) -> io::Result<Box<dyn GpioLines>> {
        let pin_at = |&offset: &u32| {
            let wanted = (number_of(chip), offset);
            let wire = self.wires.iter().find(|(place, _)| *place == wanted);
            wire.unwrap().1
        };
        let mut by_offset: Vec<usize> = (0..offsets.len()).collect();
        by_offset.sort_by_key(|&line| offsets[line]);
        // `gpiocdev` sorts the lines, and `gpio-cdev` does not.
        let order = if uapi == Uapi::V1 {
            (0..offsets.len()).collect()
        } else {
            by_offset.clone()
        };
        let pins = offsets.iter().map(pin_at).collect();
        let request = Request {
            kernel: self.clone(),
            uapi,
            pins,
            order,
            by_offset,
            levels,
            inputs: 0,
        };
        request.configure(Pull::Up);
        Ok(Box::new(request))
    }
}

fn number_of(chip: &Path) -> usize {
    usize::from(chip.ends_with("gpiochip1"))
}

fn assign(set: &mut u32, pin: Pin, is_member: bool) {
    if is_member {
        *set |= pin.bit();
    } else {
        *set &= !pin.bit();
    }
}

struct Request {
    kernel: Kernel,
    uapi: Uapi,
    pins: Vec<Pin>,
    /// In which the lines are set up and released.
    order: Vec<usize>,
    by_offset: Vec<usize>,
    levels: Levels,
    inputs: Levels,
}

impl Request {
    fn configure(&self, pull: Pull) {
        self.kernel.call(&self.order, |line| {
            let pin = self.pins[line];
            let is_input = self.inputs >> line & 1 == 1;
            self.kernel.write(|state| {
                assign(&mut state.latched_high, pin, self.levels >> line & 1 == 1);
                assign(&mut state.inputs, pin, is_input);
                if is_input {
                    assign(&mut state.pulled_high, pin, pull == Pull::Up);
                }
            });
        });
    }

    fn read(&self, lines: &[usize]) -> Levels {
        let mut levels = 0;
        self.kernel.call(lines, |line| {
            levels |= Levels::from(self.kernel.read(self.pins[line])) << line
        });
        levels
    }
}

impl GpioLines for Request {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        let named = if self.uapi == Uapi::V1 {
            Levels::MAX
        } else {
            (levels ^ self.levels) & !self.inputs
        };
        let lines: Vec<usize> = self
            .by_offset
            .iter()
            .copied()
            .filter(|line| named >> line & 1 == 1)
            .collect();
        self.levels = levels;
        self.kernel.call(&lines, |line| {
            let is_high = levels >> line & 1 == 1;
            if self.kernel.board.reads_to_write {
                self.kernel.read(self.pins[line]);
            }
            self.kernel
                .write(|state| assign(&mut state.latched_high, self.pins[line], is_high));
        });
        Ok(())
    }

    fn get(&mut self) -> io::Result<Levels> {
        Ok(self.read(&self.by_offset))
    }

    fn flush(&mut self) -> io::Result<()> {
        match self.uapi {
            Uapi::V1 => self.read(&self.by_offset),
            Uapi::V2 => self.read(&[0]),
        };
        Ok(())
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        assert_eq!(
            self.uapi,
            Uapi::V2,
            "uAPI v1 cannot turn a held line around"
        );
        self.inputs = inputs;
        self.configure(pull);
        Ok(())
    }
}

impl Drop for Request {
    fn drop(&mut self) {
        if !self.kernel.state().keeps_released_outputs {
            self.kernel.call(&self.order, |line| {
                self.kernel
                    .write(|state| state.inputs |= self.pins[line].bit())
            });
        }
    }
}
