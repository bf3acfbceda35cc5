//! The password, from a file that only those who need it can read.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::program::{self, Exit, ProgramError, files};
use crate::wording;

const MAX_FILE_BYTES: u64 = 16 << 10;
const OTHERS_MAY_READ: u32 = 0o004;
const OTHERS_MAY_ENTER: u32 = 0o001;

/// It has no `Debug` and no `Display`, so that it cannot reach a log.
pub struct Password {
    file: PathBuf,
    first_read: Vec<u8>,
}

impl Password {
    /// Refuses a file that every user of the machine can read.
    pub fn open(file: &Path) -> Result<Self, ProgramError> {
        let first_read = read(file)?;
        if others_may(OTHERS_MAY_READ, file) {
            let name = wording::path(file);
            program::warn(format!(
                "Only its folder keeps others from reading {name}. Run: chmod o-r {name}"
            ));
        }
        Ok(Self {
            file: file.into(),
            first_read,
        })
    }

    /// Reads the file again, so that a password that has been put right needs no restart. A pipe
    /// can only be read once.
    pub fn current(&self) -> Vec<u8> {
        let again = self.file.is_file().then(|| read(&self.file).ok());
        again.flatten().unwrap_or_else(|| self.first_read.clone())
    }
}

fn read(file: &Path) -> Result<Vec<u8>, ProgramError> {
    let name = wording::path(file);
    let bytes = files::read(file, MAX_FILE_BYTES).map_err(|error| {
        Exit::Config.because(format!(
            "Cannot read the password file {name}: {error}.\nPut the password in it, on a line of \
             its own, and let this user read it."
        ))
    })?;
    if is_open_to_all(file) {
        return Err(Exit::Config.because(format!(
            "Others can read the password file {name}.\nRun: chmod o-r {name}"
        )));
    }
    let password = first_line(&bytes);
    if password.is_empty() {
        return Err(Exit::Config.because(format!(
            "The password file {name} is empty.\nPut the password on its first line."
        )));
    }
    Ok(password)
}

/// Spaces may be part of a password. What an editor adds is not.
fn first_line(bytes: &[u8]) -> Vec<u8> {
    let text = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding.decode(bytes).0);
    let bytes = text.as_ref().map_or(bytes, |text| text.as_bytes());
    let line = bytes.split(|byte| b"\r\n".contains(byte)).next();
    line.unwrap_or_default().into()
}

fn is_open_to_all(file: &Path) -> bool {
    let Ok(file) = file.canonicalize() else {
        return false;
    };
    let mut folders = file.ancestors().skip(1);
    others_may(OTHERS_MAY_READ, &file) && folders.all(|folder| others_may(OTHERS_MAY_ENTER, folder))
}

fn others_may(permission: u32, path: &Path) -> bool {
    let metadata = path.metadata();
    metadata.is_ok_and(|metadata| metadata.permissions().mode() & permission != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_an_editor_adds_is_no_part_of_the_password() {
        let files: [&[u8]; 4] = [
            b" a",
            b" a\r\n# the broker's\r\n",
            b"\xef\xbb\xbf a\n",
            b"\xff\xfe \0a\0\r\0\n\0",
        ];
        for file in files {
            assert_eq!(first_line(file), b" a");
        }
    }
}
