//! Drawing on the base canvas and on layers.

use std::time::Duration;

use super::Scene;
use super::layer::{Layer, LayerInfo, User};
use crate::draw::{Canvas, Command};
use crate::request::{CallerError, Entry, at_most, limits};
use crate::text::Fonts;

impl Scene {
    /// Draws on the base canvas: all of `commands` or none. An error comes with the index of its command.
    pub fn draw(
        &mut self,
        commands: &[Command],
        fonts: &mut Fonts,
        now: Duration,
    ) -> Result<(), (usize, CallerError)> {
        self.base = self.base.after(commands, fonts, now)?;
        self.splash = None;
        self.count_passing_edit();
        Ok(())
    }

    /// As [`Scene::draw`]. An error that is not about one command has no index.
    pub(crate) fn draw_on_layer(
        &mut self,
        user: User,
        name: &str,
        commands: &[Command],
        fonts: &mut Fonts,
        now: Duration,
    ) -> Result<(), (Option<usize>, CallerError)> {
        let index = self.owned(user, name).map_err(|error| (None, error))?;
        let canvas = self.canvas_after(&self.layers[index], commands, fonts, now)?;
        let layer = &mut self.layers[index];
        layer.canvas = canvas;
        layer.drawn_at = now;
        self.count_passing_edit();
        Ok(())
    }

    /// What drawing `entries` on the layer of this name, or else on the base canvas, would be refused
    /// for. Each error has the index of its entry, if one is to blame.
    pub(crate) fn check_drawing(
        &self,
        layer: Option<(User, &str)>,
        entries: &[Entry],
        fonts: &mut Fonts,
        now: Duration,
    ) -> Result<Vec<(Option<usize>, CallerError)>, CallerError> {
        let Some((user, name)) = layer else {
            return Ok(self.base.try_each(entries, fonts, now).1);
        };
        let layer = &self.layers[self.owned(user, name)?];
        let (canvas, mut refusals) = layer.canvas.try_each(entries, fonts, now);
        if let Err(error) = self.check_marquees(&layer.info, &canvas, now) {
            refusals.insert(0, (None, error));
        }
        Ok(refusals)
    }

    pub(super) fn canvas_after(
        &self,
        layer: &Layer,
        commands: &[Command],
        fonts: &mut Fonts,
        now: Duration,
    ) -> Result<Canvas, (Option<usize>, CallerError)> {
        let painted = layer.canvas.after(commands, fonts, now);
        let canvas = painted.map_err(|(index, error)| (Some(index), error))?;
        self.check_marquees(&layer.info, &canvas, now)
            .map_err(|error| (None, error))?;
        Ok(canvas)
    }

    /// Counts the marquees of its owner as if `changed` had `canvas`.
    fn check_marquees(
        &self,
        changed: &LayerInfo,
        canvas: &Canvas,
        now: Duration,
    ) -> Result<(), CallerError> {
        let mut marquees = canvas.motion(now).len();
        for layer in &self.layers {
            if layer.info.owner == changed.owner && layer.info.name != changed.name {
                marquees += layer.canvas.motion(now).len();
            }
        }
        at_most(
            "The number of your marquees",
            marquees as i64,
            limits::MARQUEES_PER_USER,
            "Draw over one to stop it.",
        )
    }
}
