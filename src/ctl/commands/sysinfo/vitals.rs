//! From the machine's readings to what the page shows.

use std::path::PathBuf;
use std::time::Duration;

use crate::program::{self, ProgramError};
use crate::system::{self, Monitor, NoDisk, ReadingsToTake, SystemReadings};
use crate::wording;

/// More than any graph on the page has room for.
const HISTORY: usize = 256;
/// For the disk and the sensor, even if the page is drawn more often.
const SLOW_PERIOD: Duration = Duration::from_secs(2);

// The readings that there is a choice of.
#[derive(clap::Args)]
pub struct ChosenDevices {
    /// Show this interface's address [default: the one by which the machine is reached]
    #[arg(long, value_name = "NAME")]
    interface: Option<String>,
    /// Show the disk that has this path, or this device
    #[arg(long, value_name = "PATH", default_value = "/")]
    disk: PathBuf,
    /// Show this thermal zone or hardware monitor, such as cpu-thermal or drivetemp-sda [default:
    /// the first]
    #[arg(long, value_name = "NAME")]
    sensor: Option<String>,
    /// Show the temperature in degrees Fahrenheit
    #[arg(long)]
    fahrenheit: bool,
}

/// What the page shows. What cannot be read is `None`.
pub struct Vitals {
    pub host: String,
    pub address: Option<String>,
    /// In percent, oldest first.
    pub cpu: Vec<f64>,
    pub memory: Option<f64>,
    pub disk: Option<f64>,
    /// With its unit.
    pub temperature: Option<String>,
    pub uptime_minutes: Option<u64>,
}

/// Takes readings, and remembers the CPU's.
pub struct VitalsReader {
    choices: ChosenDevices,
    monitor: Monitor,
    /// Those by which the choices were checked, until they are shown.
    first: Option<SystemReadings>,
    cpu: Vec<f64>,
}

impl VitalsReader {
    /// Refuses a choice that means nothing on this machine.
    pub async fn start(choices: ChosenDevices) -> Result<Self, ProgramError> {
        choices
            .interface
            .as_deref()
            .map(system::check_link)
            .transpose()?;
        choices
            .sensor
            .as_deref()
            .map(system::check_sensor)
            .transpose()?;
        let to_take = ReadingsToTake {
            uptime: true,
            cpu: true,
            memory: true,
            address: true,
            temperature: choices.sensor.is_none(),
            links: choices.interface.is_some(),
            disks: [choices.disk.clone()].into(),
            sensors: choices.sensor.iter().cloned().collect(),
            ..ReadingsToTake::default()
        };
        let mut monitor = Monitor::new(to_take, SLOW_PERIOD);
        let first = monitor.read().await;
        match first.disks.get(&choices.disk) {
            Some(Err(NoDisk::Unknown)) => return Err(system::no_such_disk(&choices.disk)),
            Some(Err(why)) => {
                let disk = wording::path(&choices.disk);
                program::warn(format!("The disk {disk} has no reading: {why}."));
            }
            _ => {}
        }
        Ok(Self {
            choices,
            monitor,
            first: Some(first),
            cpu: Vec::new(),
        })
    }

    pub async fn read(&mut self) -> Vitals {
        let readings = match self.first.take() {
            Some(first) => first,
            None => self.monitor.read().await,
        };
        self.cpu.extend(readings.cpu);
        self.cpu.drain(..self.cpu.len().saturating_sub(HISTORY));
        let ChosenDevices {
            interface,
            disk,
            sensor,
            fahrenheit,
        } = &self.choices;
        let address = match interface {
            Some(name) => readings.links.get(name).and_then(|link| link.address),
            None => readings.address.map(|(_, address)| address),
        };
        let celsius = match sensor {
            Some(name) => readings.sensors.get(name).copied().flatten(),
            None => readings.temperature,
        };
        Vitals {
            host: readings.hostname,
            address: address.map(|address| address.to_string()),
            cpu: self.cpu.clone(),
            memory: readings.memory,
            disk: readings
                .disks
                .get(disk)
                .and_then(|space| space.ok()?.percent()),
            temperature: celsius.map(|celsius| temperature(celsius, *fahrenheit)),
            uptime_minutes: readings.uptime.map(|seconds| seconds as u64 / 60),
        }
    }
}

fn temperature(celsius: f64, in_fahrenheit: bool) -> String {
    let (degrees, unit) = if in_fahrenheit {
        (celsius * 1.8 + 32.0, 'F')
    } else {
        (celsius, 'C')
    };
    // As a whole number, which has no -0.
    format!("{}°{unit}", degrees.round_ties_even() as i64)
}
