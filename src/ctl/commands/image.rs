//! `ks0108ctl image`: a picture file, fitted and reduced to dots.

use std::path::PathBuf;

use super::Run;
use crate::ctl::arguments::BoxOptions;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::picture::{ConversionOptions, MAX_FILE_BYTES, Slide};
use crate::ctl::session::{Event, Interests, Pacing, Session, Timetable};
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
    place: BoxOptions,
    #[command(flatten)]
    conversion: ConversionOptions,
    /// Play an animation until stopped, not just once
    #[arg(long = "loop")]
    repeat: bool,
}

impl Run for Image {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let bytes = input::read(&self.file, MAX_FILE_BYTES)?;
        let area = self.place.area(client.size().await?);
        // Everything is decoded first, so that a damaged file draws nothing.
        let slides = self.slides(&bytes, area)?;

        let is_blank = |slide: &Slide| !slide.dots.any_in(slide.dots.bounds());
        if slides.iter().all(is_blank) {
            let name = wording::path(&self.file);
            program::warn(format!("{name} comes out blank. {}", self.cure_for_blank()));
        }
        let is_still = slides.len() == 1;
        program::warn_of_idle("--loop", self.repeat && is_still, "on a still picture");
        if self.repeat && !is_still {
            return self.play_for_ever(client, &bytes, area, slides).await;
        }
        // A script is waiting for this to end, so it does not wait for a daemon that has gone.
        let mut timetable = Timetable::default();
        for slide in &slides {
            client
                .draw(&[Entry::bitmap(area.x, area.y, &slide.dots)])
                .await?;
            if !is_still {
                program::alarm(Some(timetable.after(slide.delay))).await;
            }
        }
        client.sync().await
    }
}

impl Image {
    fn slides(&self, bytes: &[u8], area: Rect) -> Result<Vec<Slide>, ProgramError> {
        self.conversion.slides(bytes, area).map_err(|refusal| {
            let name = wording::path(&self.file);
            Exit::BadData.because(format!("Cannot show {name}: {refusal}"))
        })
    }

    /// `slides` are those of `bytes` for `area`. They are made anew if the box changes its size.
    async fn play_for_ever(
        &self,
        client: &Client,
        bytes: &[u8],
        mut area: Rect,
        mut slides: Vec<Slide>,
    ) -> Result<(), ProgramError> {
        let session = Session::start(client, Interests::default()).await?;
        session.set_pacing(Pacing::Never);
        let canvas = session.chosen_canvas();
        let mut timetable = Timetable::default();
        let mut index = 0;
        loop {
            while let Some(event) = session.try_next()? {
                let new_area = self.place.area(session.size(&canvas));
                if matches!(event, Event::Resized(_))
                    && new_area != area
                    && let Ok(fitted) = self.slides(bytes, new_area)
                {
                    (area, slides) = (new_area, fitted);
                }
            }
            index %= slides.len();
            let Slide { dots, delay, .. } = &slides[index];
            session.show(&canvas, vec![Entry::bitmap(area.x, area.y, dots)]);
            session.settle().await?;
            session.sleep_until(timetable.after(*delay)).await?;
            index += 1;
        }
    }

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
