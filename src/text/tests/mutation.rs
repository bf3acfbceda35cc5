//! Damaged font files. `KS0108_MUTATIONS=100000` makes a long run of each test.

use std::io::Read;

use crate::text::{Fonts, measure};
use fastrand::Rng;
use flate2::read::GzDecoder;

use super::font::BDF;
use super::{CONSOLE, TERMINUS_OTB, X11};
use crate::support::entries::{paint_with, text};
use crate::support::sandbox::Sandbox;

const SAMPLE: &str = "AHgé ậЖ\u{301} سلامَ שָׁ";
/// The tallest line that any format's measures allow.
const TALLEST: i64 = 512;

fn unpacked(path: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    GzDecoder::new(std::fs::File::open(path).unwrap())
        .read_to_end(&mut bytes)
        .unwrap();
    bytes
}

fn damage(bytes: &mut Vec<u8>, random: &mut Rng) {
    const EXTREMES: [&[u8]; 9] = [
        &[0; 4],
        &[0xff; 4],
        &[0x7f, 0xff, 0xff, 0xff],
        &[0xff, 0xff, 0xff, 0x7f],
        &[0x80, 0],
        &[0, 0x80],
        b"-128",
        b"128 ",
        b"\n",
    ];
    // Headers are small and lie at the start, so each order of magnitude gets as many hits.
    let reach = bytes.len().min(8 << random.u32(..18));
    let at = random.usize(..=reach).min(bytes.len());
    let patch = match random.u8(..20) {
        0 => return bytes.truncate(at),
        1 => return bytes.insert(at, random.u8(..)),
        2..10 => random.choice(EXTREMES).unwrap().to_vec(),
        10..14 => vec![random.digit(10) as u8],
        _ => vec![random.u8(..)],
    };
    bytes[at..]
        .iter_mut()
        .zip(patch)
        .for_each(|(byte, new)| *byte = new);
}

/// Every mutant must be skipped or draw within bounds, and there must be some of each.
fn mutate(name: &str, whole: &[u8]) {
    let rounds = std::env::var("KS0108_MUTATIONS").map_or(300, |count| count.parse().unwrap());
    let folder = Sandbox::new();
    let mut usable = 0;
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let mut bytes = whole.to_vec();
        (0..random.usize(1..6)).for_each(|_| damage(&mut bytes, &mut random));
        folder.write(name, bytes);
        let fonts = &mut Fonts::new(&[folder.path("")], "".into());
        if let Ok((_, height)) = measure(fonts, SAMPLE, "a") {
            assert!((1..=TALLEST).contains(&height), "seed {seed}: {height}");
            paint_with(fonts, 128, 64, &[text(0, 0, SAMPLE).with("font", "a")]).unwrap();
            usable += 1;
        }
    }
    println!("{name}: {usable} of {rounds} were usable");
    assert!(0 < usable && usable < rounds);
}

#[test]
fn damaged_bdf() {
    let properties = "FONT_ASCENT 3\nCHARSET_REGISTRY \"KOI8\"\nCHARSET_ENCODING \"R\"\nCHARS";
    mutate("a.bdf", BDF.replace("CHARS", properties).as_bytes());
}

#[test]
fn damaged_pcf() {
    mutate("a.pcf", &unpacked(&format!("{X11}/ter-u12n_koi8-r.pcf.gz")));
}

#[test]
fn damaged_psf_1() {
    mutate(
        "a.psf",
        &unpacked(&format!("{CONSOLE}/Lat15-Terminus14.psf.gz")),
    );
}

#[test]
fn damaged_psf_2() {
    mutate(
        "a.psf",
        &unpacked(&format!("{CONSOLE}/Lat15-Terminus12x6.psf.gz")),
    );
}

#[test]
fn damaged_gzip() {
    mutate(
        "a.psf.gz",
        &std::fs::read(format!("{CONSOLE}/Lat15-Terminus14.psf.gz")).unwrap(),
    );
}

#[test]
fn damaged_otb() {
    mutate("a.otb", &std::fs::read(TERMINUS_OTB).unwrap());
}

#[test]
fn damaged_shaping_tables() {
    mutate(
        "a.ttf",
        &std::fs::read("/usr/share/fonts/truetype/noto/NotoSansHebrew-Regular.ttf").unwrap(),
    );
}
