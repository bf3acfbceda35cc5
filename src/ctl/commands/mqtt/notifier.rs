//! Posting notifications, so that in a flood the newest shows.

use std::collections::VecDeque;
use std::time::Duration;

use crate::ctl::client::{Failure, Link};
use crate::dbus::interfaces::display::{DismissNamed, NotifyNamed};
use crate::mqtt::payload::NotificationPayload;
use crate::request::Reason;
use crate::request::limits::NOTICES_PER_USER;

/// A flood is over when no notification has come for this long.
const FLOOD_PAUSE: Duration = Duration::from_secs(1);

/// A flood starts when the daemon's queue is full. While it lasts, each notification takes the
/// place of all those before it that would have gone by themselves.
#[derive(Default)]
pub struct Notifier {
    /// The names of the last that were posted with a time. They may have gone since.
    timed: VecDeque<String>,
    flood_ends: Duration,
    count: u64,
}

impl Notifier {
    /// Returns whether a flood has started with this one. A flood goes by the time of `arrival`,
    /// so that a slow daemon does not end it.
    pub async fn post(
        &mut self,
        arrival: Duration,
        link: &Link,
        mut notification: NotificationPayload,
    ) -> Result<bool, Failure> {
        // Only one that has a name can be taken back.
        if notification.name.is_empty() && notification.seconds > 0 {
            self.count += 1;
            notification.name = format!("mqtt-{}-{}", std::process::id(), self.count);
        }
        let is_flooded = arrival < self.flood_ends;
        if !is_flooded {
            match self.send(link, &notification).await {
                Err(Failure::Refused(error)) if error.reason == Reason::LimitExceeded => {}
                outcome => return outcome.map(|()| false),
            }
        }
        while let Some(name) = self.timed.pop_back() {
            link.ask(DismissNamed { name }).await?;
        }
        self.send(link, &notification).await?;
        self.flood_ends = arrival + FLOOD_PAUSE;
        Ok(!is_flooded)
    }

    async fn send(
        &mut self,
        link: &Link,
        notification: &NotificationPayload,
    ) -> Result<(), Failure> {
        let NotificationPayload {
            text,
            seconds,
            name,
        } = notification;
        let call = NotifyNamed {
            name: name.clone(),
            text: text.clone(),
            seconds: *seconds,
        };
        link.ask(call).await?;
        self.timed.retain(|other| other != name);
        if *seconds > 0 {
            self.timed.push_back(name.clone());
        }
        if self.timed.len() > NOTICES_PER_USER as usize {
            self.timed.pop_front();
        }
        Ok(())
    }
}
