//! Temperature sensors: the kernel's thermal zones, and its hardware monitors.

use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

use super::numbers::first_number;
use crate::program::{Exit, ProgramError};
use crate::wording::{did_you_mean, escaped, listed, quoted};

/// Each class's folder, the file that names a sensor there, and the file that has its temperature.
const CLASSES: [(&str, &str, &str); 2] = [
    ("/sys/class/thermal", "type", "temp"),
    ("/sys/class/hwmon", "name", "temp1_input"),
];

struct Sensor {
    /// Such as `thermal_zone0`.
    folder: String,
    /// Such as `cpu-thermal`.
    kind: String,
    file: PathBuf,
}

/// The file of the sensor `name`: its folder's name, its kind, or the file itself. Without a name,
/// the first there is.
pub fn find(name: Option<&str>) -> Result<Option<PathBuf>, ProgramError> {
    let sensors = all();
    let Some(name) = name else {
        return Ok(sensors.into_iter().next().map(|sensor| sensor.file));
    };
    if let Some(sensor) = sensors
        .iter()
        .find(|sensor| sensor.folder == name || sensor.kind == name)
    {
        return Ok(Some(sensor.file.clone()));
    }
    if name.contains('/') && celsius(Path::new(name)).is_some() {
        return Ok(Some(name.into()));
    }
    let nearest = did_you_mean(
        name,
        sensors
            .iter()
            .flat_map(|sensor| [&sensor.folder, &sensor.kind]),
    );
    let describe =
        |sensor: &Sensor| format!("{} ({})", escaped(&sensor.kind), escaped(&sensor.folder));
    let choice = match sensors.as_slice() {
        [] => "This machine has none".into(),
        all => format!(
            "The sensors are {}",
            listed(all.iter().map(describe), "and")
        ),
    };
    Err(Exit::BadData.because(format!(
        "There is no sensor {}.\n{nearest}{choice}. A file with thousandths of a degree serves \
         too.",
        quoted(name)
    )))
}

/// What `file` says now.
pub fn celsius(file: &Path) -> Option<f64> {
    first_number(file).map(|millidegrees| millidegrees / 1000.0)
}

fn all() -> Vec<Sensor> {
    let mut sensors = Vec::new();
    for (class, name_file, temperature_file) in CLASSES {
        let entries = read_dir(class).into_iter().flatten().flatten();
        let mut folders: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        folders.sort();
        for folder in folders
            .iter()
            .filter(|folder| folder.join(temperature_file).exists())
        {
            sensors.push(Sensor {
                folder: folder
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into(),
                kind: read_to_string(folder.join(name_file))
                    .unwrap_or_default()
                    .trim()
                    .into(),
                file: folder.join(temperature_file),
            });
        }
    }
    sensors
}
