//! The layout of D-Bus and PBM: rows, most significant bit first, each padded to a whole byte.
//!
//! A bitmap is held by column, so converting is transposing. It is done on squares of 8x8 dots.

use std::array;

use super::{Bitmap, Rect};

/// The length of one row.
pub fn row_bytes(width: i64) -> i64 {
    (width + 7) / 8
}

impl Bitmap {
    /// Dots are off where `rows` is too short.
    pub fn from_rows(width: i64, height: i64, rows: &[u8]) -> Self {
        Self::from_part_of_rows(Rect::new(0, 0, width, height), width, rows)
    }

    /// Reads no more than `part`, which must lie inside a picture that is `width` dots wide.
    pub(crate) fn from_part_of_rows(part: Rect, width: i64, rows: &[u8]) -> Self {
        let byte = |x: i64, y: i64| {
            let index = (y * row_bytes(width) + x / 8) as usize;
            rows.get(index).copied().unwrap_or(0)
        };
        let mut bitmap = Self::new(part.width, part.height);
        for x in (part.x / 8 * 8..part.right()).step_by(8) {
            for y in part.rows().step_by(64) {
                let square =
                    |page: usize| array::from_fn(|row| byte(x, y + (8 * page + row) as i64));
                let pages: [[u8; 8]; 8] = array::from_fn(|page| transposed(square(page)));
                let area = Rect::new(x - part.x, y - part.y, 8, 64);
                bitmap.change(area, |column, _, _| {
                    u64::from_le_bytes(pages.map(|page| page[7 - (column - area.x) as usize]))
                });
            }
        }
        bitmap
    }

    /// Exactly [`row_bytes`] for each row, with the padding bits off.
    pub fn to_rows(&self) -> Vec<u8> {
        let stride = row_bytes(self.width());
        let mut rows = vec![0; (stride * self.height()) as usize];
        for x in (0..self.width()).step_by(8) {
            for top in (0..self.height()).step_by(8) {
                let columns = array::from_fn(|bit| self.strip(x + 7 - bit as i64, top) as u8);
                let square = transposed(columns);
                for (y, byte) in (top..self.height()).zip(square) {
                    rows[(y * stride + x / 8) as usize] = byte;
                }
            }
        }
        rows
    }
}

/// Bit `b` of byte `a` becomes bit `a` of byte `b`.
fn transposed(square: [u8; 8]) -> [u8; 8] {
    // Two opposite corners change places in every 2x2 square, then in every 4x4, then in the whole.
    const CORNERS: [(u64, u32); 3] = [
        (0x00aa_00aa_00aa_00aa, 7),
        (0x0000_cccc_0000_cccc, 14),
        (0x0000_0000_f0f0_f0f0, 28),
    ];
    let swap = |bits: u64, (corner, distance): (u64, u32)| {
        let differing = (bits ^ bits >> distance) & corner;
        bits ^ differing ^ differing << distance
    };
    CORNERS
        .into_iter()
        .fold(u64::from_le_bytes(square), swap)
        .to_le_bytes()
}
