//! The player's state, as MPD told it, and as it goes on from there.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

/// The answers to `status` and `currentsong`.
pub struct Player {
    /// All but `elapsed`.
    fields: Value,
    is_playing: bool,
    elapsed: Option<Duration>,
    duration: Option<u64>,
}

impl Player {
    pub fn from_answer(answer: &str) -> Self {
        let all = |key: &'static str| {
            let values = answer
                .lines()
                .filter_map(move |line| line.strip_prefix(key)?.strip_prefix(": "));
            values.filter(|value| !value.trim().is_empty())
        };
        let first = |key| all(key).next();
        let seconds = |key| Duration::try_from_secs_f64(first(key)?.parse().ok()?).ok();
        // A song without tags goes by its file's name, but an address is no title.
        let file = first("file").filter(|file| !file.contains("://"));
        let title = first("Title").or_else(|| Path::new(file?).file_stem()?.to_str());
        let artists: Vec<&str> = all("Artist").collect();
        let duration = seconds("duration").filter(|duration| !duration.is_zero());
        let duration = duration.map(|duration| duration.as_secs_f64().round().max(1.0) as u64);
        Self {
            fields: json!({
                "state": first("state"),
                "title": title,
                "artist": (!artists.is_empty()).then(|| artists.join(", ")),
                "album": first("Album"),
                "station": first("Name"),
                "duration": duration,
                // Without a mixer, older servers say -1.
                "volume": first("volume").and_then(|volume| volume.parse::<u8>().ok()),
            }),
            is_playing: first("state") == Some("play"),
            elapsed: seconds("elapsed"),
            duration,
        }
    }

    /// The source's value, this long after MPD's answer.
    pub fn fields(&self, since: Duration) -> Value {
        let played = if self.is_playing {
            since
        } else {
            Duration::ZERO
        };
        let seconds = self
            .elapsed
            .map(|elapsed| elapsed.saturating_add(played).as_secs());
        let mut fields = self.fields.clone();
        fields["elapsed"] =
            json!(seconds.map(|seconds| seconds.min(self.duration.unwrap_or(seconds))));
        fields
    }

    /// How long after MPD's answer `elapsed` next changes, if it is counting.
    pub fn next_second(&self, since: Duration) -> Option<Duration> {
        let elapsed = self.elapsed.filter(|_| self.is_playing)?;
        let fraction = Duration::new(0, elapsed.saturating_add(since).subsec_nanos());
        Some(since + Duration::from_secs(1) - fraction)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SONG: &str = "volume: -1\nstate: play\nelapsed: 3.250\nduration: 9.600\n\
                        file: jazz/So What.flac\nArtist: Miles\nArtist: John\nArtistSort: Davis\n";

    #[test]
    fn a_song_is_counted_to_its_end_and_no_further() {
        let player = Player::from_answer(SONG);
        let expected = json!({
            "state": "play", "title": "So What", "artist": "Miles, John", "album": null,
            "station": null, "elapsed": 3, "duration": 10, "volume": null,
        });
        assert_eq!(player.fields(Duration::ZERO), expected);
        let next = player.next_second(Duration::ZERO).unwrap();
        assert_eq!(
            (next.as_millis(), &player.fields(next)["elapsed"]),
            (750, &json!(4))
        );
        assert_eq!(player.fields(Duration::from_secs(60))["elapsed"], 10);
    }

    #[test]
    fn a_pause_stops_the_count() {
        let player = Player::from_answer(&SONG.replace("play", "pause"));
        assert_eq!(player.next_second(Duration::ZERO), None);
        assert_eq!(player.fields(Duration::from_secs(5))["elapsed"], 3);
    }
}
