//! From colours and opacity to darkness, in which 255 is a dot on.

use image::{DynamicImage, GenericImageView, GrayImage, Luma, Pixel};

use super::decode::PixelFrame;
use super::dithering::Dithering;

/// The least opacity, of 255, of a pixel that counts as opaque.
const OPAQUE: u8 = 128;

/// What turns a dot on. A transparent pixel never does.
#[derive(Clone, Copy)]
pub enum Shading {
    /// A dark pixel.
    Dark,
    /// A light pixel.
    Light,
    /// A pixel of any colour.
    Silhouette,
}

impl Shading {
    /// The one that the options ask for.
    pub fn of(dithering: &Dithering) -> Self {
        if dithering.invert {
            Self::Light
        } else {
            Self::Dark
        }
    }

    /// The darkness of each pixel, turned upright.
    pub fn darkness(self, frame: &PixelFrame) -> GrayImage {
        let (width, height) = frame.pixels.dimensions();
        let darkness = GrayImage::from_fn(width, height, |x, y| {
            let [light, opacity] = frame.pixels.get_pixel(x, y).to_luma_alpha().0;
            let level = match self {
                Self::Dark => u8::MAX - light,
                Self::Light => light,
                Self::Silhouette => u8::MAX,
            };
            Luma([(u32::from(level) * u32::from(opacity) / 255) as u8])
        });
        // Turning needs a copy, and this is the smallest form of the picture.
        let mut upright = DynamicImage::from(darkness);
        upright.apply_orientation(frame.orientation);
        upright.into_luma8()
    }
}

/// Finds out whether a picture is an icon made for a dark ground. It takes all frames, so that an
/// animation does not change its mind halfway.
pub struct LightIconDetector {
    threshold: u8,
    has_dark: bool,
    has_light: bool,
    has_transparency: bool,
}

impl LightIconDetector {
    /// A pixel is light unless it is darker than `threshold`.
    pub fn new(threshold: u8) -> Self {
        Self {
            threshold,
            has_dark: false,
            has_light: false,
            has_transparency: false,
        }
    }

    /// Takes one more frame into account.
    pub fn add(&mut self, pixels: &DynamicImage) {
        for (_, _, pixel) in pixels.pixels() {
            if self.has_dark {
                return;
            }
            let [light, opacity] = pixel.to_luma_alpha().0;
            let is_light = light >= self.threshold;
            // A faint shadow or fringe does not make an icon dark.
            self.has_dark |= !is_light && opacity >= OPAQUE;
            self.has_light |= is_light && opacity > 0;
            self.has_transparency |= opacity < OPAQUE;
        }
    }

    /// Whether all that is opaque has been light so far.
    pub fn is_all_light(&self) -> bool {
        !self.has_dark
    }

    /// Whether the frames show something light on a transparent ground, and nothing dark.
    pub fn is_a_light_shape(&self) -> bool {
        self.is_all_light() && self.has_light && self.has_transparency
    }
}
