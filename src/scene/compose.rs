//! What lies over what.

use std::time::Duration;

use super::Scene;
use crate::draw::Canvas;
use crate::raster::{Bitmap, Ink, Rect};

/// One thing on the panel.
struct StackedPicture<'a> {
    dots: &'a Bitmap,
    area: Rect,
    is_opaque: bool,
    canvas: Option<&'a Canvas>,
}

impl<'a> StackedPicture<'a> {
    fn centred(dots: &'a Bitmap, panel: Rect) -> Self {
        let x = (panel.width - dots.width()) / 2;
        let y = (panel.height - dots.height()) / 2;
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
    pub(crate) fn compose(&self) -> Bitmap {
        let mut picture = Bitmap::new(self.config.width, self.config.height);
        let pen = &mut picture.pen();
        for stacked in self.stacked_pictures() {
            let Rect { x, y, .. } = stacked.area;
            if stacked.is_opaque {
                pen.copy(stacked.dots, x, y);
            } else {
                pen.stamp(stacked.dots, x, y, Ink::On);
            }
        }
        if self.settings().inverted {
            pen.fill(pen.clip(), Ink::Invert);
        }
        picture
    }

    pub(super) fn animate(&mut self, now: Duration) {
        self.base.animate(now);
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
        let panel = self.base.dots().bounds();
        let stacked_pictures = self.stacked_pictures();
        let mut steps = Vec::new();
        for (index, stacked) in stacked_pictures.iter().enumerate() {
            let Some(canvas) = stacked.canvas else {
                continue;
            };
            let above = &stacked_pictures[index + 1..];
            for (window, step) in canvas.motion(now) {
                let window = window.moved(stacked.area.x, stacked.area.y).within(panel);
                if !window.is_empty() && !above.iter().any(|stacked| stacked.hides(window)) {
                    steps.push(step);
                }
            }
        }
        steps.into_iter().min()
    }

    /// From the bottom up.
    fn stacked_pictures(&self) -> Vec<StackedPicture<'_>> {
        let panel = self.base.dots().bounds();
        let base = StackedPicture {
            dots: self.splash.as_ref().unwrap_or(self.base.dots()),
            area: panel,
            is_opaque: false,
            canvas: Some(&self.base),
        };
        let mut layers: Vec<_> = self
            .layers
            .iter()
            .filter(|layer| self.screens.shows(&layer.info))
            .collect();
        layers.sort_by_key(|layer| layer.info.z);
        let layers = layers.into_iter().map(|layer| StackedPicture {
            dots: layer.canvas.dots(),
            area: layer.info.area,
            is_opaque: !layer.info.transparent,
            canvas: Some(&layer.canvas),
        });
        let notification = self
            .notifications
            .page()
            .map(|page| StackedPicture::centred(page, panel));
        [base]
            .into_iter()
            .chain(layers)
            .chain(notification)
            .collect()
    }
}
