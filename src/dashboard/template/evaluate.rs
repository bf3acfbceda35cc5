//! The value of an expression.

use std::collections::HashMap;

use minijinja::Value;

use super::calculator::Calculator;
use super::filters::EvaluatedArgument;
use super::no_value::{Evaluated, NoValue, failed, optional};
use super::operators::{self, Arithmetic};
use super::scope::{ListItem, LocalValue, Scope};
use super::time::Now;
use super::tree::{Expr, FilterArgument};
use super::value::{Number, is_list, is_true, present, whole};
use crate::dashboard::limits;
use crate::dashboard::values::SourceSet;

/// One run of one template.
pub struct Evaluator<'s, 'a> {
    pub scope: &'s mut Scope<'a>,
    pub line: usize,
    pub calculator: Calculator<'a>,
    /// The sources that have been read.
    read: SourceSet,
    /// Whether sources give the reading before their newest.
    is_earlier: bool,
}

/// Runs the template on `line`, within the limits on work.
pub fn attempt<'a, T>(
    scope: &mut Scope<'a>,
    line: usize,
    work: impl FnOnce(&mut Evaluator<'_, 'a>) -> Evaluated<T>,
) -> Option<T> {
    if scope.steps > limits::STEPS_PER_SCREEN {
        return None;
    }
    let outer_locals = scope.locals.len();
    let mut evaluator = Evaluator {
        calculator: Calculator::new(scope.now, scope.tick),
        scope,
        line,
        read: SourceSet::default(),
        is_earlier: false,
    };
    let outcome = work(&mut evaluator);
    let calculator = evaluator.calculator;
    scope.locals.truncate(outer_locals);
    scope.tick = calculator.tick;
    scope.steps += calculator.steps();
    if scope.steps > limits::STEPS_PER_SCREEN {
        scope.complain(line, &NoValue::TooMuchWorkOnScreen);
    }
    outcome.inspect_err(|why| scope.complain(line, why)).ok()
}

impl Evaluator<'_, '_> {
    pub fn holds(&mut self, expr: &Expr) -> Evaluated<bool> {
        Ok(is_true(&self.value(expr)?))
    }

    pub fn value(&mut self, expr: &Expr) -> Evaluated {
        let value = match expr {
            Expr::Constant(value) => value.clone(),
            Expr::Source(source) => self.source(*source).unwrap_or_default(),
            Expr::IsStale(source) => self.scope.sources[*source].is_stale().into(),
            Expr::Now => Value::from_object(Now),
            Expr::Local(name) => self.local(name).unwrap_or_default(),
            Expr::Field(parts) => {
                let (whole, key) = (self.value(&parts[0])?, self.value(&parts[1])?);
                self.calculator.field(&whole, &key)?
            }
            Expr::Slice(whole, bounds) => self.slice(whole, bounds)?,
            Expr::Not(inner) => (!self.holds(inner)?).into(),
            Expr::And(sides) => self.either_decides(sides, false)?,
            Expr::Or(sides) => self.either_decides(sides, true)?,
            Expr::Binary(operator, sides) => {
                let (left, right) = (self.value(&sides[0])?, self.value(&sides[1])?);
                self.calculator.apply(*operator, &left, &right)?
            }
            Expr::Choice(parts) => {
                let chosen = if self.holds(&parts[0])? { 1 } else { 2 };
                self.value(&parts[chosen])?
            }
            Expr::Filter(filter, input, arguments) => {
                let (input, arguments) = (self.value(input), self.arguments(arguments));
                self.calculator.filter(filter, input, &arguments)?
            }
            Expr::Test(test, input, arguments) => {
                let (input, arguments) = (self.value(input), self.arguments(arguments));
                self.calculator.test(*test, input, &arguments)?.into()
            }
            Expr::PerSecond(counter) => self.per_second(counter)?,
            Expr::List(items) => {
                let items = items.iter().map(|item| self.element(item));
                items.collect::<Evaluated<Value>>()?
            }
            Expr::Map(pairs) => {
                let pair =
                    |[key, value]: &[Expr; 2]| Ok((self.element(key)?, self.element(value)?));
                Value::from_pairs(pairs.iter().map(pair).collect::<Evaluated<Vec<_>>>()?)
            }
        };
        self.calculator
            .spend_on_text(value.as_str().map_or(0, str::len))?;
        present(value)
    }

    fn arguments<'a>(&mut self, arguments: &'a [FilterArgument]) -> Vec<EvaluatedArgument<'a>> {
        let given = |(name, expr): &'a FilterArgument| (name.as_deref(), self.value(expr));
        arguments.iter().map(given).collect()
    }

    /// A part of a new list, where no value is a `null`.
    fn element(&mut self, expr: &Expr) -> Evaluated {
        let value: Value = optional(self.value(expr))?.into();
        self.calculator.spend_on_all_of(&value)?;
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

    /// `or` and `and`. A side whose truth is `decisive` decides, whatever the other is.
    fn either_decides(&mut self, [left, right]: &[Expr; 2], decisive: bool) -> Evaluated {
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

    fn slice(&mut self, sliced: &Expr, bounds: &[Option<Expr>; 3]) -> Evaluated {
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
            let item = |index| {
                self.calculator
                    .spend(1)
                    .and(Ok(sliced.get_item_by_index(index)?))
            };
            return indices.map(item).collect();
        }
        let characters: Vec<char> = self.calculator.text(&sliced)?.chars().collect();
        let indices = operators::slice(characters.len(), start, stop, step);
        Ok(indices
            .map(|index| characters[index])
            .collect::<String>()
            .into())
    }

    /// The value of `expr`, with the sources that it was made from.
    fn traced(&mut self, expr: &Expr) -> (Evaluated, SourceSet) {
        let outer = std::mem::take(&mut self.read);
        let (value, read) = (self.value(expr), self.read);
        self.read.add_all(outer);
        (value, read)
    }

    fn earlier(&mut self, expr: &Expr) -> Evaluated {
        let outer = std::mem::replace(&mut self.is_earlier, true);
        let value = self.value(expr);
        self.is_earlier = outer;
        value
    }

    /// The value of `expr`, to be given a name.
    pub fn named(&mut self, expr: &Expr) -> Evaluated<LocalValue> {
        let (value, sources) = self.traced(expr);
        let value = value?;
        let earlier = if self.scope.wants_rates {
            optional(self.earlier(expr))?
        } else {
            None
        };
        Ok(LocalValue {
            value,
            earlier: earlier.unwrap_or_default(),
            sources,
        })
    }

    /// The items of the list that `expr` gives.
    pub fn items(&mut self, expr: &Expr) -> Evaluated<Vec<ListItem>> {
        let list = self.named(expr)?;
        let earlier = optional(self.calculator.elements(&list.earlier))?.unwrap_or_default();
        let mut earlier: HashMap<String, Value> = identified(earlier).collect();
        let item = |(identity, value)| ListItem {
            local: LocalValue {
                value,
                earlier: earlier.remove(&identity).unwrap_or_default(),
                sources: list.sources,
            },
            identity,
            place: (0, 0),
        };
        let mut items: Vec<ListItem> = identified(self.calculator.elements(&list.value)?)
            .map(item)
            .collect();
        ListItem::number(&mut items);
        Ok(items)
    }

    /// How fast `counter` rose between the last two readings of its source.
    fn per_second(&mut self, counter: &Expr) -> Evaluated {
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

/// Each item with its [`ListItem::identity`].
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
