//! Finding temperature sensors: the kernel's thermal zones, and its hardware monitors.

use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

use super::numbers::first_number;
use crate::program::{Exit, ProgramError};
use crate::wording::{did_you_mean, escaped, listed, quoted};

/// Each class's folder, and the file that gives a chip's kind there.
const CLASSES: [(&str, &str); 2] = [("/sys/class/thermal", "type"), ("/sys/class/hwmon", "name")];

/// A thermal zone or a hardware monitor.
#[derive(Clone, PartialEq)]
pub struct SensorChip {
    /// Its number changes from boot to boot, and when the device is plugged in again.
    pub folder: PathBuf,
    kind_file: &'static str,
    /// Such as `cpu-thermal`.
    pub kind: String,
    /// What it measures, or sits on: `sda`, `nvme0`, `1-0048`.
    pub device: Option<String>,
}

impl SensorChip {
    fn at(folder: PathBuf, kind_file: &'static str) -> Self {
        let disk = entries(&folder.join("device/block")).into_iter().next();
        let device = disk.or_else(|| folder.join("device").read_link().ok());
        Self {
            kind: word_in(&folder.join(kind_file)).unwrap_or_default(),
            device: device.as_deref().map(last_part),
            folder,
            kind_file,
        }
    }

    /// Whether its folder still belongs to it.
    pub fn is_present(&self) -> bool {
        *self == Self::at(self.folder.clone(), self.kind_file)
    }

    /// Tells it from others of its kind: `drivetemp-sda`.
    fn full_name(&self) -> String {
        let which = self
            .device
            .clone()
            .unwrap_or_else(|| last_part(&self.folder));
        format!("{}-{which}", self.kind)
    }

    /// The stems of its files of temperatures, such as `temp2`, in the order of their numbers.
    fn inputs(&self) -> Vec<(String, PathBuf)> {
        let input = |file: PathBuf| {
            let name = last_part(&file);
            let stem = name
                .strip_suffix("_input")
                .or((name == "temp").then_some("temp"))?;
            stem.starts_with("temp").then(|| (stem.to_owned(), file))
        };
        entries(&self.folder)
            .into_iter()
            .filter_map(input)
            .collect()
    }
}

/// One temperature of a chip.
#[derive(Clone)]
pub struct Sensor {
    pub chip: SensorChip,
    /// In thousandths of a degree.
    pub file: PathBuf,
    /// The shortest name that means no other.
    pub name: String,
    other_names: Vec<String>,
}

impl Sensor {
    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || self.other_names.iter().any(|other| other == name)
    }

    /// Whether it measures the same thing, wherever its folder is now.
    pub fn is_same(&self, other: &Self) -> bool {
        self.chip.full_name() == other.chip.full_name()
            && self.file.file_name() == other.file.file_name()
    }
}

/// Every sensor. A chip's name means its first temperature, and `CHIP/LABEL` or `CHIP/temp2` another.
pub fn all() -> Vec<Sensor> {
    let in_class = |(class, kind_file): (&str, &'static str)| {
        let folders = entries(Path::new(class)).into_iter();
        folders.map(move |folder| SensorChip::at(folder, kind_file))
    };
    let chips: Vec<SensorChip> = CLASSES.into_iter().flat_map(in_class).collect();
    let mut sensors = Vec::new();
    for chip in &chips {
        let is_twin =
            |other: &&SensorChip| other.kind == chip.kind && other.kind_file == chip.kind_file;
        let mut chip_names = vec![chip.kind.clone(), chip.full_name(), last_part(&chip.folder)];
        if chips.iter().filter(is_twin).count() > 1 {
            chip_names.swap(0, 1);
        }
        chip_names.extend(chip.device.clone());
        for (index, (stem, file)) in chip.inputs().into_iter().enumerate() {
            let label = word_in(&chip.folder.join(format!("{stem}_label")));
            let mut names = if index == 0 {
                chip_names.clone()
            } else {
                Vec::new()
            };
            for input in label.iter().chain([&stem]) {
                names.extend(chip_names.iter().map(|chip| format!("{chip}/{input}")));
            }
            names.extend(label);
            sensors.push(Sensor {
                chip: chip.clone(),
                file,
                name: names.remove(0),
                other_names: names,
            });
        }
    }
    sensors
}

/// What a file with thousandths of a degree says now.
pub fn celsius(file: &Path) -> Option<f64> {
    first_number(file).map(|millidegrees| millidegrees / 1000.0)
}

/// Refuses a name that is neither a sensor's nor a file's, and lists the sensors.
pub fn check_sensor(name: &str) -> Result<(), ProgramError> {
    let sensors = all();
    let is_file = || name.contains('/') && celsius(Path::new(name)).is_some();
    if sensors.iter().any(|sensor| sensor.is_called(name)) || is_file() {
        return Ok(());
    }
    let names = sensors
        .iter()
        .flat_map(|sensor| [&sensor.name].into_iter().chain(&sensor.other_names));
    let nearest = did_you_mean(name, names);
    let describe = |sensor: &Sensor| {
        escaped(&format!(
            "{} ({})",
            sensor.name,
            last_part(&sensor.chip.folder)
        ))
    };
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

/// Shorter names come first, so that `hwmon2` is before `hwmon10`.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort_by_cached_key(|path| (path.as_os_str().len(), path.clone()));
    paths
}

fn last_part(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into()
}

fn word_in(file: &Path) -> Option<String> {
    Some(read_to_string(file).ok()?.trim().into())
}
