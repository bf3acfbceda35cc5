//! Introspection, the object manager and `Peer`.

use std::collections::HashMap;

use super::call::{Answer, Call, CallError};
use super::object::Object;
use super::{Display, object, properties};
use crate::dbus::paths::{self};
use crate::dbus::schema;

pub fn method(call: &Call<'_>, method: &str, object: &Object, display: &Display) -> Answer {
    match method {
        "Introspect" => {
            let xml = schema::introspection(object.interfaces(), &object::children(call.path(), display));
            call.reply(&xml.map_err(|error| CallError::Standard("Failed", error.to_string()))?)
        }
        "GetManagedObjects" => {
            let layers = display
                .scene
                .layers()
                .map(|layer| Ok((paths::layer_object(&layer.name)?, properties::interfaces_of_layer(layer))));
            call.reply(&layers.collect::<zbus::Result<HashMap<_, _>>>()?)
        }
        _ => peer(call, method),
    }
}

/// These answer on any path.
pub fn peer(call: &Call<'_>, method: &str) -> Answer {
    match method {
        "Ping" => call.reply(&()),
        "GetMachineId" => call.reply(&zbus::fdo::machine_id().map_err(zbus::Error::from)?),
        _ => Err(CallError::unknown_method(method)),
    }
}
