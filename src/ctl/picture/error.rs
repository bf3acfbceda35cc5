//! Why a picture cannot be shown.

use std::fmt::Display;

use crate::wording::escaped;

/// It ends the sentence "Cannot show FILE: ", and goes on to the cure.
#[derive(Debug, thiserror::Error)]
#[error("{cause}.\n{cure}")]
pub struct PictureError {
    cause: String,
    cure: &'static str,
}

impl PictureError {
    /// `cause` is a clause with no full stop, and `cure` is a sentence.
    pub fn new(cause: impl Into<String>, cure: &'static str) -> Self {
        let cause = cause.into();
        Self { cause, cure }
    }

    /// For what a decoder has turned down. Its `detail` may quote the file.
    pub fn damaged(detail: impl Display) -> Self {
        let detail = escaped(detail.to_string().trim());
        let cause = format!("it is damaged, or of a rare kind: {detail}");
        Self::new(cause, "Save it again, as a PNG.")
    }

    /// For a file that is well formed, but has no `parts`.
    pub fn without(parts: &str) -> Self {
        Self::new(format!("it has no {parts}"), "Choose another picture.")
    }
}
