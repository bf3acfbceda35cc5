use crate::raster::{Bitmap, Ink, Pen, Rect};
use fastrand::Rng;

use crate::support::random::noise;

fn any_noise(random: &mut Rng) -> Bitmap {
    let [width, height] = [(); 2].map(|()| random.i64(1..150));
    noise(random, width, height)
}

fn holds(area: Rect, x: i64, y: i64) -> bool {
    area.columns().contains(&x) && area.rows().contains(&y)
}

#[test]
fn the_pen_agrees_with_painting_dot_by_dot() {
    let mut random = Rng::with_seed(0);
    for round in 0..900 {
        let before = any_noise(&mut random);
        let source = any_noise(&mut random);
        let x = random.i64(-99..99);
        let y = random.i64(-99..99);
        let scale = random.i64(1..4);
        let clip = Rect::new(3, random.i64(-9..70), 99, 70);
        let ink = random.choice([Ink::On, Ink::Off, Ink::Invert]).unwrap();
        let area = source.bounds().moved(x, y);
        let inked = |column: i64, row: i64| {
            ink == Ink::On || ink == Ink::Invert && !before.get(column, row)
        };

        let mut after = before.clone();
        let mut touched = Bitmap::new(before.width(), before.height());
        let mut pen = Pen::new(&mut after, Some(&mut touched));
        match round % 3 {
            0 => pen.within(clip).stamp_scaled(&source, x, y, scale, ink),
            1 => pen.within(clip).fill(area, ink),
            _ => pen.within(clip).copy(&source, x, y),
        }
        let painted = |column: i64, row: i64| match round % 3 {
            _ if !holds(clip, column, row) => None,
            0 => source
                .get((column - x).div_euclid(scale), (row - y).div_euclid(scale))
                .then(|| inked(column, row)),
            1 => holds(area, column, row).then(|| inked(column, row)),
            _ => holds(area, column, row).then(|| source.get(column - x, row - y)),
        };
        let width = before.width();
        let height = before.height();
        assert_eq!(
            after,
            Bitmap::from_fn(width, height, |x, y| painted(x, y)
                .unwrap_or(before.get(x, y)))
        );
        assert_eq!(
            touched,
            Bitmap::from_fn(width, height, |x, y| painted(x, y).is_some())
        );
    }
}

#[test]
fn rows_agree_with_packing_dot_by_dot() {
    let mut random = Rng::with_seed(0);
    for _ in 0..300 {
        let picture = any_noise(&mut random);
        let width = picture.width();
        let height = picture.height();
        let pack = |padding: bool| -> Vec<u8> {
            let dot = |x: i64, y: i64| {
                u8::from(if x < width {
                    picture.get(x, y)
                } else {
                    padding
                })
            };
            let byte = |x: i64, y: i64| (x..x + 8).fold(0, |byte, x| byte << 1 | dot(x, y));
            (0..height)
                .flat_map(|y| (0..width).step_by(8).map(move |x| byte(x, y)))
                .collect()
        };
        assert_eq!(picture.to_rows(), pack(false));
        assert_eq!(Bitmap::from_rows(width, height, &pack(true)), picture);
        assert_eq!(
            Bitmap::from_rows(width, height, &[]),
            Bitmap::new(width, height)
        );

        let x = random.i64(0..width);
        let y = random.i64(0..height);
        let part = Rect::new(x, y, random.i64(1..=width - x), random.i64(1..=height - y));
        assert_eq!(
            Bitmap::from_part_of_rows(part, width, &pack(true)),
            picture.crop(part)
        );
    }
}
