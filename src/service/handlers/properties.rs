//! `org.freedesktop.DBus.Properties`, for the display and its layers.

use super::Invocation;
use crate::dbus::interfaces::properties::{Get, GetAll, Set};
use crate::dbus::interfaces::{display, layer};
use crate::dbus::{CallError, Handle, Interface, Setting, Value, Values};
use crate::request::{CallerError, Entry, Reason};
use crate::scene::{Adjustment, Change};
use crate::service::display::{layer_values, property_of};
use crate::service::object::{Object, Offer};
use crate::wording::{did_you_mean, listed, quoted};

impl Handle<GetAll> for Invocation<'_> {
    async fn handle(&mut self, call: GetAll) -> Result<Values, CallError> {
        let offer = self.find_offer(&call.interface_name)?;
        Ok(self.values(offer)?)
    }
}

impl Handle<Get> for Invocation<'_> {
    async fn handle(&mut self, call: Get) -> Result<Value, CallError> {
        let offer = self.find_offer(&call.interface_name)?;
        let value = self.values(offer)?.remove(&call.property_name);
        value.ok_or_else(|| unknown_property(offer.interface(), &call.property_name))
    }
}

impl Handle<Set> for Invocation<'_> {
    async fn handle(&mut self, call: Set) -> Result<(), CallError> {
        let offer = self.find_offer(&call.interface_name)?;
        let name = &call.property_name;
        // An entry gives the checks and the messages that drawing has.
        let value = Entry::default().with(name, call.value);
        if offer == Offer::Layer {
            let change = layer_change(find_setting(offer, name)?, &value, name)?;
            self.change_layer(change).await
        } else {
            Ok(self.change_display(find_setting(offer, name)?, &value)?)
        }
    }
}

impl Invocation<'_> {
    /// No name stands for the object's one interface that has properties.
    fn find_offer(&self, name: &str) -> Result<Offer, CallError> {
        let offers = || self.object.offers().iter().copied();
        let is_meant = |interface: &Interface| {
            interface.name == name || (name.is_empty() && !interface.properties.is_empty())
        };
        offers()
            .find(|offer| is_meant(offer.interface()))
            .ok_or_else(|| {
                let all = listed(offers().map(|offer| offer.interface().name), "and");
                CallError::Standard(
                    "UnknownInterface",
                    format!(
                        "There is no interface {} here. This object has {all}.",
                        quoted(name)
                    ),
                )
            })
    }

    fn values(&self, offer: Offer) -> Result<Values, CallerError> {
        let display = &self.service.display;
        Ok(match (offer, &self.object) {
            (Offer::Display, _) => display.properties().to_values(),
            (Offer::Layer, Object::Layer(name)) => layer_values(display.scene.layer(name)?),
            _ => Values::new(),
        })
    }

    fn change_display(
        &mut self,
        setting: display::Setting,
        value: &Entry,
    ) -> Result<(), CallerError> {
        use display::Setting::{Backlight, CurrentScreen, Inverted, Power, ScreensPaused};
        let name = setting.name();
        let scene = &mut self.service.display.scene;
        match setting {
            CurrentScreen => scene.show_screen(value.need(name, Entry::text)?, self.now)?,
            ScreensPaused => scene.pause_screens(value.need(name, Entry::flag)?, self.now),
            Backlight | Power | Inverted => scene.adjust(adjustment(name, value)?, self.now),
        }
        Ok(())
    }
}

/// Reads the field `name` of `value` as a value of the display's property of that name, which must
/// be one that a layer can borrow.
pub(super) fn adjustment(name: &str, value: &Entry) -> Result<Adjustment, CallerError> {
    let percent = |value: &Entry, name: &str| value.integer_in(name, 0..=100);
    Ok(match lendable(name)? {
        Adjustment::Backlight(_) => Adjustment::Backlight(value.need(name, percent)? as u8),
        Adjustment::Power(_) => Adjustment::Power(value.need(name, Entry::flag)?),
        Adjustment::Inverted(_) => Adjustment::Inverted(value.need(name, Entry::flag)?),
    })
}

/// The setting of this name, with any value.
pub(super) fn lendable(name: &str) -> Result<Adjustment, CallerError> {
    let settings = [
        Adjustment::Backlight(0),
        Adjustment::Inverted(false),
        Adjustment::Power(false),
    ];
    let found = settings
        .into_iter()
        .find(|&setting| property_of(setting) == name);
    found.ok_or_else(|| {
        let names = settings.map(property_of);
        Reason::InvalidArgument.because(format!(
            "{} cannot be borrowed. {}A layer can borrow {}.",
            quoted(name),
            did_you_mean(name, names),
            listed(names, "and")
        ))
    })
}

/// Reads the field `name` of `value` as a value of `setting`.
pub(super) fn layer_change(
    setting: layer::Setting,
    value: &Entry,
    name: &str,
) -> Result<Change, CallerError> {
    Ok(match setting {
        layer::Setting::X => Change::X(value.need(name, Entry::position)?),
        layer::Setting::Y => Change::Y(value.need(name, Entry::position)?),
        layer::Setting::Z => Change::Z(value.need(name, Entry::position)? as i32),
        layer::Setting::Visible => Change::Visible(value.need(name, Entry::flag)?),
        layer::Setting::Transparent => Change::Transparent(value.need(name, Entry::flag)?),
        layer::Setting::Screen => Change::Screen(value.need(name, Entry::text)?.into()),
        layer::Setting::Timeout => Change::Timeout(value.need(name, Entry::length)? as u32),
        layer::Setting::ScreenOrder => {
            Change::ScreenOrder(value.need(name, Entry::position)? as i32)
        }
        layer::Setting::ScreenSeconds => {
            Change::ScreenSeconds(value.need(name, Entry::length)? as u32)
        }
    })
}

fn find_setting<S: Setting>(offer: Offer, name: &str) -> Result<S, CallError> {
    let interface = offer.interface();
    if interface
        .properties
        .iter()
        .all(|property| property.name != name)
    {
        return Err(unknown_property(interface, name));
    }
    let setting = S::ALL
        .iter()
        .copied()
        .find(|setting| setting.name() == name);
    setting
        .ok_or_else(|| CallError::Standard("PropertyReadOnly", format!("{name} can only be read.")))
}

fn unknown_property(interface: &Interface, name: &str) -> CallError {
    let names = || interface.properties.iter().map(|property| property.name);
    let nearest = did_you_mean(name, names());
    let all = listed(names(), "and");
    CallError::Standard(
        "UnknownProperty",
        format!(
            "{} has no property {}. {nearest}Its properties are {all}.",
            interface.name,
            quoted(name)
        ),
    )
}
