//! From dots to a PNG file, with `scale` pixels a dot.

use std::io::Cursor;

use image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage};

use crate::program::{Exit, ProgramError};
use crate::raster::Bitmap;

/// A dot that is on is black, as `ks0108ctl image` reads it.
pub fn plain(picture: &Bitmap, scale: u32) -> Result<Vec<u8>, ProgramError> {
    let level = |x: u32, y: u32| {
        Luma([if picture.get((x / scale).into(), (y / scale).into()) {
            0
        } else {
            255
        }])
    };
    encode(GrayImage::from_fn(
        picture.width() as u32 * scale,
        picture.height() as u32 * scale,
        level,
    ))
}

/// In green, with a bezel, and with gaps between the dots.
pub fn like_an_lcd(picture: &Bitmap, scale: u32) -> Result<Vec<u8>, ProgramError> {
    /// The bezel and the blank glass inside it, in dots.
    const BEZEL: i64 = 2;
    const MARGIN: i64 = BEZEL + 3;
    let side = |dots: i64| (dots + 2 * MARGIN) as u32 * scale;
    encode(RgbImage::from_fn(
        side(picture.width()),
        side(picture.height()),
        |x, y| {
            let column = i64::from(x / scale) - MARGIN;
            let row = i64::from(y / scale) - MARGIN;
            let outside = (-column)
                .max(-row)
                .max(column + 1 - picture.width())
                .max(row + 1 - picture.height());
            let is_gap = scale >= 3 && (x % scale == scale - 1 || y % scale == scale - 1);
            Rgb(match (picture.get(column, row), is_gap) {
                _ if outside > MARGIN - BEZEL => [0x22, 0x26, 0x22],
                (true, false) => [0x14, 0x22, 0x10],
                (true, true) => [0x3c, 0x52, 0x24],
                (false, false) if outside <= 0 => [0xa6, 0xc8, 0x48],
                (false, _) => [0xb0, 0xd2, 0x50],
            })
        },
    ))
}

fn encode(image: impl Into<DynamicImage>) -> Result<Vec<u8>, ProgramError> {
    let mut png = Cursor::new(Vec::new());
    let written = image.into().write_to(&mut png, ImageFormat::Png);
    written.map_err(|error| Exit::Io.because(format!("Cannot make the PNG: {error}.")))?;
    Ok(png.into_inner())
}
