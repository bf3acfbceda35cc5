//! `ks0108ctl image`: a picture file, fitted and reduced to dots.

mod decode;
mod fit;
mod ico;
mod refusal;
mod shade;
mod svg;
mod xbm;

use std::path::PathBuf;
use std::time::Duration;

pub use self::svg::Renderer as SvgRenderer;

use self::decode::Frame;
use self::fit::{Fit, Target};
use self::refusal::Refusal;
use self::shade::{Shading, Survey};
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

/// Show a PNG, JPEG, GIF, BMP, WebP, TIFF, ICO, SVG, PBM, PGM or XBM picture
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

/// A frame that is ready to be drawn.
struct Slide {
    dots: Bitmap,
    delay: Duration,
}

impl Run for Image {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let area = self.place.area(client)?;
        let bytes = input::read(&self.file, MAX_FILE_BYTES)?;
        let name = wording::path(&self.file);
        // Everything is decoded first, so that a damaged file draws nothing.
        let slides = self
            .slides(&bytes, area)
            .map_err(|refusal| Exit::BadData.because(format!("Cannot show {name}: {refusal}")))?;

        let is_blank = |slide: &Slide| !slide.dots.any_in(slide.dots.bounds());
        if slides.iter().all(is_blank) {
            program::warn(format!("{name} comes out blank. {}", self.cure_for_blank()));
        }
        let is_still = slides.len() == 1;
        program::warn_of_idle("--loop", self.repeat && is_still, "on a still picture");
        play(client, &slides, area, self.repeat && !is_still)
    }
}

impl Image {
    /// At least one.
    fn slides(&self, bytes: &[u8], area: Rect) -> Result<Vec<Slide>, Refusal> {
        let target = Target::new(self.fit, area);
        let shading = Shading::of(&self.reduction);
        let mut survey = Survey::new(self.reduction.threshold());
        // Only the last frame settles which of these two is the picture.
        let mut shaded = Vec::new();
        let mut silhouettes = Vec::new();
        decode::frames(bytes, target, &self.reduction, &mut |frame| {
            shaded.push(self.slide(&frame, shading, target));
            survey.add(&frame.pixels);
            if survey.is_all_light() && !self.reduction.invert {
                silhouettes.push(self.slide(&frame, Shading::Silhouette, target));
            }
            if shaded.len() as i64 * area.width * area.height > MAX_ANIMATION_DOTS {
                return Err(decode::too_long());
            }
            Ok(())
        })?;
        // With --invert, a light shape shows as it is.
        if survey.is_a_light_shape() && !self.reduction.invert {
            return Ok(silhouettes);
        }
        Ok(shaded)
    }

    fn slide(&self, frame: &Frame, shading: Shading, target: Target) -> Slide {
        let darkness = shading.darkness(frame);
        // Line art stays crisp: it is neither blurred when enlarged nor dithered when reduced.
        let is_two_tone = || darkness.iter().all(|&level| level == 0 || level == u8::MAX);
        let is_line_art = frame.is_drawing || is_two_tone();
        let scaled = target.scaled(&darkness, is_line_art);
        let dots = self.reduction.apply(&scaled, is_line_art);
        Slide {
            dots: target.placed(dots),
            delay: frame.delay,
        }
    }

    fn cure_for_blank(&self) -> &'static str {
        if self.reduction.invert {
            "Nothing in it is light enough at this size. Leave out --invert, or try a lower \
             --threshold."
        } else {
            "Nothing in it is dark enough at this size. Try a higher --threshold, a larger box or \
             --invert."
        }
    }
}

fn play(
    client: &mut Client,
    slides: &[Slide],
    area: Rect,
    is_endless: bool,
) -> Result<(), ProgramError> {
    let is_animated = slides.len() > 1;
    let count = if is_endless { usize::MAX } else { slides.len() };
    let mut session = Session::new(client)?;
    for slide in slides.iter().cycle().take(count) {
        let entries = [Entry::bitmap(area.x, area.y, &slide.dots)];
        if is_endless {
            session.persist(|client| client.draw(&entries))?;
        } else {
            // A script is waiting for this one to end.
            session.client().draw(&entries)?;
        }
        if is_animated {
            session.beat(slide.delay);
        }
    }
    session.client().sync()
}
