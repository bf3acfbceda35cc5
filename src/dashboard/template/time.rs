//! `now`, and the times that sources give as text or as numbers.

use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};
use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime, civil};
use minijinja::Value;
use minijinja::value::{Object, ObjectRepr};

use super::calculator::Calculator;
use super::no_value::{Evaluated, NoValue, failed};
use super::value::bare_number;
use crate::dashboard::moment::Tick;
use crate::wording::{escaped, quoted};

/// As seconds this would be in the year 5138, so it is milliseconds, as JavaScript counts.
const LEAST_MILLISECONDS: f64 = 1e11;

/// What `now.NAME` can be.
pub const FIELDS: [&str; 8] = [
    "year",
    "month",
    "day",
    "hour",
    "minute",
    "second",
    "weekday",
    "isoweekday",
];

/// The value of `now`. It holds no time, so that whatever asks for one must say how exact it is.
#[derive(Debug)]
pub struct Now;

impl Object for Now {
    fn repr(self: &std::sync::Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }
}

pub fn is_now(value: &Value) -> bool {
    value.downcast_object_ref::<Now>().is_some()
}

impl Calculator<'_> {
    /// The time that `value` stands for. If that is now, the result can change at each `tick`.
    pub fn time(&mut self, value: &Value, tick: Tick) -> Evaluated<ZonedDateTime> {
        let zone = self.now.local.time_zone().clone();
        let timestamp = if is_now(value) {
            self.depend_on(tick);
            Timestamp::from_second(self.now.local.timestamp().as_second()).ok()
        } else if let Some(text) = value.as_str() {
            bare_number(text).map_or_else(|| from_iso(text.trim(), &zone), from_epoch)
        } else if value.is_number() {
            from_epoch(super::value::float(value)?)
        } else {
            None
        };
        Ok(timestamp.ok_or(NoValue::Missing)?.to_zoned_datetime(zone))
    }

    /// In seconds since 1970.
    pub fn timestamp(&mut self, value: &Value) -> Evaluated {
        let timestamp = self.time(value, Tick::Second)?.timestamp();
        Ok(match timestamp.subsec_nanosecond() {
            0 => timestamp.as_second().into(),
            _ => timestamp.as_duration().as_secs_f64().into(),
        })
    }

    /// One of the [`FIELDS`].
    pub fn field_of_now(&mut self, name: &str) -> Evaluated {
        let now = &self.now.local;
        let number = match name {
            "year" => now.year(),
            "month" => now.month().into(),
            "day" => now.day().into(),
            "hour" => now.hour().into(),
            "minute" => now.minute().into(),
            "second" => now.second().into(),
            "weekday" => now.weekday().to_monday_zero_offset().into(),
            "isoweekday" => now.weekday().to_monday_one_offset().into(),
            _ => return failed(format!("now has no field {}", quoted(name))),
        };
        self.depend_on(if name == "second" {
            Tick::Second
        } else {
            Tick::Minute
        });
        Ok(number.into())
    }

    pub fn strftime(&mut self, value: &Value, format: &str) -> Evaluated {
        // A width can make each conversion 255 bytes long.
        self.spend(format.matches('%').count() * 4)?;
        let time = self.time(value, tick_of(format))?;
        formatted(&time, format).map(Value::from)
    }
}

/// Whether `format` is one that `strftime` takes.
pub fn check_format(format: &str) -> Evaluated<()> {
    formatted(
        &Timestamp::UNIX_EPOCH.to_zoned_datetime(TimeZone::UTC),
        format,
    )
    .map(drop)
}

fn formatted(time: &ZonedDateTime, format: &str) -> Evaluated<String> {
    let config = Config::new().custom(PosixCustom::new());
    BrokenDownTime::from(time)
        .to_string_with_config(&config, format)
        .or_else(|error| {
            let (format, error) = (quoted(format), escaped(&error.to_string()));
            failed(format!("{format} is not a format for a time ({error})"))
        })
}

fn tick_of(format: &str) -> Tick {
    let mut rest = format;
    while let Some((_, after)) = rest.split_once('%') {
        let is_flag = |character: char| character.is_ascii_digit() || "-_^#:.".contains(character);
        let mut characters = after.trim_start_matches(is_flag).chars();
        if characters
            .next()
            .is_some_and(|letter| "STXcfNrs".contains(letter))
        {
            return Tick::Second;
        }
        rest = characters.as_str();
    }
    Tick::Minute
}

fn from_epoch(number: f64) -> Option<Timestamp> {
    let per_unit = if number.abs() < LEAST_MILLISECONDS {
        1e6
    } else {
        1e3
    };
    Timestamp::from_microsecond((number * per_unit).round() as i64).ok()
}

/// A time without an offset is local, and a date alone is its midnight.
fn from_iso(text: &str, local: &TimeZone) -> Option<Timestamp> {
    let pieces = Pieces::parse(text).ok()?;
    let time = pieces.time().unwrap_or(civil::Time::midnight());
    let zone = pieces
        .to_numeric_offset()
        .map_or_else(|| local.clone(), TimeZone::fixed);
    zone.to_timestamp(pieces.date().to_datetime(time)).ok()
}
