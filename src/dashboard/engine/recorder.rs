//! Keeping the histories of one graph, whether or not it shows.

use std::collections::BTreeMap;
use std::time::Duration;

use super::history::History;
use crate::dashboard::moment::WakeUp;
use crate::dashboard::plan::Recording;
use crate::dashboard::template::{ListItem, Scope};
use crate::dashboard::{convert, limits};
use crate::readings::Notation;

#[derive(Clone, Debug)]
pub struct GraphRecorder {
    /// By the identity of their item. A graph that stands in no list has one, without a name.
    histories: BTreeMap<String, History>,
    pub due: WakeUp,
}

impl GraphRecorder {
    pub fn new() -> Self {
        Self {
            histories: BTreeMap::new(),
            due: WakeUp::AT_ONCE,
        }
    }

    pub fn history(&self, item: Option<&ListItem>) -> Option<&History> {
        self.histories.get(item.map_or("", |item| &item.identity))
    }

    pub fn count(&self) -> usize {
        self.histories.len()
    }

    /// Adds one dot to each history, of which it may keep `most`.
    pub fn record(&mut self, recording: &Recording, most: usize, scope: &mut Scope<'_>) {
        let mut dots = BTreeMap::new();
        let mut add = |identity: &str, scope: &mut Scope<'_>| {
            let span = recording.span.as_ref().and_then(|span| span.value(scope));
            dots.insert(identity.to_owned(), (reading(recording, scope), span));
        };
        match &recording.list {
            None => add("", scope),
            Some(list) => {
                for item in list.items(scope).unwrap_or_default() {
                    scope.with_item(&item, |scope| add(&item.identity, scope));
                }
            }
        }

        let now = scope.now().steady;
        let newcomers = dots.keys().filter(|it| !self.histories.contains_key(*it));
        let is_crowded = self.count() + newcomers.count() > most;
        // An item that is away gets a gap, and keeps its history while there is room.
        self.histories.retain(|identity, history| {
            let dot: Option<(f64, Option<Duration>)> = dots.remove(identity);
            let (value, span) = dot.unwrap_or_else(|| (f64::NAN, recording.fixed_span()));
            history.record(value, now, span);
            !history.is_empty() && (dot.is_some() || !is_crowded)
        });
        for (identity, (value, span)) in dots.into_iter().filter(|(_, dot)| !dot.0.is_nan()) {
            if self.count() >= most {
                let limit = limits::HISTORIES;
                let why = format!(
                    "The file passes the limit of {limit} graphs with a history. Show fewer items."
                );
                scope.reject(recording.line, why);
                break;
            }
            self.histories
                .entry(identity)
                .or_default()
                .record(value, now, span);
        }

        // With a source, the dots are its readings, whatever else the value depends on.
        let tick = scope.tick.take().filter(|_| recording.sources.is_empty());
        self.due = WakeUp::new(None, tick, scope.now());
    }
}

fn reading(recording: &Recording, scope: &mut Scope<'_>) -> f64 {
    let json = recording.value.json(scope);
    convert::reading(&json, Notation::Either).unwrap_or_else(|why| {
        scope.reject(recording.line, why);
        f64::NAN
    })
}
