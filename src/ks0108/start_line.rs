//! Hardware scrolling: choosing the start line that leaves the least to write.

use super::frame::Columns;
use super::shadow::{ShadowRam, ram_for};
use crate::config::SIDE;

/// A scroll must save this many transfers. Less is not worth shifting the whole glass for a moment.
const CLEAR_GAIN: usize = 16;
/// The transfers of one whole page: two addresses and 64 bytes.
const WHOLE_PAGE: usize = 2 + SIDE;

/// The start line from which to show `glass`: the present one, unless another is clearly cheaper.
pub fn choose(shadow: &ShadowRam, glass: &Columns) -> u8 {
    let dirty = shadow.dirty(&ram_for(glass, shadow.start_line));
    let staying = shadow.cost(&dirty);
    let moving_to = |line: u8| 1 + shadow.cost(&shadow.dirty(&ram_for(glass, line)));

    if staying > CLEAR_GAIN {
        let nearest = (0..SIDE as u8)
            .min_by_key(|&line| differing_bytes(&shadow.ram, glass, line))
            .unwrap_or(0);
        if moving_to(nearest) + CLEAR_GAIN.max(staying / 8) <= staying {
            return nearest;
        }
    }
    // Off a page boundary each row of text straddles two pages and costs double. So go back
    // when that is all but free, as it is when most of the picture changes anyway.
    if !shadow.start_line.is_multiple_of(8) {
        let whole_pages = WHOLE_PAGE * dirty.iter().filter(|&&columns| columns != 0).count();
        if moving_to(0) <= whole_pages.min(staying + staying / 32) {
            return 0;
        }
    }
    shadow.start_line
}

/// Counts in all eight bytes of a word at once, since ARMv6 has no instruction to count bits.
fn differing_bytes(ram: &Columns, glass: &Columns, start_line: u8) -> u32 {
    const LOW_SEVEN: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    let nonzero = |word: u64| ((((word & LOW_SEVEN) + LOW_SEVEN) | word) & !LOW_SEVEN) >> 7;
    let per_page: u64 = ram
        .iter()
        .zip(glass)
        .map(|(held, wanted)| nonzero(held ^ wanted.rotate_left(start_line.into())))
        .sum();
    per_page.to_le_bytes().into_iter().map(u32::from).sum()
}
