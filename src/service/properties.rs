//! `org.freedesktop.DBus.Properties`, for the display and its layers.

use std::collections::BTreeMap;

use zbus::Variant;

use super::call::{Answer, Call, CallError};
use super::object::Object;
use super::{Display, Service};
use crate::dbus::schema::{
    Interface, {self},
};
use crate::request::{CallerError, Entry, Field};
use crate::scene::{Change, LayerInfo, Settings};
use crate::wording::{did_you_mean, listed, quoted};

pub type Values = BTreeMap<&'static str, Variant<'static>>;

/// The display's properties in a form that is cheap to compare after every call.
#[derive(Clone, PartialEq)]
pub struct DisplayInfo {
    size: (i64, i64),
    model: &'static str,
    healthy: bool,
    fonts: std::rc::Rc<[String]>,
    screens: Vec<String>,
    current_screen: String,
    notifications: usize,
    settings: Settings,
}

impl DisplayInfo {
    pub fn of(Display { scene, fonts, model, panel, .. }: &Display) -> Self {
        Self {
            size: (scene.stage().width, scene.stage().height),
            model,
            healthy: panel.progress.borrow().fault.is_none(),
            fonts: fonts.names(),
            screens: scene.screens().into(),
            current_screen: scene.current_screen().into(),
            notifications: scene.notifications(),
            settings: scene.settings(),
        }
    }

    pub fn values(&self) -> Values {
        Values::from([
            ("Width", (self.size.0 as i32).into()),
            ("Height", (self.size.1 as i32).into()),
            ("Model", self.model.into()),
            ("Healthy", self.healthy.into()),
            ("Fonts", self.fonts.to_vec().into()),
            ("Screens", self.screens.clone().into()),
            ("Notifications", (self.notifications as i32).into()),
            ("Power", self.settings.power.into()),
            ("Inverted", self.settings.inverted.into()),
            ("Backlight", i32::from(self.settings.backlight).into()),
            ("CurrentScreen", self.current_screen.clone().into()),
            ("ScreensPaused", self.settings.screens_paused.into()),
        ])
    }
}

pub fn of_layer(layer: &LayerInfo) -> Values {
    Values::from([
        ("Name", layer.name.clone().into()),
        ("Owner", (layer.owner as i32).into()),
        ("Width", (layer.area.width as i32).into()),
        ("Height", (layer.area.height as i32).into()),
        ("X", (layer.area.x as i32).into()),
        ("Y", (layer.area.y as i32).into()),
        ("Z", layer.z.into()),
        ("Visible", layer.visible.into()),
        ("Transparent", layer.transparent.into()),
        ("Screen", layer.screen.clone().into()),
        ("Timeout", (layer.timeout as i32).into()),
    ])
}

/// As the object manager lists a layer.
pub fn interfaces_of_layer(layer: &LayerInfo) -> BTreeMap<&'static str, Values> {
    BTreeMap::from([(schema::CANVAS_NAME, Values::new()), (schema::LAYER_NAME, of_layer(layer))])
}

impl Service {
    pub(super) async fn properties_method(&mut self, call: &Call<'_>, method: &str, object: &Object) -> Answer {
        match method {
            "GetAll" => call.reply(&self.values(object, find_interface(object, &call.arguments::<String>()?)?)?),
            "Get" => {
                let (interface, name): (String, String) = call.arguments()?;
                let interface = find_interface(object, &interface)?;
                call.reply(
                    self.values(object, interface)?
                        .get(name.as_str())
                        .ok_or_else(|| unknown_property(interface, &name))?,
                )
            }
            "Set" => {
                let (interface, name, value): (String, String, Field) = call.arguments()?;
                let interface = find_interface(object, &interface)?;
                let (.., access) = interface
                    .properties
                    .iter()
                    .find(|(known, ..)| *known == name)
                    .ok_or_else(|| unknown_property(interface, &name))?;
                if *access == schema::READ {
                    return Err(CallError::Standard("PropertyReadOnly", format!("{name} can only be read.")));
                }
                let value = Entry::default().with(&name, value);
                match object {
                    Object::Layer(layer) => {
                        let (user, now) = (self.callers.user(call.sender()).await?, self.now());
                        self.display.scene.change_layer(user, layer, layer_change(&name, &value)?, now)?;
                    }
                    _ => self.set_on_display(&name, &value)?,
                }
                call.reply(&())
            }
            _ => Err(CallError::unknown_method(method)),
        }
    }

    fn values(&self, object: &Object, interface: &Interface) -> Result<Values, CallerError> {
        Ok(match (interface.name, object) {
            (schema::DISPLAY_NAME, _) => DisplayInfo::of(&self.display).values(),
            (schema::LAYER_NAME, Object::Layer(name)) => of_layer(self.display.scene.layer(name)?),
            _ => Values::new(),
        })
    }

    fn set_on_display(&mut self, name: &str, value: &Entry) -> Result<(), CallerError> {
        let (now, scene) = (self.now(), &mut self.display.scene);
        let mut settings = scene.settings();
        match name {
            "CurrentScreen" => return scene.show_screen(value.need(name, Entry::text)?, now),
            "Backlight" => settings.backlight = value.need(name, |value, name| value.integer_in(name, 0..=100))? as u8,
            "Power" => settings.power = value.need(name, Entry::flag)?,
            "Inverted" => settings.inverted = value.need(name, Entry::flag)?,
            _ => settings.screens_paused = value.need(name, Entry::flag)?,
        }
        scene.switch(settings, now);
        Ok(())
    }
}

fn layer_change(name: &str, value: &Entry) -> Result<Change, CallerError> {
    Ok(match name {
        "X" => Change::X(value.need(name, Entry::position)?),
        "Y" => Change::Y(value.need(name, Entry::position)?),
        "Z" => Change::Z(value.need(name, Entry::position)? as i32),
        "Visible" => Change::Visible(value.need(name, Entry::flag)?),
        "Transparent" => Change::Transparent(value.need(name, Entry::flag)?),
        "Screen" => Change::Screen(value.need(name, Entry::text)?.into()),
        _ => Change::Timeout(value.need(name, Entry::length)? as u32),
    })
}

/// No name stands for the object's one interface that has properties.
fn find_interface(object: &Object, name: &str) -> Result<&'static Interface, CallError> {
    let interfaces = || object.interfaces().iter().copied();
    interfaces()
        .find(|interface| interface.name == name || (name.is_empty() && !interface.properties.is_empty()))
        .ok_or_else(|| {
            let all = listed(interfaces().map(|interface| interface.name), "and");
            CallError::Standard(
                "UnknownInterface",
                format!("There is no interface {} here. This object has {all}.", quoted(name)),
            )
        })
}

fn unknown_property(interface: &Interface, name: &str) -> CallError {
    let names = || interface.properties.iter().map(|(name, ..)| *name);
    let (nearest, all) = (did_you_mean(name, names()), listed(names(), "and"));
    CallError::Standard(
        "UnknownProperty",
        format!("{} has no property {}. {nearest}Its properties are {all}.", interface.name, quoted(name)),
    )
}
