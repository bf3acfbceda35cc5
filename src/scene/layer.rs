//! Layers, and who may do what to them.

use std::time::Duration;

use super::Scene;
use crate::draw::{Canvas, Command};
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, Reason, at_most, check_name, limits};
use crate::text::Fonts;
use crate::wording::{did_you_mean, quoted};

/// A Unix user id.
pub type User = u32;
const ROOT: User = 0;

/// Everything about a layer but its picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayerInfo {
    pub name: String,
    pub owner: User,
    pub area: Rect,
    pub z: i32,
    pub visible: bool,
    /// Dots that are off let what lies beneath show through.
    pub transparent: bool,
    /// Empty for a layer that shows on every screen.
    pub screen: String,
    /// Seconds without drawing until it is removed; 0 is never.
    pub timeout: u32,
}

#[derive(Clone, Debug)]
pub enum Change {
    X(i64),
    Y(i64),
    Z(i32),
    Visible(bool),
    Transparent(bool),
    Screen(String),
    Timeout(u32),
    /// Ties the layer to the connection of this name.
    Bind(String),
}

pub(super) struct Layer {
    pub info: LayerInfo,
    pub canvas: Canvas,
    pub drawn_at: Duration,
    pub bound_to: Option<String>,
}

impl Layer {
    pub fn expires_at(&self) -> Option<Duration> {
        (self.info.timeout > 0)
            .then(|| self.drawn_at + Duration::from_secs(self.info.timeout.into()))
    }
}

impl Scene {
    pub fn layers(&self) -> impl Iterator<Item = &LayerInfo> {
        self.layers.iter().map(|layer| &layer.info)
    }

    pub fn layer(&self, name: &str) -> Result<&LayerInfo, CallerError> {
        self.find(name).map(|index| &self.layers[index].info)
    }

    /// A layer's own dots at `now`, whether or not they show. Only its owner and root may look.
    pub fn layer_picture(
        &mut self,
        user: User,
        name: &str,
        now: Duration,
    ) -> Result<&Bitmap, CallerError> {
        let canvas = &mut self.owned(user, name)?.canvas;
        canvas.animate(now);
        Ok(canvas.dots())
    }

    /// If the layer exists, it keeps its picture and takes the new place and size.
    pub fn create_layer(
        &mut self,
        user: User,
        name: &str,
        area: Rect,
        z: i32,
        now: Duration,
    ) -> Result<(), CallerError> {
        check_name(name)?;
        if area.is_empty() {
            let Rect { width, height, .. } = area;
            return Err(Reason::InvalidArgument.because(format!(
                "A layer cannot be {width}x{height}. Make its width and height at least 1."
            )));
        }
        at_most(
            "The longer side of the layer",
            area.width.max(area.height),
            limits::LAYER_SIDE,
            "Make it smaller.",
        )?;
        at_most(
            "The area of the layer in dots",
            area.width * area.height,
            limits::LAYER_AREA,
            "Make it smaller.",
        )?;
        if self.layers().any(|layer| layer.name == name) {
            let layer = self.owned(user, name)?;
            layer.info.area = area;
            layer.info.z = z;
            layer.drawn_at = now;
            layer.canvas.resize(area.width, area.height);
        } else {
            const CURE: &str = "Remove one first; `ks0108ctl layer list` shows them.";
            let own = self.layers().filter(|layer| layer.owner == user).count() as i64;
            at_most(
                "With this one, the number of your layers",
                own + 1,
                limits::LAYERS_PER_USER,
                CURE,
            )?;
            at_most(
                "With this one, the number of all layers",
                self.layers.len() as i64 + 1,
                limits::LAYERS,
                CURE,
            )?;
            let info = LayerInfo {
                name: name.into(),
                owner: user,
                area,
                z,
                visible: true,
                transparent: false,
                screen: String::new(),
                timeout: 0,
            };
            self.layers.push(Layer {
                info,
                canvas: Canvas::new(area.width, area.height),
                drawn_at: now,
                bound_to: None,
            });
        }
        self.splash = None;
        self.edits += 1;
        Ok(())
    }

    /// As [`Scene::draw`]. An error that is not about one command has no index.
    pub fn draw_on_layer(
        &mut self,
        user: User,
        name: &str,
        commands: &[Command],
        fonts: &mut Fonts,
        now: Duration,
    ) -> Result<(), (Option<usize>, CallerError)> {
        let in_general = |refusal: CallerError| (None, refusal);
        let layer = self.owned(user, name).map_err(in_general)?;
        let owner = layer.info.owner;
        let canvas = layer
            .canvas
            .after(commands, fonts, now)
            .map_err(|(index, refusal)| (Some(index), refusal))?;
        let others = self
            .layers
            .iter()
            .filter(|layer| layer.info.owner == owner && layer.info.name != name);
        let marquees: usize = others
            .map(|layer| &layer.canvas)
            .chain([&canvas])
            .map(|canvas| canvas.motion(now).len())
            .sum();
        at_most(
            "The number of your marquees",
            marquees as i64,
            limits::MARQUEES_PER_USER,
            "Draw over one to stop it.",
        )
        .map_err(in_general)?;
        let layer = self.owned(user, name).map_err(in_general)?;
        layer.canvas = canvas;
        layer.drawn_at = now;
        self.edits += 1;
        Ok(())
    }

    pub fn change_layer(
        &mut self,
        user: User,
        name: &str,
        change: Change,
        now: Duration,
    ) -> Result<(), CallerError> {
        let layer = self.owned(user, name)?;
        match change {
            Change::X(x) => layer.info.area.x = x,
            Change::Y(y) => layer.info.area.y = y,
            Change::Z(z) => layer.info.z = z,
            Change::Visible(visible) => {
                layer.info.visible = visible;
                self.list_screens(now);
            }
            Change::Transparent(transparent) => layer.info.transparent = transparent,
            Change::Timeout(seconds) => (layer.info.timeout, layer.drawn_at) = (seconds, now),
            Change::Bind(connection) => layer.bound_to = Some(connection),
            Change::Screen(screen) => {
                check_name(&screen)?;
                layer.info.screen = screen;
                self.list_screens(now);
            }
        }
        self.edits += 1;
        Ok(())
    }

    pub fn remove_layer(
        &mut self,
        user: User,
        name: &str,
        now: Duration,
    ) -> Result<(), CallerError> {
        self.owned(user, name)?;
        self.remove_layers(now, |layer| layer.info.name == name);
        Ok(())
    }

    pub fn has_layers_bound_to(&self, connection: &str) -> bool {
        self.layers
            .iter()
            .any(|layer| layer.bound_to.as_deref() == Some(connection))
    }

    pub fn remove_layers_bound_to(&mut self, connection: &str, now: Duration) {
        self.remove_layers(now, |layer| layer.bound_to.as_deref() == Some(connection));
    }

    pub(super) fn remove_layers(&mut self, now: Duration, is_doomed: impl Fn(&Layer) -> bool) {
        if self.layers.extract_if(.., |layer| is_doomed(layer)).count() > 0 {
            self.list_screens(now);
            self.edits += 1;
        }
    }

    fn list_screens(&mut self, now: Duration) {
        let layers = self.layers.iter().map(|layer| &layer.info);
        self.screens.list(layers, self.settings.screens_paused, now);
    }

    fn find(&self, name: &str) -> Result<usize, CallerError> {
        self.layers()
            .position(|layer| layer.name == name)
            .ok_or_else(|| {
                Reason::NotFound.because(format!(
                    "There is no layer {}. {}It may have timed out; make it with CreateLayer or \
                     `ks0108ctl layer create`.",
                    quoted(name),
                    did_you_mean(name, self.layers().map(|layer| &layer.name))
                ))
            })
    }

    fn owned(&mut self, user: User, name: &str) -> Result<&mut Layer, CallerError> {
        let index = self.find(name)?;
        let layer = &mut self.layers[index];
        if user != ROOT && user != layer.info.owner {
            return Err(Reason::AccessDenied.because(format!(
                "The layer {} belongs to user {}, and you are user {user}. Use a layer of another \
                 name, or act as its owner or root.",
                quoted(name),
                layer.info.owner
            )));
        }
        Ok(layer)
    }
}
