//! Filters that take text, or any other value as it would be shown.

use minijinja::Value;
use regex_lite::{Captures, Regex, RegexBuilder};

use super::{Filter, FilterCall, filter, jinja, open};
use crate::dashboard::limits;
use crate::dashboard::template::calculator::Calculator;
use crate::dashboard::template::no_value::{Evaluated, NoValue, failed};
use crate::dashboard::template::value::{Number, float};
use crate::wording::{escaped, quoted};

/// Searching costs this many times as much as reading.
const SEARCH_COST: usize = 16;

pub static FILTERS: &[Filter] = &[
    filter("string", &[], |calculator, input, _| {
        Ok(calculator.text(input)?.into())
    }),
    filter("lower", &[], jinja_on_text),
    filter("upper", &[], jinja_on_text),
    filter("title", &[], jinja_on_text),
    filter("capitalize", &[], jinja_on_text),
    filter("lines", &[], jinja_on_text),
    filter("trim", &["chars"], jinja_on_text),
    filter("replace", &["old", "new", "count"], jinja_on_text).needing(2),
    open("split", jinja_on_text),
    open("indent", jinja_on_text),
    open("format", format),
    filter("match", &["pattern", "ignorecase"], first_match).needing(1),
    SEARCH,
    filter("regex_findall", &["pattern", "ignorecase"], all_matches).needing(1),
    filter(
        "regex_replace",
        &["pattern", "replace", "ignorecase"],
        replace_matches,
    )
    .needing(1),
];

pub const SEARCH: Filter = filter(
    "regex_search",
    &["pattern", "ignorecase"],
    |calculator, input, call| {
        let (regex, text) = search(calculator, input, call)?;
        Ok(regex.is_match(&text).into())
    },
)
.needing(1);

fn jinja_on_text(
    calculator: &mut Calculator<'_>,
    input: &Value,
    call: &FilterCall<'_>,
) -> Evaluated {
    let text = calculator.text(input)?;
    jinja(calculator, &text.into(), call)
}

/// `'%5.1f' | format(value)`. Each value is made what its conversion wants.
fn format(calculator: &mut Calculator<'_>, input: &Value, call: &FilterCall<'_>) -> Evaluated {
    let format = calculator.text(input)?;
    let plain = format.replace("%%", "");
    let mut arguments = Vec::new();
    let mut conversions = plain.split('%').skip(1);
    for (name, value) in call.arguments {
        let (value, conversion) = (value.clone()?, conversions.next().unwrap_or_default());
        let letter = conversion.find(char::is_alphabetic).unwrap_or(0);
        let (flags, rest) = conversion.split_at(letter);
        let value = match rest.chars().next() {
            Some('d' | 'i' | 'o' | 'x' | 'X') => match Number::of(&value)? {
                Number::Fraction(fraction) => Number::tidy(fraction.trunc()).value()?,
                whole => whole.value()?,
            },
            Some('f' | 'F') => without_negative_zero(float(&value)?, flags).into(),
            Some('e' | 'E' | 'g' | 'G') => (float(&value)? + 0.0).into(),
            _ => calculator.text(&value)?.into(),
        };
        arguments.push((*name, Ok(value)));
    }
    let (filter, arguments) = (call.filter, &arguments[..]);
    jinja(
        calculator,
        &format.into(),
        &FilterCall { filter, arguments },
    )
}

/// 0 if the precision in `flags` shows none of the number's digits.
fn without_negative_zero(number: f64, flags: &str) -> f64 {
    let decimals = flags
        .split_once('.')
        .map_or(6, |(_, digits)| digits.parse().unwrap_or(0));
    if number.abs() * 10f64.powi(decimals) <= 0.5 {
        0.0
    } else {
        number
    }
}

pub fn pattern(pattern: &str, ignores_case: bool) -> Evaluated<Regex> {
    let mut builder = RegexBuilder::new(pattern);
    builder
        .case_insensitive(ignores_case)
        .size_limit(limits::PATTERN);
    builder.build().or_else(|error| {
        let (pattern, error) = (quoted(pattern), escaped(&error.to_string()));
        failed(format!("{pattern} is not a regular expression ({error})"))
    })
}

/// The call's pattern, and the text to search.
fn search(
    calculator: &mut Calculator<'_>,
    input: &Value,
    call: &FilterCall<'_>,
) -> Evaluated<(Regex, String)> {
    let (written, text) = (call.needed_text("pattern")?, calculator.text(input)?);
    calculator.spend_on_text((text.len() + written.len()) * SEARCH_COST)?;
    Ok((pattern(&written, call.flag("ignorecase")?)?, text))
}

/// The first group, or the whole match if the pattern has no group.
fn matched(captures: &Captures<'_>) -> Value {
    let group = captures.get(usize::from(captures.len() > 1));
    group.map(|group| group.as_str()).into()
}

fn first_match(calculator: &mut Calculator<'_>, input: &Value, call: &FilterCall<'_>) -> Evaluated {
    let (regex, text) = search(calculator, input, call)?;
    regex
        .captures(&text)
        .as_ref()
        .map(matched)
        .ok_or(NoValue::Missing)
}

/// Each search may read all the rest of the text before it settles on a short match.
fn spend_on_match(calculator: &Calculator<'_>, text: &str) -> Evaluated<()> {
    calculator.spend_on_text(text.len() / 4)
}

fn all_matches(calculator: &mut Calculator<'_>, input: &Value, call: &FilterCall<'_>) -> Evaluated {
    let (regex, text) = search(calculator, input, call)?;
    let counted = |captures| spend_on_match(calculator, &text).map(|()| matched(&captures));
    regex.captures_iter(&text).map(counted).collect()
}

/// As in Python, `\1` in the replacement is the first group.
fn replace_matches(
    calculator: &mut Calculator<'_>,
    input: &Value,
    call: &FilterCall<'_>,
) -> Evaluated {
    let (regex, text) = search(calculator, input, call)?;
    let mut replacement = call.text("replace")?.unwrap_or_default().replace('$', "$$");
    for group in 1..=9 {
        replacement = replacement.replace(&format!("\\{group}"), &format!("${{{group}}}"));
    }
    let (mut result, mut end) = (String::new(), 0);
    for captures in regex.captures_iter(&text) {
        let whole = captures.get(0).ok_or(NoValue::Missing)?;
        spend_on_match(calculator, &text)?;
        let groups = replacement.matches("${").count();
        calculator.spend_on_text(
            replacement
                .len()
                .saturating_add(groups.saturating_mul(whole.len())),
        )?;
        result.push_str(&text[end..whole.start()]);
        captures.expand(&replacement, &mut result);
        end = whole.end();
    }
    Ok((result + &text[end..]).into())
}
