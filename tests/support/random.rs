//! Seeded inputs.

use fastrand::Rng;
use ks0108d::raster::{Bitmap, Ink, Rect};
use ks0108d::request::{Entry, Field};

/// A picture in which each dot is as likely on as off.
pub fn noise(random: &mut Rng, width: i64, height: i64) -> Bitmap {
    Bitmap::from_fn(width, height, |_, _| random.bool())
}

/// Moved down by `rows`, with noise coming in.
pub fn scrolled(random: &mut Rng, picture: &Bitmap, rows: i64) -> Bitmap {
    let mut moved = noise(random, picture.width(), picture.height());
    moved.pen().copy(picture, 0, rows);
    moved
}

/// One of the changes that programs make to a picture.
pub fn edit(random: &mut Rng, picture: &Bitmap) -> Bitmap {
    let width = picture.width();
    let height = picture.height();
    let mut next = picture.clone();
    let x = random.i64(0..width);
    let y = random.i64(0..height);
    let area = Rect::new(
        x,
        y,
        random.i64(1..width.max(2)),
        random.i64(1..height.max(2)),
    );
    match random.u8(..10) {
        0 => next = noise(random, width, height),
        1 => next = Bitmap::new(width, height),
        2 | 3 => next = scrolled(&mut random.fork(), picture, random.i64(-12..=12)),
        4 => next
            .pen()
            .within(Rect::new(0, 0, 64, height))
            .scroll(0, random.i64(-9..=9)),
        5 => next.pen().dot(x, y, Ink::Invert),
        6 => next.pen().fill(area, random.bool().into()),
        7 => next
            .pen()
            .copy(&noise(random, area.width, area.height), x, y),
        8 => next
            .pen()
            .copy(&picture.crop(Rect::new(0, 0, 64, height)), 64, 0),
        _ => {}
    }
    next
}

/// Mostly near the panel, and sometimes as far from it as an `i32` goes.
pub fn coordinate(random: &mut Rng) -> i32 {
    match random.u8(..10) {
        0 => random
            .choice([i32::MIN, i32::MIN + 1, i32::MAX, i32::MAX - 1, -1, 0])
            .unwrap(),
        1 => random.i32(..),
        _ => random.i32(-20..150),
    }
}

/// Up to 19 pieces, among them accents, wide glyphs, control characters and escape sequences.
pub fn text(random: &mut Rng) -> String {
    let pieces = [
        "Hi",
        " ",
        "word ",
        "\n",
        "\r",
        "\t",
        "é",
        "e\u{301}",
        "\u{301}",
        "中",
        "Ж",
        "\u{1b}[31m",
        "\u{1b}",
        "\u{feff}",
        "🎵",
        "a-b",
        "…",
    ];
    (0..random.usize(..20))
        .map(|_| random.choice(pieces).unwrap())
        .collect()
}

/// A `Draw` entry that is usually valid, with extreme values, and now and then a wrong field.
pub fn entry(random: &mut Rng) -> Entry {
    const OUTLINE: &[&str] = &["fill", "thickness", "ink"];
    let (op, required, optional): (&str, &[&str], &[&str]) = match random.u8(..30) {
        0 => ("clear", &[], &[]),
        1..4 => ("pixel", &["x", "y"], &["ink"]),
        4..7 => ("line", &["x0", "y0", "x1", "y1"], &["thickness", "ink"]),
        7..10 => (
            "rect",
            &["x", "y", "width", "height"],
            &["radius", "fill", "thickness", "ink"],
        ),
        10..12 => ("circle", &["x", "y", "radius"], OUTLINE),
        12..16 => (
            "text",
            &["x", "y", "text"],
            &[
                "font",
                "scale",
                "ink",
                "background",
                "width",
                "height",
                "align",
                "valign",
                "wrap",
            ],
        ),
        16 => {
            return Entry::new("bitmap")
                .with("x", coordinate(random))
                .with("y", coordinate(random))
                .with("width", 9)
                .with("height", 2)
                .with("rows", random.u32(..).to_le_bytes().to_vec());
        }
        17 => ("scroll", &["dx", "dy"], &[]),
        18 | 19 => ("print", &["text"], &["font"]),
        20 => ("qr", &["x", "y", "text"], &["size"]),
        21 => (
            "bar",
            &["x", "y", "width", "height", "value"],
            &["min", "max", "vertical"],
        ),
        22 | 23 => ("arc", &["x", "y", "radius", "start", "sweep"], OUTLINE),
        24..27 => ("polygon", &["points"], OUTLINE),
        27 => (
            "dial",
            &["x", "y", "width", "height", "value"],
            &["min", "max", "ink"],
        ),
        _ => (
            "graph",
            &["x", "y", "width", "height", "values"],
            &["min", "max", "style"],
        ),
    };
    let mut names = required.to_vec();
    names.extend(optional.iter().filter(|_| random.u8(..3) == 0));
    let mut entry = Entry::new(op);
    for name in names {
        let is_wrong = random.u8(..60) == 0;
        let kinds = ["x", "text", "fill", "values", "value"];
        let kind = if is_wrong {
            random.choice(kinds).unwrap()
        } else {
            name
        };
        entry = entry.with(name, field(random, kind));
    }
    entry
}

fn field(random: &mut Rng, name: &str) -> Field {
    let number = |random: &mut Rng| match random.u8(..40) {
        0 => random
            .choice([
                f64::NAN,
                f64::INFINITY,
                f64::MAX,
                f64::MIN,
                f64::MIN_POSITIVE,
                5e-324,
            ])
            .unwrap(),
        _ => random.f64() * 120.0 - 10.0,
    };
    let mut pick = |choices: &[&str]| Field::from(*random.choice(choices).unwrap());
    match name {
        "ink" => pick(&["on", "off", "invert"]),
        "background" => pick(&["on", "off", "none"]),
        "font" => pick(&["4x6", "6x8", "10x20", "unifont"]),
        "align" => pick(&["left", "center", "right"]),
        "valign" => pick(&["top", "middle", "bottom"]),
        "style" => pick(&["line", "columns"]),
        "text" => text(random).into(),
        "fill" | "wrap" | "vertical" => random.bool().into(),
        "scale" => random.i32(1..=16).into(),
        "value" | "min" | "max" => number(random).into(),
        "start" | "sweep" => (number(random) * 4.0).into(),
        "points" => {
            let count = 2 * random.usize(2..8);
            let numbers = (0..count).map(|_| f64::from(coordinate(random)));
            numbers.collect::<Vec<_>>().into()
        }
        "values" => (0..random.usize(..40))
            .map(|_| number(random))
            .collect::<Vec<_>>()
            .into(),
        _ => coordinate(random).into(),
    }
}
