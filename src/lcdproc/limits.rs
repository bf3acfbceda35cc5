//! Bounds on what clients can make the server hold. `docs/lcdproc.md` states them.

/// Connected at once.
pub const CLIENTS: usize = 64;
/// Of one client.
pub const SCREENS: usize = 64;
/// Of one client, on all of its screens.
pub const WIDGETS: usize = 1024;
/// Frames within frames.
pub const FRAME_DEPTH: usize = 8;
/// Of one client.
pub const MENU_ITEMS: usize = 256;
/// Reserved by one client.
pub const KEYS: usize = 64;
/// All ids and texts of one client, in bytes.
pub const STORED_TEXT: usize = 128 * 1024;
/// One command, in bytes.
pub const LINE: usize = 8192;
/// In one command, with its name.
pub const WORDS: usize = 39;
/// Replies that wait for one client, in bytes.
pub const UNREAD_REPLIES: usize = 256 * 1024;
