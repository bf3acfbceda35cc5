//! A dashboard file, and what it shows at a given time. `docs/dashboards.md` is the reference.
//!
//! `file` reads a file into a [`Dashboard`], whose templates are those of `template`. The `engine`
//! takes the sources' readings and the time, and gives rows of widgets for the layout.

mod convert;
pub mod engine;
pub mod file;
pub mod limits;
pub mod moment;
mod plan;
pub mod source;
mod template;
mod values;

pub use plan::Dashboard;
