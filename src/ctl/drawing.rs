//! The subcommands that are one `Draw` call. The daemon checks the values, so that there is one set of rules.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use serde_json::{Map, Value};

use super::{read_input, text};
use crate::program::{Exit, ProgramError};
use crate::raster::Bitmap;
use crate::request::{Entry, Field};

const MAX_INPUT_BYTES: u64 = 1 << 20;

#[derive(Subcommand)]
pub enum Drawing {
    /// Turn every dot off
    Clear,
    /// Set one dot
    Pixel {
        #[command(flatten)]
        at: Point,
        #[command(flatten)]
        ink: Ink,
    },
    /// Draw a line, with both of its ends
    Line {
        x0: i32,
        y0: i32,
        x1: i32,
        y1: i32,
        #[command(flatten)]
        ink: Ink,
    },
    /// Draw a rectangle
    Rect {
        #[command(flatten)]
        area: Area,
        #[command(flatten)]
        shape: Shape,
    },
    /// Draw a circle about its centre
    Circle {
        #[command(flatten)]
        centre: Point,
        radius: i32,
        #[command(flatten)]
        shape: Shape,
    },
    /// Draw text; with a width or height, in a box that clears itself
    Text(Text),
    /// Draw packed rows of dots; for picture files, see `image`
    Bitmap {
        #[command(flatten)]
        area: Area,
        /// In hexadecimal, first dot in the top bit, each row padded to a byte; or - for raw bytes on standard input
        rows: String,
        #[command(flatten)]
        inks: Inks,
    },
    /// Move the picture right and down
    Scroll { dx: i32, dy: i32 },
    /// Draw a QR code, as large as fits
    Qr {
        #[command(flatten)]
        at: Point,
        #[arg(allow_hyphen_values = true, value_parser = text())]
        text: String,
        /// The side of the square to fill [default: as far as the nearer edge]
        #[arg(long)]
        size: Option<i32>,
        #[command(flatten)]
        ink: Ink,
    },
    /// Draw a bar for a value, by default from 0 to 100
    Bar {
        #[command(flatten)]
        area: Area,
        value: f64,
        /// Fill upwards [default: if it is taller than wide]
        #[arg(long)]
        vertical: bool,
        #[command(flatten)]
        range: Range,
    },
    /// Draw a series of values, scaled to fit unless a range is given
    Graph {
        #[command(flatten)]
        area: Area,
        /// Oldest first
        #[arg(required = true, value_delimiter = ',')]
        values: Vec<f64>,
        /// How to show the values
        #[arg(long, value_parser = ["line", "columns"])]
        style: Option<String>,
        #[command(flatten)]
        range: Range,
    },
    /// Draw a JSON list of operations as one frame
    Draw {
        /// Such as [{"op": "clear"}, {"op": "text", "x": 0, "y": 0, "text": "Hi"}]; - is standard input
        #[arg(default_value = "-")]
        file: PathBuf,
    },
}

#[derive(Args)]
pub struct Point {
    /// From the left
    pub x: i32,
    /// From the top
    pub y: i32,
}

#[derive(Args)]
pub struct Area {
    #[command(flatten)]
    pub corner: Point,
    /// In dots
    pub width: i32,
    /// In dots
    pub height: i32,
}

#[derive(Args)]
pub struct Ink {
    /// What happens to the dots [default: on]
    #[arg(long, value_parser = ["on", "off", "invert"])]
    ink: Option<String>,
}

#[derive(Args)]
pub struct Inks {
    #[command(flatten)]
    ink: Ink,
    /// What happens to the dots behind it [default: the opposite of the ink]
    #[arg(long, value_parser = ["on", "off", "none"])]
    background: Option<String>,
}

#[derive(Args)]
pub struct Shape {
    /// Paint the inside, too
    #[arg(long)]
    fill: bool,
    #[command(flatten)]
    ink: Ink,
}

#[derive(Args)]
pub struct Range {
    /// The value at the empty end
    #[arg(long)]
    min: Option<f64>,
    /// The value at the full end
    #[arg(long)]
    max: Option<f64>,
    #[command(flatten)]
    ink: Ink,
}

#[derive(Args)]
pub struct Text {
    #[command(flatten)]
    at: Point,
    #[arg(allow_hyphen_values = true, value_parser = text())]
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

impl Point {
    fn entry(&self, op: &str) -> Entry {
        Entry::new(op).with("x", self.x).with("y", self.y)
    }
}

impl Area {
    fn entry(&self, op: &str) -> Entry {
        self.corner.entry(op).with("width", self.width).with("height", self.height)
    }
}

impl Ink {
    fn add_to(self, entry: Entry) -> Entry {
        entry.maybe("ink", self.ink)
    }
}

impl Inks {
    fn add_to(self, entry: Entry) -> Entry {
        self.ink.add_to(entry).maybe("background", self.background)
    }
}

impl Shape {
    fn add_to(self, entry: Entry) -> Entry {
        self.ink.add_to(entry).with("fill", self.fill)
    }
}

impl Range {
    fn add_to(self, entry: Entry) -> Entry {
        self.ink.add_to(entry).maybe("min", self.min).maybe("max", self.max)
    }
}

impl Text {
    fn entry(self) -> Entry {
        let entry = self.at.entry("text").with("text", self.text).maybe("font", self.font).maybe("scale", self.scale);
        let entry = entry
            .maybe("width", self.width)
            .maybe("height", self.height)
            .maybe("align", self.align)
            .maybe("valign", self.valign);
        let entry = entry.with("wrap", !self.no_wrap).with("ellipsis", !self.no_ellipsis);
        self.inks.add_to(entry).maybe("marquee", self.marquee.then_some(true)).maybe("speed", self.speed)
    }
}

impl Drawing {
    pub fn entries(self) -> Result<Vec<Entry>, ProgramError> {
        Ok(vec![match self {
            Self::Draw { file } => return from_json(&read_input(&file, MAX_INPUT_BYTES)?),
            Self::Clear => Entry::new("clear"),
            Self::Pixel { at, ink } => ink.add_to(at.entry("pixel")),
            Self::Line { x0, y0, x1, y1, ink } => {
                ink.add_to(Entry::new("line").with("x0", x0).with("y0", y0).with("x1", x1).with("y1", y1))
            }
            Self::Rect { area, shape } => shape.add_to(area.entry("rect")),
            Self::Circle { centre, radius, shape } => shape.add_to(centre.entry("circle").with("radius", radius)),
            Self::Text(text) => text.entry(),
            Self::Bitmap { area, rows, inks } if rows == "-" => {
                inks.add_to(area.entry("bitmap").with("rows", read_input(Path::new("-"), MAX_INPUT_BYTES)?))
            }
            Self::Bitmap { area, rows, inks } => inks.add_to(area.entry("bitmap").with("rows", from_hex(&rows)?)),
            Self::Scroll { dx, dy } => Entry::new("scroll").with("dx", dx).with("dy", dy),
            Self::Qr { at, text, size, ink } => ink.add_to(at.entry("qr").with("text", text).maybe("size", size)),
            Self::Bar { area, value, vertical, range } => {
                range.add_to(area.entry("bar").with("value", value).maybe("vertical", vertical.then_some(true)))
            }
            Self::Graph { area, values, style, range } => {
                range.add_to(area.entry("graph").with("values", values).maybe("style", style))
            }
        }])
    }
}

pub fn bitmap(x: i64, y: i64, picture: &Bitmap) -> Entry {
    Entry::covering("bitmap", picture.bounds().moved(x, y)).with("rows", picture.to_rows())
}

fn from_hex(rows: &str) -> Result<Vec<u8>, ProgramError> {
    hex::decode(rows.replace("0x", "").replace([' ', ',', '\n'], "")).map_err(|error| {
        Exit::BadData
            .because(format!("The rows are not hexadecimal: {error}.\nWrite two digits for each byte, as in ff8181ff."))
    })
}

fn from_json(json: &[u8]) -> Result<Vec<Entry>, ProgramError> {
    let (json, ..) = encoding_rs::UTF_8.decode(json);
    let objects: Vec<Map<String, Value>> = serde_json::from_str(&json).map_err(|error| {
        let why = crate::wording::escaped(&error.to_string());
        Exit::BadData.because(format!(
            "That is not a JSON list of operations: {why}.\nWrite it like this: [{{\"op\": \"clear\"}}]"
        ))
    })?;
    let field = |(name, value): (String, Value)| {
        let field = match &value {
            Value::String(rows) if name == "rows" => Some(from_hex(rows)?.into()),
            // D-Location cannot carry a NUL.
            Value::String(text) => Some(text.replace('\0', "").into()),
            Value::Bool(flag) => Some(Field::Flag(*flag)),
            Value::Number(number) => number.as_i64().map(Field::Integer).or(number.as_f64().map(Field::Fraction)),
            Value::Array(items) => items.iter().map(Value::as_f64).collect::<Option<_>>().map(Field::Numbers),
            Value::Null | Value::Object(_) => None,
        };
        let wrong = || {
            Exit::BadData.because(format!(
                "{} must be a number, a string, true, false or a list of numbers.",
                crate::wording::quoted(&name)
            ))
        };
        Ok((name.replace('\0', ""), field.ok_or_else(wrong)?))
    };
    objects.into_iter().map(|object| object.into_iter().map(field).collect::<Result<_, _>>().map(Entry)).collect()
}
