//! The methods of `org.ks0108d.Display1` that say how much room text takes.

use std::collections::BTreeSet;

use super::Invocation;
use crate::dbus::interfaces::display::{MeasureNotification, MeasureText, MeasureTexts};
use crate::dbus::{CallError, Handle};
use crate::draw::notification_pages;
use crate::request::{CallerError, at_most, limits};
use crate::service::Display;
use crate::text::measure;

impl Invocation<'_> {
    fn measure(&mut self, text: &str, font: &str) -> Result<(i32, i32), CallerError> {
        let (width, height) = measure(&mut self.service.display.fonts, text, font)?;
        Ok((width as i32, height as i32))
    }
}

impl Handle<MeasureText> for Invocation<'_> {
    async fn handle(&mut self, call: MeasureText) -> Result<(i32, i32), CallError> {
        Ok(self.measure(&call.text, &call.font)?)
    }
}

impl Handle<MeasureTexts> for Invocation<'_> {
    async fn handle(&mut self, call: MeasureTexts) -> Result<Vec<(i32, i32)>, CallError> {
        let texts = &call.texts;
        let bytes: usize = texts.iter().map(|(text, _)| text.len()).sum();
        let fonts: BTreeSet<_> = texts.iter().map(|(_, font)| font).collect();
        for (what, amount, limit) in [
            ("The number of texts", texts.len(), limits::MEASURED_TEXTS),
            (
                "The length of all texts in bytes",
                bytes,
                limits::BATCH_TEXT,
            ),
            ("The number of fonts", fonts.len(), limits::BATCH_FONTS),
        ] {
            at_most(what, amount as i64, limit, "Measure them in several calls.")?;
        }
        let mut sizes = Vec::new();
        for (index, (text, font)) in texts.iter().enumerate() {
            let size = self.measure(text, font);
            sizes.push(size.map_err(|error| error.in_entry(index))?);
        }
        Ok(sizes)
    }
}

impl Handle<MeasureNotification> for Invocation<'_> {
    async fn handle(&mut self, call: MeasureNotification) -> Result<(i32, bool), CallError> {
        let Display { scene, fonts, .. } = &mut self.service.display;
        let paged = notification_pages(
            fonts,
            &call.text,
            scene.config().width,
            scene.config().height,
        )?;
        Ok((paged.pages.len() as i32, paged.is_cut))
    }
}
