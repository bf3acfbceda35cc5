//! X bitmaps: C source, with the first dot in the lowest bit, and a set bit black.

use image::{GrayImage, Luma};

const MAX_SIDE: u32 = 4096;

/// The picture in black and white, or `None` if `bytes` are not a whole X bitmap.
pub fn decode(bytes: &[u8]) -> Option<GrayImage> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let text = without_comments(&text);
    let (header, rest) = text.split_once('{')?;
    let (body, _) = rest.split_once('}')?;
    let width = side(header, "width")?;
    let height = side(header, "height")?;
    // X10 wrote 16 bits at a time.
    let is_x10 = header.split_whitespace().any(|word| word == "short");
    let bits = if is_x10 { 16 } else { 8 };

    let items = body.split(',').map(str::trim);
    let items = items.filter(|item| !item.is_empty());
    let words: Vec<u16> = items.map(number).collect::<Option<_>>()?;
    let stride = width.div_ceil(bits);
    if words.len() < (stride * height) as usize {
        return None;
    }
    Some(GrayImage::from_fn(width, height, |x, y| {
        let word = words[(y * stride + x / bits) as usize];
        let is_black = word >> (x % bits) & 1 == 1;
        Luma([if is_black { 0 } else { u8::MAX }])
    }))
}

/// The value of the `#define` whose name ends in `suffix`.
fn side(header: &str, suffix: &str) -> Option<u32> {
    let mut words = header.split_whitespace();
    words.find(|word| word.ends_with(suffix))?;
    let side = words.next()?.parse().ok()?;
    (1..=MAX_SIDE).contains(&side).then_some(side)
}

fn number(word: &str) -> Option<u16> {
    match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        Some(digits) => u16::from_str_radix(digits, 16).ok(),
        None => word.parse().ok(),
    }
}

fn without_comments(text: &str) -> String {
    let mut parts = text.split("/*");
    let first = parts.next();
    let after_comments = parts.filter_map(|part| Some(part.split_once("*/")?.1));
    first.into_iter().chain(after_comments).collect()
}
