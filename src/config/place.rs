//! The values of `[pins]`: all the ways to say where a wire goes.

use std::fmt;

use super::header::{self, HeaderPin};
use crate::wording::{escaped, quoted};

/// A GPIO line as a pin map names it. Whether it exists is not known until it is located.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineAddress {
    /// `None` is the chip of `[gpio]`.
    pub chip: Option<String>,
    /// Which line of that chip.
    pub line: LineId,
}

/// The ways to name a line of a chip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LineId {
    /// Its number on the chip, from 0.
    Offset(u32),
    /// A position on the Pi's header, as its GPIO number. It means nothing on another board.
    Header(u32),
    /// The name that the kernel gives it, in any letter case.
    Name(String),
}

/// The rest of a sentence that starts with the key, and the cure.
type CauseAndCure = (String, String);

const FORMS: &str =
    r#"Write a GPIO number (25 or "GPIO25"), a header position ("pin22") or a line name."#;

/// What people write for a pin that is tied to a supply, or left open.
const NOT_LINES: &[&str] = &[
    "gnd", "ground", "vss", "vdd", "vcc", "5v", "3v3", "3.3v", "none", "nc",
];

impl LineAddress {
    /// `main_chip` is the value of `[gpio] chip`.
    pub(super) fn parse(text: &str, main_chip: Option<&str>) -> Result<Self, CauseAndCure> {
        let (chip, line) = match text.rsplit_once(':') {
            Some((chip, line)) => (Some(chip.trim()), line.trim()),
            None => (None, text),
        };
        if line.is_empty() || chip == Some("") {
            return Err((
                format!("is {}, which names no line.", quoted(text)),
                FORMS.into(),
            ));
        }
        let on_a_pi = header::is_meant_by(chip.or(main_chip));
        let is_main =
            |chip: &str| main_chip.map_or(on_a_pi, |main| main.eq_ignore_ascii_case(chip));
        let line = LineId::parse(line, on_a_pi)?;
        if let (None, None, LineId::Offset(gpio)) = (chip, main_chip, &line)
            && header::position_of(*gpio).is_none()
        {
            return Err((
                format!("is GPIO{gpio}, and the Pi's header has GPIO0 to GPIO27."),
                "For a position on the header, write \"pin22\" and the like. For another board, \
                 set chip in [gpio]."
                    .into(),
            ));
        }
        Ok(Self {
            chip: chip.filter(|chip| !is_main(chip)).map(Into::into),
            line,
        })
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.to_string().eq_ignore_ascii_case(&other.to_string())
    }
}

impl LineId {
    /// The GPIO that this is, should its chip be a Pi's header.
    pub(crate) fn on_header(&self) -> Option<u32> {
        match self {
            Self::Name(name) => header::gpio_named(name),
            numbered => numbered.offset(),
        }
    }

    /// `None` for a name, which only the chip can resolve.
    pub fn offset(&self) -> Option<u32> {
        match self {
            Self::Offset(offset) | Self::Header(offset) => Some(*offset),
            Self::Name(_) => None,
        }
    }

    fn parse(text: &str, on_a_pi: bool) -> Result<Self, CauseAndCure> {
        let lower = text.to_lowercase();
        let word = lower.trim_end_matches(|character: char| character.is_ascii_digit());
        let number = lower[word.len()..].parse::<u32>();
        let wrong = |what: &str, cure: &str| {
            Err((format!("is {}, {what}.", quoted(text)), cure.to_owned()))
        };
        if NOT_LINES.contains(&lower.as_str()) {
            return wrong(
                "which is not a GPIO line",
                "List only the pins that go to a GPIO line; leave the others out.",
            );
        }
        if text.parse::<f64>().is_ok() && (!word.is_empty() || number.is_err()) {
            return wrong("which is not a line's number", FORMS);
        }
        match (word.trim_end_matches([' ', '_']), number) {
            ("", Ok(offset)) => Ok(Self::Offset(offset)),
            ("gpio" | "bcm", Ok(offset)) if on_a_pi => Ok(Self::Offset(offset)),
            ("pin", Ok(position)) => Self::at_header(position),
            (word, Ok(number)) if on_a_pi && strsim::osa_distance(word, "gpio") == 1 => wrong(
                "which is no line of the Pi",
                &format!("Did you mean \"GPIO{number}\"?"),
            ),
            _ => match header::gpio_named(text) {
                Some(gpio) if on_a_pi => Ok(Self::Offset(gpio)),
                _ => Ok(Self::Name(text.into())),
            },
        }
    }

    fn at_header(position: u32) -> Result<Self, CauseAndCure> {
        let what = match header::PINS.get((position as usize).wrapping_sub(1)) {
            Some(HeaderPin::Gpio(gpio)) => return Ok(Self::Header(*gpio)),
            Some(HeaderPin::Ground) => "is ground",
            Some(HeaderPin::ThreeVolts) => "is 3.3 V power",
            Some(HeaderPin::FiveVolts) => "is 5 V power",
            None => "is not on the header, which has pins 1 to 40",
        };
        Err((
            format!("needs a GPIO line, but pin{position} {what}."),
            format!("Move the wire to a GPIO pin. If you meant GPIO{position}, write {position}."),
        ))
    }
}

impl fmt::Display for LineAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.chip, &self.line) {
            (None, LineId::Offset(offset) | LineId::Header(offset)) => write!(f, "GPIO{offset}"),
            (None, LineId::Name(name)) => f.write_str(&escaped(name)),
            (Some(chip), LineId::Offset(offset) | LineId::Header(offset)) => {
                write!(f, "{}:{offset}", escaped(chip))
            }
            (Some(chip), LineId::Name(name)) => write!(f, "{}:{}", escaped(chip), escaped(name)),
        }
    }
}
