//! Jinja's tests: what stands after `is`.

use minijinja::Value;

use super::text::SEARCH;
use super::{EvaluatedArgument, for_jinja};
use crate::dashboard::template::calculator::Calculator;
use crate::dashboard::template::no_value::{Evaluated, failed, optional};
use crate::dashboard::template::operators::Comparison;
use crate::dashboard::template::value::{Number, bare_number};

#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// Holds if the input's having a value is this.
    HasValue(bool),
    /// A number, or text that is nothing but one.
    Number,
    Compare(Comparison),
    In,
    /// A regular expression matches somewhere.
    Search,
    /// One of Jinja's own tests of a value's type, which no value passes.
    Type(&'static str),
    /// One of Jinja's own tests of a number.
    OfNumber(&'static str),
    /// One of Jinja's own tests of text.
    OfText(&'static str),
}

const TESTS: &[(&[&str], Test)] = &[
    (&["defined"], Test::HasValue(true)),
    (&["undefined", "none"], Test::HasValue(false)),
    (&["number"], Test::Number),
    (&["eq", "equalto", "=="], Test::Compare(Comparison::Equal)),
    (&["ne", "!="], Test::Compare(Comparison::Unequal)),
    (&["lt", "lessthan", "<"], Test::Compare(Comparison::Less)),
    (&["le", "<="], Test::Compare(Comparison::AtMost)),
    (
        &["gt", "greaterthan", ">"],
        Test::Compare(Comparison::Greater),
    ),
    (&["ge", ">="], Test::Compare(Comparison::AtLeast)),
    (&["in"], Test::In),
    (&["search"], Test::Search),
];
const TYPES: [&str; 9] = [
    "boolean", "integer", "float", "string", "sequence", "iterable", "mapping", "true", "false",
];
const OF_NUMBERS: [&str; 3] = ["odd", "even", "divisibleby"];
const OF_TEXT: [&str; 4] = ["startingwith", "endingwith", "lower", "upper"];

impl Test {
    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let own = TESTS
            .iter()
            .flat_map(|(names, test)| names.iter().map(|name| (*name, *test)));
        own.chain(TYPES.map(|name| (name, Self::Type(name))))
            .chain(OF_NUMBERS.map(|name| (name, Self::OfNumber(name))))
            .chain(OF_TEXT.map(|name| (name, Self::OfText(name))))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::all().map(|(name, _)| name)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all()
            .find(|(known, _)| *known == name)
            .map(|(_, test)| test)
    }
}

impl Calculator<'_> {
    pub fn test(
        &mut self,
        test: Test,
        input: Evaluated,
        arguments: &[EvaluatedArgument<'_>],
    ) -> Evaluated<bool> {
        self.spend(1)?;
        let other = || match arguments {
            [(_, other)] => other.clone(),
            _ => failed("the test needs one argument"),
        };
        let is_number =
            |value: Value| value.is_number() || value.as_str().and_then(bare_number).is_some();
        let (name, input) = match test {
            Test::HasValue(wanted) => return Ok(optional(input)?.is_some() == wanted),
            Test::Number => return Ok(optional(input)?.is_some_and(is_number)),
            Test::Compare(comparison) => return self.compare(comparison, &input?, &other()?),
            Test::In => return self.contains(&other()?, &input?),
            Test::Search => return Ok(self.filter(&SEARCH, input, arguments)?.is_true()),
            Test::Type(name) => match optional(input)? {
                Some(input) => (name, input),
                None => return Ok(false),
            },
            Test::OfNumber(name) => (name, Number::of(&input?)?.value()?),
            Test::OfText(name) => (name, self.text(&input?)?.into()),
        };
        Ok(self
            .jinja
            .perform_test(name, &for_jinja(&input, arguments)?)?)
    }
}
