//! One-bit pictures, and the clipped pen through which they change.
//!
//! Coordinates are `i64`, so that sums of callers' `i32`s cannot overflow.

mod bitmap;
mod pen;
pub(crate) mod preview;
mod rect;
mod rows;
#[cfg(test)]
mod tests;

pub use bitmap::Bitmap;
pub use pen::Ink;
pub(crate) use pen::Pen;
pub use rect::Rect;
pub(crate) use rows::row_bytes;

/// A strip is this many dots of one column, in a `u64` with the top dot in bit 0.
const STRIP: i64 = 64;

/// The mask of a strip's dots from `top` up to, but without, `bottom`.
fn span(top: i64, bottom: i64) -> u64 {
    let above = |row: i64| u64::MAX.unbounded_shr((STRIP - row.clamp(0, STRIP)) as u32);
    above(bottom) & !above(top)
}
