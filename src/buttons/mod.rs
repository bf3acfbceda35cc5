//! From the edges of contacts to presses. There is no I/O here and no clock: the time is an
//! argument.

mod button;
mod encoder;
mod keypad;
mod push_button;
#[cfg(test)]
mod tests;

pub use button::{Button, Contact};
pub use keypad::{Keypad, KeypadSettings};
