//! The daemon's life: start-up, the event loop, reloading and stopping.

use std::time::{Duration, Instant};

use futures_lite::StreamExt;
use sd_notify::NotifyState;
use tokio::signal::unix::{SignalKind, signal};

use super::Options;
use super::connect::{Connected, connect};
use super::logging::Log;
use super::store::Store;
use super::systemd::{
    Systemd, {self},
};
use super::viewer::Viewer;
use crate::bringup::review;
use crate::config::Config;
use crate::draw::{self};
use crate::gpio::clock::{self};
use crate::panel::Panel;
use crate::program::{Exit, ProgramError, alarm, terminal};
use crate::raster::Bitmap;
use crate::scene::{Scene, Stage};
use crate::service::{
    Display, Event, Service, {self},
};
use crate::text::Fonts;
use crate::{program, wording};

/// In this order, so that the panel stops while the bus and the terminal are still there.
struct Daemon<'a> {
    service: Service,
    viewer: Viewer,
    connected: Connected,
    options: &'a Options,
    store: Store,
    systemd: Systemd,
    status: String,
}

pub fn run(options: &Options, log: &Log) -> Result<(), ProgramError> {
    program::runtime()?.block_on(async {
        // Before any line is driven, so that an early signal still parks them.
        let listen = |kind: SignalKind| {
            signal(kind).map_err(|error| Exit::Unavailable.because(format!("Cannot listen for signals: {error}.")))
        };
let mut terminate = listen(SignalKind::terminate())?;
let mut interrupt = listen(SignalKind::interrupt())?;
let mut hangup = listen(SignalKind::hangup())?;
let mut resized = listen(SignalKind::window_change())?;

        let mut daemon = Daemon::start(options, log).await?;
        let outcome = loop {
            let Daemon { service, connected, store, systemd, viewer, status, .. } = &mut daemon;
            systemd.update(&service.display.panel, status);
            let save_at = store.due(&service.display.scene);
            let step = tokio::select! {
                biased;
                _ = terminate.recv() => break Ok(()),
                _ = interrupt.recv() => break Ok(()),
                _ = hangup.recv() => match viewer.is_showing() && terminal::size().is_none() {
                    true => break Ok(()),
                    false => daemon.reload().await,
                },
                _ = resized.recv() => {
                    viewer.redraw();
                    Ok(())
                }
                () = alarm(systemd.due()) => {
                    systemd.ping(&service.display.panel);
                    Ok(())
                }
                () = alarm(save_at) => {
                    store.save(&service.display.scene);
                    Ok(())
                }
                event = service.next_event() => match event {
                    Event::PanelThreadEnded => break Err(Exit::Unavailable.because("The bus thread has ended.")),
                    event => service.handle_event(event).await,
                },
                message = connected.calls.next() => match message {
                    Some(Ok(message)) => service.handle_message(&message).await,
                    Some(Err(error)) => Err(error),
                    None => Err(zbus::Error::Failure("it closed the connection".into())),
                },
            };
            if let Err(error) = step {
                break Err(daemon.lost_dbus(&error));
            }
        };
        systemd::notify(NotifyState::Stopping);
        daemon.store.save(&daemon.service.display.scene);
        outcome
    })
}

impl<'a> Daemon<'a> {
    async fn start(options: &'a Options, log: &Log) -> Result<Self, ProgramError> {
        let config = options.config()?;
        let hardware = options.hardware(&config, clock::real())?;
        let link = hardware.link(&config)?;
        let choice = options.dbus();
        let mut connected = connect(choice, options.simulate).await?;
        let early_calls = connected.own_name().await?;

        let simulator = hardware.simulator.clone();
        let viewer = Viewer::start(simulator.as_ref(), &config, choice, log);
        let mut fonts = review(&config, options.host());
        let store = Store::from_environment();
        let epoch = Instant::now();
        let splash = splash(&config, &mut fonts);
        let restored =
            store.load(|saved| saved.restore(stage(&config), splash.clone(), Duration::ZERO));
        let mut scene =
            restored.unwrap_or_else(|| Scene::new(stage(&config), splash, Duration::ZERO));
        frame_notices(&mut scene, &mut fonts);
        let wanted = service::wanted(&scene, Duration::ZERO);
        let model = config.model.name;
        let status = status(&config, options);
        let mut panel = Panel::start(hardware, link, config, wanted.clone(), viewer.redrawer())?;
        // The first answer should already tell the truth about the panel.
        let _ = panel.progress.changed().await;

        let display = Display {
            scene,
            fonts,
            model,
            panel,
            simulator,
            epoch,
        };
        let service = Service::new(
            display,
            wanted,
            connected.connection.clone(),
            connected.lookups.clone(),
        );
        let mut daemon = Self {
            service,
            viewer,
            connected,
            options,
            store,
            systemd: Systemd::new(),
            status,
        };
        tracing::info!("{} on {}.", daemon.status, daemon.connected.bus);
        systemd::notify(NotifyState::Ready);
        for message in early_calls {
            daemon
                .service
                .handle_message(&message)
                .await
                .map_err(|error| daemon.lost_dbus(&error))?;
        }
        Ok(daemon)
    }

    async fn reload(&mut self) -> zbus::Result<()> {
        match self.options.config() {
            Ok(config) => {
                match self.service.display.panel.reconfigure(config.clone()).await {
                    Ok(()) => self.follow(&config),
                    Err(failure) => complain(&failure),
                }
                self.service.settle().await?;
                // Under either map, the lines have been requested anew.
                self.service.display.panel.initialise();
            }
            Err(failure) => complain(&failure),
        }
        Ok(())
    }

    fn follow(&mut self, config: &Config) {
        let display = &mut self.service.display;
        display.fonts = review(config, self.options.host());
        display.model = config.model.name;
        display
            .scene
            .restage(stage(config), splash(config, &mut display.fonts));
        frame_notices(&mut display.scene, &mut display.fonts);
        self.viewer.follow(config);
        self.status = status(config, self.options);
        tracing::info!("Reloaded {}. {}.", config.file, self.status);
    }

    fn lost_dbus(&self, error: &zbus::Error) -> ProgramError {
        Exit::Unavailable.because(format!(
            "Lost {}: {}.\nStopping, so that systemd can start afresh.",
            self.connected.bus,
            wording::escaped(&error.to_string())
        ))
    }
}

fn complain(failure: &ProgramError) {
    tracing::error!("{failure}\nThe reload is abandoned, and the old pin map stays in use.");
}

fn stage(config: &Config) -> Stage {
    let (width, height) = config.size();
    let backlight = &config.backlight;
    Stage {
        width,
        height,
        screen_interval: config.screen_interval,
        brightness: backlight.brightness,
        idle_timeout: backlight.idle_timeout,
    }
}

fn frame_notices(scene: &mut Scene, fonts: &mut Fonts) {
    let Stage { width, height, .. } = *scene.stage();
    scene.reframe_notices(|text| draw::notice(fonts, text, width, height).ok());
}

fn splash(config: &Config, fonts: &mut Fonts) -> Option<Bitmap> {
    let (width, height) = config.size();
    config
        .splash
        .then(|| draw::splash(fonts, width, height, config.model.name).ok())?
}

fn status(config: &Config, options: &Options) -> String {
    let (width, height) = config.size();
    format!(
        "Driving a {}{} ({width}x{height})",
        if options.simulate { "simulated " } else { "" },
        config.model.name
    )
}
