//! Any supported file to frames of darkness: 255 is a dot on, and 0 is white or transparent.

use std::io::Cursor;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::metadata::Orientation;
use image::{
    AnimationDecoder, DynamicImage, GenericImageView, GrayImage, ImageDecoder, ImageError,
    ImageFormat, ImageReader, Limits, Luma, Pixel,
};

use super::xbm;
use crate::wording::escaped;

const MAX_SIDE: u32 = 16_384;
/// Enough for a 24-megapixel photo.
const MAX_PIXELS: u64 = 25_000_000;
const MAX_DECODED_BYTES: u64 = 128 << 20;
const MAX_FRAMES: usize = 4096;
/// The pixels of all frames of an animation together.
const MAX_ANIMATION_PIXELS: u64 = 8 * MAX_PIXELS;

/// An error ends the sentence "Cannot show FILE: ", and goes on to the cure.
pub fn frames(
    bytes: &[u8],
    invert: bool,
    mut deliver: impl FnMut(GrayImage, Duration) -> Result<(), String>,
) -> Result<(), String> {
    match image::guess_format(bytes) {
        Ok(ImageFormat::Gif) => animation(bytes, |frame, delay| {
            deliver(darkness(&frame, invert), delay)
        }),
        Ok(format) if format.reading_enabled() => {
            deliver(still(bytes, format, invert)?, Duration::ZERO)
        }
        _ => {
            let unknown = "it is not a PNG, JPEG, GIF, BMP, WebP, PBM, PGM or XBM \
                           picture.\nConvert it to one of those.";
            deliver(
                darkness(&xbm::decode(bytes).ok_or(unknown)?.into(), invert),
                Duration::ZERO,
            )
        }
    }
}

pub fn too_long() -> String {
    format!(
        "the animation is past the limit of {MAX_FRAMES} frames, or of {} megapixels in \
         all.\nShorten it, or use `ks0108ctl stream`.",
        MAX_ANIMATION_PIXELS / 1_000_000
    )
}

fn too_large() -> String {
    let megapixels = MAX_PIXELS / 1_000_000;
    let mebibytes = MAX_DECODED_BYTES >> 20;
    format!(
        "it is too large: the limit is {megapixels} megapixels, {MAX_SIDE} a side and {mebibytes} \
         MiB decoded.\nScale it down first."
    )
}

fn explain(error: ImageError) -> String {
    match error {
        ImageError::Limits(_) => too_large(),
        other => format!(
            "it is damaged, or of a rare kind: {}.\nSave it again, as a PNG.",
            escaped(other.to_string().trim())
        ),
    }
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.max_image_width = Some(MAX_SIDE);
    limits.max_image_height = Some(MAX_SIDE);
    limits.max_alloc = Some(MAX_DECODED_BYTES);
    limits
}

/// The number of pixels, known from the header before any is decoded.
fn checked_size(decoder: &impl ImageDecoder) -> Result<u64, String> {
    let (width, height) = decoder.dimensions();
    match u64::from(width) * u64::from(height) {
        0 => Err("it has no pixels.\nChoose another picture.".into()),
        pixels if pixels > MAX_PIXELS || decoder.total_bytes() > MAX_DECODED_BYTES => {
            Err(too_large())
        }
        pixels => Ok(pixels),
    }
}

fn still(bytes: &[u8], format: ImageFormat, invert: bool) -> Result<GrayImage, String> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits());
    let mut decoder = reader.into_decoder().map_err(explain)?;
    checked_size(&decoder)?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut upright = DynamicImage::from(darkness(
        &DynamicImage::from_decoder(decoder).map_err(explain)?,
        invert,
    ));
    upright.apply_orientation(orientation);
    Ok(upright.into_luma8())
}

fn animation(
    bytes: &[u8],
    mut deliver: impl FnMut(DynamicImage, Duration) -> Result<(), String>,
) -> Result<(), String> {
    let mut decoder = GifDecoder::new(Cursor::new(bytes)).map_err(explain)?;
    decoder.set_limits(limits()).map_err(explain)?;
    let most_frames = MAX_FRAMES.min((MAX_ANIMATION_PIXELS / checked_size(&decoder)?) as usize);
    let mut count = 0;
    for frame in decoder.into_frames() {
        count += 1;
        if count > most_frames {
            return Err(too_long());
        }
        let frame = frame.map_err(explain)?;
        // As in browsers, next to no delay means a tenth of a second.
        let delay = Some(Duration::from(frame.delay()))
            .filter(|delay| delay.as_millis() > 10)
            .unwrap_or(Duration::from_millis(100));
        deliver(frame.into_buffer().into(), delay)?;
    }
    if count == 0 {
        Err("it has no frames.\nChoose another picture.".into())
    } else {
        Ok(())
    }
}

fn darkness(picture: &DynamicImage, invert: bool) -> GrayImage {
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| {
        let [light, opacity] = picture.get_pixel(x, y).to_luma_alpha().0.map(u32::from);
        Luma([((if invert { light } else { 255 - light }) * opacity / 255) as u8])
    })
}
