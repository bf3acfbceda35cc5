//! Rectangles of dots.

/// An area that may lie anywhere, on a picture or off it, and may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    /// The leftmost column.
    pub x: i64,
    /// The top row. Rows count downwards.
    pub y: i64,
    /// In dots; zero or less makes it empty.
    pub width: i64,
    /// In dots; zero or less makes it empty.
    pub height: i64,
}

impl Rect {
    /// Takes the numbers as they are, even a negative size.
    pub const fn new(x: i64, y: i64, width: i64, height: i64) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    /// The first column past the rectangle.
    pub fn right(self) -> i64 {
        self.x + self.width
    }

    /// The first row past the rectangle.
    pub fn bottom(self) -> i64 {
        self.y + self.height
    }

    /// Each `x` inside, from the left.
    pub fn columns(self) -> std::ops::Range<i64> {
        self.x..self.right()
    }

    /// Each `y` inside, from the top.
    pub fn rows(self) -> std::ops::Range<i64> {
        self.y..self.bottom()
    }

    /// Whether it has no dots, as when a side is negative.
    pub fn is_empty(self) -> bool {
        self.width <= 0 || self.height <= 0
    }

    /// What the two have in common: no rows and no columns if they do not meet.
    pub fn within(self, other: Self) -> Self {
        let x = self.x.max(other.x);
        let y = self.y.max(other.y);
        let right = self.right().min(other.right());
        let bottom = self.bottom().min(other.bottom());
        let common = Self::new(x, y, right - x, bottom - y);
        if common.is_empty() {
            Self::default()
        } else {
            common
        }
    }

    /// The same size, `dx` to the right and `dy` down.
    pub fn moved(self, dx: i64, dy: i64) -> Self {
        Self::new(self.x + dx, self.y + dy, self.width, self.height)
    }

    /// Smaller by `margin` on each side, which may leave it empty. A negative margin grows it.
    pub(crate) fn inset(self, margin: i64) -> Self {
        Self::new(
            self.x + margin,
            self.y + margin,
            self.width - 2 * margin,
            self.height - 2 * margin,
        )
    }
}
