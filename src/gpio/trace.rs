//! Recording the lines as a Value Change Dump, which PulseView, GTKWave and `sigrok-cli` read.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use vcd::{IdCode, TimescaleUnit, Writer};

use super::{GpioLines, Levels, Pull, is_high};
use crate::gpio::clock::SharedClock;

/// About 200 MB, or 3,000 full frames. Then recording stops, so that a forgotten trace fills no
/// disk.
const MAX_STEPS: u64 = 10_000_000;

/// One recording. It outlives the lines, so that it goes on when they are requested again.
#[derive(Clone)]
pub struct Trace(Arc<Mutex<Recorder>>);

struct Recorder {
    /// `None` once recording has stopped.
    writer: Option<Writer<BufWriter<File>>>,
    wires: Vec<(String, IdCode)>,
    clock: SharedClock,
    steps: u64,
    last_time: u64,
    flushed_steps: u64,
}

impl Trace {
    /// Starts a recording at `path`, over any file there. Only lines in `names` are ever recorded.
    pub fn create(path: &Path, names: &[String], clock: SharedClock) -> io::Result<Self> {
        let mut writer = Writer::new(BufWriter::new(File::create(path)?));
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("ks0108d")?;
        let mut wires = Vec::new();
        for name in names {
            wires.push((name.clone(), writer.add_wire(1, name)?));
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        writer.flush()?;
        Ok(Self(Arc::new(Mutex::new(Recorder {
            writer: Some(writer),
            wires,
            clock,
            steps: 0,
            last_time: 0,
            flushed_steps: 0,
        }))))
    }

    /// Records `lines`, which are called `names` and stand at `levels`.
    pub fn watch(
        &self,
        lines: Box<dyn GpioLines>,
        names: &[String],
        levels: Levels,
    ) -> Box<dyn GpioLines> {
        let ids = names
            .iter()
            .map(|name| self.recorder().id_of(name))
            .collect();
        let mut traced = TracedLines {
            lines,
            trace: self.clone(),
            ids,
            driven: levels,
            recorded: !levels,
            inputs: 0,
        };
        traced.record(levels);
        Box::new(traced)
    }

    /// Makes the file complete up to now.
    pub fn flush(&self) {
        self.with(Recorder::flush);
    }

    fn recorder(&self) -> MutexGuard<'_, Recorder> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// An error ends the recording, and goes no further.
    fn with(&self, action: impl FnOnce(&mut Recorder) -> io::Result<()>) {
        let mut recorder = self.recorder();
        if let Err(error) = action(&mut recorder) {
            tracing::warn!("The trace ends here: {error}. The panel is not affected.");
            recorder.writer = None;
        }
    }
}

impl Recorder {
    /// `None` for a line that was not there when the recording began.
    fn id_of(&self, name: &str) -> Option<IdCode> {
        let (_, id) = self.wires.iter().find(|(wire, _)| wire == name)?;
        Some(*id)
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.steps != self.flushed_steps {
            // Readers drop the last change unless a later time follows it.
            self.step(std::iter::empty())?;
            self.flushed_steps = self.steps;
        }
        match &mut self.writer {
            Some(writer) => writer.flush(),
            None => Ok(()),
        }
    }

    fn step(&mut self, mut changes: impl Iterator<Item = (IdCode, bool)>) -> io::Result<()> {
        let Some(writer) = &mut self.writer else {
            return Ok(());
        };
        if self.steps == MAX_STEPS {
            return Err(io::Error::other(format!(
                "it has reached the limit of {MAX_STEPS} steps"
            )));
        }
        self.steps += 1;
        self.last_time = (self.clock.now().as_nanos() as u64).max(self.last_time + 1);
        writer.timestamp(self.last_time)?;
        changes.try_for_each(|(id, high)| writer.change_scalar(id, high))
    }
}

struct TracedLines {
    lines: Box<dyn GpioLines>,
    trace: Trace,
    ids: Vec<Option<IdCode>>,
    driven: Levels,
    recorded: Levels,
    inputs: Levels,
}

impl TracedLines {
    /// Records the outputs as driven, and the inputs as in `read`.
    fn record(&mut self, read: Levels) {
        let levels = self.driven & !self.inputs | read & self.inputs;
        let changed = levels ^ self.recorded;
        self.recorded = levels;
        let changes = self
            .ids
            .iter()
            .enumerate()
            .filter(|&(index, _)| is_high(changed, index))
            .filter_map(|(index, &id)| Some((id?, is_high(levels, index))));
        self.trace.with(|recorder| recorder.step(changes));
    }
}

impl GpioLines for TracedLines {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.lines.set(levels)?;
        self.driven = levels;
        self.record(self.recorded);
        Ok(())
    }

    fn get(&mut self) -> io::Result<Levels> {
        let levels = self.lines.get()?;
        self.record(levels);
        Ok(levels)
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        self.lines.turn(inputs, pull)?;
        self.inputs = inputs;
        self.record(self.recorded);
        Ok(())
    }
}

impl Drop for TracedLines {
    fn drop(&mut self) {
        self.trace.flush();
    }
}
