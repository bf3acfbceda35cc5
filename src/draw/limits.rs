//! Bounds on the work and memory of one call. `docs/dbus.md` states them.

/// In one text, in bytes.
pub const TEXT: i64 = 4096;
pub const SCALE: i64 = 16;
pub const BITMAP_SIDE: i64 = 2048;
pub const GRAPH_VALUES: i64 = 4096;
/// The width or height of a bar or graph.
pub const GAUGE_SIDE: i64 = 4096;
/// In one QR code, in bytes.
pub const QR_TEXT: i64 = 1024;

pub const BATCH_ENTRIES: i64 = 4096;
/// In all texts of a batch, in bytes.
pub const BATCH_TEXT: i64 = 16_384;
pub const BATCH_QR_CODES: i64 = 8;
/// Different fonts in a batch.
pub const BATCH_FONTS: i64 = 16;

/// On one canvas.
pub const MARQUEES: i64 = 8;
pub const MARQUEE_WIDTH: i64 = 8192;
pub const MARQUEE_HEIGHT: i64 = 64;
/// In dots a second.
pub const MARQUEE_SPEED: i64 = 300;
