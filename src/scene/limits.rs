//! Bounds on what callers can make the scene hold. `docs/dbus.md` states them.

pub const LAYERS: i64 = 256;
pub const LAYERS_PER_USER: i64 = 64;
pub const LAYER_SIDE: i64 = 1024;
/// In dots: eight panels.
pub const LAYER_AREA: i64 = 65_536;
/// Of a layer or a screen, in bytes.
pub const NAME: i64 = 255;
pub const MARQUEES_PER_USER: i64 = 32;

pub const NOTICES: i64 = 64;
pub const NOTICES_PER_USER: i64 = 16;
pub const NOTICE_SECONDS: i64 = 86_400;
