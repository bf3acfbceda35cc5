//! Where the lines come from: the kernel or the simulator, with or without a trace.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use crate::config::{Config, PanelSignal, PwmOutput};
use crate::gpio::clock::SharedClock;
use crate::gpio::{self, CountedLines, GpioHost, GpioLines, Kernel, Levels, Trace};
use crate::ks0108::{Driver, PanelFrame, idle_levels, request_groups};
use crate::panel::Appearance;
use crate::program::{Exit, ProgramError};
use crate::sim::{self, Simulator};
use crate::{backlight, wording};

/// A source of lines. It holds none itself, so it can be asked again once they are lost.
pub struct Hardware {
    /// Times the bus and the trace. A simulator must run on the same one.
    pub clock: SharedClock,
    /// If there is one, no real line is touched.
    pub simulator: Option<Simulator>,
    /// The GPIO calls so far, on all the lines that were handed out.
    pub calls: Arc<AtomicU64>,
    /// Where the lines are, unless there is a simulator.
    pub host: Box<dyn GpioHost + Send>,
    trace: Option<Trace>,
}

/// Held lines, and what drives them.
pub struct PanelOutputs {
    /// Owns the lines: dropping it releases them.
    pub driver: Driver,
    pwm: Option<backlight::PwmChannel>,
    has_pwm_failed: bool,
}

impl Hardware {
    /// Uses this machine's kernel, unless there is a `simulator`.
    pub fn new(clock: SharedClock, simulator: Option<Simulator>) -> Self {
        Self {
            clock,
            simulator,
            calls: Arc::default(),
            host: Box::new(Kernel),
            trace: None,
        }
    }

    /// Records all the lines that are handed out from now on.
    pub(crate) fn trace_to(&mut self, path: &Path, config: &Config) -> Result<(), ProgramError> {
        let trace = Trace::create(path, &names(config), self.clock.clone()).map_err(|error| {
            Exit::CannotCreate.because(format!(
                "Cannot write the trace to {}: {error}.\nChoose a folder that you may write to.",
                wording::path(path)
            ))
        })?;
        self.trace = Some(trace);
        Ok(())
    }

    pub(super) fn flush_trace(&self) {
        if let Some(trace) = &self.trace {
            trace.flush();
        }
    }

    /// The pin map's lines, at their idle levels.
    pub fn lines(&self, config: &Config) -> Result<Box<dyn GpioLines>, ProgramError> {
        let levels = idle_levels(config);
        let lines = match &self.simulator {
            None => gpio::claim(
                &*self.host,
                config,
                &request_groups(config),
                levels,
                &self.calls,
            )?,
            Some(simulator) => {
                let wires = wire_up(simulator, config, levels)?;
                Box::new(CountedLines::new(wires, self.calls.clone()))
            }
        };
        Ok(match &self.trace {
            Some(trace) => trace.watch(lines, &names(config), levels),
            None => lines,
        })
    }

    /// A driver on the pin map's lines, which has sent nothing yet.
    pub fn driver(&self, config: &Config) -> Result<Driver, ProgramError> {
        Ok(Driver::new(self.lines(config)?, self.clock.clone(), config))
    }

    /// As [`Hardware::driver`], with the backlight's PWM if the pin map has one.
    pub(crate) fn outputs(&self, config: &Config) -> Result<PanelOutputs, ProgramError> {
        let driver = self.driver(config)?;
        let pwm = match &config.backlight.pwm {
            Some(pwm) if self.may_dim(&pwm.output) => Some(backlight::PwmChannel::open(
                Path::new(backlight::SYSFS),
                pwm,
            )?),
            _ => None,
        };
        Ok(PanelOutputs {
            driver,
            pwm,
            has_pwm_failed: false,
        })
    }

    /// A simulation must not dim a real backlight, unless its folder is spelled out.
    fn may_dim(&self, output: &PwmOutput) -> bool {
        let is_spelled_out =
            matches!(output, PwmOutput::Device(folder, _) if folder.starts_with('/'));
        self.simulator.is_none() || is_spelled_out
    }
}

impl PanelOutputs {
    /// Fails only if the GPIO lines do.
    pub(super) fn show(&mut self, appearance: &Appearance, config: &Config) -> io::Result<()> {
        let frame = PanelFrame::new(&appearance.picture, config);
        self.driver.show(&frame, appearance.power)?;
        self.dim(appearance, config);
        let is_lit = appearance.backlight > 0;
        let is_high = is_lit != config.backlight.active_low;
        self.driver.bus.set_backlight_line(is_high)
    }

    /// Sets the PWM, if there is one. The panel works without it, so a failure is only logged,
    /// once, and the next call tries again.
    pub(super) fn dim(&mut self, appearance: &Appearance, config: &Config) {
        let Some(channel) = &mut self.pwm else {
            return;
        };
        let outcome = channel.set(if config.backlight.active_low {
            100 - appearance.backlight
        } else {
            appearance.backlight
        });
        match (&outcome, self.has_pwm_failed) {
            (Err(error), false) => tracing::error!("{error}"),
            (Ok(()), true) => tracing::info!("The backlight's PWM works again."),
            _ => {}
        }
        self.has_pwm_failed = outcome.is_err();
    }
}

fn names(config: &Config) -> Vec<String> {
    config
        .pins
        .iter()
        .map(|pin| pin.signal.to_string())
        .collect()
}

fn wire_up(
    simulator: &Simulator,
    config: &Config,
    levels: Levels,
) -> Result<Box<dyn GpioLines>, ProgramError> {
    simulator
        .module()
        .fit(config.selects.patterns(), config.glass_width);
    let pins = config.pins.iter().map(|pin| simulated_pin(pin.signal));
    simulator.connect(pins.collect(), levels).map_err(|error| {
        Exit::Unavailable.because(format!("Cannot use the simulated GPIO chip: {error}."))
    })
}

fn simulated_pin(signal: PanelSignal) -> sim::Pin {
    match signal {
        PanelSignal::Enable => sim::Pin::E,
        PanelSignal::ReadWrite => sim::Pin::Rw,
        PanelSignal::RegisterSelect => sim::Pin::Rs,
        PanelSignal::Select(index) => sim::Pin::Cs(index + 1),
        PanelSignal::Reset => sim::Pin::Reset,
        PanelSignal::Backlight => sim::Pin::Backlight,
        PanelSignal::Data(bit) => sim::Pin::Db(bit),
    }
}
