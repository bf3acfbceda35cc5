//! `ks0108ctl render-svg`, which only `image` runs: an SVG on standard input, to pixels on standard
//! output.

use std::path::Path;

use image::RgbaImage;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::roxmltree::{Document, ParsingOptions};
use resvg::usvg::{self, ImageHrefResolver, Tree};

use super::{MAX_BYTES, PROCESS_LIMITS};
use crate::ctl::input;
use crate::ctl::picture::fit::{Fit, PixelSize, TargetBox};
use crate::program::{self, Exit, ProgramError};

/// Elements that are not drawn, and the warning for each.
const LEFT_OUT: [(&str, &str); 2] = [
    (
        "text",
        "The text in this SVG is left out. Convert it to paths.",
    ),
    (
        "image",
        "The pictures that this SVG embeds or links to are left out. Save it as a PNG.",
    ),
];

/// The arguments of `render-svg`.
#[derive(clap::Args)]
pub struct SvgRenderer {
    #[command(flatten)]
    target: TargetBox,
    /// What currentColor stands for
    #[arg(value_parser = ["black", "white"])]
    ink: String,
}

impl SvgRenderer {
    /// Writes what [`unpack`] reads, and a line on standard error for each warning. The process is
    /// good for nothing else afterwards.
    pub fn run(self) -> Result<(), ProgramError> {
        PROCESS_LIMITS.confine()?;
        let bytes = input::read(Path::new("-"), MAX_BYTES as u64)?;
        program::output(draw(&bytes, self.target, &self.ink)?)
    }
}

/// Gives what [`unpack`] reads. Only a process that is confined may call this.
pub fn draw(bytes: &[u8], target: TargetBox, ink: &str) -> Result<Vec<u8>, ProgramError> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let tree = parse(text.trim_start(), ink)?;
    let (mut pixmap, transform) = canvas_for(tree.size(), target)?;
    resvg::render(&tree, transform, &mut pixmap.as_mut());
    Ok(pack(&pixmap, tree.size()))
}

fn parse(text: &str, ink: &str) -> Result<Tree, ProgramError> {
    // Illustrator names its namespaces with entities.
    let with_entities = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(text, with_entities).map_err(bad_data)?;
    for (name, warning) in LEFT_OUT {
        if document.descendants().any(|node| node.has_tag_name(name)) {
            eprintln!("{warning}");
        }
    }
    let options = usvg::Options {
        image_href_resolver: ImageHrefResolver {
            resolve_data: Box::new(|_, _, _| None),
            resolve_string: Box::new(|_, _| None),
        },
        // Themes set `color` for the ground that they expect.
        style_sheet: Some(format!("* {{ color: {ink} !important }}")),
        ..usvg::Options::default()
    };
    Tree::from_xmltree(&document, &options).map_err(bad_data)
}

fn bad_data(error: impl ToString) -> ProgramError {
    Exit::BadData.because(error.to_string())
}

/// A blank picture for what shows of a drawing of `size`, and what puts the drawing on it.
fn canvas_for(size: usvg::Size, target: TargetBox) -> Result<(Pixmap, Transform), ProgramError> {
    let to_box_width = target.width as f32 / size.width();
    let to_box_height = target.height as f32 / size.height();
    let [scale_x, scale_y] = match target.fit {
        Fit::Contain => [to_box_width.min(to_box_height); 2],
        Fit::Cover => [to_box_width.max(to_box_height); 2],
        Fit::Stretch => [to_box_width, to_box_height],
        Fit::None => [1.0; 2],
    };
    // How many dots show along one side, and how many are cut off before them. Both are whole, so
    // that an icon stays on the grid that it was drawn for.
    let shown_and_cut = |length: f32, room: i64| {
        let shown = length.round().clamp(1.0, room as f32);
        let is_centred = target.fit == Fit::Cover;
        let cut = if is_centred {
            (length.round() - shown) / 2.0
        } else {
            0.0
        };
        (shown as u32, cut.floor())
    };
    let (width, left) = shown_and_cut(size.width() * scale_x, target.width);
    let (height, top) = shown_and_cut(size.height() * scale_y, target.height);
    let pixmap = Pixmap::new(width, height).ok_or_else(|| bad_data("it has no size"))?;
    let transform = Transform::from_scale(scale_x, scale_y).post_translate(-left, -top);
    Ok((pixmap, transform))
}

/// The drawing's width and height, the picture's width, and then each pixel's red, green, blue and opacity.
fn pack(pixmap: &Pixmap, whole: usvg::Size) -> Vec<u8> {
    let side = |length: f32| (length.round() as u32).clamp(1, 1 << 20);
    let header = [side(whole.width()), side(whole.height()), pixmap.width()];
    let mut bytes = header.map(u32::to_ne_bytes).concat();
    for pixel in pixmap.pixels() {
        let colour = pixel.demultiply();
        bytes.extend([colour.red(), colour.green(), colour.blue(), colour.alpha()]);
    }
    bytes
}

/// The picture in a renderer's output and the size of the drawing, if they are there.
pub fn unpack(bytes: &[u8]) -> Option<(RgbaImage, PixelSize)> {
    let mut channels = bytes;
    let mut number = || {
        let (first, rest) = channels.split_first_chunk()?;
        channels = rest;
        Some(u32::from_ne_bytes(*first))
    };
    let (whole, width) = ((number()?.into(), number()?.into()), number()?);
    let pixels = channels.len() as u32 / 4;
    let height = pixels.checked_div(width).filter(|&height| height > 0)?;
    Some((
        RgbaImage::from_raw(width, height, channels.to_vec())?,
        whole,
    ))
}
