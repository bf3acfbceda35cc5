//! What a command wants of one layer, and what the daemon has.

use super::picture::BootTime;
use crate::buttons::Button;
use crate::dbus::Setting;
use crate::dbus::interfaces::{display, layer};
use crate::request::{Entry, Field};

/// How a layer of the command's own is to be. It is as large as the display, and goes when the
/// program does.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LayerPlan {
    pub z: i32,
    pub is_hidden: bool,
    pub is_transparent: bool,
    /// Empty for every screen.
    pub screen: String,
    pub screen_order: i32,
    /// 0 is the pin map's interval.
    pub screen_seconds: i32,
    /// The buttons that it takes while it shows.
    pub buttons: Vec<Button>,
    /// Settings of the display that hold while the layer exists. Each is written when it changes,
    /// so a person's own choice stays until then.
    pub loans: Vec<(display::Setting, Field)>,
    /// Whether the loans are also written whenever the daemon returns.
    pub renews_loans: bool,
    /// Whether `layer remove` counts as a timeout, so that it does not end the command.
    pub outlasts_removal: bool,
}

impl LayerPlan {
    fn settings(&self) -> Entry {
        Entry::default()
            .with("z", self.z)
            .with("visible", !self.is_hidden)
            .with("transparent", self.is_transparent)
            .with("screen", self.screen.as_str())
            .with("screen_order", self.screen_order)
            .with("screen_seconds", self.screen_seconds)
            .with("buttons", names(&self.buttons))
    }
}

/// Whether the daemon has the layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    There,
    /// It is to be made at once.
    Missing,
    /// It is to be made with the next picture.
    TimedOut,
    /// On purpose, so it is not made again.
    Removed,
}

/// A borrowed setting. One without a value is to be given back.
#[derive(Clone, PartialEq)]
pub struct Loan {
    pub setting: display::Setting,
    pub value: Option<Field>,
    sent_at: Option<BootTime>,
}

/// Others may move or hide a layer, so only what the command changes is sent, and a lost layer is
/// made again as the daemon last described it.
pub struct KeptLayer {
    /// False for one that the user has named with `--layer`.
    pub is_own: bool,
    pub presence: Presence,
    pub size: (i64, i64),
    pub described: Option<layer::Properties>,
    plan: LayerPlan,
    /// Keys of `PutLayer`.
    unsent: Entry,
    /// Those of a call under way that is only meant to change the layer.
    changes_under_way: Option<Entry>,
    loans: Vec<Loan>,
}

impl KeptLayer {
    /// A layer that this program makes.
    pub fn own(plan: LayerPlan, size: (i64, i64)) -> Self {
        let mut layer = Self {
            is_own: true,
            presence: Presence::Missing,
            unsent: plan.settings(),
            ..Self::named_by_the_user()
        };
        layer.resize(size);
        layer.replan(plan);
        layer
    }

    /// It counts as removed until the daemon has described it.
    pub fn named_by_the_user() -> Self {
        Self {
            is_own: false,
            presence: Presence::Removed,
            size: (0, 0),
            described: None,
            plan: LayerPlan::default(),
            unsent: Entry::default(),
            changes_under_way: None,
            loans: Vec::new(),
        }
    }

    /// As if it had never been made.
    pub fn start_afresh(&mut self) {
        *self = Self::own(self.plan.clone(), self.size);
    }

    /// Notes how `plan` differs from the last.
    pub fn replan(&mut self, plan: LayerPlan) {
        let before = self.plan.settings();
        let mut changed = plan.settings();
        changed
            .0
            .retain(|(key, value)| before.get(key) != Some(value));
        self.unsent = overlaid(&self.unsent, changed);

        let settings = self.plan.loans.iter().chain(&plan.loans);
        for &(setting, _) in settings {
            let value_in = |plan: &LayerPlan| {
                let loan = plan.loans.iter().find(|(lent, _)| *lent == setting);
                loan.map(|(_, value)| value.clone())
            };
            let value = value_in(&plan);
            if value != value_in(&self.plan) {
                self.loans.retain(|loan| loan.setting != setting);
                self.loans.push(Loan {
                    setting,
                    value,
                    sent_at: None,
                });
            }
        }
        self.plan = plan;
    }

    /// Changes only the buttons of the plan.
    pub fn take_buttons(&mut self, buttons: Vec<Button>) {
        self.replan(LayerPlan {
            buttons,
            ..self.plan.clone()
        });
    }

    /// For a layer of the command's own.
    pub fn resize(&mut self, (width, height): (i64, i64)) {
        self.size = (width, height);
        let size = Entry::default().with("width", width).with("height", height);
        self.unsent = overlaid(&self.unsent, size);
    }

    /// The daemon says that the layer is so. Returns whether its size has changed.
    pub fn describe(&mut self, properties: layer::Properties) -> bool {
        // The layer went just before the call, which has made one with no other settings.
        if self.presence != Presence::There
            && let Some(changes) = self.changes_under_way.take()
        {
            self.put_back(&overlaid(&self.all_settings(), changes));
            self.renew_loans();
        }
        if self.presence != Presence::There && !self.is_own {
            self.unsent = overlaid(&self.claims(), std::mem::take(&mut self.unsent));
        }
        self.presence = Presence::There;
        self.drop_overridden_loans(&properties);
        let size = (properties.width.into(), properties.height.into());
        let size_before = self.described.replace(properties);
        let is_news = size_before.is_none_or(|old| (old.width.into(), old.height.into()) != size);
        let is_resized = is_news && size != self.size && self.unsent.get("width").is_none();
        if is_resized {
            self.size = size;
        }
        is_resized
    }

    /// Someone who writes a borrowed setting ends the loan. Making the layer again must not undo that.
    fn drop_overridden_loans(&mut self, now: &layer::Properties) {
        let Some(before) = self.described.as_ref().filter(|_| !self.plan.renews_loans) else {
            return;
        };
        self.loans.retain(|loan| {
            let name = loan.setting.name().to_owned();
            let has_ended = before.borrowed.contains(&name) && !now.borrowed.contains(&name);
            !(has_ended && loan.sent_at.is_some())
        });
    }

    /// For a daemon that has the layer, but perhaps as it was at `saved_at`, or for an earlier
    /// connection.
    pub fn reclaim(&mut self, saved_at: Option<BootTime>) {
        let settings = match self.is_own {
            true => self.all_settings(),
            false => self.claims(),
        };
        self.unsent = overlaid(&settings, std::mem::take(&mut self.unsent));
        let Some(saved_at) = saved_at else { return };
        for loan in &mut self.loans {
            let is_renewed = self.plan.renews_loans;
            loan.sent_at.take_if(|time| is_renewed || *time > saved_at);
        }
    }

    /// Whether [`KeptLayer::take_settings`] or [`KeptLayer::unsent_loan`] has something.
    pub fn has_unsent(&self) -> bool {
        match self.presence {
            Presence::There => !self.unsent.0.is_empty() || self.unsent_loan().is_some(),
            Presence::Missing => true,
            Presence::TimedOut | Presence::Removed => false,
        }
    }

    /// What `PutLayer` has to be told, if anything. Follow it with [`KeptLayer::end_call`].
    pub fn take_settings(&mut self, has_a_picture: bool) -> Option<Entry> {
        match self.presence {
            Presence::There if self.unsent.0.is_empty() => None,
            Presence::There => {
                self.changes_under_way = Some(std::mem::take(&mut self.unsent));
                self.changes_under_way.clone()
            }
            Presence::Removed => None,
            Presence::TimedOut if !has_a_picture => None,
            Presence::Missing | Presence::TimedOut => {
                self.renew_loans();
                Some(overlaid(
                    &self.all_settings(),
                    std::mem::take(&mut self.unsent),
                ))
            }
        }
    }

    /// The settings that were taken are no longer under way.
    pub fn end_call(&mut self) {
        self.changes_under_way = None;
    }

    /// For a layer that is made again, and so has borrowed nothing.
    fn renew_loans(&mut self) {
        self.loans.retain(|loan| loan.value.is_some());
        self.loans.iter_mut().for_each(|loan| loan.sent_at = None);
    }

    /// `settings` have not arrived.
    pub fn put_back(&mut self, settings: &Entry) {
        self.unsent = overlaid(settings, std::mem::take(&mut self.unsent));
    }

    pub fn unsent_loan(&self) -> Option<&Loan> {
        let is_unsent = |loan: &&Loan| loan.sent_at.is_none() && self.presence == Presence::There;
        self.loans.iter().find(is_unsent)
    }

    /// The daemon has taken `loan`, which was sent at `time`.
    pub fn confirm_loan(&mut self, loan: &Loan, time: BootTime) {
        if let Some(loan) = self.loans.iter_mut().find(|kept| *kept == loan) {
            loan.sent_at = Some(time);
        }
    }

    /// Whether the layer's timeout has run out since it was drawn on.
    pub fn is_expired(&self, drawn_at: BootTime, now: BootTime) -> bool {
        self.timeout() > 0 && now - drawn_at >= self.timeout() * 1_000_000
    }

    /// Whether sending the same picture again would change nothing. On the user's layer others may
    /// have drawn, and each drawing puts a timeout off.
    pub fn keeps_its_picture(&self) -> bool {
        let is_kept = matches!(self.presence, Presence::There | Presence::Missing);
        self.is_own && is_kept && self.timeout() == 0
    }

    pub fn outlasts_removal(&self) -> bool {
        self.plan.outlasts_removal
    }

    fn timeout(&self) -> i64 {
        self.described
            .as_ref()
            .map_or(0, |layer| layer.timeout.into())
    }

    /// The settings that belong to this program's connection.
    fn claims(&self) -> Entry {
        let buttons = &self.plan.buttons;
        Entry::default()
            .maybe("bound", self.is_own.then_some(true))
            .maybe("buttons", (!buttons.is_empty()).then(|| names(buttons)))
    }

    fn all_settings(&self) -> Entry {
        let Some(layer) = &self.described else {
            return self.claims();
        };
        self.claims()
            .with("x", layer.x)
            .with("y", layer.y)
            .with("width", layer.width)
            .with("height", layer.height)
            .with("z", layer.z)
            .with("visible", layer.visible)
            .with("transparent", layer.transparent)
            .with("screen", layer.screen.as_str())
            .with("screen_order", layer.screen_order)
            .with("screen_seconds", layer.screen_seconds)
            .with("timeout", layer.timeout)
            .with("created", layer.created)
    }
}

fn names(buttons: &[Button]) -> Field {
    Field::Words(buttons.iter().map(|button| button.name().into()).collect())
}

/// `newer`, and what else `older` has.
fn overlaid(older: &Entry, mut newer: Entry) -> Entry {
    for (key, value) in &older.0 {
        if newer.get(key).is_none() {
            newer.0.push((key.clone(), value.clone()));
        }
    }
    newer
}
