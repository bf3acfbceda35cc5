//! What a command wants on one canvas, and how much of that the daemon has.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::request::Entry;

/// Microseconds since the machine started. The daemon dates its saved state by the same clock.
pub type BootTime = i64;

/// More steps than are drawn between two saves of the daemon, at the panel's pace.
const MOST_REMEMBERED: usize = 32;

/// One call of `Draw`.
#[derive(Clone)]
pub struct Step {
    pub entries: Rc<[Entry]>,
    /// What gives the same picture on a blank canvas. `None` if that is `entries`, which then make
    /// all earlier steps needless.
    whole: Option<Rc<[Entry]>>,
}

impl Step {
    fn whole(&self) -> &Rc<[Entry]> {
        self.whole.as_ref().unwrap_or(&self.entries)
    }

    fn replacing(entries: Rc<[Entry]>) -> Self {
        Self {
            entries,
            whole: None,
        }
    }
}

/// It remembers when each of the last steps was sent, so that after a restart exactly those are
/// drawn again that the daemon had not saved.
#[derive(Default)]
pub struct Picture {
    unsent: VecDeque<Step>,
    /// Taken, and not yet answered.
    under_way: Option<Step>,
    sent: VecDeque<(BootTime, Step)>,
    /// When the newest step that has dropped out of `sent` was sent.
    forgotten_at: BootTime,
    /// The canvas has nothing of what was sent.
    is_blank: bool,
}

impl Picture {
    /// `entries` take the place of all that came before.
    pub fn replace(&mut self, entries: Vec<Entry>) {
        self.unsent = [Step::replacing(entries.into())].into();
    }

    /// `change` builds on what came before, and `whole` gives the same on a blank canvas.
    pub fn change(&mut self, change: Vec<Entry>, whole: Vec<Entry>) {
        self.unsent.push_back(Step {
            entries: change.into(),
            whole: Some(whole.into()),
        });
    }

    /// Whether this is the picture that was last asked for.
    pub fn is(&self, entries: &[Entry]) -> bool {
        let newest = self
            .unsent
            .back()
            .or(self.under_way.as_ref())
            .or(self.last_sent());
        newest.is_some_and(|step| **step.whole() == *entries)
    }

    pub fn has_unsent(&self) -> bool {
        !self.unsent.is_empty()
    }

    /// When the daemon last took a step.
    pub fn drawn_at(&self) -> Option<BootTime> {
        self.sent.back().map(|(time, _)| *time)
    }

    /// The next step to send. Follow it with [`Picture::end_call`], and then, unless it is refused,
    /// with [`Picture::confirm`] or [`Picture::put_back`].
    pub fn take(&mut self) -> Option<Step> {
        self.under_way = match self.is_blank {
            true => (std::mem::take(&mut self.unsent).back())
                .map(|step| Step::replacing(step.whole().clone())),
            false => self.unsent.pop_front(),
        };
        self.under_way.clone()
    }

    /// The step that was taken is no longer under way.
    pub fn end_call(&mut self) {
        self.under_way = None;
    }

    /// The daemon has drawn `step`, which was sent at `time`.
    pub fn confirm(&mut self, step: Step, time: BootTime) {
        self.is_blank = false;
        if step.whole.is_none() {
            self.sent.clear();
            self.forgotten_at = 0;
        }
        self.sent.push_back((time, step));
        if self.sent.len() > MOST_REMEMBERED
            && let Some((time, _)) = self.sent.pop_front()
        {
            self.forgotten_at = time;
        }
    }

    /// `step` has not arrived.
    pub fn put_back(&mut self, step: Step) {
        let is_overtaken = self.unsent.front().is_some_and(|next| next.whole.is_none());
        if !is_overtaken {
            self.unsent.push_front(step);
        }
    }

    /// The canvas has gone on purpose, so what it showed stays away.
    pub fn forget(&mut self) {
        self.sent.clear();
        self.forgotten_at = 0;
        self.is_blank = true;
    }

    /// The canvas is as it was at `saved_at`; at 0, it is blank.
    pub fn rewind(&mut self, saved_at: BootTime) {
        // What is put back would be drawn after the step under way, and so take its place.
        let is_overtaken = (self.under_way.as_ref()).is_some_and(|step| step.whole.is_none());
        while let Some((time, _)) = self.sent.back()
            && *time > saved_at
            && let Some((_, step)) = self.sent.pop_back()
        {
            if !is_overtaken {
                self.put_back(step);
            }
        }
        if saved_at == 0 || saved_at < self.forgotten_at {
            self.forget();
        }
    }

    fn last_sent(&self) -> Option<&Step> {
        self.sent.back().map(|(_, step)| step)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(numbers: impl IntoIterator<Item = i64>) -> Vec<Entry> {
        let line = |number| Entry::new("print").with("text", number);
        numbers.into_iter().map(line).collect()
    }

    /// The daemon is a list of lines, which it saves at random and loses back to the last save.
    #[test]
    fn after_any_restarts_each_line_is_on_the_canvas_exactly_once() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut picture = Picture::default();
            let (mut canvas, mut saved) = (Vec::new(), (0, Vec::new()));
            let mut count = 0;
            for now in 1..200 {
                match random.u8(..8) {
                    0..3 => {
                        count += 1;
                        picture.change(lines([count]), lines(1..=count));
                    }
                    3..6 => match picture.take() {
                        Some(step) if random.u8(..5) == 0 => picture.put_back(step),
                        Some(step) => {
                            canvas.extend_from_slice(&step.entries);
                            picture.confirm(step, now);
                        }
                        None => {}
                    },
                    6 => saved = (now, canvas.clone()),
                    _ => {
                        picture.end_call();
                        if random.u8(..3) == 0 {
                            saved = (0, Vec::new());
                        }
                        canvas.clone_from(&saved.1);
                        picture.rewind(saved.0);
                    }
                }
            }
            while let Some(step) = picture.take() {
                canvas.extend_from_slice(&step.entries);
                picture.confirm(step, 200);
            }
            assert_eq!(canvas, lines(1..=count), "seed {seed}");
        }
    }

    /// The daemon has line 1, and is being sent line 2 in its place.
    fn with_the_second_under_way() -> (Picture, Step) {
        let mut picture = Picture::default();
        picture.replace(lines([1]));
        let step = picture.take().unwrap();
        picture.end_call();
        picture.confirm(step, 1);
        picture.replace(lines([2]));
        let step = picture.take().unwrap();
        (picture, step)
    }

    #[test]
    fn the_picture_that_is_under_way_counts_and_not_the_one_before() {
        let (mut picture, _) = with_the_second_under_way();
        assert!(picture.is(&lines([2])) && !picture.is(&lines([1])));
        // It is refused.
        picture.end_call();
        assert!(picture.is(&lines([1])));
    }

    #[test]
    fn a_canvas_that_is_lost_during_a_call_does_not_get_the_picture_before_it() {
        let (mut picture, step) = with_the_second_under_way();
        picture.rewind(0);
        picture.end_call();
        picture.confirm(step, 2);
        assert!(picture.is(&lines([2])) && !picture.has_unsent());
    }

    #[test]
    fn a_missing_reading_is_the_same_picture_each_time() {
        let bar = |value: f64| vec![Entry::new("bar").with("value", value)];
        let mut picture = Picture::default();
        picture.replace(bar(f64::NAN));
        assert!(picture.is(&bar(f64::NAN)) && !picture.is(&bar(0.0)));
    }
}
