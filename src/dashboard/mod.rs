//! A dashboard file, and what it shows at a given time. `docs/dashboards.md` is the reference.

pub mod limits;
pub mod moment;
pub mod source;
pub mod template;
mod values;
