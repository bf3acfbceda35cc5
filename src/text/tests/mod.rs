//! The tests of `src/text/`.

mod conformance;
mod font;
mod formats;
mod layout;
mod mutation;
mod rotation;
mod scripts;
mod shaping;
mod thin_strokes;

use std::path::Path;

use crate::raster::Bitmap;
use crate::request::Entry;
use crate::text::{Fonts, measure};

use crate::support::entries::{UNIFONT, paint_with, text};
use crate::support::sandbox::Sandbox;

const X11: &str = "/usr/share/fonts/X11/misc";
const CONSOLE: &str = "/usr/share/consolefonts";
const TERMINUS_OTB: &str = "/usr/share/fonts/opentype/terminus/terminus-normal.otb";

fn print(text: &str) -> Entry {
    Entry::new("print").with("text", text)
}

fn without_unifont() -> Fonts {
    Fonts::new(&[], "/nonexistent/unifont.hex".into())
}

/// The fonts of a folder that links to these installed files. They last as long as the folder.
fn installed(files: &[&str]) -> (Fonts, Sandbox) {
    let folder = Sandbox::new();
    for file in files {
        let name = Path::new(file).file_name().unwrap().to_str().unwrap();
        std::os::unix::fs::symlink(file, folder.path(name)).unwrap();
    }
    (Fonts::new(&[folder.path("")], UNIFONT.into()), folder)
}

/// `words` on a canvas of their own size.
fn show(fonts: &mut Fonts, words: &str, font: &str) -> Bitmap {
    let (width, height) = measure(fonts, words, font).unwrap();
    paint_with(
        fonts,
        width,
        height,
        &[text(0, 0, words).with("font", font)],
    )
    .unwrap()
}
