//! Whether an alert is up.

use std::time::Duration;

use crate::dashboard::moment::WakeUp;
use crate::dashboard::plan::AlertPlan;
use crate::dashboard::template::Scope;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum AlertPhase {
    Clear,
    Raised,
    /// By a person, at this time.
    Dismissed(Duration),
}

#[derive(Debug)]
pub struct AlertState {
    /// Stays the same across a reload.
    pub id: u64,
    phase: AlertPhase,
    /// How long `when` has held. Time in which it could not be decided does not count.
    held: Duration,
    /// The time of the last update, if `when` held then.
    held_at: Option<Duration>,
    /// What its notification says, while it has one.
    pub text: Option<String>,
    pub due: WakeUp,
}

impl AlertState {
    pub fn new(id: u64) -> Self {
        Self {
            id,
            phase: AlertPhase::Clear,
            held: Duration::ZERO,
            held_at: None,
            text: None,
            due: WakeUp::AT_ONCE,
        }
    }

    pub fn dismiss(&mut self, now: Duration) {
        if self.phase == AlertPhase::Raised {
            (self.phase, self.text, self.due) = (AlertPhase::Dismissed(now), None, WakeUp::AT_ONCE);
        }
    }

    pub fn update(&mut self, alert: &AlertPlan, scope: &mut Scope<'_>) {
        let now = scope.now().steady;
        if let Some(then) = self.held_at.take() {
            self.held += now.saturating_sub(then);
        }
        let mut rises_at = None;
        match alert.when.holds(scope) {
            Some(true) => {
                self.held_at = Some(now);
                rises_at = self.rises_at(alert, now, scope);
            }
            Some(false) => *self = Self::new(self.id),
            None => {}
        }
        if rises_at.take_if(|time| *time <= now).is_some() {
            self.phase = AlertPhase::Raised;
        }
        // D-Bus cannot carry a NUL.
        let text = || alert.text.text(scope).replace('\0', "");
        self.text = (self.phase == AlertPhase::Raised).then(text);
        self.due = WakeUp::new(rises_at, scope.tick.take(), scope.now());
    }

    /// If `when` goes on holding.
    fn rises_at(
        &self,
        alert: &AlertPlan,
        now: Duration,
        scope: &mut Scope<'_>,
    ) -> Option<Duration> {
        match self.phase {
            AlertPhase::Clear => Some(now + alert.delay.value(scope)?.saturating_sub(self.held)),
            AlertPhase::Dismissed(time) => Some(time + alert.repeat.as_ref()?.value(scope)?),
            AlertPhase::Raised => None,
        }
    }
}
