//! Layouts are measured and painted by the daemon's own code.

mod pictures;
mod properties;
mod steadiness;

use std::time::Duration;

use serde_json::Value;

use crate::draw::{Canvas, Command};
use crate::fuzzing::screen::measure_all;
use crate::layout::{Frame, Layout, Row, Size, TextSizes, Widget, rows_from_json};
use crate::raster::{Bitmap, Rect};
use crate::request::Entry;
use crate::text::Fonts;

/// One screen, and the daemon's part in laying it out.
struct TestScreen {
    size: Size,
    layout: Layout,
    sizes: TextSizes,
    fonts: Fonts,
    canvas: Canvas,
    now: Duration,
    /// How many texts have been measured.
    measured: usize,
}

impl TestScreen {
    fn new(width: i64, height: i64) -> Self {
        Self {
            size: (width, height),
            layout: Layout::default(),
            sizes: TextSizes::default(),
            fonts: Fonts::new(&[], "/usr/share/unifont/unifont.hex".into()),
            canvas: Canvas::new(width, height),
            now: Duration::ZERO,
            measured: 0,
        }
    }

    /// Fails if `Draw` would refuse the frame.
    fn show(&mut self, rows: &[Row], page: usize) -> Frame {
        let frame = loop {
            let missing = match self.layout.arrange(rows, self.size, page, &self.sizes) {
                Ok(frame) => break frame,
                Err(missing) => missing,
            };
            self.measured += measure_all(&mut self.fonts, missing, &mut self.sizes);
        };
        self.canvas = self.after(&self.canvas.clone(), &frame.entries);
        frame
    }

    fn show_json(&mut self, rows: &Value) -> Frame {
        self.show(&rows_from_json(rows).unwrap(), 0)
    }

    fn after(&mut self, canvas: &Canvas, entries: &[Entry]) -> Canvas {
        let commands = Command::parse_batch(entries).unwrap();
        canvas.after(&commands, &mut self.fonts, self.now).unwrap()
    }

    /// What `entries` paint by themselves.
    fn painted(&mut self, entries: &[Entry]) -> Bitmap {
        let blank = Canvas::new(self.size.0, self.size.1);
        self.after(&blank, entries).dots().clone()
    }
}

fn list(items: &Value) -> Row {
    let widgets = |row| -> Vec<Widget> {
        let Row::Widgets(widgets) = row else {
            panic!("JSON has no lists");
        };
        widgets
    };
    Row::List(
        rows_from_json(items)
            .unwrap()
            .into_iter()
            .map(widgets)
            .collect(),
    )
}

/// The boxes of the entries of the operation `op`.
fn boxes(frame: &Frame, op: &str) -> Vec<Rect> {
    let entries = frame
        .entries
        .iter()
        .filter(|entry| entry.get("op") == Some(&op.into()));
    let area = |entry: &Entry| {
        let number = |name| entry.position(name).unwrap().unwrap();
        Rect::new(number("x"), number("y"), number("width"), number("height"))
    };
    entries.map(area).collect()
}
