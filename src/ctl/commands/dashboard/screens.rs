//! A layer for each screen that shows.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use crate::ctl::arranging::{Arranger, OnRefusal, Problem};
use crate::ctl::session::{CanvasId, Event, LayerPlan, Session};
use crate::dashboard::engine::ScreenUpdate;
use crate::settings::ConfigDiagnostic;

/// What the name of each screen's layer starts with.
const PREFIX: &str = "dashboard-";
/// How long other screens wait for a new one.
const PATIENCE: Duration = Duration::from_secs(2);

/// A new screen takes a moment, since its texts have to be measured. Meanwhile no other comes or
/// goes. So the first in the file is the first to show, and no blank shows where one screen takes
/// the place of another.
pub struct ScreenLayers {
    pub arranger: Arranger,
    /// For each screen that shows, the line of each row.
    lines: BTreeMap<String, Vec<usize>>,
    /// The new screen, and until when it is waited for.
    awaited: Option<(String, Instant)>,
    postponed: Vec<ScreenUpdate>,
}

impl ScreenLayers {
    pub fn new() -> Self {
        Self {
            arranger: Arranger::new(OnRefusal::ShowNoReading),
            lines: BTreeMap::new(),
            awaited: None,
            postponed: Vec::new(),
        }
    }

    /// Call it after each event, even without `updates`.
    pub fn update(&mut self, session: &Session, mut updates: Vec<ScreenUpdate>) {
        let is_news = |old: &ScreenUpdate| updates.iter().all(|new| new.name != old.name);
        self.postponed.retain(is_news);
        updates.append(&mut self.postponed);
        updates.sort_by_key(|update| (update.content.is_none(), update.place));

        let has_ended = |(name, until): &mut (String, Instant)| {
            let has_come = session
                .display()
                .is_some_and(|it| it.screens.contains(name));
            session.link().is_some() && (has_come || *until <= Instant::now())
        };
        let may_all_follow = self.awaited.take_if(has_ended).is_some();
        for update in updates {
            let (was_shown, is_shown) = (self.shows(&update.name), update.content.is_some());
            if was_shown != is_shown && self.awaited.is_some() {
                self.postponed.push(update);
                continue;
            }
            if is_shown && !was_shown && !may_all_follow {
                self.awaited = Some((update.name.clone(), Instant::now() + PATIENCE));
            }
            self.apply(session, update);
        }
    }

    /// Takes each event of the session.
    pub fn hear(&mut self, session: &Session, event: &Event) {
        if let (Event::DaemonCame, Some((_, until))) = (event, &mut self.awaited) {
            *until = Instant::now() + PATIENCE;
        }
        self.arranger.hear(session, event);
    }

    /// When [`ScreenLayers::update`] is next needed, unless an event comes first.
    pub fn due(&self, session: &Session) -> Option<Instant> {
        let (_, until) = self.awaited.as_ref()?;
        session.link().and(Some(*until))
    }

    pub fn shows(&self, name: &str) -> bool {
        self.lines.contains_key(name)
    }

    /// Of the screen that `canvas` is the layer of.
    pub fn name_of(&self, canvas: &CanvasId) -> Option<&str> {
        self.arranger.name_of(canvas)?.strip_prefix(PREFIX)
    }

    /// `problem`, at its line of the file.
    pub fn explain(&self, problem: Problem) -> ConfigDiagnostic {
        let lines = problem
            .layer
            .strip_prefix(PREFIX)
            .and_then(|name| self.lines.get(name));
        ConfigDiagnostic {
            line: lines.and_then(|lines| lines.get(problem.row.unwrap_or(0)).copied()),
            cause: "a widget shows no reading.".into(),
            cure: problem.error.message,
        }
    }

    fn apply(
        &mut self,
        session: &Session,
        ScreenUpdate {
            name,
            place,
            content,
        }: ScreenUpdate,
    ) {
        let layer = format!("{PREFIX}{name}");
        let Some(content) = content else {
            if self.lines.remove(&name).is_some() {
                self.arranger.remove(session, &layer);
            }
            return;
        };
        let plan = LayerPlan {
            screen: name.clone(),
            screen_order: place as i32 + 1,
            screen_seconds: content.seconds.map_or(0, |time| time.as_secs() as i32),
            buttons: content.buttons,
            outlasts_removal: true,
            ..LayerPlan::default()
        };
        self.lines.insert(name, content.lines);
        self.arranger.show(session, &layer, plan, content.rows);
    }
}
