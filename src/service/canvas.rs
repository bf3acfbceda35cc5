//! `org.ks0108d.Canvas1`. The flat methods are entries of `Draw` in another spelling.

use serde_bytes::ByteBuf;

use super::Service;
use super::call::{Answer, Call, CallError};
use super::object::Object;
use crate::draw::Command;
use crate::request::Entry;

impl Service {
    pub(super) async fn draw(&mut self, call: &Call<'_>, method: &str, object: &Object) -> Answer {
        let is_batch = method == "Draw";
        let commands = if is_batch {
            Command::parse_batch(&call.arguments::<Vec<Entry>>()?)?
        } else {
            vec![Command::parse(&flat_entry(call, method)?)?]
        };
        let now = self.now();
        let outcome = match object {
            Object::Layer(name) => {
                let user = self.callers.user(call.sender()).await?;
                self.display.scene.draw_on_layer(user, name, &commands, &mut self.display.fonts, now)
            }
            _ => self
                .display
                .scene
                .draw(&commands, &mut self.display.fonts, now)
                .map_err(|(index, refusal)| (Some(index), refusal)),
        };
        match outcome {
            Ok(()) => call.reply(&()),
            Err((Some(index), refusal)) if is_batch => Err(refusal.in_entry(index).into()),
            Err((_, refusal)) => Err(refusal.into()),
        }
    }
}

fn flat_entry(call: &Call<'_>, method: &str) -> Result<Entry, CallError> {
    let at = |op: &str, x: i32, y: i32| Entry::new(op).with("x", x).with("y", y);
    let fill = method.starts_with("Fill");
    Ok(match method {
        "Clear" => Entry::new("clear"),
        "SetPixel" => {
            let (x, y, on): (i32, i32, bool) = call.arguments()?;
            at("pixel", x, y).with("on", on)
        }
        "DrawLine" => {
            let (x0, y0, x1, y1, on): (i32, i32, i32, i32, bool) = call.arguments()?;
            Entry::new("line").with("x0", x0).with("y0", y0).with("x1", x1).with("y1", y1).with("on", on)
        }
        "DrawRect" | "FillRect" => {
            let (x, y, width, height, on): (i32, i32, i32, i32, bool) = call.arguments()?;
            at("rect", x, y).with("width", width).with("height", height).with("fill", fill).with("on", on)
        }
        "DrawCircle" | "FillCircle" => {
            let (x, y, radius, on): (i32, i32, i32, bool) = call.arguments()?;
            at("circle", x, y).with("radius", radius).with("fill", fill).with("on", on)
        }
        "DrawText" => {
            let (x, y, text): (i32, i32, String) = call.arguments()?;
            at("text", x, y).with("text", text)
        }
        "DrawBitmap" => {
            let (x, y, width, height, rows): (i32, i32, i32, i32, ByteBuf) = call.arguments()?;
            at("bitmap", x, y).with("width", width).with("height", height).with("rows", rows.into_vec())
        }
        "Scroll" => {
            let (dx, dy): (i32, i32) = call.arguments()?;
            Entry::new("scroll").with("dx", dx).with("dy", dy)
        }
        "Print" => Entry::new("print").with("text", call.arguments::<String>()?),
        _ => return Err(CallError::unknown_method(method)),
    })
}
