//! A font from the user's folders, and the choice of its size.

use std::rc::Rc;

use super::file::{FontData, FontFile};
use super::outline::{DEFAULT_SIZE, Outline, SIZES};
use super::{Font, names};
use crate::request::{CallerError, Reason};
use crate::wording::{listed, quoted};

/// A file that was found usable. It is read again when a caller first wants it.
pub struct UserFont {
    file: FontFile,
    aliases: Vec<String>,
    /// Empty for an outline font.
    sizes: Vec<i64>,
    /// The number of characters, where a family has a file for each charset.
    coverage: usize,
    contents: Option<FontData>,
}

impl UserFont {
    /// Keeps only what is needed to choose among fonts.
    pub fn new(file: FontFile, contents: &FontData, aliases: Vec<String>) -> Self {
        let (sizes, coverage) = match contents {
            FontData::BitmapFont(bitmap_font) => (vec![bitmap_font.size()], bitmap_font.coverage()),
            FontData::Strikes(strikes) => (
                strikes.iter().map(|strike| strike.size).collect(),
                usize::MAX,
            ),
            FontData::Outline(_) => (Vec::new(), 0),
        };
        Self {
            file,
            aliases,
            sizes,
            coverage,
            contents: None,
        }
    }

    /// The file's name without its endings.
    pub fn name(&self) -> &str {
        &self.file.name
    }

    /// The size that it has nearest to `wanted`.
    fn nearest_size(&self, wanted_size: i64) -> i64 {
        let nearest = self
            .sizes
            .iter()
            .min_by_key(|size| size.abs_diff(wanted_size));
        nearest.copied().unwrap_or(wanted_size)
    }

    /// `size` is what followed the colon in the caller's name for the font.
    pub(super) fn open(&mut self, size: Option<&str>) -> Result<Rc<dyn Font>, CallerError> {
        match self.contents()? {
            FontData::BitmapFont(bitmap_font) if size.is_none() => Ok(bitmap_font),
            FontData::BitmapFont(_) => Err(super::has_one_size(self.name())),
            FontData::Strikes(strikes) => {
                let default = self.nearest_size(DEFAULT_SIZE.into());
                let wanted_size = size.map_or(Some(default), |size| size.parse().ok());
                let strike = strikes
                    .into_iter()
                    .find(|strike| Some(strike.size) == wanted_size);
                let strike = strike.ok_or_else(|| no_such_size(self.name(), self.sizes.clone()))?;
                Ok(Rc::new(strike))
            }
            FontData::Outline(data) => {
                let wanted_size = size.map_or(Some(DEFAULT_SIZE), |size| size.parse().ok());
                let size = wanted_size.filter(|size| SIZES.contains(size));
                let size = size.ok_or_else(|| size_out_of_range(self.name()))?;
                let outline = Outline::hinted(data, size).map_err(|why| self.broken(&why))?;
                Ok(Rc::new(outline))
            }
        }
    }

    fn contents(&mut self) -> Result<FontData, CallerError> {
        if let Some(contents) = &self.contents {
            return Ok(contents.clone());
        }
        let parsed = self
            .file
            .read(&mut 0)
            .and_then(|bytes| self.file.parse(bytes));
        let (contents, _) = parsed.map_err(|why| self.broken(&why))?;
        Ok(self.contents.insert(contents).clone())
    }

    fn broken(&self, why: &str) -> CallerError {
        let name = quoted(self.name());
        Reason::NotFound.because(format!(
            "The font {name} cannot be used: {why}. Replace its file."
        ))
    }
}

/// Opens the one of `fonts` that has this family and style in this size. `None` if none has the name.
pub(super) fn open_by_alias(
    fonts: &mut [UserFont],
    alias: &str,
    size: Option<&str>,
) -> Option<Result<Rc<dyn Font>, CallerError>> {
    let key = names::key(alias);
    let family: Vec<&mut UserFont> = fonts
        .iter_mut()
        .filter(|font| font.aliases.contains(&key))
        .collect();
    let sizes: Vec<i64> = family.iter().flat_map(|font| font.sizes.clone()).collect();
    let asked = size.and_then(|size| size.parse().ok());
    let wanted_size = asked.unwrap_or(DEFAULT_SIZE.into());
    let best = family.into_iter().min_by_key(|font| {
        let distance = font.nearest_size(wanted_size).abs_diff(wanted_size);
        (distance, std::cmp::Reverse(font.coverage))
    })?;
    let has_the_size = size.is_none() || asked == Some(best.nearest_size(wanted_size));
    Some(match best.sizes.len() {
        0 => best.open(size),
        _ if !has_the_size => Err(no_such_size(alias, sizes)),
        1 => best.open(None),
        _ => best.open(size),
    })
}

fn no_such_size(name: &str, mut sizes: Vec<i64>) -> CallerError {
    sizes.sort_unstable();
    sizes.dedup();
    let name = quoted(name);
    let sizes = listed(sizes, "or");
    Reason::InvalidArgument.because(format!(
        "{name} is a bitmap font. The size after it must be {sizes}."
    ))
}

fn size_out_of_range(name: &str) -> CallerError {
    Reason::InvalidArgument.because(format!(
        "The size after {} must be from {} to {} dots, as in \"Name:12\".",
        quoted(name),
        SIZES.start(),
        SIZES.end()
    ))
}
