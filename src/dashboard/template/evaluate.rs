//! The value of an expression.

use std::collections::HashMap;

use minijinja::value::ValueKind;
use minijinja::{State, Value};

use super::no_value::{NoValue, Outcome, failed, optional};
use super::scope::{Item, Local, Scope};
use super::time::{Now, is_now};
use super::tree::{Arithmetic, Expr};
use super::value::{Number, is_true, present, whole};
use super::{is_list, operators};
use crate::dashboard::values::SourceSet;

/// Of text, in one step of work.
const BYTES_PER_STEP: usize = 64;

/// One run of one template.
pub struct Evaluator<'s, 'a> {
    pub scope: &'s mut Scope<'a>,
    pub line: usize,
    /// Counts the work, and applies Jinja's own filters.
    pub jinja: State<'static, 'static>,
    /// The sources that have been read.
    read: SourceSet,
    /// Whether sources give the reading before their newest.
    is_earlier: bool,
}

impl<'s, 'a> Evaluator<'s, 'a> {
    pub fn new(scope: &'s mut Scope<'a>, line: usize, jinja: State<'static, 'static>) -> Self {
        Self {
            scope,
            line,
            jinja,
            read: SourceSet::default(),
            is_earlier: false,
        }
    }

    /// Counts `steps` of work.
    pub fn spend(&self, steps: usize) -> Outcome<()> {
        Ok(self.jinja.consume_fuel(steps as u64)?)
    }

    /// Counts the work of reading or making this much text.
    pub fn spend_on_text(&self, bytes: usize) -> Outcome<()> {
        self.spend(1 + bytes / BYTES_PER_STEP)
    }

    /// Counts everything that `value` holds. Lists share their parts, so without this a few steps
    /// could make one that takes years to compare.
    pub fn spend_on_all_of(&self, value: &Value) -> Outcome<()> {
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

    pub fn holds(&mut self, expr: &Expr) -> Outcome<bool> {
        Ok(is_true(&self.value(expr)?))
    }

    pub fn value(&mut self, expr: &Expr) -> Outcome {
        let value = match expr {
            Expr::Constant(value) => value.clone(),
            Expr::Source(source) => self.source(*source).unwrap_or_default(),
            Expr::IsStale(source) => self.scope.sources[*source].is_stale().into(),
            Expr::Now => Value::from_object(Now),
            Expr::Local(name) => self.local(name).unwrap_or_default(),
            Expr::Field(parts) => {
                let (whole, key) = (self.value(&parts[0])?, self.value(&parts[1])?);
                self.field(&whole, &key)?
            }
            Expr::Slice(whole, bounds) => self.slice(whole, bounds)?,
            Expr::Not(inner) => (!self.holds(inner)?).into(),
            Expr::And(sides) => self.either_decides(sides, false)?,
            Expr::Or(sides) => self.either_decides(sides, true)?,
            Expr::Binary(operator, sides) => {
                let (left, right) = (self.value(&sides[0])?, self.value(&sides[1])?);
                self.apply(*operator, &left, &right)?
            }
            Expr::Choice(parts) => {
                let chosen = if self.holds(&parts[0])? { 1 } else { 2 };
                self.value(&parts[chosen])?
            }
            Expr::Filter(filter, input, arguments) => {
                let (input, arguments) = (self.value(input), self.arguments(arguments));
                self.filter(filter, input, &arguments)?
            }
            Expr::Test(test, input, arguments) => {
                let (input, arguments) = (self.value(input), self.arguments(arguments));
                self.test(*test, input, &arguments)?.into()
            }
            Expr::PerSecond(counter) => self.per_second(counter)?,
            Expr::List(items) => {
                let items = items.iter().map(|item| self.element(item));
                items.collect::<Outcome<Value>>()?
            }
            Expr::Map(pairs) => {
                let pair =
                    |[key, value]: &[Expr; 2]| Ok((self.element(key)?, self.element(value)?));
                Value::from_pairs(pairs.iter().map(pair).collect::<Outcome<Vec<_>>>()?)
            }
        };
        self.spend_on_text(value.as_str().map_or(0, str::len))?;
        present(value)
    }

    /// A part of a new list, where no value is a `null`.
    fn element(&mut self, expr: &Expr) -> Outcome {
        let value: Value = optional(self.value(expr))?.into();
        self.spend_on_all_of(&value)?;
        Ok(value)
    }

    fn source(&mut self, source: usize) -> Option<Value> {
        self.read.add(source);
        let latest = &self.scope.sources[source];
        if self.is_earlier {
            latest.earlier().map(|(value, _)| value.clone())
        } else {
            latest.value().cloned()
        }
    }

    fn local(&mut self, name: &str) -> Option<Value> {
        let (_, local) = self.scope.locals.iter().rfind(|(known, _)| known == name)?;
        self.read.add_all(local.sources);
        Some(
            if self.is_earlier {
                &local.earlier
            } else {
                &local.value
            }
            .clone(),
        )
    }

    pub fn field(&mut self, whole: &Value, key: &Value) -> Outcome {
        if is_now(whole) {
            return self.field_of_now(key.as_str().unwrap_or_default());
        }
        let mut found = whole.get_item(key)?;
        // A number and its text name the same field: JSON's keys are text, and so is a bare output.
        if found.is_undefined() && key.is_number() {
            found = whole.get_attr(&key.to_string())?;
        } else if found.is_undefined()
            && let Some(Ok(number)) = key.as_str().map(str::parse::<i64>)
        {
            found = whole.get_item(&number.into())?;
        }
        match key.as_str() {
            Some(name) if found.is_undefined() && whole.kind() == ValueKind::Map => {
                let (name, fields) = (name.chars().take(100).collect(), whole.clone());
                Err(NoValue::NoField { name, fields })
            }
            _ => present(found),
        }
    }

    /// `or` and `and`. A side whose truth is `decisive` decides, whatever the other is.
    fn either_decides(&mut self, [left, right]: &[Expr; 2], decisive: bool) -> Outcome {
        match self.value(left) {
            Ok(value) if is_true(&value) == decisive => Ok(value),
            Ok(_) => self.value(right),
            Err(why) if why.is_limit() => Err(why),
            Err(why) => {
                let right = optional(self.value(right))?;
                right.filter(|value| is_true(value) == decisive).ok_or(why)
            }
        }
    }

    fn slice(&mut self, sliced: &Expr, bounds: &[Option<Expr>; 3]) -> Outcome {
        let sliced = self.value(sliced)?;
        let mut bound = |index: usize| {
            let bound = bounds[index].as_ref();
            bound.map(|bound| whole(&self.value(bound)?)).transpose()
        };
        let (start, stop, step) = (bound(0)?, bound(1)?, bound(2)?.unwrap_or(1));
        if step == 0 {
            return failed("a slice cannot have a step of 0");
        }
        if is_list(&sliced) {
            let indices = operators::slice(sliced.len().unwrap_or(0), start, stop, step);
            let item = |index| self.spend(1).and(Ok(sliced.get_item_by_index(index)?));
            return indices.map(item).collect();
        }
        let characters: Vec<char> = self.text(&sliced)?.chars().collect();
        let indices = operators::slice(characters.len(), start, stop, step);
        Ok(indices
            .map(|index| characters[index])
            .collect::<String>()
            .into())
    }

    /// The items of a list, or the names of some fields. An item may be `null`.
    pub fn elements(&self, list: &Value) -> Outcome<Vec<Value>> {
        if !is_list(list) && list.kind() != ValueKind::Map {
            return failed(format!("a {} is not a list", list.kind()));
        }
        let counted = |item| self.spend(1).and(Ok(item));
        list.try_iter()?.map(counted).collect()
    }

    /// The value of `expr`, with the sources that it was made from.
    fn traced(&mut self, expr: &Expr) -> (Outcome, SourceSet) {
        let outer = std::mem::take(&mut self.read);
        let (value, read) = (self.value(expr), self.read);
        self.read.add_all(outer);
        (value, read)
    }

    fn earlier(&mut self, expr: &Expr) -> Outcome {
        let outer = std::mem::replace(&mut self.is_earlier, true);
        let value = self.value(expr);
        self.is_earlier = outer;
        value
    }

    /// The value of `expr`, to be given a name.
    pub fn named(&mut self, expr: &Expr) -> Outcome<Local> {
        let (value, sources) = self.traced(expr);
        let value = value?;
        let earlier = if self.scope.wants_rates {
            optional(self.earlier(expr))?
        } else {
            None
        };
        Ok(Local {
            value,
            earlier: earlier.unwrap_or_default(),
            sources,
        })
    }

    /// The items of the list that `expr` gives.
    pub fn items(&mut self, expr: &Expr) -> Outcome<Vec<Item>> {
        let list = self.named(expr)?;
        let earlier = optional(self.elements(&list.earlier))?.unwrap_or_default();
        let mut earlier: HashMap<String, Value> = identified(earlier).collect();
        let item = |(identity, value)| Item {
            local: Local {
                value,
                earlier: earlier.remove(&identity).unwrap_or_default(),
                sources: list.sources,
            },
            identity,
            place: (0, 0),
        };
        let mut items: Vec<Item> = identified(self.elements(&list.value)?).map(item).collect();
        Item::number(&mut items);
        Ok(items)
    }

    /// How fast `counter` rose between the last two readings of its source.
    fn per_second(&mut self, counter: &Expr) -> Outcome {
        let (current, read) = self.traced(counter);
        let current = Number::of(&current?)?;
        let Some(source) = read.only().filter(|_| !self.is_earlier) else {
            return failed("per_second needs a counter that comes from exactly one source");
        };
        let latest = &self.scope.sources[source];
        let (_, interval) = latest.earlier().ok_or(NoValue::Missing)?;
        let earlier = optional(self.earlier(counter))?.ok_or(NoValue::Missing)?;
        let rise = operators::calculate(Arithmetic::Subtract, current, Number::of(&earlier)?)?;
        if rise.float() < 0.0 {
            return Err(NoValue::Missing);
        }
        Ok((rise.float() / interval.as_secs_f64()).into())
    }
}

/// Each item with its [`Item::identity`].
fn identified(items: Vec<Value>) -> impl Iterator<Item = (String, Value)> {
    let mut seen: HashMap<String, usize> = HashMap::new();
    items.into_iter().map(move |item| {
        let field = |name| present(item.get_attr(name).ok()?).ok();
        // `items` makes pairs of a name and a value.
        let name_of_pair = || item.get_item_by_index(0).ok().filter(|_| item.is_tuple());
        let name = field("name").or_else(|| field("id")).or_else(name_of_pair);
        let is_short = |text: &str| text.len() < 256;
        let name = name.filter(|name| name.is_number() || name.as_str().is_some_and(is_short));
        let name = name.map(|name| name.to_string()).unwrap_or_default();
        let count = seen.entry(name.clone()).or_default();
        *count += 1;
        (format!("{count} {name}"), item)
    })
}
