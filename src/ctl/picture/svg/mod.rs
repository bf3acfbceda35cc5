//! SVG, drawn by a second process.
//!
//! A few lines of SVG can ask for hours and gigabytes, through `use`, entities, patterns, filters
//! or dashes, and `resvg` cannot be stopped halfway. The kernel's limits on a process cover them all.

mod renderer;

use std::borrow::Cow;
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

use clap::ValueEnum;
use flate2::read::GzDecoder;
use image::RgbaImage;

pub use self::renderer::SvgRenderer;

use super::confinement::{ProcessLimits, is_confined, own_program};
use super::dithering::Dithering;
use super::error::PictureError;
use super::fit::{PixelSize, TargetBox};
use crate::program::{self, Exit, files};

/// Of the process that draws one.
pub const PROCESS_LIMITS: ProcessLimits = ProcessLimits {
    seconds: 5,
    mebibytes: 128,
};
/// Of the text, whether or not it came compressed.
const MAX_BYTES: usize = 4 << 20;
const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
const SIMPLIFY: &str = "Simplify it, or save it as a PNG.";

/// Whether `bytes` are XML that mentions `<svg`, or are compressed as an SVGZ is.
pub fn looks_like_svg(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(MAX_BYTES)];
    let (text, ..) = encoding_rs::UTF_8.decode(start);
    let is_markup = text.trim_start().starts_with('<');
    bytes.starts_with(GZIP_MAGIC) || (is_markup && text.contains("<svg"))
}

/// The part of the drawing that shows in `target`, at one pixel a dot, and the size of the whole.
/// Warns of what it leaves out.
pub fn render(
    bytes: &[u8],
    target: TargetBox,
    dithering: &Dithering,
) -> Result<(RgbaImage, PixelSize), PictureError> {
    let bytes = &unpacked(bytes)?;
    let ink = if dithering.invert { "white" } else { "black" };
    let packed = match is_confined() {
        // This is a second process already, and can start no third.
        true => renderer::draw(bytes, target, ink)
            .map_err(|error| PictureError::damaged(error.message))?,
        false => draw_in_second_process(bytes, target, ink)?,
    };
    let (mut pixels, size) = renderer::unpack(&packed).ok_or_else(too_complex)?;
    if dithering.is_default() {
        sharpen(&mut pixels);
    }
    Ok((pixels, size))
}

/// The text of an SVG or an SVGZ, if that is within the limit.
fn unpacked(bytes: &[u8]) -> Result<Cow<'_, [u8]>, PictureError> {
    let too_large = |what: &str| {
        let cause = format!("it is {what} more than {} MiB", MAX_BYTES >> 20);
        PictureError::new(cause, SIMPLIFY)
    };
    if !bytes.starts_with(GZIP_MAGIC) {
        let is_small = bytes.len() <= MAX_BYTES;
        return is_small
            .then_some(bytes.into())
            .ok_or_else(|| too_large("an SVG of"));
    }
    match files::read_at_most(GzDecoder::new(bytes), MAX_BYTES as u64) {
        Ok(text) => Ok(text.into()),
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            Err(too_large("too large: an SVGZ that unpacks to"))
        }
        Err(error) => Err(PictureError::damaged(error)),
    }
}

fn draw_in_second_process(
    bytes: &[u8],
    target: TargetBox,
    ink: &str,
) -> Result<Vec<u8>, PictureError> {
    let output = run_renderer(bytes, target, ink).map_err(|error| {
        let cause = format!("the process that draws an SVG did not run: {error}");
        PictureError::new(cause, "Try again, or save it as a PNG.")
    })?;
    let remarks = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        Some(0) => remarks.lines().for_each(program::warn),
        Some(code) if code == Exit::BadData as i32 => return Err(PictureError::damaged(remarks)),
        _ => return Err(too_complex()),
    }
    Ok(output.stdout)
}

fn too_complex() -> PictureError {
    let ProcessLimits { seconds, mebibytes } = PROCESS_LIMITS;
    let cause = format!(
        "it is too complex: an SVG may take {seconds} s of processor time and {mebibytes} \
         MiB to draw"
    );
    PictureError::new(cause, SIMPLIFY)
}

fn run_renderer(bytes: &[u8], target: TargetBox, ink: &str) -> io::Result<Output> {
    let fit = target.fit.to_possible_value().unwrap_or_default();
    let mut renderer = Command::new(own_program())
        .args(["render-svg", fit.get_name()])
        .args([target.width, target.height].map(|side| side.to_string()))
        .arg(ink)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    if let Some(mut input) = renderer.stdin.take() {
        // It reads all before it writes. If it ends early, its status says why.
        let _ = input.write_all(bytes);
    }
    renderer.wait_with_output()
}

/// Gives a dot to a shape that covers half of it, so that a grey stroke is as wide as a black one.
fn sharpen(pixels: &mut RgbaImage) {
    // A line that lies between two dots gives each a hair less than half, and must not vanish.
    const HALF: u8 = 126;
    for pixel in pixels.pixels_mut() {
        let [.., opacity] = &mut pixel.0;
        *opacity = if *opacity >= HALF { u8::MAX } else { 0 };
    }
}
