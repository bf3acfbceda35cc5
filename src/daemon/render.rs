//! One screenful for the viewer: the glass, an example command and the end of the log.

use std::collections::VecDeque;

use crate::config::PanelRotation;
use crate::program::terminal;
use crate::raster::{Bitmap, preview};
use crate::sim::{Pin, Simulator};

/// Dark dots on a lit yellow-green glass, and on an unlit one.
const LIT: &str = "\x1b[38;5;233;48;5;149m";
const UNLIT: &str = "\x1b[38;5;233;48;5;101m";

/// All that is shown but the module's own state.
pub struct ViewerContent {
    pub rotation: PanelRotation,
    pub backlight_is_active_low: bool,
    /// Oldest first.
    pub log: VecDeque<String>,
}

/// The text and escapes that replace whatever the terminal shows.
pub fn render(simulator: &Simulator, content: &ViewerContent, command: &str) -> String {
    let (columns, rows) = terminal::size().unwrap_or((80, 24));
    let module = simulator.module();
    let glass = module.glass();
    let is_lit = module.is_high(Pin::Backlight) != content.backlight_is_active_low;
    drop(module);

    let clipped = |line: &str| line.chars().take(columns as usize - 1).collect::<String>();
    // The command may wrap, but must not be cut.
    let command_rows = command.chars().count() as i64 / columns + 1;
    let room = rows - 1 - command_rows;
    // A turned panel is shown upright if it fits, and else as it lies on the bench.
    let picture = preview::exact(&upright(&glass, content.rotation), columns, room)
        .or_else(|| preview::exact(&glass, columns, room));
    let advice = picture.is_none().then(|| {
        // Braille has two dots by four in a cell, and there is a frame around them.
        let across = columns.max((glass.width() + 1) / 2 + 2);
        let down = rows.max(glass.height() / 4 + 2 + rows - room);
        format!("Dots are merged to fit. To see each, enlarge the terminal to {across}x{down}.")
    });
    let room = room - i64::from(advice.is_some());
    let picture = picture.unwrap_or_else(|| preview::fitted(&glass, columns, room));
    let colour = colour(is_lit);
    let mut lines: Vec<String> = picture
        .iter()
        .map(|line| format!("{colour}{line}\x1b[0m"))
        .collect();
    lines.extend(advice.as_deref().map(clipped));
    lines.push(clipped(
        "Simulated. Buttons: arrows, Enter, Backspace. Ctrl-C stops. To draw, run:",
    ));
    lines.push(command.into());

    let log_rows = (room - picture.len() as i64).max(0) as usize;
    let too_old = content.log.len().saturating_sub(log_rows);
    for line in content.log.iter().skip(too_old) {
        lines.push(format!("\x1b[2m{}\x1b[0m", clipped(line)));
    }
    // Each line is wiped first: wiping after it would take the last column of a full one.
    format!("\x1b[H\x1b[2K{}\x1b[J", lines.join("\r\n\x1b[2K"))
}

fn colour(is_lit: bool) -> &'static str {
    if std::env::var_os("NO_COLOR").is_some() {
        ""
    } else if is_lit {
        LIT
    } else {
        UNLIT
    }
}

fn upright(glass: &Bitmap, rotation: PanelRotation) -> Bitmap {
    let width = glass.width();
    let height = glass.height();
    match rotation {
        PanelRotation::None => glass.clone(),
        PanelRotation::Quarter => {
            Bitmap::from_fn(height, width, |x, y| glass.get(width - 1 - y, x))
        }
        PanelRotation::Half => Bitmap::from_fn(width, height, |x, y| {
            glass.get(width - 1 - x, height - 1 - y)
        }),
        PanelRotation::ThreeQuarters => {
            Bitmap::from_fn(height, width, |x, y| glass.get(y, height - 1 - x))
        }
    }
}
