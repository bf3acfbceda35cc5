//! Taking the readings that someone wants, and no others.

use std::collections::{BTreeMap, BTreeSet};
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::address::{self, Addresses};
use super::background::{Background, SlowReader};
use super::changes::{ChangeWatch, WatchedTable};
use super::disk::{Disk, NoDisk, Space};
use super::interface::{Interface, Traffic};
use super::load::{self, ProcessorTime};
use super::mounts::Mounts;
use super::numbers::first_number;
use super::sensor;
use super::thermometer::Thermometer;

/// The processor's load and a link's rates are differences, so the first reading takes a moment.
const FIRST_INTERVAL: Duration = Duration::from_millis(200);
/// The most disks, and the most sensors, that are found without being named. Each takes a thread.
const MOST_FOUND: usize = 64;

/// Which of the `SystemReadings` to take. Each flag stands for the field of its name there.
#[derive(Clone, Debug, Default)]
pub struct ReadingsToTake {
    pub uptime: bool,
    pub load: bool,
    pub cpu: bool,
    pub memory: bool,
    pub temperature: bool,
    pub address: bool,
    pub links: bool,
    /// Each is any path on a disk, or a device.
    pub disks: BTreeSet<PathBuf>,
    pub all_disks: bool,
    /// Each is a sensor's name, or a file.
    pub sensors: BTreeSet<String>,
    pub all_sensors: bool,
}

/// What was not wanted, or cannot be read, is `None` or left out.
#[derive(Debug, Default)]
pub struct SystemReadings {
    /// The machine's name.
    pub hostname: String,
    /// In seconds.
    pub uptime: Option<f64>,
    /// The load average of a minute.
    pub load: Option<f64>,
    /// In percent, since the reading before.
    pub cpu: Option<f64>,
    /// In percent.
    pub memory: Option<f64>,
    /// Of the first sensor, in degrees Celsius.
    pub temperature: Option<f64>,
    /// The link by which the machine is reached, and its address.
    pub address: Option<(String, IpAddr)>,
    /// Every link.
    pub links: BTreeMap<String, Interface>,
    /// The names of those that are neither the loopback nor made for containers.
    pub all_links: Vec<String>,
    /// Those that were named, and those of `all_disks`.
    pub disks: BTreeMap<PathBuf, Result<Space, NoDisk>>,
    /// Where the disks are mounted.
    pub all_disks: Vec<PathBuf>,
    /// Those that were named, and those of `all_sensors`, in degrees Celsius.
    pub sensors: BTreeMap<String, Option<f64>>,
    /// The names of the sensors.
    pub all_sensors: Vec<String>,
}

/// Takes readings again and again. A disk or a sensor that hangs holds up one of them, briefly.
pub struct Monitor {
    to_take: ReadingsToTake,
    slow_period: Duration,
    is_first: bool,
    ticks: Option<ProcessorTime>,
    traffic: Option<Traffic>,
    addresses: WatchedTable<Addresses>,
    mounts: WatchedTable<Mounts>,
    first_sensor: Option<Background<Thermometer>>,
    disks: BTreeMap<PathBuf, Background<Disk>>,
    sensors: BTreeMap<String, Background<Thermometer>>,
}

impl Monitor {
    /// The first load and rates count from now. Disks and sensors are looked at once in each
    /// `slow_period` at most.
    pub fn new(to_take: ReadingsToTake, slow_period: Duration) -> Self {
        Self {
            slow_period,
            is_first: true,
            ticks: to_take.cpu.then(ProcessorTime::now).flatten(),
            traffic: to_take.links.then(Traffic::now),
            addresses: WatchedTable::new(ChangeWatch::of_network, Addresses::now),
            mounts: WatchedTable::new(ChangeWatch::of_mounts, Mounts::read),
            first_sensor: to_take
                .temperature
                .then(|| Background::new(Thermometer::new(None), slow_period)),
            disks: BTreeMap::new(),
            sensors: BTreeMap::new(),
            to_take,
        }
    }

    /// The readings now.
    pub async fn read(&mut self) -> SystemReadings {
        let mut readings = SystemReadings::default();
        self.ask_disks_and_sensors(&mut readings);
        if std::mem::take(&mut self.is_first) && (self.to_take.cpu || self.to_take.links) {
            tokio::time::sleep(FIRST_INTERVAL).await;
        }
        // Meanwhile the disks and sensors answer.
        self.read_load(&mut readings);
        self.read_network(&mut readings);
        for (name, disk) in &mut self.disks {
            let space = disk.reading().await.unwrap_or(Err(NoDisk::Silent));
            readings.disks.insert(name.clone(), space);
        }
        for (name, sensor) in &mut self.sensors {
            readings
                .sensors
                .insert(name.clone(), sensor.reading().await.flatten());
        }
        if let Some(sensor) = &mut self.first_sensor {
            readings.temperature = sensor.reading().await.flatten();
        }
        readings
    }

    fn ask_disks_and_sensors(&mut self, readings: &mut SystemReadings) {
        let to_take = &self.to_take;
        if to_take.all_disks {
            readings.all_disks = self.mounts.now().disks();
            readings.all_disks.truncate(MOST_FOUND);
        }
        if to_take.all_sensors {
            let sensors = sensor::all().into_iter().take(MOST_FOUND);
            readings.all_sensors = sensors.map(|sensor| sensor.name).collect();
        }
        if let Some(sensor) = &mut self.first_sensor {
            sensor.ask();
        }
        let disk = |name| Background::new(Disk::new(name), self.slow_period);
        ask(&mut self.disks, &to_take.disks, &readings.all_disks, disk);
        let thermometer = |name| Background::new(Thermometer::new(Some(name)), self.slow_period);
        ask(
            &mut self.sensors,
            &to_take.sensors,
            &readings.all_sensors,
            thermometer,
        );
    }

    fn read_load(&mut self, readings: &mut SystemReadings) {
        let to_take = &self.to_take;
        let number_in = |file: &str| first_number(Path::new(file));
        readings.hostname = rustix::system::uname().nodename().to_string_lossy().into();
        readings.uptime = to_take.uptime.then(|| number_in("/proc/uptime")).flatten();
        readings.load = to_take.load.then(|| number_in("/proc/loadavg")).flatten();
        readings.memory = to_take.memory.then(load::memory).flatten();
        let ticks = to_take.cpu.then(ProcessorTime::now).flatten();
        let earlier = std::mem::replace(&mut self.ticks, ticks);
        readings.cpu = ticks
            .zip(earlier)
            .and_then(|(now, earlier)| now.since(earlier));
    }

    fn read_network(&mut self, readings: &mut SystemReadings) {
        if !self.to_take.address && !self.to_take.links {
            return;
        }
        let addresses = self.addresses.now();
        readings.address = addresses.best();
        let Some(earlier) = &self.traffic else {
            return;
        };
        let traffic = Traffic::now();
        for (name, [received, sent]) in traffic.since(earlier) {
            let link = Interface {
                address: addresses.of(name),
                received,
                sent,
            };
            readings.links.insert(name.clone(), link);
            if name != "lo" && !address::is_for_guests(name) {
                readings.all_links.push(name.clone());
            }
        }
        self.traffic = Some(traffic);
    }
}

/// Keeps a reader for each name, and for no other, and begins the reads that are due.
fn ask<Name: Ord + Clone, R: SlowReader>(
    readers: &mut BTreeMap<Name, Background<R>>,
    named: &BTreeSet<Name>,
    found: &[Name],
    new: impl Fn(Name) -> Background<R>,
) {
    readers.retain(|name, _| named.contains(name) || found.contains(name));
    for name in named.iter().chain(found) {
        let reader = readers.entry(name.clone());
        reader.or_insert_with(|| new(name.clone())).ask();
    }
}
