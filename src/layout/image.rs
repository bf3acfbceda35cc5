//! A picture that has yet to be decoded. The layout only carries it; the client opens it.

use std::path::PathBuf;
use std::rc::Rc;

use super::Size;
use super::fields::{EditEntry, is_placed_by_hand, length, own_area, word};
use crate::draw::{BACKGROUND, FieldKind, INK, Parameter};
use crate::raster::Rect;
use crate::request::Entry;

/// What an image may say, apart from where it comes from. Each means what it does to
/// `ks0108ctl image`, or to a `bitmap`.
pub const IMAGE_FIELDS: &[Parameter] = &[
    FieldKind::Integer.named("x"),
    FieldKind::Integer.named("y"),
    FieldKind::Integer.named("width"),
    FieldKind::Integer.named("height"),
    FieldKind::Word(&["left", "center", "centre", "right"]).named("align"),
    INK,
    BACKGROUND,
    FieldKind::Word(&["contain", "cover", "stretch", "none"]).named("fit"),
    FieldKind::Word(&[
        "diffusion",
        "floyd-steinberg",
        "ordered",
        "bayer",
        "none",
        "threshold",
    ])
    .named("dither"),
    FieldKind::Integer.named("threshold"),
    FieldKind::Flag.named("invert"),
    FieldKind::Flag.named("loop"),
];

/// Until it is replaced with a [`DecodedPicture`](super::DecodedPicture), it shows no reading.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// Where its bytes are.
    pub origin: Origin,
    /// Any of [`IMAGE_FIELDS`].
    pub fields: Entry,
}

/// Where an image comes from, which also says how far it is trusted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A file that the author of a dashboard has named. It may be anywhere.
    Written(PathBuf),
    /// A file that a value has named.
    Chosen {
        /// The file has to be inside this.
        folder: PathBuf,
        /// Relative to the folder.
        file: String,
    },
    /// The bytes of a message. If they are UTF-8 and no picture, they show as text.
    Payload(Rc<[u8]>),
}

impl Image {
    /// The size of its box on a canvas of `size`, as far as that is known before the layout.
    pub fn likely_box(&self, size: Size) -> Size {
        let area = own_area(&self.fields, Rect::new(0, 0, size.0, size.1));
        let room = area.map_or(size, |area| (area.width, area.height));
        let side = |name| length(&self.fields, name);
        (
            side("width").unwrap_or(room.0),
            side("height").unwrap_or(room.1),
        )
    }

    /// The size to make its dots for, given its box and the size of its `original`. They have to
    /// be narrower than the box if they are to go to one side of it.
    pub fn part_of_box(&self, (width, height): Size, original: Size) -> Size {
        let goes_aside = matches!(word(&self.fields, "align"), "left" | "right")
            && matches!(word(&self.fields, "fit"), "" | "contain")
            && !is_placed_by_hand(&self.fields);
        let fitting = (original.0 * height + original.1 / 2) / original.1.max(1);
        (
            if goes_aside {
                fitting.clamp(1, width.max(1))
            } else {
                width
            },
            height,
        )
    }

    /// Those of its fields that still count once it is decoded.
    pub fn picture_fields(&self) -> Entry {
        let used_up = ["dither", "threshold", "invert", "loop"];
        self.fields.clone().without(&used_up)
    }
}
