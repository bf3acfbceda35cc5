//! The pictures that the daemon draws by itself.

use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{Drawable, Point, Primitive, Size};
use embedded_graphics::primitives::{PrimitiveStyle, Rectangle, RoundedRectangle};

use super::operations::rect::outline;
use super::operations::text::{Align, TextOperation};
use crate::raster::{Bitmap, Ink, Pen, Rect};
use crate::request::{CallerError, check_length};
use crate::text::{Fonts, font};

fn rounded_frame(pen: &mut Pen<'_>, area: Rect, thickness: u32) {
    // A very narrow panel has no room for one.
    if area.is_empty() {
        return;
    }
    let outline = Rectangle::new(
        Point::new(area.x as i32, area.y as i32),
        Size::new(area.width as u32, area.height as u32),
    );
    let Ok(()) = RoundedRectangle::with_equal_corners(outline, Size::new(4, 4))
        .into_styled(PrimitiveStyle::with_stroke(BinaryColor::On, thickness))
        .draw(pen);
}

fn centred(text: &str, font: &str, area: Rect) -> TextOperation {
    TextOperation {
        width: Some(area.width),
        height: Some(area.height),
        align: Some(Align::Middle),
        valign: Some(Align::Middle),
        ..TextOperation::new(area.x, area.y, text, font)
    }
}

/// Reaches every edge and crosses the seam, so that most wiring faults show at once.
pub fn splash(
    fonts: &mut Fonts,
    width: i64,
    height: i64,
    model: &str,
) -> Result<Bitmap, CallerError> {
    let mut picture = Bitmap::new(width, height);
    let pen = &mut picture.pen();
    let (title, small) = if width < 100 {
        ("7x13-bold", "4x6")
    } else {
        ("10x20", font::DEFAULT)
    };
    let row = |y: i64, rows: i64| Rect::new(2, (height - 64) / 2 + y, width - 4, rows);
    centred("ks0108d", title, row(7, 20)).render(pen, fonts)?;
    pen.fill(
        row(7, 20).moved(5, 0).within(row(7, 20).moved(-5, 0)),
        Ink::Invert,
    );
    centred(&format!("{model} {width}x{height}"), small, row(30, 16)).render(pen, fonts)?;
    centred("ready to draw", small, row(47, 10)).render(pen, fonts)?;
    rounded_frame(pen, pen.clip(), 1);
    Ok(picture)
}

/// A clear rim, the frame, and a gap inside it.
pub const BORDER: i64 = 7;

/// A framed message, no larger than `width` by `height`.
pub fn notification_frame(
    fonts: &mut Fonts,
    text: &str,
    width: i64,
    height: i64,
) -> Result<Bitmap, CallerError> {
    check_length(text)?;
    let inner_width = width - 2 * BORDER;
    let (_, text_height) =
        TextOperation::new(0, 0, text, font::DEFAULT).wrapped_size(fonts, inner_width)?;
    let mut picture = Bitmap::new(width, (text_height + 2 * BORDER).min(height));
    let pen = &mut picture.pen();
    centred(text, font::DEFAULT, pen.clip().inset(BORDER)).render(pen, fonts)?;
    rounded_frame(pen, pen.clip().inset(3), 2);
    Ok(picture)
}

/// Each controller's square gets its number, counted row by row, and a staircase of its eight
/// data lines.
pub fn test_pattern(fonts: &mut Fonts, width: i64, height: i64) -> Result<Bitmap, CallerError> {
    const SQUARE: i64 = 64;
    let mut picture = Bitmap::new(width, height);
    let pen = &mut picture.pen();
    let corners = (0..height)
        .step_by(SQUARE as usize)
        .flat_map(|y| (0..width).step_by(SQUARE as usize).map(move |x| (x, y)));
    for (number, (x, y)) in (1..).zip(corners) {
        // The last controller of a row may be only partly wired.
        let across = SQUARE.min(width - x);
        let step = (across - 8).max(8) / 8;
        let row = |top: i64, rows: i64| Rect::new(x, y + top, across, rows);
        centred(
            if number == 1 { "↑TOP LEFT" } else { "↑TOP" },
            font::DEFAULT,
            row(4, 8),
        )
        .render(pen, fonts)?;
        TextOperation {
            scale: 2,
            ..centred(&number.to_string(), "9x15-bold", row(14, 30))
        }
        .render(pen, fonts)?;
        // A faulty line garbles addresses too. The last page is written last and its address is
        // nearly all ones, so it is the one most likely to be seen.
        for bit in 0..8 {
            let left = x + 4 + step * bit;
            TextOperation::new(left + (step - 3) / 2, y + 50, &bit.to_string(), "4x6")
                .render(pen, fonts)?;
            pen.fill(Rect::new(left, y + 56 + bit, step, 1), Ink::On);
        }
    }
    outline(pen, Rect::new(0, 0, width, height - 16), Ink::On);
    Ok(picture)
}
