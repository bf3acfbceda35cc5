//! A made-up machine with any chips, which notes down the calls that it gets.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ks0108d::gpio::{
    self, ChipInfo, GpioHost, GpioLines, Levels, LineInfo, Pull, Uapi, WatchedLine,
};
use ks0108d::ks0108::request_groups;
use ks0108d::program::{Exit, ProgramError};
use ks0108d::sim::Switches;

use super::{assert_says, config};

#[derive(Default)]
pub struct Machine {
    /// One for each chip. Every chip has 32 lines, and the last two share a name.
    pub labels: Vec<&'static str>,
    /// No chip may be opened.
    pub forbidden: bool,
    /// As Linux before 5.5 does.
    pub refuses_pulls: bool,
    /// For a chip that takes a pull, and does nothing about it.
    pub floats_to: Option<Pull>,
    /// A line that cannot interrupt.
    pub without_edges: Option<u32>,
    /// The version of the interface that the kernel lacks.
    pub without: Option<Uapi>,
    /// Offsets, and who holds them.
    pub held: Vec<(usize, &'static str)>,
    /// The offsets that were left as outputs.
    pub outputs: Vec<usize>,
    pub calls: Arc<Mutex<Vec<String>>>,
}

impl Machine {
    pub fn with(labels: &[&'static str]) -> Self {
        Self {
            labels: labels.into(),
            ..Self::default()
        }
    }

    pub fn claim(&self, map: &str) -> Result<Box<dyn GpioLines>, ProgramError> {
        let config = config(map);
        gpio::claim(self, &config, &request_groups(&config), 0, &Arc::default())
    }

    /// Also asserts that no line was requested.
    #[track_caller]
    pub fn refuses(&self, map: &str, exit: Exit, phrases: &[&str]) {
        let error = self.claim(map).err().unwrap();
        assert_says(&error.message, phrases);
        assert_eq!((error.exit, self.calls()), (exit, vec![]));
    }

    /// Those since this was last asked.
    pub fn calls(&self) -> Vec<String> {
        std::mem::take(&mut self.calls.lock().unwrap())
    }
}

impl GpioHost for Machine {
    fn chip_paths(&self) -> Vec<PathBuf> {
        (0..self.labels.len())
            .map(|number| format!("/dev/gpiochip{number}").into())
            .collect()
    }

    fn chip(&self, path: &Path) -> io::Result<ChipInfo> {
        let number = self
            .chip_paths()
            .iter()
            .position(|known| known == path)
            .ok_or(ErrorKind::NotFound)?;
        let chip = ChipInfo {
            path: path.into(),
            name: format!("gpiochip{number}"),
            label: self.labels[number].into(),
        };
        if self.forbidden {
            Err(ErrorKind::PermissionDenied.into())
        } else {
            Ok(chip)
        }
    }

    fn watch(
        &self,
        _: &Path,
        uapi: Uapi,
        offset: u32,
        pull: Option<Pull>,
    ) -> io::Result<Box<dyn WatchedLine>> {
        if self.without_edges == Some(offset) {
            return Err(rustix::io::Errno::NXIO.into());
        }
        if self.refuses_pulls && pull.is_some() {
            return Err(rustix::io::Errno::INVAL.into());
        }
        self.calls
            .lock()
            .unwrap()
            .push(format!("{uapi:?} {offset} {pull:?}"));
        let resting = self.floats_to.or(pull).unwrap_or(Pull::Up);
        Switches::default().connect("any", resting, uapi)
    }

    fn lines(&self, _: &Path, uapi: Uapi) -> io::Result<Vec<LineInfo>> {
        let holder = |offset: usize| {
            self.held
                .iter()
                .find(|(held, _)| *held == offset)
                .map(|(_, holder)| holder.to_string())
        };
        let lines = (0..32).map(|offset| LineInfo {
            name: if offset < 30 {
                format!("LINE_{offset}")
            } else {
                "NC0".into()
            },
            holder: holder(offset),
            is_output: self.outputs.contains(&offset),
        });
        if self.without == Some(uapi) {
            Err(rustix::io::Errno::INVAL.into())
        } else {
            Ok(lines.collect())
        }
    }

    fn request(
        &self,
        chip: &Path,
        uapi: Uapi,
        offsets: &[u32],
        _: Levels,
    ) -> io::Result<Box<dyn GpioLines>> {
        let lines = Logged(self.chip(chip)?.name, self.calls.clone());
        lines.log(format!("{uapi:?} {offsets:?}"));
        Ok(Box::new(lines))
    }
}

struct Logged(String, Arc<Mutex<Vec<String>>>);

impl Logged {
    fn log(&self, call: String) {
        self.1.lock().unwrap().push(format!("{} {call}", self.0));
    }
}

impl GpioLines for Logged {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.log(format!("set {levels:b}"));
        Ok(())
    }

    fn get(&mut self) -> io::Result<Levels> {
        self.log("get".into());
        Ok(1)
    }

    fn turn(&mut self, inputs: Levels, _: Pull) -> io::Result<()> {
        self.log(format!("turn {inputs:b}"));
        Ok(())
    }
}
