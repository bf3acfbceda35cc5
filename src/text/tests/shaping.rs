//! Outline fonts are shaped as HarfBuzz's own `hb-shape` shapes them.

use std::process::Command;

use crate::text::paragraphs;
use serde_json::Value;

use super::{installed, print, show};
use crate::support::dots_on;
use crate::support::entries::{paint_with, text};

const SAMPLES: [(&str, &str); 6] = [
    ("NotoSansArabic-Regular", "السَّلَامُ عليكم، لا إله"),
    (
        "NotoNaskhArabic-Regular",
        "الطقس غائم جزئيًا می\u{200c}خواهم",
    ),
    ("NotoSansHebrew-Regular", "שָׁלוֹם עוֹלָם בְּרֵאשִׁית"),
    ("NotoSansThai-Regular", "สิ๊ง น้ำ ที่ปู่ญี่ปุ่น"),
    ("NotoSansDevanagari-Regular", "नमस्ते हिन्दी क्षत्रिय कर्म"),
    ("NotoSerifDevanagari-Regular", "द्वितीय श्री र्कि क्\u{200d}ष"),
];

fn path_of(font: &str) -> String {
    format!("/usr/share/fonts/truetype/noto/{font}.ttf")
}

/// From left to right: each cluster's advance, and its glyphs with their offsets, in dots.
type Clusters = Vec<(i64, Vec<(u32, i64, i64)>)>;

/// The width, and each glyph with its place on the line.
fn on_one_line(clusters: Clusters) -> (i64, Vec<(u32, i64, i64)>) {
    let mut pen = 0;
    let mut placed = Vec::new();
    for (advance, glyphs) in clusters {
        placed.extend(
            glyphs
                .into_iter()
                .map(|(index, right, up)| (index, pen + right, up)),
        );
        pen += advance;
    }
    (pen, placed)
}

fn by_harfbuzz(font: &str, size: i64, words: &str) -> Clusters {
    let mut command = Command::new("hb-shape");
    command.env("LC_ALL", "C.UTF-8");
    command.args(["--output-format=json", "--no-glyph-names"]);
    command.args([&format!("--font-size={}", size * 64), &path_of(font), words]);
    let glyphs: Vec<Value> = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
    let dots = |parts: i64| (parts as f64 / 64.0 + 0.5).floor() as i64;
    let clusters = glyphs
        .chunk_by(|one, next| one["cl"] == next["cl"])
        .map(|cluster| {
            let mut pen = 0;
            let mut placed = Vec::new();
            for glyph in cluster {
                let [index, dx, dy, advance] =
                    ["g", "dx", "dy", "ax"].map(|key| glyph[key].as_i64().unwrap());
                placed.push((index as u32, dots(pen + dx), dots(dy)));
                pen += advance;
            }
            (dots(pen), placed)
        });
    clusters.collect()
}

#[test]
fn glyphs_and_positions_agree_with_hb_shape() {
    for (font, words) in SAMPLES {
        let (mut fonts, _folder) = installed(&[&path_of(font)]);
        for size in [14, 64] {
            let face = &mut fonts.typeface(&format!("{font}:{size}"), None).unwrap();
            let line = &paragraphs(words, face)[0];
            let clusters = line.in_visual_order().into_iter().map(|cell| {
                let glyphs = cell
                    .glyphs
                    .iter()
                    .map(|placed| (placed.index.unwrap(), placed.right, placed.up));
                (cell.advance, glyphs.collect())
            });
            assert_eq!(
                on_one_line(clusters.collect()),
                on_one_line(by_harfbuzz(font, size, words)),
                "{font}:{size}"
            );
        }
    }
}

#[test]
fn latin_is_neither_kerned_nor_ligated_even_beside_arabic() {
    let (mut fonts, _folder) = installed(&["/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"]);
    let face = &mut fonts.typeface("DejaVuSans:30", None).unwrap();
    let alone = "AVfiTo".chars().map(|letter| face.glyph(letter).advance);
    let alone: Vec<i64> = alone.collect();
    for words in ["AVfiTo", "AVfiTo سلام"] {
        let cells = &paragraphs(words, face)[0].cells[..alone.len()];
        assert_eq!(
            cells.iter().map(|cell| cell.advance).collect::<Vec<_>>(),
            alone
        );
    }
}

#[test]
fn inverting_leaves_no_holes_where_letters_join() {
    let (font, words) = SAMPLES[0];
    let (mut fonts, _folder) = installed(&[&path_of(font)]);
    let font = format!("{font}:40");
    let plain = show(&mut fonts, words, &font);
    let entry = text(0, 0, words).with("font", font).with("ink", "invert");
    assert!(dots_on(&plain) > 1000);
    assert_eq!(
        paint_with(&mut fonts, plain.width(), plain.height(), &[entry]).unwrap(),
        plain
    );
}

#[test]
fn the_console_shapes_a_word_that_comes_a_character_at_a_time() {
    for (font, words) in SAMPLES {
        let (mut fonts, _folder) = installed(&[&path_of(font)]);
        let entries: Vec<_> = words
            .chars()
            .map(|part| print(&part.to_string()).with("font", font))
            .collect();
        let boxed = text(0, 0, words).with("font", font).with("width", 256);
        assert_eq!(
            paint_with(&mut fonts, 256, 64, &entries).unwrap(),
            paint_with(&mut fonts, 256, 64, &[boxed]).unwrap(),
            "{font}"
        );
    }
}
