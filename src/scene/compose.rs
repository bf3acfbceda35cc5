//! What lies over what.

use std::time::Duration;

use super::Scene;
use crate::draw::Canvas;
use crate::raster::{Bitmap, Ink, Rect};

/// One thing on the panel.
struct Surface<'a> {
    dots: &'a Bitmap,
    area: Rect,
    is_opaque: bool,
    canvas: Option<&'a Canvas>,
}

impl<'a> Surface<'a> {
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
    pub fn compose(&self) -> Bitmap {
        let mut picture = Bitmap::new(self.config.width, self.config.height);
        let pen = &mut picture.pen();
        for surface in self.surfaces() {
            let Rect { x, y, .. } = surface.area;
            if surface.is_opaque {
                pen.copy(surface.dots, x, y);
            } else {
                pen.stamp(surface.dots, x, y, Ink::On);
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
        let panel = self.root.dots().bounds();
        let surfaces = self.surfaces();
        let mut steps = Vec::new();
        for (index, surface) in surfaces.iter().enumerate() {
            let Some(canvas) = surface.canvas else {
                continue;
            };
            let above = &surfaces[index + 1..];
            for (window, step) in canvas.motion(now) {
                let window = window.moved(surface.area.x, surface.area.y).within(panel);
                if !window.is_empty() && !above.iter().any(|surface| surface.hides(window)) {
                    steps.push(step);
                }
            }
        }
        steps.into_iter().min()
    }

    /// From the bottom up.
    fn surfaces(&self) -> Vec<Surface<'_>> {
        let panel = self.root.dots().bounds();
        let root = Surface {
            dots: self.splash.as_ref().unwrap_or(self.root.dots()),
            area: panel,
            is_opaque: false,
            canvas: Some(&self.root),
        };
        let mut layers: Vec<_> = self
            .layers
            .iter()
            .filter(|layer| self.screens.shows(&layer.info))
            .collect();
        layers.sort_by_key(|layer| layer.info.z);
        let layers = layers.into_iter().map(|layer| Surface {
            dots: layer.canvas.dots(),
            area: layer.info.area,
            is_opaque: !layer.info.transparent,
            canvas: Some(&layer.canvas),
        });
        let notification = self
            .notifications
            .page()
            .map(|page| Surface::centred(page, panel));
        [root]
            .into_iter()
            .chain(layers)
            .chain(notification)
            .collect()
    }
}
