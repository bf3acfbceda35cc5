//! Going on with an edited file: what is unchanged keeps its state.

use super::alert::AlertState;
use super::{DisplayValues, Engine};
use crate::dashboard::Dashboard;
use crate::dashboard::plan::Recording;
use crate::dashboard::source::SYSTEM;

impl Engine {
    /// Takes `dashboard` in the place of the one that runs.
    pub fn reload(&mut self, dashboard: Dashboard) {
        let mut old = std::mem::replace(self, Self::new(dashboard));
        let places_before = self.places_in(&old.dashboard);
        for (place, before) in places_before.iter().enumerate() {
            if let Some(before) = *before {
                self.latest[place] = std::mem::take(&mut old.latest[before]);
                self.has_expired[place] = old.has_expired[before];
            }
        }
        self.keep_histories(&old, &places_before);
        self.keep_alerts(&mut old);
        let earlier_screens = old.dashboard.screen_names().map(String::from);
        let is_gone = |name: &String| self.dashboard.screen_names().all(|kept| kept != name);
        self.removed_screens = earlier_screens
            .chain(old.removed_screens)
            .filter(is_gone)
            .collect();
        let plan = &self.dashboard.display;
        self.display = DisplayValues {
            backlight: plan.backlight.as_ref().and(old.display.backlight),
            inverted: plan.inverted.as_ref().and(old.display.inverted),
            power: plan.power.as_ref().and(old.display.power),
        };
    }

    /// For each source, its place in `old` if it is unchanged.
    fn places_in(&self, old: &Dashboard) -> Vec<Option<usize>> {
        let place = |source| old.sources.iter().position(|other| other == source);
        let places = self.dashboard.sources.iter().map(place);
        // A file that does not use `system` has not kept it up to date.
        let system = old
            .source_named(SYSTEM)
            .filter(|_| !old.system_paths().is_empty());
        places.chain([system]).collect()
    }

    fn keep_histories(&mut self, old: &Self, places_before: &[Option<usize>]) {
        let mut room = self.room_for_histories();
        for (recording, recorder) in self.dashboard.recordings.iter().zip(&mut self.recorders) {
            let mut sources = places_before.iter().enumerate();
            if sources.any(|(place, before)| before.is_none() && recording.sources.contains(place))
            {
                continue;
            }
            let candidates = old.dashboard.recordings.iter().zip(&old.recorders);
            let alike = candidates.filter(|(other, _)| other.subject == recording.subject);
            let differs = |other: &Recording| other.written_span != recording.written_span;
            if let Some((_, kept)) = alike.min_by_key(|(other, _)| differs(other))
                && let Some(left) = room.checked_sub(kept.count())
            {
                (*recorder, room) = (kept.clone(), left);
            }
        }
    }

    fn keep_alerts(&mut self, old: &mut Self) {
        let states = std::mem::take(&mut old.alerts);
        let mut earlier: Vec<_> = old.dashboard.alerts.iter().zip(states).collect();
        self.next_alert_id = old.next_alert_id;
        for (alert, state) in self.dashboard.alerts.iter().zip(&mut self.alerts) {
            let due = state.due;
            *state = match earlier
                .iter()
                .position(|(other, _)| other.written == alert.written)
            {
                Some(place) => earlier.remove(place).1,
                None => {
                    self.next_alert_id += 1;
                    AlertState::new(self.next_alert_id - 1)
                }
            };
            state.due = due;
        }
    }
}
