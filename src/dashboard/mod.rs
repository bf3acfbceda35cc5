//! A dashboard file, and what it shows at a given time. `docs/dashboards.md` is the reference.

pub mod source;
