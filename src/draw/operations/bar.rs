//! `bar`: one value as a filled share of a frame. It clears its own box.

use super::rect::outline;
use super::{Operation, Paint, Surface};
use crate::draw::fields::{self, Inks};
use crate::draw::parameter::FieldKind;
use crate::draw::scale::{check_range, share, steps};
use crate::raster::{Bitmap, Pen, Rect};
use crate::request::{CallerError, Entry, limits};

pub(super) const OPERATION: Operation = Operation {
    name: "bar",
    required: &[
        fields::X,
        fields::Y,
        fields::WIDTH,
        fields::HEIGHT,
        fields::VALUE,
    ],
    optional: &[
        fields::MIN,
        fields::MAX,
        FieldKind::Flag.named("vertical"),
        fields::GAPS,
        fields::INK,
    ],
    check: |entry| Ok(Box::new(BarOperation::check(entry)?)),
};

#[derive(Debug)]
struct BarOperation {
    area: Rect,
    /// How much of it is filled, from 0 to 1. `None` is no reading.
    share: Option<f64>,
    vertical: bool,
    inks: Inks,
}

impl BarOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let area = fields::limited_area(entry, limits::GAUGE_SIDE)?;
        let min = entry.number("min")?.unwrap_or(0.0);
        let max = entry.number("max")?.unwrap_or(100.0);
        let value = fields::reading(entry)?;
        // Players give a stream the length 0.
        let share = if min == 0.0 && max == 0.0 {
            Some(0.0)
        } else {
            check_range(Some(min), Some(max))?;
            value.map(|value| share(value, min, max))
        };
        let vertical = entry.flag("vertical")?.unwrap_or(area.height > area.width);
        Ok(Self {
            area,
            share,
            vertical,
            inks: fields::inks(entry)?,
        })
    }

    /// Slanting stripes along the whole track, which look neither empty nor filled.
    fn paint_no_reading(&self, pen: &mut Pen<'_>, track: Rect) {
        const PITCH: i64 = 4;
        let visible = track.within(pen.clip());
        if !visible.is_empty() {
            let phase = visible.x - track.x + visible.y - track.y;
            let is_on = |x: i64, y: i64| (phase + x + y) % PITCH == 0;
            let stripes = Bitmap::from_fn(visible.width, visible.height, is_on);
            pen.stamp(&stripes, visible.x, visible.y, self.inks.ink);
        }
    }
}

impl Paint for BarOperation {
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
        let Some(share) = self.share else {
            self.paint_no_reading(pen, track);
            return Ok(());
        };
        let filled = if self.vertical {
            let height = steps(share, track.height);
            Rect {
                y: track.bottom() - height,
                height,
                ..track
            }
        } else {
            Rect {
                width: steps(share, track.width),
                ..track
            }
        };
        pen.fill(filled, self.inks.ink);
        Ok(())
    }
}
