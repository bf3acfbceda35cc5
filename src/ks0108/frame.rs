//! The picture as the controllers hold it: turned to the panel's mounting, and split between them.

use crate::config::{Config, MAX_CONTROLLERS, Rotation, SIDE};
use crate::raster::Bitmap;

/// One controller's columns, left to right, with the top dot in bit 0.
pub type Columns = [u64; SIDE];

/// The dots of each controller, from the left. Those that the panel lacks are ignored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame(pub [Columns; MAX_CONTROLLERS]);

impl Frame {
    /// Every dot off, on a panel of any size.
    pub const BLANK: Self = Self([[0; SIDE]; MAX_CONTROLLERS]);

    /// `picture`, turned and mirrored as `config` says.
    pub fn new(picture: &Bitmap, config: &Config) -> Self {
        let mut frame = Self::BLANK;
        let last = (config.selects.controllers() * SIDE) as i64 - 1;
        let row =
            |y: i64| (0..SIDE as i64).fold(0, |bits, x| bits | u64::from(picture.get(x, y)) << x);
        for (x, column) in (0..=last).zip(frame.0.as_flattened_mut()) {
            let x = if config.mirror { last - x } else { x };
            *column = match config.rotation {
                Rotation::None => picture.strip(x, 0),
                Rotation::Quarter => row(last - x),
                Rotation::Half => picture.strip(last - x, 0).reverse_bits(),
                Rotation::ThreeQuarters => row(x).reverse_bits(),
            };
        }
        frame
    }
}
