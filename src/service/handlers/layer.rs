//! The methods of `org.ks0108d.Layer1`.

use std::collections::BTreeSet;

use serde_bytes::ByteBuf;

use super::properties::{lendable, setting_value};
use super::{Invocation, packed};
use crate::buttons::Button;
use crate::dbus::interfaces::layer::{
    Bind, Borrow, GiveBack, ReleaseButtons, Remove, Snapshot, TakeButtons, TakeSomeButtons,
};
use crate::dbus::{CallError, Handle};
use crate::request::{CallerError, Entry, Reason};
use crate::scene::LayerChange;
use crate::service::object::Object;

impl Invocation<'_> {
    /// Changes the layer that is called, if the caller may.
    pub(super) async fn change_layer(&mut self, change: LayerChange) -> Result<(), CallError> {
        let name = self.layer_name()?;
        let user = self.user().await?;
        let scene = &mut self.service.display.scene;
        Ok(scene.change_layer(user, &name, change, self.now)?)
    }

    async fn take_buttons(&mut self, buttons: BTreeSet<Button>) -> Result<(), CallError> {
        let connection = self.call.sender().into();
        self.change_layer(LayerChange::TakeButtons(connection, buttons))
            .await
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
        self.change_layer(LayerChange::Bind(connection.into()))
            .await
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
        self.take_buttons(Button::ALL.into()).await
    }
}

impl Handle<TakeSomeButtons> for Invocation<'_> {
    async fn handle(&mut self, call: TakeSomeButtons) -> Result<(), CallError> {
        self.take_buttons(parse_buttons(&call.buttons)?).await
    }
}

impl Handle<ReleaseButtons> for Invocation<'_> {
    async fn handle(&mut self, _: ReleaseButtons) -> Result<(), CallError> {
        self.take_buttons(BTreeSet::new()).await
    }
}

impl Handle<Borrow> for Invocation<'_> {
    async fn handle(&mut self, call: Borrow) -> Result<(), CallError> {
        let value = Entry::default().with(&call.setting, call.value);
        let value = setting_value(&call.setting, &value)?;
        let loan = self.service.display.scene.new_loan(value);
        self.change_layer(LayerChange::Borrow(loan)).await
    }
}

impl Handle<GiveBack> for Invocation<'_> {
    async fn handle(&mut self, call: GiveBack) -> Result<(), CallError> {
        let setting = lendable(&call.setting)?;
        self.change_layer(LayerChange::GiveBack(setting)).await
    }
}

pub(super) fn parse_buttons(names: &[String]) -> Result<BTreeSet<Button>, CallerError> {
    let buttons: Result<_, String> = names.iter().map(|name| name.parse::<Button>()).collect();
    buttons.map_err(|why| Reason::InvalidArgument.because(why))
}
