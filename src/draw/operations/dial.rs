//! `dial`: one value as a needle on a round scale. It clears its own box.

use super::{Operation, Paint, Surface};
use crate::draw::fields::{self, Inks};
use crate::draw::geometry::{DotPosition, HalfPlane, RoundedRect, Wedge, fill_convex, stencil_for};
use crate::draw::scale::{check_range, scaled};
use crate::raster::{Ink, Pen, Rect};
use crate::request::{CallerError, Entry, limits};

pub(super) const OPERATION: Operation = Operation {
    name: "dial",
    required: &[
        fields::X,
        fields::Y,
        fields::WIDTH,
        fields::HEIGHT,
        fields::VALUE,
    ],
    optional: &[fields::MIN, fields::MAX, fields::GAPS, fields::INK],
    check: |entry| Ok(Box::new(DialOperation::check(entry)?)),
};

/// Finer than a dot at the tip of the longest needle.
const NEEDLE_STEPS: i64 = 1 << 16;

#[derive(Debug)]
struct DialOperation {
    area: Rect,
    /// How far along the scale the needle is, from 0 to 1. With no reading there is no needle.
    share: Option<f64>,
    inks: Inks,
}

impl DialOperation {
    fn check(entry: &Entry) -> Result<Self, CallerError> {
        let area = fields::limited_area(entry, limits::GAUGE_SIDE)?;
        let value = fields::reading(entry)?;
        let min = entry.number("min")?.unwrap_or(0.0);
        let max = entry.number("max")?.unwrap_or(100.0);
        check_range(Some(min), Some(max))?;
        let steps = value.map(|value| scaled(value, min, max, NEEDLE_STEPS));
        Ok(Self {
            area,
            share: steps.map(|steps| steps as f64 / NEEDLE_STEPS as f64),
            inks: fields::inks(entry)?,
        })
    }
}

impl Paint for DialOperation {
    fn paint(&self, surface: &mut Surface<'_>) -> Result<(), CallerError> {
        let pen = &mut surface.pen.within(self.area);
        let face = DialFace::fitting(self.area);
        let mut stencil = stencil_for(pen);
        face.mark(&mut stencil.pen().within(pen.clip()), self.share);
        self.inks.clear(pen, self.area);
        pen.stamp(&stencil, 0, 0, self.inks.ink);
        Ok(())
    }
}

/// How much of a circle the scale takes.
#[derive(Clone, Copy)]
struct Sweep {
    degrees: f64,
    /// How far its ends are below the centre, as a share of the radius.
    droop: f64,
}

impl Sweep {
    const THREE_QUARTERS: Self = Self::new(270.0, std::f64::consts::FRAC_1_SQRT_2);
    const TWO_THIRDS: Self = Self::new(240.0, 0.5);
    const HALF: Self = Self::new(180.0, 0.0);

    const fn new(degrees: f64, droop: f64) -> Self {
        Self { degrees, droop }
    }

    /// Of the whole dial, from the top of the rim to the ends of the scale or the foot of the hub.
    fn height(self, radius: i64) -> i64 {
        let ends = (radius as f64 * self.droop).ceil() as i64;
        radius + 1 + ends.max(hub_radius(radius))
    }

    fn largest_radius(self, area: Rect) -> i64 {
        let widest = (area.width - 1) / 2;
        let fits = |&radius: &i64| self.height(radius) <= area.height;
        (0..=widest).rev().find(fits).unwrap_or(0)
    }
}

fn hub_radius(radius: i64) -> i64 {
    (radius + 3) / 9
}

/// Where a dial lies in its box. The sizes of all its parts follow from the radius.
struct DialFace {
    centre: DotPosition,
    radius: i64,
    sweep: f64,
}

impl DialFace {
    /// A rounder scale is easier to read, and is worth a tenth of the radius.
    fn fitting(area: Rect) -> Self {
        let largest = Sweep::HALF.largest_radius(area);
        let is_worth_it = |sweep: &Sweep| 10 * sweep.largest_radius(area) >= 9 * largest;
        let rounder = [Sweep::THREE_QUARTERS, Sweep::TWO_THIRDS];
        let sweep = rounder.into_iter().find(is_worth_it);
        let sweep = sweep.unwrap_or(Sweep::HALF);
        let radius = sweep.largest_radius(area);
        let top = area.y + (area.height - sweep.height(radius)) / 2;
        Self {
            centre: (area.x + (area.width - 1) / 2, top + radius),
            radius,
            sweep: sweep.degrees,
        }
    }

    fn mark(&self, pen: &mut Pen<'_>, share: Option<f64>) {
        let disc = RoundedRect::disc(self.centre, self.radius);
        let pen = &mut pen.within(disc.bounds());
        let scale = Wedge::new(self.centre, self.angle(0.0), self.sweep);
        scale.paint(pen, disc, Some(self.rim_thickness()), Ink::On);
        self.mark_ticks(pen);
        if let Some(share) = share {
            self.mark_needle(pen, self.angle(share));
        }
        self.mark_hub(pen);
    }

    fn angle(&self, share: f64) -> f64 {
        (share - 0.5) * self.sweep
    }

    fn rim_thickness(&self) -> i64 {
        1 + self.radius / 28
    }

    /// Of a long tick, inwards from the rim.
    fn tick_length(&self) -> i64 {
        (self.radius + 2) / 5
    }

    /// Long ticks mark the quarters, and short ones come between them as room allows.
    fn mark_ticks(&self, pen: &mut Pen<'_>) {
        let per_quarter = match self.radius {
            ..6 => return,
            6..20 => 1,
            20..44 => 2,
            44.. => 5,
        };
        let last = 4 * per_quarter;
        for index in 0..=last {
            let (length, spread) = if index % per_quarter == 0 {
                (self.tick_length(), self.radius / 44)
            } else {
                (self.tick_length() / 2, 0)
            };
            // The ticks at the ends stay within the scale.
            let (before, after) = match index {
                0 => (0, 2 * spread),
                _ if index == last => (2 * spread, 0),
                _ => (spread, spread),
            };
            let angle = self.angle(f64::from(index) / f64::from(last));
            let rim = self.radius + 1 - self.rim_thickness();
            let sides = [
                self.beyond(angle, (rim - length) as f64),
                self.beyond(angle + 180.0, -rim as f64),
                self.beyond(angle + 90.0, -before as f64),
                self.beyond(angle - 90.0, -after as f64),
            ];
            fill_convex(pen, &sides, Ink::On);
        }
    }

    /// It tapers from the hub, and stops short of the ticks so that it never merges with one.
    fn mark_needle(&self, pen: &mut Pen<'_>, angle: f64) {
        let clearance = self.rim_thickness() + self.tick_length() + 1;
        let length = (self.radius - clearance).max(1) as f64;
        let half_base = match hub_radius(self.radius) {
            ..2 => 0.0,
            hub => hub as f64 / 2.0,
        };
        let taper = half_base.atan2(length);
        let side_distance = length * taper.sin();
        let side_angle = 90.0 + taper.to_degrees();
        let sides = [
            self.beyond(angle, 0.0),
            self.beyond(angle + 180.0, -length),
            self.beyond(angle + side_angle, -side_distance),
            self.beyond(angle - side_angle, -side_distance),
        ];
        fill_convex(pen, &sides, Ink::On);
    }

    fn mark_hub(&self, pen: &mut Pen<'_>) {
        let radius = hub_radius(self.radius);
        RoundedRect::disc(self.centre, radius).paint(pen, None, Ink::On);
        if radius >= 3 {
            RoundedRect::disc(self.centre, radius / 3).paint(pen, None, Ink::Off);
        }
    }

    fn beyond(&self, degrees: f64, distance: f64) -> HalfPlane {
        HalfPlane::beyond(self.centre, degrees, distance)
    }
}
