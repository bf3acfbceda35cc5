//! `ks0108ctl snapshot`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::picture::png;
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
    /// Take what the simulated panel shows, faults and all, and not what was drawn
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
        if self.lcd {
            png::like_an_lcd(picture, self.scale.unwrap_or(4))
        } else {
            png::plain(picture, self.scale.unwrap_or(1))
        }
    }
}
