//! What templates can see, and what is learnt while they run.

use minijinja::Value;

use super::compile::TemplateUses;
use super::no_value::NoValue;
use crate::dashboard::moment::{Moment, Tick};
use crate::dashboard::values::{LatestReadings, SourceSet};

/// The surroundings of all templates of one screen, at one moment.
pub struct Scope<'a> {
    pub(super) sources: &'a [LatestReadings],
    pub(super) now: &'a Moment,
    /// The innermost is last.
    pub(super) locals: Vec<(String, LocalValue)>,
    /// Whether any template uses `per_second`, which costs a second look at each named value.
    pub(super) wants_rates: bool,
    /// The work so far.
    pub(super) steps: u64,
    /// How soon the local time can change any result so far.
    pub tick: Option<Tick>,
    /// At most one for each line.
    pub complaints: Vec<Complaint>,
}

/// Why a template gave no value, where its author would want to know.
#[derive(Debug)]
pub struct Complaint {
    /// Of the template.
    pub line: usize,
    why: NoValue,
}

impl Complaint {
    /// The cause and the cure.
    pub fn explained(&self) -> Option<(String, String)> {
        self.why.explained()
    }

    pub fn is_of_a_limit(&self) -> bool {
        self.why.is_limit()
    }
}

/// A value that a template has named.
#[derive(Clone, Debug, Default)]
pub(super) struct LocalValue {
    /// Undefined for no value.
    pub value: Value,
    /// What it was at the reading before, if `per_second` may ask.
    pub earlier: Value,
    /// What it was made from.
    pub sources: SourceSet,
}

/// One item of a list.
#[derive(Clone, Debug)]
pub struct ListItem {
    pub(super) local: LocalValue,
    /// What tells it from the others from one reading to the next: its `name` or `id`, or else
    /// its place.
    pub identity: String,
    /// Its place among the items that are shown, and their number.
    pub(super) place: (usize, usize),
}

impl ListItem {
    /// Gives each its place, which `loop` tells.
    pub(super) fn number(items: &mut [Self]) {
        let count = items.len();
        for (index, item) in items.iter_mut().enumerate() {
            item.place = (index, count);
        }
    }

    pub(super) fn as_loop(&self) -> LocalValue {
        let (index, count) = self.place;
        let value = Value::from_pairs([
            ("index", Value::from(index + 1)),
            ("index0", index.into()),
            ("revindex", (count - index).into()),
            ("first", (index == 0).into()),
            ("last", (index + 1 == count).into()),
            ("length", count.into()),
        ]);
        LocalValue::constant(value)
    }
}

impl LocalValue {
    fn constant(value: Value) -> Self {
        Self {
            earlier: value.clone(),
            value,
            sources: SourceSet::default(),
        }
    }
}

impl<'a> Scope<'a> {
    /// `sources` are in the order of the names that the templates were compiled with, and
    /// `uses` is what that found.
    pub fn new(sources: &'a [LatestReadings], now: &'a Moment, uses: &TemplateUses) -> Self {
        Self {
            sources,
            now,
            locals: Vec::new(),
            wants_rates: uses.rates,
            steps: 0,
            tick: None,
            complaints: Vec::new(),
        }
    }

    pub fn now(&self) -> &'a Moment {
        self.now
    }

    /// Notes that what the template on `line` gave is of no use. `why` is whole sentences.
    pub fn reject(&mut self, line: usize, why: String) {
        self.complain(line, &NoValue::Unsuitable(why));
    }

    /// Runs `work` with `item` and `loop` set.
    pub fn with_item<T>(&mut self, item: &ListItem, work: impl FnOnce(&mut Self) -> T) -> T {
        self.locals.push(("loop".into(), item.as_loop()));
        self.locals.push(("item".into(), item.local.clone()));
        let result = work(self);
        self.locals.truncate(self.locals.len() - 2);
        result
    }

    pub(super) fn complain(&mut self, line: usize, why: &NoValue) {
        if matches!(why, NoValue::Missing) {
            return;
        }
        let why = why.clone();
        match self.complaints.iter_mut().find(|other| other.line == line) {
            Some(other) if why.is_limit() => other.why = why,
            Some(_) => {}
            None => self.complaints.push(Complaint { line, why }),
        }
    }
}
