//! What lies over what.

use std::time::Duration;

use super::Scene;
use crate::draw::Canvas;
use crate::raster::{Bitmap, Ink, Rect};

/// One thing on the glass.
struct Sheet<'a> {
    dots: &'a Bitmap,
    area: Rect,
    is_opaque: bool,
    canvas: Option<&'a Canvas>,
}

impl<'a> Sheet<'a> {
    fn centred(dots: &'a Bitmap, glass: Rect) -> Self {
        let x = (glass.width - dots.width()) / 2;
        let y = (glass.height - dots.height()) / 2;
        Self {
            dots,
            area: dots.bounds().moved(x, y),
            is_opaque: true,
            canvas: None,
        }
    }

    fn hides(&self, window: Rect) -> bool {
        self.is_opaque && window.within(self.area) == window
    }
}

impl Scene {
    /// The picture as of the last [`Scene::advance`].
    pub fn compose(&self) -> Bitmap {
        let mut picture = Bitmap::new(self.stage.width, self.stage.height);
        let pen = &mut picture.pen();
        for sheet in self.sheets() {
            let Rect { x, y, .. } = sheet.area;
            if sheet.is_opaque {
                pen.copy(sheet.dots, x, y);
            } else {
                pen.stamp(sheet.dots, x, y, Ink::On);
            }
        }
        if self.settings().inverted {
            pen.fill(pen.clip(), Ink::Invert);
        }
        picture
    }

    pub(super) fn animate(&mut self, now: Duration) {
        self.root.animate(now);
        for layer in &mut self.layers {
            if self.screens.shows(&layer.info) {
                layer.canvas.animate(now);
            }
        }
    }

    /// When the next marquee that anyone can see moves.
    pub(super) fn next_visible_step(&self, now: Duration) -> Option<Duration> {
        if !self.settings().power {
            return None;
        }
        let glass = self.root.dots().bounds();
        let sheets = self.sheets();
        let mut steps = Vec::new();
        for (index, sheet) in sheets.iter().enumerate() {
            let Some(canvas) = sheet.canvas else { continue };
            let above = &sheets[index + 1..];
            for (window, step) in canvas.motion(now) {
                let window = window.moved(sheet.area.x, sheet.area.y).within(glass);
                if !window.is_empty() && !above.iter().any(|sheet| sheet.hides(window)) {
                    steps.push(step);
                }
            }
        }
        steps.into_iter().min()
    }

    /// From the bottom up.
    fn sheets(&self) -> Vec<Sheet<'_>> {
        let glass = self.root.dots().bounds();
        let root = Sheet {
            dots: self.splash.as_ref().unwrap_or(self.root.dots()),
            area: glass,
            is_opaque: false,
            canvas: Some(&self.root),
        };
        let mut layers: Vec<_> = self
            .layers
            .iter()
            .filter(|layer| self.screens.shows(&layer.info))
            .collect();
        layers.sort_by_key(|layer| layer.info.z);
        let layers = layers.into_iter().map(|layer| Sheet {
            dots: layer.canvas.dots(),
            area: layer.info.area,
            is_opaque: !layer.info.transparent,
            canvas: Some(&layer.canvas),
        });
        let notice = self.notices.page().map(|page| Sheet::centred(page, glass));
        [root].into_iter().chain(layers).chain(notice).collect()
    }
}
