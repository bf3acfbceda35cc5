//! Text that waits for the console. In a flood it drops only what would have left no trace.
//!
//! The text is a row of pieces, each ended by a newline or a lone CR. A newline moves the console on
//! by a row. A piece before a CR does so only if it is long enough to wrap, and otherwise the next
//! piece wipes it. So a piece can go once a screenful of later ones are at least as long: either it
//! was wiped, or they have scrolled it away.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::text::{Escapes, is_zero_width};

/// A backlog may grow by this many bytes before it is thinned again.
const SLACK: usize = 16 * 1024;
/// Only pieces that keep getting shorter reach this many bytes. Then the oldest are lost.
const MOST_KEPT: usize = 256 * 1024;

/// The length of a piece that is sure to take a row.
const WHOLE_LINE: usize = usize::MAX;

/// The console's size in characters.
#[derive(Clone, Copy, Debug)]
pub struct ConsoleSize {
    /// At least 1.
    pub columns: usize,
    /// At least 1.
    pub rows: usize,
}

/// Holds a bounded amount, however much is pushed.
pub struct Backlog {
    grid: ConsoleSize,
    escapes: Escapes,
    text: String,
    thin_at: usize,
}

impl Backlog {
    /// An empty backlog for a console of this size.
    pub fn new(grid: ConsoleSize) -> Self {
        Self {
            grid,
            escapes: Escapes::default(),
            text: String::new(),
            thin_at: SLACK,
        }
    }

    /// For a console that has changed its size.
    pub fn set_grid(&mut self, grid: ConsoleSize) {
        self.grid = grid;
    }

    /// Escape sequences go at once, so that they neither count as length nor are cut in two.
    pub fn push(&mut self, text: &str) {
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~' | b'\n' | b'\r');
        if self.escapes == Escapes::default() && text.bytes().all(is_plain) {
            self.text.push_str(text);
        } else {
            self.text.extend(self.escapes.filter(text));
        }
        if self.text.len() > self.thin_at {
            self.thin();
            self.thin_at = 2 * self.text.len() + SLACK;
        }
    }

    /// Text that gives the same picture as all that was pushed since the last call.
    pub fn take(&mut self) -> String {
        self.thin();
        self.thin_at = SLACK;
        std::mem::take(&mut self.text)
    }

    fn thin(&mut self) {
        // A form feed wipes all before it.
        let start = self.text.rfind('\u{c}').unwrap_or(0);
        // The first piece carries on the console's open line, so its length is not known.
        let (first, rest) = split_first_piece(&self.text[start..]);
        let mut kept = self.pieces_that_matter(rest);
        kept.push(first);
        self.text = kept
            .into_iter()
            .rev()
            .map(|piece| self.shortened(piece))
            .collect();
    }

    /// The pieces of `text` that can leave a trace, newest first.
    fn pieces_that_matter<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let mut later = LongestLaterPieces::new(self.screenful());
        let mut kept: Vec<&str> = Vec::new();
        let mut bytes = 0;
        // A CR wipes its piece only if text follows on the same line.
        let mut text_follows = false;
        for piece in text.split_inclusive(['\r', '\n']).rev() {
            if later.fill_a_screen_at(WHOLE_LINE) || bytes > MOST_KEPT {
                // This keeps the first piece from running on into the oldest that is left.
                kept.push("\n");
                break;
            }
            let length = length_of(piece);
            let is_kept = if piece.ends_with('\n') {
                text_follows = false;
                later.add(WHOLE_LINE);
                true
            } else if length == 0 {
                // The piece before this CR has a line end of its own.
                false
            } else if !text_follows {
                true
            } else if later.fill_a_screen_at(length) {
                false
            } else {
                later.add(length);
                true
            };
            text_follows |= length > 0;
            if is_kept {
                kept.push(piece);
                bytes += piece.len().min(SLACK);
            }
        }
        kept
    }

    /// A line of many screens, less whole rows from its start, so that the rest wraps as it would have.
    fn shortened(&self, piece: &str) -> String {
        let ConsoleSize { columns, .. } = self.grid;
        // Glyphs may be far narrower than the one that the grid was measured by.
        let enough = 4 * self.screenful() * columns;
        let excess = piece.chars().count().saturating_sub(enough);
        let form_feed = piece.strip_prefix('\u{c}').map_or(0, |_| 1);
        let rest = piece.chars().skip(form_feed + excess / columns * columns);
        piece.chars().take(form_feed).chain(rest).collect()
    }

    /// So many rows scroll everything away, a row that is cut off at the top included.
    fn screenful(&self) -> usize {
        self.grid.rows + 2
    }
}

/// The lengths of the longest later pieces, a screenful at most.
struct LongestLaterPieces {
    lengths: BinaryHeap<Reverse<usize>>,
    screenful: usize,
}

impl LongestLaterPieces {
    fn new(screenful: usize) -> Self {
        Self {
            lengths: BinaryHeap::new(),
            screenful,
        }
    }

    fn add(&mut self, length: usize) {
        self.lengths.push(Reverse(length));
        if self.lengths.len() > self.screenful {
            self.lengths.pop();
        }
    }

    /// Whether a screenful of them are at least this long.
    fn fill_a_screen_at(&self, length: usize) -> bool {
        let shortest = self.lengths.peek().map_or(0, |shortest| shortest.0);
        self.lengths.len() == self.screenful && shortest >= length
    }
}

fn split_first_piece(text: &str) -> (&str, &str) {
    text.split_at(text.find(['\r', '\n']).map_or(text.len(), |end| end + 1))
}

/// In characters that take room.
fn length_of(piece: &str) -> usize {
    let characters = piece.trim_end_matches(['\r', '\n']).chars();
    characters
        .filter(|&character| !is_zero_width(character))
        .count()
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use fastrand::Rng;

    use super::*;
    use crate::draw::{Canvas, Command};
    use crate::request::Entry;
    use crate::text::Fonts;

    fn print(canvas: &mut Canvas, fonts: &mut Fonts, text: &str) {
        for part in super::super::console::parts(text) {
            let command = Command::parse(&Entry::new("print").with("text", part)).unwrap();
            *canvas = canvas.after(&[command], fonts, Duration::ZERO).unwrap();
        }
    }

    /// Runs of progress that may wrap or not, with lines, colours and blank stretches between them.
    fn random_output(random: &mut Rng) -> String {
        let mut output = String::new();
        for _ in 0..random.usize(1..6) {
            let longest = random.choice([0, 3, 9, 10, 11, 25, 700]).unwrap();
            let ends: &[&str] = random
                .choice([
                    &["\r"][..],
                    &["\r"],
                    &["\n"],
                    &["\r", "\r", "\r\r", "\r\n", "\r\u{1b}[K"],
                    &["\u{c}", "\r"],
                ])
                .unwrap();
            for _ in 0..random.choice([1, 2, 8, 60]).unwrap() {
                output.extend((0..random.usize(..=longest)).map(|_| random.alphanumeric()));
                output += random.choice(ends).unwrap();
            }
        }
        output.truncate(output.len().saturating_sub(random.usize(..3)));
        output
    }

    #[test]
    fn a_thinned_backlog_gives_the_same_picture_as_all_of_it() {
        let mut fonts = Fonts::new(&[], "".into());
        let (mut pushed, mut taken) = (0, 0);
        for seed in 0..400 {
            let mut random = Rng::with_seed(seed);
            let height = random.i64(8..44);
            let mut slow = Canvas::new(63, height);
            let mut fast = slow.clone();
            let mut backlog = Backlog::new(ConsoleSize {
                columns: 10,
                rows: height as usize / 8,
            });
            for _ in 0..3 {
                let output = random_output(&mut random);
                backlog.push(&output);
                let thinned = backlog.take();
                print(&mut slow, &mut fonts, &output);
                print(&mut fast, &mut fonts, &thinned);
                assert_eq!(
                    fast.dots(),
                    slow.dots(),
                    "seed {seed}: {output:?} became {thinned:?}"
                );
                pushed += output.len();
                taken += thinned.len();
            }
        }
        assert!(taken < pushed / 3, "{taken} of {pushed}");
    }

    #[test]
    fn no_flood_makes_it_grow() {
        for flood in ["\r", "x", "\n", "\r\n", "42%\r", "\r\r\n", "é\t"] {
            let mut backlog = Backlog::new(ConsoleSize {
                columns: 21,
                rows: 8,
            });
            for _ in 0..100 {
                backlog.push(&flood.repeat(4000));
                assert!(backlog.text.len() < 2 * SLACK, "{flood:?}");
            }
        }
    }
}
