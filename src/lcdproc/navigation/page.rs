//! How the menus look.

use super::editor::Editor;
use crate::lcdproc::layout;
use crate::lcdproc::menu::{Alpha, Control, Item, Slider};
use crate::lcdproc::motion::AnimationClock;
use crate::lcdproc::picture::{CellGrid, Geometry, Highlight, Icon};
use crate::lcdproc::words::ClientEncoding;
use crate::raster::Rect;

/// The row below the title.
const FIRST_ROW: i64 = 2;

/// A page that has only its title.
pub fn titled(geometry: Geometry, title: &str, clock: &mut AnimationClock) -> CellGrid {
    let mut grid = CellGrid::new(geometry);
    layout::title(&mut grid, geometry.cells(), title, clock);
    grid
}

/// Adds as many of `items` as fit, with the chosen one among them and inverted.
pub fn list(grid: &mut CellGrid, items: &[&Item], chosen: usize, charset: ClientEncoding) {
    let Geometry { columns, rows, .. } = grid.geometry();
    let room = (rows - 1).max(1) as usize;
    let chosen = chosen.min(items.len().saturating_sub(1));
    let first = (chosen + 1).saturating_sub(room);
    for (y, index) in (FIRST_ROW..).zip(first..items.len().min(first + room)) {
        line(grid, y, items[index], charset);
        if index == chosen {
            grid.mark(Rect::new(1, y, columns, 1), Highlight::Inverted);
        }
    }
    if first + room < items.len() {
        grid.icon(columns, 1, Icon::ARROW_DOWN);
    }
}

fn line(grid: &mut CellGrid, y: i64, item: &Item, charset: ClientEncoding) {
    let columns = grid.geometry().columns;
    grid.write(1, y, item.text.chars());
    let value = match &item.control {
        Control::Action => return,
        Control::Menu => return grid.icon(columns, y, Icon::ARROW_RIGHT),
        Control::Checkbox { state, .. } => return grid.icon(columns, y, Icon::CHECKBOXES[*state]),
        Control::Ring { index, choices } => {
            let index = usize::try_from(*index).ok();
            let choice = index.and_then(|index| choices.split('\t').nth(index));
            charset.text(choice.unwrap_or_default())
        }
        Control::Slider(Slider { number, .. }) | Control::Numeric(number) => {
            number.value.to_string()
        }
        Control::Alpha(Alpha { value, .. }) | Control::Address { value, .. } => {
            masked(&charset.text(value), &item.control)
        }
    };
    // The value may cover the text, but leaves enough of it to tell the lines apart.
    let kept = (item.text.chars().count() as i64).min(columns / 3);
    let x = (columns - value.chars().count() as i64).max(kept + 1);
    grid.write(x, y, [' '].into_iter().chain(value.chars()));
}

/// Adds a slider's value, bar and labels.
pub fn slider(grid: &mut CellGrid, slider: &Slider) {
    let Geometry {
        columns,
        rows,
        cell_width,
        ..
    } = grid.geometry();
    let number = slider.number;
    let y = middle_row(rows);
    let value = number.value.to_string();
    grid.write((columns - value.len() as i64) / 2 + 1, y, value.chars());
    let span = (number.most - number.least).max(1);
    let dots = (number.value - number.least) * columns * cell_width / span;
    grid.horizontal_bar(1..columns + 1, y + 1, dots);
    grid.mark(Rect::new(1, y + 1, columns, 1), Highlight::Underlined);
    grid.write(1, y + 2, slider.least_label.chars());
    let length = slider.most_label.chars().count() as i64;
    grid.write(
        (columns - length).max(columns / 2) + 1,
        y + 2,
        slider.most_label.chars(),
    );
}

/// Adds the draft, with the character that the keys change inverted.
pub fn editor(grid: &mut CellGrid, editor: &Editor, control: &Control, charset: ClientEncoding) {
    let Geometry { columns, rows, .. } = grid.geometry();
    let y = middle_row(rows);
    // The keys change one byte at a time, so each byte gets a cell.
    let printable = |&byte: &char| {
        let shown = charset.text(&byte.to_string()).chars().next();
        let is_unprintable = |shown: &char| *shown == ' ' && byte != ' ';
        shown.filter(|shown| !is_unprintable(shown)).unwrap_or('?')
    };
    let draft: String = editor.draft.iter().map(printable).collect();
    let position = editor.position as i64;
    let hidden = (position + 1 - columns).max(0);
    grid.write(1 - hidden, y, masked(&draft, control).chars());
    // Nobody could spell a password without seeing the character that they are choosing.
    let x = position + 1 - hidden;
    grid.write(x, y, draft.chars().nth(editor.position).into_iter());
    grid.mark(Rect::new(x, y, 1, 1), Highlight::Inverted);
    grid.write(1, y + 2, editor.problem.unwrap_or_default().chars());
}

fn middle_row(rows: i64) -> i64 {
    (rows / 2).max(FIRST_ROW)
}

fn masked(text: &str, control: &Control) -> String {
    match control {
        Control::Alpha(Alpha {
            mask: Some(mask), ..
        }) => text.chars().map(|_| mask).collect(),
        _ => text.into(),
    }
}
