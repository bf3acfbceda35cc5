//! The bus thread: the newest frame first, and upkeep in the gaps.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use tokio::sync::watch;

use super::fault_log::FaultLog;
use super::mailbox::{DueTimes, Job, UrgentJob};
use super::{Appearance, Hardware, PanelOutputs, Progress, SharedWithBusThread, Ticket};
use crate::config::{Config, RefreshInterval};
use crate::ks0108::PAGES;
use crate::program::ProgramError;
use crate::raster::Bitmap;

const RETRY: Duration = Duration::from_secs(2);
/// At an ordinary priority, busy programs take the processor in mid-frame, which can double a
/// frame's time.
const NICENESS: i32 = -10;

/// A refresh is cut into steps of one page, so that a frame never waits for more.
#[derive(Clone, Copy)]
enum RefreshStep {
    Repaint(u8),
    Verify { controller: usize, page: u8 },
}

enum HardwareError {
    /// The lines are gone, or in an unknown state.
    Lines(String),
    /// The lines work, but what was read back is wrong. Drawing goes on, for a half that may be
    /// alive.
    Panel(String),
}

impl HardwareError {
    fn lines_lost(error: ProgramError) -> Self {
        Self::Lines(error.message)
    }

    fn read_back(symptom: &str) -> Self {
        Self::Panel(format!(
            "{symptom}. Check the panel's power and wires: stop the service, and run \
             `ks0108d probe`."
        ))
    }
}

impl From<io::Error> for HardwareError {
    fn from(error: io::Error) -> Self {
        Self::Lines(format!("A GPIO call failed: {error}."))
    }
}

pub struct BusThread {
    shared: Arc<SharedWithBusThread>,
    reporter: watch::Sender<Progress>,
    after_sending: Box<dyn Fn() + Send>,
    hardware: Hardware,
    config: Config,
    outputs: Option<PanelOutputs>,
    appearance: Appearance,
    progress: Progress,
    due_times: DueTimes,
    /// What is left of the refresh under way.
    steps: VecDeque<RefreshStep>,
    /// How long its steps have kept the lines busy.
    refresh_work: Duration,
    has_logged_slow_refresh: bool,
    fault_log: FaultLog,
}

impl BusThread {
    pub fn new(
        shared: Arc<SharedWithBusThread>,
        reporter: watch::Sender<Progress>,
        hardware: Hardware,
        outputs: PanelOutputs,
        config: Config,
        after_sending: Box<dyn Fn() + Send>,
    ) -> Self {
        let appearance = shared.mailbox.appearance();
        Self {
            shared,
            reporter,
            after_sending,
            hardware,
            config,
            outputs: Some(outputs),
            appearance,
            progress: Progress::default(),
            due_times: DueTimes {
                next_frame_at: Instant::now(),
                upkeep_at: None,
                is_upkeeps_turn: false,
            },
            steps: VecDeque::new(),
            refresh_work: Duration::ZERO,
            has_logged_slow_refresh: false,
            fault_log: FaultLog::default(),
        }
    }

    pub fn run(mut self) {
        // On Linux this is the thread's own priority.
        if let Err(error) = rustix::process::setpriority_process(None, NICENESS) {
            tracing::debug!("the bus thread keeps an ordinary priority: {error}");
        }
        loop {
            let job = self
                .shared
                .mailbox
                .next_job(&self.due_times, self.progress.done);
            self.due_times.is_upkeeps_turn = matches!(job, Job::Frame { .. });
            let outcome = match job {
                Job::Order(UrgentJob::Stop) => return self.stop(),
                Job::Order(UrgentJob::Reconfigure(config, answer)) => {
                    let _ = answer.send(self.reconfigure(*config));
                    Ok(())
                }
                Job::Answer(ticket) => {
                    self.progress.done = ticket;
                    Ok(())
                }
                Job::Frame {
                    appearance,
                    ticket,
                    initialise,
                } => self.take_frame(appearance, ticket, initialise),
                Job::Upkeep => self.do_upkeep(),
            };
            self.report(outcome);
        }
    }

    fn take_frame(
        &mut self,
        appearance: Appearance,
        ticket: Ticket,
        initialise: bool,
    ) -> Result<(), HardwareError> {
        let period = Duration::from_secs(1) / self.config.max_fps;
        self.due_times.next_frame_at = Instant::now() + period;
        self.appearance = appearance;
        self.progress.done = ticket;
        self.shared.frames.fetch_add(1, Relaxed);
        if initialise {
            self.initialise()
        } else {
            self.show()
        }
    }

    /// Without lines the picture is only kept, for when they return.
    fn show(&mut self) -> Result<(), HardwareError> {
        if let Some(outputs) = &mut self.outputs {
            outputs.show(&self.appearance, &self.config)?;
        }
        Ok(())
    }

    fn initialise(&mut self) -> Result<(), HardwareError> {
        let mut outputs = match self.outputs.take() {
            Some(outputs) => outputs,
            None => self
                .hardware
                .outputs(&self.config)
                .map_err(HardwareError::lines_lost)?,
        };
        outputs.driver.forget();
        self.outputs = Some(outputs);
        let started = Instant::now();
        self.show()?;
        self.verifications()
            .try_for_each(|step| self.run_step(step))?;
        self.refresh_work = started.elapsed();
        self.note_success();
        Ok(())
    }

    fn do_upkeep(&mut self) -> Result<(), HardwareError> {
        if self.outputs.is_none() {
            return self.initialise();
        }
        if self.steps.is_empty() {
            if let Some(outputs) = &mut self.outputs {
                outputs.dim(&self.appearance, &self.config);
            }
            self.steps.extend((0..PAGES).map(RefreshStep::Repaint));
            self.steps.extend(self.verifications());
        }
        let started = Instant::now();
        if let Some(step) = self.steps.pop_front() {
            self.run_step(step)?;
        }
        self.refresh_work += started.elapsed();
        if self.steps.is_empty() {
            self.note_success();
        }
        Ok(())
    }

    fn verifications(&self) -> impl Iterator<Item = RefreshStep> + use<> {
        let controllers = if self.config.read_back {
            self.config.selects.controllers()
        } else {
            0
        };
        (0..PAGES).flat_map(move |page| {
            (0..controllers).map(move |controller| RefreshStep::Verify { controller, page })
        })
    }

    fn run_step(&mut self, step: RefreshStep) -> Result<(), HardwareError> {
        let Some(PanelOutputs { driver, .. }) = &mut self.outputs else {
            return Ok(());
        };
        match step {
            RefreshStep::Repaint(page) => Ok(driver.repaint(page)?),
            RefreshStep::Verify { controller, page } => match driver.verify(controller, page)? {
                Some(symptom) => Err(HardwareError::read_back(&symptom)),
                None => Ok(()),
            },
        }
    }

    fn note_success(&mut self) {
        let pause = self.config.refresh.pause_after(self.refresh_work);
        if let Some(pause) = pause
            && self.config.refresh == RefreshInterval::Automatic
            && pause > RefreshInterval::USUAL_PAUSE
            && !self.has_logged_slow_refresh
        {
            self.has_logged_slow_refresh = true;
            tracing::info!(
                "A refresh takes {} ms on these lines, so one comes only every {} s. Set refresh \
                 in [timing] to choose.",
                self.refresh_work.as_millis(),
                pause.as_secs()
            );
        }
        self.schedule_upkeep(pause);
        self.progress.fault = None;
        if self.fault_log.worked() {
            tracing::info!("The panel works again.");
        }
    }

    fn note_failure(&mut self, error: HardwareError) {
        let message = match error {
            HardwareError::Lines(message) => {
                // The lines may still take a call, and a Pi keeps them as they are left.
                if let Some(mut outputs) = self.outputs.take() {
                    let _ = outputs.driver.bus.park();
                }
                message
            }
            HardwareError::Panel(message) => message,
        };
        if let Some(remark) = self.fault_log.failed(Instant::now()) {
            tracing::error!(
                "{message}\nDrawing is still accepted, and the panel is tried again every \
                 {RETRY:?}.{remark}"
            );
        }
        self.progress.fault = Some(message);
        self.shared.errors.fetch_add(1, Relaxed);
        self.schedule_upkeep(Some(RETRY));
    }

    fn schedule_upkeep(&mut self, delay: Option<Duration>) {
        self.steps.clear();
        self.refresh_work = Duration::ZERO;
        self.due_times.upkeep_at = delay.map(|delay| Instant::now() + delay);
    }

    fn report(&mut self, outcome: Result<(), HardwareError>) {
        if let Some(outputs) = &mut self.outputs {
            let transfers = outputs.driver.bus.take_transfers();
            self.shared.transfers.fetch_add(transfers, Relaxed);
        }
        if let Err(error) = outcome {
            self.note_failure(error);
        }
        self.hardware.flush_trace();
        (self.after_sending)();
        // Only news wakes the other side.
        self.reporter.send_if_modified(|told| {
            let is_news = *told != self.progress;
            told.clone_from(&self.progress);
            is_news
        });
    }

    fn reconfigure(&mut self, config: Config) -> Result<(), ProgramError> {
        // The two pin maps may share lines, so the old ones have to go first.
        if let Some(mut outputs) = self.outputs.take() {
            let _ = outputs.driver.bus.park();
        }
        self.schedule_upkeep(Some(RETRY));
        self.outputs = Some(self.hardware.outputs(&config)?);
        self.config = config;
        Ok(())
    }

    fn stop(mut self) {
        let dark = Appearance {
            picture: Bitmap::default(),
            power: false,
            backlight: 0,
        };
        let last = if self.config.clear_on_stop {
            dark
        } else {
            self.shared.mailbox.appearance()
        };
        let Some(mut outputs) = self.outputs.take() else {
            return;
        };
        if let Err(error) = outputs.show(&last, &self.config) {
            tracing::warn!("Could not send the last picture: a GPIO call failed: {error}.");
            outputs.dim(&last, &self.config);
        }
        if let Err(error) = outputs.driver.bus.park() {
            tracing::warn!("Could not park the lines: {error}.");
        }
    }
}
