//! Publishing the panel's state, whenever it differs from what was published last.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::buttons::Button;
use crate::ctl::broker::{Outbox, Publication};
use crate::ctl::client::Link;
use crate::ctl::picture::png;
use crate::dbus::interfaces::display;
use crate::mqtt::{BridgeId, OutputTopic, PictureEntity, RateLimit, announcement, limits};
use crate::raster::Bitmap;

pub const OFFLINE: &str = "offline";
/// How long Home Assistant is given to take in new options, before it is told the screen again.
const DISCOVERY_TIME: Duration = Duration::from_secs(1);

/// What the broker publishes when the bridge has gone.
pub fn last_will(id: &BridgeId) -> Publication {
    Publication::retained(id.output(OutputTopic::Status), OFFLINE)
}

/// All retained topics, and the presses.
pub struct Reporter {
    id: BridgeId,
    outbox: Outbox,
    published: BTreeMap<OutputTopic, Vec<u8>>,
    /// The screens that were announced, and the model.
    announced: Option<(Vec<String>, String)>,
    repeat_current_at: Option<Duration>,
    picture: PictureEntity,
    is_picture_old: bool,
    pictures: RateLimit,
}

impl Reporter {
    pub fn new(id: BridgeId, outbox: Outbox, shows_picture: bool) -> Self {
        Self {
            id,
            outbox,
            published: BTreeMap::new(),
            announced: None,
            repeat_current_at: None,
            picture: match shows_picture {
                true => PictureEntity::Present,
                false => PictureEntity::Absent,
            },
            is_picture_old: true,
            pictures: RateLimit::new(1, limits::PICTURE_INTERVAL),
        }
    }

    /// The next update publishes everything.
    pub fn forget_published(&mut self) {
        self.published.clear();
        self.announced = None;
        self.is_picture_old = true;
    }

    /// Takes back the picture that another bridge has left behind, unless this one publishes it too.
    pub fn remove_unwanted_picture(&mut self) {
        if self.picture == PictureEntity::Absent {
            self.picture = PictureEntity::Removed;
            self.announced = None;
        }
    }

    /// The panel may show something else now.
    pub fn note_frame(&mut self) {
        self.is_picture_old = true;
    }

    pub fn press(&self, button: Button) {
        let topic = self.id.output(OutputTopic::Button);
        self.outbox
            .publish(Publication::event(topic, button.name()));
    }

    /// `display` is `None` while the daemon is away.
    pub fn update(&mut self, now: Duration, display: Option<&display::Properties>) {
        let is_repeat_due = self
            .repeat_current_at
            .take_if(|time| *time <= now)
            .is_some();
        let Some(display) = display else {
            // Another bridge with the same id takes the picture back when it hears this.
            if self.picture == PictureEntity::Present {
                self.announced = None;
                self.published.remove(&OutputTopic::Picture);
            }
            return self.publish(OutputTopic::Status, OFFLINE);
        };
        if is_repeat_due && !display.current_screen.is_empty() {
            self.published.remove(&OutputTopic::Current);
        }
        self.announce(now, display);
        let on_or_off = |is_on| if is_on { "ON" } else { "OFF" };
        self.publish(OutputTopic::Power, on_or_off(display.power));
        self.publish(OutputTopic::Inverted, on_or_off(display.inverted));
        self.publish(OutputTopic::Healthy, on_or_off(display.healthy));
        self.publish(OutputTopic::Backlight, display.backlight.to_string());
        self.publish(OutputTopic::Current, &display.current_screen);
        self.publish(OutputTopic::Status, "online");
    }

    /// Publishes the picture, if it has changed and its time has come.
    pub async fn update_picture(&mut self, now: Duration, link: &Link) {
        if self.next_picture().is_none_or(|time| time > now) {
            return;
        }
        // If this fails the daemon has gone, and its successor's first frame is news.
        self.is_picture_old = false;
        let Ok((width, height, rows)) = link.ask(display::Snapshot {}).await else {
            return;
        };
        let picture = Bitmap::from_rows(width.into(), height.into(), &rows);
        if let Ok(png) = png::plain(&picture, 1)
            && self.published.get(&OutputTopic::Picture) != Some(&png)
        {
            self.pictures.take(now);
            self.publish(OutputTopic::Picture, png);
        }
    }

    /// When there is next something to do, if the daemon is there.
    pub fn next_update(&self) -> Option<Duration> {
        self.repeat_current_at
            .into_iter()
            .chain(self.next_picture())
            .min()
    }

    fn next_picture(&self) -> Option<Duration> {
        let is_wanted = self.picture == PictureEntity::Present && self.is_picture_old;
        is_wanted.then(|| self.pictures.next_use())
    }

    fn announce(&mut self, now: Duration, display: &display::Properties) {
        let is_announced = |(screens, model): &(Vec<String>, String)| {
            **screens == *display.screens && *model == display.model
        };
        if self.announced.as_ref().is_some_and(is_announced) {
            return;
        }
        let payload = announcement(&self.id, &display.model, &display.screens, self.picture);
        self.outbox
            .publish(Publication::retained(self.id.announcement(), payload));
        self.announced = Some((display.screens.to_vec(), display.model.clone()));
        self.repeat_current_at = Some(now + DISCOVERY_TIME);
        if self.picture == PictureEntity::Removed {
            self.publish(OutputTopic::Picture, []);
        }
    }

    fn publish(&mut self, output: OutputTopic, payload: impl AsRef<[u8]>) {
        let payload = payload.as_ref();
        if self
            .published
            .get(&output)
            .is_none_or(|last| last != payload)
        {
            self.published.insert(output, payload.into());
            self.outbox
                .publish(Publication::retained(self.id.output(output), payload));
        }
    }
}
