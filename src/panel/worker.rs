//! The bus thread: the newest frame first, and upkeep in the gaps.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use tokio::sync::watch;

use super::fault_log::FaultLog;
use super::mailbox::{Agenda, Job, Order};
use super::{Hardware, Link, Progress, Shared, Ticket, Wanted};
use crate::config::{Config, Refresh};
use crate::ks0108::PAGES;
use crate::program::ProgramError;
use crate::raster::Bitmap;

const RETRY: Duration = Duration::from_secs(2);
/// At an ordinary priority, busy programs take the processor in mid-frame, which can double a
/// frame's time.
const NICENESS: i32 = -10;

/// A refresh is cut into steps of one page, so that a frame never waits for more.
#[derive(Clone, Copy)]
enum Step {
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

pub struct Worker {
    shared: Arc<Shared>,
    reporter: watch::Sender<Progress>,
    on_glass: Box<dyn Fn() + Send>,
    hardware: Hardware,
    config: Config,
    link: Option<Link>,
    wanted: Wanted,
    progress: Progress,
    agenda: Agenda,
    /// What is left of the refresh under way.
    steps: VecDeque<Step>,
    /// How long its steps have kept the lines busy.
    refresh_work: Duration,
    has_told_of_stretching: bool,
    fault_log: FaultLog,
}

impl Worker {
    pub fn new(
        shared: Arc<Shared>,
        reporter: watch::Sender<Progress>,
        hardware: Hardware,
        link: Link,
        config: Config,
        on_glass: Box<dyn Fn() + Send>,
    ) -> Self {
        let wanted = shared.mailbox.wanted();
        Self {
            shared,
            reporter,
            on_glass,
            hardware,
            config,
            link: Some(link),
            wanted,
            progress: Progress::default(),
            agenda: Agenda {
                next_frame_at: Instant::now(),
                upkeep_at: None,
                is_upkeeps_turn: false,
            },
            steps: VecDeque::new(),
            refresh_work: Duration::ZERO,
            has_told_of_stretching: false,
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
                .next_job(&self.agenda, self.progress.done);
            self.agenda.is_upkeeps_turn = matches!(job, Job::Frame { .. });
            let outcome = match job {
                Job::Order(Order::Stop) => return self.stop(),
                Job::Order(Order::Reconfigure(config, answer)) => {
                    let _ = answer.send(self.reconfigure(*config));
                    Ok(())
                }
                Job::Answer(ticket) => {
                    self.progress.done = ticket;
                    Ok(())
                }
                Job::Frame {
                    wanted,
                    ticket,
                    initialise,
                } => self.take_frame(wanted, ticket, initialise),
                Job::Upkeep => self.keep_up(),
            };
            self.report(outcome);
        }
    }

    fn take_frame(
        &mut self,
        wanted: Wanted,
        ticket: Ticket,
        initialise: bool,
    ) -> Result<(), HardwareError> {
        let period = Duration::from_secs(1) / self.config.max_fps;
        self.agenda.next_frame_at = Instant::now() + period;
        self.wanted = wanted;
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
        if let Some(link) = &mut self.link {
            link.show(&self.wanted, &self.config)?;
        }
        Ok(())
    }

    fn initialise(&mut self) -> Result<(), HardwareError> {
        let mut link = match self.link.take() {
            Some(link) => link,
            None => self
                .hardware
                .link(&self.config)
                .map_err(HardwareError::lines_lost)?,
        };
        link.driver.forget();
        self.link = Some(link);
        let started = Instant::now();
        self.show()?;
        self.verifications().try_for_each(|step| self.take(step))?;
        self.refresh_work = started.elapsed();
        self.found_sound();
        Ok(())
    }

    fn keep_up(&mut self) -> Result<(), HardwareError> {
        if self.link.is_none() {
            return self.initialise();
        }
        if self.steps.is_empty() {
            if let Some(link) = &mut self.link {
                link.dim(&self.wanted, &self.config);
            }
            self.steps.extend((0..PAGES).map(Step::Repaint));
            self.steps.extend(self.verifications());
        }
        let started = Instant::now();
        if let Some(step) = self.steps.pop_front() {
            self.take(step)?;
        }
        self.refresh_work += started.elapsed();
        if self.steps.is_empty() {
            self.found_sound();
        }
        Ok(())
    }

    fn verifications(&self) -> impl Iterator<Item = Step> + use<> {
        let controllers = if self.config.read_back {
            self.config.selects.controllers()
        } else {
            0
        };
        (0..PAGES).flat_map(move |page| {
            (0..controllers).map(move |controller| Step::Verify { controller, page })
        })
    }

    fn take(&mut self, step: Step) -> Result<(), HardwareError> {
        let Some(Link { driver, .. }) = &mut self.link else {
            return Ok(());
        };
        match step {
            Step::Repaint(page) => Ok(driver.repaint(page)?),
            Step::Verify { controller, page } => match driver.verify(controller, page)? {
                Some(symptom) => Err(HardwareError::read_back(&symptom)),
                None => Ok(()),
            },
        }
    }

    fn found_sound(&mut self) {
        let pause = self.config.refresh.pause_after(self.refresh_work);
        if let Some(pause) = pause
            && self.config.refresh == Refresh::Automatic
            && pause > Refresh::USUAL_PAUSE
            && !self.has_told_of_stretching
        {
            self.has_told_of_stretching = true;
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

    fn found_faulty(&mut self, error: HardwareError) {
        let message = match error {
            HardwareError::Lines(message) => {
                // The lines may still take a call, and a Pi keeps them as they are left.
                if let Some(mut link) = self.link.take() {
                    let _ = link.driver.bus.park();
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
        self.agenda.upkeep_at = delay.map(|delay| Instant::now() + delay);
    }

    fn report(&mut self, outcome: Result<(), HardwareError>) {
        if let Some(link) = &mut self.link {
            let transfers = link.driver.bus.take_transfers();
            self.shared.transfers.fetch_add(transfers, Relaxed);
        }
        if let Err(error) = outcome {
            self.found_faulty(error);
        }
        self.hardware.flush_trace();
        (self.on_glass)();
        // Only news wakes the other side.
        self.reporter.send_if_modified(|told| {
            let is_news = *told != self.progress;
            told.clone_from(&self.progress);
            is_news
        });
    }

    fn reconfigure(&mut self, config: Config) -> Result<(), ProgramError> {
        // The two maps may share lines, so the old ones have to go first.
        if let Some(mut link) = self.link.take() {
            let _ = link.driver.bus.park();
        }
        self.schedule_upkeep(Some(RETRY));
        self.link = Some(self.hardware.link(&config)?);
        self.config = config;
        Ok(())
    }

    fn stop(mut self) {
        let dark = Wanted {
            picture: Bitmap::default(),
            power: false,
            backlight: 0,
        };
        let last = if self.config.clear_on_stop {
            dark
        } else {
            self.shared.mailbox.wanted()
        };
        let Some(mut link) = self.link.take() else {
            return;
        };
        if let Err(error) = link.show(&last, &self.config) {
            tracing::warn!("Could not send the last picture: a GPIO call failed: {error}.");
            link.dim(&last, &self.config);
        }
        if let Err(error) = link.driver.bus.park() {
            tracing::warn!("Could not park the lines: {error}.");
        }
    }
}
