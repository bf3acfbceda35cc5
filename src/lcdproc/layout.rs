//! Placing a screen's widgets in cells, where LCDd places them.

use super::motion::AnimationClock;
use super::picture::{CellContent, CellGrid, Geometry, Highlight, Icon, digits};
use super::screen::{ClientScreen, CursorStyle};
use super::widget::{CellPosition, Corners, Direction, ScrollBox, WidgetContent, Widgets};
use crate::raster::Rect;

/// Two blocks and a blank on each side of a title.
const TITLE_MARGIN: i64 = 3;
const NARROWEST_TITLE: i64 = 8;

/// The screen as it looks at the clock's time.
pub fn lay_out(
    screen: &ClientScreen,
    geometry: Geometry,
    has_heart: bool,
    clock: &mut AnimationClock,
) -> CellGrid {
    let mut grid = CellGrid::new(geometry);
    let speed = (screen.duration / screen.height).max(1);
    let viewport = Viewport {
        cells: geometry.cells(),
        scrolled: clock.round_and_round(screen.height - geometry.rows, speed),
    };
    widgets(&mut grid, &screen.widgets, viewport, clock);
    if has_heart && screen.has_heartbeat {
        let is_open = clock.read() & 5 == 0;
        let heart = if is_open {
            Icon::HEART_OPEN
        } else {
            Icon::HEART_FILLED
        };
        grid.icon(geometry.columns, 1, heart);
    }
    if screen.cursor != CursorStyle::Off && clock.read() & 2 != 0 {
        let is_block = screen.cursor == CursorStyle::Block;
        let mark = if is_block {
            Highlight::Inverted
        } else {
            Highlight::Underlined
        };
        grid.mark(Rect::new(screen.cursor_x, screen.cursor_y, 1, 1), mark);
    }
    grid
}

/// The part of the display that a screen or a frame shows in.
#[derive(Clone, Copy)]
struct Viewport {
    cells: Rect,
    /// Rows that have left at the top.
    scrolled: i64,
}

impl Viewport {
    /// Where a place inside lies on the display, if its row shows.
    fn locate(self, place: CellPosition) -> Option<CellPosition> {
        let x = self.cells.x + place.x - 1;
        let y = self.cells.y + place.y - 1 - self.scrolled;
        (place.x > 0 && self.cells.rows().contains(&y)).then_some(CellPosition { x, y })
    }
}

fn widgets(grid: &mut CellGrid, all: &Widgets, viewport: Viewport, clock: &mut AnimationClock) {
    for content in all.contents() {
        match content {
            WidgetContent::String(place, text) => {
                if let Some(CellPosition { x, y }) = viewport.locate(*place) {
                    grid.write(x.min(viewport.cells.right() - 1), y, text.chars());
                }
            }
            WidgetContent::Title(Some(text)) => title(grid, viewport.cells, text, clock),
            WidgetContent::HorizontalBar(place, dots) => {
                if let Some(CellPosition { x, y }) = viewport.locate(*place) {
                    grid.horizontal_bar(x..viewport.cells.right(), y, *dots);
                }
            }
            // LCDd places these four on the display, whatever frame they are in.
            WidgetContent::VerticalBar(CellPosition { x, y }, dots) => {
                grid.vertical_bar(*x, *y, *dots)
            }
            WidgetContent::Icon(CellPosition { x: x @ 1.., y }, icon) => grid.icon(*x, *y, *icon),
            WidgetContent::Number(x @ 1.., digit @ 0..=digits::COLON) => number(grid, *x, *digit),
            WidgetContent::Scroller(window, text) => scroller(grid, *window, text, clock),
            WidgetContent::Frame(window, height @ 1.., inner) => {
                let offset = area(window.corners).moved(viewport.cells.x - 1, viewport.cells.y - 1);
                let cells = offset.within(viewport.cells);
                if !cells.is_empty() {
                    let is_vertical = window.direction == Direction::Vertical;
                    let speed = if is_vertical { window.speed } else { 0 };
                    let scrolled = clock.round_and_round(height - cells.height, speed);
                    widgets(grid, inner, Viewport { cells, scrolled }, clock);
                }
            }
            _ => {}
        }
    }
}

fn area(Corners { first, last }: Corners) -> Rect {
    Rect::new(first.x, first.y, last.x - first.x + 1, last.y - first.y + 1)
}

/// Fills the top row of `cells` with a title.
pub fn title(grid: &mut CellGrid, cells: Rect, text: &str, clock: &mut AnimationClock) {
    if cells.width < NARROWEST_TITLE {
        return;
    }
    let room = cells.width - 2 * TITLE_MARGIN;
    let length = text.chars().count() as i64;
    let offset = clock.title(length, room);
    let start = cells.x + TITLE_MARGIN;
    let end = start + length.min(room);
    for x in cells.columns().filter(|x| !(start - 1..=end).contains(x)) {
        grid.icon(x, cells.y, Icon::BLOCK);
    }
    grid.write(start, cells.y, part(text.chars(), offset, room));
}

fn number(grid: &mut CellGrid, x: i64, digit: i64) {
    for column in 0..digits::columns(digit) {
        for row in 0..digits::ROWS {
            grid.put(
                x + column,
                1 + row,
                CellContent::Digit { digit, column, row },
            );
        }
    }
}

fn scroller(grid: &mut CellGrid, window: ScrollBox, text: &str, clock: &mut AnimationClock) {
    let Rect {
        x,
        y,
        width,
        height,
    } = area(window.corners);
    let length = text.chars().count() as i64;
    if width <= 0 {
        return;
    }
    if length <= width {
        return grid.write(x, y, text.chars());
    }
    match window.direction {
        Direction::Horizontal => {
            let offset = clock.back_and_forth(length - width, window.speed);
            grid.write(x, y, part(text.chars(), offset, width));
        }
        Direction::Marquee => {
            let gap = width / 2;
            let offset = clock.round_and_round(gap + length - 1, window.speed);
            let ring = std::iter::repeat_n(' ', gap as usize).chain(text.chars());
            grid.write(x, y, part(ring.cycle(), offset, width));
        }
        Direction::Vertical => {
            let lines = (length + width - 1) / width;
            let first = clock.back_and_forth(lines - height, window.speed);
            let showing = Rect::new(1, y, 1, height).within(grid.geometry().cells());
            for row in showing.rows() {
                let offset = (first + row - y).min(lines) * width;
                grid.write(x, row, part(text.chars(), offset, width));
            }
        }
    }
}

fn part(text: impl Iterator<Item = char>, offset: i64, length: i64) -> impl Iterator<Item = char> {
    text.skip(offset as usize).take(length as usize)
}
