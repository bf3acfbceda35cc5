//! Finding the processes that a command has started.

use std::fs;
use std::path::PathBuf;

use rustix::process::Pid;

/// What marks a process as a command's own. Some programs leave the process group, as `timeout`
/// does, and some outlive their parent, so no one mark is enough.
pub struct FamilyMarks {
    /// The leader of the process group, which is not of the family itself.
    pub leader: Pid,
    /// The shell, unless it has ended.
    pub shell: Option<Pid>,
    /// The inode of the pipe that is the command's standard error.
    pub errors_pipe: u64,
}

impl FamilyMarks {
    /// The living processes that have a mark, their children, and so on.
    pub fn members(&self) -> Vec<Pid> {
        let pipe = PathBuf::from(format!("pipe:[{}]", self.errors_pipe));
        let has_mark = |process: &ListedProcess| {
            let errors = || fs::read_link(format!("/proc/{}/fd/2", process.id));
            process.group == Some(self.leader)
                || Some(process.id) == self.shell
                || errors().is_ok_and(|errors| errors == pipe)
        };
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        let (marked, mut others): (Vec<_>, Vec<_>) = entries
            .filter_map(ListedProcess::read)
            .filter(|process| process.id != self.leader)
            .partition(has_mark);
        let mut family: Vec<Pid> = marked.iter().map(|process| process.id).collect();
        while let Some(child) = others
            .iter()
            .position(|other| other.parent.is_some_and(|parent| family.contains(&parent)))
        {
            family.push(others.swap_remove(child).id);
        }
        family
    }
}

struct ListedProcess {
    id: Pid,
    parent: Option<Pid>,
    group: Option<Pid>,
}

impl ListedProcess {
    /// `None` for one that has ended, and for the other entries of `/proc`.
    fn read(entry: fs::DirEntry) -> Option<Self> {
        let pid = |number: &str| Pid::from_raw(number.parse::<i32>().ok()?.max(0));
        let id = pid(entry.file_name().to_str()?)?;
        let stat = fs::read(entry.path().join("stat")).ok()?;
        // The program's name, in brackets, may have any bytes in it.
        let after_name = stat.rsplit(|&byte| byte == b')').next()?;
        let mut fields = str::from_utf8(after_name).ok()?.split_whitespace();
        fields.next().filter(|state| *state != "Z")?;
        Some(Self {
            id,
            parent: pid(fields.next()?),
            group: pid(fields.next()?),
        })
    }
}
