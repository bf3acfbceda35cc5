//! Transfers to line changes, with every timing rule kept on a host of any speed.
//!
//! A line changes at an unknown moment inside a GPIO call. So each wait runs from the return of
//! the call that made one edge to the start of the call that makes the next, and whatever
//! happens in between, other calls included, counts towards it.

use std::io;
use std::time::Duration;

use super::{Instruction, StatusByte, Transfer};
use crate::config::{
    ChipSelects, Config, Controllers, MAX_CONTROLLERS, PanelSignal, SIDE, SelectLevels,
};
use crate::gpio::clock::SharedClock;
use crate::gpio::{GpioLines, Levels, Pull};

/// Covers edges that take 25 ns on paper, and longer on a breadboard.
const MARGIN_NS: u64 = 100;
/// RS, R/W and the selects before E rises. NT7108C clones need the data steady by then too.
const SETUP: Duration = Duration::from_nanos(140 + MARGIN_NS);
/// After E falls. Writes need 10 ns, and after a read the panel lets go in 20 ns.
const HOLD: Duration = Duration::from_nanos(20 + MARGIN_NS);
/// Reset low, and the rest after it. The sheets say 1 µs; other drivers have needed this much.
const RESET: Duration = Duration::from_millis(5);
/// Whom a transfer may keep busy, when it is not known who listens.
const ANYONE: Controllers = Controllers(u16::MAX);

/// The bit of a signal among the requested lines, or no bit if it is not wired.
pub fn mask(config: &Config, signal: PanelSignal) -> Levels {
    match config.pins.iter().position(|pin| pin.signal == signal) {
        Some(index) => 1 << index,
        None => 0,
    }
}

/// The levels at which to request the lines: the panel is running, dark and not listening.
pub fn idle_levels(config: &Config) -> Levels {
    let dark = if config.backlight.active_low {
        mask(config, PanelSignal::Backlight)
    } else {
        0
    };
    mask(config, PanelSignal::Reset) | dark
}

/// The lines to request together, in the order in which to request them.
///
/// A crash in mid-read leaves the panel driving the data lines. The kernel sets up a request's
/// lines in an order of its own, so only a request that comes first is sure to bring E low before
/// they become outputs. And under uAPI v1 a call writes every line of its request, so lines that
/// change at different times are kept apart.
pub fn request_groups(config: &Config) -> [Levels; 3] {
    let all = (1 << config.pins.len()) - 1;
    let enable = mask(config, PanelSignal::Enable);
    let steady = mask(config, PanelSignal::ReadWrite)
        | mask(config, PanelSignal::Reset)
        | mask(config, PanelSignal::Backlight);
    [enable, steady, all & !enable & !steady]
}

/// The panel's wires. After an error their levels are unknown, so make a new one.
pub struct Bus {
    lines: Box<dyn GpioLines>,
    clock: SharedClock,
    selects: ChipSelects,
    /// The least time between two transfers to one controller. It may change at any time.
    pub busy_wait: Duration,
    /// E high, and E low. Two of them make the 1,000 ns cycle, and one covers the 320 ns read
    /// delay.
    half_cycle: Duration,

    enable: Levels,
    read: Levels,
    register: Levels,
    reset: Levels,
    backlight: Levels,
    /// Pins are sorted by signal, so the selects stand side by side, and so do the data lines.
    select_shift: u32,
    data_shift: u32,

    levels: Levels,
    is_enable_high: bool,
    /// Set while the data lines are inputs.
    listening: Option<Pull>,
    changed_at: Duration,
    fell_at: Duration,
    last_transfer_at: [Duration; MAX_CONTROLLERS],
    transfers: u64,
}

impl Bus {
    /// `lines` must stand at [`idle_levels`].
    pub fn new(lines: Box<dyn GpioLines>, clock: SharedClock, config: &Config) -> Self {
        // Whoever had the lines before may have written a moment ago.
        let now = clock.now();
        Self {
            lines,
            clock,
            selects: config.selects.clone(),
            busy_wait: config.busy_wait,
            half_cycle: config.enable_pulse + Duration::from_nanos(MARGIN_NS),
            enable: mask(config, PanelSignal::Enable),
            read: mask(config, PanelSignal::ReadWrite),
            register: mask(config, PanelSignal::RegisterSelect),
            reset: mask(config, PanelSignal::Reset),
            backlight: mask(config, PanelSignal::Backlight),
            select_shift: mask(config, PanelSignal::Select(0)).trailing_zeros() % Levels::BITS,
            data_shift: mask(config, PanelSignal::Data(0)).trailing_zeros(),
            levels: idle_levels(config),
            is_enable_high: false,
            listening: None,
            changed_at: now,
            fell_at: now,
            last_transfer_at: [now; MAX_CONTROLLERS],
            transfers: 0,
        }
    }

    /// Sends them in order, and stops at the first error.
    pub fn send(&mut self, transfers: &[Transfer]) -> io::Result<()> {
        for transfer in transfers {
            let select = self.select_for(transfer.to)?;
            self.write_to(select, transfer.to, transfer.instruction)?;
        }
        Ok(())
    }

    /// Writes at the given chip-select levels, whoever may be listening there.
    pub fn write(&mut self, select: SelectLevels, instruction: Instruction) -> io::Result<()> {
        self.write_to(select, ANYONE, instruction)
    }

    /// `select` must reach one controller at most: two would fight over the data lines.
    pub fn status(&mut self, select: SelectLevels, pull: Pull) -> io::Result<StatusByte> {
        self.read(select, 0, pull).map(StatusByte)
    }

    /// Fills `bytes`, at most a page, from `column` on. `select` is as for [`Bus::status`].
    pub(crate) fn read_ram(
        &mut self,
        select: SelectLevels,
        page: u8,
        column: u8,
        bytes: &mut [u8],
    ) -> io::Result<()> {
        self.write(select, Instruction::SetPage(page))?;
        self.write(select, Instruction::SetColumn(column))?;
        // Each read returns what the one before it fetched.
        self.read(select, self.register, Pull::Up)?;
        for byte in bytes.iter_mut().take(SIDE) {
            *byte = self.read(select, self.register, Pull::Up)?;
        }
        Ok(())
    }

    /// The data lines while nobody drives them.
    pub fn sense(&mut self, pull: Pull) -> io::Result<u8> {
        self.listen(pull)?;
        self.clock.wait(self.busy_wait);
        Ok((self.lines.get()? >> self.data_shift) as u8)
    }

    /// The levels that reach exactly these controllers.
    fn select_for(&self, controllers: Controllers) -> io::Result<SelectLevels> {
        self.selects
            .levels_for(controllers)
            .ok_or_else(|| io::Error::other("no chip-select levels reach those controllers"))
    }

    /// Does nothing where reset is not wired.
    pub(crate) fn reset(&mut self) -> io::Result<()> {
        if self.reset != 0 {
            for levels in [self.levels & !self.reset, self.levels | self.reset] {
                self.set(levels)?;
                self.clock.wait(RESET);
            }
        }
        Ok(())
    }

    /// The caller allows for `active_low`. Does nothing where the line is not wired.
    pub(crate) fn set_backlight_line(&mut self, high: bool) -> io::Result<()> {
        let backlight = if high { self.backlight } else { 0 };
        self.set(self.levels & !self.backlight | backlight)
    }

    /// Leaves the bus low and driven by the host. Pi kernels keep those levels after release.
    pub(crate) fn park(&mut self) -> io::Result<()> {
        if self.is_enable_high {
            // The call that was to end a pulse has failed.
            self.lower_enable(ANYONE)?;
        }
        self.talk()?;
        self.set(self.resting())
    }

    /// The pulses of E since the last call.
    pub(crate) fn take_transfers(&mut self) -> u64 {
        std::mem::take(&mut self.transfers)
    }

    fn resting(&self) -> Levels {
        self.levels & (self.reset | self.backlight)
    }

    fn selecting(&self, select: SelectLevels) -> Levels {
        self.resting() | Levels::from(select) << self.select_shift
    }

    fn write_to(
        &mut self,
        select: SelectLevels,
        to: Controllers,
        instruction: Instruction,
    ) -> io::Result<()> {
        self.talk()?;
        let register = if instruction.is_data() {
            self.register
        } else {
            0
        };
        let data = Levels::from(instruction.byte()) << self.data_shift;
        self.set(self.selecting(select) | register | data)?;
        self.raise_enable(to)?;
        self.lower_enable(to)
    }

    fn read(&mut self, select: SelectLevels, register: Levels, pull: Pull) -> io::Result<u8> {
        self.listen(pull)?;
        self.set(self.selecting(select) | register | self.read)?;
        self.raise_enable(ANYONE)?;
        let levels = self.lines.get();
        // Even after a failed read, the panel must not be left driving.
        self.lower_enable(ANYONE)?;
        Ok((levels? >> self.data_shift) as u8)
    }

    /// The host lets go of the data lines before R/W rises.
    fn listen(&mut self, pull: Pull) -> io::Result<()> {
        if self.listening != Some(pull) {
            self.clock.wait_until(self.fell_at + HOLD);
            self.lines.turn(0xff << self.data_shift, pull)?;
            self.listening = Some(pull);
        }
        Ok(())
    }

    /// R/W falls before the host drives the data lines again.
    fn talk(&mut self) -> io::Result<()> {
        if let Some(pull) = self.listening {
            self.set(self.levels & !self.read)?;
            self.lines.turn(0, pull)?;
            self.listening = None;
            self.changed_at = self.clock.now();
        }
        Ok(())
    }

    /// Changes lines other than E, in no call at all if they are right already.
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        if levels != self.levels {
            self.clock.wait_until(self.fell_at + HOLD);
            self.lines.set(levels)?;
            self.levels = levels;
            self.changed_at = self.clock.now();
        }
        Ok(())
    }

    /// E has calls of its own, because the lines of one call change one after another.
    fn raise_enable(&mut self, to: Controllers) -> io::Result<()> {
        let last_transfer = to
            .iter()
            .map(|controller| self.last_transfer_at[controller])
            .max()
            .unwrap_or(self.fell_at);
        let ready = (last_transfer + self.busy_wait)
            .max(self.changed_at + SETUP)
            .max(self.fell_at + self.half_cycle);
        self.clock.wait_until(ready);
        self.lines.set(self.levels | self.enable)?;
        self.is_enable_high = true;
        self.clock.wait(self.half_cycle);
        Ok(())
    }

    fn lower_enable(&mut self, to: Controllers) -> io::Result<()> {
        self.lines.set(self.levels)?;
        self.is_enable_high = false;
        self.fell_at = self.clock.now();
        for controller in to.iter() {
            self.last_transfer_at[controller] = self.fell_at;
        }
        self.transfers += 1;
        Ok(())
    }
}
