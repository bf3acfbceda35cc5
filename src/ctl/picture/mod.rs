//! From a picture file to dots: decoding, fitting to a box, and dithering.

mod confinement;
mod decode;
mod dithering;
mod error;
mod fit;
mod ico;
pub mod png;
mod second_process;
mod shade;
mod svg;
pub(super) mod xbm;

use std::time::Duration;

pub use self::decode::check_kind;
pub use self::dithering::Dithering;
pub use self::second_process::{
    DecodedSlides, DecodingOptions, PictureInput, PictureRenderer, decode_in_second_process,
};
pub use self::svg::SvgRenderer;

use self::decode::PixelFrame;
use self::error::PictureError;
use self::fit::{Fit, PixelSize, TargetBox};
use self::shade::{LightIconDetector, Shading};
use crate::raster::{Bitmap, Rect};

/// The largest picture file that is read.
pub const MAX_FILE_BYTES: u64 = 32 << 20;
/// The dots of all frames of an animation together.
const MAX_ANIMATION_DOTS: i64 = 64 << 20;

/// The options that say how a picture becomes dots.
#[derive(clap::Args)]
pub struct ConversionOptions {
    /// How the picture fills its box
    #[arg(long, default_value = "contain")]
    pub fit: Fit,
    #[command(flatten)]
    pub dithering: Dithering,
}

/// A frame that is ready to be drawn.
pub struct Slide {
    pub dots: Bitmap,
    /// How long it shows, in an animation.
    pub delay: Duration,
    /// The size of the picture itself, in pixels.
    pub original: PixelSize,
}

impl ConversionOptions {
    /// The frames of the picture file `bytes`, each as large as `area`. There is at least one.
    pub fn slides(&self, bytes: &[u8], area: Rect) -> Result<Vec<Slide>, PictureError> {
        let target = TargetBox::new(self.fit, area);
        let shading = Shading::of(&self.dithering);
        let mut detector = LightIconDetector::new(self.dithering.threshold());
        // Only the last frame settles which of these two is the picture.
        let mut shaded = Vec::new();
        let mut silhouettes = Vec::new();
        decode::frames(bytes, target, &self.dithering, &mut |frame| {
            shaded.push(self.slide(&frame, shading, target));
            detector.add(&frame.pixels);
            if detector.is_all_light() && !self.dithering.invert {
                silhouettes.push(self.slide(&frame, Shading::Silhouette, target));
            }
            if shaded.len() as i64 * area.width * area.height > MAX_ANIMATION_DOTS {
                return Err(decode::too_long());
            }
            Ok(())
        })?;
        // With --invert, a light shape shows as it is.
        if detector.is_a_light_shape() && !self.dithering.invert {
            return Ok(silhouettes);
        }
        Ok(shaded)
    }

    fn slide(&self, frame: &PixelFrame, shading: Shading, target: TargetBox) -> Slide {
        let darkness = shading.darkness(frame);
        // Line art stays crisp: it is neither blurred when enlarged nor dithered when reduced.
        let is_two_tone = || darkness.iter().all(|&level| level == 0 || level == u8::MAX);
        let is_line_art = frame.drawing.is_some() || is_two_tone();
        let scaled = target.scaled(&darkness, is_line_art);
        let dots = self.dithering.apply(&scaled, is_line_art);
        Slide {
            dots: target.placed(dots),
            delay: frame.delay,
            original: frame
                .drawing
                .unwrap_or((darkness.width().into(), darkness.height().into())),
        }
    }
}
