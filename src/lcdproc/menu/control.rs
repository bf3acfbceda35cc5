//! The types of menu item, with their values.

/// A checkbox's values, in the order in which it goes through them.
pub const CHECKBOX_STATES: [&str; 3] = ["off", "on", "gray"];

/// A number between two bounds. A client may set them in any order, so they may cross.
#[derive(Clone, Copy)]
pub struct BoundedNumber {
    /// It may lie outside the bounds until the user changes it.
    pub value: i64,
    /// The least that the user may choose.
    pub least: i64,
    /// The most that the user may choose.
    pub most: i64,
}

/// A number that the user moves in steps.
pub struct Slider {
    /// Its value and bounds.
    pub number: BoundedNumber,
    /// What one press adds or takes away.
    pub step: i64,
    /// Shown at the left end.
    pub least_label: String,
    /// Shown at the right end.
    pub most_label: String,
}

/// A text that the user spells.
pub struct Alpha {
    /// As the client sent it, a character for each byte.
    pub value: String,
    /// The fewest characters.
    pub shortest: i64,
    /// The most characters.
    pub longest: i64,
    /// Shown in place of each character.
    pub mask: Option<char>,
    /// Whether A to Z are offered.
    pub has_capitals: bool,
    /// Whether a to z are offered.
    pub has_small_letters: bool,
    /// Whether 0 to 9 are offered.
    pub has_digits: bool,
    /// The other characters that are offered.
    pub extra: String,
}

/// What an item is.
pub enum Control {
    /// It holds other items.
    Menu,
    /// It tells its client when it is chosen.
    Action,
    /// It is off, on or gray.
    Checkbox {
        /// An index into [`CHECKBOX_STATES`].
        state: usize,
        /// Whether the user can reach gray.
        allows_gray: bool,
    },
    /// It goes through a list of texts.
    Ring {
        /// The one that is chosen, which need not exist.
        index: i64,
        /// The texts, with tabs between them, a character for each byte.
        choices: String,
    },
    /// A number on a bar.
    Slider(Slider),
    /// A number that the user spells.
    Numeric(BoundedNumber),
    /// A text.
    Alpha(Alpha),
    /// An IP address.
    Address {
        /// As the client sent it.
        value: String,
        /// IPv6, and not IPv4.
        is_v6: bool,
    },
}

impl Control {
    /// An item of the protocol's type `name`, with LCDd's defaults.
    pub fn of_type(name: &str) -> Option<Self> {
        let percent = |value| BoundedNumber {
            value,
            least: 0,
            most: 100,
        };
        Some(match name {
            "menu" => Self::Menu,
            "action" => Self::Action,
            "checkbox" => Self::Checkbox {
                state: 0,
                allows_gray: false,
            },
            "ring" => Self::Ring {
                index: 0,
                choices: String::new(),
            },
            "slider" => Self::Slider(Slider {
                number: percent(25),
                step: 1,
                least_label: String::new(),
                most_label: String::new(),
            }),
            "numeric" => Self::Numeric(percent(0)),
            "alpha" => Self::Alpha(Alpha {
                value: String::new(),
                shortest: 0,
                longest: 10,
                mask: None,
                has_capitals: true,
                has_small_letters: false,
                has_digits: true,
                extra: "-./".into(),
            }),
            "ip" => Self::Address {
                value: "0.0.0.0".into(),
                is_v6: false,
            },
            _ => return None,
        })
    }

    /// Whether it opens as a page, rather than being worked in its menu's list.
    pub fn has_page(&self) -> bool {
        !matches!(
            self,
            Self::Action | Self::Checkbox { .. } | Self::Ring { .. }
        )
    }

    /// Moves a checkbox or a ring on by `steps`, and returns the value to report.
    pub fn turn(&mut self, steps: i64) -> Option<String> {
        match self {
            Self::Checkbox { state, allows_gray } => {
                let states = 2 + i64::from(*allows_gray);
                *state = (*state as i64 + steps).rem_euclid(states) as usize;
                Some(CHECKBOX_STATES[*state].into())
            }
            Self::Ring { index, choices } => {
                let count = choices.split('\t').count() as i64;
                *index = (*index + steps).rem_euclid(count);
                Some(index.to_string())
            }
            _ => None,
        }
    }

    /// The bytes of its texts.
    pub fn stored_text(&self) -> usize {
        match self {
            Self::Ring { choices: text, .. } | Self::Address { value: text, .. } => text.len(),
            Self::Slider(slider) => slider.least_label.len() + slider.most_label.len(),
            Self::Alpha(alpha) => alpha.value.len() + alpha.extra.len(),
            _ => 0,
        }
    }
}
