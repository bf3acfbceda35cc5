//! Dimming the backlight with one channel of the kernel's PWM, through sysfs.

mod device_tree;
mod obstacles;
#[cfg(test)]
mod tests;

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use self::obstacles::obstacles;
use crate::config::{PwmConfig, PwmOutput};
use crate::program::{Exit, ProgramError};
use crate::wording;

/// Where sysfs is mounted on a real machine.
pub const SYSFS: &str = "/sys";

/// The header's PWM on a Pi 1 or Zero, a Pi 2 or 3, and a Pi 4. Chip numbers move; these do not.
const BROADCOM_DEVICES: [&str; 3] = ["2020c000.pwm", "3f20c000.pwm", "fe20c000.pwm"];
/// The Pi 5 has a second one, `1f0009c000.pwm`, which drives the fan.
const PI_5_DEVICE: &str = "1f00098000.pwm";

/// After an export, udev takes some 30 ms to grant access.
const UDEV_PATIENCE: Duration = Duration::from_secs(2);
const UDEV_POLL: Duration = Duration::from_millis(10);

/// A channel that was set up has stopped taking values.
#[derive(Debug, thiserror::Error)]
#[error(
    "Cannot set the backlight's PWM, {folder}: {cause}.\nThe picture is not affected. Check that \
     nothing else uses the channel; a reload sets it up again."
)]
pub struct PwmError {
    folder: String,
    cause: io::Error,
}

/// An exported PWM channel. Dropping it leaves the light as it is.
pub struct PwmChannel {
    folder: PathBuf,
    period_ns: u64,
    /// The driver cannot be talked out of an inversed polarity.
    is_inversed: bool,
    percent: Option<u8>,
}

impl PwmChannel {
    /// Exports the channel, and sets its period and polarity. `sysfs` is where that file system is
    /// mounted.
    pub fn open(sysfs: &Path, pwm: &PwmConfig) -> Result<Self, ProgramError> {
        let (chip, channel) = find(sysfs, &pwm.output)?;
        let mut this = Self {
            folder: chip.join(format!("pwm{channel}")),
            period_ns: 1_000_000_000 / u64::from(pwm.frequency),
            is_inversed: false,
            percent: None,
        };
        let explain = |error| cannot_set_up(&this.folder, &error);
        if !this.folder.exists() {
            write(&chip.join("export"), channel).map_err(explain)?;
        }
        this.set_period_once_permitted().map_err(explain)?;
        this.is_inversed = !this.straighten();
        Ok(this)
    }

    /// Holds the output high for `percent` of the time, at most 100. A repeat writes nothing.
    pub fn set(&mut self, percent: u8) -> Result<(), PwmError> {
        if self.percent.take() != Some(percent) {
            self.write_duty_cycle(percent).map_err(|cause| PwmError {
                folder: wording::path(&self.folder),
                cause,
            })?;
        }
        self.percent = Some(percent);
        Ok(())
    }

    fn write_duty_cycle(&self, percent: u8) -> io::Result<()> {
        let duty_percent = if self.is_inversed {
            100 - percent
        } else {
            percent
        };
        let duty_ns = self.period_ns * u64::from(duty_percent) / 100;
        write(&self.folder.join("duty_cycle"), duty_ns)?;
        write(&self.folder.join("enable"), 1)
    }

    /// Whether the polarity is normal, or could be made so. Some drivers start inversed.
    fn straighten(&self) -> bool {
        let polarity = self.folder.join("polarity");
        let is_inversed =
            || fs::read_to_string(&polarity).is_ok_and(|polarity| polarity.trim() == "inversed");
        if !is_inversed() {
            return true;
        }
        // Most drivers change it only while the channel is off.
        let outcome =
            write(&self.folder.join("enable"), 0).and_then(|()| write(&polarity, "normal"));
        let remedy = match &outcome {
            Ok(()) => "It is now normal".into(),
            Err(error) => {
                format!("That cannot be changed ({error}), so the duty cycle is inverted to match")
            }
        };
        tracing::info!(
            "The polarity of the backlight's PWM was inversed. {remedy}; if the light now works \
             backwards, change active_low in [backlight]."
        );
        outcome.is_ok()
    }

    fn set_period_once_permitted(&self) -> io::Result<()> {
        let started = Instant::now();
        while let Err(error) = self.set_period() {
            let may_be_early = matches!(
                error.kind(),
                ErrorKind::PermissionDenied | ErrorKind::NotFound
            );
            if !may_be_early || started.elapsed() > UDEV_PATIENCE {
                return Err(error);
            }
            std::thread::sleep(UDEV_POLL);
        }
        Ok(())
    }

    fn set_period(&self) -> io::Result<()> {
        let period = self.folder.join("period");
        if write(&period, self.period_ns).is_ok() {
            return Ok(());
        }
        // The kernel refuses a period shorter than the duty cycle that an earlier user left.
        write(&self.folder.join("duty_cycle"), 0)?;
        write(&period, self.period_ns)
    }
}

fn cannot_set_up(folder: &Path, error: &io::Error) -> ProgramError {
    let folder = wording::path(folder);
    let cause = format!("Cannot set up the backlight's PWM, {folder}: {error}.");
    match error.kind() {
        ErrorKind::PermissionDenied => Exit::NotPermitted.because(format!(
            "{cause}\nInstall the udev rule that comes with ks0108d, and be in the gpio group."
        )),
        _ => Exit::Unavailable.because(format!(
            "{cause}\nCheck the channel, and that nothing else uses it, such as analogue audio."
        )),
    }
}

fn write(file: &Path, value: impl ToString) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).truncate(true).open(file)?;
    file.write_all(value.to_string().as_bytes())
}

/// The chip's folder and the channel, without touching either.
pub fn find(sysfs: &Path, output: &PwmOutput) -> Result<(PathBuf, u32), ProgramError> {
    match output {
        PwmOutput::Device(folder, channel) if folder.starts_with('/') => {
            Ok((folder.into(), *channel))
        }
        PwmOutput::Device(name, channel) => Ok((find_named(sysfs, name)?, *channel)),
        PwmOutput::Header(gpio) => find_on_header(sysfs, *gpio),
    }
}

fn find_named(sysfs: &Path, name: &str) -> Result<PathBuf, ProgramError> {
    for (device, chip) in chips(sysfs) {
        if device == name || chip.ends_with(name) {
            return Ok(chip);
        }
    }
    Err(Exit::Unavailable.because(format!(
        "There is no PWM device {} for the backlight.\n\
         `ls -l /sys/class/pwm/*/device` lists them; correct pwm in [backlight].",
        wording::quoted(name)
    )))
}

fn find_on_header(sysfs: &Path, gpio: u32) -> Result<(PathBuf, u32), ProgramError> {
    for (device, chip) in chips(sysfs) {
        // A Pi 5 has a channel for each of the four pins; earlier Pis share two between them.
        if device == PI_5_DEVICE && gpio >= 18 {
            return Ok((chip, gpio - 16));
        }
        if device == PI_5_DEVICE || BROADCOM_DEVICES.contains(&device.as_str()) {
            return Ok((chip, gpio % 2));
        }
    }
    Err(Exit::Unavailable.because(format!(
        "The Pi's PWM is not turned on, so the backlight cannot be dimmed.\n\
         Add {} to config.txt and reboot, or remove pwm from [backlight].",
        overlay_for(gpio)
    )))
}

/// The name of each PWM device, and the folder of its chip.
fn chips(sysfs: &Path) -> impl Iterator<Item = (String, PathBuf)> {
    folders_of_class(sysfs, "pwm").filter_map(|chip| Some((device_of(&chip)?, chip)))
}

/// Empty if the kernel has no such class.
fn folders_of_class(sysfs: &Path, class: &str) -> impl Iterator<Item = PathBuf> {
    let listing = fs::read_dir(sysfs.join("class").join(class));
    let entries = listing.into_iter().flatten();
    entries.filter_map(|entry| Some(entry.ok()?.path()))
}

fn device_of(chip: &Path) -> Option<String> {
    let device = fs::read_link(chip.join("device")).ok()?;
    Some(device.file_name()?.to_str()?.to_owned())
}

/// The code of the pin function that puts the PWM on a GPIO of the header: ALT5 or ALT0.
fn function_for(gpio: u32) -> u32 {
    if gpio >= 18 { 2 } else { 4 }
}

fn overlay_for(gpio: u32) -> String {
    format!("dtoverlay=pwm,pin={gpio},func={}", function_for(gpio))
}
