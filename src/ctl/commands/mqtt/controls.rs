//! Acting on all topics but the screens: notifications, and the display's settings.

use std::cell::Cell;
use std::convert::Infallible;
use std::time::Duration;

use super::inbox::Inbox;
use super::notifier::Notifier;
use crate::ctl::client::{Failure, Link};
use crate::ctl::session::Session;
use crate::dbus::interfaces::display::{Dismiss, DismissNamed, Setting};
use crate::dbus::paths::ROOT;
use crate::mqtt::payload::{self, Brightness, NotificationPayload};
use crate::mqtt::{InputTopic, QueuedMessage, limits};
use crate::program::ProgramError;
use crate::request::{Field, Reason};

/// How long `current/set` waits for a screen that may just be being made.
const NEW_SCREEN_TIME: Duration = Duration::from_secs(1);
/// The same for one whose payload is accepted. It only stays away if its layer is refused or removed.
const ACCEPTED_SCREEN_TIME: Duration = Duration::from_secs(20);

/// Each message becomes a call, which waits for the daemon if that is away.
pub struct Controls<'a> {
    session: &'a Session,
    inbox: &'a Inbox,
    /// The last that was not 0.
    brightness: Cell<i32>,
}

impl<'a> Controls<'a> {
    pub fn new(session: &'a Session, inbox: &'a Inbox) -> Self {
        Self {
            session,
            inbox,
            brightness: Cell::new(100),
        }
    }

    /// The backlight is at `percent`, whoever has set it.
    pub fn note_brightness(&self, percent: i32) {
        if percent > 0 {
            self.brightness.set(percent);
        }
    }

    /// Acts on each message whose topic `is_meant`, in order.
    pub async fn serve(&self, is_meant: impl Fn(&InputTopic) -> bool) -> Infallible {
        let mut notifier = Notifier::default();
        loop {
            let message = self.inbox.next(&is_meant).await;
            if let Err(error) = self.act_on(&message, &mut notifier).await {
                self.inbox.refuse(&message.input, error);
            }
        }
    }

    async fn act_on(
        &self,
        message: &QueuedMessage,
        notifier: &mut Notifier,
    ) -> Result<(), ProgramError> {
        let payload = message.payload.as_slice();
        match message.input {
            InputTopic::Dismiss => self.dismiss(&payload::text(payload)?).await,
            // This is how a retained message is cleared, and it asks for nothing.
            _ if payload.is_empty() => Ok(()),
            InputTopic::Notify => self.notify(message, notifier).await,
            InputTopic::Power => self.set(Setting::Power, payload::switch(payload)?).await,
            InputTopic::Inverted => self.set(Setting::Inverted, payload::switch(payload)?).await,
            InputTopic::Backlight => self.set_brightness(Brightness::parse(payload)?).await,
            InputTopic::Current => self.choose_screen(&payload::text(payload)?).await,
            InputTopic::Screen(_) => Ok(()),
        }
    }

    async fn notify(
        &self,
        message: &QueuedMessage,
        notifier: &mut Notifier,
    ) -> Result<(), ProgramError> {
        let Some(notification) = NotificationPayload::parse(&message.payload)? else {
            return Ok(());
        };
        let post = async |link: &Link| {
            if self.inbox.now() > message.time + limits::NOTIFICATION_AGE {
                let seconds = limits::NOTIFICATION_AGE.as_secs();
                let reason = format!("It is dropped, since ks0108d was away for over {seconds} s.");
                return Err(Failure::Refused(Reason::LimitExceeded.because(reason)));
            }
            notifier
                .post(message.time, link, notification.clone())
                .await
        };
        if self.session.persist(post).await? {
            let reason = "Too many notifications wait, so the older ones are dropped.";
            self.inbox.refuse(&message.input, reason);
        }
        Ok(())
    }

    /// An automation takes its alarm back whenever all is well, so a missing one is no error.
    async fn dismiss(&self, name: &str) -> Result<(), ProgramError> {
        let dismiss = async |link: &Link| match name {
            "" => link.ask(Dismiss {}).await,
            _ => link.ask(DismissNamed { name: name.into() }).await.map(drop),
        };
        self.session.persist(dismiss).await
    }

    async fn set_brightness(&self, brightness: Brightness) -> Result<(), ProgramError> {
        // Home Assistant sends a brightness and then ON, sooner than the session hears of the first.
        let display = self.session.persist(async |link| link.display().await);
        self.note_brightness(display.await?.backlight);
        let percent = match brightness {
            Brightness::Last => self.brightness.get(),
            Brightness::Percent(percent) => percent,
        };
        self.set(Setting::Backlight, percent).await
    }

    /// An automation sends a screen and chooses it in one breath, and a broker replays both so.
    async fn choose_screen(&self, name: &str) -> Result<(), ProgramError> {
        let inbox = self.inbox;
        let exists = || {
            let display = self.session.display();
            display.is_some_and(|display| display.screens.iter().any(|other| other == name))
        };
        let is_overtaken = || inbox.queue.borrow().has(&InputTopic::Current);
        inbox.until(|| exists() || !inbox.has_screen(name)).await;
        let is_accepted = inbox.accepted_screens.borrow().contains(name);
        let patience = match is_accepted {
            true => ACCEPTED_SCREEN_TIME,
            false => NEW_SCREEN_TIME,
        };
        let made = inbox.until(|| exists() || is_overtaken());
        let _ = tokio::time::timeout(patience, made).await;
        self.set(Setting::CurrentScreen, name).await
    }

    async fn set(&self, setting: Setting, value: impl Into<Field>) -> Result<(), ProgramError> {
        let value = value.into();
        let set = async |link: &Link| link.set(ROOT, setting, value.clone()).await;
        self.session.persist(set).await
    }
}
