//! `bitmap`: packed rows of dots, as in PBM.

use super::{Operation, Paint, Surface};
use crate::draw::fields::{self, Inks};
use crate::draw::parameter::FieldKind;
use crate::raster::{Bitmap, Rect, row_bytes};
use crate::request::{CallerError, Entry, Reason, limits};

pub(super) const OPERATION: Operation = Operation {
    name: "bitmap",
    required: &[
        fields::X,
        fields::Y,
        fields::WIDTH,
        fields::HEIGHT,
        FieldKind::Bytes.named("rows"),
    ],
    optional: &[fields::INK, fields::BACKGROUND],
    check: |entry| Ok(Box::new(BitmapOperation::check(entry)?)),
};

#[derive(Debug)]
struct BitmapOperation {
    area: Rect,
    rows: Vec<u8>,
    inks: Inks,
}

impl BitmapOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let area = fields::limited_area(entry, limits::BITMAP_SIDE)?;
        let rows = entry.need("rows", Entry::bytes)?;
        let Rect { width, height, .. } = area;
        let per_row = row_bytes(width);
        let needed = per_row * height;
        if rows.len() as i64 != needed {
            return Err(Reason::InvalidArgument.because(format!(
                "\"rows\" has {} bytes, but {width}x{height} dots take {needed}. Send {height} \
                 rows of {per_row} bytes, each padded to a whole byte.",
                rows.len()
            )));
        }
        Ok(Self {
            area,
            rows: rows.into(),
            inks: fields::inks(entry)?,
        })
    }
}

impl Paint for BitmapOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let visible = self.area.within(surface.pen.clip());
        if !visible.is_empty() {
            let part = visible.moved(-self.area.x, -self.area.y);
            let dots = Bitmap::from_part_of_rows(part, self.area.width, &self.rows);
            self.inks.clear(&mut surface.pen, visible);
            surface
                .pen
                .stamp(&dots, visible.x, visible.y, self.inks.ink);
        }
        Ok(())
    }
}
