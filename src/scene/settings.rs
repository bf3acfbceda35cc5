//! The display's settings, and layers' loans of them.
//!
//! A loan is a value that holds for as long as its layer exists. The newest write wins, whether it
//! is a loan or not.

use std::mem::discriminant;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::Scene;

/// What callers can switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DisplaySettings {
    /// Off blanks the panel and the backlight. Drawing goes on.
    pub power: bool,
    /// Flips every dot of the composed picture.
    pub inverted: bool,
    /// In percent. [`Scene::backlight`] is what applies.
    pub backlight: u8,
    /// Stops the rotation, but not a change that is asked for.
    pub screens_paused: bool,
}

/// A new value for one of the settings that can be borrowed. The state file holds it as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SettingValue {
    /// See [`DisplaySettings::power`].
    Power(bool),
    /// See [`DisplaySettings::inverted`].
    Inverted(bool),
    /// See [`DisplaySettings::backlight`].
    Backlight(u8),
}

impl SettingValue {
    fn apply(self, settings: &mut DisplaySettings) {
        match self {
            Self::Power(power) => settings.power = power,
            Self::Inverted(inverted) => settings.inverted = inverted,
            Self::Backlight(percent) => settings.backlight = percent.min(100),
        }
    }
}

/// A value that a layer has borrowed. The state file holds it as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BorrowedSetting {
    /// The setting, and what it is set to.
    pub value: SettingValue,
    /// A newer loan has a higher one.
    serial: u64,
}

impl BorrowedSetting {
    pub(super) fn is_of(&self, setting: SettingValue) -> bool {
        discriminant(&self.value) == discriminant(&setting)
    }
}

impl Scene {
    /// As last set or borrowed, whatever the idle timeout has done since.
    pub fn settings(&self) -> DisplaySettings {
        let mut loans: Vec<&BorrowedSetting> = self.loans().collect();
        loans.sort_by_key(|loan| loan.serial);
        let mut settings = self.settings;
        for loan in loans {
            loan.value.apply(&mut settings);
        }
        settings
    }

    /// Sets it for good, and ends its loans. Counts as activity, even if nothing changes.
    pub(crate) fn adjust(&mut self, value: SettingValue, now: Duration) {
        for layer in &mut self.layers {
            layer.info.loans.retain(|loan| !loan.is_of(value));
        }
        value.apply(&mut self.settings);
        self.wake(now);
    }

    /// Counts as activity. A resumed screen gets a whole interval.
    pub(crate) fn pause_screens(&mut self, is_paused: bool, now: Duration) {
        if self.settings.screens_paused && !is_paused {
            self.screens.restart(now);
        }
        self.settings.screens_paused = is_paused;
        self.wake(now);
    }

    /// A loan that lies over all others, for [`LayerChange::Borrow`](super::LayerChange::Borrow).
    pub(crate) fn new_loan(&self, value: SettingValue) -> BorrowedSetting {
        let newest = self.loans().map(|loan| loan.serial).max();
        let serial = newest.map_or(0, |serial| serial.saturating_add(1));
        BorrowedSetting { value, serial }
    }

    fn loans(&self) -> impl Iterator<Item = &BorrowedSetting> {
        self.layers().flat_map(|layer| &layer.loans)
    }
}
