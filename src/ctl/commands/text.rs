//! `ks0108ctl text`.

use super::Run;
use crate::ctl::client::Client;
use crate::ctl::input;
use crate::ctl::options::{Inks, Point};
use crate::program::ProgramError;

/// Draw text; with a width or height, in a box that clears itself
#[derive(clap::Args)]
pub struct Text {
    #[command(flatten)]
    at: Point,
    #[arg(allow_hyphen_values = true, value_parser = input::text())]
    text: String,
    /// One of `ks0108ctl fonts`; an outline font takes a size, as in DejaVuSans:14 [default: 6x8]
    #[arg(long)]
    font: Option<String>,
    /// Make each dot this many dots wide and tall
    #[arg(long)]
    scale: Option<i32>,
    #[command(flatten)]
    inks: Inks,
    /// The width of the box; words wrap to it
    #[arg(long)]
    width: Option<i32>,
    /// The height of the box
    #[arg(long)]
    height: Option<i32>,
    /// Across the box, which without a width reaches the right edge
    #[arg(long, value_parser = ["left", "center", "centre", "right"])]
    align: Option<String>,
    /// Down the box, which without a height reaches the bottom edge
    #[arg(long, value_parser = ["top", "middle", "bottom"])]
    valign: Option<String>,
    /// Cut long lines short, and do not wrap them
    #[arg(long)]
    no_wrap: bool,
    /// Do not mark a cut with an ellipsis
    #[arg(long)]
    no_ellipsis: bool,
    /// If it is too long for the box, keep it scrolling
    #[arg(long)]
    marquee: bool,
    /// Of the marquee, in dots a second [default: 18]
    #[arg(long)]
    speed: Option<i32>,
}

impl Run for Text {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let entry = self
            .at
            .entry("text")
            .with("text", self.text)
            .maybe("font", self.font)
            .maybe("scale", self.scale)
            .maybe("width", self.width)
            .maybe("height", self.height)
            .maybe("align", self.align)
            .maybe("valign", self.valign)
            .with("wrap", !self.no_wrap)
            .with("ellipsis", !self.no_ellipsis)
            .maybe("marquee", self.marquee.then_some(true))
            .maybe("speed", self.speed);
        client.show(&[self.inks.add_to(entry)])
    }
}
