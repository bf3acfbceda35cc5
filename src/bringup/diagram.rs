//! The wiring as an SVG.
//!
//! Twenty crossing wires cannot be followed, so each end gets a tag of the same colour.

use super::wires::{Wire, button_wires, other_leg};
use crate::config::header::{self, HeaderPin};
use crate::config::{Config, PanelSignal, SIDE, Terminal};

const ROW: usize = 26;
const TOP: usize = 76;
const HEADER_X: usize = 180;
const MODULE_X: usize = 400;
const WIDTH: usize = 1000;
/// A fraction, at which 16 controllers in a row still fit.
const GLASS_SCALE: (usize, usize) = (7, 8);
const INK: &str = "#1c2128";
const FONT: &str = r#"font-family="DejaVu Sans, sans-serif" font-size="13""#;

pub fn svg(config: &Config, wires: &[Wire]) -> String {
    let buttons = button_wires(config);
    // After an empty row and their heading.
    let first_button = wires.len() + 2;
    let rows = if buttons.is_empty() {
        wires.len()
    } else {
        first_button + buttons.len()
    };
    let mut height = TOP + ROW * rows.max(header::PINS.len() / 2);
    let mut glass = Vec::new();
    if config.selects.columns() > 2 || config.selects.rows() > 1 {
        glass = controllers(config, height);
        height += ROW * 2 + config.glass_height() * GLASS_SCALE.0 / GLASS_SCALE.1;
    }
    let size = format!(r#"width="{WIDTH}" height="{height}""#);
    let title = format!("{} module", config.model.name);
    let mut parts = vec![
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} {FONT}>"#),
        format!(r#"<rect {size} fill="white"/>"#),
        text(MODULE_X, 40, "start", INK, &title),
    ];
    if config.is_for_a_pi() {
        let all: Vec<&Wire> = wires.iter().chain(&buttons).collect();
        parts.extend(pi_header(&all));
    }
    if !buttons.is_empty() {
        let heading = format!(
            "Buttons; the other leg of each goes to {}",
            other_leg(config)
        );
        parts.push(text(
            MODULE_X,
            TOP + (first_button - 1) * ROW,
            "start",
            INK,
            &heading,
        ));
    }
    for (row, wire) in (0..).zip(wires).chain((first_button..).zip(&buttons)) {
        let y = TOP + row * ROW;
        let destination = format!("to {}", wire.destination());
        parts.push(tag(MODULE_X, y, wire));
        parts.push(text(MODULE_X + 80, y, "start", INK, &destination));
    }
    parts.extend(glass);
    parts.join("\n") + "\n</svg>\n"
}

/// The glass from `top` down, with each controller's number where it drives.
fn controllers(config: &Config, top: usize) -> Vec<String> {
    const LEFT: usize = 28;
    let scaled = |dots: usize| dots * GLASS_SCALE.0 / GLASS_SCALE.1;
    let heading = "The controllers from the front, in the order of chip_select";
    let mut parts = vec![text(LEFT, top, "start", INK, heading)];
    for index in 0..config.selects.controllers() {
        let area = config.area_of(index);
        let (x, y) = (LEFT + scaled(area.x), top + ROW + scaled(area.y));
        let (width, height) = (scaled(area.width), scaled(SIDE));
        parts.push(format!(
            r##"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#d5e8a4" stroke="{INK}"/>"##
        ));
        let number = (index + 1).to_string();
        parts.push(text(x + width / 2, y + height / 2, "middle", INK, &number));
    }
    parts
}

fn pi_header(wires: &[&Wire]) -> Vec<String> {
    let title = "Raspberry Pi header, from above; pin 1 is square";
    let body = format!(
        r##"<rect x="{}" y="{}" width="60" height="{}" rx="6" fill="#e4e7eb"/>"##,
        HEADER_X - 30,
        TOP - 18,
        ROW * 20 + 10
    );
    let mut parts = vec![text(HEADER_X, 40, "middle", INK, title), body];
    for (position, pin) in (1..).zip(header::PINS) {
        parts.push(header_pin(position, pin, wires));
    }
    parts
}

fn header_pin(position: usize, pin: HeaderPin, wires: &[&Wire]) -> String {
    let is_left = position % 2 == 1;
    let y = TOP + (position - 1) / 2 * ROW;
    let wire = wires.iter().find(|wire| wire.header_pin == Some(position));
    let x = if is_left {
        HEADER_X - 14
    } else {
        HEADER_X + 14
    };
    let name = match pin {
        HeaderPin::Gpio(gpio) => format!("GPIO{gpio}"),
        HeaderPin::Ground => "ground".into(),
        HeaderPin::ThreeVolts => "3.3 V".into(),
        HeaderPin::FiveVolts => "5 V".into(),
    };
    let (fill, ink) = match wire {
        Some(wire) => (colour(wire), INK),
        None => ("#9aa3ad", "#8a929b"),
    };
    let radius = if position == 1 { 0 } else { 11 };
    let mut svg = format!(
        r#"<rect x="{}" y="{}" width="22" height="22" rx="{radius}" fill="{fill}"/>"#,
        x - 11,
        y - 11
    );
    svg += &text(x, y, "middle", "white", &position.to_string());
    let (name_x, anchor, tag_x) = if is_left {
        (x - 22, "end", x - 152)
    } else {
        (x + 22, "start", x + 80)
    };
    svg += &text(name_x, y, anchor, ink, &name);
    if let Some(wire) = wire {
        svg += &tag(tag_x, y, wire);
    }
    svg
}

fn tag(x: usize, y: usize, wire: &Wire) -> String {
    let label = match wire.number {
        Some(number) => format!("{number} {}", wire.terminal.label()),
        None => wire.terminal.label(),
    };
    format!(
        r#"<rect x="{x}" y="{}" width="72" height="22" rx="4" fill="{}"/>{}"#,
        y - 11,
        colour(wire),
        text(x + 36, y, "middle", "white", &label)
    )
}

fn colour(wire: &Wire) -> &'static str {
    if wire.goes_to == "ground" {
        return INK;
    }
    match wire.terminal {
        Terminal::Supply => "#cf222e",
        Terminal::Logic(PanelSignal::Data(_)) => "#0969da",
        Terminal::Logic(PanelSignal::Select(_)) => "#8250df",
        Terminal::Contact(_) => "#bf3989",
        Terminal::Logic(_) => "#1a7f37",
        _ => "#9a6700",
    }
}

fn text(x: usize, middle: usize, anchor: &str, fill: &str, content: &str) -> String {
    let content = content
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    format!(
        r#"<text x="{x}" y="{}" text-anchor="{anchor}" fill="{fill}">{content}</text>"#,
        middle + 5
    )
}
