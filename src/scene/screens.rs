//! Which screen is current. A screen exists while some layer names it.

use std::collections::BTreeSet;
use std::time::Duration;

use super::LayerInfo;
use crate::request::{CallerError, Reason};
use crate::wording::{did_you_mean, quoted};

#[derive(Default)]
pub struct Screens {
    /// Sorted, which is the order of rotation.
    names: Vec<String>,
    current: usize,
    since: Duration,
}

impl Screens {
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn current(&self) -> &str {
        self.names.get(self.current).map_or("", String::as_str)
    }

    pub fn shows(&self, layer: &LayerInfo) -> bool {
        layer.visible && (layer.screen.is_empty() || layer.screen == self.current())
    }

    /// Takes the screens of all layers. If the current one is not among them, the next one follows.
    pub fn list<'a>(&mut self, screens: impl Iterator<Item = &'a str>, now: Duration) {
        let before = self.current().to_owned();
        let was_rotating = self.names.len() > 1;
        self.names = screens
            .filter(|name| !name.is_empty())
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(Into::into)
            .collect();
        self.current = self
            .names
            .iter()
            .position(|name| *name >= before)
            .unwrap_or(0);
        if self.current() != before || !was_rotating {
            self.restart(now);
        }
    }

    pub fn show(&mut self, name: &str, now: Duration) -> Result<(), CallerError> {
        self.current = self
            .names
            .iter()
            .position(|known| known == name)
            .ok_or_else(|| {
                let nearest = did_you_mean(name, &self.names);
                Reason::NotFound.because(format!(
                    "There is no screen {}. {nearest}A screen exists once it is some layer's \
                     Screen.",
                    quoted(name)
                ))
            })?;
        self.restart(now);
        Ok(())
    }

    pub fn step(&mut self, forwards: bool, now: Duration) {
        let count = self.names.len().max(1);
        self.current = (self.current + if forwards { 1 } else { count - 1 }) % count;
        self.restart(now);
    }

    /// Gives the current screen a whole interval.
    pub fn restart(&mut self, now: Duration) {
        self.since = now;
    }

    pub fn rotates_at(&self, interval: Duration) -> Option<Duration> {
        (self.names.len() > 1).then(|| self.since + interval)
    }
}
