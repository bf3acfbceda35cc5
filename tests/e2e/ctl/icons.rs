//! `ks0108ctl image` with icons: light shapes, SVG and ICO. Debian's Bootstrap Icons are the icon
//! set, and librsvg and Pillow are the judges.

use std::net::TcpListener;

use ks0108d::raster::{Bitmap, Rect};

use super::image::{pillow, shown, solid};
use crate::noise;
use crate::support::rig::Rig;
use crate::support::{assert_says, blank, dots_on, on_panel};

const ICON_SET: &str = "/usr/share/bootstrap-icons/svg";

/// Writes `a.svg`, 16 by 8.
fn write_svg(rig: &Rig, content: &str) {
    let root = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 8">"#;
    rig.sandbox.write("a.svg", format!("{root}{content}</svg>"));
}

/// What a command that succeeds says on standard error.
fn warnings(rig: &Rig, arguments: &str) -> String {
    rig.sh(&format!("ks0108ctl image {arguments} 2>&1")).ok()
}

#[test]
fn a_light_shape_on_a_transparent_ground_is_the_picture() {
    let rig = Rig::new();
    pillow(
        &rig,
        "def icon(colour):
    picture = Image.new('RGBA', grey.size, colour)
    picture.putalpha(ImageOps.invert(grey))
    return picture
icon('white').save('white.png'); icon('white').save('white.tiff'); icon('yellow').save('yellow.png')
shadow = Image.new('RGBA', grey.size, (0, 0, 0, 40))
Image.alpha_composite(shadow, icon('white')).save('shadow.png')
spotted = icon('white'); spotted.putpixel((127, 63), (0, 0, 0, 255)); spotted.save('spotted.png')
spotted.save('late.png', save_all=True, append_images=[icon('white')], duration=20)",
    );
    for file in [
        "white.png",
        "white.tiff",
        "yellow.png",
        "white.png --invert",
        "shadow.png --dither none",
    ] {
        assert_eq!(shown(&rig, file), noise(1), "{file}");
    }
    assert_eq!(shown(&rig, "spotted.png"), solid(Rect::new(127, 63, 1, 1)));
    // One dark frame speaks for the whole animation.
    assert_eq!(shown(&rig, "late.png"), blank());
}

#[test]
fn a_picture_that_comes_out_blank_says_so() {
    let rig = Rig::new();
    pillow(
        &rig,
        "white = Image.new('L', grey.size, 255); white.save('white.png')
Image.new('RGBA', grey.size).save('clear.png'); Image.new('L', grey.size).save('black.png')
white.save('blink.gif', save_all=True, append_images=[grey, white], duration=20)",
    );
    write_svg(&rig, "");
    for file in ["white.png", "clear.png", "a.svg"] {
        assert_says(warnings(&rig, file), &[file, "blank", "--threshold"]);
    }
    assert_says(
        warnings(&rig, "black.png --invert"),
        &["Leave out --invert"],
    );
    assert_eq!(warnings(&rig, "black.png"), "");
    assert_eq!(warnings(&rig, "blink.gif"), "");
}

#[test]
fn an_icon_set_looks_as_librsvg_draws_it() {
    let rig = Rig::new();
    let names = rig.sh(&format!("ls {ICON_SET}")).ok();
    let names: Vec<&str> = names.lines().step_by(100).collect();
    assert!(names.len() > 15, "{names:?}");
    let sizes = [16, 24, 37, 64].into_iter().cycle();
    for (name, size) in names.into_iter().zip(sizes) {
        let icon = format!("{ICON_SET}/{name}");
        let glass = shown(&rig, &format!("{icon} --width {size} --height {size}"));
        rig.sh(&format!(
            "rsvg-convert -w {size} -h {size} {icon} >judge.png"
        ))
        .ok();
        let judge = image::open(rig.sandbox.path("judge.png")).unwrap();
        for (x, y, pixel) in judge.into_rgba8().enumerate_pixels() {
            // The two may differ about a dot that is half covered.
            let coverage = pixel[3];
            if !(88..168).contains(&coverage) {
                let is_on = glass.get(x.into(), y.into());
                assert_eq!(is_on, coverage > 127, "{name} at {x},{y}{glass:?}");
            }
        }
    }
}

#[test]
fn an_svg_is_drawn_at_the_size_of_its_box_in_each_fit() {
    let rig = Rig::new();
    write_svg(&rig, r#"<rect x="5" y="1" width="4.25" height="3"/>"#);
    for (options, expected) in [
        ("", Rect::new(40, 8, 34, 24)),
        ("--width 64", Rect::new(20, 20, 17, 12)),
        ("--width 64 --fit cover", Rect::new(8, 8, 34, 24)),
        ("--width 64 --fit stretch", Rect::new(20, 8, 17, 24)),
        ("-x 10 -y 20 --fit none", Rect::new(15, 21, 4, 3)),
    ] {
        let glass = shown(&rig, &format!("a.svg {options}"));
        assert_eq!(glass, solid(expected), "{options}");
    }
}

#[test]
fn flat_shapes_are_solid_and_current_colour_is_ink() {
    let rig = Rig::new();
    let left_half = solid(Rect::new(0, 0, 64, 64));
    let write_half = |style: &str, rest: &str| {
        write_svg(
            &rig,
            &format!(r#"<rect width="8" height="8" style="{style}"/>{rest}"#),
        );
    };
    for colour in ["#666", "red", "white"] {
        write_half(&format!("fill:{colour}"), "");
        assert_eq!(shown(&rig, "a.svg"), left_half, "{colour}");
    }
    let right_half = |colour| format!(r#"<rect x="8" width="8" height="8" fill="{colour}"/>"#);
    write_half("color:#eee;fill:currentColor", &right_half("white"));
    assert_eq!(shown(&rig, "a.svg"), left_half);
    write_half("fill:currentColor", &right_half("black"));
    assert_eq!(shown(&rig, "a.svg --invert"), left_half);
    write_half("fill:#404040", "");
    assert_eq!(dots_on(&shown(&rig, "a.svg --dither ordered")), 3072);
}

#[test]
#[rustfmt::skip]
fn a_grey_stroke_between_two_rows_of_dots_still_shows() {
    let rig = Rig::new();
    write_svg(&rig, r##"<path d="M0 1H4M5 1.5H9" stroke="#555"/>"##);
    assert_eq!(shown(&rig, "a.svg --fit none"), on_panel(&[
        "####.....",
        "####.####",
    ]));
}

#[test]
fn an_svg_is_read_as_editors_save_it() {
    let rig = Rig::new();
    rig.sandbox.write(
        "a.svg",
        r#"<?xml version="1.0"?><!-- An editor --><!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]>
           <svg xmlns="&ns;" width="2mm" height="2mm"><rect width="100%" height="100%"/></svg>"#,
    );
    rig.sandbox.write(
        "bare.svg",
        r#" <svg viewBox="0 0 1 1"><path d="M0 0H1V1H0"/></svg>"#,
    );
    rig.sh("gzip <a.svg >a.svgz; iconv -t UTF-16 a.svg >wide.svg")
        .ok();
    for file in ["a.svg", "- <a.svg", "a.svgz", "wide.svg", "bare.svg"] {
        assert_eq!(shown(&rig, file), solid(Rect::new(32, 0, 64, 64)), "{file}");
    }
}

#[test]
fn an_svg_opens_no_other_file_and_no_address_and_says_what_it_leaves_out() {
    let rig = Rig::new();
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    write_svg(&rig, r#"<rect id="all" width="16" height="8"/>"#);
    rig.sh("mv a.svg black.svg").ok();
    let file = rig.sandbox.path("black.svg").display().to_string();
    let address = format!("http://{}/black.svg", server.local_addr().unwrap());
    for link in ["black.svg", &file, &address] {
        let picture = format!(r#"<image href="{link}" width="16" height="8"/>"#);
        write_svg(
            &rig,
            &format!(r#"{picture}<use href="{link}#all"/><text y="8">Hi</text>"#),
        );
        assert_says(
            warnings(&rig, "a.svg"),
            &["links to are left out", "text in this SVG"],
        );
        rig.assert_glass(&blank());
    }
    assert!(server.accept().is_err());
}

/// Thirty levels, each of which uses the one before it twice. `level` has `THIS` and `LAST` for
/// their names.
fn doubling(level: &str) -> String {
    let numbered = |number: u32| {
        let named = level.replace("THIS", &format!("n{number}"));
        named.replace("LAST", &format!("n{}", number - 1))
    };
    (1..=30).map(numbered).collect()
}

#[test]
fn an_svg_that_is_damaged_or_asks_too_much_is_refused_and_draws_nothing() {
    let rig = Rig::new();
    let refused = |content: &str, phrases: &[&str]| {
        write_svg(&rig, content);
        // A lower limit is kept, which spares the test the full five seconds.
        rig.sh("ulimit -t 1; ks0108ctl image a.svg")
            .fails(65, phrases);
    };
    refused("<g>", &["damaged", "expected 'g' tag"]);
    refused(&" ".repeat(4 << 20), &["more than 4 MiB", "Simplify"]);
    rig.sh("gzip <a.svg | ks0108ctl image -")
        .fails(65, &["too large", "more than 4 MiB", "Simplify"]);
    rig.sh("gzip <a.svg | head -c 99 | ks0108ctl image -")
        .fails(65, &["damaged"]);

    let uses = doubling(r##"<g id="THIS"><use href="#LAST"/><use href="#LAST"/></g>"##);
    refused(
        &format!(r#"<path id="n0" d="M0 0H9V9"/>{uses}"#),
        &["Cannot show"],
    );
    let square = r#"<rect width="16" height="8" fill="url(#LAST)"/>"#;
    let tile = r#"patternUnits="userSpaceOnUse" width="16" height="8""#;
    let patterns = doubling(&format!(
        r#"<pattern id="THIS" {tile}>{square}{square}</pattern>"#
    ));
    refused(
        &(patterns + &square.replace("LAST", "n30")),
        &["too complex", "5 s"],
    );
    let vast = r#"<pattern id="LAST" width="90" height="180"><path d="M0 0H9V9"/></pattern>"#;
    refused(&format!("{vast}{square}"), &["too complex", "128 MiB"]);
    refused(&"<g>".repeat(500_000), &["Cannot show"]);
    rig.assert_glass(&blank());
}

#[test]
fn an_ico_gives_the_size_that_fits_best() {
    let rig = Rig::new();
    // Each size is black from the top for a different number of eighths.
    pillow(
        &rig,
        "def icon(side, eighths):
    picture = Image.new('RGBA', (side, side))
    picture.paste('black', (0, 0, side, side * eighths // 8))
    return picture
icons = [icon(48, 3), icon(32, 2), icon(16, 1)]
for kind in ['png', 'bmp']:
    sizes = [icon.size for icon in icons]
    icons[0].save(kind, 'ico', sizes=sizes, append_images=icons[1:], bitmap_format=kind)",
    );
    let top_left = |width, height| -> Bitmap { solid(Rect::new(0, 0, width, height)) };
    for file in ["png", "bmp"] {
        for (options, expected) in [
            ("--width 16 --height 16", top_left(16, 2)),
            ("--width 24 --height 24", top_left(24, 6)),
            ("--width 32 --height 32", top_left(32, 8)),
            ("--width 64", top_left(64, 24)),
            ("--width 16 --height 32 --fit stretch", top_left(16, 8)),
            ("--height 40 --fit none", top_left(32, 8)),
            ("--width 8 --fit none", top_left(8, 2)),
        ] {
            let glass = shown(&rig, &format!("{file} {options}"));
            assert_eq!(glass, expected, "{file} {options}");
        }
        for length in [5, 30, 100] {
            rig.sh(&format!("head -c {length} {file} | ks0108ctl image -"))
                .fails(65, &["damaged"]);
        }
    }
}
