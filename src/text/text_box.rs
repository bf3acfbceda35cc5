//! Where upright text lands on a canvas, once it is turned.

use std::borrow::Cow;

use crate::raster::{Bitmap, Rect};

/// A turn by right angles, clockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextRotation {
    /// Upright.
    #[default]
    None,
    /// The text runs down.
    Quarter,
    /// Upside down.
    Half,
    /// The text runs up.
    ThreeQuarters,
}

impl TextRotation {
    /// A width and a height after the turn, or before it.
    pub fn sides<T>(self, width: T, height: T) -> (T, T) {
        match self {
            Self::None | Self::Half => (width, height),
            Self::Quarter | Self::ThreeQuarters => (height, width),
        }
    }

    /// `dots` after the turn.
    pub fn turned(self, dots: &Bitmap) -> Cow<'_, Bitmap> {
        if self == Self::None {
            return Cow::Borrowed(dots);
        }
        let (width, height) = self.sides(dots.width(), dots.height());
        let is_on = |x: i64, y: i64| match self {
            Self::None => dots.get(x, y),
            Self::Quarter => dots.get(y, width - 1 - x),
            Self::Half => dots.get(width - 1 - x, height - 1 - y),
            Self::ThreeQuarters => dots.get(height - 1 - y, x),
        };
        Cow::Owned(Bitmap::from_fn(width, height, is_on))
    }
}

/// A box on the canvas, and how the text in it is drawn.
#[derive(Clone, Copy, Debug)]
pub struct TextBox {
    /// As it lies on the canvas.
    pub area: Rect,
    /// Of the text within the box.
    pub rotation: TextRotation,
    /// Each dot of a glyph becomes a square with this side.
    pub scale: i64,
}

impl TextBox {
    /// For upright text that is placed by the canvas's own coordinates.
    pub fn upright(scale: i64) -> Self {
        Self {
            area: Rect::new(0, 0, 0, 0),
            rotation: TextRotation::None,
            scale,
        }
    }

    /// Where `part` lands. It is measured from the top left of the box as a reader sees it.
    pub fn place(&self, part: Rect) -> Rect {
        let Rect { width, height, .. } = self.area;
        let (x, y) = match self.rotation {
            TextRotation::None => (part.x, part.y),
            TextRotation::Quarter => (width - part.bottom(), part.x),
            TextRotation::Half => (width - part.right(), height - part.bottom()),
            TextRotation::ThreeQuarters => (part.y, height - part.right()),
        };
        let (width, height) = self.rotation.sides(part.width, part.height);
        Rect::new(self.area.x + x, self.area.y + y, width, height)
    }
}
