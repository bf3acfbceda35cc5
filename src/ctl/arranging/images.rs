//! Putting decoded pictures in the place of the images among a screen's rows.

use std::rc::Rc;
use std::time::Duration;

use super::pictures::{PictureCache, PictureKey, PictureOutcome};
use crate::ctl::picture::{DecodedSlides, DecodingOptions};
use crate::layout::{DecodedPicture, Image, Origin, RefusedWidget, Row, Size, Widget};
use crate::raster::Bitmap;
use crate::request::{Field, Reason, at_most};

/// Of one screen.
const MOST_IMAGES: i64 = 128;

/// The pictures of one layout of one screen.
pub struct ScreenImages<'a> {
    cache: &'a mut PictureCache,
    /// For how long the screen has been showing.
    age: Duration,
    /// Each image that has become a picture, with the box that its dots were made for.
    placed: Vec<(Image, Size)>,
    /// What the cache has to keep.
    pub held: Vec<Rc<PictureKey>>,
    pub refusals: Vec<RefusedWidget>,
    /// Whether any picture is blank or rough, since it is still being decoded.
    pub is_incomplete: bool,
    /// The age at which an animation moves on.
    pub next_slide: Option<Duration>,
}

impl<'a> ScreenImages<'a> {
    pub fn new(cache: &'a mut PictureCache, age: Duration) -> Self {
        Self {
            cache,
            age,
            placed: Vec::new(),
            held: Vec::new(),
            refusals: Vec::new(),
            is_incomplete: false,
            next_slide: None,
        }
    }

    /// Before the layout, a picture is made for the box that it is likely to get on `canvas`.
    pub fn decode(&mut self, rows: &mut [Row], canvas: Size) {
        for (row, widget) in widgets(rows) {
            let Widget::Image(image) = widget else {
                continue;
            };
            let likely = image.likely_box(canvas);
            let count = self.placed.len() as i64 + 1;
            let outcome = match at_most("The number of images", count, MOST_IMAGES, "Show fewer.") {
                Ok(()) => self.fetch(image, likely),
                Err(error) => Some(Err(error)),
            };
            let (size, dots) = match outcome {
                Some(Ok(decoded)) => (decoded.original, self.slide(image, &decoded)),
                None => (likely, Rc::new(Bitmap::new(1, 1))),
                Some(Err(error)) => {
                    let is_a_picture = error.reason == Reason::LimitExceeded;
                    match text_of(&image.origin).filter(|_| !is_a_picture) {
                        Some(text) => *widget = Widget::largest_text(text),
                        None => self.refusals.push(RefusedWidget { row, error }),
                    }
                    continue;
                }
            };
            self.placed.push((image.clone(), likely));
            let fields = image.picture_fields();
            *widget = Widget::Picture(DecodedPicture { fields, size, dots });
        }
    }

    /// Makes each picture again for the box that it got. Returns whether any has changed.
    pub fn refit(&mut self, rows: &mut [Row], boxes: &[Option<Size>]) -> bool {
        let pictures = widgets(rows).filter_map(|(_, widget)| match widget {
            Widget::Picture(picture) => Some(picture),
            _ => None,
        });
        let placed = std::mem::take(&mut self.placed);
        let mut has_changed = false;
        for ((picture, (image, likely)), area) in pictures.zip(placed).zip(boxes) {
            let wanted = area.map(|area| image.part_of_box(area, picture.size));
            if let Some(size) = wanted.filter(|&size| size != likely)
                && let Some(Ok(decoded)) = self.fetch(&image, size)
            {
                picture.dots = self.slide(&image, &decoded);
                has_changed = true;
            }
        }
        has_changed
    }

    fn fetch(&mut self, image: &Image, size: Size) -> PictureOutcome {
        let options = match DecodingOptions::new(&image.fields, size) {
            Ok(options) => options,
            Err(error) => return Some(Err(error)),
        };
        let origin = image.origin.clone();
        let outcome = self
            .cache
            .get(PictureKey { origin, options }, &mut self.held);
        self.is_incomplete |= outcome.is_none();
        outcome
    }

    fn slide(&mut self, image: &Image, decoded: &DecodedSlides) -> Rc<Bitmap> {
        let repeats = image.fields.get("loop") == Some(&Field::Flag(true));
        let (dots, left) = decoded.slide_at(self.age, repeats);
        let ends = left.map(|left| self.age + left);
        self.next_slide = self.next_slide.into_iter().chain(ends).min();
        dots
    }
}

/// Whether any widget is an image.
pub fn has_images(rows: &[Row]) -> bool {
    let mut widgets = rows.iter().flat_map(|row| row.items().iter().flatten());
    widgets.any(|widget| matches!(widget, Widget::Image(_)))
}

/// Each with the number of its row.
fn widgets(rows: &mut [Row]) -> impl Iterator<Item = (usize, &mut Widget)> {
    rows.iter_mut().enumerate().flat_map(|(number, row)| {
        let widgets = row.items_mut().iter_mut().flatten();
        widgets.map(move |widget| (number, widget))
    })
}

/// A payload as text, less the line end that a file or a pipe leaves on it.
fn text_of(origin: &Origin) -> Option<&str> {
    let Origin::Payload(bytes) = origin else {
        return None;
    };
    let text = std::str::from_utf8(bytes).ok()?;
    Some(
        text.trim_start_matches('\u{feff}')
            .trim_end_matches(['\r', '\n']),
    )
}
