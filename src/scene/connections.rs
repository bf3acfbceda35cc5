//! What lasts only as long as some program's connection.

use std::collections::BTreeSet;
use std::time::Duration;

use super::Scene;
use crate::request::Ending;

impl Scene {
    /// The names of the connections whose closing would change something.
    pub(crate) fn connections(&self) -> BTreeSet<&str> {
        let layers = self.layers();
        let of_layers = layers.flat_map(|layer| [&layer.bound_to, &layer.buttons_taken_by]);
        let of_notifications = self
            .notifications()
            .iter()
            .map(|notification| &notification.bound_to);
        let names = of_layers.chain(of_notifications);
        names.filter_map(Option::as_deref).collect()
    }

    /// For when the connection has closed: its bound layers and notifications go, and its other
    /// layers give the buttons up.
    pub fn forget(&mut self, connection: &str, now: Duration) {
        let is_its = |name: &Option<String>| name.as_deref() == Some(connection);
        let screen = self.screens.chosen().to_owned();
        let was_current = screen == self.screens.current();
        self.remove_layers(Ending::OwnerLeft, now, |layer| is_its(&layer.info.bound_to));
        // A D-Bus that ends may report its clients gone first, and they will be back.
        if self.settings.screens_paused && was_current && !self.screens().contains(&screen) {
            self.screens.show_or_await(&screen, now);
        }
        for layer in &mut self.layers {
            if is_its(&layer.info.buttons_taken_by) {
                layer.info.release_buttons();
                self.edits += 1;
            }
        }
        self.end_notifications(Ending::OwnerLeft, now, |notification| {
            is_its(&notification.bound_to)
        });
    }
}
