use crate::raster::Bitmap;
use crate::text::{Fonts, measure};
use fastrand::Rng;

use super::{show, without_unifont};
use crate::support::entries::{UNIFONT, assert_picture, fonts, paint, paint_with, text};
use crate::support::sandbox::Sandbox;
use crate::support::{art, assert_says, dots_on};

const DEJAVU: &str = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
pub const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 4 4 0 -1\nCHARS 1\nSTARTCHAR A\nENCODING \
                   65\nDWIDTH 4 0\nBBX 3 2 1 -1\nBITMAP\nA0\nE0\nENDCHAR\nENDFONT\n";

#[test]
fn every_built_in_font_has_latin_greek_cyrillic_and_the_units() {
    let fonts = &mut without_unifont();
    assert_eq!(fonts.names().len(), 12);
    for font in fonts.names().iter() {
        let missing = show(fonts, "\u{10fffd}", font);
        let blank = show(fonts, " ", font);
        for character in ('!'..='~')
            .chain('À'..='ÿ')
            .chain('α'..='ω')
            .chain('А'..='я')
            .chain("°±µ€…Łő".chars())
        {
            let glyph = show(fonts, &character.to_string(), font);
            // The tiniest O is a box, too.
            assert!(
                (glyph != missing || font == "4x6") && glyph != blank,
                "{character} in {font}"
            );
        }
    }
}

#[test]
fn unifont_is_dot_for_dot_that_of_its_file() {
    let file = std::fs::read_to_string(UNIFONT).unwrap();
    let fonts = &mut fonts();
    let glyphs = file
        .lines()
        .map(|line| line.split_once(':').unwrap())
        .map(|(code, rows)| (u32::from_str_radix(code, 16).unwrap(), rows));
    let mut checked = 0;
    for (code, rows) in
        glyphs.filter(|(code, _)| matches!(code, 0x21..0x7f | 0x4e00..0x9fa6 | 0xfffd))
    {
        let expected = Bitmap::from_rows(rows.len() as i64 / 4, 16, &hex::decode(rows).unwrap());
        assert_eq!(
            show(fonts, &char::from_u32(code).unwrap().to_string(), "unifont"),
            expected,
            "U+{code:04X}"
        );
        checked += 1;
    }
    assert!(checked > 20_000);
}

#[test]
fn without_unifont_the_error_names_the_package() {
    assert_says(
        measure(&mut without_unifont(), "中", "unifont")
            .unwrap_err()
            .message,
        &["apt install unifont"],
    );
}

#[test]
#[rustfmt::skip]
fn a_missing_glyph_comes_from_another_font_or_is_a_box() {
    assert_eq!(show(&mut fonts(), "中", "10x20").crop(crate::raster::Rect::new(0, 2, 16, 16)), show(&mut fonts(), "中", "unifont"));
    assert_eq!(paint(&[text(0, 0, "中")]), paint(&[text(0, 0, "中").with("font", "unifont")]));
    assert_eq!(show(&mut without_unifont(), "★", "7x13-bold"), show(&mut fonts(), "★", "8x13"));
    // Unifont would not fit this box.
    assert_picture(&[text(0, 0, "中").with("font", "4x6").with("height", 6)], &[
        "###.",
        "#.#.",
        "#.#.",
        "#.#.",
        "###.",
        "....",
    ]);
}

#[test]
#[rustfmt::skip]
fn users_fonts_are_found_by_name_and_broken_ones_are_skipped() {
    let folder = Sandbox::new();
    folder.write("deep/Tiny.BDF", BDF.replace('\n', "\r\n"));
    folder.write("cut.bdf", &BDF[..90]);
    folder.write("huge.bdf", BDF.replace("BBX 3 2", "BBX 99999 99999"));
    folder.write("junk.ttf", "not a font");
    folder.write("6x8.bdf", BDF);
    let fonts = &mut Fonts::new(&[folder.path(""), "/nonexistent".into()], UNIFONT.into());
    assert_eq!(fonts.names()[12..], ["unifont", "Tiny"]);
    assert_eq!(show(fonts, "AA", "tiny"), art(&[
        "........",
        "........",
        ".#.#.#.#",
        ".###.###",
    ]));
}

#[test]
fn outline_fonts_are_hinted_to_whole_dots() {
    let fonts = &mut Fonts::new(
        &[
            "/usr/share/fonts/truetype/dejavu".into(),
            "/usr/share/fonts/opentype/cantarell".into(),
        ],
        UNIFONT.into(),
    );
    for font in ["DejaVuSans:12", "DejaVuSans:15", "Cantarell-Regular:14"] {
        // A hinted H has just two kinds of row: two stems, and the bar.
        let letter = show(fonts, "H", font);
        let rows =
            (0..letter.height()).map(|y| (0..letter.width()).filter(|&x| letter.get(x, y)).count());
        let mut kinds: Vec<usize> = rows.filter(|&dots| dots > 0).collect();
        kinds.dedup();
        assert!(
            kinds.len() == 3 && kinds[0] == 2 && kinds[2] == 2 && kinds[1] >= 6,
            "{font}: {letter:?}"
        );
    }
    assert!(
        dots_on(&show(fonts, "g", "DejaVuSans:40")) > 4 * dots_on(&show(fonts, "g", "DejaVuSans"))
    );
    assert_says(
        measure(fonts, "x", "DejaVuSans:9999").unwrap_err().message,
        &["6 to 64"],
    );
}

#[test]
fn damaged_font_files_never_panic() {
    let folder = Sandbox::new();
    let mut random = Rng::with_seed(0);
    let mut usable = 0;
    for (name, whole, hits) in [
        ("a.ttf", std::fs::read(DEJAVU).unwrap(), 300),
        ("a.bdf", BDF.into(), 2),
    ] {
        for _ in 0..150 {
            let mut bytes = whole.clone();
            (0..hits).for_each(|_| {
                bytes[random.usize(..whole.len())] = if hits == 2 {
                    random.choice(*b"0189- \n").unwrap()
                } else {
                    random.u8(..)
                }
            });
            let path = folder.write(name, bytes);
            let fonts = &mut Fonts::new(&[folder.path("")], UNIFONT.into());
            usable += usize::from(
                paint_with(fonts, 128, 64, &[text(0, 0, "AgQ&é@ж").with("font", "a")]).is_ok(),
            );
            std::fs::remove_file(path).unwrap();
        }
    }
    assert!((50..290).contains(&usable), "{usable}");
}
