//! `org.freedesktop.DBus.Properties`, for the display and its layers.

use super::Invocation;
use crate::dbus::interfaces::properties::{Get, GetAll, Set};
use crate::dbus::interfaces::{display, layer};
use crate::dbus::{CallError, Handle, Interface, Setting, Value, Values};
use crate::request::{CallerError, Entry, Reason};
use crate::scene::{LayerChange, SettingValue};
use crate::service::display::{layer_values, property_of};
use crate::service::object::{InterfaceKind, Object};
use crate::wording::{did_you_mean, listed, quoted};

impl Handle<GetAll> for Invocation<'_> {
    async fn handle(&mut self, call: GetAll) -> Result<Values, CallError> {
        let kind = self.find_interface(&call.interface_name)?;
        Ok(self.values(kind)?)
    }
}

impl Handle<Get> for Invocation<'_> {
    async fn handle(&mut self, call: Get) -> Result<Value, CallError> {
        let kind = self.find_interface(&call.interface_name)?;
        let value = self.values(kind)?.remove(&call.property_name);
        value.ok_or_else(|| unknown_property(kind.interface(), &call.property_name))
    }
}

impl Handle<Set> for Invocation<'_> {
    async fn handle(&mut self, call: Set) -> Result<(), CallError> {
        let kind = self.find_interface(&call.interface_name)?;
        let name = &call.property_name;
        // An entry gives the checks and the messages that drawing has.
        let value = Entry::default().with(name, call.value);
        if kind == InterfaceKind::Layer {
            let change = layer_change(find_setting(kind, name)?, &value, name)?;
            self.change_layer(change).await
        } else {
            Ok(self.change_display(find_setting(kind, name)?, &value)?)
        }
    }
}

impl Invocation<'_> {
    /// No name stands for the object's one interface that has properties.
    fn find_interface(&self, name: &str) -> Result<InterfaceKind, CallError> {
        let interfaces = || self.object.interfaces().iter().copied();
        let is_meant = |interface: &Interface| {
            interface.name == name || (name.is_empty() && !interface.properties.is_empty())
        };
        interfaces()
            .find(|kind| is_meant(kind.interface()))
            .ok_or_else(|| {
                let all = listed(interfaces().map(|kind| kind.interface().name), "and");
                CallError::Standard(
                    "UnknownInterface",
                    format!(
                        "There is no interface {} here. This object has {all}.",
                        quoted(name)
                    ),
                )
            })
    }

    fn values(&self, kind: InterfaceKind) -> Result<Values, CallerError> {
        let display = &self.service.display;
        Ok(match (kind, &self.object) {
            (InterfaceKind::Display, _) => display.properties().to_values(),
            (InterfaceKind::Layer, Object::Layer(name)) => layer_values(display.scene.layer(name)?),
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
            Backlight | Power | Inverted => scene.adjust(setting_value(name, value)?, self.now),
        }
        Ok(())
    }
}

/// Reads the field `name` of `value` as a value of the display's property of that name, which must
/// be one that a layer can borrow.
pub(super) fn setting_value(name: &str, value: &Entry) -> Result<SettingValue, CallerError> {
    let percent = |value: &Entry, name: &str| value.integer_in(name, 0..=100);
    Ok(match lendable(name)? {
        SettingValue::Backlight(_) => SettingValue::Backlight(value.need(name, percent)? as u8),
        SettingValue::Power(_) => SettingValue::Power(value.need(name, Entry::flag)?),
        SettingValue::Inverted(_) => SettingValue::Inverted(value.need(name, Entry::flag)?),
    })
}

/// The setting of this name, with any value.
pub(super) fn lendable(name: &str) -> Result<SettingValue, CallerError> {
    let settings = [
        SettingValue::Backlight(0),
        SettingValue::Inverted(false),
        SettingValue::Power(false),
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
) -> Result<LayerChange, CallerError> {
    Ok(match setting {
        layer::Setting::X => LayerChange::X(value.need(name, Entry::position)?),
        layer::Setting::Y => LayerChange::Y(value.need(name, Entry::position)?),
        layer::Setting::Z => LayerChange::Z(value.need(name, Entry::position)? as i32),
        layer::Setting::Visible => LayerChange::Visible(value.need(name, Entry::flag)?),
        layer::Setting::Transparent => LayerChange::Transparent(value.need(name, Entry::flag)?),
        layer::Setting::Screen => LayerChange::Screen(value.need(name, Entry::text)?.into()),
        layer::Setting::Timeout => LayerChange::Timeout(value.need(name, Entry::length)? as u32),
        layer::Setting::ScreenOrder => {
            LayerChange::ScreenOrder(value.need(name, Entry::position)? as i32)
        }
        layer::Setting::ScreenSeconds => {
            LayerChange::ScreenSeconds(value.need(name, Entry::length)? as u32)
        }
    })
}

fn find_setting<S: Setting>(kind: InterfaceKind, name: &str) -> Result<S, CallError> {
    let interface = kind.interface();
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
