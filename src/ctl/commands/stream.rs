//! `ks0108ctl stream`: raw frames from a pipe.

use std::io::{self, Read};
use std::time::Duration;

use image::{GrayImage, Luma};
use tokio::sync::mpsc;

use super::Run;
use crate::ctl::arguments::BoxOptions;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::picture::Dithering;
use crate::ctl::session::{Interests, Pacing, Session, Timetable};
use crate::program::{Exit, ProgramError};
use crate::raster::{Bitmap, Rect, row_bytes};
use crate::request::Entry;

/// Show raw frames from standard input
#[derive(clap::Args)]
#[command(
    after_help = "Example: ffmpeg -re -i clip.mp4 -vf scale=128:64 -pix_fmt monow -f rawvideo - | \
                  ks0108ctl stream"
)]
pub struct Stream {
    /// How a frame is laid out; each has the size of the box
    #[arg(long, default_value = "mono")]
    format: Format,
    /// Show no more than this many frames a second [default: as they come]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=1000))]
    fps: Option<u32>,
    #[command(flatten)]
    place: BoxOptions,
    #[command(flatten)]
    dithering: Dithering,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A bit a dot, set for on, in rows padded to a byte: ffmpeg's monow
    Mono,
    /// A byte a dot, 0 for black: ffmpeg's gray
    #[value(alias = "grey")]
    Gray,
}

impl Run for Stream {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        if self.format == Format::Mono {
            self.dithering
                .warn_of_idle("on mono frames, which have no greys");
        }
        let session = Session::start(client, Interests::default()).await?;
        // The source sets the pace, and the daemon passes over frames that the panel has no time for.
        session.set_pacing(Pacing::Never);
        let canvas = session.chosen_canvas();
        let area = self.place.area(session.size(&canvas));
        let period = self.fps.map(|fps| Duration::from_secs(1) / fps);
        let mut timetable = Timetable::default();

        let (sender, mut frames) = mpsc::channel(1);
        let format = self.format;
        let reader = input::in_background(move || {
            while let Some(bytes) = format.read_frame(area)?
                && sender.blocking_send(bytes).is_ok()
            {}
            Ok::<(), ProgramError>(())
        });
        while let Some(bytes) = frames.recv().await {
            let dots = self.dots(&bytes, area);
            session.show(&canvas, vec![Entry::bitmap(area.x, area.y, &dots)]);
            session.settle().await?;
            session
                .sleep_until(timetable.after(period.unwrap_or_default()))
                .await?;
        }
        reader.await??;
        session.finish().await
    }
}

impl Stream {
    fn dots(&self, bytes: &[u8], area: Rect) -> Bitmap {
        let is_mono = self.format == Format::Mono;
        let dots = is_mono.then(|| Bitmap::from_rows(area.width, area.height, bytes));
        let light = |x: i64, y: i64| match &dots {
            Some(dots) => 255 * u8::from(!dots.get(x, y)),
            None => bytes[(y * area.width + x) as usize],
        };
        let flip = if self.dithering.invert { 0 } else { u8::MAX };
        let darkness = GrayImage::from_fn(area.width as u32, area.height as u32, |x, y| {
            Luma([light(x.into(), y.into()) ^ flip])
        });
        self.dithering.apply(&darkness, is_mono)
    }
}

impl Format {
    /// The next frame of standard input, or `None` if that ends between frames.
    fn read_frame(self, area: Rect) -> Result<Option<Vec<u8>>, ProgramError> {
        let Rect { width, height, .. } = area;
        let length = match self {
            Self::Mono => height * row_bytes(width),
            Self::Gray => height * width,
        };
        let mut bytes = Vec::with_capacity(length as usize);
        let mut frame = io::stdin().take(length as u64);
        match frame.read_to_end(&mut bytes).map_err(input::unreadable)? {
            0 => Ok(None),
            count if count == length as usize => Ok(Some(bytes)),
            count => Err(Exit::BadData.because(format!(
                "The input ends {count} bytes into a frame, and a {width}x{height} frame has \
                 {length}.\nCheck the source's size and pixel format against --width, --height \
                 and --format."
            ))),
        }
    }
}
