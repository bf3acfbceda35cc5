//! What operators and filters work with: the time, and a count of their work.

use std::sync::LazyLock;

use minijinja::value::ValueKind;
use minijinja::{Environment, State, Value};

use super::no_value::{Evaluated, failed};
use super::value::is_list;
use crate::dashboard::limits;
use crate::dashboard::moment::{Moment, Tick};

/// Of text, in one step of work.
const BYTES_PER_STEP: usize = 64;

/// Holds Jinja's own filters and tests. The fuel of a state made from it counts the steps of work.
static JINJA: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.set_fuel(Some(limits::STEPS));
    environment
});

/// Works on values for one run of one template. It knows nothing of expressions or sources.
pub struct Calculator<'a> {
    pub now: &'a Moment,
    /// How soon the local time can change any result so far.
    pub tick: Option<Tick>,
    /// Counts the work, and applies Jinja's own filters.
    pub jinja: State<'static, 'static>,
}

impl<'a> Calculator<'a> {
    /// `tick` is that of the results before this one.
    pub fn new(now: &'a Moment, tick: Option<Tick>) -> Self {
        Self {
            now,
            tick,
            jinja: JINJA.empty_state(),
        }
    }

    /// The steps of work so far.
    pub fn steps(&self) -> u64 {
        self.jinja.fuel_levels().map_or(0, |(used, _)| used)
    }

    /// Notes that a result can change at each `tick`.
    pub fn depend_on(&mut self, tick: Tick) {
        self.tick = Some(self.tick.map_or(tick, |other| other.min(tick)));
    }

    /// Counts `steps` of work.
    pub fn spend(&self, steps: usize) -> Evaluated<()> {
        Ok(self.jinja.consume_fuel(steps as u64)?)
    }

    /// Counts the work of reading or making this much text.
    pub fn spend_on_text(&self, bytes: usize) -> Evaluated<()> {
        self.spend(1 + bytes / BYTES_PER_STEP)
    }

    /// Counts everything that `value` holds. Lists share their parts, so without this a few steps
    /// could make one that takes years to compare.
    pub fn spend_on_all_of(&self, value: &Value) -> Evaluated<()> {
        self.spend_on_text(value.as_str().map_or(0, str::len))?;
        if is_list(value) {
            value
                .try_iter()?
                .try_for_each(|item| self.spend_on_all_of(&item))?;
        } else if value.kind() == ValueKind::Map {
            for key in value.try_iter()? {
                self.spend_on_all_of(&key)?;
                self.spend_on_all_of(&value.get_item(&key)?)?;
            }
        }
        Ok(())
    }

    /// The items of a list, or the names of some fields. An item may be `null`.
    pub fn elements(&self, list: &Value) -> Evaluated<Vec<Value>> {
        if !is_list(list) && list.kind() != ValueKind::Map {
            return failed(format!("a {} is not a list", list.kind()));
        }
        let counted = |item| self.spend(1).and(Ok(item));
        list.try_iter()?.map(counted).collect()
    }
}
