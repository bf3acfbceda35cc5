//! Any supported file to frames of pixels, within limits.

use std::io::Cursor;
use std::time::Duration;

use image::codecs::gif::GifDecoder;
use image::codecs::png::PngDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{
    AnimationDecoder, DynamicImage, Frames, ImageDecoder, ImageError, ImageFormat, ImageReader,
    Limits,
};

use super::dithering::Dithering;
use super::error::PictureError;
use super::fit::{PixelSize, TargetBox};
use super::{ico, svg, xbm};

const MAX_SIDE: u32 = 16_384;
/// Enough for a 24-megapixel photo.
const MAX_PIXELS: u64 = 25_000_000;
const MAX_DECODED_BYTES: u64 = 128 << 20;
const MAX_FRAMES: usize = 4096;
/// The pixels of all frames of an animation together.
const MAX_ANIMATION_PIXELS: u64 = 8 * MAX_PIXELS;

/// A still picture, or one of an animation.
pub struct PixelFrame {
    /// At least one, as the file stores them.
    pub pixels: DynamicImage,
    /// What turns them upright.
    pub orientation: Orientation,
    /// How long it shows, if it is part of an animation.
    pub delay: Duration,
    /// The size of the drawing, if it was drawn from shapes. Then it is line art whatever its colours.
    pub drawing: Option<PixelSize>,
}

impl PixelFrame {
    fn still(pixels: impl Into<DynamicImage>) -> Self {
        Self {
            pixels: pixels.into(),
            orientation: Orientation::NoTransforms,
            delay: Duration::ZERO,
            drawing: None,
        }
    }
}

/// Takes each frame in turn, and may refuse the picture.
pub type FrameHandler<'a> = &'a mut dyn FnMut(PixelFrame) -> Result<(), PictureError>;

/// Delivers at least one frame, or fails. An ICO or an SVG gives the size that suits `target`.
pub fn frames(
    bytes: &[u8],
    target: TargetBox,
    dithering: &Dithering,
    deliver: FrameHandler<'_>,
) -> Result<(), PictureError> {
    match image::guess_format(bytes) {
        Ok(ImageFormat::Gif) => gif(bytes, deliver),
        Ok(ImageFormat::Png) => png(bytes, deliver),
        Ok(ImageFormat::WebP) => webp(bytes, deliver),
        Ok(ImageFormat::Ico) => {
            let (icon, format) = ico::best_for(target, bytes)?;
            deliver(still(reader(&icon, format)?)?)
        }
        Ok(format) if format.reading_enabled() => deliver(still(reader(bytes, format)?)?),
        _ if svg::looks_like_svg(bytes) => {
            let (pixels, size) = svg::render(bytes, target, dithering)?;
            let mut frame = PixelFrame::still(pixels);
            frame.drawing = Some(size);
            deliver(frame)
        }
        _ => deliver(PixelFrame::still(xbm::decode(bytes).ok_or_else(unknown)?)),
    }
}

/// Refuses at a glance what can be no picture, such as most text.
pub fn check_kind(bytes: &[u8]) -> Result<(), PictureError> {
    let is_xbm = || bytes.windows(7).any(|word| word == b"#define");
    let may_be_one = image::guess_format(bytes).is_ok() || svg::looks_like_svg(bytes) || is_xbm();
    may_be_one.then_some(()).ok_or_else(unknown)
}

/// For an animation that is past one of its limits.
pub fn too_long() -> PictureError {
    let megapixels = MAX_ANIMATION_PIXELS / 1_000_000;
    let cause = format!(
        "the animation is past the limit of {MAX_FRAMES} frames, or of {megapixels} megapixels in \
         all"
    );
    PictureError::new(cause, "Shorten it, or use `ks0108ctl stream`.")
}

fn too_large() -> PictureError {
    let megapixels = MAX_PIXELS / 1_000_000;
    let mebibytes = MAX_DECODED_BYTES >> 20;
    let cause = format!(
        "it is too large: the limit is {megapixels} megapixels, {MAX_SIDE} a side and {mebibytes} \
         MiB decoded"
    );
    PictureError::new(cause, "Scale it down first.")
}

fn unknown() -> PictureError {
    let cause = "it is not a PNG, JPEG, GIF, BMP, WebP, TIFF, ICO, SVG, PBM, PGM or XBM picture";
    PictureError::new(cause, "Convert it to one of those.")
}

impl From<ImageError> for PictureError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Limits(_) => too_large(),
            other => Self::damaged(other),
        }
    }
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.max_image_width = Some(MAX_SIDE);
    limits.max_image_height = Some(MAX_SIDE);
    limits.max_alloc = Some(MAX_DECODED_BYTES);
    limits
}

fn reader(bytes: &[u8], format: ImageFormat) -> Result<impl ImageDecoder, ImageError> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits());
    reader.into_decoder()
}

/// What is known of a picture before any pixel is decoded.
struct PictureHeader {
    pixels: u64,
    orientation: Orientation,
}

impl PictureHeader {
    /// Refuses a picture that is empty or too large.
    fn check(decoder: &mut impl ImageDecoder) -> Result<Self, PictureError> {
        let (width, height) = decoder.dimensions();
        let pixels = u64::from(width) * u64::from(height);
        if pixels == 0 {
            return Err(PictureError::without("pixels"));
        }
        if pixels > MAX_PIXELS || decoder.total_bytes() > MAX_DECODED_BYTES {
            return Err(too_large());
        }
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        Ok(Self {
            pixels,
            orientation,
        })
    }
}

fn still(mut decoder: impl ImageDecoder) -> Result<PixelFrame, PictureError> {
    let header = PictureHeader::check(&mut decoder)?;
    let mut frame = PixelFrame::still(DynamicImage::from_decoder(decoder)?);
    frame.orientation = header.orientation;
    Ok(frame)
}

fn gif(bytes: &[u8], deliver: FrameHandler<'_>) -> Result<(), PictureError> {
    let mut decoder = GifDecoder::new(Cursor::new(bytes))?;
    decoder.set_limits(limits())?;
    let header = PictureHeader::check(&mut decoder)?;
    animation(&header, decoder.into_frames(), deliver)
}

fn png(bytes: &[u8], deliver: FrameHandler<'_>) -> Result<(), PictureError> {
    let mut decoder = PngDecoder::with_limits(Cursor::new(bytes), limits())?;
    // The decoder cannot animate 16 bits a channel, but it can show the still picture.
    let colours = decoder.color_type();
    let is_deep = colours.bytes_per_pixel() > colours.channel_count();
    if is_deep || !decoder.is_apng()? {
        return deliver(still(decoder)?);
    }
    let header = PictureHeader::check(&mut decoder)?;
    animation(&header, decoder.apng()?.into_frames(), deliver)
}

fn webp(bytes: &[u8], deliver: FrameHandler<'_>) -> Result<(), PictureError> {
    let mut decoder = WebPDecoder::new(Cursor::new(bytes))?;
    decoder.set_limits(limits())?;
    if !decoder.has_animation() {
        return deliver(still(decoder)?);
    }
    let header = PictureHeader::check(&mut decoder)?;
    animation(&header, decoder.into_frames(), deliver)
}

fn animation(
    header: &PictureHeader,
    frames: Frames<'_>,
    deliver: FrameHandler<'_>,
) -> Result<(), PictureError> {
    let most_frames = MAX_FRAMES.min((MAX_ANIMATION_PIXELS / header.pixels) as usize);
    let mut count = 0;
    for decoded in frames {
        count += 1;
        if count > most_frames {
            return Err(too_long());
        }
        let decoded = decoded?;
        let delay = as_in_browsers(decoded.delay().into());
        let mut frame = PixelFrame::still(decoded.into_buffer());
        frame.orientation = header.orientation;
        frame.delay = delay;
        deliver(frame)?;
    }
    if count == 0 {
        return Err(PictureError::without("frames"));
    }
    Ok(())
}

/// Next to no delay means a tenth of a second.
fn as_in_browsers(delay: Duration) -> Duration {
    if delay.as_millis() > 10 {
        delay
    } else {
        Duration::from_millis(100)
    }
}
