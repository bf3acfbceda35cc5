//! `text`: lines in a box, aligned, wrapped and cut, or left to a marquee.

use super::{Operation, Paint, Surface};
use crate::draw::fields::{
    Inks, {self},
};
use crate::draw::marquee::{
    Overflow, {self},
};
use crate::raster::{Bitmap, Ink, Pen, Rect};
use crate::request::{CallerError, Entry, at_most, limits};
use crate::text::{Fonts, Line, extent, paragraphs};

pub(super) const OPERATION: Operation = Operation {
    name: "text",
    required: &["x", "y", "text"],
    optional: &[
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
    check: |entry| Ok(Box::new(Text::check(entry)?)),
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Start,
    Middle,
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
}

#[derive(Clone, Debug)]
pub struct Text {
    pub x: i64,
    pub y: i64,
    pub text: String,
    pub font: String,
    pub scale: i64,
    pub inks: Inks,
    pub width: Option<i64>,
    pub height: Option<i64>,
    pub align: Option<Align>,
    pub valign: Option<Align>,
    pub wrap: bool,
    pub ellipsis: bool,
    pub marquee_speed: Option<i64>,
}

impl Text {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let (x, y) = fields::point(entry, "x", "y")?;
        let across = [
            ("left", Align::Start),
            ("center", Align::Middle),
            ("centre", Align::Middle),
            ("right", Align::End),
        ];
        let down = [
            ("top", Align::Start),
            ("middle", Align::Middle),
            ("bottom", Align::End),
        ];
        let speed = entry.integer_in("speed", 1..=limits::MARQUEE_SPEED)?;
        Ok(Self {
            x,
            y,
            text: entry.need("text", Entry::text)?.into(),
            font: fields::font(entry)?,
            scale: entry.integer_in("scale", 1..=limits::SCALE)?.unwrap_or(1),
            inks: fields::inks(entry)?,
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
        })
    }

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
        }
    }

    /// Paints the text, or returns it if it is to scroll.
    pub fn render(
        &self,
        pen: &mut Pen<'_>,
        fonts: &mut Fonts,
    ) -> Result<Option<Overflow>, CallerError> {
        // Aligning needs a box; without a size it reaches to the edge.
        let needs_width = self.align.is_some() || self.marquee_speed.is_some();
        let width = self
            .width
            .or(needs_width.then(|| (pen.clip().right() - self.x).max(0)));
        let height = self
            .height
            .or(self.valign.map(|_| (pen.clip().bottom() - self.y).max(0)));
        let lines = self.lay_out(fonts, width, height)?;

        let (widest, tall) = extent(&lines);
        let area = Rect::new(
            self.x,
            self.y,
            width.unwrap_or(widest * self.scale),
            height.unwrap_or(tall * self.scale),
        );
        let mut y = area.y + Align::offset(self.valign, area.height - tall * self.scale);
        if let Some(speed) = self
            .marquee_speed
            .filter(|_| widest * self.scale > area.width)
        {
            let window = Rect {
                y,
                height: tall * self.scale,
                ..area
            }
            .within(area)
            .within(pen.clip());
            let dots = self.strip(&lines[0], window, y)?;
            self.inks.clear(pen, area);
            return Ok((!window.is_empty()).then_some(Overflow {
                window,
                dots,
                speed,
            }));
        }
        if width.is_some() || height.is_some() {
            self.inks.clear(pen, area);
        }
        for line in &lines {
            let x = area.x + Align::offset(self.align, area.width - line.width() * self.scale);
            if width.is_none() && height.is_none() {
                self.inks.clear(
                    pen,
                    Rect::new(x, y, line.width() * self.scale, line.height() * self.scale),
                );
            }
            // Without a box, a slanted letter may lean out of its cell.
            let clip = if width.is_some() || height.is_some() {
                area
            } else {
                pen.clip()
            };
            line.paint(&mut pen.within(clip), x, y, self.scale, self.inks.ink);
            y += line.height() * self.scale;
        }
        Ok(None)
    }

    /// The size of the text once it is wrapped to `width`, however tall that makes it.
    pub fn wrapped_size(&self, fonts: &mut Fonts, width: i64) -> Result<(i64, i64), CallerError> {
        self.lay_out(fonts, Some(width), None)
            .map(|lines| extent(&lines))
    }

    /// There is always at least one line.
    fn lay_out(
        &self,
        fonts: &mut Fonts,
        width: Option<i64>,
        height: Option<i64>,
    ) -> Result<Vec<Line>, CallerError> {
        let width = width.map(|dots| dots / self.scale);
        let height = height.map(|dots| dots / self.scale);
        let face = &mut fonts.typeface(&self.font, height)?;
        if self.marquee_speed.is_some() {
            return Ok(paragraphs(&self.text.replace('\n', " "), face));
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
    fn strip(&self, line: &Line, window: Rect, y: i64) -> Result<Bitmap, CallerError> {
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
        // A gap keeps the end apart from the start that follows it.
        let mut dots = Bitmap::new(
            (line.width() + 2 * line.height()) * self.scale,
            window.height,
        );
        let bounds = dots.bounds();
        let dark = self.inks.background == Some(Ink::On) || self.inks.ink == Ink::Off;
        dots.pen().fill(bounds, dark.into());
        line.paint(&mut dots.pen(), 0, y - window.y, self.scale, (!dark).into());
        Ok(dots)
    }
}

impl Paint for Text {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        surface.overflow = self.render(&mut surface.pen, surface.fonts)?;
        Ok(())
    }
}
