//! `ks0108ctl test-pattern`.

use std::path::PathBuf;

use super::Run;
use crate::ctl::client::Client;
use crate::dbus::interfaces::display;
use crate::draw::test_pattern;
use crate::program::ProgramError;
use crate::request::Entry;
use crate::text::Fonts;

/// Show a picture that makes wiring faults plain
#[derive(clap::Args)]
pub struct TestPattern {}

impl Run for TestPattern {
    fn run(self, client: &mut Client) -> Result<(), ProgramError> {
        let (width, height) = client.size()?;
        let picture = test_pattern(&mut Fonts::new(&[], PathBuf::new()), width, height)?;
        client.draw(&[Entry::bitmap(0, 0, &picture)])?;
        // That zeroes the start line, so that each row is carried by the data line it is labelled
        // with.
        client.ask(display::Refresh {})?;
        client.sync()
    }
}
