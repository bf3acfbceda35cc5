//! Filters and tests. Those of Jinja that would misread text or `null` are replaced here.

mod lists;
mod numbers;
mod predicates;
mod text;

use minijinja::Value;
use minijinja::value::Kwargs;

pub use lists::RANGE;
pub use predicates::Test;

use super::calculator::Calculator;
use super::no_value::{Evaluated, NoValue, failed};
use super::time;
use super::value::{is_list, is_true};

/// What stands after a `|`.
#[derive(Debug)]
pub struct Filter {
    pub name: &'static str,
    /// The names of its arguments, unless it takes any. One called `default` is the result
    /// where there would be none.
    pub parameters: Option<&'static [&'static str]>,
    /// How many of them it must be given.
    pub needs: usize,
    apply: Apply,
}

type Apply = fn(&mut Calculator<'_>, &Value, &FilterCall<'_>) -> Evaluated;

/// An argument once it has been evaluated, with its name if it has one.
pub type EvaluatedArgument<'a> = (Option<&'a str>, Evaluated);

/// One use of a filter.
struct FilterCall<'a> {
    filter: &'a Filter,
    arguments: &'a [EvaluatedArgument<'a>],
}

const fn filter(name: &'static str, parameters: &'static [&'static str], apply: Apply) -> Filter {
    Filter {
        parameters: Some(parameters),
        ..open(name, apply)
    }
}

/// A filter that takes any arguments.
const fn open(name: &'static str, apply: Apply) -> Filter {
    Filter {
        name,
        parameters: None,
        needs: 0,
        apply,
    }
}

static GENERAL: [Filter; 6] = [
    filter("default", &["default", "boolean"], default),
    filter("d", &["default", "boolean"], default),
    filter(
        "bool",
        &["default"],
        |_, input, _| Ok(is_true(input).into()),
    ),
    filter("as_timestamp", &["default"], |calculator, input, _| {
        calculator.timestamp(input)
    }),
    filter("strftime", &["format", "default"], strftime).needing(1),
    filter("timestamp_custom", &["format", "default"], strftime).needing(1),
];

fn all() -> impl Iterator<Item = &'static Filter> {
    [
        &GENERAL[..],
        numbers::FILTERS,
        text::FILTERS,
        lists::FILTERS,
    ]
    .into_iter()
    .flatten()
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|filter| filter.name)
}

impl Filter {
    pub fn named(name: &str) -> Option<&'static Self> {
        all().find(|filter| filter.name == name)
    }

    const fn needing(self, needs: usize) -> Self {
        Self { needs, ..self }
    }

    /// Finds what is wrong with a format or a pattern before there is anything to apply it to.
    pub fn check_first_argument(&self, text: &str) -> Evaluated<()> {
        match self.parameters.and_then(<[_]>::first) {
            Some(&"format") => time::check_format(text),
            Some(&"pattern") => text::pattern(text, false).map(drop),
            Some(&"style") => numbers::is_clock_style(text).map(drop),
            _ => Ok(()),
        }
    }
}

impl FilterCall<'_> {
    /// The argument for the parameter `name`, if one is given.
    fn get(&self, name: &str) -> Evaluated<Option<Value>> {
        let parameters = self.filter.parameters.unwrap_or_default();
        let place = parameters.iter().position(|parameter| *parameter == name);
        let by_name = self
            .arguments
            .iter()
            .find(|(given, _)| *given == Some(name));
        let by_place = || {
            self.arguments
                .get(place?)
                .filter(|(given, _)| given.is_none())
        };
        by_name
            .or_else(by_place)
            .map(|(_, value)| value.clone())
            .transpose()
    }

    fn flag(&self, name: &str) -> Evaluated<bool> {
        Ok(self.get(name)?.as_ref().is_some_and(is_true))
    }

    fn text(&self, name: &str) -> Evaluated<Option<String>> {
        let text = |value: Value| match value.as_str() {
            Some(text) => Ok(text.to_owned()),
            None => failed(format!("the {name} of {} must be text", self.filter.name)),
        };
        self.get(name)?.map(text).transpose()
    }

    fn needed_text(&self, name: &str) -> Evaluated<String> {
        let missing = || failed(format!("{} needs its {name}", self.filter.name));
        self.text(name)?.map_or_else(missing, Ok)
    }
}

impl Calculator<'_> {
    pub fn filter(
        &mut self,
        filter: &Filter,
        input: Evaluated,
        arguments: &[EvaluatedArgument<'_>],
    ) -> Evaluated {
        self.spend(1)?;
        let call = FilterCall { filter, arguments };
        let outcome = input.and_then(|input| (filter.apply)(self, &input, &call));
        match outcome.and_then(super::value::present) {
            Err(why) if !why.is_limit() => match call.get("default")? {
                Some(default) => Ok(default),
                None if matches!(filter.name, "default" | "d") => Ok("".into()),
                None => Err(why),
            },
            outcome => outcome,
        }
    }
}

fn default(_: &mut Calculator<'_>, input: &Value, call: &FilterCall<'_>) -> Evaluated {
    if call.flag("boolean")? && !is_true(input) {
        return Err(NoValue::Missing);
    }
    Ok(input.clone())
}

fn strftime(calculator: &mut Calculator<'_>, input: &Value, call: &FilterCall<'_>) -> Evaluated {
    calculator.strftime(input, &call.needed_text("format")?)
}

/// `input` and the `arguments`, as minijinja takes them.
fn for_jinja(input: &Value, arguments: &[EvaluatedArgument<'_>]) -> Evaluated<Vec<Value>> {
    let mut values = vec![input.clone()];
    let mut named = Vec::new();
    for (name, value) in arguments {
        match name {
            Some(name) => named.push((*name, value.clone()?)),
            None => values.push(value.clone()?),
        }
    }
    if !named.is_empty() {
        values.push(Kwargs::from_iter(named).into());
    }
    Ok(values)
}

/// Jinja's own filter of the same name.
fn jinja(calculator: &mut Calculator<'_>, input: &Value, call: &FilterCall<'_>) -> Evaluated {
    let values = for_jinja(input, call.arguments)?;
    let result = calculator.jinja.apply_filter(call.filter.name, &values)?;
    calculator.spend_on_all_of(&result)?;
    // Some give a list that is worked out anew at each use, and has no length.
    if is_list(&result) && !result.is_tuple() {
        return Ok(calculator.elements(&result)?.into());
    }
    Ok(result)
}
