//! The built-in source `system`.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use super::inbox::{SourceOutbox, log_recovery};
use crate::program::{self, Sleeper};
use crate::system::{Monitor, ReadingsToTake, SystemReadings};
use crate::wording::{self, quoted};

/// For disks and sensors. Each has a thread to wake, which costs more than the other readings do.
const SLOW_PERIOD: Duration = Duration::from_secs(4);

/// Posts the readings as often as they are worth reading.
pub async fn follow(to_take: ReadingsToTake, outbox: SourceOutbox) {
    let period = to_take.period();
    let mut monitor = Monitor::new(to_take.clone(), SLOW_PERIOD);
    let mut logged = BTreeMap::<String, String>::new();
    let mut sleeper = Sleeper::new();
    loop {
        let readings = monitor.read().await;
        let missing = missing(&to_take, &readings);
        for (subject, why) in missing
            .iter()
            .filter(|(subject, _)| !logged.contains_key(*subject))
        {
            program::warn(format!("{subject} has no value: {why}."));
        }
        for subject in logged
            .keys()
            .filter(|subject| !missing.contains_key(*subject))
        {
            log_recovery(subject);
        }
        logged = missing;
        outbox.post(Ok(readings.fields()));
        sleeper.sleep(until_next(period, SystemTime::now())).await;
    }
}

/// The disks and sensors that the file names and that have no reading, each with the reason.
fn missing(to_take: &ReadingsToTake, readings: &SystemReadings) -> BTreeMap<String, String> {
    let disks = to_take.disks.iter().filter_map(|name| {
        let why = readings.disks.get(name)?.err()?;
        Some((format!("The disk {}", wording::path(name)), why.to_string()))
    });
    let is_missing = |name: &&String| readings.sensors.get(*name).is_some_and(Option::is_none);
    let sensors = to_take.sensors.iter().filter(is_missing).map(|name| {
        let why = "it is not there, or does not answer. --values lists the sensors";
        (format!("The sensor {}", quoted(name)), why.into())
    });
    disks.chain(sensors).collect()
}

/// Readings fall on whole seconds or minutes, so that they share a wake-up with a clock. A very
/// short wait is passed over, since a load over it would be noise.
fn until_next(period: Duration, now: SystemTime) -> Duration {
    let since_epoch = now
        .duration_since(SystemTime::UNIX_EPOCH)
        .unwrap_or_default();
    let past = Duration::from_nanos((since_epoch.as_nanos() % period.as_nanos()) as u64);
    let wait = period - past;
    if wait < period / 4 {
        wait + period
    } else {
        wait
    }
}
