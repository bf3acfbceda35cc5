//! Finding things on a panel whose layout the test does not know.

use std::time::{Duration, Instant};

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;

use super::paint::{fonts, paint_with};
use super::process::PATIENCE;
use super::rig::Rig;

/// The smallest box around the dots that are on within `area`.
pub fn inked(picture: &Bitmap, area: Rect) -> Rect {
    let span = |mut lines: std::ops::Range<i64>, has_dot: &dyn Fn(&i64) -> bool| {
        let first = lines.clone().find(has_dot).unwrap_or(0);
        (
            first,
            lines.rfind(has_dot).map_or(0, |last| last + 1 - first),
        )
    };
    let (x, width) = span(area.columns(), &|&x| area.rows().any(|y| picture.get(x, y)));
    let (y, height) = span(area.rows(), &|&y| area.columns().any(|x| picture.get(x, y)));
    Rect::new(x, y, width, height)
}

/// The first place where `picture` has exactly `part`.
pub fn find(picture: &Bitmap, part: &Bitmap) -> Option<Rect> {
    let (width, height) = (part.width(), part.height());
    let places = |room: i64, size: i64| 0..=room - size;
    let is_at = |&(left, top): &(i64, i64)| {
        (0..width).all(|x| (0..height).all(|y| picture.get(left + x, top + y) == part.get(x, y)))
    };
    let mut all = places(picture.height(), height)
        .flat_map(|y| places(picture.width(), width).map(move |x| (x, y)));
    all.find(is_at).map(|(x, y)| Rect::new(x, y, width, height))
}

/// The box around the dots of `text`, if all of it is there, dark on light or light on dark.
/// `font` may end in a scale, as `10x20*2` does.
pub fn find_text(picture: &Bitmap, text: &str, font: &str) -> Option<Rect> {
    let (font, scale) = font.split_once('*').unwrap_or((font, "1"));
    let entry = Entry::new("text")
        .with("x", 0)
        .with("y", 0)
        .with("text", text);
    let entry = entry
        .with("font", font)
        .with("scale", scale.parse::<i64>().unwrap());
    let alone = paint_with(&mut fonts(), 256, 128, &[entry]).unwrap();
    let dots = alone.crop(inked(&alone, alone.bounds()));
    assert!(dots.width() > 0, "{text:?} has no dots");
    let negative = Bitmap::from_fn(dots.width(), dots.height(), |x, y| !dots.get(x, y));
    find(picture, &dots).or_else(|| find(picture, &negative))
}

/// Whether all of `texts` are in `picture`, in the default font.
pub fn has_texts(picture: &Bitmap, texts: &[&str]) -> bool {
    texts
        .iter()
        .all(|text| find_text(picture, text, "6x8").is_some())
}

impl Rig {
    /// Waits until the glass `is_so`, and gives that picture. A failure shows the last one.
    #[track_caller]
    pub fn await_glass(&self, what: &str, is_so: impl Fn(&Bitmap) -> bool) -> Bitmap {
        await_picture(what, || self.whole_glass(), is_so)
    }

    /// A client may draw right after a `Sync`, and the glass then has parts of two pictures. Such
    /// a mixture does not outlast the next `Sync`. A marquee may never stand still for two looks.
    fn whole_glass(&self) -> Bitmap {
        let mut glass = self.synced_glass();
        for _ in 0..10 {
            if std::mem::replace(&mut glass, self.synced_glass()) == glass {
                break;
            }
        }
        glass
    }

    /// Waits until the glass is `expected`, dot for dot.
    #[track_caller]
    pub fn await_exactly(&self, expected: &Bitmap) {
        self.await_glass(&format!("{expected:?}"), |glass| glass == expected);
    }

    /// As [`Rig::await_glass`], for the picture as it is drawn, before any rotation.
    #[track_caller]
    pub fn await_snapshot(&self, what: &str, is_so: impl Fn(&Bitmap) -> bool) -> Bitmap {
        await_picture(what, || self.snapshot(), is_so)
    }

    /// Waits until all of `texts` are on the glass in the default font.
    #[track_caller]
    pub fn await_texts(&self, texts: &[&str]) -> Bitmap {
        self.await_glass(&format!("{texts:?}"), |glass| has_texts(glass, texts))
    }
}

#[track_caller]
fn await_picture(what: &str, look: impl Fn() -> Bitmap, is_so: impl Fn(&Bitmap) -> bool) -> Bitmap {
    let start = Instant::now();
    let mut last = None;
    loop {
        let picture = look();
        if last.as_ref() != Some(&picture) && is_so(&picture) {
            return picture;
        }
        assert!(
            start.elapsed() < PATIENCE,
            "gave up waiting for {what}: {picture:?}"
        );
        last = Some(picture);
        std::thread::sleep(Duration::from_millis(10));
    }
}
