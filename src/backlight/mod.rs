//! Dimming the backlight with one channel of the kernel's PWM, through sysfs.

mod device_tree;
mod obstacles;

use std::fs::{
    OpenOptions, {self},
};
use std::io::{
    ErrorKind, Write, {self},
};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use self::obstacles::obstacles;
use crate::config::{Pwm, PwmOutput};
use crate::program::{Exit, ProgramError};
use crate::wording;

pub const SYSFS: &str = "/sys";

/// The header's PWM on a Pi 1 or Zero, a Pi 2 or 3, and a Pi 4. Chip numbers move; these do not.
const BROADCOM_DEVICES: [&str; 3] = ["2020c000.pwm", "3f20c000.pwm", "fe20c000.pwm"];
/// The Pi 5 has a second one, `1f0009c000.pwm`, which drives the fan.
const PI_5_DEVICE: &str = "1f00098000.pwm";

/// After an export, udev takes some 30 ms to grant access.
const UDEV_PATIENCE: Duration = Duration::from_secs(2);
const UDEV_POLL: Duration = Duration::from_millis(10);

pub struct Channel {
    folder: PathBuf,
    period_ns: u64,
    /// The driver cannot be talked out of an inversed polarity.
    is_inversed: bool,
    percent: Option<u8>,
}

impl Channel {
    /// Exports the channel, and sets its period and polarity. `sysfs` is where that file system is
    /// mounted.
    pub fn open(sysfs: &Path, pwm: &Pwm) -> Result<Self, ProgramError> {
        let (chip, channel) = find(sysfs, &pwm.output)?;
        let mut this = Self {
            folder: chip.join(format!("pwm{channel}")),
            period_ns: 1_000_000_000 / u64::from(pwm.frequency),
            is_inversed: false,
            percent: None,
        };
        let explain = |error: io::Error| {
            let cause = format!(
                "Cannot set up the backlight's PWM, {}: {error}.",
                wording::path(&this.folder)
            );
            match error.kind() {
                ErrorKind::PermissionDenied => Exit::NotPermitted.because(format!(
                    "{cause}\nInstall the udev rule that comes with ks0108d, and be in the gpio \
                     group."
                )),
                _ => Exit::Unavailable.because(format!(
                    "{cause}\nCheck the channel, and that nothing else uses it, such as analogue \
                     audio."
                )),
            }
        };
        if !this.folder.exists() {
            write(&chip.join("export"), channel).map_err(explain)?;
        }
        let started = Instant::now();
        while let Err(error) = this.set_period() {
            if !matches!(
                error.kind(),
                ErrorKind::PermissionDenied | ErrorKind::NotFound
            ) || started.elapsed() > UDEV_PATIENCE
            {
                return Err(explain(error));
            }
            std::thread::sleep(UDEV_POLL);
        }
        this.is_inversed = !this.straighten();
        Ok(this)
    }

    pub fn set(&mut self, percent: u8) -> io::Result<()> {
        if self.percent != Some(percent) {
            let duty = if self.is_inversed {
                100 - percent
            } else {
                percent
            };
            write(
                &self.folder.join("duty_cycle"),
                self.period_ns * u64::from(duty) / 100,
            )?;
            write(&self.folder.join("enable"), 1)?;
            self.percent = Some(percent);
        }
        Ok(())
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

    fn set_period(&self) -> io::Result<()> {
        let period = self.folder.join("period");
        // The kernel refuses a period shorter than the duty cycle that an earlier user left.
        write(&period, self.period_ns).or_else(|_| {
            write(&self.folder.join("duty_cycle"), 0).and_then(|()| write(&period, self.period_ns))
        })
    }
}

fn write(file: &Path, value: impl ToString) -> io::Result<()> {
    OpenOptions::new()
        .write(true)
        .truncate(true)
        .open(file)?
        .write_all(value.to_string().as_bytes())
}

/// The chip's folder and the channel, without touching either.
pub fn find(sysfs: &Path, output: &PwmOutput) -> Result<(PathBuf, u32), ProgramError> {
    let chips = fs::read_dir(sysfs.join("class/pwm"))
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    let mut chips = chips.filter_map(|chip| Some((device_of(&chip)?, chip)));
    match output {
        PwmOutput::Device(folder, channel) if folder.starts_with('/') => {
            Ok((folder.into(), *channel))
        }
        PwmOutput::Device(wanted, channel) => chips
            .find(|(device, chip)| device == wanted || chip.ends_with(wanted))
            .map(|(_, chip)| (chip, *channel))
            .ok_or_else(|| {
                Exit::Unavailable.because(format!(
                    "There is no PWM device {} for the backlight.\n`ls -l \
                     /sys/class/pwm/*/device` lists them; correct pwm in [backlight].",
                    wording::quoted(wanted)
                ))
            }),
        PwmOutput::Header(gpio) => chips
            .find_map(|(device, chip)| match device.as_str() {
                PI_5_DEVICE if *gpio >= 18 => Some((chip, gpio - 16)),
                device => (device == PI_5_DEVICE || BROADCOM_DEVICES.contains(&device))
                    .then_some((chip, gpio % 2)),
            })
            .ok_or_else(|| {
                Exit::Unavailable.because(format!(
                    "The Pi's PWM is not turned on, so the backlight cannot be dimmed.\nAdd {} to \
                     config.txt and reboot, or remove pwm from [backlight].",
                    overlay_for(*gpio)
                ))
            }),
    }
}

fn device_of(chip: &Path) -> Option<String> {
    Some(
        fs::read_link(chip.join("device"))
            .ok()?
            .file_name()?
            .to_str()?
            .to_owned(),
    )
}

/// The code of the pin function that puts the PWM on a GPIO of the header: ALT5 or ALT0.
fn function_for(gpio: u32) -> u32 {
    if gpio >= 18 { 2 } else { 4 }
}

fn overlay_for(gpio: u32) -> String {
    format!("dtoverlay=pwm,pin={gpio},func={}", function_for(gpio))
}
