//! How a picture of one size goes into a box of another.

use image::GrayImage;
use image::imageops::{self, FilterType};

use crate::raster::{Bitmap, Rect};

/// The values of `--fit`.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Fit {
    /// All of it, as large as fits, in the middle
    Contain,
    /// Fill the box, and cut off what is over
    Cover,
    /// Fill the box, out of proportion
    Stretch,
    /// One dot a pixel, from the top left
    None,
}

/// A width and a height.
pub type PixelSize = (i64, i64);

/// The box that a picture is meant for.
#[derive(Clone, Copy, clap::Args)]
pub struct TargetBox {
    /// How the picture fills it
    pub fit: Fit,
    /// In dots, from 1 to 1,024
    #[arg(value_parser = clap::value_parser!(i64).range(1..=1024))]
    pub width: i64,
    /// In dots, from 1 to 1,024
    #[arg(value_parser = clap::value_parser!(i64).range(1..=1024))]
    pub height: i64,
}

impl TargetBox {
    /// A box of the size of `area`.
    pub fn new(fit: Fit, area: Rect) -> Self {
        let Rect { width, height, .. } = area;
        Self { fit, width, height }
    }

    /// The part of `darkness` that shows, at one pixel a dot. It is no larger than the box.
    pub fn scaled(self, darkness: &GrayImage, is_line_art: bool) -> GrayImage {
        let whole = (darkness.width().into(), darkness.height().into());
        let (part, size) = self.part_and_size(whole);
        let left = self.margin(whole.0 - part.0) as u32;
        let top = self.margin(whole.1 - part.1) as u32;
        let used = imageops::crop_imm(darkness, left, top, part.0 as u32, part.1 as u32);
        let is_enlarged = size.0 >= part.0 && size.1 >= part.1;
        let filter = if is_line_art && is_enlarged {
            FilterType::Nearest
        } else {
            FilterType::Triangle
        };
        imageops::resize(&*used, size.0 as u32, size.1 as u32, filter)
    }

    /// What to draw at the box's top left, for the dots of a [scaled](TargetBox::scaled) picture.
    pub fn placed(self, dots: Bitmap) -> Bitmap {
        if self.fit == Fit::None {
            return dots;
        }
        let left = self.margin(self.width - dots.width());
        let top = self.margin(self.height - dots.height());
        dots.crop(Rect::new(-left, -top, self.width, self.height))
    }

    /// How much of a picture is used, and the size that this part gets.
    fn part_and_size(self, whole: PixelSize) -> (PixelSize, PixelSize) {
        let room = (self.width, self.height);
        match self.fit {
            Fit::Contain => (whole, largest_within(room, whole)),
            Fit::Cover => (largest_within(whole, room), room),
            Fit::Stretch => (whole, room),
            Fit::None => {
                let part = (whole.0.min(room.0), whole.1.min(room.1));
                (part, part)
            }
        }
    }

    fn margin(self, spare: i64) -> i64 {
        if self.fit == Fit::None { 0 } else { spare / 2 }
    }
}

/// The largest size that `room` holds in the proportions of `shape`. No side is less than 1.
fn largest_within(room: PixelSize, shape: PixelSize) -> PixelSize {
    let scaled = |length: i64, to: i64, from: i64| ((length * to + from / 2) / from).max(1);
    let is_wider = shape.0 * room.1 > shape.1 * room.0;
    if is_wider {
        (room.0, scaled(shape.1, room.0, shape.0))
    } else {
        (scaled(shape.0, room.1, shape.1), room.1)
    }
}
