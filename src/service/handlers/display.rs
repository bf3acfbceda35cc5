//! The methods of `org.ks0108d.Display1`.

use std::collections::BTreeMap;

use serde_bytes::ByteBuf;
use zbus::OwnedObjectPath;

use super::{Invocation, packed};
use crate::buttons::Button;
use crate::dbus::interfaces::display::{
    CreateLayer, NextScreen, PressButton, PreviousScreen, Refresh, Snapshot, Statistics, Sync,
};
use crate::dbus::{CallError, Handle, paths};
use crate::raster::Rect;
use crate::request::Reason;
use crate::service::Display;

impl Handle<Sync> for Invocation<'_> {
    async fn handle(&mut self, _: Sync) -> Result<(), CallError> {
        let ticket = self.service.display.panel.ticket();
        self.service.syncs.push(ticket, self.call.message.clone())?;
        self.is_deferred = true;
        Ok(())
    }
}

impl Handle<Snapshot> for Invocation<'_> {
    async fn handle(&mut self, _: Snapshot) -> Result<(i32, i32, ByteBuf), CallError> {
        Ok(packed(&self.service.appearance.picture))
    }
}

impl Handle<Refresh> for Invocation<'_> {
    async fn handle(&mut self, _: Refresh) -> Result<(), CallError> {
        self.service.display.panel.initialise();
        Ok(())
    }
}

impl Handle<Statistics> for Invocation<'_> {
    async fn handle(&mut self, _: Statistics) -> Result<BTreeMap<String, u64>, CallError> {
        let Display {
            panel, simulator, ..
        } = &self.service.display;
        let mut counters =
            BTreeMap::from(panel.statistics().map(|(name, count)| (name.into(), count)));
        if let Some(simulator) = simulator {
            let broken = simulator.module().broken_rules().values().sum();
            counters.insert("broken_rules".into(), broken);
        }
        Ok(counters)
    }
}

impl Handle<CreateLayer> for Invocation<'_> {
    async fn handle(&mut self, call: CreateLayer) -> Result<OwnedObjectPath, CallError> {
        let [x, y, width, height] = [call.x, call.y, call.width, call.height].map(i64::from);
        let area = Rect::new(x, y, width, height);
        let user = self.user().await?;
        let scene = &mut self.service.display.scene;
        scene.create_layer(user, &call.name, area, call.z, self.now)?;
        Ok(paths::layer_object(&call.name)?)
    }
}

impl Handle<NextScreen> for Invocation<'_> {
    async fn handle(&mut self, _: NextScreen) -> Result<(), CallError> {
        self.service.display.scene.step_screen(true, self.now);
        Ok(())
    }
}

impl Handle<PreviousScreen> for Invocation<'_> {
    async fn handle(&mut self, _: PreviousScreen) -> Result<(), CallError> {
        self.service.display.scene.step_screen(false, self.now);
        Ok(())
    }
}

impl Handle<PressButton> for Invocation<'_> {
    async fn handle(&mut self, call: PressButton) -> Result<(), CallError> {
        let button = call.name.parse::<Button>();
        let button = button.map_err(|why| Reason::InvalidArgument.because(why))?;
        Ok(self.service.press(button).await?)
    }
}
