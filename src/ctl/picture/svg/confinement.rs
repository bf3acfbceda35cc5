//! The kernel's limits on the process that draws an SVG.

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

/// Of processor time, so that a busy machine refuses no more than an idle one.
pub const MAX_SECONDS: u64 = 5;
/// Of memory.
pub const MAX_MEBIBYTES: u64 = 128;

/// From now on this process can open no file and no socket, and dies past its time or its memory.
/// A limit that is lower already stays so.
pub fn confine() -> std::io::Result<()> {
    let limits = [
        (Resource::Cpu, MAX_SECONDS),
        (Resource::Data, MAX_MEBIBYTES << 20),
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
        setrlimit(resource, both)?;
    }
    Ok(())
}
