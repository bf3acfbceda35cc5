//! Bounds on a dashboard's size and work. `docs/dashboards.md` states them.

/// The file, in bytes.
pub const FILE: u64 = 256 * 1024;
/// In one file.
pub const SOURCES: usize = 32;
/// In one file.
pub const SCREENS: usize = 32;
/// The name of a screen, in bytes.
pub const SCREEN_NAME: usize = 100;
/// In one file. The daemon queues no more notifications of one user.
pub const ALERTS: usize = crate::request::limits::NOTICES_PER_USER as usize;
/// On one screen. Those of a list count once.
pub const WIDGETS: usize = 256;
/// In one row of a list.
pub const LIST_COLUMNS: usize = 16;
/// Shown by one list.
pub const LIST_ITEMS: usize = 256;
/// The widgets of all items of all lists on one screen.
pub const LIST_CELLS: usize = LIST_COLUMNS * LIST_ITEMS;
/// Graphs that keep a history, in one file. In a list, each item has its own.
pub const HISTORIES: usize = 256;

/// One template or expression, in bytes.
pub const TEMPLATE: usize = 8192;
/// Operations within each other, in one template.
pub const NESTING: usize = 100;
/// The work of one template. A step is one operation, one item of a list, or 64 bytes of text.
pub const STEPS: u64 = 20_000;
/// The work of all templates of one screen, for one picture.
pub const STEPS_PER_SCREEN: u64 = 500_000;
/// What one template gives, in bytes.
pub const RESULT: usize = crate::request::limits::TEXT as usize;
/// A regular expression once it is compiled, in bytes.
pub const PATTERN: usize = 16 * 1024;
