//! Following one temperature sensor, which may come and go.

use std::fs::read_to_string;
use std::path::Path;
use std::time::{Duration, Instant};

use super::background::SlowReader;
use super::sensor::{self, Sensor, celsius};

// Asking a drive for its temperature can restart the time after which it spins down.
const DRIVE_IN_USE: Duration = Duration::from_secs(5 * 60);
const DRIVE_AT_REST: Duration = Duration::from_secs(60 * 60);

/// The sensor of a name, or the machine's first.
pub struct Thermometer {
    name: Option<String>,
    /// Kept when it goes, so that another of its kind is never taken for it.
    found: Option<Sensor>,
    last_of_drive: Option<DriveReading>,
}

struct DriveReading {
    celsius: Option<f64>,
    time: Instant,
    /// The drive's counts of reads and writes at that time.
    traffic: Vec<String>,
}

impl DriveReading {
    fn is_due(&self, traffic: &[String], now: Instant) -> bool {
        let is_in_use = self.traffic != traffic;
        now - self.time
            >= if is_in_use {
                DRIVE_IN_USE
            } else {
                DRIVE_AT_REST
            }
    }
}

impl Thermometer {
    pub fn new(name: Option<String>) -> Self {
        Self {
            name,
            found: None,
            last_of_drive: None,
        }
    }

    fn find(&mut self) -> Option<Sensor> {
        let is_present = |found: &&Sensor| found.chip.is_present() && found.file.exists();
        if let Some(found) = self.found.as_ref().filter(is_present) {
            return Some(found.clone());
        }
        self.last_of_drive = None;
        let is_meant = |sensor: &Sensor| match (&self.found, &self.name) {
            (Some(found), _) if found.chip.device.is_some() => found.is_same(sensor),
            (Some(found), None) => found.chip.kind == sensor.chip.kind,
            (_, Some(name)) => sensor.is_called(name),
            (None, None) => true,
        };
        self.found = Some(sensor::all().into_iter().find(is_meant)?);
        self.found.clone()
    }

    fn read_drive(&mut self, sensor: &Sensor) -> Option<f64> {
        let (traffic, time) = (traffic(sensor), Instant::now());
        let last = self
            .last_of_drive
            .take()
            .filter(|last| !last.is_due(&traffic, time));
        let reading = last.unwrap_or_else(|| DriveReading {
            celsius: celsius(&sensor.file),
            time,
            traffic,
        });
        self.last_of_drive.insert(reading).celsius
    }
}

impl SlowReader for Thermometer {
    type Reading = Option<f64>;

    fn read(&mut self) -> Option<f64> {
        match self.find() {
            Some(sensor) if sensor.chip.kind == "drivetemp" => self.read_drive(&sensor),
            Some(sensor) => celsius(&sensor.file),
            None => celsius(Path::new(
                self.name.as_ref().filter(|name| name.contains('/'))?,
            )),
        }
    }
}

/// The sectors that a drive has read, and written. Asking for its temperature moves neither.
fn traffic(sensor: &Sensor) -> Vec<String> {
    let drive = sensor.chip.device.as_deref().unwrap_or_default();
    let file = sensor
        .chip
        .folder
        .join("device/block")
        .join(drive)
        .join("stat");
    let counts = read_to_string(file).unwrap_or_default();
    let sectors = counts.split_whitespace().skip(2).step_by(4).take(2);
    sectors.map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drive_at_rest_is_left_alone_for_an_hour() {
        let last = DriveReading {
            celsius: Some(35.0),
            time: Instant::now(),
            traffic: vec!["8".into()],
        };
        let is_due = |sectors: &str, minutes: u64| {
            last.is_due(
                &[sectors.into()],
                last.time + Duration::from_secs(60 * minutes),
            )
        };
        assert!(!is_due("16", 4) && is_due("16", 5));
        assert!(!is_due("8", 59) && is_due("8", 60));
    }
}
