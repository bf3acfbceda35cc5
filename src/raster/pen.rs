//! Painting on a bitmap, within a clip.

use std::convert::Infallible;

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{DrawTarget, OriginDimensions, Pixel, Size};

use super::{Bitmap, Rect, STRIP, span};

/// What painting does to a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// Sets it, which is dark on most panels.
    On,
    /// Clears it.
    Off,
    /// Flips it, so a shape must paint each of its dots only once.
    Invert,
}

impl From<bool> for Ink {
    fn from(on: bool) -> Self {
        if on { Self::On } else { Self::Off }
    }
}

/// Paints on a bitmap. The work done depends on the visible part of a shape, not on its size.
pub struct Pen<'a> {
    dots: &'a mut Bitmap,
    /// If given, records every dot that was painted, changed or not.
    touched: Option<&'a mut Bitmap>,
    clip: Rect,
}

impl<'a> Pen<'a> {
    /// `touched` must have the size of `dots`.
    pub fn new(dots: &'a mut Bitmap, touched: Option<&'a mut Bitmap>) -> Self {
        Self {
            clip: dots.bounds(),
            dots,
            touched,
        }
    }

    /// The only dots that this pen can change. They all lie inside the bitmap.
    pub(crate) fn clip(&self) -> Rect {
        self.clip
    }

    /// A pen that cannot leave `area`.
    pub fn within(&mut self, area: Rect) -> Pen<'_> {
        Pen {
            dots: self.dots,
            touched: self.touched.as_deref_mut(),
            clip: self.clip.within(area),
        }
    }

    /// Paints one dot, or nothing if it lies outside the clip.
    pub fn dot(&mut self, x: i64, y: i64, ink: Ink) {
        self.fill(Rect::new(x, y, 1, 1), ink);
    }

    /// Paints the part of `area` that lies inside the clip.
    pub fn fill(&mut self, area: Rect, ink: Ink) {
        self.paint_strips(area, ink, |_, _| u64::MAX);
    }

    /// Paints where `source` is on, with its top left at `x`, `y`.
    pub(crate) fn stamp(&mut self, source: &Bitmap, x: i64, y: i64, ink: Ink) {
        self.paint_strips(source.bounds().moved(x, y), ink, |column, row| {
            source.strip(column - x, row - y)
        });
    }

    /// As [`Pen::stamp`], with each dot of `source` a square of `scale` dots.
    pub(crate) fn stamp_scaled(&mut self, source: &Bitmap, x: i64, y: i64, scale: i64, ink: Ink) {
        if scale == 1 {
            return self.stamp(source, x, y, ink);
        }
        let area = Rect::new(x, y, source.width() * scale, source.height() * scale);
        self.paint_strips(area, ink, |column, row| {
            let column = (column - x) / scale;
            let top = row - y;
            (top / scale..=(top + STRIP) / scale)
                .filter(|&row| source.get(column, row))
                .fold(0, |mask, row| {
                    mask | span(row * scale - top, (row + 1) * scale - top)
                })
        });
    }

    /// Replaces what lies under `source`.
    pub fn copy(&mut self, source: &Bitmap, x: i64, y: i64) {
        let area = source.bounds().moved(x, y).within(self.clip);
        self.dots
            .change(area, |column, row, _| source.strip(column - x, row - y));
        self.record_touched(area, |_, _| u64::MAX);
    }

    /// Moves the picture right and down; vacated dots go off.
    pub fn scroll(&mut self, dx: i64, dy: i64) {
        if (dx, dy) != (0, 0) {
            let before = self.dots.clone();
            self.fill(self.clip, Ink::Off);
            self.stamp(&before, dx, dy, Ink::On);
        }
    }

    /// `mask_at` gives the dots to paint in a strip, which may start above `area`.
    fn paint_strips(&mut self, area: Rect, ink: Ink, mask_at: impl Fn(i64, i64) -> u64) {
        let area = area.within(self.clip);
        self.dots.change(area, |x, y, dots| match ink {
            Ink::On => dots | mask_at(x, y),
            Ink::Off => dots & !mask_at(x, y),
            Ink::Invert => dots ^ mask_at(x, y),
        });
        self.record_touched(area, mask_at);
    }

    fn record_touched(&mut self, area: Rect, mask_at: impl Fn(i64, i64) -> u64) {
        if let Some(touched) = &mut self.touched {
            touched.change(area, |x, y, dots| dots | mask_at(x, y));
        }
    }
}

impl OriginDimensions for Pen<'_> {
    fn size(&self) -> Size {
        Size::new(self.dots.width() as u32, self.dots.height() as u32)
    }
}

impl DrawTarget for Pen<'_> {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(
        &mut self,
        pixels: I,
    ) -> Result<(), Infallible> {
        for Pixel(point, colour) in pixels {
            self.dot(point.x.into(), point.y.into(), colour.is_on().into());
        }
        Ok(())
    }
}
