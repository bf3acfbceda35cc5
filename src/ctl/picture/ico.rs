//! Choosing among the sizes of an ICO file. The `image` crate would always take the largest.

use std::cmp::Reverse;

use image::ImageFormat;

use super::error::PictureError;
use super::fit::{Fit, TargetBox};

const HEADER_BYTES: usize = 6;
const ENTRY_BYTES: usize = 16;
/// Where the header has the number of entries.
const COUNT_AT: usize = 4;

/// A row of the file's directory.
struct IconEntry<'a>(&'a [u8; ENTRY_BYTES]);

impl IconEntry<'_> {
    fn size(&self) -> (i64, i64) {
        let side = |byte: u8| if byte == 0 { 256 } else { byte.into() };
        (side(self.0[0]), side(self.0[1]))
    }

    fn bits_per_pixel(&self) -> u16 {
        u16::from_le_bytes([self.0[6], self.0[7]])
    }

    fn offset(&self) -> usize {
        let [.., a, b, c, d] = *self.0;
        u32::from_le_bytes([a, b, c, d]) as usize
    }

    /// The least is the best: first what suits the box, then what is nearest to it in size.
    fn rank(&self, target: TargetBox) -> impl Ord + use<> {
        let (width, height) = self.size();
        let pixels = width * height;
        let is_wide_enough = width >= target.width;
        let is_tall_enough = height >= target.height;
        let (suits, is_larger_nearer) = match target.fit {
            // It should not be cut off.
            Fit::None => {
                let fits = width <= target.width && height <= target.height;
                (fits, fits)
            }
            // It should not have to be enlarged.
            Fit::Contain => {
                let fills = is_wide_enough || is_tall_enough;
                (fills, !fills)
            }
            Fit::Cover | Fit::Stretch => {
                let fills = is_wide_enough && is_tall_enough;
                (fills, !fills)
            }
        };
        let distance = if is_larger_nearer { -pixels } else { pixels };
        (!suits, distance, Reverse(self.bits_per_pixel()))
    }
}

/// A file that holds only the icon that suits `target` best, and the format of that file.
pub fn best_for(target: TargetBox, bytes: &[u8]) -> Result<(Vec<u8>, ImageFormat), PictureError> {
    let entries =
        directory(bytes).ok_or_else(|| PictureError::damaged("its directory is cut short"))?;
    let entries = entries.iter().map(IconEntry);
    let best = entries.min_by_key(|entry| entry.rank(target));
    let best = best.ok_or_else(|| PictureError::without("icons"))?;

    // Inside an ICO, the decoder takes only one kind of PNG, and sets it no limits.
    let content = bytes.get(best.offset()..).unwrap_or_default();
    if matches!(image::guess_format(content), Ok(ImageFormat::Png)) {
        return Ok((content.to_vec(), ImageFormat::Png));
    }
    let mut single = bytes.to_vec();
    single[COUNT_AT..HEADER_BYTES].copy_from_slice(&1_u16.to_le_bytes());
    single[HEADER_BYTES..][..ENTRY_BYTES].copy_from_slice(best.0);
    Ok((single, ImageFormat::Ico))
}

fn directory(bytes: &[u8]) -> Option<&[[u8; ENTRY_BYTES]]> {
    let (header, rest) = bytes.split_first_chunk::<HEADER_BYTES>()?;
    let count = u16::from_le_bytes([header[COUNT_AT], header[COUNT_AT + 1]]);
    let (entries, _) = rest.as_chunks();
    entries.get(..count.into())
}
