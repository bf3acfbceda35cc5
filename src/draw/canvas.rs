//! Something to draw on: its dots, its console's cursor and its marquees.

use std::time::Duration;

use super::Command;
use super::console::Console;
use super::marquee::Marquee;
use super::operations::Surface;
use crate::raster::{Bitmap, Ink, Pen, Rect};
use crate::request::{CallerError, Entry, at_most, limits};
use crate::text::Fonts;

/// Finding the cure for a mistake takes time, so [`Canvas::try_each`] stops after this many.
const MOST_REFUSALS: usize = 256;

/// The root or a layer. Drawing gives a new canvas, so that a batch that fails leaves no trace.
#[derive(Clone, Debug, Default)]
pub struct Canvas {
    pub(super) dots: Bitmap,
    pub(super) console: Console,
    pub(super) marquees: Vec<Marquee>,
}

impl Canvas {
    /// All dots off. The caller keeps the size within its limits.
    pub fn new(width: i64, height: i64) -> Self {
        Self {
            dots: Bitmap::new(width, height),
            ..Self::default()
        }
    }

    /// With the marquees where [`Canvas::animate`] last left them.
    pub fn dots(&self) -> &Bitmap {
        &self.dots
    }

    /// Keeps the picture at the top left. A marquee goes on in what is left of its window.
    pub fn resize(&mut self, width: i64, height: i64) {
        let bounds = Rect::new(0, 0, width, height);
        if bounds != self.dots.bounds() {
            self.dots = self.dots.crop(bounds);
            self.console.fit(height);
            self.marquees
                .retain(|marquee| !marquee.window.within(bounds).is_empty());
        }
    }

    /// The canvas after all of `commands`. An error comes with the index of its command.
    pub fn after(
        &self,
        commands: &[Command],
        fonts: &mut Fonts,
        now: Duration,
    ) -> Result<Self, (usize, CallerError)> {
        let mut canvas = self.clone();
        canvas.animate(now);
        for (index, command) in commands.iter().enumerate() {
            let outcome = canvas.apply(command, fonts, &self.marquees, now);
            outcome.map_err(|error| (index, error))?;
        }
        Ok(canvas)
    }

    /// Paints those of `entries` that it can, to find out which it cannot. Returns the canvas
    /// after them, and each error with the index of its entry, or none if the batch is to blame.
    pub(crate) fn try_each(
        &self,
        entries: &[Entry],
        fonts: &mut Fonts,
        now: Duration,
    ) -> (Self, Vec<(Option<usize>, CallerError)>) {
        let mut canvas = self.clone();
        if entries.len() as i64 > limits::BATCH_ENTRIES {
            let error = Command::parse_batch(entries).err();
            return (canvas, Vec::from_iter(error.map(|error| (None, error))));
        }
        let (mut refusals, mut indices, mut sound) = (Vec::new(), Vec::new(), Vec::new());
        for (index, entry) in entries.iter().enumerate() {
            match Command::parse(entry) {
                Ok(_) => {
                    indices.push(index);
                    sound.push(entry.clone());
                }
                Err(error) => refusals.push((Some(index), error)),
            }
            if refusals.len() == MOST_REFUSALS {
                return (canvas, refusals);
            }
        }
        // The limits of a batch are what bounds the work of painting.
        let commands = Command::parse_batch(&sound).unwrap_or_else(|error| {
            refusals.push((None, error));
            Vec::new()
        });
        for (index, command) in indices.into_iter().zip(&commands) {
            if refusals.len() == MOST_REFUSALS {
                break;
            }
            if let Err(error) = canvas.apply(command, fonts, &self.marquees, now) {
                canvas.marquees.truncate(limits::MARQUEES as usize);
                refusals.push((Some(index), error));
            }
        }
        refusals.sort_by_key(|(index, _)| *index);
        (canvas, refusals)
    }

    /// Brings the marquees to where they are at `now`.
    pub(crate) fn animate(&mut self, now: Duration) {
        for marquee in &self.marquees {
            marquee.paint(&mut self.dots.pen(), now);
        }
    }

    /// Takes each marquee back to its start.
    pub(crate) fn rewind(&mut self, now: Duration) {
        for marquee in &mut self.marquees {
            marquee.started = now;
        }
    }

    /// A copy with each marquee at its start, which is the same whenever it is taken.
    pub(crate) fn at_rest(&self) -> Self {
        let mut canvas = self.clone();
        canvas.animate(Duration::ZERO);
        canvas
    }

    /// When every marquee has passed once. `None` if there is none.
    pub(crate) fn read_at(&self) -> Option<Duration> {
        self.marquees.iter().map(Marquee::first_round_ends).max()
    }

    /// Each marquee's window, and when it next moves.
    pub(crate) fn motion(&self, now: Duration) -> impl ExactSizeIterator<Item = (Rect, Duration)> {
        self.marquees
            .iter()
            .map(move |marquee| (marquee.window, marquee.next_step(now)))
    }

    /// `earlier` are the marquees from before the batch.
    fn apply(
        &mut self,
        command: &Command,
        fonts: &mut Fonts,
        earlier: &[Marquee],
        now: Duration,
    ) -> Result<(), CallerError> {
        let has_marquees = !self.marquees.is_empty();
        let mut touched = has_marquees.then(|| Bitmap::new(self.dots.width(), self.dots.height()));
        let pen = Pen::new(&mut self.dots, touched.as_mut());
        let mut surface = Surface {
            pen,
            console: &mut self.console,
            fonts,
            overflow: None,
        };
        command.0.paint(&mut surface)?;
        let new = surface
            .overflow
            .map(|overflow| Marquee::start(overflow, earlier, &self.marquees, now));

        if let Some(touched) = &mut touched {
            if let Some(new) = &new {
                touched.pen().fill(new.window, Ink::On);
            }
            self.marquees
                .retain(|marquee| !touched.any_in(marquee.window));
        }
        if let Some(new) = new {
            new.paint(&mut self.dots.pen(), now);
            self.marquees.push(new);
        }
        at_most(
            "The number of marquees on this canvas",
            self.marquees.len() as i64,
            limits::MARQUEES,
            "Draw over one to stop it.",
        )
    }
}
