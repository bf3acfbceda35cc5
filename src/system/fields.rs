//! The readings as a dashboard sees them: the fields of `system`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Map, Value, json};

use super::disk::Space;
use super::monitor::{ReadingsToTake, SystemReadings};

/// The fields of `system`.
const FIELDS: [&str; 14] = [
    "hostname",
    "address",
    "uptime",
    "load",
    "cpu",
    "memory",
    "temperature",
    "network",
    "disk",
    "disks",
    "link",
    "links",
    "sensor",
    "sensors",
];
const DISK_FIELDS: [&str; 5] = ["name", "percent", "used", "free", "total"];
const LINK_FIELDS: [&str; 4] = ["name", "address", "rx", "tx"];
const SENSOR_FIELDS: [&str; 2] = ["name", "temperature"];

/// The step of a path below `system` that can never have a value, and the fields that could stand
/// there. The names of disks, links and sensors are not checked, since those come and go.
pub fn unknown_field(path: &[String]) -> Option<(&str, &'static [&'static str])> {
    let (step, known): (usize, &'static [&'static str]) = match path.first()?.as_str() {
        "network" => (1, &LINK_FIELDS),
        "disk" | "disks" => (2, &DISK_FIELDS),
        "link" | "links" => (2, &LINK_FIELDS),
        "sensors" => (2, &SENSOR_FIELDS),
        _ => (0, &FIELDS),
    };
    let field = path.get(step)?.as_str();
    (!known.contains(&field)).then_some((field, known))
}

impl ReadingsToTake {
    /// What these paths below `system` need. One that ends early needs all that is below it.
    pub fn for_paths(paths: &[Vec<String>]) -> Self {
        let has = |fields: &[&str]| {
            let is_among = |first: &String| fields.contains(&first.as_str());
            paths.iter().any(|path| path.first().is_none_or(is_among))
        };
        let names_in = |field: &'static str| {
            let below = paths
                .iter()
                .filter(move |path| path.len() > 1 && path[0] == field);
            below.map(|path| path[1].clone())
        };
        let has_whole = |field: &str| paths.iter().any(|path| *path == [field]);
        Self {
            uptime: has(&["uptime"]),
            load: has(&["load"]),
            cpu: has(&["cpu"]),
            memory: has(&["memory"]),
            temperature: has(&["temperature"]),
            address: has(&["address"]),
            links: has(&["network", "link", "links"]),
            disks: names_in("disk").map(PathBuf::from).collect(),
            all_disks: has(&["disks"]) || has_whole("disk"),
            sensors: names_in("sensor").collect(),
            all_sensors: has(&["sensors"]) || has_whole("sensor"),
        }
    }

    /// How often it is worth reading.
    pub fn period(&self) -> Duration {
        let is_quick = self.uptime || self.load || self.cpu || self.memory || self.links;
        let has_disks = self.all_disks || !self.disks.is_empty();
        let has_sensors = self.temperature || self.all_sensors || !self.sensors.is_empty();
        Duration::from_secs(if is_quick {
            1
        } else if self.address || has_disks || has_sensors {
            2
        } else {
            60
        })
    }
}

impl SystemReadings {
    /// The value of `system`.
    pub fn fields(&self) -> Value {
        let disk = |name: &PathBuf| disk(name, self.disks.get(name).and_then(|space| space.ok()));
        let link = |name: &String| {
            self.links.get(name).map_or(Value::Null, |link| {
                let [rx, tx] =
                    [link.received, link.sent].map(|rate| rate.map(|rate| rate.round() as u64));
                json!({"name": name, "address": link.address, "rx": rx, "tx": tx})
            })
        };
        let sensor = |name: &String| json!({"name": name, "temperature": self.sensors.get(name)});
        let disks = self
            .disks
            .keys()
            .map(|name| (name.to_string_lossy().into(), disk(name)));
        let links = self.links.keys().map(|name| (name.clone(), link(name)));
        json!({
            "hostname": self.hostname,
            "address": self.address.as_ref().map(|(_, address)| address),
            "uptime": self.uptime.map(|seconds| seconds as u64),
            "load": self.load,
            "cpu": self.cpu.map(to_a_tenth),
            "memory": self.memory.map(to_a_tenth),
            "temperature": self.temperature,
            "network": self.address.as_ref().map(|(name, _)| link(name)),
            "disk": disks.collect::<Map<_, _>>(),
            "disks": self.all_disks.iter().map(disk).collect::<Value>(),
            "link": links.collect::<Map<_, _>>(),
            "links": self.all_links.iter().map(link).collect::<Value>(),
            "sensor": self.sensors,
            "sensors": self.all_sensors.iter().map(sensor).collect::<Value>(),
        })
    }
}

fn disk(name: &Path, space: Option<Space>) -> Value {
    json!({
        "name": name.to_string_lossy(),
        "percent": space.and_then(Space::percent).map(to_a_tenth),
        "used": space.map(|space| space.used),
        "free": space.map(|space| space.free),
        "total": space.map(|space| space.total),
    })
}

/// So that a percentage can be shown as it is.
fn to_a_tenth(percent: f64) -> f64 {
    (percent * 10.0).round() / 10.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system::Monitor;

    fn path(steps: &str) -> Vec<String> {
        steps.split_whitespace().map(str::to_owned).collect()
    }

    fn read(paths: &[&str]) -> Value {
        let paths: Vec<_> = paths.iter().map(|steps| path(steps)).collect();
        let mut monitor = Monitor::new(ReadingsToTake::for_paths(&paths), Duration::ZERO);
        crate::program::runtime()
            .unwrap()
            .block_on(monitor.read())
            .fields()
    }

    #[test]
    fn the_fields_that_are_checked_are_those_that_are_given() {
        let all = read(&["", "disk /"]);
        for (value, fields) in [
            (&all, &FIELDS[..]),
            (&all["disk"]["/"], &DISK_FIELDS),
            (&all["link"]["lo"], &LINK_FIELDS),
        ] {
            let given = value.as_object().unwrap();
            assert_eq!(given.len(), fields.len());
            assert!(
                fields.iter().all(|field| given.contains_key(*field)),
                "{value}"
            );
        }
        let unknown = |steps| unknown_field(&path(steps)).map(|(field, _)| field.to_owned());
        assert_eq!(unknown("disk /mnt fre").as_deref(), Some("fre"));
        assert_eq!(unknown("cpus").as_deref(), Some("cpus"));
        assert_eq!(unknown("sensor anything"), None);
    }

    #[test]
    fn only_what_is_used_is_read() {
        let value = read(&["memory", "disk / free"]);
        assert!(value["memory"].is_number() && value["disk"]["/"]["free"].is_number());
        assert!(value["uptime"].is_null() && value["cpu"].is_null());
        assert_eq!((&value["link"], &value["disks"]), (&json!({}), &json!([])));
        assert_eq!(
            ReadingsToTake::for_paths(&[path("hostname")])
                .period()
                .as_secs(),
            60
        );
    }
}
