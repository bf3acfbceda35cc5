//! The methods of `org.ks0108d.Display1` for notifications.

use super::Invocation;
use crate::dbus::interfaces::display::{
    Dismiss, DismissAll, DismissNamed, ListNotifications, Notification, Notify, NotifyNamed,
};
use crate::dbus::{CallError, Handle};
use crate::draw;
use crate::request::Reason;
use crate::scene::Notice;
use crate::service::Display;

impl Handle<Notify> for Invocation<'_> {
    async fn handle(&mut self, call: Notify) -> Result<(), CallError> {
        let Notify { text, seconds } = call;
        let name = String::new();
        self.handle(NotifyNamed {
            name,
            text,
            seconds,
        })
        .await
    }
}

impl Handle<NotifyNamed> for Invocation<'_> {
    async fn handle(&mut self, call: NotifyNamed) -> Result<(), CallError> {
        let NotifyNamed {
            name,
            text,
            seconds,
        } = call;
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
        let pages = draw::notice_pages(fonts, &text, scene.stage().width, scene.stage().height)?;
        Ok(scene.notify(
            Notice {
                sender,
                name,
                text,
                seconds,
                pages,
            },
            self.now,
        )?)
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
    async fn handle(&mut self, _: ListNotifications) -> Result<Vec<Notification>, CallError> {
        let listed = |notice: &Notice| {
            let sender = notice.sender.map_or(-1, |user| user as i32);
            (
                notice.name.clone(),
                notice.text.clone(),
                notice.seconds as i32,
                sender,
            )
        };
        let queue = self.service.display.scene.notifications();
        Ok(queue.iter().map(listed).collect())
    }
}
