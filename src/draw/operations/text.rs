//! `text`: lines in a box, aligned, wrapped and cut, or left to a marquee.

use std::time::Duration;

use super::{Operation, Paint, Surface};
use crate::draw::fields::{self, Inks};
use crate::draw::marquee::{self, OverflowingText};
use crate::draw::parameter::{FieldKind, words};
use crate::raster::{Bitmap, Ink, Pen, Rect};
use crate::request::{CallerError, Entry, Reason, at_most, limits};
use crate::text::{Fonts, TextBox, TextLine, TextRotation, extent, paragraphs};

pub(super) const OPERATION: Operation = Operation {
    name: "text",
    required: &[fields::X, fields::Y, fields::TEXT],
    optional: &[
        fields::FONT,
        FieldKind::Integer.named("scale"),
        fields::INK,
        fields::BACKGROUND,
        fields::WIDTH,
        fields::HEIGHT,
        FieldKind::Word(&words(&ACROSS)).named("align"),
        FieldKind::Word(&words(&DOWN)).named("valign"),
        FieldKind::Flag.named("wrap"),
        FieldKind::Flag.named("ellipsis"),
        FieldKind::Flag.named("marquee"),
        FieldKind::Integer.named("speed"),
        FieldKind::Integer.named("rotate"),
    ],
    check: |entry| Ok(Box::new(TextOperation::check(entry)?)),
};

const ACROSS: [(&str, Align); 4] = [
    ("left", Align::Start),
    ("center", Align::Middle),
    ("centre", Align::Middle),
    ("right", Align::End),
];
const DOWN: [(&str, Align); 3] = [
    ("top", Align::Start),
    ("middle", Align::Middle),
    ("bottom", Align::End),
];

/// Where something goes in its box, as a reader sees that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    /// At the left or the top.
    Start,
    /// With any odd dot after it.
    Middle,
    /// At the right or the bottom.
    End,
}

impl Align {
    /// How far in something starts, given the room that it leaves. What is too big keeps its start.
    fn offset(align: Option<Self>, spare: i64) -> i64 {
        match align {
            None | Some(Self::Start) => 0,
            Some(Self::Middle) => spare.max(0) / 2,
            Some(Self::End) => spare.max(0),
        }
    }

    /// As [`Align::offset`], for a line that may start at the right.
    fn indent(align: Option<Self>, spare: i64, line: &TextLine) -> i64 {
        if line.is_rtl() && (align.is_none() || spare < 0) {
            return spare;
        }
        Self::offset(align, spare)
    }
}

/// A `text` entry that has been checked.
#[derive(Clone, Debug)]
pub struct TextOperation {
    /// The left of what is painted.
    pub x: i64,
    /// The top of what is painted.
    pub y: i64,
    /// As the caller sent it.
    pub text: String,
    /// A name, which is looked up only when the text is painted.
    pub font: String,
    /// At least 1.
    pub scale: i64,
    /// Of the glyphs, and of the box or of each line.
    pub inks: Inks,
    /// Of the box as it lies on the canvas.
    pub width: Option<i64>,
    /// Of the box as it lies on the canvas.
    pub height: Option<i64>,
    /// Along the lines. Without it, each starts on the side that it is read from.
    pub align: Option<Align>,
    /// Across the lines.
    pub valign: Option<Align>,
    /// Whether long lines are broken, or else cut.
    pub wrap: bool,
    /// Whether a cut is marked.
    pub ellipsis: bool,
    /// In dots a second, if text that is too long is to scroll. Never given with a rotation.
    pub marquee_speed: Option<i64>,
    /// Of the text within its box.
    pub rotation: TextRotation,
}

impl TextOperation {
    /// Refuses a field that the operation cannot take.
    pub fn check(entry: &Entry) -> Result<Self, CallerError> {
        let (x, y) = fields::point(entry, "x", "y")?;
        let speed = entry.integer_in("speed", 1..=limits::MARQUEE_SPEED)?;
        let is_marquee = entry.flag("marquee")?.unwrap_or(speed.is_some());
        let rotation = rotation(entry)?;
        if is_marquee && rotation != TextRotation::None {
            return Err(Reason::InvalidArgument.because(
                "A marquee cannot be rotated. Leave out \"rotate\", or \"marquee\" and \"speed\".",
            ));
        }
        Ok(Self {
            x,
            y,
            text: entry.need("text", Entry::text)?.into(),
            font: fields::font(entry)?,
            scale: entry.integer_in("scale", 1..=limits::SCALE)?.unwrap_or(1),
            inks: fields::inks(entry)?,
            width: entry.length("width")?,
            height: entry.length("height")?,
            align: entry.choice("align", &ACROSS)?,
            valign: entry.choice("valign", &DOWN)?,
            wrap: entry.flag("wrap")?.unwrap_or(true),
            ellipsis: entry.flag("ellipsis")?.unwrap_or(true),
            marquee_speed: is_marquee.then(|| speed.unwrap_or(marquee::DEFAULT_SPEED)),
            rotation,
        })
    }

    /// Upright text without a box, in dots that are on, over dots that are off.
    pub fn new(x: i64, y: i64, text: &str, font: &str) -> Self {
        Self {
            x,
            y,
            text: text.into(),
            font: font.into(),
            scale: 1,
            inks: Inks {
                ink: Ink::On,
                background: Some(Ink::Off),
            },
            width: None,
            height: None,
            align: None,
            valign: None,
            wrap: true,
            ellipsis: true,
            marquee_speed: None,
            rotation: TextRotation::None,
        }
    }

    /// Paints the text, or returns it if it is to scroll.
    pub fn render(
        &self,
        pen: &mut Pen<'_>,
        fonts: &mut Fonts,
    ) -> Result<Option<OverflowingText>, CallerError> {
        let (given_width, given_height) = self.upright_box(pen.clip());
        let lines = self.lay_out(fonts, given_width, given_height)?;
        let (widest, tall) = extent(&lines);
        let width = given_width.unwrap_or(widest * self.scale);
        let height = given_height.unwrap_or(tall * self.scale);
        let (across, down) = self.rotation.sides(width, height);
        let area = Rect::new(self.x, self.y, across, down);
        let mut y = Align::offset(self.valign, height - tall * self.scale);

        if let Some(speed) = self.marquee_speed.filter(|_| widest * self.scale > width) {
            let rows = Rect::new(area.x, area.y + y, width, tall * self.scale);
            let window = rows.within(area).within(pen.clip());
            let dots = self.strip(&lines[0], window, rows.y)?;
            self.inks.clear(pen, area);
            let is_rtl = lines[0].is_rtl();
            return Ok((!window.is_empty()).then_some(OverflowingText {
                window,
                dots,
                speed,
                is_rtl,
            }));
        }

        let has_box = given_width.is_some() || given_height.is_some();
        if has_box {
            self.inks.clear(pen, area);
        }
        let text_box = TextBox {
            area,
            rotation: self.rotation,
            scale: self.scale,
        };
        // A slanted letter may lean out of its cell, by less than the text is tall.
        let lean = tall * self.scale;
        let clip = match (given_width, given_height) {
            (Some(_), _) => area,
            (None, Some(_)) => text_box.place(Rect::new(-lean, 0, width + 2 * lean, height)),
            (None, None) => pen.clip(),
        };
        for line in &lines {
            let line_width = line.width() * self.scale;
            let line_height = line.height() * self.scale;
            let spare = width - line_width;
            let mut x = Align::indent(self.align, spare, line);
            if given_width.is_some() && spare > 0 {
                // The box would cut off what leans out of the line, so the line moves in.
                let (left, right) = line.overhangs();
                x = x
                    .min(spare - right * self.scale)
                    .max(left * self.scale)
                    .min(spare);
            }
            if !has_box {
                self.inks.clear(
                    pen,
                    text_box.place(Rect::new(x, y, line_width, line_height)),
                );
            }
            line.paint(&mut pen.within(clip), text_box, x, y, self.inks.ink);
            y += line_height;
        }
        Ok(None)
    }

    /// The width and height of the box as a reader sees it, where the text is not to decide them.
    fn upright_box(&self, canvas: Rect) -> (Option<i64>, Option<i64>) {
        let (width, height) = self.rotation.sides(self.width, self.height);
        // Aligning needs a box; without a size it reaches to the edge.
        let to_the_right = (canvas.right() - self.x).max(0);
        let to_the_bottom = (canvas.bottom() - self.y).max(0);
        let (along, across) = self.rotation.sides(to_the_right, to_the_bottom);
        let needs_width = self.align.is_some() || self.marquee_speed.is_some();
        (
            width.or(needs_width.then_some(along)),
            height.or(self.valign.map(|_| across)),
        )
    }

    /// The size of the text once it is wrapped to `width`, however tall that makes it.
    pub fn wrapped_size(&self, fonts: &mut Fonts, width: i64) -> Result<(i64, i64), CallerError> {
        self.lay_out(fonts, Some(width), None)
            .map(|lines| extent(&lines))
    }

    /// The text as a marquee shows it.
    pub fn on_one_line(&self) -> String {
        self.text.replace(['\n', '\u{2028}', '\u{2029}'], " ")
    }

    /// How long it takes to pass once, or `None` if it does not scroll. `line_size` is the size of
    /// [`TextOperation::on_one_line`] before it is scaled.
    pub fn marquee_round(&self, line_size: (i64, i64), canvas_width: i64) -> Option<Duration> {
        let (width, height) = (line_size.0 * self.scale, line_size.1 * self.scale);
        let room = self.width.unwrap_or(canvas_width - self.x);
        let speed = self.marquee_speed.filter(|_| room > 0 && width > room)?;
        Some(marquee::round_time(width + marquee::gap(height), speed))
    }

    /// There is always at least one line.
    fn lay_out(
        &self,
        fonts: &mut Fonts,
        width: Option<i64>,
        height: Option<i64>,
    ) -> Result<Vec<TextLine>, CallerError> {
        let width = width.map(|dots| dots / self.scale);
        let height = height.map(|dots| dots / self.scale);
        let face = &mut fonts.typeface(&self.font, height)?;
        if self.marquee_speed.is_some() {
            return Ok(paragraphs(&self.on_one_line(), face));
        }
        let mut lines = paragraphs(&self.text, face);
        if let Some(width) = width.filter(|_| self.wrap) {
            lines = lines
                .into_iter()
                .flat_map(|line| line.wrapped(width))
                .collect();
        }
        let mut bottom = 0;
        let fitting = lines.iter().take_while(|line| {
            bottom += line.height();
            height.is_none_or(|height| bottom <= height)
        });
        let kept = fitting.count().max(1);
        let cut_short = lines.drain(kept..).any(|line| !line.is_empty());
        for (index, line) in lines.iter_mut().enumerate().filter(|_| self.ellipsis) {
            if (cut_short && index == kept - 1) || width.is_some_and(|width| line.width() > width) {
                line.end_in_ellipsis(face, width.unwrap_or(i64::MAX));
            }
        }
        Ok(lines)
    }

    /// The whole line, as the rows that fall in `window` when its top is at `y`.
    fn strip(&self, line: &TextLine, window: Rect, y: i64) -> Result<Bitmap, CallerError> {
        at_most(
            "text: The length of the marquee in dots",
            line.width() * self.scale,
            limits::MARQUEE_WIDTH,
            "Shorten the text.",
        )?;
        at_most(
            "text: The height of the marquee",
            window.height,
            limits::MARQUEE_HEIGHT,
            "Use a smaller font.",
        )?;
        let gap = marquee::gap(line.height() * self.scale);
        let mut dots = Bitmap::new(line.width() * self.scale + gap, window.height);
        let bounds = dots.bounds();
        let dark = self.inks.background == Some(Ink::On) || self.inks.ink == Ink::Off;
        dots.pen().fill(bounds, dark.into());
        let (left, right) = line.overhangs();
        let x = if line.is_rtl() {
            gap - right * self.scale
        } else {
            left * self.scale
        };
        let text_box = TextBox::upright(self.scale);
        line.paint(&mut dots.pen(), text_box, x, y - window.y, (!dark).into());
        Ok(dots)
    }
}

fn rotation(entry: &Entry) -> Result<TextRotation, CallerError> {
    match entry.position("rotate")? {
        None | Some(0) => Ok(TextRotation::None),
        Some(90) => Ok(TextRotation::Quarter),
        Some(180) => Ok(TextRotation::Half),
        Some(270) => Ok(TextRotation::ThreeQuarters),
        Some(degrees) => Err(Reason::InvalidArgument.because(format!(
            "\"rotate\" is {degrees}. It must be 0, 90, 180 or 270."
        ))),
    }
}

impl Paint for TextOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        surface.overflow = self.render(&mut surface.pen, surface.fonts)?;
        Ok(())
    }
}
