//! `bar`: one value as a filled share of a frame. It clears its own box.

use super::rect::outline;
use super::{Operation, Paint, Surface};
use crate::draw::fields::{self, Inks};
use crate::draw::scale::{check_range, scaled};
use crate::raster::Rect;
use crate::request::{CallerError, Entry, limits};

pub(super) const OPERATION: Operation = Operation {
    name: "bar",
    required: &["x", "y", "width", "height", "value"],
    optional: &["min", "max", "vertical", "ink"],
    check: |entry| Ok(Box::new(Bar::check(entry)?)),
};

#[derive(Debug)]
struct Bar {
    area: Rect,
    value: f64,
    min: f64,
    max: f64,
    vertical: bool,
    inks: Inks,
}

impl Bar {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let area = fields::limited_area(entry, limits::GAUGE_SIDE)?;
        let min = entry.number("min")?.unwrap_or(0.0);
        let max = entry.number("max")?.unwrap_or(100.0);
        check_range(Some(min), Some(max))?;
        let vertical = entry.flag("vertical")?.unwrap_or(area.height > area.width);
        Ok(Self {
            area,
            value: entry.need("value", Entry::number)?,
            min,
            max,
            vertical,
            inks: fields::inks(entry)?,
        })
    }
}

impl Paint for Bar {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let pen = &mut surface.pen;
        self.inks.clear(pen, self.area);
        // A thin bar gives up the gap inside its frame, and then the frame.
        let margin = match self.area.width.min(self.area.height) {
            ..3 => 0,
            3..6 => 1,
            6.. => 2,
        };
        if margin > 0 {
            outline(pen, self.area, self.inks.ink);
        }
        let track = self.area.inset(margin);
        let filled = if self.vertical {
            let height = scaled(self.value, self.min, self.max, track.height);
            Rect {
                y: track.bottom() - height,
                height,
                ..track
            }
        } else {
            Rect {
                width: scaled(self.value, self.min, self.max, track.width),
                ..track
            }
        };
        pen.fill(filled, self.inks.ink);
        Ok(())
    }
}
