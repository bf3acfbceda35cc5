//! What can be made to go wrong, and how `--fault` spells it.

use std::str::FromStr;
use std::time::Duration;

use super::Pin;
use crate::wording::quoted;

/// In bytes: room for the patterns of 16 controllers.
const LONGEST_FAULT: usize = 300;
/// In bytes. A longer time could overflow the parser's sums.
const LONGEST_TIME: usize = 27;

/// Something that can go wrong on a breadboard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A loose wire. The panel's own pull-up then holds the pin high.
    Open(Pin),
    /// A short that holds the pin high if true, and else low.
    Stuck(Pin, bool),
    /// Two wires that have changed places.
    Swapped(Pin, Pin),
    /// A controller, counted row by row from 0, that neither listens nor shows anything.
    Dead(usize),
    /// No controller listens or shows anything, and what they held is lost.
    Missing,
    /// The module's chip selects are not what the pin map says.
    Selects(Vec<String>),
    /// The controllers are busy for this long after each transfer.
    Busy(Duration),
    /// The module, or a level shifter, misses a pulse of E that is shorter than this.
    Pulse(Duration),
    /// A clone that always shows its RAM from the first row.
    NoStartLine,
    /// The glass is bonded the other way round.
    Mirrored,
    /// Scrambles RAM and every register, once.
    Noise,
    /// Every GPIO call fails.
    GpioError,
    /// The GPIO chip has gone.
    NoChip,
    /// Ends all other faults.
    Repair,
}

impl FromStr for Fault {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        parse(&text.to_lowercase()).ok_or_else(|| {
            format!(
                "{} is not a fault. The faults are open:PIN, stuck-low:PIN, stuck-high:PIN, \
                 swap:PIN,PIN, dead:1 to dead:16, missing, selects:PATTERN,..., busy:TIME, \
                 pulse:TIME, no-start-line, mirrored, noise, gpio-error, no-chip and repair; a \
                 PIN is a key such as db2.",
                quoted(text)
            )
        })
    }
}

fn parse(text: &str) -> Option<Fault> {
    if text.len() > LONGEST_FAULT {
        return None;
    }
    let (kind, detail) = text.split_once(':').unwrap_or((text, ""));
    let pin = |name: &str| name.parse::<Pin>().ok();
    let time = || {
        let time = (detail.len() <= LONGEST_TIME).then(|| humantime::parse_duration(detail));
        time?.ok().filter(|time| time.as_secs() == 0)
    };
    Some(match (kind, detail) {
        ("open", _) => Fault::Open(pin(detail)?),
        ("stuck-low", _) => Fault::Stuck(pin(detail)?, false),
        ("stuck-high", _) => Fault::Stuck(pin(detail)?, true),
        ("swap", _) => {
            let (one, other) = detail.split_once(',')?;
            Fault::Swapped(pin(one)?, pin(other)?)
        }
        ("dead", _) => Fault::Dead((1..=16).position(|number| number.to_string() == detail)?),
        ("selects", _) => Fault::Selects(detail.split(',').map(pattern).collect::<Option<_>>()?),
        ("busy", _) => Fault::Busy(time()?),
        ("pulse", _) => Fault::Pulse(time()?),
        ("no-start-line", "") => Fault::NoStartLine,
        ("mirrored", "") => Fault::Mirrored,
        ("missing", "") => Fault::Missing,
        ("noise", "") => Fault::Noise,
        ("gpio-error", "") => Fault::GpioError,
        ("no-chip", "") => Fault::NoChip,
        ("repair", "") => Fault::Repair,
        _ => return None,
    })
}

fn pattern(text: &str) -> Option<String> {
    let is_valid =
        (1..=16).contains(&text.len()) && text.chars().all(|level| "01x".contains(level));
    is_valid.then(|| text.into())
}
