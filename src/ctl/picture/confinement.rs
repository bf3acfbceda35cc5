//! The kernel's limits on a process that decodes a picture.

use std::path::PathBuf;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::program::{Exit, ProgramError};

/// What such a process may use.
#[derive(Clone, Copy)]
pub struct ProcessLimits {
    /// Of processor time, so that a busy machine refuses no more than an idle one.
    pub seconds: u64,
    /// Of memory.
    pub mebibytes: u64,
}

impl ProcessLimits {
    /// From now on this process can open no file and no socket, and dies past its time or its
    /// memory. A limit that is lower already stays so.
    pub fn confine(self) -> Result<(), ProgramError> {
        let limits = [
            (Resource::Cpu, self.seconds),
            (Resource::Data, self.mebibytes << 20),
            (Resource::Nofile, 0),
            (Resource::Core, 0),
        ];
        for (resource, most) in limits {
            let present = getrlimit(resource).current.unwrap_or(most);
            let limit = Some(present.min(most));
            let both = Rlimit {
                current: limit,
                maximum: limit,
            };
            setrlimit(resource, both).map_err(|why| Exit::NotPermitted.because(why.to_string()))?;
        }
        Ok(())
    }
}

/// Whether this process has been confined.
pub fn is_confined() -> bool {
    getrlimit(Resource::Nofile).current == Some(0)
}

/// What starts this program again, also after an upgrade has replaced its file.
pub fn own_program() -> PathBuf {
    let file = std::env::current_exe().ok().filter(|file| file.exists());
    file.unwrap_or_else(|| "/proc/self/exe".into())
}
