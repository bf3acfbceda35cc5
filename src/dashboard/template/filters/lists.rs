//! Filters that take a list.

use std::cmp::Ordering;

use minijinja::Value;

use super::{EvaluatedArgument, Filter, FilterCall, Test, filter, jinja, open};
use crate::dashboard::template::calculator::Calculator;
use crate::dashboard::template::no_value::{Evaluated, NoValue, failed, optional};
use crate::dashboard::template::operators::{Arithmetic, calculate};
use crate::dashboard::template::value::{Number, is_true, present, whole};
use crate::wording::quoted;

pub static FILTERS: &[Filter] = &[
    filter("length", &[], jinja),
    filter("count", &[], jinja),
    filter("first", &[], jinja),
    filter("last", &[], jinja),
    filter("reverse", &[], jinja),
    filter("list", &[], jinja),
    filter("items", &[], jinja),
    open("attr", jinja),
    open("batch", jinja),
    open("chain", jinja),
    open("dictsort", jinja),
    open("groupby", jinja),
    open("slice", jinja),
    open("unique", jinja),
    open("zip", jinja),
    filter("join", &["d", "attribute"], |calculator, input, call| {
        let items = keys(calculator, input, call)?
            .into_iter()
            .map(Evaluated::ok);
        let separator = call.text("d")?.unwrap_or_default();
        Ok(calculator.joined(&items.collect(), &separator)?.into())
    }),
    filter("sum", &["attribute"], |calculator, input, call| {
        sum(keys(calculator, input, call)?)?.value()
    }),
    filter("average", &["attribute"], |calculator, input, call| {
        let keys = keys(calculator, input, call)?;
        let count = keys.len() as f64;
        Ok((sum(keys)?.float() / count).into())
    }),
    filter("min", &["attribute"], |calculator, input, call| {
        extreme(calculator, input, call, Ordering::Less)
    }),
    filter("max", &["attribute"], |calculator, input, call| {
        extreme(calculator, input, call, Ordering::Greater)
    }),
    filter("sort", &["reverse", "case_sensitive", "attribute"], sort),
    open("map", map),
    open("select", select),
    open("reject", select),
    open("selectattr", select),
    open("rejectattr", select),
];

/// The function `range`, as a filter of the list of its arguments.
pub static RANGE: Filter = open("range", |calculator, input, _| {
    let bounds: Evaluated<Vec<i64>> = calculator.elements(input)?.iter().map(whole).collect();
    let (start, stop, step) = match bounds?[..] {
        [stop] => (0, stop, 1),
        [start, stop] => (start, stop, 1),
        [start, stop, step] if step != 0 => (start, stop, step),
        _ => return failed("a range cannot have a step of 0"),
    };
    std::iter::successors(Some(start), |number| number.checked_add(step))
        .take_while(|&number| {
            if step > 0 {
                number < stop
            } else {
                number > stop
            }
        })
        .map(|number| calculator.spend(1).and(Ok(number)))
        .collect()
});

/// The field of `item` at `path`, such as `usage.percent`.
fn attribute(calculator: &mut Calculator<'_>, item: &Value, path: &Value) -> Evaluated {
    let path = calculator.text(path)?;
    let step = |value: Value, name: &str| calculator.field(&value, &name.into());
    path.split('.').try_fold(present(item.clone())?, step)
}

/// Each item, or its `attribute` if the call names one.
fn keys(
    calculator: &mut Calculator<'_>,
    list: &Value,
    call: &FilterCall<'_>,
) -> Evaluated<Vec<Evaluated>> {
    let (items, path) = (calculator.elements(list)?, call.get("attribute")?);
    let key = |item: Value| match &path {
        Some(path) => attribute(calculator, &item, path),
        None => present(item),
    };
    let keys = items.into_iter().map(key).collect();
    // A key that is missing for want of work is not to be taken for one without a value.
    calculator.spend(1).and(Ok(keys))
}

fn sum(keys: Vec<Evaluated>) -> Evaluated<Number> {
    let add = |total, key: Evaluated| calculate(Arithmetic::Add, total, Number::of(&key?)?);
    keys.into_iter().try_fold(Number::Whole(0), add)
}

/// The item that is `beyond` all others. If one has no value, nobody can say which that is.
fn extreme(
    calculator: &mut Calculator<'_>,
    list: &Value,
    call: &FilterCall<'_>,
    beyond: Ordering,
) -> Evaluated {
    let mut best: Option<(Value, Value)> = None;
    for (key, item) in keys(calculator, list, call)?
        .into_iter()
        .zip(calculator.elements(list)?)
    {
        let key = key?;
        match &best {
            Some((best, _)) if calculator.order(&key, best)? != beyond => {}
            _ => best = Some((key, item)),
        }
    }
    best.map(|(_, item)| item).ok_or(NoValue::Missing)
}

/// Numbers come before other text, and what has no value comes last, in either direction.
fn sort(calculator: &mut Calculator<'_>, list: &Value, call: &FilterCall<'_>) -> Evaluated {
    let (is_reversed, minds_case) = (call.flag("reverse")?, call.flag("case_sensitive")?);
    let mut ranked = Vec::new();
    for (key, item) in keys(calculator, list, call)?
        .into_iter()
        .zip(calculator.elements(list)?)
    {
        let rank = match key.map(|key| (calculator.text(&key), Number::of(&key))) {
            // "eth0" and "Room 2" are names, though a gauge would find a number in one of them.
            Ok((Ok(text), Ok(number))) if !text.starts_with(char::is_alphabetic) => {
                (0, number.float(), String::new())
            }
            Ok((text, _)) if minds_case => (1, 0.0, text?),
            Ok((text, _)) => (1, 0.0, text?.to_lowercase()),
            Err(_) => (2, 0.0, String::new()),
        };
        ranked.push((rank, item));
    }
    ranked.sort_by(|(left, _), (right, _)| {
        let within = left
            .1
            .total_cmp(&right.1)
            .then_with(|| left.2.cmp(&right.2));
        left.0.cmp(&right.0).then(if is_reversed {
            within.reverse()
        } else {
            within
        })
    });
    Ok(ranked.into_iter().map(|(_, item)| item).collect())
}

/// The first argument as the name of something, and the other arguments.
fn split_name<'a>(
    arguments: &'a [EvaluatedArgument<'a>],
) -> Evaluated<Option<(String, &'a [EvaluatedArgument<'a>])>> {
    match arguments {
        [(None, name), rest @ ..] => Ok(Some((
            name.clone()?.as_str().unwrap_or_default().into(),
            rest,
        ))),
        _ => Ok(None),
    }
}

/// `map('round', 1)` or `map(attribute='name')`. Where that gives no value, the item is `null`.
fn map(calculator: &mut Calculator<'_>, list: &Value, call: &FilterCall<'_>) -> Evaluated {
    let Some((name, arguments)) = split_name(call.arguments)? else {
        let default = call.get("default")?;
        let keys = keys(calculator, list, call)?.into_iter();
        let mapped = keys
            .map(|key| key.ok().or_else(|| default.clone()))
            .collect();
        return calculator.spend_on_all_of(&mapped).and(Ok(mapped));
    };
    let Some(filter) = Filter::named(&name) else {
        return failed(format!("there is no filter {}", quoted(&name)));
    };
    let items = calculator.elements(list)?.into_iter();
    let mapped = items.map(|item| optional(calculator.filter(filter, present(item), arguments)));
    let mapped = mapped.collect::<Evaluated<Value>>()?;
    calculator.spend_on_all_of(&mapped).and(Ok(mapped))
}

/// `select`, `reject` and their kin. An item for which the test cannot be decided is left out.
fn select(calculator: &mut Calculator<'_>, list: &Value, call: &FilterCall<'_>) -> Evaluated {
    let name = call.filter.name;
    let (path, arguments) = match (name.ends_with("attr"), call.arguments) {
        (false, arguments) => (None, arguments),
        (true, [(_, path), rest @ ..]) => (Some(path.clone()?), rest),
        (true, []) => return failed(format!("{name} needs the name of a field")),
    };
    let test = match split_name(arguments)? {
        Some((name, arguments)) => match Test::named(&name) {
            Some(test) => Some((test, arguments)),
            None => return failed(format!("there is no test {}", quoted(&name))),
        },
        None => None,
    };
    // Against a limit without a value every item would be left out, and a count would say 0.
    if let Some((_, Err(why))) = arguments.iter().find(|(_, value)| value.is_err()) {
        return Err(why.clone());
    }
    let mut kept = Vec::new();
    for item in calculator.elements(list)? {
        let key = match &path {
            Some(path) => attribute(calculator, &item, path),
            None => present(item.clone()),
        };
        let holds = match test {
            Some((test, arguments)) => calculator.test(test, key, arguments),
            None => key.map(|key| is_true(&key)),
        };
        if optional(holds)? == Some(name.starts_with("select")) {
            kept.push(item);
        }
    }
    Ok(kept.into())
}
