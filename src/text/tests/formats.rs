//! Font files: their formats, charsets, names and limits.

use std::io::Write;
use std::process::Command;

use crate::text::{Fonts, measure};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::font::BDF;
use super::{CONSOLE, TERMINUS_OTB, X11, installed, show};
use crate::support::sandbox::{PROJECT, Sandbox};
use crate::support::{art, assert_says};

/// Each character's advance, and its dots from the pen.
pub type Glyphs = Vec<(i64, Vec<(i64, i64)>)>;

pub fn by_freetype(path: &str, size: u8, charset: &str, characters: &str) -> Glyphs {
    let mut python = Command::new("/usr/bin/python3");
    python.arg(format!("{PROJECT}/tests/support/render_with_freetype.py"));
    python.args([path, &size.to_string(), charset, characters]);
    let ran = python.env("PYTHONUTF8", "1").output().unwrap();
    assert!(
        ran.status.success(),
        "{path}: {}",
        String::from_utf8_lossy(&ran.stderr)
    );
    serde_json::from_slice(&ran.stdout).unwrap()
}

pub fn by_us(fonts: &mut Fonts, font: &str, characters: &str) -> Glyphs {
    let mut face = fonts.typeface(font, Some(0)).unwrap();
    let glyphs = characters.chars().map(|character| {
        let glyph = face.glyph(character);
        let area = glyph.area();
        let places = area
            .rows()
            .flat_map(|y| area.columns().map(move |x| (x, y)));
        let dots = places.filter(|(x, y)| glyph.dots.get(x - area.x, y - area.y));
        (glyph.advance, dots.collect())
    });
    glyphs.collect()
}

fn alphabet() -> String {
    (' '..='~').chain("éßЖя".chars()).collect()
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn fonts_in(folder: &Sandbox) -> Fonts {
    Fonts::new(&[folder.path("")], "".into())
}

#[test]
fn pcf_fonts_in_each_charset_equal_freetypes_rendering() {
    for (font, size, charset, characters) in [
        ("ter-u14n_unicode", 14, "unicode", alphabet().as_str()),
        ("ter-u32b_unicode", 32, "unicode", &alphabet()),
        ("6x13O", 13, "unicode", &alphabet()),
        ("ter-u16n_koi8-r", 16, "koi8-r", "Привет, ёж"),
        ("ter-u16n_cp1251", 16, "cp1251", "Привет, ґ"),
        ("ter-u16n_iso-8859-2", 16, "iso8859-2", "Łódź"),
        ("9x18-ISO8859-7", 18, "iso8859-7", "Ωμέγα"),
        ("gb16st", 16, "euc-cn", "中文。"),
        ("jiskan16", 16, "euc-jp", "日本語かな"),
        ("hanglm16", 16, "euc-kr", "한글"),
        ("8x16rk", 16, "shift-jis", "Aｶﾅ"),
    ] {
        let path = format!("{X11}/{font}.pcf.gz");
        let (mut fonts, _folder) = installed(&[&path]);
        assert_eq!(
            by_us(&mut fonts, font, characters),
            by_freetype(&path, size, charset, characters),
            "{font}"
        );
    }
}

#[test]
fn bdf_and_pcf_in_any_byte_order_equal_freetypes_rendering() {
    let folder = Sandbox::new();
    let wide = BDF
        .replace("BBX 3 2", "BBX 19 2")
        .replace("A0\nE0", "A1C2E0\n1F0840");
    let properties = "STARTPROPERTIES 4\nFONT_ASCENT 3\nFONT_DESCENT 1\nCHARSET_REGISTRY \"ISO10646\"\n\
                      CHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS";
    let complete = wide
        .replace(
            "FONTBOUNDINGBOX 4",
            "FONT wide\nSIZE 4 75 75\nFONTBOUNDINGBOX 20",
        )
        .replace("DWIDTH", "SWIDTH 1000 0\nDWIDTH")
        .replace("CHARS", properties);
    let expected = by_freetype(&folder.write("plain.bdf", &complete), 4, "unicode", "A");
    folder.write("packed.bdf.gz", gzipped(complete.as_bytes()));
    folder
        .sh(
            "bdftopcf -p1 -u1 -l -L plain.bdf >a.pcf; bdftopcf -p2 -u2 -m -L plain.bdf >b.pcf
             bdftopcf -p4 -u4 -l -M plain.bdf >c.pcf",
        )
        .ok();
    for font in ["plain", "packed", "a", "b", "c"] {
        assert_eq!(by_us(&mut fonts_in(&folder), font, "A"), expected, "{font}");
    }
}

#[test]
fn otb_fonts_equal_freetypes_rendering_and_take_a_size() {
    let (mut fonts, _folder) = installed(&[TERMINUS_OTB]);
    for size in [12, 14, 22, 32] {
        let font = format!("terminus-normal:{size}");
        assert_eq!(
            by_us(&mut fonts, &font, &alphabet()),
            by_freetype(TERMINUS_OTB, size, "unicode", &alphabet())
        );
        assert_eq!(measure(&mut fonts, "A", &font).unwrap().1, i64::from(size));
    }
    assert_eq!(
        measure(&mut fonts, "A", "terminus-normal").unwrap(),
        (6, 12)
    );
    let refusal = measure(&mut fonts, "A", "terminus-normal:13").unwrap_err();
    assert_says(refusal.message, &["12, 14, 16, 18, 20, 22, 24, 28 or 32"]);
}

/// FreeType reads no PSF, but Debian makes these from the same drawings as the PCF files.
#[test]
fn psf_fonts_of_both_versions_equal_freetypes_rendering_of_the_same_terminus() {
    for (font, size) in [("Uni2-Terminus16", 16), ("Uni2-Terminus20x10", 20)] {
        let (mut fonts, _folder) = installed(&[&format!("{CONSOLE}/{font}.psf.gz")]);
        let twin = format!("{X11}/ter-u{size}n_unicode.pcf.gz");
        let letters = "AHgjy09@éЖя";
        assert_eq!(
            by_us(&mut fonts, font, letters),
            by_freetype(&twin, size, "unicode", letters),
            "{font}"
        );
    }
}

#[test]
fn a_font_answers_to_its_family_and_style() {
    let dejavu = |file: &str| format!("/usr/share/fonts/truetype/dejavu/{file}.ttf");
    let x11 = |file: &str| format!("{X11}/{file}.pcf.gz");
    let (mut fonts, _folder) = installed(&[
        &dejavu("DejaVuSansMono"),
        &dejavu("DejaVuSansMono-Bold"),
        &x11("ter-u14b_koi8-r"),
        &x11("ter-u14b_unicode"),
        &x11("ter-u20b_unicode"),
        TERMINUS_OTB,
    ]);
    for (alias, file) in [
        ("DejaVu Sans Mono Bold:12", "DejaVuSansMono-Bold:12"),
        ("dejavu sans mono:20", "DejaVuSansMono:20"),
        ("DejaVu Sans Mono Book", "DejaVuSansMono"),
        ("Terminus Bold", "ter-u14b_unicode"),
        ("Terminus Bold:20", "ter-u20b_unicode"),
        ("Terminus:16", "terminus-normal:16"),
    ] {
        assert_eq!(
            show(&mut fonts, "Agé", alias),
            show(&mut fonts, "Agé", file),
            "{alias}"
        );
    }
    assert_says(
        measure(&mut fonts, "A", "Terminus Bold:15")
            .unwrap_err()
            .message,
        &["14 or 20"],
    );
    assert_says(
        measure(&mut fonts, "A", "Terminus Heavy")
            .unwrap_err()
            .message,
        &["no font"],
    );
}

#[test]
#[rustfmt::skip]
fn a_bdf_is_as_tall_as_its_glyphs_if_they_leave_its_bounding_box() {
    let folder = Sandbox::new();
    folder.write("low.bdf", BDF.replace("4 4 0 -1", "4 1 0 0").replace("3 2 1 -1", "3 2 1 1"));
    folder.write("close.bdf", BDF.replace("CHARS", "FONT_ASCENT 1\nCHARS").replace("3 2 1 -1", "3 2 1 1"));
    let fonts = &mut fonts_in(&folder);
    assert_eq!(show(fonts, "A", "low"), art(&[
        ".#.#",
        ".###",
        "....",
    ]));
    assert_eq!(measure(fonts, "A", "close").unwrap(), (4, 2));
}

#[test]
fn a_bdf_is_read_in_its_charset_or_not_at_all() {
    let folder = Sandbox::new();
    let in_charset = |registry: &str, encoding: &str| {
        let properties =
            format!("CHARSET_REGISTRY \"{registry}\"\nCHARSET_ENCODING \"{encoding}\"\nCHARS");
        BDF.replace("CHARS", &properties)
            .replace("ENCODING 65", "ENCODING 246")
    };
    folder.write("koi.bdf", in_charset("KOI8", "R"));
    folder.write("latin.bdf", in_charset("ISO8859", "1"));
    folder.write("odd.bdf", in_charset("Klingon", "1"));
    let fonts = &mut fonts_in(&folder);
    assert_eq!(fonts.names()[12..], ["koi", "latin"]);
    assert_eq!(show(fonts, "Ж", "koi"), show(fonts, "ö", "latin"));
    assert_ne!(show(fonts, "ö", "koi"), show(fonts, "ö", "latin"));
}

#[test]
fn the_limits_count_unpacked_bytes() {
    let folder = Sandbox::new();
    let padding = gzipped(&vec![b' '; 1 << 20]);
    let padded = |mebibytes: usize| [gzipped(BDF.as_bytes()), padding.repeat(mebibytes)].concat();
    for (name, mebibytes) in [("a", 32), ("b", 31), ("c", 31), ("d", 2), ("e", 1)] {
        folder.write(&format!("{name}.bdf.gz"), padded(mebibytes));
    }
    assert_eq!(fonts_in(&folder).names()[12..], ["b", "c", "e"]);
}

#[test]
fn files_that_unpack_without_end_stop_the_search() {
    let folder = Sandbox::new();
    let endless = gzipped(&vec![0; 1 << 20]).repeat(40);
    for number in 1..=8 {
        folder.write(&format!("{number}.pcf.gz"), &endless);
    }
    for name in ["7a", "8a"] {
        folder.write(&format!("{name}.bdf.gz"), gzipped(BDF.as_bytes()));
    }
    assert_eq!(fonts_in(&folder).names()[12..], ["7a"]);
}
