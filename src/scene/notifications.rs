//! The queue of notifications. Each one's time starts when it comes up.
//!
//! Those with a time come first, oldest first. Those that stay until they are dismissed wait behind
//! them, newest first, so that none holds up a later one.

use std::time::Duration;

use super::{Scene, User};
use crate::raster::Bitmap;
use crate::request::{CallerError, Ending, Reason, at_most, check_name, limits};

/// Enough to read a full page, of about twenty words.
const PAGE_TIME: Duration = Duration::from_secs(5);

/// A message that shows over everything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Notification {
    /// [`Scene::notify`] gives it one.
    pub id: i64,
    /// The connection that it goes with.
    pub bound_to: Option<String>,
    /// `None` if nobody knows who it was.
    pub sender: Option<User>,
    /// Empty for none. A sender has at most one notification of each name.
    pub name: String,
    /// What it says.
    pub text: String,
    /// How long it shows at least; 0 is until it is dismissed.
    pub seconds: u32,
    /// The text in its frame. Several pages take turns.
    pub pages: Vec<Bitmap>,
}

impl Notification {
    fn stays(&self) -> bool {
        self.seconds == 0
    }

    fn time_asked(&self) -> Duration {
        Duration::from_secs(self.seconds.into())
    }

    fn time_to_read(&self) -> Duration {
        match self.pages.len() {
            0 | 1 => Duration::ZERO,
            pages => PAGE_TIME * pages as u32,
        }
    }
}

/// The first of the queue is the one that shows.
#[derive(Default)]
pub(super) struct NotificationQueue {
    queue: Vec<Notification>,
    /// When the first one came up, from which its pages turn.
    shown_since: Duration,
    /// When it was last sent again, from which its time runs.
    renewed_at: Duration,
    /// How many pages had been turned at the last advance.
    turns: u32,
    /// The highest id so far.
    last_id: i64,
    /// Until [`Scene::take_ended_notifications`].
    ended: Vec<(i64, Ending)>,
}

impl NotificationQueue {
    pub fn showing(&self) -> Option<&Notification> {
        self.queue.first()
    }

    pub fn expires_at(&self) -> Option<Duration> {
        let notification = self
            .showing()
            .filter(|notification| !notification.stays())?;
        Some(
            (self.renewed_at + notification.time_asked())
                .max(self.shown_since + notification.time_to_read()),
        )
    }

    /// What shows, as of the last [`NotificationQueue::turn_page`].
    pub fn page(&self) -> Option<&Bitmap> {
        let pages = &self.showing()?.pages;
        pages.get(self.turns as usize % pages.len().max(1))
    }

    pub fn turn_page(&mut self, now: Duration) {
        self.turns = self.turns_at(now);
    }

    pub fn next_page_at(&self, now: Duration) -> Option<Duration> {
        self.showing()
            .filter(|notification| notification.pages.len() > 1)?;
        Some(self.shown_since + PAGE_TIME * (self.turns_at(now) + 1))
    }

    fn turns_at(&self, now: Duration) -> u32 {
        (now.saturating_sub(self.shown_since).as_secs() / PAGE_TIME.as_secs()) as u32
    }

    /// Drops those whose time is up, and returns when the last of them ended.
    pub fn expire(&mut self, now: Duration) -> Option<Duration> {
        let mut ended = None;
        while let Some(expiry) = self.expires_at().filter(|&expiry| expiry <= now) {
            self.end(0, Ending::Timeout, expiry);
            ended = Some(expiry);
        }
        ended
    }

    /// Ids follow the clock, so that none is given twice even if the state file is lost.
    pub fn new_id(&self, now: Duration) -> i64 {
        (self.last_id + 1).max(now.as_micros() as i64)
    }

    /// Returns its id, which is that of the notification that it replaces if there is one.
    pub fn push(
        &mut self,
        mut notification: Notification,
        now: Duration,
    ) -> Result<i64, CallerError> {
        check_name(&notification.name)?;
        at_most(
            "The time of a notification in seconds",
            notification.seconds.into(),
            limits::NOTICE_SECONDS,
            "Use 0 to keep it until it is dismissed.",
        )?;
        let replaced = self.find(notification.sender, &notification.name);
        let id = replaced.map_or(notification.id, |index| self.queue[index].id);
        notification.id = id;
        self.last_id = self.last_id.max(id);
        match replaced {
            Some(index) if self.keeps_place(index, &notification, now) => {
                self.queue[index] = notification;
                if index == 0 {
                    self.renewed_at = now;
                }
                return Ok(id);
            }
            Some(index) => self.remove(index, now),
            None => self.check_room(notification.sender)?,
        }
        let index = self.after_the_timed();
        self.queue.insert(index, notification);
        if index == 0 {
            self.restart(now);
        }
        Ok(id)
    }

    /// A monitor that repeats its alarm should neither shuffle the queue nor hold it up for ever.
    fn keeps_place(&self, index: usize, repeat: &Notification, now: Duration) -> bool {
        let old = &self.queue[index];
        let has_had_its_turn = index == 0
            && self.after_the_timed() > 1
            && now >= self.shown_since + old.time_asked().max(old.time_to_read());
        old.stays() == repeat.stays() && !has_had_its_turn
    }

    fn restart(&mut self, now: Duration) {
        (self.shown_since, self.renewed_at) = (now, now);
    }

    /// Where a new notification goes: last of those with a time, or first of those that stay.
    fn after_the_timed(&self) -> usize {
        self.queue
            .partition_point(|notification| !notification.stays())
    }

    fn check_room(&self, sender: Option<User>) -> Result<(), CallerError> {
        const CURE: &str = "Wait until some have gone, or give yours a name, so that each replaces \
                            the last: ks0108ctl notify TEXT --name NAME";
        let own = self
            .queue
            .iter()
            .filter(|notification| notification.sender == sender)
            .count() as i64;
        let all = self.queue.len() as i64;
        at_most(
            "With this one, the number of your notifications",
            own + 1,
            limits::NOTICES_PER_USER,
            CURE,
        )?;
        at_most(
            "With this one, the number of all notifications",
            all + 1,
            limits::NOTICES,
            CURE,
        )
    }

    fn find(&self, sender: Option<User>, name: &str) -> Option<usize> {
        if name.is_empty() {
            return None;
        }
        let is_meant = |notification: &Notification| {
            notification.sender == sender && notification.name == name
        };
        self.queue.iter().position(is_meant)
    }

    fn end(&mut self, index: usize, why: Ending, now: Duration) {
        self.ended.push((self.queue[index].id, why));
        self.remove(index, now);
    }

    fn remove(&mut self, index: usize, now: Duration) {
        if index == 0 {
            self.restart(now);
        }
        self.queue.remove(index);
    }
}

impl Scene {
    /// The one that shows, and then the others in the order in which they will.
    pub fn notifications(&self) -> &[Notification] {
        &self.notifications.queue
    }

    /// Queues `notification`, in place of its sender's notification of that name if there is one. Returns its
    /// id.
    pub fn notify(
        &mut self,
        notification: Notification,
        now: Duration,
    ) -> Result<i64, CallerError> {
        let id = self.notifications.new_id(now);
        let id = self
            .notifications
            .push(Notification { id, ..notification }, now)?;
        self.edits += 1;
        Ok(id)
    }

    /// Fails unless `user`'s notification of this name is the one with this id.
    pub(crate) fn check_replaces(
        &self,
        user: User,
        name: &str,
        id: i64,
    ) -> Result<(), CallerError> {
        match self.notifications.find(Some(user), name) {
            Some(index) if self.notifications()[index].id == id => Ok(()),
            _ => Err(Reason::NotFound.because(format!(
                "You have no notification of this name with the id {id}. It may have been \
                 dismissed. Leave out \"replaces\" to post a new one."
            ))),
        }
    }

    /// Takes down the one that shows, or `all` of them.
    pub fn dismiss(&mut self, all: bool, now: Duration) {
        let showing = self
            .notifications
            .showing()
            .map(|notification| notification.id);
        self.end_notifications(Ending::Dismissed, now, |notification| {
            all || Some(notification.id) == showing
        });
        self.wake(now);
    }

    /// Takes down `user`'s notification of this name, wherever it is in the queue. False if there is
    /// none.
    pub(crate) fn dismiss_named(&mut self, user: User, name: &str, now: Duration) -> bool {
        let Some(index) = self.notifications.find(Some(user), name) else {
            return false;
        };
        self.notifications.end(index, Ending::Withdrawn, now);
        self.wake(now);
        true
    }

    /// The notifications that have gone since the last call, by id, and why.
    pub(crate) fn take_ended_notifications(&mut self) -> Vec<(i64, Ending)> {
        std::mem::take(&mut self.notifications.ended)
    }

    /// Counts as activity if any goes, since a notification keeps the backlight awake.
    pub(super) fn end_notifications(
        &mut self,
        why: Ending,
        now: Duration,
        must_go: impl Fn(&Notification) -> bool,
    ) {
        while let Some(index) = self.notifications().iter().position(&must_go) {
            self.notifications.end(index, why, now);
            self.wake(now);
        }
    }

    /// Gives each notification the pages that `frame` makes of its text, as after a change of size.
    pub(crate) fn reframe_notifications(
        &mut self,
        mut frame: impl FnMut(&str) -> Option<Vec<Bitmap>>,
    ) {
        for notification in &mut self.notifications.queue {
            if let Some(pages) = frame(&notification.text) {
                notification.pages = pages;
            }
        }
        self.edits += 1;
    }
}
