//! Man pages and shell completions, made from the command lines so that they cannot go stale.

use std::path::Path;

use clap_complete::Shell;

use crate::program::{Exit, ProgramError};
use crate::wording;

pub fn write(command: clap::Command, folder: &Path) -> Result<(), ProgramError> {
    let name = command.get_name().to_owned();
    let write_all = || {
        std::fs::create_dir_all(folder)?;
        clap_mangen::generate_to(command.clone(), folder)?;
        [Shell::Bash, Shell::Zsh, Shell::Fish]
            .into_iter()
            .try_for_each(|shell| {
                clap_complete::generate_to(shell, &mut command.clone(), &name, folder).map(drop)
            })
    };
    write_all().map_err(|error: std::io::Error| {
        Exit::CannotCreate.because(format!(
            "Cannot write to {}: {error}.",
            wording::path(folder)
        ))
    })
}
