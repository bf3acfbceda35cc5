//! The layout: a title, the address, the CPU's graph, and bars for memory and disk.

use super::readings::Readings;
use crate::raster::Rect;
use crate::request::Entry;

/// Narrower than this, as on a panel turned upright, the page uses the smallest font.
const WIDE: i64 = 110;

pub fn entries(readings: &Readings, width: i64, height: i64) -> Vec<Entry> {
    let (font, cell) = if width >= WIDE {
        ("6x8", 6)
    } else {
        ("4x6", 4)
    };
    let text = |area: Rect, text: &str, align: &str| {
        Entry::covering("text", area)
            .with("text", text)
            .with("font", font)
            .with("align", align)
            .with("valign", "middle")
            .with("wrap", false)
    };
    let or_dash = |value: Option<String>| value.unwrap_or_else(|| "-".into());
    let share = |percent: Option<f64>| or_dash(percent.map(|percent| format!("{percent:.0}%")));

    let heat = or_dash(readings.celsius.map(|celsius| format!("{celsius:.0}°C")));
    let address = readings.address.as_deref().unwrap_or("no network");
    let address_width = address.len() as i64 * cell;
    let uptime = readings
        .uptime_minutes
        .map(uptime)
        .filter(|uptime| address_width + (uptime.len() as i64 + 1) * cell <= width);
    let mut entries = vec![
        Entry::new("clear"),
        Entry::covering("rect", Rect::new(0, 0, width, 10)).with("fill", true),
        text(
            Rect::new(2, 1, width - 5 * cell - 4, 8),
            &readings.host,
            "left",
        )
        .with("ink", "off"),
        text(
            Rect::new(width - 5 * cell - 1, 1, 5 * cell, 8),
            &heat,
            "right",
        )
        .with("ink", "off"),
        text(
            Rect::new(0, 12, width, 8),
            &uptime.unwrap_or_default(),
            "right",
        ),
        text(
            Rect::new(0, 12, address_width.min(width), 8),
            address,
            "left",
        ),
    ];

    let left = 4 * cell + 1;
    let right = 4 * cell + 1;
    let graph = Rect::new(left, 22, width - left, height - 22 - 20);
    let inside = graph.inset(2);
    let mut history = vec![0.0; (inside.width.max(0) as usize).saturating_sub(readings.cpu.len())];
    history.extend(&readings.cpu);
    entries.extend([
        text(Rect::new(0, 24, left, 8), "CPU", "left"),
        text(
            Rect::new(0, 34, left - 1, 8),
            &share(readings.cpu.last().copied()),
            "left",
        ),
        Entry::covering("rect", graph),
        Entry::covering("graph", inside)
            .with("values", history)
            .with("min", 0)
            .with("max", 100)
            .with("style", "columns"),
    ]);
    for (y, label, percent) in [
        (height - 17, "Mem", readings.memory),
        (height - 8, "Disk", readings.disk),
    ] {
        entries.extend([
            text(Rect::new(0, y, left - 1, 8), label, "left"),
            Entry::covering("bar", Rect::new(left, y, width - left - right, 7))
                .with("value", percent.unwrap_or(0.0))
                .with("vertical", false),
            text(
                Rect::new(width - right, y, right, 8),
                &share(percent),
                "right",
            ),
        ]);
    }
    entries
}

fn uptime(minutes: u64) -> String {
    match minutes {
        ..60 => format!("up {minutes}m"),
        60..2880 => format!("up {}h", minutes / 60),
        _ => format!("up {}d", minutes / 1440),
    }
}
