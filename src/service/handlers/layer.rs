//! The methods of `org.ks0108d.Layer1`.

use serde_bytes::ByteBuf;

use super::{Invocation, packed};
use crate::dbus::interfaces::layer::{Bind, ReleaseButtons, Remove, Snapshot, TakeButtons};
use crate::dbus::{CallError, Handle};
use crate::scene::Change;
use crate::service::object::Object;

impl Invocation<'_> {
    /// Changes the layer that is called, if the caller may.
    pub(super) async fn change_layer(&mut self, change: Change) -> Result<(), CallError> {
        let name = self.layer_name()?;
        let user = self.user().await?;
        let scene = &mut self.service.display.scene;
        Ok(scene.change_layer(user, &name, change, self.now)?)
    }

    fn layer_name(&self) -> Result<String, CallError> {
        match &self.object {
            Object::Layer(name) => Ok(name.clone()),
            _ => Err(CallError::unknown_method(self.call.member())),
        }
    }
}

impl Handle<Remove> for Invocation<'_> {
    async fn handle(&mut self, _: Remove) -> Result<(), CallError> {
        let name = self.layer_name()?;
        let user = self.user().await?;
        let scene = &mut self.service.display.scene;
        Ok(scene.remove_layer(user, &name, self.now)?)
    }
}

impl Handle<Bind> for Invocation<'_> {
    async fn handle(&mut self, _: Bind) -> Result<(), CallError> {
        let connection = self.call.sender();
        self.change_layer(Change::Bind(connection.into())).await?;
        self.service.callers.watch(connection);
        Ok(())
    }
}

impl Handle<Snapshot> for Invocation<'_> {
    async fn handle(&mut self, _: Snapshot) -> Result<(i32, i32, ByteBuf), CallError> {
        let name = self.layer_name()?;
        let user = self.user().await?;
        let scene = &mut self.service.display.scene;
        Ok(packed(scene.layer_picture(user, &name, self.now)?))
    }
}

impl Handle<TakeButtons> for Invocation<'_> {
    async fn handle(&mut self, _: TakeButtons) -> Result<(), CallError> {
        let connection = self.call.sender();
        self.change_layer(Change::TakeButtons(Some(connection.into())))
            .await?;
        self.service.callers.watch(connection);
        Ok(())
    }
}

impl Handle<ReleaseButtons> for Invocation<'_> {
    async fn handle(&mut self, _: ReleaseButtons) -> Result<(), CallError> {
        self.change_layer(Change::TakeButtons(None)).await
    }
}
