//! The methods of `org.ks0108d.Display1`.

use std::collections::BTreeMap;

use super::call::{Answer, Call, CallError};
use super::{Display, Service};
use crate::dbus::paths;
use crate::draw;
use crate::raster::Rect;
use crate::request::{Reason, at_most};
use crate::text::measure;

const MAX_WAITING_SYNCS: i64 = 4096;

impl Service {
    pub(super) async fn display_method(&mut self, call: &Call<'_>, method: &str) -> Answer {
        let now = self.now();
        let Display { scene, fonts, panel, simulator, .. } = &mut self.display;
        match method {
            "Sync" => {
                at_most(
                    "The number of waiting Sync calls",
                    self.syncs.len() as i64 + 1,
                    MAX_WAITING_SYNCS,
                    "Wait for the replies.",
                )?;
                self.syncs.push_back((panel.ticket(), call.message.clone()));
                return Ok(None);
            }
            "Snapshot" => return call.reply_with_picture(&self.wanted.picture),
            "Statistics" => {
                let broken = simulator
                    .as_ref()
                    .map(|simulator| ("broken_rules", simulator.module().broken_rules().values().sum()));
                return call.reply(&panel.statistics().into_iter().chain(broken).collect::<BTreeMap<&str, u64>>());
            }
            "MeasureText" => {
                let (text, font): (String, String) = call.arguments()?;
                let (width, height) = measure(fonts, &text, &font)?;
                return call.reply(&(width as i32, height as i32));
            }
            "CreateLayer" => {
                let (name, x, y, width, height, z): (String, i32, i32, i32, i32, i32) = call.arguments()?;
                let area = Rect::new(x.into(), y.into(), width.into(), height.into());
                scene.create_layer(self.callers.user(call.sender()).await?, &name, area, z, now)?;
                return call.reply(&paths::layer_object(&name)?);
            }
            "Notify" => {
                let (text, seconds): (String, i32) = call.arguments()?;
                let seconds = u32::try_from(seconds).map_err(|_| {
                    Reason::InvalidArgument.because(format!(
                        "\"seconds\" is {seconds}. It must be positive, or 0 to keep the message until it is dismissed."
                    ))
                })?;
                let picture = draw::notice(fonts, &text, scene.stage().width, scene.stage().height)?;
                // A caller that has left already may still notify.
                scene.notify(self.callers.user(call.sender()).await.ok(), picture, seconds, now)?;
            }
            "Refresh" => _ = panel.initialise(),
            "Dismiss" | "DismissAll" => scene.dismiss(method == "DismissAll", now),
            "NextScreen" | "PreviousScreen" => scene.step_screen(method == "NextScreen", now),
            _ => return Err(CallError::unknown_method(method)),
        }
        call.reply(&())
    }
}
