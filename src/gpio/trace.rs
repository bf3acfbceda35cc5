//! Recording the lines as a Value Change Dump, which PulseView, GTKWave and `sigrok-cli` read.

use std::fs::File;
use std::io::{
    BufWriter, {self},
};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use vcd::{IdCode, TimescaleUnit, Writer};

use super::{Levels, Lines, Pull, is_high};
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
    pub fn create(path: &Path, names: &[String], clock: SharedClock) -> io::Result<Self> {
        let mut writer = Writer::new(BufWriter::new(File::create(path)?));
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("ks0108d")?;
        let wires = names
            .iter()
            .map(|name| Ok((name.clone(), writer.add_wire(1, name)?)))
            .collect::<io::Result<_>>()?;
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
    pub fn watch(&self, lines: Box<dyn Lines>, names: &[String], levels: Levels) -> Box<dyn Lines> {
        let mut ids = Vec::new();
        self.with(|recorder| {
            ids.extend(names.iter().map(|name| {
                recorder
                    .wires
                    .iter()
                    .find(|(wire, _)| wire == name)
                    .map(|&(_, id)| id)
            }));
            Ok(())
        });
        let mut traced = Traced {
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
        self.with(|recorder| {
            if recorder.steps != recorder.flushed_steps {
                // Readers drop the last change unless a later time follows it.
                recorder.step(std::iter::empty())?;
                recorder.flushed_steps = recorder.steps;
            }
            recorder.writer.as_mut().map_or(Ok(()), Writer::flush)
        });
    }

    fn with(&self, action: impl FnOnce(&mut Recorder) -> io::Result<()>) {
        let mut recorder = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Err(error) = action(&mut recorder) {
            tracing::warn!("The trace ends here: {error}. The panel is not affected.");
            recorder.writer = None;
        }
    }
}

impl Recorder {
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

struct Traced {
    lines: Box<dyn Lines>,
    trace: Trace,
    ids: Vec<Option<IdCode>>,
    driven: Levels,
    recorded: Levels,
    inputs: Levels,
}

impl Traced {
    /// Records the outputs as driven, and the inputs as in `read`.
    fn record(&mut self, read: Levels) {
        let levels = self.driven & !self.inputs | read & self.inputs;
        let changed = levels ^ std::mem::replace(&mut self.recorded, levels);
        let changes = self
            .ids
            .iter()
            .enumerate()
            .filter(|&(index, _)| is_high(changed, index));
        self.trace.with(|recorder| {
            recorder.step(changes.filter_map(|(index, id)| Some(((*id)?, is_high(levels, index)))))
        });
    }
}

impl Lines for Traced {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.lines.set(levels)?;
        self.driven = levels;
        self.record(self.recorded);
        Ok(())
    }

    fn get(&mut self) -> io::Result<Levels> {
        self.lines.get().inspect(|&levels| self.record(levels))
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        self.lines.turn(inputs, pull)?;
        self.inputs = inputs;
        self.record(self.recorded);
        Ok(())
    }
}

impl Drop for Traced {
    fn drop(&mut self) {
        self.trace.flush();
    }
}
