//! The reasons why an expression has no value.

use minijinja::{Error, ErrorKind, Value};

use crate::dashboard::limits;
use crate::wording::{did_you_mean, escaped, quoted};

/// A value that is neither `null` nor undefined, or why there is none.
pub type Evaluated<T = Value> = Result<T, NoValue>;

#[derive(Clone, Debug)]
pub enum NoValue {
    /// An everyday reason, such as a source that is down or a text that is no number.
    Missing,
    /// These fields lack the one of this name.
    NoField {
        name: String,
        fields: Value,
    },
    /// The template asks for something that cannot be done, for this reason.
    Failed(String),
    /// The template has a value, but its field cannot take it, as these sentences explain.
    Unsuitable(String),
    TooMuchWork,
    TooMuchWorkOnScreen,
    TooLong,
    TooManyItems,
}

impl NoValue {
    /// Past a limit, nothing goes on: not even `default`.
    pub fn is_limit(&self) -> bool {
        !matches!(
            self,
            Self::Missing | Self::NoField { .. } | Self::Failed(_) | Self::Unsuitable(_)
        )
    }

    /// The cause and the cure, if it is worth a warning.
    pub fn explained(&self) -> Option<(String, String)> {
        let (cause, cure) = match self {
            Self::Missing => return None,
            Self::NoField { name, fields } => {
                let keys = fields.try_iter().into_iter().flatten();
                let nearest = did_you_mean(name, keys.filter_map(|key| key.to_str()));
                let cure = "--values shows the fields. If it may be absent, give it a default().";
                let cause = format!("there is no field {}.", quoted(name));
                return Some((cause, format!("{nearest}{cure}")));
            }
            Self::Unsuitable(why) => ("the value cannot be shown.".into(), why.as_str()),
            Self::Failed(why) => (
                format!("the template has no value: {why}."),
                "It shows -- while that lasts.",
            ),
            Self::TooMuchWork => (
                format!(
                    "the template passes the limit of {} steps of work.",
                    limits::STEPS
                ),
                "Let the source's command do the work, or keep less of it with select.",
            ),
            Self::TooMuchWorkOnScreen => (
                format!(
                    "the screen's templates pass the limit of {} steps of work.",
                    limits::STEPS_PER_SCREEN
                ),
                "Let the source's command do the work, or show fewer items.",
            ),
            Self::TooLong => (
                format!(
                    "the template's result passes the limit of {} bytes.",
                    limits::RESULT
                ),
                "Show a part of it, as in {{ text[:100] }}.",
            ),
            Self::TooManyItems => (
                format!("the list passes the limit of {} items.", limits::LIST_ITEMS),
                "Only the first are shown. Pick fewer with when, or with [:20] after the list.",
            ),
        };
        Some((cause, cure.into()))
    }
}

impl From<Error> for NoValue {
    fn from(error: Error) -> Self {
        match (error.kind(), error.detail()) {
            (ErrorKind::OutOfFuel, _) => Self::TooMuchWork,
            (_, Some(detail)) => {
                Self::Failed(escaped(&detail.chars().take(200).collect::<String>()))
            }
            (kind, None) => Self::Failed(kind.to_string()),
        }
    }
}

/// Fails for the reason `why`, which ends the sentence "The template has no value: ...".
pub fn failed<T>(why: impl Into<String>) -> Evaluated<T> {
    Err(NoValue::Failed(why.into()))
}

/// `None` for no value. Only a limit is an error.
pub fn optional<T>(outcome: Evaluated<T>) -> Evaluated<Option<T>> {
    match outcome {
        Err(why) if why.is_limit() => Err(why),
        outcome => Ok(outcome.ok()),
    }
}
