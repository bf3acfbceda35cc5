//! Why a caller's request is turned down.

/// The last part of a D-Bus error's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The request makes no sense, and never will.
    InvalidArgument,
    /// It is too large, or would make too many of something.
    LimitExceeded,
    /// What it names does not exist, or no longer does.
    NotFound,
    /// It is not this user's to do.
    AccessDenied,
    /// The request is sound, but the panel is not.
    Hardware,
}

/// `busctl` shows only the message, so it names both the cause and the cure.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct CallerError {
    /// What programs tell errors apart by.
    pub reason: Reason,
    /// For people. Other people's text in it must be escaped already.
    pub message: String,
}

impl Reason {
    const ALL: [Self; 5] = [
        Self::InvalidArgument,
        Self::LimitExceeded,
        Self::NotFound,
        Self::AccessDenied,
        Self::Hardware,
    ];

    /// As it ends the name of a D-Bus error.
    pub fn name(self) -> String {
        format!("{self:?}")
    }

    /// The reverse of [`Reason::name`].
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|reason| reason.name() == name)
    }

    /// An error for this reason. `message` gives the cause, and then the cure.
    pub(crate) fn because(self, message: impl Into<String>) -> CallerError {
        CallerError {
            reason: self,
            message: message.into(),
        }
    }
}

impl CallerError {
    /// Says which entry of a batch is meant.
    pub(crate) fn in_entry(self, index: usize) -> Self {
        self.reason
            .because(format!("Entry {index} (counting from 0): {}", self.message))
    }
}
