//! `ks0108ctl image` and `stream`. The files are made by Pillow, which shares no code with the
//! decoders.

use ks0108d::raster::{Bitmap, Rect};

use crate::noise;
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::{blank, dots_on};

/// Runs Python with `source`, a picture that is black where `noise(1)` is on.
pub fn pillow(rig: &Rig, code: &str) {
    rig.sandbox.write(
        "source.pbm",
        [b"P4\n128 64\n".to_vec(), noise(1).to_rows()].concat(),
    );
    let script = format!(
        "from PIL import Image, ImageOps\nsource = Image.open('source.pbm')\ngrey = \
         source.convert('L')\n{code}"
    );
    rig.sandbox
        .sh_with("/usr/bin/python3", script.as_bytes())
        .ok();
}

/// The glass after `ks0108ctl image`, with nothing else on it.
pub fn shown(rig: &Rig, arguments: &str) -> Bitmap {
    rig.sh(&format!("ks0108ctl clear; ks0108ctl image {arguments}"))
        .ok();
    rig.glass()
}

/// A panel on which only `area` is on.
pub fn solid(area: Rect) -> Bitmap {
    Bitmap::from_fn(128, 64, |x, y| {
        area.columns().contains(&x) && area.rows().contains(&y)
    })
}

#[test]
fn a_black_and_white_picture_arrives_exactly_in_every_format() {
    let rig = Rig::new();
    pillow(
        &rig,
        "for kind in ['png', 'bmp', 'gif', 'ppm', 'tiff']: source.save(kind, kind); grey.save(kind + '8', \
         kind)
source.convert('RGB').save('webp', 'webp', lossless=True)
source.save('fax', 'tiff', compression='group4')
source.convert('RGB').save('lzw', 'tiff', compression='tiff_lzw')
source.convert('RGB').quantize().save('palette', 'png')
grey.convert('I').point(lambda level: level * 257).convert('I;16').save('deep', 'png')
Image.merge('LA', [Image.new('L', grey.size), ImageOps.invert(grey)]).save('alpha', 'png')
ImageOps.invert(grey).convert('1').save('xbm', 'xbm')
exif = Image.Exif(); exif[274] = 6
grey.rotate(90, expand=True).save('turned.png', exif=exif)
grey.rotate(90, expand=True).save('jpeg', 'jpeg', exif=exif, quality=100)
open('ascii', 'w').write('P1\\n# plain\\n128 64\\n' + ' '.join('0' if level else '1' for level in \
         grey.getdata()) + '\\n')",
    );
    for file in [
        "png",
        "png8",
        "bmp",
        "bmp8",
        "gif",
        "ppm",
        "ppm8",
        "tiff",
        "tiff8",
        "fax",
        "lzw",
        "webp",
        "palette",
        "deep",
        "alpha",
        "xbm",
        "turned.png",
        "jpeg",
        "ascii",
        "- <png",
    ] {
        assert_eq!(shown(&rig, file), noise(1), "{file}");
    }
    let picture = noise(1);
    assert_eq!(
        shown(&rig, "png --invert"),
        Bitmap::from_fn(128, 64, |x, y| !picture.get(x, y))
    );
    assert_eq!(shown(&rig, "alpha --invert"), blank());
}

#[test]
fn a_picture_is_fitted_centred_and_placed() {
    let rig = Rig::new();
    pillow(
        &rig,
        "Image.new('L', (500, 500)).save('square.png'); Image.new('1', (8, 1)).save('wide.png'); \
         Image.new('L', (1, 9000)).save('thin.png')",
    );
    assert_eq!(shown(&rig, "square.png"), solid(Rect::new(32, 0, 64, 64)));
    assert_eq!(shown(&rig, "wide.png"), solid(Rect::new(0, 24, 128, 16)));
    assert_eq!(shown(&rig, "thin.png"), solid(Rect::new(63, 0, 1, 64)));
    assert_eq!(
        shown(&rig, "square.png -x 10 -y -4 --width 20 --height 40"),
        solid(Rect::new(10, 6, 20, 20))
    );
    assert_eq!(
        shown(&rig, "wide.png --fit none -x 5 -y 6"),
        solid(Rect::new(5, 6, 8, 1))
    );
    assert_eq!(
        shown(&rig, "thin.png --fit cover"),
        solid(Rect::new(0, 0, 128, 64))
    );
}

#[test]
fn greys_are_dithered_or_cut_at_a_threshold() {
    let rig = Rig::new();
    pillow(&rig, "Image.new('L', (128, 64), 191).save('grey.png')");
    let diffused = shown(&rig, "grey.png");
    let ordered = shown(&rig, "grey.png --dither ordered");
    assert!((1950..2150).contains(&dots_on(&diffused)), "{diffused:?}");
    assert_eq!(
        (dots_on(&ordered), ordered.crop(Rect::new(0, 0, 64, 32))),
        (2048, ordered.crop(Rect::new(2, 2, 64, 32)))
    );
    assert_eq!(
        ["--dither none", "--threshold 191", "--threshold 192"]
            .map(|option| dots_on(&shown(&rig, &format!("grey.png {option}")))),
        [0, 0, 8192]
    );
}

#[test]
fn an_animation_plays_each_frame_at_its_own_pace() {
    let rig = Rig::new();
    pillow(
        &rig,
        "black = Image.new('L', grey.size)
for name in ['a.gif', 'a.png', 'a.webp']:
    black.save(name, save_all=True, append_images=[grey], duration=[300, 200], lossless=True)",
    );
    for file in ["a.gif", "a.png", "a.webp"] {
        let start = std::time::Instant::now();
        assert_eq!(shown(&rig, file), noise(1), "{file}");
        // A slow machine only makes this longer.
        assert!(start.elapsed().as_millis() >= 500);
        let _looping = rig
            .sandbox
            .background(&format!("exec ks0108ctl image {file} --loop"));
        for expected in [8192, dots_on(&noise(1)), 8192] {
            wait_for("the next frame", || dots_on(&rig.glass()) == expected);
        }
    }
}

#[test]
fn what_cannot_be_shown_is_refused_within_a_memory_limit_and_draws_nothing() {
    let rig = Rig::new();
    pillow(
        &rig,
        "Image.new('1', (12000, 12000)).save('bomb.png')
for name in ['a.gif', 'a.png', 'a.webp']:
    grey.save(name, save_all=True, append_images=[ImageOps.invert(grey)])",
    );
    let refused = |input: &str, code: i32, phrases: &[&str]| {
        rig.sh(&format!("ulimit -d 150000; {input} | ks0108ctl image -"))
            .fails(code, phrases)
    };
    refused("cat bomb.png", 65, &["too large", "25 megapixels"]);
    refused("printf 'P5 99999 99999 255 '", 65, &["too large"]);
    refused(
        "printf 'GIF89a\\377\\77\\377\\77\\0\\0\\0,\\0\\0\\0\\0\\1\\0\\1\\0\\200\\0\\0\\0\\0\\0\\\
         0\\2\\1D\\0;'",
        65,
        &["too large"],
    );
    refused("cat /dev/zero", 65, &["larger than the limit"]);
    refused("head -c -200 a.gif", 65, &["damaged"]);
    refused("head -c -200 a.png", 65, &["damaged"]);
    refused("head -c -200 a.webp", 65, &["damaged"]);
    refused("echo hello", 65, &["not a PNG, JPEG"]);
    refused("true", 65, &["not a PNG, JPEG"]);
    rig.sh("ks0108ctl image missing.png")
        .fails(66, &["missing.png"]);
    rig.assert_glass(&blank());
}

#[test]
fn stream_shows_whole_frames_from_a_pipe() {
    let rig = Rig::new();
    rig.sandbox
        .sh_with(
            "ks0108ctl stream",
            &[noise(1).to_rows(), noise(2).to_rows()].concat(),
        )
        .ok();
    assert_eq!(rig.glass(), noise(2));
    rig.sandbox
        .sh_with(
            "ks0108ctl stream",
            &[noise(3).to_rows(), vec![0; 100]].concat(),
        )
        .fails(65, &["100 bytes into a frame", "1024"]);
    rig.assert_glass(&noise(3));
    rig.sandbox
        .sh_with(
            "ks0108ctl clear </dev/null; ks0108ctl stream --format gray -x 2 --width 2 --height 1",
            &[255, 0],
        )
        .ok();
    rig.assert_glass(&solid(Rect::new(3, 0, 1, 1)));
}
