use std::str::FromStr;
use std::time::Duration;

use super::Pin;
use crate::wording::quoted;

/// Something that can go wrong on a breadboard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A loose wire. The panel's own pull-up then holds the pin high.
    Open(Pin),
    Stuck(Pin, bool),
    Swapped(Pin, Pin),
    /// A controller, from 0 at the left, that neither listens nor shows anything.
    Dead(usize),
    Missing,
    /// The module's chip selects are not what the map says.
    Selects(Vec<String>),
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
                 swap:PIN,PIN, dead:1 to dead:4, missing, selects:PATTERN,..., busy:TIME, \
                 pulse:TIME, no-start-line, mirrored, noise, gpio-error, no-chip and repair; a \
                 PIN is a key such as db2.",
                quoted(text)
            )
        })
    }
}

fn parse(text: &str) -> Option<Fault> {
    let (kind, detail) = text.split_once(':').unwrap_or((text, ""));
    let pin = |name: &str| name.parse::<Pin>().ok();
    let time = || {
        humantime::parse_duration(detail)
            .ok()
            .filter(|time| time.as_secs() == 0)
    };
    Some(match (kind, detail) {
        _ if text.len() > 32 => return None,
        ("open", _) => Fault::Open(pin(detail)?),
        ("stuck-low", _) => Fault::Stuck(pin(detail)?, false),
        ("stuck-high", _) => Fault::Stuck(pin(detail)?, true),
        ("swap", _) => detail
            .split_once(',')
            .and_then(|(one, other)| Some(Fault::Swapped(pin(one)?, pin(other)?)))?,
        ("dead", "1" | "2" | "3" | "4") => Fault::Dead(detail.parse::<usize>().ok()? - 1),
        ("selects", _) => {
            let patterns: Vec<String> = detail.split(',').map(Into::into).collect();
            let is_pattern = |pattern: &String| {
                (1..=4).contains(&pattern.len())
                    && pattern.chars().all(|level| "01x".contains(level))
            };
            patterns
                .iter()
                .all(is_pattern)
                .then_some(Fault::Selects(patterns))?
        }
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
