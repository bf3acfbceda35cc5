//! The layout: a title, the address, and gauges for CPU, memory and disk, fitted to any size from
//! 64x32.

use super::vitals::Vitals;
use crate::raster::Rect;
use crate::request::Entry;

/// A built-in font, and its cell.
#[derive(Clone, Copy)]
struct CellFont {
    name: &'static str,
    width: i64,
    height: i64,
}

const LARGE: CellFont = CellFont {
    name: "6x8",
    width: 6,
    height: 8,
};
const SMALL: CellFont = CellFont {
    name: "4x6",
    width: 4,
    height: 6,
};
/// The least size that has room for the large font.
const ROOMY: (i64, i64) = (110, 60);

impl CellFont {
    fn width_of(self, text: &str) -> i64 {
        self.width * text.chars().count() as i64
    }

    /// This font, or the small one if `text` needs that to fit `room`.
    fn fitting(self, text: &str, room: i64) -> Self {
        if self.width_of(text) <= room {
            self
        } else {
            SMALL
        }
    }

    /// One line in `area`. What is too long even so scrolls, and is not cut.
    fn line(self, area: Rect, text: &str, align: &str) -> Entry {
        Entry::covering("text", area)
            .with("text", text)
            .with("font", self.name)
            .with("align", align)
            .with("valign", "middle")
            .with("marquee", true)
    }
}

/// The whole page, as one batch.
pub fn entries(vitals: &Vitals, width: i64, height: i64) -> Vec<Entry> {
    let font = if width >= ROOMY.0 && height >= ROOMY.1 {
        LARGE
    } else {
        SMALL
    };
    let mut page = StatusPage {
        vitals,
        font,
        free: Rect::new(0, 0, width, height),
        entries: vec![Entry::new("clear")],
    };
    page.title();
    page.address();
    if page.free.height >= 3 * (font.height + 1) {
        page.gauges_in_rows();
    } else {
        page.gauges_side_by_side();
    }
    page.entries
}

/// Filled from the top down.
struct StatusPage<'a> {
    vitals: &'a Vitals,
    font: CellFont,
    free: Rect,
    entries: Vec<Entry>,
}

impl StatusPage<'_> {
    /// The next `rows` rows, and `gap` more are left empty.
    fn take(&mut self, rows: i64, gap: i64) -> Rect {
        let taken = Rect {
            height: rows,
            ..self.free
        };
        self.free.y += rows + gap;
        self.free.height -= rows + gap;
        taken
    }

    fn gap(&self) -> i64 {
        self.font.height / 4
    }

    fn title(&mut self) {
        let band = self.take(self.font.height + 2, self.gap());
        let heat = self.vitals.temperature.as_deref().unwrap_or("-");
        let heat_width = self.font.width_of(heat).min(band.width / 2);
        let inside = band.inset(1);
        let heat_area = Rect {
            x: inside.right() - heat_width,
            width: heat_width,
            ..inside
        };
        let margin = self.gap();
        let host_area = Rect {
            x: margin,
            width: heat_area.x - margin - 2,
            ..inside
        };
        let host = &self.vitals.host;
        self.entries.extend([
            Entry::covering("rect", band).with("fill", true),
            self.font
                .fitting(host, host_area.width)
                .line(host_area, host, "left")
                .with("ink", "off"),
            self.font.line(heat_area, heat, "right").with("ink", "off"),
        ]);
    }

    fn address(&mut self) {
        let address = self.vitals.address.as_deref().unwrap_or("no network");
        let font = self.font.fitting(address, self.free.width);
        let mut lines = broken(address, (self.free.width / font.width) as usize);
        let room_for_gauges = SMALL.height + 5;
        if lines.len() as i64 * font.height + room_for_gauges > self.free.height {
            lines = vec![address];
        }
        for (count, line) in (1..).zip(&lines) {
            let is_last = count == lines.len();
            let mut area = self.take(font.height, if is_last { self.gap() } else { 0 });
            let uptime = self.vitals.uptime_minutes.map(uptime).filter(|_| is_last);
            let room = area.width - font.width_of(line) - font.width;
            if let Some(uptime) = uptime.filter(|uptime| SMALL.width_of(uptime) <= room) {
                let font = font.fitting(&uptime, room);
                let width = font.width_of(&uptime);
                area.width -= width;
                self.entries.push(font.line(
                    Rect {
                        x: area.right(),
                        width,
                        ..area
                    },
                    &uptime,
                    "right",
                ));
            }
            self.entries.push(font.line(area, line, "left"));
        }
    }

    fn gauges(&self) -> [(&'static str, Option<f64>); 3] {
        let Vitals {
            cpu, memory, disk, ..
        } = self.vitals;
        [
            ("CPU", cpu.last().copied()),
            ("Mem", *memory),
            ("Disk", *disk),
        ]
    }

    /// The CPU gets a graph of all the room that the two bars leave, or a bar too.
    fn gauges_in_rows(&mut self) {
        let row = self.font.height + 1;
        let [cpu, memory, disk] = self.gauges();
        let graph_height = self.free.height - 2 * row - 2;
        if graph_height >= 2 * row {
            let area = self.take(graph_height, 3);
            self.graph(area, cpu.1);
        } else {
            self.bar_in_a_row(cpu);
        }
        self.bar_in_a_row(memory);
        self.bar_in_a_row(disk);
    }

    /// The width of a label or of a percentage, with the gap beside it.
    fn column(&self) -> i64 {
        self.font.width_of("100%") + 1
    }

    fn graph(&mut self, area: Rect, load: Option<f64>) {
        let CellFont { height, .. } = self.font;
        let column = self.column();
        let frame = Rect {
            x: column,
            width: area.width - column,
            ..area
        };
        let inside = frame.inset(2);
        let mut history =
            vec![0.0; (inside.width.max(0) as usize).saturating_sub(self.vitals.cpu.len())];
        history.extend(&self.vitals.cpu);
        let label = Rect::new(0, area.y + self.gap(), column - 1, height);
        self.entries.extend([
            self.font.line(label, "CPU", "left"),
            self.font
                .line(label.moved(0, height + self.gap()), &share(load), "left"),
            Entry::covering("rect", frame),
            Entry::covering("graph", inside)
                .with("values", history)
                .with("min", 0)
                .with("max", 100)
                .with("style", "columns"),
        ]);
    }

    fn bar_in_a_row(&mut self, (label, percent): (&str, Option<f64>)) {
        let area = self.take(self.font.height, 1);
        let column = self.column();
        let left = Rect {
            width: column - 1,
            ..area
        };
        let right = Rect {
            x: area.right() - column,
            width: column,
            ..area
        };
        let track = Rect::new(column, area.y, area.width - 2 * column, area.height - 1);
        self.entries.extend([
            self.font.line(left, label, "left"),
            bar(track, percent),
            self.font.line(right, &share(percent), "right"),
        ]);
    }

    fn gauges_side_by_side(&mut self) {
        const GAP: i64 = 3;
        let step = (self.free.width + GAP) / 3;
        let words = self.take(SMALL.height, 1);
        let tracks = Rect {
            height: self.free.height.min(8),
            ..self.free
        };
        for (index, (label, percent)) in (0..).zip(self.gauges()) {
            let cell = |row: Rect| Rect {
                x: index * step,
                width: step - GAP,
                ..row
            };
            let text = format!("{label} {}", share(percent));
            let text = if SMALL.width_of(&text) <= step - GAP {
                &text
            } else {
                label
            };
            self.entries.extend([
                SMALL.line(cell(words), text, "left"),
                bar(cell(tracks), percent),
            ]);
        }
    }
}

fn bar(area: Rect, percent: Option<f64>) -> Entry {
    let bar = Entry::covering("bar", area).with("vertical", false);
    match percent {
        Some(percent) => bar.with("value", percent),
        None => bar.with("value", f64::NAN).with("gaps", true),
    }
}

fn share(percent: Option<f64>) -> String {
    percent.map_or("-".into(), |percent| format!("{percent:.0}%"))
}

/// Lines of at most `columns`, broken after the colons of an IPv6 address.
fn broken(address: &str, columns: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut rest = address;
    while let Some(colon) = rest
        .get(..columns)
        .filter(|_| rest.len() > columns)
        .and_then(|head| head.rfind(':'))
    {
        let (line, after) = rest.split_at(colon + 1);
        lines.push(line);
        rest = after;
    }
    lines.push(rest);
    lines
}

fn uptime(minutes: u64) -> String {
    match minutes {
        ..60 => format!("up {minutes}m"),
        60..2880 => format!("up {}h", minutes / 60),
        _ => format!("up {}d", minutes / 1440),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Fonts, measure};

    fn area_of(entry: &Entry) -> Rect {
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|name| entry.need(name, Entry::position).unwrap());
        Rect::new(x, y, width, height)
    }

    #[test]
    fn nothing_overlaps_or_is_cut_at_any_size() {
        let mut fonts = Fonts::new(&[], "".into());
        let addresses = [
            "10.0.0.2",
            "192.168.178.123",
            "2001:1db8:85a3:18d3:1319:8a2e:1370:7344",
        ];
        for (width, height) in [
            (128, 64),
            (128, 32),
            (64, 128),
            (192, 64),
            (64, 64),
            (256, 64),
            (64, 256),
        ] {
            for address in addresses {
                let vitals = Vitals {
                    host: "raspberrypi".into(),
                    address: Some(address.into()),
                    cpu: vec![100.0],
                    memory: Some(100.0),
                    disk: Some(100.0),
                    temperature: Some("51°C".into()),
                    uptime_minutes: Some(500_000),
                };
                let entries = entries(&vitals, width, height);
                let case = format!("{width}x{height} with {address}");
                let mut words = String::new();
                let mut taken: Vec<Rect> = Vec::new();
                for entry in &entries[1..] {
                    let area = area_of(entry);
                    assert_eq!(area.within(Rect::new(0, 0, width, height)), area, "{case}");
                    if let Some(text) = entry.text("text").unwrap() {
                        let font = entry.need("font", Entry::text).unwrap();
                        let (wide, tall) = measure(&mut fonts, text, font).unwrap();
                        assert!(wide <= area.width && tall <= area.height, "{case}: {text}");
                        words += if text.starts_with("up ") { "" } else { text };
                    }
                    // A rectangle is the ground or the frame of what follows.
                    if entry.text("op").unwrap() != Some("rect") {
                        assert!(
                            taken.iter().all(|other| other.within(area).is_empty()),
                            "{case}: {entry:?}"
                        );
                        taken.push(area);
                    }
                }
                for part in ["raspberrypi", "51°C", address, "CPU", "Mem", "Disk"] {
                    assert!(words.contains(part), "{case}: {part} is not in {words}");
                }
                let has_uptime = |entry: &Entry| entry.text("text").unwrap() == Some("up 347d");
                let has_room = width >= 128 && address.len() <= 15;
                assert!(!has_room || entries.iter().any(has_uptime), "{case}");
                assert_eq!(words.matches("100%").count(), 3, "{case}");
            }
        }
    }
}
