//! The methods of `org.ks0108d.Display1` for notifications.

use super::Invocation;
use crate::dbus::interfaces::display::{
    Dismiss, DismissAll, DismissNamed, HasNotification, ListNotifications, ListedNotification,
    Notify, NotifyNamed, PostNotification,
};
use crate::dbus::{CallError, Handle};
use crate::draw;
use crate::request::Reason;
use crate::scene::Notification;
use crate::service::Display;

impl Invocation<'_> {
    /// Queues the caller's notification, and returns its id.
    async fn post(
        &mut self,
        name: String,
        text: String,
        seconds: i64,
        is_bound: bool,
    ) -> Result<i64, CallError> {
        let seconds = u32::try_from(seconds).map_err(|_| {
            Reason::InvalidArgument.because(format!(
                "\"seconds\" is {seconds}. It must be positive, or 0 to keep the message until it \
                 is dismissed."
            ))
        })?;
        let sender = match self.user().await {
            Ok(user) => Some(user),
            // A caller that has left already may still notify, but a name has to be someone's.
            Err(_) if name.is_empty() => None,
            Err(error) => return Err(error.into()),
        };
        let Display { scene, fonts, .. } = &mut self.service.display;
        let paged =
            draw::notification_pages(fonts, &text, scene.config().width, scene.config().height)?;
        let notification = Notification {
            bound_to: is_bound.then(|| self.call.sender().into()),
            sender,
            name,
            text,
            seconds,
            pages: paged.pages,
            ..Notification::default()
        };
        Ok(scene.notify(notification, self.now)?)
    }
}

impl Handle<Notify> for Invocation<'_> {
    async fn handle(&mut self, call: Notify) -> Result<(), CallError> {
        let posted = self.post(String::new(), call.text, call.seconds.into(), false);
        posted.await.map(drop)
    }
}

impl Handle<NotifyNamed> for Invocation<'_> {
    async fn handle(&mut self, call: NotifyNamed) -> Result<(), CallError> {
        let posted = self.post(call.name, call.text, call.seconds.into(), false);
        posted.await.map(drop)
    }
}

impl Handle<PostNotification> for Invocation<'_> {
    async fn handle(&mut self, call: PostNotification) -> Result<i64, CallError> {
        let PostNotification { text, options } = call;
        options.refuse_unknown("option", &["name", "seconds", "bound", "replaces"])?;
        let name = options.text("name")?.unwrap_or_default();
        let seconds = options.position("seconds")?.unwrap_or(0);
        let is_bound = options.flag("bound")?.unwrap_or(false);
        if let Some(id) = options.integer_in("replaces", 0..=i64::MAX)? {
            let user = self.user().await?;
            self.service.display.scene.check_replaces(user, name, id)?;
        }
        self.post(name.into(), text, seconds, is_bound).await
    }
}

impl Handle<HasNotification> for Invocation<'_> {
    async fn handle(&mut self, call: HasNotification) -> Result<bool, CallError> {
        let queue = self.service.display.scene.notifications();
        Ok(queue.iter().any(|notification| notification.id == call.id))
    }
}

impl Handle<Dismiss> for Invocation<'_> {
    async fn handle(&mut self, _: Dismiss) -> Result<(), CallError> {
        self.service.display.scene.dismiss(false, self.now);
        Ok(())
    }
}

impl Handle<DismissAll> for Invocation<'_> {
    async fn handle(&mut self, _: DismissAll) -> Result<(), CallError> {
        self.service.display.scene.dismiss(true, self.now);
        Ok(())
    }
}

impl Handle<DismissNamed> for Invocation<'_> {
    async fn handle(&mut self, call: DismissNamed) -> Result<bool, CallError> {
        let user = self.user().await?;
        let scene = &mut self.service.display.scene;
        Ok(scene.dismiss_named(user, &call.name, self.now))
    }
}

impl Handle<ListNotifications> for Invocation<'_> {
    async fn handle(&mut self, _: ListNotifications) -> Result<Vec<ListedNotification>, CallError> {
        let listed = |notification: &Notification| {
            let sender = notification.sender.map_or(-1, |user| user as i32);
            (
                notification.name.clone(),
                notification.text.clone(),
                notification.seconds as i32,
                sender,
            )
        };
        let queue = self.service.display.scene.notifications();
        Ok(queue.iter().map(listed).collect())
    }
}
