//! Which screen is current. A screen exists while some layer names it.

use std::collections::BTreeMap;
use std::time::Duration;

use super::LayerInfo;
use crate::request::{CallerError, Reason};
use crate::wording::{did_you_mean, quoted};

/// How long a screen that was current before a restart is waited for. Its program may be starting
/// again too.
const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// What its layers say of a screen.
#[derive(Clone, Copy, Default)]
struct ScreenSummary {
    /// Whether a visible layer has it.
    is_filled: bool,
    order: i32,
    seconds: u32,
}

impl ScreenSummary {
    fn add(&mut self, layer: &LayerInfo) {
        self.is_filled |= layer.visible;
        self.seconds = self.seconds.max(layer.screen_seconds);
        let orders = [self.order, layer.screen_order].into_iter();
        self.order = orders.filter(|&order| order != 0).min().unwrap_or(0);
    }
}

/// A screen whose layers are all hidden is empty. It can be asked for by name, and is otherwise
/// skipped.
#[derive(Default)]
pub struct Screens {
    /// In the order of rotation.
    names: Vec<String>,
    /// One for each name.
    summaries: Vec<ScreenSummary>,
    current: usize,
    /// The current one was empty when it was asked for, and has been since.
    was_chosen_empty: bool,
    since: Duration,
    /// The screen to show as soon as it has something on it, and until when.
    awaited: Option<(String, Duration)>,
}

impl Screens {
    /// Every screen, the empty ones too.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Empty if there is no screen.
    pub fn current(&self) -> &str {
        self.names.get(self.current).map_or("", String::as_str)
    }

    /// The screen that should be current, though it may not be there yet.
    pub fn chosen(&self) -> &str {
        let awaited = self.awaited.as_ref();
        awaited.map_or(self.current(), |(name, _)| name)
    }

    /// How long the current screen has asked to show, if it has.
    pub fn own_interval(&self) -> Option<Duration> {
        let seconds = self.summaries.get(self.current)?.seconds;
        (seconds > 0).then(|| Duration::from_secs(seconds.into()))
    }

    /// Whether `layer` is part of the picture now.
    pub fn shows(&self, layer: &LayerInfo) -> bool {
        layer.visible && (layer.screen.is_empty() || layer.screen == self.current())
    }

    /// Takes the screens of all layers. If the current one has gone, the next one follows. So it
    /// does if the current one is empty, unless it was asked for so or the rotation `is_paused`.
    pub fn list<'a>(
        &mut self,
        layers: impl Iterator<Item = &'a LayerInfo>,
        is_paused: bool,
        now: Duration,
    ) {
        let before = self.current().to_owned();
        let was_rotating = self.next(true).is_some();
        let order_before = self.summaries.get(self.current).map(|old| old.order);
        let mut by_name = BTreeMap::<&str, ScreenSummary>::new();
        for layer in layers.filter(|layer| !layer.screen.is_empty()) {
            by_name.entry(&layer.screen).or_default().add(layer);
        }
        let mut screens: Vec<_> = by_name.into_iter().collect();
        screens.sort_by_key(|(_, summary)| summary.order);
        let following = screens
            .iter()
            .position(|(name, summary)| (Some(summary.order), *name) > (order_before, &before));
        self.names = screens.iter().map(|&(name, _)| name.into()).collect();
        self.summaries = screens.into_iter().map(|(_, summary)| summary).collect();
        self.current = self.position(&before).or(following).unwrap_or(0);

        self.stop_awaiting_if_late(now);
        let awaited = self.position(self.chosen());
        if let Some(index) = awaited.filter(|&index| self.summaries[index].is_filled) {
            (self.current, self.awaited) = (index, None);
        }

        let is_same = self.current() == before;
        let is_empty = self.is_filled(self.current) == Some(false);
        self.was_chosen_empty &= is_same && is_empty;
        let is_held = self.was_chosen_empty || (is_paused && is_same);
        if is_empty && !is_held {
            self.current = self.next(true).unwrap_or(self.current);
        }
        if self.current() != before || !was_rotating {
            self.restart(now);
        }
    }

    /// Makes the screen of this name current, for a whole interval.
    pub fn show(&mut self, name: &str, now: Duration) -> Result<(), CallerError> {
        let Some(index) = self.position(name) else {
            let nearest = did_you_mean(name, &self.names);
            return Err(Reason::NotFound.because(format!(
                "There is no screen {}. {nearest}A screen exists once it is some layer's Screen.",
                quoted(name)
            )));
        };
        self.current = index;
        self.was_chosen_empty = !self.summaries[index].is_filled;
        self.awaited = None;
        self.restart(now);
        Ok(())
    }

    /// Shows the screen now, or else when it comes, unless another is chosen first.
    pub fn show_or_await(&mut self, name: &str, now: Duration) {
        if !name.is_empty() && self.show(name, now).is_err() {
            self.awaited = Some((name.into(), now + LONGEST_WAIT));
        }
    }

    /// A screen that comes much later is a new one, and should not push another aside.
    pub fn stop_awaiting_if_late(&mut self, now: Duration) {
        self.awaited.take_if(|(_, until)| *until < now);
    }

    /// Moves to the nearest other screen that is not empty, if there is one.
    pub fn step(&mut self, forwards: bool, now: Duration) {
        if let Some(next) = self.next(forwards) {
            (self.current, self.was_chosen_empty) = (next, false);
        }
        self.awaited = None;
        self.restart(now);
    }

    /// Gives the current screen a whole interval.
    pub fn restart(&mut self, now: Duration) {
        self.since = now;
    }

    /// `None` if there is no screen to go to.
    pub fn rotates_at(&self, interval: Duration) -> Option<Duration> {
        self.next(true).map(|_| self.since + interval)
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known == name)
    }

    fn is_filled(&self, index: usize) -> Option<bool> {
        Some(self.summaries.get(index)?.is_filled)
    }

    fn next(&self, forwards: bool) -> Option<usize> {
        let count = self.names.len();
        let at = |distance: usize| {
            let ahead = if forwards { distance } else { count - distance };
            (self.current + ahead) % count
        };
        (1..count)
            .map(at)
            .find(|&index| self.summaries[index].is_filled)
    }
}
