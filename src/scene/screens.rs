//! Which screen is current. A screen exists while some layer names it.

use std::collections::BTreeMap;
use std::time::Duration;

use super::LayerInfo;
use crate::request::{CallerError, Reason};
use crate::wording::{did_you_mean, quoted};

/// A screen whose layers are all hidden is empty. It can be asked for by name, and is otherwise
/// skipped.
#[derive(Default)]
pub struct Screens {
    /// Sorted, which is the order of rotation.
    names: Vec<String>,
    /// For each name, whether a visible layer has it.
    is_filled: Vec<bool>,
    current: usize,
    /// The current one was empty when it was asked for, and has been since.
    is_wanted_empty: bool,
    since: Duration,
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
        let mut screens = BTreeMap::<&str, bool>::new();
        for layer in layers.filter(|layer| !layer.screen.is_empty()) {
            *screens.entry(&layer.screen).or_default() |= layer.visible;
        }
        self.names = screens.keys().map(|&name| name.into()).collect();
        self.is_filled = screens.into_values().collect();
        self.current = self
            .names
            .iter()
            .position(|name| *name >= before)
            .unwrap_or(0);

        let is_same = self.current() == before;
        let is_empty = self.is_filled.get(self.current) == Some(&false);
        self.is_wanted_empty &= is_same && is_empty;
        let is_held = self.is_wanted_empty || (is_paused && is_same);
        if is_empty && !is_held {
            self.current = self.next(true).unwrap_or(self.current);
        }
        if self.current() != before || !was_rotating {
            self.restart(now);
        }
    }

    /// Makes the screen of this name current, for a whole interval.
    pub fn show(&mut self, name: &str, now: Duration) -> Result<(), CallerError> {
        let Some(index) = self.names.iter().position(|known| known == name) else {
            let nearest = did_you_mean(name, &self.names);
            return Err(Reason::NotFound.because(format!(
                "There is no screen {}. {nearest}A screen exists once it is some layer's Screen.",
                quoted(name)
            )));
        };
        self.current = index;
        self.is_wanted_empty = !self.is_filled[index];
        self.restart(now);
        Ok(())
    }

    /// Moves to the nearest other screen that is not empty, if there is one.
    pub fn step(&mut self, forwards: bool, now: Duration) {
        if let Some(next) = self.next(forwards) {
            (self.current, self.is_wanted_empty) = (next, false);
        }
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

    fn next(&self, forwards: bool) -> Option<usize> {
        let count = self.names.len();
        let at = |distance: usize| {
            let ahead = if forwards { distance } else { count - distance };
            (self.current + ahead) % count
        };
        (1..count).map(at).find(|&index| self.is_filled[index])
    }
}
