//! `check`, `wiring` and `probe`: the tools that run instead of the daemon, until a panel works.

mod check;
mod diagram;
mod probe;
mod review;
mod wires;
mod wiring;

pub use check::check;
pub use probe::probe;
pub use review::review;
pub use wiring::wiring;
