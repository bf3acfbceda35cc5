//! Running the parts of the bridge side by side.

use std::time::Duration;

use super::controls::Controls;
use super::inbox::Inbox;
use super::reporter::{self, Reporter};
use super::screens::PayloadScreens;
use crate::ctl::broker::{Broker, Outbox};
use crate::ctl::client::Client;
use crate::ctl::session::{CanvasId, Event, Interests, Session, StopSignals, Trouble};
use crate::mqtt::{BridgeId, InputTopic};
use crate::program::ProgramError;

/// Serves until it is stopped. However it ends, the broker then publishes the last will.
pub async fn serve(
    client: &Client,
    mut broker: Broker,
    id: BridgeId,
    shows_picture: bool,
) -> Result<(), ProgramError> {
    let interests = Interests {
        all_presses: true,
        frames: shows_picture,
        ..Interests::default()
    };
    // A daemon that runs is met before the broker, so that the first status is not `offline`.
    let session = match Session::start(client, interests).await {
        Ok(session) => session,
        Err(_) => Session::start_anyway(client, interests).await?,
    };
    let mut stop = StopSignals::listen()?;
    let outbox = Outbox::default();
    let inbox = Inbox::subscribe(&id, &outbox);
    broker.last_will = Some(reporter::last_will(&id));
    let reporter = Reporter::new(id, outbox.clone(), shows_picture);
    let controls = Controls::new(&session, &inbox);
    let is_at_once =
        |topic: &InputTopic| !matches!(topic, InputTopic::Screen(_) | InputTopic::Current);
    // In this order, so that in a flood of screens the doorbell gets its turn first.
    let outcome = tokio::select! {
        biased;
        () = stop.received() => Ok(()),
        never = controls.serve(is_at_once) => match never {},
        never = controls.serve(|topic| *topic == InputTopic::Current) => match never {},
        error = follow_the_display(&session, &inbox, &controls, reporter) => Err(error),
        () = broker.stay_connected(&outbox, |event| inbox.hear(&broker.address, event)) => Ok(()),
    };
    session.close().await;
    outcome
}

/// Keeps the screens and the published state up to date. Returns when the session has ended.
async fn follow_the_display(
    session: &Session,
    inbox: &Inbox,
    controls: &Controls<'_>,
    mut reporter: Reporter,
) -> ProgramError {
    let mut screens = PayloadScreens::new(session, inbox);
    loop {
        screens.update();
        let changed = inbox.changed();
        let next_report = report(session, inbox, &mut reporter).await;
        let next_update = next_report.into_iter().chain(screens.next_update()).min();
        let news = tokio::select! {
            biased;
            news = session.next() => news,
            () = screens.finish_one() => continue,
            () = changed => continue,
            () = inbox.alarm(next_update) => continue,
        };
        match news {
            Ok(event) => {
                screens.arranger.hear(session, &event);
                match event {
                    Event::Press(CanvasId::Root, button) => reporter.press(button),
                    Event::Frame | Event::DaemonCame => reporter.note_frame(),
                    Event::DisplayChanged => {
                        controls.note_brightness(session.display().map_or(0, |now| now.backlight));
                        inbox.wake_all();
                    }
                    _ => {}
                }
            }
            Err(Trouble::Refused(canvas, refusal)) => {
                screens.arranger.hear_refusal(session, &canvas, refusal);
            }
            Err(Trouble::Fatal(error)) => return error,
        }
    }
}

/// Publishes what has changed, and gives the time at which to do so again.
async fn report(session: &Session, inbox: &Inbox, reporter: &mut Reporter) -> Option<Duration> {
    let link = session.link();
    // Two bridges that both lack a daemon must not answer each other's `offline` for ever.
    let must_answer_twin = inbox.has_twin_left.take() && link.is_some();
    if inbox.must_publish_again.take() || must_answer_twin {
        reporter.forget_published();
    }
    if inbox.was_picture_announced.take() {
        reporter.remove_unwanted_picture();
    }
    let display = session.display().filter(|_| link.is_some());
    reporter.update(inbox.now(), display.as_ref());
    reporter.update_picture(inbox.now(), &link?).await;
    reporter.next_update()
}
