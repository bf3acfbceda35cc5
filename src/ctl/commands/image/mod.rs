//! `ks0108ctl image`: a picture file, fitted and reduced to dots.

mod decode;
mod xbm;

use std::path::PathBuf;
use std::time::Duration;

use image::GrayImage;
use image::imageops::{
    FilterType, {self},
};

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::options::Place;
use crate::ctl::reduction::Reduction;
use crate::ctl::session::Session;
use crate::program::{Exit, ProgramError};
use crate::raster::{Bitmap, Rect};
use crate::request::Entry;
use crate::{program, wording};

const MAX_FILE_BYTES: u64 = 32 << 20;
/// The dots of all frames of an animation together.
const MAX_ANIMATION_DOTS: i64 = 64 << 20;

/// Show a PNG, JPEG, GIF, BMP, WebP, PBM, PGM or XBM picture
#[derive(clap::Args)]
pub struct Image {
    /// The picture, or - for standard input; its kind is told by its content
    file: PathBuf,
    #[command(flatten)]
    place: Place,
    /// How the picture fills its box
    #[arg(long, default_value = "contain")]
    fit: Fit,
    #[command(flatten)]
    reduction: Reduction,
    /// Play an animation until stopped, not just once
    #[arg(long = "loop")]
    repeat: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Fit {
    /// All of it, as large as fits, in the middle
    Contain,
    /// Fill the box, and cut off what is over
    Cover,
    /// Fill the box, out of proportion
    Stretch,
    /// One dot a pixel, from the top left
    None,
}

impl Run for Image {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let area = self.place.area(client)?;
        let bytes = input::read(&self.file, MAX_FILE_BYTES)?;
        // Everything is decoded first, so that a damaged file draws nothing.
        let mut frames = Vec::new();
        let decoded = decode::frames(&bytes, self.reduction.invert, |darkness, delay| {
            frames.push((self.fitted(&darkness, area), delay));
            let is_too_long = frames.len() as i64 * area.width * area.height > MAX_ANIMATION_DOTS;
            if is_too_long {
                Err(decode::too_long())
            } else {
                Ok(())
            }
        });
        decoded.map_err(|why| {
            Exit::BadData.because(format!("Cannot show {}: {why}", wording::path(&self.file)))
        })?;

        let is_animated = frames.len() > 1;
        program::warn_of_idle("--loop", self.repeat && !is_animated, "on a still picture");
        let is_endless = self.repeat && is_animated;
        let mut session = Session::new(client)?;
        for (picture, delay) in
            frames
                .iter()
                .cycle()
                .take(if is_endless { usize::MAX } else { frames.len() })
        {
            let frame = [Entry::bitmap(area.x, area.y, picture)];
            if is_endless {
                session.persist(|client| client.draw(&frame))?;
            } else {
                // A script is waiting for this one to end.
                session.client().draw(&frame)?;
            }
            session.beat(if is_animated { *delay } else { Duration::ZERO });
        }
        session.client().sync()
    }
}

impl Image {
    fn fitted(&self, darkness: &GrayImage, area: Rect) -> Bitmap {
        let width = i64::from(darkness.width());
        let height = i64::from(darkness.height());
        let is_wider = width * area.height > height * area.width;
        let in_proportion =
            |length: i64, to: i64, from: i64| ((length * to + from / 2) / from).max(1);
        // The part of the picture that is used, and the size that it gets.
        let (part, size) = match (self.fit, is_wider) {
            (Fit::None, _) => (
                (width.min(area.width), height.min(area.height)),
                (width.min(area.width), height.min(area.height)),
            ),
            (Fit::Stretch, _) => ((width, height), (area.width, area.height)),
            (Fit::Contain, true) => (
                (width, height),
                (area.width, in_proportion(height, area.width, width)),
            ),
            (Fit::Contain, false) => (
                (width, height),
                (in_proportion(width, area.height, height), area.height),
            ),
            (Fit::Cover, true) => (
                (in_proportion(height, area.width, area.height), height),
                (area.width, area.height),
            ),
            (Fit::Cover, false) => (
                (width, in_proportion(width, area.height, area.width)),
                (area.width, area.height),
            ),
        };
        let margin = |spare: i64| if self.fit == Fit::None { 0 } else { spare / 2 };
        let used = imageops::crop_imm(
            darkness,
            margin(width - part.0) as u32,
            margin(height - part.1) as u32,
            part.0 as u32,
            part.1 as u32,
        );

        // Line art stays crisp: it is neither blurred when enlarged nor dithered when reduced.
        let is_line_art = darkness.iter().all(|&level| level == 0 || level == u8::MAX);
        let filter = if is_line_art && size.0 >= part.0 && size.1 >= part.1 {
            FilterType::Nearest
        } else {
            FilterType::Triangle
        };
        let dots = self.reduction.apply(
            &imageops::resize(&*used, size.0 as u32, size.1 as u32, filter),
            is_line_art,
        );
        if self.fit == Fit::None {
            dots
        } else {
            dots.crop(Rect::new(
                -margin(area.width - size.0),
                -margin(area.height - size.1),
                area.width,
                area.height,
            ))
        }
    }
}
