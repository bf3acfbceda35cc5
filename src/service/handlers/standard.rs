//! Introspection, the object manager and `Peer`.

use std::collections::HashMap;

use zbus::OwnedObjectPath;

use super::Invocation;
use crate::dbus::interfaces::introspectable::Introspect;
use crate::dbus::interfaces::object_manager::{GetManagedObjects, Interfaces};
use crate::dbus::interfaces::peer::{GetMachineId, Ping};
use crate::dbus::{CallError, Handle, introspect, paths};
use crate::service::display::layer_interfaces;
use crate::service::object::children;

impl Handle<Introspect> for Invocation<'_> {
    async fn handle(&mut self, _: Introspect) -> Result<String, CallError> {
        let interfaces = self.object.interfaces().iter().map(|kind| kind.interface());
        let children = children(self.call.path(), &self.service.display);
        Ok(introspect(interfaces, &children))
    }
}

impl Handle<GetManagedObjects> for Invocation<'_> {
    async fn handle(
        &mut self,
        _: GetManagedObjects,
    ) -> Result<HashMap<OwnedObjectPath, Interfaces>, CallError> {
        let mut objects = HashMap::new();
        for layer in self.service.display.scene.layers() {
            objects.insert(paths::layer_object(&layer.name)?, layer_interfaces(layer));
        }
        Ok(objects)
    }
}

impl Handle<Ping> for Invocation<'_> {
    async fn handle(&mut self, _: Ping) -> Result<(), CallError> {
        Ok(())
    }
}

impl Handle<GetMachineId> for Invocation<'_> {
    async fn handle(&mut self, _: GetMachineId) -> Result<String, CallError> {
        Ok(zbus::fdo::machine_id().map_err(zbus::Error::from)?)
    }
}
