//! Why a caller's request is turned down.

/// The last part of a D-Bus error's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    InvalidArgument,
    LimitExceeded,
    NotFound,
    AccessDenied,
    Hardware,
}

/// `busctl` shows only the message, so it names both the cause and the cure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct CallerError {
    pub reason: Reason,
    pub message: String,
}

impl Reason {
    pub fn because(self, message: impl Into<String>) -> CallerError {
        CallerError {
            reason: self,
            message: message.into(),
        }
    }
}

impl CallerError {
    /// Says which entry of a batch is meant.
    pub fn in_entry(self, index: usize) -> Self {
        self.reason
            .because(format!("Entry {index} (counting from 0): {}", self.message))
    }
}
