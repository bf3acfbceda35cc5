//! What a caller asks for, before it is checked, and why it may be turned down.

mod ending;
mod entry;
mod error;
mod field;
pub mod limits;

pub(crate) use ending::Ending;
pub use entry::Entry;
pub use error::CallerError;
pub(crate) use error::Reason;
pub use field::Field;
pub(crate) use limits::{at_most, check_length, check_name};
