//! One screen: its rows, the page that is due, and its layer.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::images::{ScreenImages, has_images};
use super::pictures::PictureKey;
use super::{OnRefusal, Problem, SharedByScreens, Verdict};
use crate::ctl::client::Refusal;
use crate::ctl::session::{CanvasId, LayerPlan, Session};
use crate::dbus::interfaces::display;
use crate::layout::{Frame, Layout, PAGE_TIME, Row, Size, UnmeasuredTexts};
use crate::request::{CallerError, limits};

/// How long a screen waits for a picture before it goes on with a blank in its place.
const PATIENCE: Duration = Duration::from_millis(500);
/// A screen that nothing else changes looks at its picture files this often. It is more than a
/// minute, so that it never wakes a clock.
const LOOK_AT_FILES: Duration = Duration::from_secs(65);

/// What a command wants of a screen.
pub struct ScreenContent {
    pub plan: LayerPlan,
    pub rows: Vec<Row>,
}

#[derive(Default)]
pub struct ArrangedScreen {
    pub name: String,
    /// `None` until its first picture.
    pub canvas: Option<CanvasId>,
    /// When it has to be laid out again, even if nothing happens.
    pub due: Option<Instant>,
    /// What has not been shown yet.
    proposed: Option<ScreenContent>,
    shown: Option<ScreenContent>,
    layout: Layout,
    size: Size,
    /// Pages and animations start when it comes into view.
    in_view_since: Option<Instant>,
    /// What the session was last given.
    frame: Option<Frame>,
    pictures: Vec<Rc<PictureKey>>,
    incomplete_since: Option<Instant>,
    lacks_sizes: bool,
    /// Set when the user has as many marquees as the daemon allows.
    is_without_marquees: bool,
    /// The rows whose problems have been reported. `None` is the screen as a whole.
    reported: BTreeSet<Option<usize>>,
}

impl ArrangedScreen {
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    pub fn propose(&mut self, content: ScreenContent) {
        self.proposed = Some(content);
    }

    pub fn meet_daemon(&mut self) {
        self.is_without_marquees = false;
    }

    pub fn has_content(&self) -> bool {
        self.content().is_some()
    }

    pub fn lacks_sizes(&self) -> bool {
        self.lacks_sizes
    }

    pub fn has_pictures(&self) -> bool {
        !self.pictures.is_empty()
    }

    pub fn is_affected_by(&self, session: &Session, display: &display::Properties) -> bool {
        self.lacks_sizes
            || self.size != self.room(session, display)
            || self.is_in_view(display) != self.in_view_since.is_some()
    }

    /// Lays the screen out, and hands it to the session unless something has to be waited for.
    pub fn update(&mut self, session: &Session, tools: &mut SharedByScreens) {
        let now = Instant::now();
        let Some(display) = session.display() else {
            return;
        };
        self.size = self.room(session, &display);
        let since = self.in_view_since.unwrap_or(now);
        self.in_view_since = self.is_in_view(&display).then_some(since);
        self.due = None;

        let laid_out = self.lay_out(tools, now);
        self.lacks_sizes = laid_out.is_err();
        let frame = match (laid_out, session.link()) {
            (Ok(Some(frame)), _) => frame,
            (Err(missing), Some(link)) => return tools.measurer.ask(link, missing),
            _ => return,
        };
        let may_refuse = tools.on_refusal == OnRefusal::KeepScreen && self.proposed.is_some();
        if let Some(refusal) = frame.refusals.first().filter(|_| may_refuse) {
            tools.report(Verdict::Rejected(
                self.problem(Some(refusal.row), &refusal.error),
            ));
            self.proposed = None;
            return self.update(session, tools);
        }
        if let Some(since) = self.incomplete_since {
            if may_refuse {
                return;
            } else if now < since + PATIENCE {
                return self.wake_at(since + PATIENCE);
            }
        }
        if may_refuse {
            tools.report(Verdict::Accepted(self.name.clone()));
        }
        self.present(session, frame, tools);
    }

    pub fn hear_refusal(
        &mut self,
        session: &Session,
        refusal: Refusal,
        tools: &mut SharedByScreens,
    ) {
        let Some(mut frame) = self.frame.clone() else {
            return;
        };
        if refusal.entries.is_empty() {
            self.is_without_marquees = true;
            frame.stop_marquees();
            if self.reported.insert(None) {
                tools.report(Verdict::Flawed(self.problem(None, &refusal.error)));
            }
        }
        for (index, error) in refusal.entries {
            frame.refuse(index, error);
        }
        // The same again would only be refused again.
        if self
            .frame
            .as_ref()
            .is_some_and(|old| old.entries != frame.entries)
        {
            self.send(session, frame, tools);
        }
    }

    fn content(&self) -> Option<&ScreenContent> {
        self.proposed.as_ref().or(self.shown.as_ref())
    }

    /// A layer starts as large as the display, and someone may have resized it since.
    fn room(&self, session: &Session, display: &display::Properties) -> Size {
        let whole = (display.width.into(), display.height.into());
        self.canvas
            .as_ref()
            .map_or(whole, |canvas| session.size(canvas))
    }

    fn is_in_view(&self, display: &display::Properties) -> bool {
        self.content().is_some_and(|ScreenContent { plan, .. }| {
            !plan.is_hidden && (plan.screen.is_empty() || plan.screen == display.current_screen)
        })
    }

    /// `None` if it has no content.
    fn lay_out(
        &mut self,
        tools: &mut SharedByScreens,
        now: Instant,
    ) -> Result<Option<Frame>, UnmeasuredTexts> {
        let Some(content) = self.proposed.as_ref().or(self.shown.as_ref()) else {
            return Ok(None);
        };
        let age = self
            .in_view_since
            .map_or(Duration::ZERO, |since| now - since);
        let pages = self.frame.as_ref().map_or(1, |frame| frame.pages);
        let page_time = page_time(content.plan.screen_seconds, pages);
        let page = (age.as_nanos() / page_time.as_nanos()) as u32;
        let (size, sizes) = (self.size, &tools.measurer.sizes);
        let mut arrange = |rows: &[Row]| self.layout.arrange(rows, size, page as usize, sizes);

        let mut rows = Cow::Borrowed(content.rows.as_slice());
        let has_images = has_images(&rows);
        let mut images = ScreenImages::new(&mut tools.pictures, age);
        if has_images {
            images.decode(rows.to_mut(), size);
        }
        let mut frame = arrange(&rows);
        if let Ok(Frame { pictures, .. }) = &frame
            && has_images
            && !images.is_incomplete
            && images.refit(rows.to_mut(), pictures)
        {
            frame = arrange(&rows);
        }
        self.pictures = images.held;
        let incomplete_since = self.incomplete_since.unwrap_or(now);
        self.incomplete_since = images.is_incomplete.then_some(incomplete_since);
        let mut frame = frame?;
        frame.refusals.extend(images.refusals);

        if let Some(since) = self.in_view_since {
            let next_page = match frame.pages {
                1 => None,
                same if same == pages => Some(page_time * (page + 1)),
                // A page's time depends on their number, so it has to be worked out again.
                _ => Some(age + PATIENCE),
            };
            let next_look = has_images.then_some(age + LOOK_AT_FILES);
            let ages = [next_page, images.next_slide, next_look].into_iter();
            self.due = ages.flatten().min().map(|age| since + age);
        }
        Ok(Some(frame))
    }

    fn wake_at(&mut self, time: Instant) {
        self.due = Some(self.due.map_or(time, |due| due.min(time)));
    }

    fn present(&mut self, session: &Session, mut frame: Frame, tools: &mut SharedByScreens) {
        self.shown = self.proposed.take().or(self.shown.take());
        let Some(ScreenContent { plan, .. }) = &self.shown else {
            return;
        };
        let mut plan = plan.clone();
        if frame.pages > 1 {
            let seconds = frame.pages as i64 * PAGE_TIME.as_secs() as i64;
            let seconds = seconds.min(limits::SCREEN_SECONDS) as i32;
            plan.screen_seconds = plan.screen_seconds.max(seconds);
        }
        self.canvas = Some(session.own_layer(&self.name, plan));
        if self.is_without_marquees {
            frame.stop_marquees();
        }
        // What the daemon alone refuses is not among these, and must not be reported each time.
        let before = self.frame.take().map_or(Vec::new(), |old| old.refusals);
        let refusals = || frame.refusals.iter().chain(&before);
        self.reported
            .retain(|row| row.is_none_or(|row| refusals().any(|refusal| refusal.row == row)));
        self.send(session, frame, tools);
    }

    fn send(&mut self, session: &Session, frame: Frame, tools: &mut SharedByScreens) {
        for refusal in &frame.refusals {
            if self.reported.insert(Some(refusal.row)) {
                tools.report(Verdict::Flawed(
                    self.problem(Some(refusal.row), &refusal.error),
                ));
            }
        }
        if let Some(canvas) = &self.canvas {
            session.show(canvas, frame.entries.clone());
        }
        self.frame = Some(frame);
    }

    fn problem(&self, row: Option<usize>, error: &CallerError) -> Problem {
        Problem {
            layer: self.name.clone(),
            row,
            error: error.clone(),
        }
    }
}

/// A screen that stays for long shows all its pages several times, and ends with the last.
fn page_time(screen_seconds: i32, pages: usize) -> Duration {
    let stay = Duration::from_secs(screen_seconds.max(0) as u64);
    let rounds = stay.as_secs() / (PAGE_TIME.as_secs() * pages as u64);
    let turns = u32::try_from(rounds * pages as u64).unwrap_or(0);
    stay.checked_div(turns).unwrap_or(PAGE_TIME)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pages_share_the_time_of_their_screen_but_get_at_least_their_own() {
        let times = [0, 1, 10, 16, 18].map(|seconds| page_time(seconds, 2).as_millis());
        assert_eq!(times, [4000, 4000, 5000, 4000, 4500]);
    }
}
