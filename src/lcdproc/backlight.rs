//! What a client or a screen wants of the backlight.

use super::motion::Ticks;

/// The default has no wish, and leaves the choice to the next in line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Backlight {
    is_on: Option<bool>,
    blinks: bool,
    flashes: bool,
}

impl Backlight {
    /// The wish after the protocol's word `mode`, if that is known.
    pub fn after(self, mode: &str) -> Option<Self> {
        let mut wish = self;
        match mode {
            "on" | "off" => {
                wish = Self::default();
                wish.is_on = Some(mode == "on");
            }
            "toggle" => wish.is_on = self.is_on.map(|is_on| !is_on),
            "blink" => wish.blinks = true,
            "flash" => wish.flashes = true,
            "open" => wish = Self::default(),
            _ => return None,
        }
        Some(wish)
    }

    /// This wish if there is one, or else `other`.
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
