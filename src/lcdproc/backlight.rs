//! What a client or a screen wants of the backlight.

use super::motion::Ticks;

/// The default asks for nothing, and leaves the choice to the next in line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct BacklightMode {
    is_on: Option<bool>,
    blinks: bool,
    flashes: bool,
}

impl BacklightMode {
    /// What it becomes with the protocol's word `mode`, if that is known.
    pub fn after(self, mode: &str) -> Option<Self> {
        let mut changed = self;
        match mode {
            "on" | "off" => {
                changed = Self::default();
                changed.is_on = Some(mode == "on");
            }
            "toggle" => changed.is_on = self.is_on.map(|is_on| !is_on),
            "blink" => changed.blinks = true,
            "flash" => changed.flashes = true,
            "open" => changed = Self::default(),
            _ => return None,
        }
        Some(changed)
    }

    /// This if it asks for anything, or else `other`.
    pub fn or(self, other: Self) -> Self {
        if self == Self::default() { other } else { self }
    }

    /// Whether it changes with time.
    pub fn is_moving(self) -> bool {
        self.blinks || self.flashes
    }

    /// Whether the light is on at this time.
    pub fn is_lit(self, now: Ticks) -> bool {
        let base = self.is_on.unwrap_or(!self.is_moving());
        let is_inverted = if self.flashes {
            now % 8 == 7
        } else {
            self.blinks && now % 16 >= 14
        };
        base != is_inverted
    }
}
