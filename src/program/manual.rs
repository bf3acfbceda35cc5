//! Man pages and shell completions, made from the command lines so that they cannot go stale.

use std::io;
use std::path::Path;

use clap_complete::Shell;

use crate::program::{Exit, ProgramError};
use crate::wording;

/// Writes the pages of `command` and its subcommands, and completions for three shells, into
/// `folder`, which is made if need be.
pub fn write(command: clap::Command, folder: &Path) -> Result<(), ProgramError> {
    write_all(&command, folder).map_err(|error| {
        let folder = wording::path(folder);
        Exit::CannotCreate.because(format!("Cannot write to {folder}: {error}."))
    })
}

fn write_all(command: &clap::Command, folder: &Path) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    clap_mangen::generate_to(command.clone(), folder)?;
    for shell in [Shell::Bash, Shell::Zsh, Shell::Fish] {
        clap_complete::generate_to(shell, &mut command.clone(), command.get_name(), folder)?;
    }
    Ok(())
}
