//! From settings to a `Config`: defaults, ranges and the rules that span tables.

use std::path::PathBuf;
use std::time::Duration;

use super::{
    Config, ConfigDiagnostic, EXAMPLES, MappedPin, Model, PanelRotation, PanelSignal,
    RefreshInterval, UapiChoice, backlight, buttons, geometry, keys, pins,
};
use crate::settings::{Document, duration, not_empty};
use crate::wording::{did_you_mean, listed, quoted};

/// The slowest controller that the four modules' datasheets allow is busy for 19 µs.
const BUSY_WAIT: Duration = Duration::from_micros(20);
/// What those datasheets ask for.
const ENABLE_PULSE: Duration = Duration::from_nanos(450);
const TEN_SECONDS: Option<Duration> = Some(Duration::from_secs(10));
const UNIFONT: &str = "/usr/share/unifont/unifont.hex";

const ROTATIONS: &[(&str, PanelRotation)] = &[
    ("0", PanelRotation::None),
    ("90", PanelRotation::Quarter),
    ("180", PanelRotation::Half),
    ("270", PanelRotation::ThreeQuarters),
];
const APIS: &[(&str, UapiChoice)] = &[
    ("auto", UapiChoice::Auto),
    ("v1", UapiChoice::V1),
    ("v2", UapiChoice::V2),
];

pub fn load(file: &str, text: &str) -> Result<Config, Vec<ConfigDiagnostic>> {
    let document = Document::parse(text, keys::cure_for_syntax);
    keys::check(&document);
    if document.is_empty() {
        return Err(vec![ConfigDiagnostic::at(
            1,
            "no pin map has been chosen yet: the file sets nothing.",
            format!(
                "Copy the pin map for your module from {EXAMPLES} over it, and edit [pins] to match \
                 your wires."
            ),
        )]);
    }
    let config = read(file, &document);
    let diagnostics = document.into_diagnostics();
    match config {
        Some(config) if diagnostics.is_empty() => Ok(config),
        _ => Err(diagnostics),
    }
}

fn read(file: &str, document: &Document) -> Option<Config> {
    let model = read_model(document).unwrap_or(&Model::GENERIC);
    let selects = geometry::read_selects(document, model);
    let glass_width = geometry::read_width(document, selects.as_ref());
    let chip = read_chip(document);
    let mut pins = pins::read(document, model, selects.as_ref(), chip.as_deref());
    let api = document
        .table("gpio")
        .choice("api", APIS)
        .unwrap_or(UapiChoice::Auto);
    Some(Config {
        file: file.into(),
        model,
        rotation: document
            .table("panel")
            .choice("rotation", ROTATIONS)
            .unwrap_or(PanelRotation::None),
        mirror: document.table("panel").flag("mirror").unwrap_or(false),
        hardware_scroll: document
            .table("panel")
            .flag("hardware_scroll")
            .unwrap_or(true),
        read_back: read_read_back(document, api, &pins),
        splash: document
            .table("panel")
            .choice("on_start", &[("blank", false), ("splash", true)])
            .unwrap_or(false),
        clear_on_stop: document
            .table("panel")
            .choice("on_stop", &[("clear", true), ("keep", false)])
            .unwrap_or(true),
        busy_wait: read_busy_wait(document).unwrap_or(BUSY_WAIT),
        enable_pulse: read_enable_pulse(document).unwrap_or(ENABLE_PULSE),
        max_fps: document
            .table("timing")
            .number("max_fps", 1..=1000)
            .unwrap_or(60),
        refresh: match document.table("timing").interval("refresh") {
            Some(Some(pause)) => RefreshInterval::Every(pause),
            Some(None) => RefreshInterval::Off,
            None => RefreshInterval::Automatic,
        },
        // Before the backlight, which gives up its pin if that is the PWM's.
        buttons: buttons::read(document, &pins, chip.as_deref()),
        backlight: backlight::read(document, &mut pins),
        screen_interval: document
            .table("screens")
            .interval("interval")
            .unwrap_or(TEN_SECONDS),
        font_folders: read_font_folders(document),
        unifont: document
            .table("fonts")
            .read("unifont", "the path of unifont.hex", not_empty)
            .map_or_else(|| UNIFONT.into(), PathBuf::from),
        chip,
        api,
        pins,
        // Last, so that every other setting has been checked before this gives up.
        selects: selects?,
        glass_width: glass_width?,
    })
}

/// `None` is the chip of the Pi's header.
fn read_chip(document: &Document) -> Option<String> {
    let wanted = r#""auto", or a chip's label, name or path"#;
    let chip = document.table("gpio").read("chip", wanted, not_empty)?;
    if chip.eq_ignore_ascii_case("auto") {
        None
    } else if chip.parse::<u32>().is_ok() {
        Some(format!("gpiochip{chip}"))
    } else {
        Some(chip)
    }
}

fn read_busy_wait(document: &Document) -> Option<Duration> {
    let range = Duration::from_micros(1)..=Duration::from_millis(1);
    let wanted = r#"a time with its unit, from "1us" to "1ms"; the default is "20us""#;
    document
        .table("timing")
        .read("busy_wait", wanted, |text| duration(text, &range))
}

fn read_enable_pulse(document: &Document) -> Option<Duration> {
    let range = ENABLE_PULSE..=Duration::from_micros(100);
    let wanted = r#"a time with its unit, from "450ns", which is the default, to "100us""#;
    document
        .table("timing")
        .read("enable_pulse", wanted, |text| duration(text, &range))
}

fn read_model(document: &Document) -> Option<&'static Model> {
    let names = || Model::ALL.iter().map(|model| model.name);
    let models = format!("The models are {}.", listed(names(), "and"));
    let Some(setting) = document.table("panel").find("model") else {
        document.table("panel").report_missing(
            "[panel] is missing model.",
            format!("Add model = \"generic\", or your module. {models}"),
        );
        return None;
    };
    let name = setting.text().unwrap_or_default().replace('-', "");
    let model = Model::ALL
        .iter()
        .find(|model| model.name.eq_ignore_ascii_case(&name));
    if model.is_none() {
        document.reject(setting, format!("{}{models}", did_you_mean(&name, names())));
    }
    model
}

fn read_read_back(document: &Document, api: UapiChoice, pins: &[MappedPin]) -> bool {
    let Some(setting) = document.table("panel").find("read_back") else {
        return false;
    };
    let read_back = document.table("panel").flag("read_back").unwrap_or(false);
    if read_back && pins.iter().all(|pin| pin.signal != PanelSignal::ReadWrite) {
        let cause = "read_back needs the rw line, which is not set.";
        let cure = "Wire R/W to a GPIO line and add rw to [pins], or remove read_back.";
        document.report(ConfigDiagnostic::at(setting.line, cause, cure));
    }
    if read_back && api == UapiChoice::V1 {
        let cause = r#"read_back needs to turn lines around, which api = "v1" cannot do."#;
        let cure = r#"Set api = "auto" in [gpio]."#;
        document.report(ConfigDiagnostic::at(setting.line, cause, cure));
    }
    read_back
}

fn read_font_folders(document: &Document) -> Vec<PathBuf> {
    let Some((line, folders)) = document
        .table("fonts")
        .list("folders", r#"["/usr/local/share/fonts"]"#)
    else {
        return Vec::new();
    };
    for folder in folders.iter().filter(|folder| !folder.starts_with('/')) {
        let cause = format!(
            "the font folder {} is not an absolute path.",
            quoted(folder)
        );
        document.report(ConfigDiagnostic::at(
            line,
            cause,
            "Write the whole path, starting with /.",
        ));
    }
    folders.iter().map(PathBuf::from).collect()
}
