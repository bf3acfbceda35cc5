//! One of a client's screens, and its options.

use super::backlight::BacklightMode;
use super::motion::Ticks;
use super::picture::Geometry;
use super::widget::Widgets;
use super::words::leading_number;

const USUAL_DURATION: Ticks = 32;

/// From the lowest to the highest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    /// Never shows.
    Hidden,
    /// Shows when there is nothing else.
    Background,
    /// The default.
    Info,
    /// For a program in use.
    Foreground,
    /// For a message.
    Alert,
    /// For a question.
    Input,
}

impl Priority {
    /// From its name, or from the number that older clients send.
    pub fn parse(word: &str) -> Option<Self> {
        match (word, leading_number(word)) {
            ("hidden", _) => Some(Self::Hidden),
            ("background", _) | (_, 192..) => Some(Self::Background),
            ("info", _) | (_, 65..=191) => Some(Self::Info),
            ("foreground", _) | (_, 1..=64) => Some(Self::Foreground),
            ("alert", _) => Some(Self::Alert),
            ("input", _) => Some(Self::Input),
            _ => None,
        }
    }

    /// Whether screens of this priority give way to their equals.
    pub fn takes_turns(self) -> bool {
        matches!(self, Self::Info | Self::Foreground)
    }
}

/// How the cursor looks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CursorStyle {
    /// There is none.
    Off,
    /// It inverts its cell.
    Block,
    /// It underlines its cell.
    Under,
}

/// A page of widgets.
pub struct ClientScreen {
    /// Unique among its client's screens.
    pub id: String,
    /// In cells. It bounds only the cursor.
    pub width: i64,
    /// In cells. A screen that is taller than the display scrolls.
    pub height: i64,
    /// Only the highest shows.
    pub priority: Priority,
    /// The length of its turn; at least 1.
    pub duration: Ticks,
    /// How much longer it may show before it is deleted.
    pub timeout: Option<Ticks>,
    /// Whether the heart covers its top right cell.
    pub has_heartbeat: bool,
    /// Counts if its client has no wish.
    pub backlight: BacklightMode,
    /// The cursor's look.
    pub cursor: CursorStyle,
    /// The cursor's column, from 1.
    pub cursor_x: i64,
    /// The cursor's row, from 1.
    pub cursor_y: i64,
    /// What it shows.
    pub widgets: Widgets,
}

impl ClientScreen {
    /// An empty one, as large as the display.
    pub fn new(id: &str, geometry: Geometry) -> Self {
        Self {
            id: id.into(),
            width: geometry.columns,
            height: geometry.rows,
            priority: Priority::Info,
            duration: USUAL_DURATION,
            timeout: None,
            has_heartbeat: true,
            backlight: BacklightMode::default(),
            cursor: CursorStyle::Off,
            cursor_x: 1,
            cursor_y: 1,
            widgets: Widgets::default(),
        }
    }
}
