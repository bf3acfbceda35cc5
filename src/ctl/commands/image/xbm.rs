//! X bitmaps: C source, with the first dot in the lowest bit, and a set bit black.

use image::{GrayImage, Luma};

pub fn decode(bytes: &[u8]) -> Option<GrayImage> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let text = without_comments(&text);
    let (header, body) = text.split_once('{')?;
    let define = |suffix: &str| {
        let mut words = header
            .split_whitespace()
            .skip_while(|word| !word.ends_with(suffix));
        words
            .nth(1)?
            .parse::<u16>()
            .ok()
            .filter(|side| (1..=4096).contains(side))
            .map(u32::from)
    };
    let width = define("width")?;
    let height = define("height")?;
    // X10 wrote 16 bits at a time.
    let bits = if header.split_whitespace().any(|word| word == "short") {
        16
    } else {
        8
    };
    let number = |word: &str| match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
        Some(digits) => u16::from_str_radix(digits, 16).ok(),
        None => word.parse().ok(),
    };
    let words: Vec<u16> = body
        .split_once('}')?
        .0
        .split(',')
        .map(str::trim)
        .filter(|word| !word.is_empty())
        .map(number)
        .collect::<Option<_>>()?;
    let stride = width.div_ceil(bits);
    let level = |x: u32, y: u32| {
        Luma([
            if words[(y * stride + x / bits) as usize] >> (x % bits) & 1 == 1 {
                0
            } else {
                255
            },
        ])
    };
    (words.len() >= (stride * height) as usize).then(|| GrayImage::from_fn(width, height, level))
}

fn without_comments(text: &str) -> String {
    let mut parts = text.split("/*");
    let first = parts.next();
    first
        .into_iter()
        .chain(parts.filter_map(|part| Some(part.split_once("*/")?.1)))
        .collect()
}
