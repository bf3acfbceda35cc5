//! Version 1 of the kernel's interface, through `gpio-cdev`.

use std::error::Error;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::path::Path;
use std::time::Duration;

use gpio_cdev::{
    Chip, EventRequestFlags, EventType, LineDirection, LineEventHandle, LineRequestFlags,
    MultiLineHandle,
};

use super::{
    CONSUMER, ChipInfo, Edge, GpioLines, Levels, LineInfo, Pull, WatchedLine, is_high, pack,
};

pub fn chip(path: &Path) -> io::Result<ChipInfo> {
    let chip = Chip::new(path).map_err(os_error)?;
    Ok(ChipInfo {
        path: path.into(),
        name: chip.name().into(),
        label: chip.label().into(),
    })
}

pub fn lines(path: &Path) -> io::Result<Vec<LineInfo>> {
    let describe = |line: gpio_cdev::Line| {
        let info = line.info().map_err(os_error)?;
        Ok(LineInfo {
            name: info.name().unwrap_or_default().into(),
            holder: info
                .is_kernel()
                .then(|| info.consumer().unwrap_or_default().into()),
            is_output: info.direction() == LineDirection::Out,
        })
    };
    let chip = Chip::new(path).map_err(os_error)?;
    chip.lines().map(describe).collect()
}

pub struct V1Lines(MultiLineHandle);

impl V1Lines {
    pub fn new(path: &Path, offsets: &[u32], levels: Levels) -> io::Result<Self> {
        let mut chip = Chip::new(path).map_err(os_error)?;
        let lines = chip.get_lines(offsets).map_err(os_error)?;
        let values = &unpack(levels)[..offsets.len()];
        let handle = lines.request(LineRequestFlags::OUTPUT, values, CONSUMER);
        handle.map(Self).map_err(os_error)
    }
}

impl GpioLines for V1Lines {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        let values = &unpack(levels)[..self.0.num_lines()];
        self.0.set_values(values).map_err(os_error)
    }

    fn get(&mut self) -> io::Result<Levels> {
        let values = self.0.get_values().map_err(os_error)?;
        Ok(pack(values.into_iter().map(|value| value != 0)))
    }

    fn turn(&mut self, _: Levels, _: Pull) -> io::Result<()> {
        Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "GPIO uAPI v1 cannot turn a held line around",
        ))
    }
}

/// One line and its edges. The kernel keeps 16 of them.
pub struct V1WatchedLine(LineEventHandle);

impl V1WatchedLine {
    pub fn new(path: &Path, offset: u32, pull: Option<Pull>) -> io::Result<Self> {
        // Linux 5.5 added these flags to version 1, and `gpio-cdev` has no names for them.
        let bias = match pull {
            Some(Pull::Up) => 1 << 5,
            Some(Pull::Down) => 1 << 6,
            None => 0,
        };
        let flags = LineRequestFlags::INPUT | LineRequestFlags::from_bits_retain(bias);
        let mut chip = Chip::new(path).map_err(os_error)?;
        let line = chip.get_line(offset).map_err(os_error)?;
        let events = line.events(flags, EventRequestFlags::BOTH_EDGES, CONSUMER);
        events.map(Self).map_err(os_error)
    }
}

impl WatchedLine for V1WatchedLine {
    fn descriptor(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }

    fn is_high(&mut self) -> io::Result<bool> {
        Ok(self.0.get_value().map_err(os_error)? != 0)
    }

    fn edge(&mut self) -> io::Result<Edge> {
        let event = self.0.get_event().map_err(os_error)?;
        Ok(Edge {
            is_high: event.event_type() == EventType::RisingEdge,
            time: Duration::from_nanos(event.timestamp()),
        })
    }
}

fn unpack(levels: Levels) -> [u8; Levels::BITS as usize] {
    std::array::from_fn(|index| is_high(levels, index).into())
}

/// `gpio-cdev` keeps its error's kind private, and shows the cause only as a source.
fn os_error(error: gpio_cdev::Error) -> io::Error {
    match error.source().and_then(errno_of) {
        Some(errno) => io::Error::from_raw_os_error(errno),
        None => io::Error::other(error.to_string()),
    }
}

fn errno_of(cause: &(dyn Error + 'static)) -> Option<i32> {
    if let Some(error) = cause.downcast_ref::<io::Error>() {
        return error.raw_os_error();
    }
    let errno = cause.downcast_ref::<nix::Error>()?;
    Some(*errno as i32)
}
