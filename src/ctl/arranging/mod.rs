//! Showing rows of widgets, each screen on a layer of its own.
//!
//! The layout is pure, so what it lacks is fetched here: `measuring` asks the daemon for the sizes
//! of texts, and `pictures` has images decoded. Both work in the background, so that neither a slow
//! daemon nor a slow picture holds up a command. `screen` turns pages and plays animations.

mod images;
mod measuring;
mod pictures;
mod screen;

use std::collections::{BTreeMap, VecDeque};
use std::time::Instant;

use self::measuring::Measurer;
use self::pictures::PictureCache;
use self::screen::{ArrangedScreen, ScreenContent};
use super::client::Refusal;
use super::session::{CanvasId, Event, LayerPlan, Session};
use crate::layout::Row;
use crate::program;
use crate::request::CallerError;

/// Further verdicts are dropped until the command has caught up.
const MOST_WAITING_VERDICTS: usize = 1024;

/// What becomes of new rows that have a widget which cannot be shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnRefusal {
    /// That widget shows no reading, and the rest goes on.
    ShowNoReading,
    /// The screen keeps the rows that it had. If it had none, it is not made.
    KeepScreen,
}

/// What has become of a screen's rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The layer of this name has its new rows. Only with [`OnRefusal::KeepScreen`].
    Accepted(String),
    /// The layer keeps its old rows. Only with [`OnRefusal::KeepScreen`].
    Rejected(Problem),
    /// The rows show, but for a widget. It is given once, and not again until its row has recovered.
    Flawed(Problem),
}

/// Why a widget is not shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// As given to [`Arranger::show`].
    pub layer: String,
    /// From 0. `None` if it concerns the whole screen.
    pub row: Option<usize>,
    pub error: CallerError,
}

/// The screens of one command.
pub struct Arranger {
    screens: BTreeMap<String, ArrangedScreen>,
    tools: SharedByScreens,
}

/// What all screens share.
struct SharedByScreens {
    on_refusal: OnRefusal,
    measurer: Measurer,
    pictures: PictureCache,
    verdicts: VecDeque<Verdict>,
}

impl SharedByScreens {
    fn report(&mut self, verdict: Verdict) {
        if self.verdicts.len() < MOST_WAITING_VERDICTS {
            self.verdicts.push_back(verdict);
        }
    }
}

impl Arranger {
    /// With no screens.
    pub fn new(on_refusal: OnRefusal) -> Self {
        Self {
            screens: BTreeMap::new(),
            tools: SharedByScreens {
                on_refusal,
                measurer: Measurer::default(),
                pictures: PictureCache::default(),
                verdicts: VecDeque::new(),
            },
        }
    }

    /// Wants `rows` on the command's own layer `name`, which is made with its first picture.
    pub fn show(&mut self, session: &Session, name: &str, plan: LayerPlan, rows: Vec<Row>) {
        self.tools.measurer.trim();
        let screen = self.screens.entry(name.into());
        let screen = screen.or_insert_with(|| ArrangedScreen::new(name));
        screen.propose(ScreenContent { plan, rows });
        self.update(session, |screen| screen.name == name);
    }

    /// Removes a screen and its layer, if it is there.
    pub fn remove(&mut self, session: &Session, name: &str) {
        if let Some(canvas) = self.screens.remove(name).and_then(|screen| screen.canvas) {
            session.remove_layer(&canvas);
        }
        self.tools.pictures.sweep();
    }

    /// The name under which `canvas` was given to [`Arranger::show`].
    pub fn name_of(&self, canvas: &CanvasId) -> Option<&str> {
        let mut screens = self.screens.values();
        let screen = screens.find(|screen| screen.canvas.as_ref() == Some(canvas))?;
        Some(&screen.name)
    }

    /// Takes each event of the session.
    pub fn hear(&mut self, session: &Session, event: &Event) {
        match event {
            Event::DaemonCame => {
                // This daemon may have other fonts.
                self.tools.measurer = Measurer::default();
                self.screens
                    .values_mut()
                    .for_each(ArrangedScreen::meet_daemon);
                self.update(session, |_| true);
            }
            Event::DisplayChanged | Event::Resized(_) => {
                let Some(display) = session.display() else {
                    return;
                };
                self.update(session, |screen| screen.is_affected_by(session, &display));
            }
            _ => {}
        }
    }

    /// Takes a refusal that only the daemon could foresee, and shows the rest of that screen.
    pub fn hear_refusal(&mut self, session: &Session, canvas: &CanvasId, refusal: Refusal) {
        let mut screens = self.screens.values_mut();
        if let Some(screen) = screens.find(|screen| screen.canvas.as_ref() == Some(canvas)) {
            screen.hear_refusal(session, refusal, &mut self.tools);
        }
    }

    /// Does the work that takes time, until there is a verdict. Safe to cancel.
    pub async fn next(&mut self, session: &Session) -> Verdict {
        loop {
            if let Some(verdict) = self.tools.verdicts.pop_front() {
                return verdict;
            }
            let due = self.screens.values().filter_map(|screen| screen.due).min();
            tokio::select! {
                () = self.tools.measurer.answered() => self.update(session, ArrangedScreen::lacks_sizes),
                () = self.tools.pictures.decoded() => self.update(session, ArrangedScreen::has_pictures),
                () = program::alarm(due) => {
                    let now = Instant::now();
                    self.update(session, |screen| screen.due.is_some_and(|due| due <= now));
                }
            }
        }
    }

    fn update(&mut self, session: &Session, is_chosen: impl Fn(&ArrangedScreen) -> bool) {
        for screen in self.screens.values_mut().filter(|screen| is_chosen(screen)) {
            screen.update(session, &mut self.tools);
        }
        self.screens.retain(|_, screen| screen.has_content());
        self.tools.pictures.sweep();
    }
}
