//! What both programs do as processes: read files, write results, and end with an exit code.

mod error;
pub mod files;
mod kernel_events;
pub mod manual;
mod output;
mod pause;
mod runtime;
mod sleeper;
pub mod terminal;
mod usage;

pub use error::{Exit, ProgramError, report};
pub(crate) use kernel_events::KernelEvents;
pub use output::{note, output, output_to, warn, warn_of_idle};
pub use pause::GrowingPause;
pub use runtime::{alarm, runtime};
pub(crate) use sleeper::Sleeper;
pub use usage::exit_with_usage;
