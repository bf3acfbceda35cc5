//! The picture as the controllers hold it: turned to the panel's mounting, and split between them.

use crate::config::{Config, PanelRotation, SIDE};
use crate::raster::Bitmap;

/// One controller's columns, left to right, with the top dot in bit 0.
pub type Columns = [u64; SIDE];

/// The dots of each controller, row by row from the top left. Columns that are not wired are blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PanelFrame(pub Vec<Columns>);

impl PanelFrame {
    /// `picture`, turned and mirrored as `config` says.
    pub fn new(picture: &Bitmap, config: &Config) -> Self {
        let last = config.glass_width as i64 - 1;
        let row = |left: i64, y: i64| {
            (0..SIDE as i64).fold(0, |bits, x| bits | u64::from(picture.get(left + x, y)) << x)
        };
        let columns_of = |controller: usize| {
            let area = config.area_of(controller);
            let above = area.y as i64;
            let below = (config.glass_height() - area.y - SIDE) as i64;
            let mut columns = [0; SIDE];
            for (x, column) in (area.x as i64..).zip(&mut columns[..area.width]) {
                let x = if config.mirror { last - x } else { x };
                *column = match config.rotation {
                    PanelRotation::None => picture.strip(x, above),
                    PanelRotation::Quarter => row(above, last - x),
                    PanelRotation::Half => picture.strip(last - x, below).reverse_bits(),
                    PanelRotation::ThreeQuarters => row(below, x).reverse_bits(),
                };
            }
            columns
        };
        Self((0..config.selects.controllers()).map(columns_of).collect())
    }
}
