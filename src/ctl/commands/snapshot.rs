//! `ks0108ctl snapshot`.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use image::{DynamicImage, GrayImage, ImageFormat, Luma, Rgb, RgbImage};

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::{display, layer, simulator};
use crate::dbus::paths;
use crate::program::{self, Exit, ProgramError, terminal};
use crate::raster::Bitmap;
use crate::wording;

/// Show the picture in the terminal, or save it; with --layer, that layer's own
#[derive(clap::Args)]
pub struct Snapshot {
    /// A .png, .pbm or .txt file [default: standard output]
    file: Option<PathBuf>,
    /// What to write [default: by the file's name, or text]
    #[arg(long)]
    format: Option<Format>,
    /// Pixels a dot, in a PNG [default: 1; with --lcd, 4]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=16))]
    scale: Option<u32>,
    /// Make the PNG look like an LCD
    #[arg(long)]
    lcd: bool,
    /// Take what the simulated glass shows, faults and all, and not what was drawn
    #[arg(long)]
    glass: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// Block characters
    #[value(alias = "txt")]
    Text,
    /// # for on and . for off
    Ascii,
    Png,
    Pbm,
}

impl Run for Snapshot {
    async fn run(self, client: &Client) -> Result<(), ProgramError> {
        let file = self.file.as_deref().filter(|file| *file != Path::new("-"));
        let by_name = |file: &Path| {
            Format::from_str(
                &file.extension().unwrap_or_default().to_string_lossy(),
                true,
            )
            .map_err(|_| {
                Exit::Usage.because(format!(
                    "Cannot tell the format of {} from its name.\nEnd it in .png, .pbm or .txt, \
                     or give --format.",
                    wording::path(file)
                ))
            })
        };
        let format = match (self.format, file) {
            (Some(format), _) => format,
            (None, Some(file)) => by_name(file)?,
            (None, None) => Format::Text,
        };
        self.warn_of_idle_options(format, client);
        let (width, height, rows) = match &client.layer {
            _ if self.glass => {
                client
                    .call(paths::SIMULATOR_PATH, simulator::Glass {})
                    .await
            }
            Some(name) => {
                client
                    .call(&paths::of_layer(name), layer::Snapshot {})
                    .await
            }
            None => client.ask(display::Snapshot {}).await,
        }?;
        let picture = Bitmap::from_rows(width.into(), height.into(), &rows);
        let bytes = match format {
            Format::Text => terminal::picture(&picture).into(),
            Format::Ascii => format!("{}\n", format!("{picture:?}").trim_start()).into(),
            Format::Pbm => [format!("P4\n{width} {height}\n").into(), rows.into_vec()].concat(),
            Format::Png => self.png(&picture)?,
        };
        match file {
            Some(file) => program::output_to(file, bytes),
            None => program::output(bytes),
        }
    }
}

impl Snapshot {
    fn warn_of_idle_options(&self, format: Format, client: &Client) {
        if !matches!(format, Format::Png) {
            for (option, is_given) in [("--scale", self.scale.is_some()), ("--lcd", self.lcd)] {
                program::warn_of_idle(option, is_given, "on any format but PNG");
            }
        }
        let has_both = self.glass && client.layer.is_some();
        program::warn_of_idle(
            "--layer",
            has_both,
            "with --glass, which is the whole panel",
        );
    }

    fn png(&self, picture: &Bitmap) -> Result<Vec<u8>, ProgramError> {
        let image: DynamicImage = if self.lcd {
            like_an_lcd(picture, self.scale.unwrap_or(4)).into()
        } else {
            plain(picture, self.scale.unwrap_or(1)).into()
        };
        let mut png = Cursor::new(Vec::new());
        image
            .write_to(&mut png, ImageFormat::Png)
            .map_err(|error| Exit::Io.because(format!("Cannot make the PNG: {error}.")))?;
        Ok(png.into_inner())
    }
}

/// A dot that is on is black, as `ks0108ctl image` reads it.
fn plain(picture: &Bitmap, scale: u32) -> GrayImage {
    let level = |x: u32, y: u32| {
        Luma([if picture.get((x / scale).into(), (y / scale).into()) {
            0
        } else {
            255
        }])
    };
    GrayImage::from_fn(
        picture.width() as u32 * scale,
        picture.height() as u32 * scale,
        level,
    )
}

fn like_an_lcd(picture: &Bitmap, scale: u32) -> RgbImage {
    /// The bezel and the blank glass inside it, in dots.
    const BEZEL: i64 = 2;
    const MARGIN: i64 = BEZEL + 3;
    let side = |dots: i64| (dots + 2 * MARGIN) as u32 * scale;
    RgbImage::from_fn(side(picture.width()), side(picture.height()), |x, y| {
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
    })
}
