//! `qr`: a QR code, as large as fits.

use qrcodegen::{QrCode, QrCodeEcc};

use super::{Operation, Paint, Surface};
use crate::draw::fields::{self, Inks};
use crate::draw::parameter::FieldKind;
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, Entry, Reason, at_most, limits};

pub(super) const OPERATION: Operation = Operation {
    name: "qr",
    required: &[fields::X, fields::Y, FieldKind::Literal.named("text")],
    optional: &[FieldKind::Integer.named("size"), fields::INK],
    check: |entry| Ok(Box::new(QrOperation::check(entry)?)),
};

/// The margin that the standard asks for, in modules.
const QUIET_ZONE: i64 = 4;

#[derive(Debug)]
struct QrOperation {
    x: i64,
    y: i64,
    text: String,
    /// The side of the square to fill; by default, as far as the nearer edge.
    size: Option<i64>,
    inks: Inks,
}

impl QrOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let (x, y) = fields::point(entry, "x", "y")?;
        let text = entry.need("text", Entry::text)?;
        at_most(
            "The length of the text in bytes",
            text.len() as i64,
            limits::QR_TEXT,
            "Shorten it.",
        )?;
        Ok(Self {
            x,
            y,
            text: text.into(),
            size: entry.length("size")?,
            inks: fields::inks(entry)?,
        })
    }
}

impl Paint for QrOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let pen = &mut surface.pen;
        let code = QrCode::encode_text(&self.text, QrCodeEcc::Low).map_err(|_| {
            Reason::LimitExceeded.because("qr: The text is too long for any QR code. Shorten it.")
        })?;
        let modules = i64::from(code.size());
        let to_the_edge = (pen.clip().right() - self.x).min(pen.clip().bottom() - self.y);
        let size = self.size.unwrap_or(to_the_edge.max(0));
        let scale = size / modules;
        if scale == 0 {
            return Err(Reason::InvalidArgument.because(format!(
                "qr: This text needs {modules}x{modules} dots, and there is room for \
                 {size}x{size}. Shorten it, or give it more room."
            )));
        }
        let spare = size - modules * scale;
        let margin = (spare / 2).min(QUIET_ZONE * scale);
        let side = modules * scale + spare.min(2 * QUIET_ZONE * scale);
        self.inks.clear(pen, Rect::new(self.x, self.y, side, side));
        let dots = Bitmap::from_fn(modules, modules, |x, y| code.get_module(x as i32, y as i32));
        pen.stamp_scaled(
            &dots,
            self.x + margin,
            self.y + margin,
            scale,
            self.inks.ink,
        );
        Ok(())
    }
}
