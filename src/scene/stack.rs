//! Making, changing and removing layers, and who may.

use std::time::Duration;

use super::Scene;
use super::layer::{Change, Layer, LayerInfo, User};
use crate::draw::{Canvas, Command};
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, Reason, at_most, check_name, limits};
use crate::text::Fonts;
use crate::wording::{did_you_mean, quoted};

const ROOT: User = 0;

impl Scene {
    /// All of them, shown or not, in order of creation.
    pub fn layers(&self) -> impl Iterator<Item = &LayerInfo> {
        self.layers.iter().map(|layer| &layer.info)
    }

    /// Anyone may look. The error suggests a near name.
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
        check_size(area)?;
        if self.layers().any(|layer| layer.name == name) {
            let layer = self.owned(user, name)?;
            layer.info.area = area;
            layer.info.z = z;
            layer.drawn_at = now;
            layer.canvas.resize(area.width, area.height);
        } else {
            self.check_room_for_layer(user)?;
            self.layers.push(Layer::new(name, user, area, z, now));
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
        let in_general = |error: CallerError| (None, error);
        let layer = self.owned(user, name).map_err(in_general)?;
        let owner = layer.info.owner;
        let canvas = layer
            .canvas
            .after(commands, fonts, now)
            .map_err(|(index, error)| (Some(index), error))?;
        self.check_marquees(owner, name, &canvas, now)
            .map_err(in_general)?;
        let layer = self.owned(user, name).map_err(in_general)?;
        layer.canvas = canvas;
        layer.drawn_at = now;
        self.edits += 1;
        Ok(())
    }

    /// Only its owner and root may. After an error, nothing has changed.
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
            Change::Timeout(seconds) => {
                layer.info.timeout = seconds;
                layer.drawn_at = now;
            }
            Change::Bind(connection) => layer.bound_to = Some(connection),
            Change::TakeButtons(None) => layer.info.buttons_taken_by = None,
            Change::TakeButtons(connection) => {
                layer.info.buttons_taken_by = connection;
                self.wake(now);
            }
            Change::Screen(screen) => {
                check_name(&screen)?;
                layer.info.screen = screen;
                self.list_screens(now);
            }
        }
        self.edits += 1;
        Ok(())
    }

    /// Only its owner and root may. Its screen goes too, unless another layer has it.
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

    /// Whether anything would change if this connection closed.
    pub fn depends_on(&self, connection: &str) -> bool {
        let is_its = |name: &Option<String>| name.as_deref() == Some(connection);
        self.layers
            .iter()
            .any(|layer| is_its(&layer.bound_to) || is_its(&layer.info.buttons_taken_by))
    }

    /// For when the connection has closed: its bound layers go, and its others give the buttons up.
    pub fn forget(&mut self, connection: &str, now: Duration) {
        self.remove_layers(now, |layer| layer.bound_to.as_deref() == Some(connection));
        for layer in &mut self.layers {
            if layer
                .info
                .buttons_taken_by
                .take_if(|name| name == connection)
                .is_some()
            {
                self.edits += 1;
            }
        }
    }

    pub(super) fn remove_layers(&mut self, now: Duration, is_doomed: impl Fn(&Layer) -> bool) {
        let before = self.layers.len();
        self.layers.retain(|layer| !is_doomed(layer));
        if self.layers.len() < before {
            self.list_screens(now);
            self.edits += 1;
        }
    }

    fn check_room_for_layer(&self, user: User) -> Result<(), CallerError> {
        const CURE: &str = "Remove one first; `ks0108ctl layer list` shows them.";
        let own = self.layers().filter(|layer| layer.owner == user).count() as i64;
        let all = self.layers.len() as i64;
        at_most(
            "With this one, the number of your layers",
            own + 1,
            limits::LAYERS_PER_USER,
            CURE,
        )?;
        at_most(
            "With this one, the number of all layers",
            all + 1,
            limits::LAYERS,
            CURE,
        )
    }

    /// Counts the marquees of `owner` as if the layer `name` had `canvas`.
    fn check_marquees(
        &self,
        owner: User,
        name: &str,
        canvas: &Canvas,
        now: Duration,
    ) -> Result<(), CallerError> {
        let mut marquees = canvas.motion(now).len();
        for layer in &self.layers {
            if layer.info.owner == owner && layer.info.name != name {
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

fn check_size(Rect { width, height, .. }: Rect) -> Result<(), CallerError> {
    const CURE: &str = "Make it smaller.";
    if width < 1 || height < 1 {
        return Err(Reason::InvalidArgument.because(format!(
            "A layer cannot be {width}x{height}. Make its width and height at least 1."
        )));
    }
    at_most(
        "The longer side of the layer",
        width.max(height),
        limits::LAYER_SIDE,
        CURE,
    )?;
    at_most(
        "The area of the layer in dots",
        width * height,
        limits::LAYER_AREA,
        CURE,
    )
}
