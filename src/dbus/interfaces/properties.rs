//! `org.freedesktop.DBus.Properties`: reading and writing properties.

use crate::dbus::member::{methods, signals};
use crate::dbus::{Interface, Value, Values};
use crate::request::Field;

/// The interface's name.
pub const NAME: &str = "org.freedesktop.DBus.Properties";

/// The interface as data.
pub const INTERFACE: Interface = Interface {
    name: NAME,
    methods: METHODS,
    properties: &[],
    signals: SIGNALS,
};

methods! {
    /// Reads one property.
    Get(interface_name: String, property_name: String) -> (value: Value);
    /// Reads all the properties of an interface.
    GetAll(interface_name: String) -> (properties: Values);
    /// Writes one property. A number may be of any numeric type.
    Set(interface_name: String, property_name: String, value: Field);
}

signals! {
    /// Carries the new values.
    PropertiesChanged(
        interface_name: String,
        changed_properties: Values,
        invalidated_properties: Vec<String>
    );
}
