//! The event loop of a dashboard.

use std::collections::BTreeMap;

use super::buttons::{ButtonCommands, ButtonPress};
use super::clock::{LocalClock, WakeReason};
use super::file::DashboardFile;
use super::screens::ScreenLayers;
use super::sources::RunningSources;
use super::watch::FileWatch;
use crate::buttons::Button;
use crate::ctl::arranging::Verdict;
use crate::ctl::client::Client;
use crate::ctl::session::{
    CanvasId, Event, Interests, LayerPlan, Pacing, Session, StopSignals, Trouble,
};
use crate::dashboard::engine::{DisplayValues, Engine, LogEntry};
use crate::dbus::interfaces::display::Setting;
use crate::program::{self, ProgramError};
use crate::request::Field;
use crate::wording::quoted;

/// Returns when a signal asks for that, or if the daemon will not have the dashboard at all.
pub async fn run(client: &Client, file: DashboardFile) -> Result<(), ProgramError> {
    let watch = FileWatch::new(&file.path);
    let engine = Engine::new(file.load()?);
    let session = start_session(client).await?;
    session.set_pacing(Pacing::InBursts);
    let mut stop = StopSignals::listen()?;
    let mut runner = RunningDashboard {
        file,
        watch,
        clock: LocalClock::new()?,
        engine,
        session,
        sources: RunningSources::default(),
        screens: ScreenLayers::new(),
        buttons: ButtonCommands::default(),
        alerts: BTreeMap::new(),
        display: DisplayValues::default(),
    };
    let outcome = tokio::select! {
        outcome = runner.serve() => outcome,
        () = stop.received() => Ok(()),
    };
    runner.sources.stop().await;
    runner.buttons.stop().await;
    runner.session.close().await;
    outcome
}

/// At boot the daemon may come later, so its absence is only worth a word.
async fn start_session(client: &Client) -> Result<Session, ProgramError> {
    let absence = match Session::start(client, Interests::default()).await {
        Ok(session) => return Ok(session),
        Err(error) => error,
    };
    let session = Session::start_anyway(client, Interests::default()).await?;
    program::warn(format!("{absence}\nThe dashboard waits for it."));
    Ok(session)
}

struct RunningDashboard {
    file: DashboardFile,
    watch: FileWatch,
    clock: LocalClock,
    engine: Engine,
    session: Session,
    sources: RunningSources,
    screens: ScreenLayers,
    buttons: ButtonCommands,
    /// The texts that the session has been given, by the ids of their alerts.
    alerts: BTreeMap<u64, String>,
    /// As the session has been given them.
    display: DisplayValues,
}

impl RunningDashboard {
    async fn serve(&mut self) -> Result<(), ProgramError> {
        self.start_sources();
        loop {
            // An alert that has just been dismissed must not be posted again with a newer text.
            while let Some(news) = self.session.try_next().transpose() {
                self.hear(news).await?;
            }
            self.present();
            tokio::select! {
                news = self.session.next() => self.hear(news).await?,
                updates = self.sources.inbox.next() => {
                    let now = self.clock.now();
                    for update in updates {
                        self.engine.take_reading(&update.name, update.outcome.ok(), &now);
                    }
                }
                waking = self.clock.wait(self.engine.wake_up()) => if waking == WakeReason::ClockSet {
                    self.engine.invalidate();
                },
                () = self.watch.changed() => self.reload(),
                () = self.buttons.next(&self.session) => {}
                () = program::alarm(self.screens.due(&self.session)) => {}
                Verdict::Flawed(problem) = self.screens.arranger.next(&self.session) => {
                    self.file.warn(&self.screens.explain(problem));
                }
            }
        }
    }

    async fn hear(&mut self, news: Result<Event, Trouble>) -> Result<(), ProgramError> {
        let event = match news {
            Ok(event) => event,
            Err(Trouble::Fatal(error)) => return Err(error),
            Err(Trouble::Refused(canvas, refusal)) => {
                self.screens
                    .arranger
                    .hear_refusal(&self.session, &canvas, refusal);
                return Ok(());
            }
        };
        self.screens.hear(&self.session, &event);
        self.buttons.hear(&self.session, &event);
        match event {
            Event::Press(canvas, button) => self.press(&canvas, button).await,
            Event::Resized(_) => self.engine.invalidate(),
            Event::Dismissed(name) => {
                let is_it = |id: &u64| notification_name(*id) == name;
                if let Some(id) = self.alerts.keys().copied().find(is_it) {
                    self.engine.dismiss(id, &self.clock.now());
                }
            }
            _ => {}
        }
        Ok(())
    }

    async fn press(&mut self, canvas: &CanvasId, button: Button) {
        if let Some(screen) = self.screens.name_of(canvas)
            && let Some((command, question)) = self.engine.action(screen, button, &self.clock.now())
        {
            let press = ButtonPress {
                screen: screen.into(),
                button,
                command,
            };
            self.buttons.press(&self.session, press, question).await;
        }
    }

    fn reload(&mut self) {
        match self.file.load() {
            Ok(dashboard) => {
                self.engine.reload(dashboard);
                self.start_sources();
                self.buttons.close_question(&self.session);
                program::note(format!("Loaded {} again.", self.file.name));
            }
            Err(error) => program::warn(format!("The dashboard goes on as it was.\n{error}")),
        }
    }

    fn start_sources(&mut self) {
        let dashboard = self.engine.dashboard();
        self.sources
            .keep_running(&dashboard.sources, dashboard.system_paths());
    }

    /// Tells the session what the engine wants by now.
    fn present(&mut self) {
        let (width, _) = self.session.size(&self.session.chosen_canvas());
        let updates = self.engine.advance(&self.clock.now(), width);
        self.screens.update(&self.session, updates);
        // With its screen, the reason for a question has gone.
        if self
            .buttons
            .asking_screen()
            .is_some_and(|name| !self.screens.shows(name))
        {
            self.buttons.close_question(&self.session);
        }
        self.present_alerts();
        self.present_display();
        for entry in self.engine.take_log() {
            match entry {
                LogEntry::Warning(diagnostic) => self.file.warn(&diagnostic),
                LogEntry::Expired(name, age) => {
                    let (name, age) = (quoted(&name), humantime::format_duration(age));
                    program::warn(format!(
                        "Source {name} has no value: its last reading is older than {age}."
                    ));
                }
                LogEntry::Recovered(name) => {
                    program::note(format!("Source {} has a value again.", quoted(&name)))
                }
            }
        }
    }

    fn present_alerts(&mut self) {
        let mut before = std::mem::take(&mut self.alerts);
        for (id, text) in self.engine.alerts() {
            if before.remove(&id).as_deref() != Some(text) {
                self.session.notify(&notification_name(id), text);
            }
            self.alerts.insert(id, text.into());
        }
        for id in before.into_keys() {
            self.session.withdraw(&notification_name(id));
        }
    }

    /// A hidden layer borrows the settings, so they go back however this program ends.
    fn present_display(&mut self) {
        let wanted = self.engine.display();
        if std::mem::replace(&mut self.display, wanted) == wanted {
            return;
        }
        let values = [
            (
                Setting::Backlight,
                wanted.backlight.map(|percent| i32::from(percent).into()),
            ),
            (Setting::Inverted, wanted.inverted.map(Field::from)),
            (Setting::Power, wanted.power.map(Field::from)),
        ];
        let loans = values
            .into_iter()
            .filter_map(|(setting, value)| Some((setting, value?)));
        let plan = LayerPlan {
            is_hidden: true,
            loans: loans.collect(),
            renews_loans: true,
            outlasts_removal: true,
            ..LayerPlan::default()
        };
        let canvas = self.session.own_layer("dashboard", plan);
        // A picture, even of nothing, brings back a layer that someone has removed.
        self.session.show(&canvas, Vec::new());
    }
}

fn notification_name(alert: u64) -> String {
    format!("dashboard-{}-{alert}", std::process::id())
}
