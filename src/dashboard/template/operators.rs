//! Comparisons and arithmetic, in which text that meets a number is read as one.

use std::cmp::Ordering;

use minijinja::Value;
use minijinja::value::ValueKind;

use super::calculator::Calculator;
use super::no_value::{Evaluated, NoValue, failed, optional};
use super::time::is_now;
use super::value::{Number, is_list, present, whole};
use crate::readings::Reading;

/// What needs a value on both sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Compare(Comparison),
    Calculate(Arithmetic),
    /// `+` beside text that the template spells out, which joins two texts whatever they say.
    AddWording,
    /// `*` after such text.
    Repeat,
    /// `~`
    Join,
    In,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
}

impl Calculator<'_> {
    /// `a.b` and `a[b]`
    pub fn field(&mut self, whole: &Value, key: &Value) -> Evaluated {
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

    pub fn apply(&mut self, operator: Operator, left: &Value, right: &Value) -> Evaluated {
        let are_texts = left.as_str().is_some() && right.as_str().is_some();
        let is_number = |value| Number::of(value).is_ok();
        let is_plain_text =
            |value| !is_number(value) && !Value::as_str(value).is_some_and(says_no_reading);
        match operator {
            Operator::Join => self.join(left, right),
            Operator::AddWording if are_texts => self.join(left, right),
            Operator::AddWording => self.apply(Operator::Calculate(Arithmetic::Add), left, right),
            Operator::Repeat if !is_number(left) => {
                let text = self.text(left)?;
                let count = usize::try_from(whole(right)?.max(0)).unwrap_or(usize::MAX);
                self.spend_on_text(text.len().saturating_mul(count))?;
                Ok(text.repeat(count).into())
            }
            Operator::Repeat => self.apply(Operator::Calculate(Arithmetic::Multiply), left, right),
            Operator::In => self.contains(right, left).map(Value::from),
            Operator::Compare(comparison) => self.compare(comparison, left, right).map(Value::from),
            Operator::Calculate(Arithmetic::Add) if is_list(left) && is_list(right) => {
                let both = [self.elements(left)?, self.elements(right)?].concat();
                Ok(both.into())
            }
            Operator::Calculate(Arithmetic::Add)
                if are_texts && is_plain_text(left) && is_plain_text(right) =>
            {
                self.join(left, right)
            }
            Operator::Calculate(arithmetic) => {
                let (left, right) = self.numbers(left, right)?;
                calculate(arithmetic, left, right)?.value()
            }
        }
    }

    fn join(&mut self, left: &Value, right: &Value) -> Evaluated {
        Ok((self.text(left)? + &self.text(right)?).into())
    }

    /// Beside `now`, both sides count as seconds.
    fn numbers(&mut self, left: &Value, right: &Value) -> Evaluated<(Number, Number)> {
        let has_now = is_now(left) || is_now(right);
        let mut number = |value: &Value| {
            if has_now && !value.is_number() {
                Number::of(&self.timestamp(value)?)
            } else {
                Number::of(value)
            }
        };
        Ok((number(left)?, number(right)?))
    }

    pub fn compare(&mut self, how: Comparison, left: &Value, right: &Value) -> Evaluated<bool> {
        Ok(match how {
            Comparison::Equal => self.are_equal(left, right)?,
            Comparison::Unequal => !self.are_equal(left, right)?,
            Comparison::Less => self.order(left, right)?.is_lt(),
            Comparison::AtMost => self.order(left, right)?.is_le(),
            Comparison::Greater => self.order(left, right)?.is_gt(),
            Comparison::AtLeast => self.order(left, right)?.is_ge(),
        })
    }

    fn are_equal(&mut self, left: &Value, right: &Value) -> Evaluated<bool> {
        if [left, right]
            .iter()
            .any(|side| side.is_number() || is_now(side))
        {
            return Ok(self.order(left, right)?.is_eq());
        }
        self.spend_on_all_of(left)?;
        Ok(left == right)
    }

    pub fn order(&mut self, left: &Value, right: &Value) -> Evaluated<Ordering> {
        if let (Some(left), Some(right)) = (left.as_str(), right.as_str()) {
            self.spend_on_text(left.len() + right.len())?;
            match (Reading::from_text(left), Reading::from_text(right)) {
                (Ok(Reading::Time(left)), Ok(Reading::Time(right))) => {
                    return Ok(left.total_cmp(&right));
                }
                (Ok(Reading::Number(_)), _) | (_, Ok(Reading::Number(_))) => {}
                _ if says_no_reading(left) || says_no_reading(right) => {
                    return Err(NoValue::Missing);
                }
                _ => return Ok(left.cmp(right)),
            }
        }
        match self.numbers(left, right)? {
            (Number::Whole(left), Number::Whole(right)) => Ok(left.cmp(&right)),
            (left, right) => left
                .float()
                .partial_cmp(&right.float())
                .ok_or(NoValue::Missing),
        }
    }

    /// As an `or` of comparisons with each item.
    pub fn contains(&mut self, whole: &Value, part: &Value) -> Evaluated<bool> {
        if whole.kind() == ValueKind::Map {
            return Ok(optional(self.field(whole, part))?.is_some());
        }
        if !is_list(whole) {
            return Ok(self.text(whole)?.contains(&self.text(part)?));
        }
        let mut outcome = Ok(false);
        for item in self.elements(whole)? {
            match optional(present(item).and_then(|item| self.are_equal(part, &item)))? {
                Some(true) => return Ok(true),
                Some(false) => {}
                None => outcome = Err(NoValue::Missing),
            }
        }
        outcome
    }
}

/// Two sensors that both say `unavailable` have no sum and no order, though other texts have.
fn says_no_reading(text: &str) -> bool {
    text.contains(char::is_alphabetic) && Reading::from_text(text) == Ok(Reading::Missing)
}

/// As Python calculates: `//` rounds down, and `%` has the sign of its right side.
pub fn calculate(arithmetic: Arithmetic, left: Number, right: Number) -> Evaluated<Number> {
    use Arithmetic::{Add, Divide, FloorDivide, Multiply, Power, Remainder, Subtract};
    if matches!(arithmetic, Divide | FloorDivide | Remainder) && right.float() == 0.0 {
        return failed("it divides by zero");
    }
    if let (Number::Whole(left), Number::Whole(right)) = (left, right) {
        let remainder = || {
            left.checked_rem(right)?
                .checked_add(right)?
                .checked_rem(right)
        };
        let exact = match arithmetic {
            Add => left.checked_add(right),
            Subtract => left.checked_sub(right),
            Multiply => left.checked_mul(right),
            Divide => None,
            FloorDivide => remainder().and_then(|rest| left.checked_sub(rest)?.checked_div(right)),
            Remainder => remainder(),
            Power => right
                .try_into()
                .ok()
                .and_then(|power| left.checked_pow(power)),
        };
        if let Some(exact) = exact {
            return Ok(Number::Whole(exact));
        }
    }
    let (left, right) = (left.float(), right.float());
    Ok(Number::Fraction(match arithmetic {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Divide => left / right,
        FloorDivide => (left / right).floor(),
        Remainder => left - right * (left / right).floor(),
        Power => left.powf(right),
    }))
}

/// The indices of `[start:stop:step]` among `length` items. `step` is not 0.
pub fn slice(
    length: usize,
    start: Option<i64>,
    stop: Option<i64>,
    step: i64,
) -> impl Iterator<Item = usize> {
    let length = length as i64;
    let (first, end) = if step > 0 {
        (0, length)
    } else {
        (length - 1, -1)
    };
    let place = |bound: i64| {
        let from_start = if bound < 0 { bound + length } else { bound };
        from_start.clamp(first.min(end), first.max(end))
    };
    let (start, stop) = (start.map_or(first, place), stop.map_or(end, place));
    std::iter::successors(Some(start), move |index| index.checked_add(step))
        .take_while(move |&index| if step > 0 { index < stop } else { index > stop })
        .map(|index| index as usize)
}
