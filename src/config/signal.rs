//! The module's logic signals, and their names.

use std::fmt;

use super::pattern::MAX_SELECTS;

/// A pin of the module that a GPIO line can drive. The driver relies on this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PanelSignal {
    /// E, which clocks each transfer.
    Enable,
    /// R/W, which lets the panel drive the data lines while it is high.
    ReadWrite,
    /// RS, or D/I: high for data, and low for instructions.
    RegisterSelect,
    /// Counted from 0: `Select(0)` is CS1.
    Select(u8),
    /// /RES, which is active low.
    Reset,
    /// Not on the module itself: the transistor that switches its light.
    Backlight,
    /// DB0 to DB7.
    Data(u8),
}

impl PanelSignal {
    /// Each one once, in the order in which messages list them.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::RegisterSelect, Self::ReadWrite, Self::Enable]
            .into_iter()
            .chain((0..8).map(Self::Data))
            .chain((0..MAX_SELECTS as u8).map(Self::Select))
            .chain([Self::Reset, Self::Backlight])
    }

    /// Understands the config's keys and what silk screens say, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let plain = name
            .to_lowercase()
            .replace(['/', '_', '-', ' ', '!', '~'], "");
        Some(match plain.as_bytes() {
            b"rs" | b"di" | b"a0" | b"dc" => Self::RegisterSelect,
            b"rw" => Self::ReadWrite,
            b"e" | b"en" | b"enable" => Self::Enable,
            b"reset" | b"rst" | b"res" | b"rstb" | b"ret" => Self::Reset,
            b"backlight" | b"bl" => Self::Backlight,
            // LED- is the light's cathode, whose current would destroy a GPIO pin.
            b"led" if !name.ends_with('-') => Self::Backlight,
            [b'd', bit @ b'0'..=b'7'] | [b'd', b'b', bit @ b'0'..=b'7'] => Self::Data(bit - b'0'),
            [b'c', b's', digit @ b'1'..=b'9'] => Self::Select(digit - b'1'),
            [b'c', b's', b'1', digit @ b'0'..=b'6'] => Self::Select(9 + digit - b'0'),
            [b'c', b's', letter @ b'a'..=b'd'] => Self::Select(letter - b'a'),
            _ => return None,
        })
    }

    /// The name printed on the module.
    pub fn label(self) -> String {
        match self {
            Self::ReadWrite => "R/W".into(),
            Self::Reset => "/RES".into(),
            other => other.to_string().to_uppercase(),
        }
    }
}

/// The key in `[pins]`.
impl fmt::Display for PanelSignal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enable => f.write_str("e"),
            Self::ReadWrite => f.write_str("rw"),
            Self::RegisterSelect => f.write_str("rs"),
            Self::Select(index) => write!(f, "cs{}", index + 1),
            Self::Reset => f.write_str("reset"),
            Self::Backlight => f.write_str("backlight"),
            Self::Data(bit) => write!(f, "db{bit}"),
        }
    }
}
