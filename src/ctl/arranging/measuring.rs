//! Asking the daemon for the sizes that a layout lacks.

use std::collections::BTreeSet;
use std::time::Duration;

use tokio::task::JoinSet;

use crate::ctl::client::{Failure, Link};
use crate::dbus::interfaces::display::{MeasureText, MeasureTexts};
use crate::layout::{Size, TextSizes, UnmeasuredTexts};
use crate::program::ProgramError;
use crate::request::{CallerError, Reason, limits};

/// After a call that D-Bus has turned away.
const RETRY: Duration = Duration::from_millis(100);

/// A font, and the sizes of texts in it or why it cannot be used.
type FontAnswer = (String, Result<Vec<(String, Size)>, CallerError>);

/// The sizes that are known, and the question that is under way.
#[derive(Default)]
pub struct Measurer {
    pub sizes: TextSizes,
    question: JoinSet<Vec<FontAnswer>>,
}

impl Measurer {
    /// Does nothing while another question is under way. Try the layout again after its answer.
    pub fn ask(&mut self, link: Link, missing: UnmeasuredTexts) {
        if self.question.is_empty() {
            self.question.spawn_local(answers(link, missing));
        }
    }

    /// Waits until more is known. Safe to cancel.
    pub async fn answered(&mut self) {
        let Some(answers) = self.question.join_next().await else {
            return std::future::pending().await;
        };
        for (font, answer) in answers.unwrap_or_default() {
            match answer {
                Ok(sizes) => {
                    for (text, size) in sizes {
                        self.sizes.learn(&font, text, size);
                    }
                }
                Err(error) => self.sizes.refuse(&font, error),
            }
        }
    }

    /// Keeps the memory bounded, but lets a layout that is under way come to its end.
    pub fn trim(&mut self) {
        if self.question.is_empty() {
            self.sizes.trim();
        }
    }
}

async fn answers(link: Link, missing: UnmeasuredTexts) -> Vec<FontAnswer> {
    let mut answers = Vec::new();
    for (font, texts) in missing.0 {
        let answer = match measure(&link, &font, texts).await {
            Ok(sizes) => Ok(sizes),
            Err(Failure::Refused(error)) => Err(error),
            Err(failure) if failure.is_passing() => {
                tokio::time::sleep(RETRY).await;
                break;
            }
            Err(failure) => {
                Err(Reason::InvalidArgument.because(ProgramError::from(failure).message))
            }
        };
        answers.push((font, answer));
    }
    answers
}

async fn measure(
    link: &Link,
    font: &str,
    texts: BTreeSet<String>,
) -> Result<Vec<(String, Size)>, Failure> {
    let mut measured = Vec::new();
    for batch in batches(texts) {
        let texts = batch.iter().map(|text| (text.clone(), font.into()));
        let texts = texts.collect();
        let sizes = match link.ask(MeasureTexts { texts }).await {
            Err(Failure::Refused(_)) => {
                // This says what is wrong with the font, without the number of an entry. If
                // nothing is, `Draw` will say what is wrong with the text.
                let (text, font) = (String::new(), font.into());
                link.ask(MeasureText { text, font }).await?;
                Vec::new()
            }
            outcome => outcome?,
        };
        let sizes = sizes
            .into_iter()
            .map(|(wide, tall)| (wide.into(), tall.into()));
        measured.extend(
            batch
                .into_iter()
                .zip(sizes.chain(std::iter::repeat((0, 0)))),
        );
    }
    Ok(measured)
}

/// Each is within the limits of one `MeasureTexts`.
fn batches(texts: BTreeSet<String>) -> Vec<Vec<String>> {
    let mut batches: Vec<Vec<String>> = Vec::new();
    let mut bytes = 0;
    for text in texts {
        let length = text.len() as i64;
        bytes += length;
        match batches.last_mut() {
            Some(batch)
                if bytes <= limits::BATCH_TEXT && (batch.len() as i64) < limits::MEASURED_TEXTS =>
            {
                batch.push(text);
            }
            _ => {
                batches.push(vec![text]);
                bytes = length;
            }
        }
    }
    batches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_is_full_at_either_limit() {
        let lengths = |texts| -> Vec<usize> { batches(texts).iter().map(Vec::len).collect() };
        assert_eq!(
            lengths((0..1030).map(|n| n.to_string()).collect()),
            [1024, 6]
        );
        assert_eq!(
            lengths((0..9).map(|n| n.to_string().repeat(4096)).collect()),
            [4, 4, 1]
        );
    }
}
