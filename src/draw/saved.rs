//! A canvas in the state file. These types are the format: see `scene/saved.rs` before changing
//! them.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Canvas;
use super::console::Console;
use super::marquee::Marquee;
use crate::raster::{Bitmap, Rect, row_bytes};
use crate::request::limits;

/// All of a canvas but the phase of its marquees and the text of its console's open row.
#[derive(Serialize, Deserialize)]
pub struct SavedCanvas {
    picture: SavedBitmap,
    cursor: SavedCursor,
    marquees: Vec<SavedMarquee>,
}

#[derive(Serialize, Deserialize)]
struct SavedBitmap {
    width: u16,
    height: u16,
    #[serde(with = "hex")]
    rows: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
struct SavedCursor {
    x: u32,
    y: u32,
    line_height: u32,
    newline_pending: bool,
    return_pending: bool,
}

#[derive(Serialize, Deserialize)]
struct SavedMarquee {
    x: u16,
    y: u16,
    width: u16,
    speed: u16,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_rtl: bool,
    picture: SavedBitmap,
}

impl SavedBitmap {
    fn of(dots: &Bitmap) -> Self {
        Self {
            width: dots.width() as u16,
            height: dots.height() as u16,
            rows: dots.to_rows(),
        }
    }

    fn restore(&self) -> Option<Bitmap> {
        let width = i64::from(self.width);
        let height = i64::from(self.height);
        (!self.rows.is_empty() && self.rows.len() as i64 == row_bytes(width) * height)
            .then(|| Bitmap::from_rows(width, height, &self.rows))
    }
}

impl SavedCanvas {
    /// `canvas` as it is now.
    pub fn of(canvas: &Canvas) -> Self {
        let Console {
            x,
            y,
            line_height,
            newline_pending,
            return_pending,
            ..
        } = canvas.console;
        let marquee = |marquee: &Marquee| SavedMarquee {
            x: marquee.window.x as u16,
            y: marquee.window.y as u16,
            width: marquee.window.width as u16,
            speed: marquee.speed as u16,
            is_rtl: marquee.is_rtl,
            picture: SavedBitmap::of(&marquee.dots),
        };
        Self {
            picture: SavedBitmap::of(&canvas.dots),
            cursor: SavedCursor {
                x: x as u32,
                y: y as u32,
                line_height: line_height as u32,
                newline_pending,
                return_pending,
            },
            marquees: canvas.marquees.iter().map(marquee).collect(),
        }
    }

    /// `None` if the parts do not fit together.
    pub fn restore(&self, now: Duration) -> Option<Canvas> {
        let SavedCursor {
            x,
            y,
            line_height,
            newline_pending,
            return_pending,
        } = self.cursor;
        let marquee = |saved: &SavedMarquee| {
            let dots = saved.picture.restore().filter(|_| saved.speed > 0)?;
            let window = Rect::new(
                saved.x.into(),
                saved.y.into(),
                saved.width.into(),
                dots.height(),
            );
            Some(Marquee {
                window,
                dots: dots.into(),
                speed: saved.speed.into(),
                is_rtl: saved.is_rtl,
                started: now,
            })
        };
        Some(Canvas {
            dots: self
                .picture
                .restore()
                .filter(|_| self.marquees.len() as i64 <= limits::MARQUEES)?,
            console: Console {
                x: x.into(),
                y: y.into(),
                line_height: line_height.into(),
                newline_pending,
                return_pending,
                ..Console::default()
            },
            marquees: self.marquees.iter().map(marquee).collect::<Option<_>>()?,
        })
    }
}
