//! The terminal on standard output.

use crate::raster::{Bitmap, preview};

/// The columns and rows of the terminal on standard output, if there is one.
pub fn size() -> Option<(i64, i64)> {
    let size = rustix::termios::tcgetwinsize(std::io::stdout()).ok()?;
    // A serial console does not know its size.
    if size.ws_col == 0 || size.ws_row == 0 {
        return Some((80, 24));
    }
    Some((size.ws_col.into(), size.ws_row.into()))
}

/// One dot a column where the terminal is wide enough, however many rows that takes.
pub fn picture(picture: &Bitmap) -> String {
    let room = size().map_or(i64::MAX, |(columns, _)| columns);
    let columns = room.min(picture.width() + 2);
    preview::fitted(picture, columns, i32::MAX.into()).join("\n") + "\n"
}
