//! From shades of darkness to dots.

use image::GrayImage;

use crate::program;
use crate::raster::Bitmap;

/// The options that say which pixels become dots.
#[derive(clap::Args)]
pub struct Dithering {
    /// How to render greys [default: diffusion; none for line art and SVG, or with a threshold]
    #[arg(long)]
    dither: Option<Dither>,
    /// A pixel darker than this, of 255, is a dot on [default: 128]
    #[arg(long)]
    threshold: Option<u8>,
    /// Make light a dot on, not dark
    #[arg(long)]
    pub invert: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Dither {
    /// Floyd-Steinberg error diffusion, best for photos
    #[value(alias = "floyd-steinberg")]
    Diffusion,
    /// A fixed pattern, which holds still in moving pictures
    #[value(alias = "bayer")]
    Ordered,
    /// Only the threshold
    #[value(alias = "threshold")]
    None,
}

impl Dithering {
    /// The lightness, of 255, below which a pixel is dark.
    pub fn threshold(&self) -> u8 {
        self.threshold.unwrap_or(128)
    }

    /// Whether the user has left the rendering of greys to us.
    pub fn is_default(&self) -> bool {
        self.dither.is_none() && self.threshold.is_none()
    }

    /// For a picture that cannot have greys.
    pub fn warn_of_idle(&self, circumstance: &str) {
        program::warn_of_idle("--dither", self.dither.is_some(), circumstance);
        program::warn_of_idle("--threshold", self.threshold.is_some(), circumstance);
    }

    /// A dot for each pixel. In `darkness`, `--invert` is applied already, and 0 is always off.
    pub fn apply(&self, darkness: &GrayImage, is_line_art: bool) -> Bitmap {
        let width = i64::from(darkness.width());
        let height = i64::from(darkness.height());
        let level = |x: i64, y: i64| i32::from(darkness.get_pixel(x as u32, y as u32).0[0]);
        // Inverted or not, the same pixels fall on each side of the threshold.
        let threshold = i32::from(self.threshold());
        let least = if self.invert {
            threshold
        } else {
            256 - threshold
        };
        match self.dither_for(is_line_art) {
            Dither::None => Bitmap::from_fn(width, height, |x, y| level(x, y) >= least.max(1)),
            Dither::Ordered => Bitmap::from_fn(width, height, |x, y| {
                let bias = 4 * bayer(x, y) - 126;
                level(x, y) >= (least + bias).clamp(1, 255)
            }),
            Dither::Diffusion => diffused(width, height, least, level),
        }
    }

    fn dither_for(&self, is_line_art: bool) -> Dither {
        match self.dither {
            Some(dither) => dither,
            None if is_line_art || self.threshold.is_some() => Dither::None,
            None => Dither::Diffusion,
        }
    }
}

/// The rank, 0 to 63, of a dot in the 8x8 Bayer matrix.
fn bayer(x: i64, y: i64) -> i32 {
    let mut rank = 0;
    for bit in 0..3 {
        let diagonal = (x ^ y) >> bit & 1;
        let row = y >> bit & 1;
        rank = 4 * rank + 2 * diagonal + row;
    }
    rank as i32
}

/// Pure white and pure black stay so, which keeps stray dots out of backgrounds.
fn diffused(width: i64, height: i64, least: i32, level: impl Fn(i64, i64) -> i32) -> Bitmap {
    // In sixteenths, with a spare column at each side and a spare row below.
    let stride = width as usize + 2;
    let mut owed = vec![0; stride * (height as usize + 1)];
    Bitmap::from_fn(width, height, |x, y| {
        let here = y as usize * stride + x as usize + 1;
        let level = level(x, y);
        if level == 0 || level == 255 {
            return level == 255;
        }
        let wanted = level + owed[here] / 16;
        let is_on = wanted >= least;
        let error = if is_on { wanted - 255 } else { wanted };
        let below = here + stride;
        for (neighbour, share) in [(here + 1, 7), (below - 1, 3), (below, 5), (below + 1, 1)] {
            owed[neighbour] += share * error;
        }
        is_on
    })
}
