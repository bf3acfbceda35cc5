//! `ks0108ctl image`: a picture file, fitted and reduced to dots.

use std::path::PathBuf;

use super::Run;
use crate::ctl::arguments::Place;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::picture::{Conversion, MAX_FILE_BYTES, Slide};
use crate::ctl::session::Session;
use crate::program::{Exit, ProgramError};
use crate::raster::Rect;
use crate::request::Entry;
use crate::{program, wording};

/// Show a PNG, JPEG, GIF, BMP, WebP, TIFF, ICO, SVG, PBM, PGM or XBM picture
#[derive(clap::Args)]
pub struct Image {
    /// The picture, or - for standard input; its kind is told by its content
    file: PathBuf,
    #[command(flatten)]
    place: Place,
    #[command(flatten)]
    conversion: Conversion,
    /// Play an animation until stopped, not just once
    #[arg(long = "loop")]
    repeat: bool,
}

impl Run for Image {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let area = self.place.area(client)?;
        let bytes = input::read(&self.file, MAX_FILE_BYTES)?;
        let name = wording::path(&self.file);
        // Everything is decoded first, so that a damaged file draws nothing.
        let slides = self
            .conversion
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
    fn cure_for_blank(&self) -> &'static str {
        if self.conversion.dithering.invert {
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
