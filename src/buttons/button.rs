//! The names of buttons, and of the contacts behind them.

use std::fmt;
use std::str::FromStr;

use crate::wording::{did_you_mean, listed, quoted};

/// What a press is reported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Button {
    /// Also an encoder that is turned anticlockwise.
    Up,
    /// Also an encoder that is turned clockwise.
    Down,
    /// Repeats while it is held, as every direction does.
    Left,
    /// Repeats while it is held, as every direction does.
    Right,
    /// Never repeats.
    Enter,
    /// Never repeats.
    Back,
    /// `enter`, held for the pin map's `long_press`.
    EnterLong,
    /// `back`, held for the pin map's `long_press`.
    BackLong,
}

impl Button {
    /// Every kind of press, in the order of the manual.
    pub const ALL: [Self; 8] = [
        Self::Up,
        Self::Down,
        Self::Left,
        Self::Right,
        Self::Enter,
        Self::Back,
        Self::EnterLong,
        Self::BackLong,
    ];

    /// Those that can have a contact of their own.
    pub const WIRED: [Self; 6] = [
        Self::Up,
        Self::Down,
        Self::Left,
        Self::Right,
        Self::Enter,
        Self::Back,
    ];

    /// As in the pin map and on D-Bus.
    pub fn name(self) -> &'static str {
        match self {
            Self::Up => "up",
            Self::Down => "down",
            Self::Left => "left",
            Self::Right => "right",
            Self::Enter => "enter",
            Self::Back => "back",
            Self::EnterLong => "enter-long",
            Self::BackLong => "back-long",
        }
    }

    /// What holding this button gives, unless holding it repeats it.
    pub fn long(self) -> Option<Self> {
        match self {
            Self::Enter => Some(Self::EnterLong),
            Self::Back => Some(Self::BackLong),
            _ => None,
        }
    }

    /// The button that was pushed, for however long.
    pub fn short(self) -> Self {
        match self {
            Self::EnterLong => Self::Enter,
            Self::BackLong => Self::Back,
            short => short,
        }
    }
}

/// An error is a whole message.
impl FromStr for Button {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let found = Self::ALL
            .into_iter()
            .find(|button| button.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            let names = Self::ALL.map(Self::name);
            format!(
                "There is no button {}. {}The buttons are {}.",
                quoted(name),
                did_you_mean(name, names),
                listed(names, "and")
            )
        })
    }
}

/// What one input line is wired to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Contact {
    /// A push button.
    Button(Button),
    /// The contact of a rotary encoder that closes first when it is turned clockwise.
    EncoderA,
    /// The one that follows it.
    EncoderB,
}

impl Contact {
    /// The buttons, and then the encoder.
    pub fn all() -> impl Iterator<Item = Self> {
        Button::WIRED
            .map(Self::Button)
            .into_iter()
            .chain([Self::EncoderA, Self::EncoderB])
    }

    /// Its key in `[buttons]`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Button(button) => button.name(),
            Self::EncoderA => "encoder_a",
            Self::EncoderB => "encoder_b",
        }
    }

    /// The button that it presses. An encoder's two contacts stand for its two directions.
    pub fn button(self) -> Button {
        match self {
            Self::Button(button) => button,
            Self::EncoderA => Button::Down,
            Self::EncoderB => Button::Up,
        }
    }
}

impl fmt::Display for Contact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
