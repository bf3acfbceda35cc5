//! Running the commands of buttons: asking first, and telling of a failure.

use std::time::{Duration, Instant};

use tokio::task::JoinSet;

use crate::buttons::Button;
use crate::ctl::menu::{Menu, MenuAnswer};
use crate::ctl::session::{Event, Session};
use crate::ctl::sources::run_button;
use crate::dashboard::source::ShellCommand;
use crate::program;
use crate::wording::quoted;

/// A question closes after this long without a press.
const QUESTION_TIME: Duration = Duration::from_secs(15);
/// How long the daemon may take to open a question.
const OPENING_TIME: Duration = Duration::from_secs(10);
/// How long word of a failure shows.
const FAILURE_TIME: Duration = Duration::from_secs(10);
/// Further presses are passed over until one of the commands has ended.
const MOST_RUNNING: usize = 16;
/// No comes first, so that a second press by accident does nothing.
const ANSWERS: [&str; 2] = ["No", "Yes"];
const YES: MenuAnswer = MenuAnswer::Chosen(1);

/// A press of a button that has a command.
pub struct ButtonPress {
    pub screen: String,
    pub button: Button,
    pub command: ShellCommand,
}

struct Question {
    menu: Menu,
    press: ButtonPress,
    closes_at: Instant,
}

#[derive(Default)]
pub struct ButtonCommands {
    /// Each gives what to say of its failure.
    running: JoinSet<Result<(), String>>,
    question: Option<Question>,
    failure_shown_until: Option<Instant>,
}

impl ButtonCommands {
    /// Runs the command, or asks the `question` first.
    pub async fn press(&mut self, session: &Session, press: ButtonPress, question: Option<String>) {
        let Some(question) = question else {
            return self.start(press);
        };
        // A press may have been on its way while the menu opened.
        if self.question.is_some() {
            return;
        }
        let answers = ANSWERS.map(String::from);
        let (width, _) = session.size(&session.chosen_canvas());
        let opening = Menu::open(
            session,
            Some(&question),
            font_for(&question, width),
            &answers,
        );
        match tokio::time::timeout(OPENING_TIME, opening).await {
            Ok(Ok(menu)) => {
                let closes_at = Instant::now() + QUESTION_TIME;
                self.question = Some(Question {
                    menu,
                    press,
                    closes_at,
                });
            }
            Ok(Err(error)) => program::warn(format!("Cannot ask {}. {error}", quoted(&question))),
            Err(_) => program::warn(format!(
                "Cannot ask {}: ks0108d does not answer.",
                quoted(&question)
            )),
        }
    }

    /// Takes each event of the session.
    pub fn hear(&mut self, session: &Session, event: &Event) {
        let Some(question) = &mut self.question else {
            return;
        };
        if matches!(event, Event::Press(..)) {
            question.closes_at = Instant::now() + QUESTION_TIME;
        }
        if let Some(answer) = question.menu.heed(session, event)
            && let Some(press) = self.close_question(session)
            && answer == YES
        {
            self.start(press);
        }
    }

    /// The screen whose question is open.
    pub fn asking_screen(&self) -> Option<&str> {
        Some(&self.question.as_ref()?.press.screen)
    }

    /// Gives what was asked about.
    pub fn close_question(&mut self, session: &Session) -> Option<ButtonPress> {
        let Question { menu, press, .. } = self.question.take()?;
        menu.close(session);
        Some(press)
    }

    /// Waits for a command or a time to run out, and acts on it. Safe to cancel.
    pub async fn next(&mut self, session: &Session) {
        let notification = format!("dashboard-{}-button", std::process::id());
        let closes_at = self.question.as_ref().map(|question| question.closes_at);
        tokio::select! {
            Some(ended) = self.running.join_next() => if let Ok(Err(failure)) = ended {
                program::warn(&failure);
                session.notify(&notification, &failure);
                self.failure_shown_until = Some(Instant::now() + FAILURE_TIME);
            },
            () = program::alarm(closes_at) => drop(self.close_question(session)),
            () = program::alarm(self.failure_shown_until) => {
                self.failure_shown_until = None;
                session.withdraw(&notification);
            }
        }
    }

    /// The commands have been killed when this returns.
    pub async fn stop(mut self) {
        self.running.shutdown().await;
    }

    fn start(
        &mut self,
        ButtonPress {
            button, command, ..
        }: ButtonPress,
    ) {
        let button = button.name();
        if self.running.len() == MOST_RUNNING {
            return program::warn(format!(
                "A press of {button} is passed over, since the limit of {MOST_RUNNING} running commands is reached."
            ));
        }
        self.running.spawn(async move {
            let outcome = run_button(&command).await;
            outcome.map_err(|failure| format!("Button {button} failed: {failure}."))
        });
    }
}

/// A question should be read whole, so a long one gets smaller letters. `None` is the usual font.
fn font_for(question: &str, width: i64) -> Option<&'static str> {
    match width / question.chars().count().max(1) as i64 {
        6.. => None,
        5 => Some("5x7"),
        _ => Some("4x6"),
    }
}
