//! A running dashboard: it takes readings and the time, and says what to show.
//!
//! Each screen, alert and graph knows the sources that it reads and when the time alone can change
//! it, and is worked out again only then.

mod alert;
mod content;
mod history;
mod log;
mod recorder;
mod reload;
#[cfg(test)]
mod tests;
mod widget;

use std::time::Duration;

pub use self::content::ScreenContent;
pub use self::log::LogEntry;

use self::alert::AlertState;
use self::content::Composer;
use self::log::PendingLog;
use self::recorder::GraphRecorder;
use super::limits;
use super::moment::{Moment, WakeUp};
use super::plan::{Dashboard, Formula};
use super::source::ShellCommand;
use super::template::{Scope, from_json};
use super::values::LatestReadings;
use crate::buttons::Button;

/// A dashboard, and all that it remembers.
pub struct Engine {
    dashboard: Dashboard,
    /// For each source, with `system` last.
    latest: Vec<LatestReadings>,
    /// For each source, whether age is why it has no value.
    has_expired: Vec<bool>,
    recorders: Vec<GraphRecorder>,
    alerts: Vec<AlertState>,
    next_alert_id: u64,
    display: DisplayValues,
    display_due: WakeUp,
    screens_due: Vec<WakeUp>,
    /// Screens that a reload has taken away since the last update.
    removed_screens: Vec<String>,
    log: PendingLog,
}

/// What `[display]` asks for. A setting whose template has no value stays as it was.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct DisplayValues {
    /// In percent.
    pub backlight: Option<u8>,
    /// Whether dark and light are swapped.
    pub inverted: Option<bool>,
    /// Whether the panel is on.
    pub power: Option<bool>,
}

/// A screen that has been worked out again.
#[derive(Debug)]
pub struct ScreenUpdate {
    /// As the file calls it.
    pub name: String,
    /// Its place in the file, from 0.
    pub place: usize,
    /// `None` if it is hidden.
    pub content: Option<ScreenContent>,
}

impl Engine {
    /// No source has a value yet.
    pub fn new(dashboard: Dashboard) -> Self {
        let sources = dashboard.sources.len() + 1;
        let alerts = dashboard.alerts.len() as u64;
        Self {
            latest: vec![LatestReadings::default(); sources],
            has_expired: vec![false; sources],
            recorders: vec![GraphRecorder::new(); dashboard.recordings.len()],
            alerts: (0..alerts).map(AlertState::new).collect(),
            next_alert_id: alerts,
            display: DisplayValues::default(),
            display_due: WakeUp::AT_ONCE,
            screens_due: vec![WakeUp::AT_ONCE; dashboard.screens.len()],
            removed_screens: Vec::new(),
            log: PendingLog::default(),
            dashboard,
        }
    }

    /// What it runs.
    pub fn dashboard(&self) -> &Dashboard {
        &self.dashboard
    }

    /// Takes what the source `name` has read, or `None` if it has failed.
    pub fn take_reading(&mut self, name: &str, reading: Option<serde_json::Value>, now: &Moment) {
        let Some(source) = self.dashboard.source_named(name) else {
            return;
        };
        if std::mem::take(&mut self.has_expired[source]) && reading.is_some() {
            self.log.entries.push(LogEntry::Recovered(name.into()));
        }
        match reading {
            Some(json) => self.latest[source].set(from_json(json), now.steady),
            None => self.latest[source].lose(),
        }
        self.note_change(source);
        // These miss no reading, however many come between two pictures.
        self.catch_up(now);
    }

    /// A person has taken down the notification of the alert `id`.
    pub fn dismiss(&mut self, id: u64, now: &Moment) {
        let alert = self.alerts.iter_mut().find(|alert| alert.id == id);
        alert
            .into_iter()
            .for_each(|alert| alert.dismiss(now.steady));
    }

    /// Has everything worked out again, as when the clock has been set or the panel has another size.
    pub fn invalidate(&mut self) {
        self.screens_due.fill(WakeUp::AT_ONCE);
        self.display_due = WakeUp::AT_ONCE;
        let alerts = self.alerts.iter_mut().map(|alert| &mut alert.due);
        let recorders = self.recorders.iter_mut().map(|recorder| &mut recorder.due);
        for due in alerts.chain(recorders.filter(|due| due.wall.is_some())) {
            *due = WakeUp::AT_ONCE;
        }
    }

    /// Brings everything up to `now`, for a panel of this `width`. Gives the screens that may have changed.
    pub fn advance(&mut self, now: &Moment, width: i64) -> Vec<ScreenUpdate> {
        self.catch_up(now);
        if self.display_due.has_come(now) {
            self.update_display(now);
        }
        let removal = |name| ScreenUpdate {
            name,
            place: 0,
            content: None,
        };
        let mut updates: Vec<_> = self.removed_screens.drain(..).map(removal).collect();
        for (place, screen) in self.dashboard.screens.iter().enumerate() {
            if !self.screens_due[place].has_come(now) {
                continue;
            }
            let mut scope = Scope::new(&self.latest, now, &self.dashboard.uses);
            let mut composer = Composer {
                dashboard: &self.dashboard,
                recorders: &self.recorders,
                width: width.max(1) as usize,
                list_cells: 0,
                moves_at: None,
            };
            let content = composer.screen(screen, &mut scope);
            self.screens_due[place] = WakeUp::new(composer.moves_at, scope.tick, now);
            self.log.note_complaints(scope);
            let name = screen.name.clone();
            updates.push(ScreenUpdate {
                name,
                place,
                content,
            });
        }
        updates
    }

    /// When [`Engine::advance`] is next needed, unless a reading comes first.
    pub fn wake_up(&self) -> WakeUp {
        let expiries = (0..self.latest.len()).filter_map(|source| self.expiry(source));
        let first_expiry = WakeUp {
            steady: expiries.map(|(time, _)| time).min(),
            wall: None,
        };
        let alerts = self.alerts.iter().map(|alert| alert.due);
        let recorders = self.recorders.iter().map(|recorder| recorder.due);
        let all = alerts
            .chain(recorders)
            .chain(self.screens_due.iter().copied());
        all.fold(first_expiry.or(self.display_due), WakeUp::or)
    }

    /// The id and the text of each alert that is up.
    pub fn alerts(&self) -> impl Iterator<Item = (u64, &str)> {
        let alerts = self.alerts.iter();
        alerts.filter_map(|alert| Some((alert.id, alert.text.as_deref()?)))
    }

    /// As of the last [`Engine::advance`].
    pub fn display(&self) -> DisplayValues {
        self.display
    }

    /// The command of `button` on the screen `name`, and the question to ask first.
    pub fn action(
        &self,
        name: &str,
        button: Button,
        now: &Moment,
    ) -> Option<(ShellCommand, Option<String>)> {
        let screen = self.dashboard.screens.iter().find(|it| it.name == name)?;
        let action = screen.buttons.iter().find(|it| it.button == button)?;
        let mut scope = Scope::new(&self.latest, now, &self.dashboard.uses);
        let question = action.confirm.as_ref().map(|it| it.text(&mut scope));
        Some((action.command.clone(), question))
    }

    /// What has come up for the log since the last call.
    pub fn take_log(&mut self) -> Vec<LogEntry> {
        std::mem::take(&mut self.log.entries)
    }

    /// When the value of `source` expires, and at what age.
    fn expiry(&self, source: usize) -> Option<(Duration, Duration)> {
        let age = self.dashboard.sources.get(source)?.stale?;
        Some((self.latest[source].time()? + age, age))
    }

    /// Makes all that reads `source` due.
    fn note_change(&mut self, source: usize) {
        let Dashboard {
            screens,
            alerts,
            recordings,
            display,
            ..
        } = &self.dashboard;
        let screens = screens
            .iter()
            .map(|it| it.sources)
            .zip(&mut self.screens_due);
        let alerts = alerts
            .iter()
            .zip(&mut self.alerts)
            .map(|(it, state)| (it.sources, &mut state.due));
        let recordings = recordings
            .iter()
            .zip(&mut self.recorders)
            .map(|(it, state)| (it.sources, &mut state.due));
        let all = screens
            .chain(alerts)
            .chain(recordings)
            .chain([(display.sources, &mut self.display_due)]);
        for (_, due) in all.filter(|(sources, _)| sources.contains(source)) {
            *due = WakeUp::AT_ONCE;
        }
    }

    /// Brings the values, the histories and the alerts up to `now`.
    fn catch_up(&mut self, now: &Moment) {
        for source in 0..self.dashboard.sources.len() {
            if let Some((_, age)) = self.expiry(source).filter(|(time, _)| *time <= now.steady) {
                self.latest[source].lose();
                self.has_expired[source] = true;
                let name = self.dashboard.sources[source].name.clone();
                self.log.entries.push(LogEntry::Expired(name, age));
                self.note_change(source);
            }
        }

        let mut room = self.room_for_histories();
        let mut scope = Scope::new(&self.latest, now, &self.dashboard.uses);
        for (recording, recorder) in self.dashboard.recordings.iter().zip(&mut self.recorders) {
            if recorder.due.has_come(now) {
                let most = room + recorder.count();
                recorder.record(recording, most, &mut scope);
                room = most.saturating_sub(recorder.count());
                // No reading has made its screen due, then.
                if recording.sources.is_empty() {
                    self.screens_due.fill(WakeUp::AT_ONCE);
                }
            }
        }
        self.log.note_complaints(scope);

        let mut scope = Scope::new(&self.latest, now, &self.dashboard.uses);
        for (alert, state) in self.dashboard.alerts.iter().zip(&mut self.alerts) {
            if state.due.has_come(now) {
                state.update(alert, &mut scope);
            }
        }
        self.log.note_complaints(scope);
    }

    fn room_for_histories(&self) -> usize {
        limits::HISTORIES.saturating_sub(self.recorders.iter().map(GraphRecorder::count).sum())
    }

    fn update_display(&mut self, now: &Moment) {
        fn update<T: Copy>(
            setting: &mut Option<T>,
            formula: Option<&Formula<T>>,
            scope: &mut Scope<'_>,
        ) {
            *setting = formula
                .and_then(|formula| formula.value(scope))
                .or(*setting);
        }
        let plan = &self.dashboard.display;
        let mut scope = Scope::new(&self.latest, now, &self.dashboard.uses);
        update(
            &mut self.display.backlight,
            plan.backlight.as_ref(),
            &mut scope,
        );
        update(
            &mut self.display.inverted,
            plan.inverted.as_ref(),
            &mut scope,
        );
        update(&mut self.display.power, plan.power.as_ref(), &mut scope);
        self.display_due = WakeUp::new(None, scope.tick, now);
        self.log.note_complaints(scope);
    }
}
