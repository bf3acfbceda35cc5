//! The tables and keys of a pin map, and what to say of one that is out of place.

use super::{ConfigDiagnostic, PanelSignal};
use crate::settings::{Document, plain};
use crate::wording::{did_you_mean, listed, quoted};

/// Every table and its keys. The keys of `[pins]` are signals.
pub const TABLES: &[(&str, &[&str])] = &[
    (
        "panel",
        &[
            "model",
            "chip_select",
            "width",
            "rotation",
            "mirror",
            "hardware_scroll",
            "read_back",
            "on_start",
            "on_stop",
        ],
    ),
    ("gpio", &["chip", "api"]),
    ("pins", &[]),
    (
        "timing",
        &["busy_wait", "enable_pulse", "max_fps", "refresh"],
    ),
    (
        "backlight",
        &[
            "pwm",
            "frequency",
            "active_low",
            "brightness",
            "idle_timeout",
        ],
    ),
    (
        "buttons",
        &[
            "up",
            "down",
            "left",
            "right",
            "enter",
            "back",
            "encoder_a",
            "encoder_b",
            "encoder_steps",
            "active_low",
            "debounce",
            "long_press",
        ],
    ),
    ("screens", &["interval"]),
    ("fonts", &["folders", "unifont"]),
];

/// The cure for a key whose setting belongs somewhere else.
pub fn move_to_its_table(key: &str) -> Option<String> {
    let key = plain(key);
    if key == "height" {
        return Some("The height is 64 dots for each row of chip_select in [panel].".into());
    }
    let table = match TABLES.iter().find(|(_, keys)| keys.contains(&key.as_str())) {
        Some(&(table, _)) => table,
        None if PanelSignal::named(&key).is_some() => "pins",
        None => return None,
    };
    Some(format!("Move it under a line that says [{table}]."))
}

/// For a name at the top level that is not one of the tables.
fn stray_at_top(line: usize, name: &str) -> ConfigDiagnostic {
    let tables = || TABLES.iter().map(|(table, _)| *table);
    let cure = move_to_its_table(name).unwrap_or_else(|| {
        let headings = listed(tables().map(|table| format!("[{table}]")), "and");
        format!("{}The tables are {headings}.", did_you_mean(name, tables()))
    });
    ConfigDiagnostic::at(
        line,
        format!("{} is not a table of a pin map.", quoted(name)),
        cure,
    )
}

/// Reports each table and key that a pin map does not have, but for those of `[pins]`.
pub fn check(document: &Document) {
    for setting in document.top().settings() {
        let is_known = TABLES
            .iter()
            .any(|(table, _)| *table == plain(&setting.key));
        if !is_known || setting.entries().is_none() {
            document.report(stray_at_top(setting.line, &setting.key));
        }
    }
    for &(table, keys) in TABLES.iter().filter(|(table, _)| *table != "pins") {
        document.table(table).check_keys(keys, move_to_its_table);
    }
}

/// For a `line` that is not TOML.
pub fn cure_for_syntax(line: &str) -> String {
    let key = line.split('=').next().unwrap_or_default().trim();
    if key.contains('/') && PanelSignal::named(key).is_some() {
        format!("A key with a slash needs quotes: {}.", quoted(key))
    } else {
        "Write [table] or key = value, with anything but a number, true or false in quotes: \
         rs = \"GPIO25\"."
            .into()
    }
}
