//! Pictures that have been decoded, kept until their files change.

use std::collections::HashMap;
use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use tokio::sync::Semaphore;
use tokio::task::{AbortHandle, JoinSet};

use crate::ctl::picture::{self, DecodedSlides, DecodingOptions, PictureInput};
use crate::layout::Origin;
use crate::request::{CallerError, Reason};
use crate::wording;

/// How many pictures are kept that no screen uses, such as the icons for other weather.
const MOST_UNUSED: usize = 16;
/// A picture that has failed is tried again after this, though its file is the same.
const RETRY: Duration = Duration::from_secs(60);

/// One picture, made for one box. The cache keeps it for as long as a screen holds its key.
#[derive(PartialEq, Eq, Hash)]
pub struct PictureKey {
    pub origin: Origin,
    pub options: DecodingOptions,
}

/// `None` while it is being decoded for the first time.
pub type PictureOutcome = Option<Result<Rc<DecodedSlides>, CallerError>>;

/// What tells one content of a file from the next: its inode, its length and its time of change.
type FileVersion = (u64, u64, i64, i64);

struct CachedPicture {
    outcome: PictureOutcome,
    /// Of the last try.
    version: FileVersion,
    tried_at: Instant,
    used_at: Instant,
    job: Option<AbortHandle>,
}

pub struct PictureCache {
    slots: HashMap<Rc<PictureKey>, CachedPicture>,
    jobs: JoinSet<Result<DecodedSlides, CallerError>>,
    /// One picture is decoded at a time, since a large one takes much of a small machine's memory.
    turn: Rc<Semaphore>,
}

impl Default for PictureCache {
    fn default() -> Self {
        Self {
            slots: HashMap::new(),
            jobs: JoinSet::new(),
            turn: Rc::new(Semaphore::new(1)),
        }
    }
}

impl PictureCache {
    /// Starts decoding if it has to, and adds the key to `held`. A file that has changed keeps its
    /// old picture meanwhile.
    pub fn get(&mut self, key: PictureKey, held: &mut Vec<Rc<PictureKey>>) -> PictureOutcome {
        let known = self.slots.get_key_value(&key).map(|(key, _)| key.clone());
        let key = known.unwrap_or_else(|| Rc::new(key));
        held.push(key.clone());
        let (input, version) = match locate(&key.origin) {
            Ok(located) => located,
            Err(error) => return Some(Err(error)),
        };
        let now = Instant::now();
        let slot = self.slots.entry(key.clone()).or_insert(CachedPicture {
            outcome: None,
            version,
            tried_at: now,
            used_at: now,
            job: None,
        });
        slot.used_at = now;
        let is_due = match &slot.outcome {
            None => true,
            Some(outcome) => {
                slot.version != version || (outcome.is_err() && now > slot.tried_at + RETRY)
            }
        };
        if is_due && slot.job.is_none() {
            (slot.version, slot.tried_at) = (version, now);
            let (turn, options) = (self.turn.clone(), key.options.clone());
            let name = name_of(&key.origin);
            slot.job = Some(self.jobs.spawn_local(async move {
                let _turn = turn.acquire().await;
                let decoded = picture::decode_in_second_process(input, &options).await;
                decoded.map_err(|why| CallerError {
                    reason: why.reason,
                    ..cannot_show(&name, why.message)
                })
            }));
        }
        slot.outcome.clone()
    }

    /// Waits until a picture is ready, or has failed. Safe to cancel.
    pub async fn decoded(&mut self) {
        loop {
            let (id, outcome) = match self.jobs.join_next_with_id().await {
                None => return std::future::pending().await,
                Some(Ok(finished)) => finished,
                Some(Err(error)) => (error.id(), Err(cannot_show("a picture", "it was lost."))),
            };
            let is_its =
                |slot: &&mut CachedPicture| slot.job.as_ref().is_some_and(|job| job.id() == id);
            if let Some(slot) = self.slots.values_mut().find(is_its) {
                (slot.job, slot.outcome) = (None, Some(outcome.map(Rc::new)));
                return;
            }
        }
    }

    /// Stops decoding what no screen wants any more, and forgets the oldest of such pictures.
    pub fn sweep(&mut self) {
        let is_unused = |key: &Rc<PictureKey>| Rc::strong_count(key) == 1;
        let unused = self.slots.iter().filter(|(key, _)| is_unused(key));
        let mut times: Vec<Instant> = unused.map(|(_, slot)| slot.used_at).collect();
        times.sort_unstable();
        let newest_to_go = times.iter().rev().nth(MOST_UNUSED).copied();
        self.slots.retain(|key, slot| {
            let is_worth_keeping = slot.job.is_none()
                && Some(slot.used_at) > newest_to_go
                && !matches!(key.origin, Origin::Payload(_));
            let stays = is_worth_keeping || !is_unused(key);
            if !stays && let Some(job) = &slot.job {
                job.abort();
            }
            stays
        });
    }
}

fn locate(origin: &Origin) -> Result<(PictureInput, FileVersion), CallerError> {
    let path = match origin {
        Origin::Payload(bytes) => {
            return match picture::check_kind(bytes) {
                Ok(()) => Ok((PictureInput::Bytes(bytes.clone()), FileVersion::default())),
                Err(why) => Err(cannot_show(&name_of(origin), why)),
            };
        }
        Origin::Written(path) => Ok(path.clone()),
        Origin::Chosen { folder, file } => inside(folder, file),
    };
    let located = path.and_then(|path| {
        let version = version_of(&path.metadata()?)?;
        Ok((PictureInput::File(path), version))
    });
    located.map_err(|error| cannot_show(&name_of(origin), format!("{error}.")))
}

/// The real path of `file`, unless `..`, a link or a leading `/` takes it out of `folder`.
fn inside(folder: &Path, file: &str) -> std::io::Result<PathBuf> {
    let folder = Path::new(".").join(folder).canonicalize()?;
    let path = folder.join(file).canonicalize()?;
    if !path.starts_with(&folder) {
        return Err(std::io::Error::other(
            "a value may only choose a file inside the dashboard's folder",
        ));
    }
    Ok(path)
}

fn version_of(file: &Metadata) -> std::io::Result<FileVersion> {
    if !file.is_file() {
        return Err(std::io::Error::other("it is not a plain file"));
    }
    Ok((file.ino(), file.len(), file.ctime(), file.ctime_nsec()))
}

fn name_of(origin: &Origin) -> String {
    match origin {
        Origin::Written(path) => wording::path(path),
        Origin::Chosen { file, .. } => wording::quoted(file),
        Origin::Payload(_) => "the payload".into(),
    }
}

fn cannot_show(name: &str, why: impl std::fmt::Display) -> CallerError {
    let message = format!("Cannot show {name}: {why}");
    Reason::InvalidArgument.because(message.replace('\n', " "))
}
