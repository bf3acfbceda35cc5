//! The screens of `screen/NAME`: which there are, and when each goes.
//!
//! One payload at a time is shown or refused. So a bad one never overtakes a good one, and only one
//! picture is being decoded.

use std::collections::BTreeMap;
use std::time::Duration;

use super::inbox::Inbox;
use crate::ctl::arranging::{Arranger, OnRefusal, Problem, Verdict};
use crate::ctl::session::{LayerPlan, Session};
use crate::mqtt::payload::ScreenPayload;
use crate::mqtt::{InputTopic, QueuedMessage, limits};
use crate::request::{CallerError, at_most};

/// Before a screen's name, in that of its layer.
const LAYER_PREFIX: &str = "mqtt-";

/// They stay while the broker is away, and come back with the daemon.
pub struct PayloadScreens<'a> {
    pub arranger: Arranger,
    session: &'a Session,
    inbox: &'a Inbox,
    /// For each screen that shows, when it is stale.
    deadlines: BTreeMap<String, Option<Duration>>,
    /// That of [`Inbox::unfinished_screen`], if its payload is accepted.
    next_deadline: Option<Duration>,
    /// Whether that payload is JSON, and not a picture or a text.
    is_next_json: bool,
}

impl<'a> PayloadScreens<'a> {
    pub fn new(session: &'a Session, inbox: &'a Inbox) -> Self {
        Self {
            arranger: Arranger::new(OnRefusal::KeepScreen),
            session,
            inbox,
            deadlines: BTreeMap::new(),
            next_deadline: None,
            is_next_json: false,
        }
    }

    /// Removes the screens that are stale, and starts on the next payload if its turn has come.
    pub fn update(&mut self) {
        let now = self.inbox.now();
        while let Some((_, name)) = self.first_to_go().filter(|(time, _)| *time <= now) {
            self.remove(&name);
        }
        while self.is_free()
            && let Some(message) = self.inbox.pop(is_a_screen)
            && let InputTopic::Screen(name) = &message.input
        {
            if let Err(error) = self.start(name, &message) {
                self.inbox.refuse(&message.input, error);
            }
            self.inbox.wake_all();
        }
    }

    /// When [`PayloadScreens::update`] next has something to do.
    pub fn next_update(&self) -> Option<Duration> {
        let turn = self.inbox.queue.borrow().next_turn(is_a_screen);
        let deadline = self.first_to_go().map(|(time, _)| time);
        turn.filter(|_| self.is_free())
            .into_iter()
            .chain(deadline)
            .min()
    }

    /// Lays out and decodes until a payload is shown or refused. Safe to cancel.
    pub async fn finish_one(&mut self) {
        match self.arranger.next(self.session).await {
            Verdict::Accepted(layer) => {
                let name = screen_of(&layer);
                self.deadlines.insert(name.clone(), self.next_deadline);
                self.inbox.accepted_screens.borrow_mut().insert(name);
            }
            Verdict::Rejected(problem) => self.report(problem, self.is_next_json),
            Verdict::Flawed(problem) => return self.report(problem, true),
        }
        self.inbox.unfinished_screen.take();
        self.inbox.wake_all();
    }

    fn report(&self, Problem { layer, row, error }: Problem, names_the_row: bool) {
        let topic = InputTopic::Screen(screen_of(&layer));
        match row.filter(|_| names_the_row) {
            Some(row) => self
                .inbox
                .refuse(&topic, format_args!("Row {}: {error}", row + 1)),
            None => self.inbox.refuse(&topic, error),
        }
    }

    fn is_free(&self) -> bool {
        self.inbox.unfinished_screen.borrow().is_none() && self.session.link().is_some()
    }

    /// A screen whose next payload is being looked at stays until that is done.
    fn first_to_go(&self) -> Option<(Duration, String)> {
        let unfinished = self.inbox.unfinished_screen.borrow();
        let others = self
            .deadlines
            .iter()
            .filter(|(name, _)| unfinished.as_ref() != Some(name));
        let (time, name) = others
            .filter_map(|(name, time)| Some(((*time)?, name)))
            .min()?;
        Some((time, name.clone()))
    }

    fn start(&mut self, name: &str, message: &QueuedMessage) -> Result<(), CallerError> {
        let Some(ScreenPayload {
            rows,
            stale,
            is_json,
        }) = ScreenPayload::parse(&message.payload)?
        else {
            self.remove(name);
            return Ok(());
        };
        if message.is_replay && stale.is_some() {
            return Ok(());
        }
        self.next_deadline = stale.map(|stale| message.time + stale);
        self.is_next_json = is_json;
        let count = self.deadlines.len() + usize::from(!self.deadlines.contains_key(name));
        let cure = "Remove another, with an empty payload.";
        let what = "With this one, the number of screens";
        at_most(what, count as i64, limits::SCREENS as i64, cure)?;
        let plan = LayerPlan {
            screen: name.into(),
            outlasts_removal: true,
            ..LayerPlan::default()
        };
        self.inbox.unfinished_screen.replace(Some(name.into()));
        self.arranger
            .show(self.session, &layer_of(name), plan, rows);
        Ok(())
    }

    fn remove(&mut self, name: &str) {
        self.deadlines.remove(name);
        self.inbox.accepted_screens.borrow_mut().remove(name);
        self.arranger.remove(self.session, &layer_of(name));
    }
}

fn is_a_screen(topic: &InputTopic) -> bool {
    matches!(topic, InputTopic::Screen(_))
}

fn layer_of(screen: &str) -> String {
    format!("{LAYER_PREFIX}{screen}")
}

fn screen_of(layer: &str) -> String {
    layer.strip_prefix(LAYER_PREFIX).unwrap_or(layer).into()
}
