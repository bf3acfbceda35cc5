//! What the Music Player Daemon is playing.

mod connection;
mod player;

use std::convert::Infallible;
use std::path::Path;
use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use self::connection::MpdConnection;
use self::player::Player;
use super::inbox::SourceOutbox;
use super::{SourceFailure, file};
use crate::ctl::input;
use crate::program::GrowingPause;

const LONGEST_PAUSE: Duration = Duration::from_secs(4);
/// A server that has lost its power sends nothing, so a quiet one is asked after this time.
const LONGEST_SILENCE: Duration = Duration::from_secs(30);
/// The least time between two questions, however many events there are.
const SHORTEST_ROUND: Duration = Duration::from_millis(20);

/// Posts the player's state at each change, and each second of play.
pub async fn follow(address: &str, password_file: Option<&Path>, outbox: &SourceOutbox) {
    let mut pause = GrowingPause::up_to(LONGEST_PAUSE);
    loop {
        let Err(failure) = watch(address, password_file, outbox).await;
        outbox.post(Err(failure));
        pause.wait().await;
    }
}

async fn watch(
    address: &str,
    password_file: Option<&Path>,
    outbox: &SourceOutbox,
) -> Result<Infallible, SourceFailure> {
    let password = match password_file {
        Some(path) => Some(input::decode(&file::read(path, outbox).await?)),
        None => None,
    };
    let mut mpd = MpdConnection::open(address).await?;
    if let Some(password) = password {
        mpd.give_password(password.lines().next().unwrap_or_default())
            .await?;
    }
    loop {
        // As one list, so that both answers are about the same song.
        let status = "command_list_begin\nstatus\ncurrentsong\ncommand_list_end";
        let player = Player::from_answer(&mpd.ask(status).await?);
        let asked = Instant::now();
        mpd.send("idle player mixer playlist").await?;
        loop {
            let since = asked.elapsed();
            outbox.post(Ok(player.fields(since)));
            let next = player.next_second(since).unwrap_or(LONGEST_SILENCE);
            if timeout_at(asked + next, mpd.has_spoken()).await.is_ok() {
                break;
            }
            if next >= LONGEST_SILENCE {
                mpd.send("noidle").await?;
                break;
            }
        }
        mpd.answer().await?;
        tokio::time::sleep_until(asked + SHORTEST_ROUND).await;
    }
}
