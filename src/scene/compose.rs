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

impl Scene {
    /// The picture as of the last [`Scene::advance`].
    pub fn compose(&self) -> Bitmap {
        let mut picture = Bitmap::new(self.stage.width, self.stage.height);
        let pen = &mut picture.pen();
        for Sheet {
            dots,
            area,
            is_opaque,
            ..
        } in self.sheets()
        {
            if is_opaque {
                pen.copy(dots, area.x, area.y);
            } else {
                pen.stamp(dots, area.x, area.y, Ink::On);
            }
        }
        if self.settings.inverted {
            pen.fill(pen.clip(), Ink::Invert);
        }
        picture
    }

    pub(super) fn animate(&mut self, now: Duration) {
        self.root.animate(now);
        for layer in self
            .layers
            .iter_mut()
            .filter(|layer| self.screens.shows(&layer.info))
        {
            layer.canvas.animate(now);
        }
    }

    /// When the next marquee that anyone can see moves.
    pub(super) fn next_visible_step(&self, now: Duration) -> Option<Duration> {
        let sheets = &self.sheets();
        let steps = sheets
            .iter()
            .enumerate()
            .filter(|_| self.settings.power)
            .flat_map(|(index, sheet)| {
                let is_seen = move |window: Rect| {
                    let window = window
                        .moved(sheet.area.x, sheet.area.y)
                        .within(self.root.dots().bounds());
                    !window.is_empty()
                        && !sheets[index + 1..]
                            .iter()
                            .any(|over| over.is_opaque && window.within(over.area) == window)
                };
                sheet
                    .canvas
                    .into_iter()
                    .flat_map(move |canvas| canvas.motion(now))
                    .filter(move |&(window, _)| is_seen(window))
            });
        steps.map(|(_, step)| step).min()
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
        let notice = self
            .notices
            .showing()
            .map(|notice| &notice.picture)
            .map(|dots| Sheet {
                dots,
                area: dots.bounds().moved(
                    (glass.width - dots.width()) / 2,
                    (glass.height - dots.height()) / 2,
                ),
                is_opaque: true,
                canvas: None,
            });
        [root].into_iter().chain(layers).chain(notice).collect()
    }
}
