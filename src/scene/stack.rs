//! Making, changing and removing layers, and who may.

use std::time::Duration;

use super::Scene;
use super::layer::{Layer, LayerChange, LayerInfo, User};
use crate::draw::{Canvas, Command};
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, Ending, Reason, at_most, limits};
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
    pub(crate) fn layer_picture(
        &mut self,
        user: User,
        name: &str,
        now: Duration,
    ) -> Result<&Bitmap, CallerError> {
        let index = self.owned(user, name)?;
        let canvas = &mut self.layers[index].canvas;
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
        let changes = [
            LayerChange::X(area.x),
            LayerChange::Y(area.y),
            LayerChange::Width(area.width),
            LayerChange::Height(area.height),
            LayerChange::Z(z),
        ];
        let layer = self.draft_layer(user, name, changes, now)?;
        self.store_layer(layer, now);
        Ok(())
    }

    /// Makes or changes a layer and draws on it, or else does nothing. A new one has the size of
    /// the stage. An error comes with the index of its command, if one is to blame.
    pub fn put_layer(
        &mut self,
        user: User,
        name: &str,
        changes: Vec<LayerChange>,
        commands: &[Command],
        fonts: &mut Fonts,
        now: Duration,
    ) -> Result<(), (Option<usize>, CallerError)> {
        let draft = self.draft_layer(user, name, changes, now);
        let mut layer = draft.map_err(|error| (None, error))?;
        layer.canvas = self.canvas_after(&layer, commands, fonts, now)?;
        let taken_before = self.layer(name).ok().map(|old| &old.taken_buttons);
        let taken = &layer.info.taken_buttons;
        if !taken.is_empty() && taken_before != Some(taken) {
            self.wake(now);
        }
        self.store_layer(layer, now);
        Ok(())
    }

    /// Only its owner and root may. After an error, nothing has changed.
    pub(crate) fn change_layer(
        &mut self,
        user: User,
        name: &str,
        change: LayerChange,
        now: Duration,
    ) -> Result<(), CallerError> {
        let index = self.owned(user, name)?;
        let restarts_timeout = matches!(change, LayerChange::Timeout(_));
        let wakes = change.wakes();
        let mut layer = self.draft_layer(user, name, [change], now)?;
        if !restarts_timeout {
            layer.drawn_at = self.layers[index].drawn_at;
        }
        if wakes {
            self.wake(now);
        }
        self.store_layer(layer, now);
        Ok(())
    }

    /// Only its owner and root may. Its screen goes too, unless another layer has it.
    pub(crate) fn remove_layer(
        &mut self,
        user: User,
        name: &str,
        now: Duration,
    ) -> Result<(), CallerError> {
        self.owned(user, name)?;
        self.remove_layers(Ending::Removed, now, |layer| layer.info.name == name);
        Ok(())
    }

    pub(super) fn remove_layers(
        &mut self,
        why: Ending,
        now: Duration,
        must_go: impl Fn(&Layer) -> bool,
    ) {
        let gone: Vec<Layer> = self.layers.extract_if(.., |layer| must_go(layer)).collect();
        if gone.is_empty() {
            return;
        }
        for Layer { info, .. } in gone {
            self.removed_layers.push((info.name, why));
        }
        self.list_screens(now);
        self.edits += 1;
    }

    /// The layers that have gone since the last call, by name, and why.
    pub(crate) fn take_removed_layers(&mut self) -> Vec<(String, Ending)> {
        std::mem::take(&mut self.removed_layers)
    }

    /// A copy of the layer, or a new one, after `changes`. It is not part of the scene yet.
    pub(super) fn draft_layer(
        &self,
        user: User,
        name: &str,
        changes: impl IntoIterator<Item = LayerChange>,
        now: Duration,
    ) -> Result<Layer, CallerError> {
        let (info, mut canvas) = if self.layers().any(|layer| layer.name == name) {
            let old = &self.layers[self.owned(user, name)?];
            (old.info.clone().after(changes, now)?, old.canvas.clone())
        } else {
            let info = LayerInfo::new(name, user, self.base.dots().bounds(), now);
            let info = info.after(changes, now)?;
            self.check_room_for_layer(user)?;
            (info, Canvas::default())
        };
        canvas.resize(info.area.width, info.area.height);
        Ok(Layer {
            info,
            canvas,
            drawn_at: now,
        })
    }

    /// Puts a draft into the scene, in place of the layer of its name if there is one.
    pub(super) fn store_layer(&mut self, layer: Layer, now: Duration) {
        let is_same = |old: &&mut Layer| old.info.name == layer.info.name;
        match self.layers.iter_mut().find(is_same) {
            Some(old) => *old = layer,
            None => self.layers.push(layer),
        }
        self.layers.sort_by_key(|layer| layer.info.created);
        self.list_screens(now);
        self.splash = None;
        self.edits += 1;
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

    /// The index of the layer, if `user` may change it.
    pub(super) fn owned(&self, user: User, name: &str) -> Result<usize, CallerError> {
        let index = self.find(name)?;
        let layer = &self.layers[index];
        if user != ROOT && user != layer.info.owner {
            return Err(Reason::AccessDenied.because(format!(
                "The layer {} belongs to user {}, and you are user {user}. Use a layer of another \
                 name, or act as its owner or root.",
                quoted(name),
                layer.info.owner
            )));
        }
        Ok(index)
    }
}
