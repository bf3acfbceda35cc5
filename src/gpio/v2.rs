//! Version 2 of the kernel's interface, through `gpiocdev`.

use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::path::Path;
use std::time::Duration;

use gpiocdev::line::{Bias, Direction, EdgeDetection, EdgeKind, Value, Values};
use gpiocdev::request::Config;

use super::{CONSUMER, Edge, GpioLines, Levels, LineInfo, Pull, WatchedLine, is_high, pack};

pub fn lines(path: &Path) -> io::Result<Vec<LineInfo>> {
    let chip = gpiocdev::Chip::from_path(path).map_err(os_error)?;
    let describe = |offset: u32| {
        let info = chip.line_info(offset).map_err(os_error)?;
        let is_output = info.direction == Direction::Output;
        Ok(LineInfo {
            name: info.name,
            holder: info.used.then_some(info.consumer),
            is_output,
        })
    };
    let count = chip.info().map_err(os_error)?.num_lines;
    (0..count).map(describe).collect()
}

pub struct V2Lines {
    request: gpiocdev::Request,
    offsets: Vec<u32>,
    levels: Levels,
    inputs: Levels,
    /// Kept between calls for its allocation.
    values: Values,
}

impl V2Lines {
    pub fn new(path: &Path, offsets: &[u32], levels: Levels) -> io::Result<Self> {
        let mut config = line_config(offsets, levels, 0, Pull::Up);
        config.on_chip(path);
        let request = gpiocdev::Request::from_config(config)
            .with_consumer(CONSUMER)
            .request()
            .map_err(os_error)?;
        Ok(Self {
            request,
            offsets: offsets.into(),
            levels,
            inputs: 0,
            values: Values::from_offsets(offsets),
        })
    }
}

impl GpioLines for V2Lines {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        // The kernel writes a register for each line that is named, so name only those that change.
        let changed = (levels ^ self.levels) & !self.inputs;
        for (index, &offset) in self.offsets.iter().enumerate() {
            if is_high(changed, index) {
                self.values.set(offset, is_high(levels, index).into());
            } else {
                self.values.unset(offset);
            }
        }
        if !self.values.is_empty() {
            self.request.set_values(&self.values).map_err(os_error)?;
        }
        self.levels = levels;
        Ok(())
    }

    fn get(&mut self) -> io::Result<Levels> {
        for &offset in &self.offsets {
            self.values.set(offset, Value::Inactive);
        }
        self.request.values(&mut self.values).map_err(os_error)?;
        let is_active = |&offset: &u32| self.values.get(offset) == Some(Value::Active);
        Ok(pack(self.offsets.iter().map(is_active)))
    }

    /// Unlike v1, this version can read a single line.
    fn flush(&mut self) -> io::Result<()> {
        self.request.value(self.offsets[0]).map_err(os_error)?;
        Ok(())
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        let config = line_config(&self.offsets, self.levels, inputs, pull);
        self.request.reconfigure(&config).map_err(os_error)?;
        self.inputs = inputs;
        Ok(())
    }
}

/// One line and its edges.
pub struct V2WatchedLine(gpiocdev::Request);

impl V2WatchedLine {
    /// Room for a fast turn of a bouncing encoder.
    const BUFFERED_EDGES: u32 = 256;

    pub fn new(path: &Path, offset: u32, pull: Option<Pull>) -> io::Result<Self> {
        let bias = pull.map(|pull| match pull {
            Pull::Up => Bias::PullUp,
            Pull::Down => Bias::PullDown,
        });
        let request = gpiocdev::Request::builder()
            .on_chip(path)
            .with_consumer(CONSUMER)
            .with_kernel_event_buffer_size(Self::BUFFERED_EDGES)
            .with_line(offset)
            .as_input()
            .with_bias(bias)
            .with_edge_detection(EdgeDetection::BothEdges)
            .request();
        request.map(Self).map_err(os_error)
    }
}

impl WatchedLine for V2WatchedLine {
    fn descriptor(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }

    fn is_high(&mut self) -> io::Result<bool> {
        Ok(self.0.lone_value().map_err(os_error)? == Value::Active)
    }

    fn edge(&mut self) -> io::Result<Edge> {
        let event = self.0.read_edge_event().map_err(os_error)?;
        Ok(Edge {
            is_high: event.kind == EdgeKind::Rising,
            time: Duration::from_nanos(event.timestamp_ns),
        })
    }
}

fn line_config(offsets: &[u32], levels: Levels, inputs: Levels, pull: Pull) -> Config {
    let mut config = Config::default();
    for (index, &offset) in offsets.iter().enumerate() {
        config.with_line(offset);
        match (is_high(inputs, index), pull) {
            (true, Pull::Up) => config.as_input().with_bias(Bias::PullUp),
            (true, Pull::Down) => config.as_input().with_bias(Bias::PullDown),
            (false, _) => config.as_output(is_high(levels, index).into()),
        };
    }
    config
}

fn os_error(error: gpiocdev::Error) -> io::Error {
    match error {
        gpiocdev::Error::Os(errno) | gpiocdev::Error::Uapi(_, gpiocdev_uapi::Error::Os(errno)) => {
            io::Error::from_raw_os_error(errno.0)
        }
        other => io::Error::other(other.to_string()),
    }
}
