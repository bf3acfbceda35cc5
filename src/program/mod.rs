//! What both programs do as processes: read files, write results, and end with an exit code.

mod error;
pub mod files;
pub mod manual;
mod output;
mod pause;
mod runtime;
pub mod terminal;
mod usage;

pub use error::{Exit, ProgramError, report};
pub use output::{note, output, output_to, warn, warn_of_idle};
pub use pause::GrowingPause;
pub use runtime::{alarm, runtime};
pub use usage::exit_with_usage;
