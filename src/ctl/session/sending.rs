//! Sending the daemon what it lacks.

use super::event::CanvasId;
use super::layer::{Loan, Presence};
use super::picture::Step;
use super::signals;
use super::state::{KeptCanvas, KeptNotification, Pacing, Removal, SharedState, State, boot_time};
use crate::ctl::client::{Failure, Link};
use crate::dbus::Setting;
use crate::dbus::interfaces::canvas::Draw;
use crate::dbus::interfaces::display::{DismissNamed, PostNotification, PutLayer, Sync};
use crate::dbus::interfaces::layer::{Borrow, GiveBack, Remove};
use crate::dbus::paths::{self, ROOT};
use crate::request::{CallerError, Entry, Reason};

/// One call for each thing that has changed, and then at most one `Sync`. Wishes that come meanwhile
/// overtake each other, so nothing is sent faster than the panel can show it.
pub async fn send_changes(
    shared: &SharedState,
    link: &Link,
    is_in_a_burst: bool,
) -> Result<(), Failure> {
    send_removals(shared, link).await?;
    let kept = |state: &mut State| {
        state
            .canvases
            .iter()
            .map(|kept| kept.canvas.clone())
            .collect()
    };
    let canvases: Vec<CanvasId> = shared.change(kept);
    for canvas in &canvases {
        send_canvas(shared, link, canvas).await?;
        send_loans(shared, link, canvas).await?;
    }
    send_notifications(shared, link).await?;
    match shared.read().pacing {
        Pacing::Always => {}
        Pacing::InBursts if is_in_a_burst => {}
        Pacing::InBursts | Pacing::Never => return Ok(()),
    }
    match link.ask(Sync {}).await {
        // A panel that is unplugged for a while is no reason to stop.
        Err(Failure::Refused(_)) => Ok(()),
        outcome => outcome,
    }
}

async fn send_removals(shared: &SharedState, link: &Link) -> Result<(), Failure> {
    while let Some(removal) = shared.change(State::take_removal) {
        let outcome = match removal.clone() {
            Removal::Layer(name) => link.call(&paths::of_layer(&name), Remove {}).await,
            Removal::Notification(name) => link.ask(DismissNamed { name }).await.map(drop),
        };
        // Any other failure means that it has gone already.
        if outcome.as_ref().is_err_and(Failure::is_passing) {
            shared.change(|state| state.removals.push_front(removal));
            return outcome;
        }
    }
    Ok(())
}

async fn send_canvas(shared: &SharedState, link: &Link, canvas: &CanvasId) -> Result<(), Failure> {
    let taken = on_canvas(shared, canvas, |KeptCanvas { picture, layer, .. }| {
        let step = picture.take();
        let layer = layer.as_mut();
        (
            layer.and_then(|layer| layer.take_settings(step.is_some())),
            step,
        )
    });
    let (settings, step) = taken.unwrap_or_default();
    let commands = step
        .as_ref()
        .map_or(Vec::new(), |step| step.entries.to_vec());
    let sent_at = boot_time();
    let outcome = match (canvas, settings.clone()) {
        (CanvasId::Layer(name), Some(settings)) => {
            let name = name.clone();
            let call = PutLayer {
                name,
                settings,
                commands,
            };
            link.ask(call).await.map(drop)
        }
        _ if step.is_some() => link.call(&canvas.path(), Draw { commands }).await,
        _ => return Ok(()),
    };

    let presence = on_canvas(shared, canvas, |kept| {
        kept.picture.end_call();
        let layer = kept.layer.as_mut()?;
        layer.end_call();
        match (&outcome, &settings) {
            (Err(_), Some(settings)) => layer.put_back(settings),
            // If the daemon had it already, no signal has said so.
            (Ok(()), Some(_)) if layer.presence == Presence::Missing => {
                layer.presence = Presence::There;
            }
            _ => {}
        }
        Some(layer.presence)
    });
    let Some(step) = step else { return outcome };
    let put_back = |step| on_canvas(shared, canvas, |kept| kept.picture.put_back(step));
    match (outcome, presence) {
        // The command has removed the layer meanwhile.
        (_, None) => {}
        // It has gone since, with what was drawn.
        (Ok(()), Some(Some(Presence::TimedOut | Presence::Removed))) => {}
        (Ok(()), _) => {
            on_canvas(shared, canvas, |kept| kept.picture.confirm(step, sent_at));
        }
        // The layer went while the call was on its way, and the picture brings it back.
        (Err(Failure::Refused(_)), Some(Some(Presence::TimedOut | Presence::Missing)))
            if settings.is_none() =>
        {
            put_back(step);
        }
        (Err(Failure::Refused(error)), Some(presence))
            if presence != Some(Presence::Removed) && error.reason != Reason::AccessDenied =>
        {
            let is_there = presence == Some(Presence::There);
            report_refusal(shared, link, canvas, is_there, &step, error).await;
        }
        (Err(failure), _) => {
            put_back(step);
            return Err(failure);
        }
    }
    Ok(())
}

async fn report_refusal(
    shared: &SharedState,
    link: &Link,
    canvas: &CanvasId,
    is_a_layer_that_exists: bool,
    step: &Step,
    error: CallerError,
) {
    let path = match is_a_layer_that_exists {
        true => canvas.path(),
        false => ROOT.into(),
    };
    let refusal = link.explain(&path, &step.entries, error).await;
    shared.change(|state| {
        state.refusals.retain(|(refused, _)| refused != canvas);
        state.refusals.push_back((canvas.clone(), refusal));
    });
}

async fn send_loans(shared: &SharedState, link: &Link, canvas: &CanvasId) -> Result<(), Failure> {
    let unsent = |kept: &mut KeptCanvas| kept.layer.as_ref()?.unsent_loan().cloned();
    while let Some(loan) = on_canvas(shared, canvas, unsent).flatten() {
        let sent_at = boot_time();
        // Word that someone has overridden the loan means nothing until it is known to have begun.
        shared.change(|state| state.held_signals = Some(Vec::new()));
        let outcome = match send_loan(link, &canvas.path(), &loan).await {
            // The layer has just gone. If it is made again, so are its loans.
            Err(Failure::Refused(error)) if error.reason == Reason::NotFound => Ok(()),
            outcome => outcome,
        };
        on_canvas(shared, canvas, |kept| {
            let layer = kept.layer.as_mut().filter(|_| outcome.is_ok());
            layer.map(|layer| layer.confirm_loan(&loan, sent_at))
        });
        shared.change(signals::hear_held);
        outcome?;
    }
    Ok(())
}

async fn send_loan(link: &Link, path: &str, loan: &Loan) -> Result<(), Failure> {
    let setting = loan.setting.name().to_owned();
    match loan.value.clone() {
        Some(value) => link.call(path, Borrow { setting, value }).await,
        None => link.call(path, GiveBack { setting }).await,
    }
}

async fn send_notifications(shared: &SharedState, link: &Link) -> Result<(), Failure> {
    let take_unsent = |state: &mut State| {
        let kept = state.notifications.iter_mut().find(|kept| !kept.is_sent)?;
        kept.is_sent = true;
        // Word of its end means nothing until the reply has brought its id.
        state.held_signals = Some(Vec::new());
        Some((kept.name.clone(), kept.text.clone(), kept.id))
    };
    while let Some((name, text, id)) = shared.change(take_unsent) {
        let options = Entry::default()
            .with("name", name.as_str())
            .with("bound", true)
            .maybe("replaces", id);
        let outcome = link.ask(PostNotification { text, options }).await;
        shared.change(|state| {
            if let (Some(kept), Ok(id)) = (state.notification(&name), &outcome) {
                (kept.id, kept.is_refused) = (Some(*id), false);
            }
            signals::hear_held(state);
        });
        match outcome {
            Ok(_) => {}
            Err(Failure::Refused(error)) => shared.change(|state| {
                if let Some(kept) = state.notification(&name) {
                    hear_refusal(kept, &error, id.is_some());
                }
            }),
            // The next daemon is sent all of them.
            Err(failure) => return Err(failure),
        }
    }
    Ok(())
}

/// A full queue or a text that is too long must not end a display.
fn hear_refusal(kept: &mut KeptNotification, error: &CallerError, was_a_replacement: bool) {
    if error.reason == Reason::NotFound && was_a_replacement {
        // A dismissal would have been heard by now, so a restart has lost it.
        kept.start_afresh();
    } else if !std::mem::replace(&mut kept.is_refused, true) {
        crate::program::warn(format!("A notification is not shown. {error}"));
    }
}

/// `None` if the command has removed the canvas.
fn on_canvas<T>(
    shared: &SharedState,
    canvas: &CanvasId,
    act: impl FnOnce(&mut KeptCanvas) -> T,
) -> Option<T> {
    shared.change(|state| state.kept(canvas).map(act))
}
