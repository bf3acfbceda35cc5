//! `org.ks0108d.Canvas1`. The flat methods are entries of `Draw` in another spelling.

use super::{Invocation, name_the_entry};
use crate::dbus::interfaces::canvas::{
    CheckDraw, Clear, Draw, DrawBitmap, DrawCircle, DrawLine, DrawRect, DrawText, FillCircle,
    FillRect, Print, RefusedEntry, Scroll, SetPixel,
};
use crate::dbus::{CallError, Handle};
use crate::draw::Command;
use crate::request::{CallerError, Entry};
use crate::service::Display;
use crate::service::object::Object;

impl Invocation<'_> {
    async fn draw_one(&mut self, entry: &Entry) -> Result<(), CallError> {
        let outcome = self.paint(&[Command::parse(entry)?]).await;
        outcome.map_err(|(_, error)| error.into())
    }

    /// An error comes with the index of its command, if one is to blame.
    async fn paint(&mut self, commands: &[Command]) -> Result<(), (Option<usize>, CallerError)> {
        let Display { scene, fonts, .. } = &mut self.service.display;
        let Object::Layer(name) = &self.object else {
            let outcome = scene.draw(commands, fonts, self.now);
            return outcome.map_err(|(index, error)| (Some(index), error));
        };
        let user = self.service.callers.user(self.call.sender()).await;
        let user = user.map_err(|error| (None, error))?;
        scene.draw_on_layer(user, name, commands, fonts, self.now)
    }
}

impl Handle<Draw> for Invocation<'_> {
    async fn handle(&mut self, call: Draw) -> Result<(), CallError> {
        let commands = Command::parse_batch(&call.commands)?;
        Ok(self.paint(&commands).await.map_err(name_the_entry)?)
    }
}

impl Handle<CheckDraw> for Invocation<'_> {
    async fn handle(&mut self, call: CheckDraw) -> Result<Vec<RefusedEntry>, CallError> {
        let layer = match &self.object {
            Object::Layer(name) => {
                let user = self.service.callers.user(self.call.sender()).await?;
                Some((user, name.as_str()))
            }
            _ => None,
        };
        let Display { scene, fonts, .. } = &mut self.service.display;
        let refusals = scene.check_drawing(layer, &call.commands, fonts, self.now)?;
        let listed = |(index, error): (Option<usize>, CallerError)| {
            let index = index.map_or(-1, |index| index as i32);
            (index, error.reason.name(), error.message)
        };
        Ok(refusals.into_iter().map(listed).collect())
    }
}

impl Handle<Clear> for Invocation<'_> {
    async fn handle(&mut self, _: Clear) -> Result<(), CallError> {
        self.draw_one(&Entry::new("clear")).await
    }
}

impl Handle<SetPixel> for Invocation<'_> {
    async fn handle(&mut self, call: SetPixel) -> Result<(), CallError> {
        let entry = Entry::new("pixel")
            .with("x", call.x)
            .with("y", call.y)
            .with("on", call.on);
        self.draw_one(&entry).await
    }
}

impl Handle<DrawLine> for Invocation<'_> {
    async fn handle(&mut self, call: DrawLine) -> Result<(), CallError> {
        let entry = Entry::new("line")
            .with("x0", call.x0)
            .with("y0", call.y0)
            .with("x1", call.x1)
            .with("y1", call.y1)
            .with("on", call.on);
        self.draw_one(&entry).await
    }
}

impl Handle<DrawRect> for Invocation<'_> {
    async fn handle(&mut self, call: DrawRect) -> Result<(), CallError> {
        let entry = Entry::new("rect")
            .with("x", call.x)
            .with("y", call.y)
            .with("width", call.width)
            .with("height", call.height)
            .with("on", call.on);
        self.draw_one(&entry).await
    }
}

impl Handle<FillRect> for Invocation<'_> {
    async fn handle(&mut self, call: FillRect) -> Result<(), CallError> {
        let entry = Entry::new("rect")
            .with("x", call.x)
            .with("y", call.y)
            .with("width", call.width)
            .with("height", call.height)
            .with("on", call.on)
            .with("fill", true);
        self.draw_one(&entry).await
    }
}

impl Handle<DrawCircle> for Invocation<'_> {
    async fn handle(&mut self, call: DrawCircle) -> Result<(), CallError> {
        let entry = Entry::new("circle")
            .with("x", call.x)
            .with("y", call.y)
            .with("radius", call.radius)
            .with("on", call.on);
        self.draw_one(&entry).await
    }
}

impl Handle<FillCircle> for Invocation<'_> {
    async fn handle(&mut self, call: FillCircle) -> Result<(), CallError> {
        let entry = Entry::new("circle")
            .with("x", call.x)
            .with("y", call.y)
            .with("radius", call.radius)
            .with("on", call.on)
            .with("fill", true);
        self.draw_one(&entry).await
    }
}

impl Handle<DrawText> for Invocation<'_> {
    async fn handle(&mut self, call: DrawText) -> Result<(), CallError> {
        let entry = Entry::new("text")
            .with("x", call.x)
            .with("y", call.y)
            .with("text", call.text);
        self.draw_one(&entry).await
    }
}

impl Handle<DrawBitmap> for Invocation<'_> {
    async fn handle(&mut self, call: DrawBitmap) -> Result<(), CallError> {
        let entry = Entry::new("bitmap")
            .with("x", call.x)
            .with("y", call.y)
            .with("width", call.width)
            .with("height", call.height)
            .with("rows", call.rows.into_vec());
        self.draw_one(&entry).await
    }
}

impl Handle<Scroll> for Invocation<'_> {
    async fn handle(&mut self, call: Scroll) -> Result<(), CallError> {
        let entry = Entry::new("scroll").with("dx", call.dx).with("dy", call.dy);
        self.draw_one(&entry).await
    }
}

impl Handle<Print> for Invocation<'_> {
    async fn handle(&mut self, call: Print) -> Result<(), CallError> {
        let entry = Entry::new("print").with("text", call.text);
        self.draw_one(&entry).await
    }
}
