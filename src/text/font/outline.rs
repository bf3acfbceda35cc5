//! TrueType and OpenType fonts, hinted for a one-bit display.

use std::rc::Rc;

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{
    DrawSettings, Engine, HintingInstance, HintingOptions, OutlineGlyphFormat, OutlinePen, Target,
};
use skrifa::{FontRef, MetadataProvider};
use zeno::{Command, Mask, PathBuilder};

use super::{Font, Glyph};
use crate::raster::Bitmap;

pub const SIZES: std::ops::RangeInclusive<u8> = 6..=64;
/// A dot is on from this much cover, of 255. A little under half keeps thin diagonals whole.
const THRESHOLD: u8 = 112;
/// A glyph may reach this many times the font's size from the pen, whatever the file says.
const REACH: f32 = 3.0;

pub struct Outline {
    data: Rc<Vec<u8>>,
    hinting: HintingInstance,
    size: f32,
    ascent: i64,
    descent: i64,
}

impl Outline {
    pub fn new(data: Rc<Vec<u8>>, size: u8) -> Result<Self, String> {
        let font = FontRef::from_index(&data, 0).map_err(|error| error.to_string())?;
        let size = f32::from(size);
        let outlines = font.outline_glyphs();
        if outlines.format().is_none() || !font.charmap().has_map() {
            return Err("it has no outlines, or no Unicode map".into());
        }
        // PostScript hints leave upright stems alone, so that one is a dot wide and the next two.
        let is_truetype = outlines.format() == Some(OutlineGlyphFormat::Glyf);
        let options = HintingOptions {
            engine: if is_truetype {
                Engine::AutoFallback
            } else {
                Engine::Auto(None)
            },
            target: Target::Mono,
        };
        let hinting =
            HintingInstance::new(&outlines, Size::new(size), LocationRef::default(), options)
                .map_err(|error| error.to_string())?;
        let metrics = font.metrics(Size::new(size), LocationRef::default());
        let dots = |measure: f32| measure.clamp(0.0, REACH * size).ceil() as i64;
        Ok(Self {
            ascent: dots(metrics.ascent).max(1),
            descent: dots(-metrics.descent),
            data,
            hinting,
            size,
        })
    }

    pub fn into_data(self) -> Rc<Vec<u8>> {
        self.data
    }
}

impl Font for Outline {
    fn ascent(&self) -> i64 {
        self.ascent
    }

    fn descent(&self) -> i64 {
        self.descent
    }

    fn glyph(&self, character: char) -> Option<Glyph> {
        let font = FontRef::from_index(&self.data, 0).ok()?;
        let id = font
            .charmap()
            .map(character)
            .filter(|id| id.to_u32() != 0)?;
        let mut path = Path {
            commands: Vec::new(),
            reach: REACH * self.size,
        };
        let hinted = font
            .outline_glyphs()
            .get(id)?
            .draw(DrawSettings::hinted(&self.hinting, false), &mut path)
            .ok()?;
        let unhinted = || {
            font.glyph_metrics(Size::new(self.size), LocationRef::default())
                .advance_width(id)
        };
        let advance = hinted
            .advance_width
            .or_else(unhinted)?
            .clamp(0.0, path.reach)
            .round() as i64;

        let (cover, place) = Mask::new(&path.commands).render();
        let width = i64::from(place.width);
        let is_on = |x: i64, y: i64| {
            cover
                .get((y * width + x) as usize)
                .is_some_and(|&cover| cover >= THRESHOLD)
        };
        let dots = Bitmap::from_fn(width, place.height.into(), is_on);
        Some(Glyph {
            dots,
            left: place.left.into(),
            top: (-place.top).into(),
            advance,
            ascent: self.ascent,
            descent: self.descent,
        })
    }
}

/// An outline with y downwards, kept within `reach`.
struct Path {
    commands: Vec<Command>,
    reach: f32,
}

impl Path {
    fn point(&self, x: f32, y: f32) -> [f32; 2] {
        [x, -y].map(|measure| measure.clamp(-self.reach, self.reach))
    }
}

impl OutlinePen for Path {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.point(x, y);
        self.commands.move_to(to);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.point(x, y);
        self.commands.line_to(to);
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        let control = self.point(cx, cy);
        let to = self.point(x, y);
        self.commands.quad_to(control, to);
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        let first = self.point(cx0, cy0);
        let second = self.point(cx1, cy1);
        let to = self.point(x, y);
        self.commands.curve_to(first, second, to);
    }

    fn close(&mut self) {
        self.commands.close();
    }
}
