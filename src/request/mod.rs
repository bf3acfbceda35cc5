//! What a caller asks for, before it is checked, and why it may be turned down.

mod entry;
mod error;
pub mod limits;

pub use entry::{Entry, Field};
pub use error::{CallerError, Reason};
pub use limits::{at_most, check_length, check_name};
