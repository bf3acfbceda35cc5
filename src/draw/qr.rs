use qrcodegen::{QrCode, QrCodeEcc};

use super::command::Inks;
use crate::raster::{Bitmap, Pen, Rect};
use crate::request::{CallerError, Reason};

/// The margin that the standard asks for, in modules.
const QUIET_ZONE: i64 = 4;

#[derive(Clone, Debug)]
pub struct Qr {
    pub x: i64,
    pub y: i64,
    pub text: String,
    /// The side of the square to fill; by default, as far as the nearer edge.
    pub size: Option<i64>,
    pub inks: Inks,
}

impl Qr {
    pub fn paint(&self, pen: &mut Pen<'_>) -> Result<(), CallerError> {
        let code = QrCode::encode_text(&self.text, QrCodeEcc::Low)
            .map_err(|_| Reason::LimitExceeded.because("qr: The text is too long for any QR code. Shorten it."))?;
        let modules = i64::from(code.size());
        let size = self.size.unwrap_or_else(|| (pen.clip().right() - self.x).min(pen.clip().bottom() - self.y).max(0));
        let scale = size / modules;
        if scale == 0 {
            return Err(Reason::InvalidArgument.because(format!(
                "qr: This text needs {modules}x{modules} dots, and there is room for {size}x{size}. Shorten it, or give it more room."
            )));
        }
        let spare = size - modules * scale;
        let margin = (spare / 2).min(QUIET_ZONE * scale);
        let side = modules * scale + spare.min(2 * QUIET_ZONE * scale);
        self.inks.clear(pen, Rect::new(self.x, self.y, side, side));
        let dots = Bitmap::from_fn(modules, modules, |x, y| code.get_module(x as i32, y as i32));
        pen.stamp_scaled(&dots, self.x + margin, self.y + margin, scale, self.inks.ink);
        Ok(())
    }
}
