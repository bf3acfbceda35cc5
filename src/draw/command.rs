//! Checked drawing commands. Every way of drawing ends in [`Command::parse`].

use std::collections::BTreeSet;

use super::gauge::{Bar, Graph};
use super::marquee;
use super::qr::Qr;
use super::text::{Align, Text};
use crate::raster::{Ink, Rect, row_bytes};
use crate::request::{CallerError, Entry, Field, Reason, at_most, limits};
use crate::text::font;
use crate::wording::{did_you_mean, listed, quoted};

#[derive(Clone, Debug)]
pub enum Command {
    Clear,
    Pixel { x: i64, y: i64, ink: Ink },
    Line { from: (i64, i64), to: (i64, i64), ink: Ink },
    Rect { area: Rect, fill: bool, ink: Ink },
    Circle { x: i64, y: i64, radius: i64, fill: bool, ink: Ink },
    Text(Text),
    Bitmap { area: Rect, rows: Vec<u8>, inks: Inks },
    Scroll { dx: i64, dy: i64 },
    Print { text: String, font: String },
    Qr(Qr),
    Bar(Bar),
    Graph(Graph),
}

/// The ink of something, and of the rectangle behind it.
#[derive(Clone, Copy, Debug)]
pub struct Inks {
    pub ink: Ink,
    pub background: Option<Ink>,
}

type Parse = fn(&Entry) -> Result<Command, CallerError>;

/// Each operation, with its fields.
const OPERATIONS: &[(&str, &[&str], Parse)] = &[
    ("clear", &[], |_| Ok(Command::Clear)),
    ("pixel", &["x", "y", "ink", "on"], pixel),
    ("line", &["x0", "y0", "x1", "y1", "ink", "on"], line),
    ("rect", &["x", "y", "width", "height", "fill", "ink", "on"], rect),
    ("circle", &["x", "y", "radius", "fill", "ink", "on"], circle),
    (
        "text",
        &[
            "x",
            "y",
            "text",
            "font",
            "scale",
            "ink",
            "background",
            "width",
            "height",
            "align",
            "valign",
            "wrap",
            "ellipsis",
            "marquee",
            "speed",
        ],
        text,
    ),
    ("bitmap", &["x", "y", "width", "height", "rows", "ink", "background"], bitmap),
    ("scroll", &["dx", "dy"], scroll),
    ("print", &["text", "font"], print),
    ("qr", &["x", "y", "text", "size", "ink"], qr),
    ("bar", &["x", "y", "width", "height", "value", "min", "max", "vertical", "ink"], bar),
    ("graph", &["x", "y", "width", "height", "values", "min", "max", "style", "ink"], graph),
];

impl Command {
    pub fn parse(entry: &Entry) -> Result<Self, CallerError> {
        let op = entry.need("op", Entry::text)?;
        let names = || OPERATIONS.iter().map(|(name, ..)| *name);
        let Some((_, fields, parse)) = OPERATIONS.iter().find(|(name, ..)| *name == op) else {
            let (nearest, all) = (did_you_mean(op, names()), listed(names(), "and"));
            return Err(Reason::InvalidArgument
                .because(format!("There is no operation {}. {nearest}The operations are {all}.", quoted(op))));
        };
        if let Some((name, _)) = entry.0.iter().find(|(name, _)| name != "op" && !fields.contains(&name.as_str())) {
            let (nearest, all) = (did_you_mean(name, *fields), listed(*fields, "and"));
            return Err(Reason::InvalidArgument
                .because(format!("{op} has no field {}. {nearest}Its fields are {all}.", quoted(name))));
        }
        parse(entry).map_err(|refusal| refusal.reason.because(format!("{op}: {}", refusal.message)))
    }

    pub fn parse_batch(entries: &[Entry]) -> Result<Vec<Self>, CallerError> {
        const CURE: &str = "Split the batch.";
        at_most("The number of entries", entries.len() as i64, limits::BATCH_ENTRIES, CURE)?;
        let texts = |name: &'static str| {
            entries
                .iter()
                .filter_map(move |entry| if let Some(Field::Text(text)) = entry.get(name) { Some(text) } else { None })
        };
        let commands = entries
            .iter()
            .enumerate()
            .map(|(index, entry)| Self::parse(entry).map_err(|refusal| refusal.in_entry(index)));
        let commands = commands.collect::<Result<_, _>>()?;
        at_most(
            "The length of all texts in bytes",
            texts("text").map(String::len).sum::<usize>() as i64,
            limits::BATCH_TEXT,
            CURE,
        )?;
        at_most(
            "The number of QR codes",
            texts("op").filter(|op| *op == "qr").count() as i64,
            limits::BATCH_QR_CODES,
            CURE,
        )?;
        at_most("The number of fonts", texts("font").collect::<BTreeSet<_>>().len() as i64, limits::BATCH_FONTS, CURE)?;
        Ok(commands)
    }
}

fn point(entry: &Entry, x: &str, y: &str) -> Result<(i64, i64), CallerError> {
    Ok((entry.need(x, Entry::position)?, entry.need(y, Entry::position)?))
}

fn area(entry: &Entry) -> Result<Rect, CallerError> {
    let (x, y) = point(entry, "x", "y")?;
    Ok(Rect::new(x, y, entry.need("width", Entry::length)?, entry.need("height", Entry::length)?))
}

fn limited_area(entry: &Entry, limit: i64) -> Result<Rect, CallerError> {
    let area = area(entry)?;
    at_most("The longer side", area.width.max(area.height), limit, "Make it smaller.")?;
    Ok(area)
}

fn ink(entry: &Entry) -> Result<Ink, CallerError> {
    match (entry.choice("ink", &[("on", Ink::On), ("off", Ink::Off), ("invert", Ink::Invert)])?, entry.flag("on")?) {
        (Some(_), Some(_)) => {
            Err(Reason::InvalidArgument.because("\"ink\" and \"on\" set the same thing. Give only one."))
        }
        (ink, on) => Ok(ink.or(on.map(Ink::from)).unwrap_or(Ink::On)),
    }
}

fn inks(entry: &Entry) -> Result<Inks, CallerError> {
    let ink = ink(entry)?;
    let opposite = (ink != Ink::Invert).then(|| Ink::from(ink == Ink::Off));
    let background = match entry.get("background") {
        Some(&Field::Flag(wanted)) => opposite.filter(|_| wanted),
        _ => entry
            .choice("background", &[("on", Some(Ink::On)), ("off", Some(Ink::Off)), ("none", None)])?
            .unwrap_or(opposite),
    };
    Ok(Inks { ink, background })
}

fn font(entry: &Entry) -> Result<String, CallerError> {
    Ok(entry.text("font")?.unwrap_or(font::DEFAULT).into())
}

fn pixel(entry: &Entry) -> Result<Command, CallerError> {
    let (x, y) = point(entry, "x", "y")?;
    Ok(Command::Pixel { x, y, ink: ink(entry)? })
}

fn line(entry: &Entry) -> Result<Command, CallerError> {
    Ok(Command::Line { from: point(entry, "x0", "y0")?, to: point(entry, "x1", "y1")?, ink: ink(entry)? })
}

fn rect(entry: &Entry) -> Result<Command, CallerError> {
    Ok(Command::Rect { area: area(entry)?, fill: entry.flag("fill")?.unwrap_or(false), ink: ink(entry)? })
}

fn circle(entry: &Entry) -> Result<Command, CallerError> {
    let (x, y) = point(entry, "x", "y")?;
    Ok(Command::Circle {
        x,
        y,
        radius: entry.need("radius", Entry::length)?,
        fill: entry.flag("fill")?.unwrap_or(false),
        ink: ink(entry)?,
    })
}

fn text(entry: &Entry) -> Result<Command, CallerError> {
    let (x, y) = point(entry, "x", "y")?;
    let across = [("left", Align::Start), ("center", Align::Middle), ("centre", Align::Middle), ("right", Align::End)];
    let down = [("top", Align::Start), ("middle", Align::Middle), ("bottom", Align::End)];
    let speed = entry.integer_in("speed", 1..=limits::MARQUEE_SPEED)?;
    Ok(Command::Text(Text {
        x,
        y,
        text: entry.need("text", Entry::text)?.into(),
        font: font(entry)?,
        scale: entry.integer_in("scale", 1..=limits::SCALE)?.unwrap_or(1),
        inks: inks(entry)?,
        width: entry.length("width")?,
        height: entry.length("height")?,
        align: entry.choice("align", &across)?,
        valign: entry.choice("valign", &down)?,
        wrap: entry.flag("wrap")?.unwrap_or(true),
        ellipsis: entry.flag("ellipsis")?.unwrap_or(true),
        marquee_speed: entry
            .flag("marquee")?
            .unwrap_or(speed.is_some())
            .then(|| speed.unwrap_or(marquee::DEFAULT_SPEED)),
    }))
}

fn bitmap(entry: &Entry) -> Result<Command, CallerError> {
    let (area, rows) = (limited_area(entry, limits::BITMAP_SIDE)?, entry.need("rows", Entry::bytes)?);
    let (per_row, Rect { width, height, .. }) = (row_bytes(area.width), area);
    if rows.len() as i64 != per_row * height {
        return Err(Reason::InvalidArgument.because(format!(
            "\"rows\" has {} bytes, but {width}x{height} dots take {}. Send {height} rows of {per_row} bytes, each padded to a whole byte.",
            rows.len(),
            per_row * height
        )));
    }
    Ok(Command::Bitmap { area, rows: rows.into(), inks: inks(entry)? })
}

fn scroll(entry: &Entry) -> Result<Command, CallerError> {
    let (dx, dy) = point(entry, "dx", "dy")?;
    Ok(Command::Scroll { dx, dy })
}

fn print(entry: &Entry) -> Result<Command, CallerError> {
    Ok(Command::Print { text: entry.need("text", Entry::text)?.into(), font: font(entry)? })
}

fn qr(entry: &Entry) -> Result<Command, CallerError> {
    let ((x, y), text) = (point(entry, "x", "y")?, entry.need("text", Entry::text)?);
    at_most("The length of the text in bytes", text.len() as i64, limits::QR_TEXT, "Shorten it.")?;
    Ok(Command::Qr(Qr { x, y, text: text.into(), size: entry.length("size")?, inks: inks(entry)? }))
}

fn check_range(min: Option<f64>, max: Option<f64>) -> Result<(), CallerError> {
    match (min, max) {
        (Some(min), Some(max)) if min >= max => {
            Err(Reason::InvalidArgument.because(format!("\"min\" is {min:?}. It must be less than \"max\", {max:?}.")))
        }
        _ => Ok(()),
    }
}

fn bar(entry: &Entry) -> Result<Command, CallerError> {
    let area = limited_area(entry, limits::GAUGE_SIDE)?;
    let (min, max) = (entry.number("min")?.unwrap_or(0.0), entry.number("max")?.unwrap_or(100.0));
    check_range(Some(min), Some(max))?;
    let vertical = entry.flag("vertical")?.unwrap_or(area.height > area.width);
    Ok(Command::Bar(Bar { area, value: entry.need("value", Entry::number)?, min, max, vertical, inks: inks(entry)? }))
}

fn graph(entry: &Entry) -> Result<Command, CallerError> {
    let (values, min, max) = (entry.need("values", Entry::numbers)?, entry.number("min")?, entry.number("max")?);
    at_most("The number of values", values.len() as i64, limits::GRAPH_VALUES, "Send only the newest.")?;
    check_range(min, max)?;
    let columns = entry.choice("style", &[("line", false), ("columns", true)])?.unwrap_or(false);
    Ok(Command::Graph(Graph {
        area: limited_area(entry, limits::GAUGE_SIDE)?,
        values,
        min,
        max,
        columns,
        inks: inks(entry)?,
    }))
}
