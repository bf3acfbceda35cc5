//! What a layer is, and what can be changed about one.

use std::time::Duration;

use crate::draw::Canvas;
use crate::raster::Rect;

/// A Unix user id.
pub type User = u32;

/// Everything about a layer but its picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerInfo {
    /// Unique among the layers of all users.
    pub name: String,
    /// Who made it. Only that user and root may change it, or see its picture.
    pub owner: User,
    /// Never empty, but it may lie partly or wholly off the glass.
    pub area: Rect,
    /// Higher lies on top, and among equals the newer. Every layer lies over the root.
    pub z: i32,
    /// A hidden layer keeps its picture, and can be drawn on.
    pub visible: bool,
    /// Dots that are off let what lies beneath show through.
    pub transparent: bool,
    /// Empty for a layer that shows on every screen.
    pub screen: String,
    /// Seconds without drawing until it is removed; 0 is never.
    pub timeout: u32,
    /// The connection for which it takes the buttons, until that leaves.
    pub buttons_taken_by: Option<String>,
}

/// One new value for a layer.
#[derive(Clone, Debug)]
pub enum Change {
    /// Moves its left edge to this column.
    X(i64),
    /// Moves its top edge to this row.
    Y(i64),
    /// See [`LayerInfo::z`].
    Z(i32),
    /// Hiding the last visible layer of a screen takes that screen out of the rotation.
    Visible(bool),
    /// See [`LayerInfo::transparent`].
    Transparent(bool),
    /// Puts it on this screen, which is made if need be, or on all if the name is empty.
    Screen(String),
    /// In seconds, counted from this change; 0 is never.
    Timeout(u32),
    /// Ties the layer to the connection of this name.
    Bind(String),
    /// Takes the buttons for the connection of this name, and wakes the backlight; or gives them
    /// up.
    TakeButtons(Option<String>),
}

pub(super) struct Layer {
    pub info: LayerInfo,
    pub canvas: Canvas,
    pub drawn_at: Duration,
    pub bound_to: Option<String>,
}

impl Layer {
    /// Blank, opaque, and visible on every screen until it is removed.
    pub fn new(name: &str, owner: User, area: Rect, z: i32, now: Duration) -> Self {
        let info = LayerInfo {
            name: name.into(),
            owner,
            area,
            z,
            visible: true,
            transparent: false,
            screen: String::new(),
            timeout: 0,
            buttons_taken_by: None,
        };
        Self {
            info,
            canvas: Canvas::new(area.width, area.height),
            drawn_at: now,
            bound_to: None,
        }
    }

    pub fn expires_at(&self) -> Option<Duration> {
        let timeout = Duration::from_secs(self.info.timeout.into());
        (!timeout.is_zero()).then(|| self.drawn_at + timeout)
    }
}
