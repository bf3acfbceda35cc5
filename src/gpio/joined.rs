//! Several requests, on one chip or more, as if they were one.

use std::io;

use super::{ChipInfo, GpioLines, Levels, Pull, is_high, pack};
use crate::config::header;

/// A request is called only if its lines change. They are released in the reverse of their order.
#[derive(Default)]
pub struct JoinedLines {
    parts: Vec<HeldRequest>,
    levels: Levels,
    inputs: Levels,
}

struct HeldRequest {
    lines: Box<dyn GpioLines>,
    chip: ChipInfo,
    /// Which of all the lines are this request's.
    members: Levels,
    /// The part to read after a write to this one, if its chip needs that.
    flushed_by: Option<usize>,
}

/// The positions of the bits that are set.
pub fn positions(members: Levels) -> impl Iterator<Item = usize> {
    (0..(Levels::BITS - members.leading_zeros()) as usize)
        .filter(move |&position| is_high(members, position))
}

/// The bits of `levels` that belong to `members`, packed.
pub fn share_of(levels: Levels, members: Levels) -> Levels {
    pack(positions(members).map(|position| is_high(levels, position)))
}

impl JoinedLines {
    /// Adds a request for `members`, which stand as in `levels`, and returns once they really do.
    pub fn add(
        &mut self,
        lines: Box<dyn GpioLines>,
        chip: &ChipInfo,
        members: Levels,
        levels: Levels,
    ) -> io::Result<()> {
        let index = self.parts.len();
        // A Pi 5 posts its writes over PCIe, so they can land late and 200 ns apart
        // (raspberrypi/linux#6279). No read of the chip can overtake them, but each line
        // read is a round trip: so read the first, small request.
        let is_on_chip = |part: &HeldRequest| part.chip.path == chip.path;
        let first_on_chip = self.parts.iter().position(is_on_chip).unwrap_or(index);
        let posts_writes = chip.label == header::PI_5_LABEL;
        self.parts.push(HeldRequest {
            lines,
            chip: chip.clone(),
            members,
            flushed_by: posts_writes.then_some(first_on_chip),
        });
        self.levels |= levels & members;
        self.flush_part(index)
    }

    fn flush_part(&mut self, index: usize) -> io::Result<()> {
        match self.parts[index].flushed_by {
            Some(reader) => self.parts[reader].lines.flush(),
            None => Ok(()),
        }
    }

    /// Calls `write` for each request that has one of `lines`.
    fn write(
        &mut self,
        lines: Levels,
        write: impl Fn(&mut HeldRequest) -> io::Result<()>,
    ) -> io::Result<()> {
        for index in 0..self.parts.len() {
            if self.parts[index].members & lines != 0 {
                write(&mut self.parts[index])?;
                self.flush_part(index)?;
            }
        }
        Ok(())
    }
}

impl GpioLines for JoinedLines {
    fn set(&mut self, levels: Levels) -> io::Result<()> {
        self.write(levels ^ self.levels, |part| {
            part.lines.set(share_of(levels, part.members))
        })?;
        self.levels = levels;
        Ok(())
    }

    /// Only requests with inputs are read.
    fn get(&mut self) -> io::Result<Levels> {
        let mut all = self.levels;
        for part in &mut self.parts {
            if part.members & self.inputs == 0 {
                continue;
            }
            let read = part.lines.get()?;
            all &= !part.members;
            for (index, position) in positions(part.members).enumerate() {
                all |= Levels::from(is_high(read, index)) << position;
            }
        }
        Ok(all)
    }

    fn turn(&mut self, inputs: Levels, pull: Pull) -> io::Result<()> {
        self.write(inputs | self.inputs, |part| {
            part.lines.turn(share_of(inputs, part.members), pull)
        })?;
        self.inputs = inputs;
        Ok(())
    }
}

impl Drop for JoinedLines {
    fn drop(&mut self) {
        // Older kernels let a released line float, so the first that was claimed must be the
        // last to go.
        while self.parts.pop().is_some() {}
    }
}
