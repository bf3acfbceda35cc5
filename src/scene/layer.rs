//! What a layer is, and what can be changed about one.

use std::collections::BTreeSet;
use std::time::Duration;

use super::{BorrowedSetting, SettingValue};
use crate::buttons::Button;
use crate::draw::Canvas;
use crate::raster::Rect;
use crate::request::{CallerError, Reason, at_most, check_name, limits};

/// A Unix user id.
pub type User = u32;

/// Everything about a layer but its picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerInfo {
    /// Unique among the layers of all users.
    pub name: String,
    /// Who made it. Only that user and root may change it, or see its picture.
    pub owner: User,
    /// Never empty, but it may lie partly or wholly off the panel.
    pub area: Rect,
    /// Higher lies on top, and among equals the newer. Every layer lies over the base canvas.
    pub z: i32,
    /// A hidden layer keeps its picture, and can be drawn on.
    pub visible: bool,
    /// Dots that are off let what lies beneath show through.
    pub transparent: bool,
    /// Empty for a layer that shows on every screen.
    pub screen: String,
    /// Seconds without drawing until it is removed; 0 is never.
    pub timeout: u32,
    /// Screens rotate by this, and then by name.
    pub screen_order: i32,
    /// How long its screen shows; 0 is the stage's interval.
    pub screen_seconds: u32,
    /// The scene's time when it was made, in microseconds.
    pub created: i64,
    /// The connection that it goes with.
    pub bound_to: Option<String>,
    /// The connection for which it takes buttons, until that leaves.
    pub buttons_taken_by: Option<String>,
    /// The buttons that it takes. It is empty exactly when nobody takes any.
    pub taken_buttons: BTreeSet<Button>,
    /// At most one for each setting.
    pub loans: Vec<BorrowedSetting>,
}

impl LayerInfo {
    /// Opaque, and visible on every screen until it is removed.
    pub(super) fn new(name: &str, owner: User, area: Rect, now: Duration) -> Self {
        Self {
            name: name.into(),
            owner,
            area,
            z: 0,
            visible: true,
            transparent: false,
            screen: String::new(),
            timeout: 0,
            screen_order: 0,
            screen_seconds: 0,
            created: now.as_micros() as i64,
            bound_to: None,
            buttons_taken_by: None,
            taken_buttons: BTreeSet::new(),
            loans: Vec::new(),
        }
    }

    /// The layer after all of `changes`, if it is within the limits then.
    pub(super) fn after(
        mut self,
        changes: impl IntoIterator<Item = LayerChange>,
        now: Duration,
    ) -> Result<Self, CallerError> {
        for change in changes {
            self.apply(change, now);
        }
        check_name(&self.name)?;
        check_size(self.area)?;
        check_name(&self.screen)?;
        at_most(
            "The time of a screen in seconds",
            self.screen_seconds.into(),
            limits::SCREEN_SECONDS,
            "To keep a screen up, pause the rotation.",
        )?;
        Ok(self)
    }

    pub(super) fn release_buttons(&mut self) {
        self.buttons_taken_by = None;
        self.taken_buttons.clear();
    }

    fn apply(&mut self, change: LayerChange, now: Duration) {
        match change {
            LayerChange::X(x) => self.area.x = x,
            LayerChange::Y(y) => self.area.y = y,
            LayerChange::Width(width) => self.area.width = width,
            LayerChange::Height(height) => self.area.height = height,
            LayerChange::Z(z) => self.z = z,
            LayerChange::Visible(visible) => self.visible = visible,
            LayerChange::Transparent(transparent) => self.transparent = transparent,
            LayerChange::Screen(screen) => self.screen = screen,
            LayerChange::Timeout(seconds) => self.timeout = seconds,
            LayerChange::ScreenOrder(order) => self.screen_order = order,
            LayerChange::ScreenSeconds(seconds) => self.screen_seconds = seconds,
            // A time to come would keep it over the layers that are made later.
            LayerChange::Created(created) => self.created = created.min(now.as_micros() as i64),
            LayerChange::Bind(connection) => self.bound_to = Some(connection),
            LayerChange::Borrow(loan) => {
                self.loans.retain(|old| !old.is_of(loan.value));
                self.loans.push(loan);
            }
            LayerChange::GiveBack(setting) => self.loans.retain(|loan| !loan.is_of(setting)),
            LayerChange::Unbind => self.bound_to = None,
            LayerChange::TakeButtons(_, buttons) if buttons.is_empty() => self.release_buttons(),
            LayerChange::TakeButtons(connection, buttons) => {
                self.buttons_taken_by = Some(connection);
                self.taken_buttons = buttons;
            }
        }
    }
}

/// One new value for a layer.
#[derive(Clone, Debug)]
pub enum LayerChange {
    /// Moves its left edge to this column.
    X(i64),
    /// Moves its top edge to this row.
    Y(i64),
    /// Keeps the picture at the top left.
    Width(i64),
    /// Keeps the picture at the top left.
    Height(i64),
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
    /// Of a screen's layers, the lowest that is not 0 counts.
    ScreenOrder(i32),
    /// Of a screen's layers, the longest counts.
    ScreenSeconds(u32),
    /// Moves it among the layers of its `z`, as if it had been made then.
    Created(i64),
    /// Ties the layer to the connection of this name.
    Bind(String),
    /// Lets it outlast the connection that it was tied to.
    Unbind,
    /// Gives one of the display's settings a value for as long as the layer exists.
    Borrow(BorrowedSetting),
    /// Ends its loan of this setting, whatever the value.
    GiveBack(SettingValue),
    /// Takes these buttons for the connection of this name, and gives the others up.
    TakeButtons(String, BTreeSet<Button>),
}

impl LayerChange {
    /// Whether it counts as activity, which wakes the backlight.
    pub(super) fn wakes(&self) -> bool {
        match self {
            Self::TakeButtons(_, buttons) => !buttons.is_empty(),
            Self::Borrow(_) | Self::GiveBack(_) => true,
            _ => false,
        }
    }
}

pub(super) struct Layer {
    pub info: LayerInfo,
    pub canvas: Canvas,
    pub drawn_at: Duration,
}

impl Layer {
    pub fn expires_at(&self) -> Option<Duration> {
        let timeout = Duration::from_secs(self.info.timeout.into());
        (!timeout.is_zero()).then(|| self.drawn_at + timeout)
    }
}

fn check_size(Rect { width, height, .. }: Rect) -> Result<(), CallerError> {
    const CURE: &str = "Make it smaller.";
    if width < 1 || height < 1 {
        return Err(Reason::InvalidArgument.because(format!(
            "A layer cannot be {width}x{height}. Make its width and height at least 1."
        )));
    }
    at_most(
        "The longer side of the layer",
        width.max(height),
        limits::LAYER_SIDE,
        CURE,
    )?;
    at_most(
        "The area of the layer in dots",
        width * height,
        limits::LAYER_AREA,
        CURE,
    )
}
