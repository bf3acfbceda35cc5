//! The tables and keys of a pin map, and what to say of one that is out of place.

use super::{ConfigDiagnostic, Signal};
use crate::wording::{did_you_mean, listed, quoted};

/// Every table and its keys. The keys of `[pins]` are signals.
pub const TABLES: &[(&str, &[&str])] = &[
    (
        "panel",
        &[
            "model",
            "chip_select",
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
        ],
    ),
    ("screens", &["interval"]),
    ("fonts", &["folders", "unifont"]),
];

/// The cure for a key that is right, but under the wrong heading.
pub fn move_to_its_table(key: &str) -> Option<String> {
    let key = plain(key);
    let table = match TABLES.iter().find(|(_, keys)| keys.contains(&key.as_str())) {
        Some(&(table, _)) => table,
        None if Signal::named(&key).is_some() => "pins",
        None => return None,
    };
    Some(format!("Move it under a line that says [{table}]."))
}

/// A key as [`TABLES`] spells it.
pub fn plain(key: &str) -> String {
    key.to_lowercase().replace(['-', ' '], "_")
}

/// For a name at the top level that is not one of the tables.
pub fn stray_at_top(line: usize, name: &str) -> ConfigDiagnostic {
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

/// For a key, as it was written, that is not among the `keys` of its `table`.
pub fn unknown(line: usize, table: &str, keys: &[&str], written: &str) -> ConfigDiagnostic {
    let cause = format!("[{table}] has no key {}.", quoted(written));
    let cure = move_to_its_table(written).unwrap_or_else(|| {
        let nearest = did_you_mean(&plain(written), keys);
        format!("{nearest}Its keys are {}.", listed(keys, "and"))
    });
    ConfigDiagnostic::at(line, cause, cure)
}
