//! TrueType and OpenType fonts, hinted for a one-bit display.

use std::cell::RefCell;
use std::sync::Arc;

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{
    DrawSettings, Engine, HintingInstance, HintingOptions, OutlineGlyphFormat, OutlinePen, Target,
};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use zeno::{Command, Mask, PathBuilder, Point};

use super::shaper::{Cluster, Shaper, TextRun};
use super::{Font, Glyph, thin_strokes};
use crate::raster::Bitmap;

/// In dots to the em.
pub const SIZES: std::ops::RangeInclusive<u8> = 6..=64;
/// For a name that has no size.
pub const DEFAULT_SIZE: u8 = 12;
/// A dot is on from this much cover, of 255. A little under half keeps thin diagonals whole.
const THRESHOLD: u8 = 112;
/// A glyph may reach this many times the font's size from the pen, whatever the file says.
const REACH: f32 = 3.0;
/// The index of the glyph that a font shows for what it lacks.
const MISSING: u32 = 0;

/// A font at one size.
pub struct Outline {
    data: Arc<Vec<u8>>,
    hinting: Option<HintingInstance>,
    /// Made when the first text needs it.
    shaper: RefCell<Option<Shaper>>,
    size: u8,
    ascent: i64,
    descent: i64,
}

impl Outline {
    /// The first font in `data`. The error says what it lacks.
    pub fn unhinted(data: Arc<Vec<u8>>, size: u8) -> Result<Self, String> {
        let font = FontRef::from_index(&data, 0).map_err(|error| error.to_string())?;
        if font.outline_glyphs().format().is_none() || !font.charmap().has_map() {
            return Err("it has no outlines, or no Unicode map".into());
        }
        let metrics = font.metrics(Size::new(size.into()), LocationRef::default());
        let dots = |measure: f32| measure.clamp(0.0, REACH * f32::from(size)).ceil() as i64;
        Ok(Self {
            ascent: dots(metrics.ascent).max(1),
            descent: dots(-metrics.descent),
            data,
            hinting: None,
            shaper: RefCell::default(),
            size,
        })
    }

    /// As [`Outline::unhinted`], with its stems fitted to whole dots.
    pub fn hinted(data: Arc<Vec<u8>>, size: u8) -> Result<Self, String> {
        let unhinted = Self::unhinted(data.clone(), size)?;
        let font = FontRef::from_index(&data, 0).map_err(|error| error.to_string())?;
        let outlines = font.outline_glyphs();
        // PostScript hints leave upright stems alone, so that one is a dot wide and the next two.
        let engine = match outlines.format() {
            Some(OutlineGlyphFormat::Glyf) => Engine::AutoFallback,
            _ => Engine::Auto(None),
        };
        let options = HintingOptions {
            engine,
            target: Target::Mono,
        };
        let hinting = HintingInstance::new(
            &outlines,
            Size::new(size.into()),
            LocationRef::default(),
            options,
        );
        let hinting = hinting.map_err(|error| error.to_string())?;
        Ok(Self {
            hinting: Some(hinting),
            ..unhinted
        })
    }

    /// Whether the font has a glyph of its own for `character`.
    pub fn has(&self, character: char) -> bool {
        self.index_of(character).is_some()
    }

    fn index_of(&self, character: char) -> Option<u32> {
        let font = FontRef::from_index(&self.data, 0).ok()?;
        let index = font.charmap().map(character)?.to_u32();
        (index != MISSING).then_some(index)
    }

    /// The clusters of `run` in reading order. `None` if the font's rules fail.
    pub fn shape(&self, run: &TextRun) -> Option<Vec<Cluster>> {
        let mut shaper = self.shaper.borrow_mut();
        if shaper.is_none() {
            *shaper = Shaper::new(self.data.clone(), self.size);
        }
        shaper.as_mut()?.shape(run)
    }

    /// The glyph with this index. `None` if it is damaged, or is the font's sign for a missing one.
    pub fn indexed(&self, index: u32) -> Option<Glyph> {
        let id = (index != MISSING).then(|| GlyphId::new(index))?;
        let font = FontRef::from_index(&self.data, 0).ok()?;
        let size = Size::new(self.size.into());
        let settings = match &self.hinting {
            Some(hinting) => DrawSettings::hinted(hinting, false),
            None => DrawSettings::unhinted(size, LocationRef::default()),
        };
        let mut path = OutlinePath {
            commands: Vec::new(),
            reach: REACH * f32::from(self.size),
        };
        let outline = font.outline_glyphs().get(id)?;
        let adjusted = outline.draw(settings, &mut path).ok()?;
        let stated = || {
            font.glyph_metrics(size, LocationRef::default())
                .advance_width(id)
        };
        let advance = adjusted.advance_width.or_else(stated)?;

        let (cover, place) = Mask::new(&path.commands).render();
        let width = i64::from(place.width);
        let is_on = |x: i64, y: i64| {
            let cover = cover.get((y * width + x) as usize);
            cover.is_some_and(|&cover| cover >= THRESHOLD)
        };
        // Hinting can leave a stem with no width at all.
        let mut dots = Bitmap::from_fn(width.max(1), place.height.max(1).into(), is_on);
        let corner = Point::new(place.left as f32, place.top as f32);
        thin_strokes::restore(&mut dots, &path.commands, corner, &cover);
        Some(Glyph {
            dots,
            left: place.left.into(),
            top: (-place.top).into(),
            advance: advance.clamp(0.0, path.reach).round() as i64,
            ascent: self.ascent,
            descent: self.descent,
        })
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
        self.indexed(self.index_of(character)?)
    }

    fn as_outline(&self) -> Option<&Outline> {
        Some(self)
    }
}

/// An outline with y downwards, kept within `reach`.
struct OutlinePath {
    commands: Vec<Command>,
    reach: f32,
}

impl OutlinePath {
    fn point(&self, x: f32, y: f32) -> [f32; 2] {
        [x, -y].map(|measure| measure.clamp(-self.reach, self.reach))
    }
}

impl OutlinePen for OutlinePath {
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
