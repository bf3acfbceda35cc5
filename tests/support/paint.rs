//! What entries give on a blank canvas, with no daemon. The pure tests pin down what that looks
//! like.

use std::time::Duration;

use ks0108d::draw::{Canvas, Command};
use ks0108d::raster::Bitmap;
use ks0108d::request::{CallerError, Entry};
use ks0108d::text::Fonts;

pub const UNIFONT: &str = "/usr/share/unifont/unifont.hex";

pub fn fonts() -> Fonts {
    Fonts::new(&[], UNIFONT.into())
}

pub fn paint_with(
    fonts: &mut Fonts,
    width: i64,
    height: i64,
    entries: &[Entry],
) -> Result<Bitmap, CallerError> {
    let canvas =
        Canvas::new(width, height).after(&Command::parse_batch(entries)?, fonts, Duration::ZERO);
    canvas
        .map(|canvas| canvas.dots().clone())
        .map_err(|(_, refusal)| refusal)
}

pub fn paint(entries: &[Entry]) -> Bitmap {
    paint_with(&mut fonts(), 128, 64, entries).unwrap()
}
