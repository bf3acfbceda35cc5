//! Bounds on the work of one call, and on what callers can make the daemon hold. `docs/dbus.md`
//! states them.

use super::{CallerError, Reason};

/// One D-Bus message, in bytes.
pub(crate) const MESSAGE: i64 = 1 << 20;
/// Of all callers together.
pub(crate) const WAITING_SYNCS: i64 = 4096;

/// In one text, in bytes.
pub(crate) const TEXT: i64 = 4096;
/// Of text.
pub(crate) const SCALE: i64 = 16;
/// The width or height of a bitmap.
pub(crate) const BITMAP_SIDE: i64 = 2048;
/// In one graph.
pub(crate) const GRAPH_VALUES: i64 = 4096;
/// The width or height of a bar, dial or graph.
pub(crate) const GAUGE_SIDE: i64 = 4096;
/// Of one polygon.
pub(crate) const POLYGON_POINTS: i64 = 1024;
/// In one QR code, in bytes.
pub(crate) const QR_TEXT: i64 = 1024;

/// In one `Draw`, which is a batch.
pub const BATCH_ENTRIES: i64 = 4096;
/// In all texts of a batch, in bytes.
pub(crate) const BATCH_TEXT: i64 = 16_384;
/// In a batch; each is slow to encode.
pub(crate) const BATCH_QR_CODES: i64 = 8;
/// In a batch.
pub const BATCH_DIALS: i64 = 128;
/// Of all polygons of a batch.
pub const BATCH_POINTS: i64 = 1024;
/// Different fonts in a batch.
pub(crate) const BATCH_FONTS: i64 = 16;

/// In one `MeasureTexts`, whose texts and fonts also have the limits of a batch.
pub(crate) const MEASURED_TEXTS: i64 = 1024;

/// On one canvas.
pub(crate) const MARQUEES: i64 = 8;
/// Of a marquee's whole text, in dots.
pub(crate) const MARQUEE_WIDTH: i64 = 8192;
/// Of a marquee, in dots.
pub(crate) const MARQUEE_HEIGHT: i64 = 64;
/// In dots a second.
pub(crate) const MARQUEE_SPEED: i64 = 300;

/// Of all users together.
pub const LAYERS: i64 = 256;
/// So that one user leaves room for the others.
pub const LAYERS_PER_USER: i64 = 64;
/// The width or height of a layer.
pub(crate) const LAYER_SIDE: i64 = 1024;
/// In dots: eight panels.
pub(crate) const LAYER_AREA: i64 = 65_536;
/// Of a layer or a screen, in bytes.
pub const NAME: i64 = 255;
/// On all of a user's layers.
pub(crate) const MARQUEES_PER_USER: i64 = 32;

/// The time that a screen may ask for: a day.
pub(crate) const SCREEN_SECONDS: i64 = 86_400;

/// In the queue, of all users together.
pub(crate) const NOTICES: i64 = 64;
/// In the queue, of one user.
pub(crate) const NOTICES_PER_USER: i64 = 16;
/// Of one notification.
pub(crate) const NOTICE_PAGES: i64 = 12;
/// The time that a notification may ask for: a day.
pub(crate) const NOTICE_SECONDS: i64 = 86_400;

/// Refuses `amount` of `what` past `limit`.
pub(crate) fn at_most(what: &str, amount: i64, limit: i64, cure: &str) -> Result<(), CallerError> {
    if amount > limit {
        return Err(Reason::LimitExceeded.because(format!(
            "{what} is {amount}, and the limit is {limit}. {cure}"
        )));
    }
    Ok(())
}

/// Refuses a text past [`TEXT`].
pub(crate) fn check_length(text: &str) -> Result<(), CallerError> {
    at_most(
        "The length of the text in bytes",
        text.len() as i64,
        TEXT,
        "Send it in parts.",
    )
}

/// Of a layer or a screen.
pub(crate) fn check_name(name: &str) -> Result<(), CallerError> {
    // Only a damaged state file can hold one, and D-Bus could not carry it.
    if name.contains('\0') {
        return Err(Reason::InvalidArgument.because("A name cannot hold a NUL. Remove it."));
    }
    at_most(
        "The length of the name in bytes",
        name.len() as i64,
        NAME,
        "Shorten it.",
    )
}
