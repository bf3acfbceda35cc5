//! The daemon's life: start-up, the event loop, reloading and stopping.

use std::rc::Rc;

use futures_lite::StreamExt;
use sd_notify::NotifyState;
use tokio::signal::unix::{Signal, SignalKind, signal};

use super::connect::{DbusConnection, connect};
use super::logging::Log;
use super::state_file::StateFile;
use super::systemd::{self, Systemd};
use super::viewer::Viewer;
use super::{Options, scene_setup};
use crate::bringup::review;
use crate::buttons::{Button, Contact};
use crate::config::Config;
use crate::gpio::clock;
use crate::panel::{self, ButtonListener, Panel};
use crate::program::{Exit, ProgramError, alarm, terminal};
use crate::scene::Scene;
use crate::service::{self, Display, Service, ServiceEvent};
use crate::{gpio, program, wording};

/// In this order, so that the panel stops while D-Bus and the terminal are still there.
struct Daemon<'a> {
    service: Service,
    buttons: ButtonListener,
    viewer: Viewer,
    /// The pin map in use.
    config: Config,
    dbus: DbusConnection,
    options: &'a Options,
    state_file: StateFile,
    systemd: Systemd,
    status: String,
}

/// The signals that the daemon acts on.
struct ProcessSignals {
    terminate: Signal,
    interrupt: Signal,
    hangup: Signal,
    resized: Signal,
}

impl ProcessSignals {
    fn listen() -> Result<Self, ProgramError> {
        let cannot_listen =
            |error| Exit::Unavailable.because(format!("Cannot listen for signals: {error}."));
        let listen = |kind| signal(kind).map_err(cannot_listen);
        Ok(Self {
            terminate: listen(SignalKind::terminate())?,
            interrupt: listen(SignalKind::interrupt())?,
            hangup: listen(SignalKind::hangup())?,
            resized: listen(SignalKind::window_change())?,
        })
    }
}

/// What the event loop has woken for.
enum Wakeup {
    Stop,
    Hangup,
    Resized,
    WatchdogDue,
    SaveDue,
    Work(ServiceWork),
}

/// What the service has to do. Any of it may have to wait for D-Bus.
enum ServiceWork {
    Reload,
    Press(Button),
    Event(ServiceEvent),
    /// `None` once the broker has closed the connection.
    Message(Option<zbus::Result<zbus::Message>>),
}

/// Serves until a signal stops it, or until D-Bus or the bus thread is lost.
pub fn run(options: &Options, log: &Log) -> Result<(), ProgramError> {
    program::runtime()?.block_on(async {
        // Before any line is driven, so that an early signal still parks them.
        let mut signals = ProcessSignals::listen()?;
        let mut daemon = Daemon::start(options, log).await?;
        let outcome = daemon.serve(&mut signals).await;
        systemd::notify(NotifyState::Stopping);
        daemon.state_file.close(&daemon.service.display.scene);
        outcome
    })
}

impl<'a> Daemon<'a> {
    async fn start(options: &'a Options, log: &Log) -> Result<Self, ProgramError> {
        let config = options.config()?;
        let hardware = options.hardware(&config, clock::real())?;
        let outputs = hardware.outputs(&config)?;
        let choice = options.dbus();
        let mut dbus = connect(choice, options.simulate).await?;
        let early_calls = dbus.own_name().await?;

        let simulator = hardware.simulator.clone();
        let viewer = Viewer::start(simulator.as_ref(), &config, choice, log);
        let mut fonts = review(&config, options.host());
        let present_names = &dbus.present_names;
        let mut state_file = StateFile::from_environment(&present_names.dbus_id);
        let epoch = scene_setup::epoch();
        let now = epoch.elapsed();
        let scene =
            scene_setup::first_scene(&config, &mut fonts, &mut state_file, present_names, now);
        let appearance = service::appearance(&scene, now);
        let model = config.model.name;
        let status = status(&config, options);
        let mut panel = Panel::start(
            hardware,
            outputs,
            config.clone(),
            appearance.clone(),
            viewer.redrawer(),
        )?;
        // The first answer should already tell the truth about the panel.
        let _ = panel.progress.changed().await;

        let display = Display {
            scene,
            fonts,
            model,
            buttons: button_names(&config),
            panel,
            simulator,
            epoch,
            restored_from: state_file.restored_from(),
        };
        let service = Service::new(
            display,
            appearance,
            dbus.connection.clone(),
            dbus.lookups.clone(),
        );
        let mut daemon = Self {
            service,
            buttons: ButtonListener::default(),
            viewer,
            config,
            dbus,
            options,
            state_file,
            systemd: Systemd::new(),
            status,
        };
        daemon.listen_to_buttons();
        tracing::info!("{} on {}.", daemon.status, daemon.dbus.location);
        systemd::notify(NotifyState::Ready);
        for message in early_calls {
            let outcome = daemon.answer(&message).await;
            outcome.map_err(|error| daemon.lost_dbus(&error))?;
        }
        Ok(daemon)
    }

    async fn serve(&mut self, signals: &mut ProcessSignals) -> Result<(), ProgramError> {
        loop {
            self.systemd
                .update(&self.service.display.panel, &self.status);
            let work = match self.next_wakeup(signals).await {
                Wakeup::Stop => return Ok(()),
                Wakeup::Hangup if self.has_lost_its_terminal() => return Ok(()),
                Wakeup::Hangup => ServiceWork::Reload,
                Wakeup::Resized => {
                    self.viewer.redraw();
                    continue;
                }
                Wakeup::WatchdogDue => {
                    self.systemd.ping(&self.service.display.panel);
                    continue;
                }
                Wakeup::SaveDue => {
                    self.state_file.save(&self.service.display.scene);
                    continue;
                }
                Wakeup::Work(ServiceWork::Event(ServiceEvent::PanelThreadEnded)) => {
                    return Err(Exit::Unavailable.because("The bus thread has ended."));
                }
                Wakeup::Work(work) => work,
            };
            // The broker may have stopped reading, and then the work waits until it goes on.
            let feeding = self.systemd.feed_while_dbus_stalls();
            let outcome = tokio::select! {
                biased;
                outcome = self.carry_out(work) => outcome,
                _ = signals.terminate.recv() => return Ok(()),
                _ = signals.interrupt.recv() => return Ok(()),
                never = feeding => match never {},
            };
            outcome.map_err(|error| self.lost_dbus(&error))?;
        }
    }

    async fn carry_out(&mut self, work: ServiceWork) -> zbus::Result<()> {
        match work {
            ServiceWork::Reload => self.reload().await,
            ServiceWork::Press(button) => self.service.press(button).await,
            ServiceWork::Event(event) => self.service.handle_event(event).await,
            ServiceWork::Message(Some(Ok(message))) => self.answer(&message).await,
            ServiceWork::Message(Some(Err(error))) => Err(error),
            ServiceWork::Message(None) => {
                Err(zbus::Error::Failure("it closed the connection".into()))
            }
        }
    }

    /// What the call has changed is saved before the caller hears that it is done, unless it can
    /// wait.
    async fn answer(&mut self, message: &zbus::Message) -> zbus::Result<()> {
        let save = |scene: &Scene| {
            self.state_file.follow(scene);
        };
        self.service.handle_message(message, save).await
    }

    /// Calls come last, so that a flood of them starves nothing else.
    async fn next_wakeup(&mut self, signals: &mut ProcessSignals) -> Wakeup {
        let save_at = self.state_file.follow(&self.service.display.scene);
        tokio::select! {
            biased;
            _ = signals.terminate.recv() => Wakeup::Stop,
            _ = signals.interrupt.recv() => Wakeup::Stop,
            _ = signals.hangup.recv() => Wakeup::Hangup,
            _ = signals.resized.recv() => Wakeup::Resized,
            () = alarm(self.systemd.due()) => Wakeup::WatchdogDue,
            () = alarm(save_at) => Wakeup::SaveDue,
            button = self.buttons.next_press() => Wakeup::Work(ServiceWork::Press(button)),
            event = self.service.next_event() => Wakeup::Work(ServiceWork::Event(event)),
            message = self.dbus.calls.next() => Wakeup::Work(ServiceWork::Message(message)),
        }
    }

    /// SIGHUP asks for a reload, but it also comes when a terminal closes.
    fn has_lost_its_terminal(&self) -> bool {
        self.viewer.is_showing() && terminal::size().is_none()
    }

    async fn reload(&mut self) -> zbus::Result<()> {
        let config = match self.options.config() {
            Ok(config) => config,
            Err(error) => {
                complain(&error);
                return Ok(());
            }
        };
        // The new pin map may give a button's line to the panel.
        self.buttons = ButtonListener::default();
        match self.service.display.panel.reconfigure(config.clone()).await {
            Ok(()) => self.follow(&config),
            Err(error) => {
                self.listen_to_buttons();
                complain(&error);
            }
        }
        self.service.settle().await?;
        // Under either pin map, the lines have been requested anew.
        self.service.display.panel.initialise();
        Ok(())
    }

    fn follow(&mut self, config: &Config) {
        let display = &mut self.service.display;
        display.fonts = review(config, self.options.host());
        display.model = config.model.name;
        scene_setup::reconfigure(&mut display.scene, config, &mut display.fonts);
        display.buttons = button_names(config);
        self.viewer.follow(config);
        self.config = config.clone();
        self.listen_to_buttons();
        self.status = status(config, self.options);
        tracing::info!("Reloaded {}. {}.", config.file, self.status);
    }

    fn listen_to_buttons(&mut self) {
        let config = &self.config;
        let inputs = match &self.service.display.simulator {
            Some(simulator) => {
                // The terminal's keys are there whatever the pin map says.
                let has_key = |contact: &Contact| {
                    self.viewer.is_showing() && matches!(contact, Contact::Button(_))
                };
                let is_wired = |contact: &Contact| {
                    config.buttons.pins.iter().any(|pin| pin.signal == *contact)
                };
                let contacts =
                    Contact::all().filter(|contact| is_wired(contact) || has_key(contact));
                panel::watch_simulated(&simulator.switches, config, contacts)
            }
            None => {
                let (inputs, warnings) = panel::watch_buttons(&gpio::Kernel, config);
                warnings
                    .iter()
                    .for_each(|warning| tracing::warn!("{warning}"));
                inputs
            }
        };
        self.buttons = ButtonListener::start(inputs, &config.buttons);
    }

    fn lost_dbus(&self, error: &zbus::Error) -> ProgramError {
        Exit::Unavailable.because(format!(
            "Lost {}: {}.\nStopping, so that systemd can start afresh.",
            self.dbus.location,
            wording::escaped(&error.to_string())
        ))
    }
}

fn button_names(config: &Config) -> Rc<[String]> {
    config
        .buttons
        .pressable()
        .map(|button| button.name().into())
        .collect()
}

fn complain(error: &ProgramError) {
    tracing::error!("{error}\nThe reload is abandoned, and the old pin map stays in use.");
}

fn status(config: &Config, options: &Options) -> String {
    let (width, height) = config.size();
    let kind = if options.simulate { "simulated " } else { "" };
    format!("Driving a {kind}{} ({width}x{height})", config.model.name)
}
