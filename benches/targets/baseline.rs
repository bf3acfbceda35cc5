//! How simple drivers do it: the whole frame, one line a call, and a fixed safe delay.

use std::time::Duration;

use ks0108d::config::PanelSignal;
use ks0108d::gpio::{self, Levels};
use ks0108d::raster::Bitmap;

use crate::support::bench::{Bench, Cost};
use crate::support::kernel::Board;

const SAFE_DELAY: Duration = Duration::from_micros(20);

pub fn show(bench: &mut Bench, board: Board, picture: &Bitmap) -> Cost {
    let clock = bench.hardware.clock.clone();
    let pins = bench.config.pins.clone();
    let groups: Vec<Levels> = (0..pins.len()).map(|position| 1 << position).collect();
    let mut lines = gpio::claim(
        &bench.kernel,
        &bench.config,
        &groups,
        0,
        &bench.hardware.calls,
    )
    .unwrap();
    let mut levels = 0;
    let mut set = |signal: PanelSignal, high: bool| {
        let bit = 1 << pins.iter().position(|pin| pin.signal == signal).unwrap();
        let before = levels;
        levels = if high { before | bit } else { before & !bit };
        if levels == before {
            // Such a driver makes the call all the same.
            clock.wait(board.call);
        }
        lines.set(levels).unwrap();
    };
    let send_all = |_: &mut Bench| {
        for (half, page) in (0..2).flat_map(|half| (0..8).map(move |page| (half, page))) {
            set(PanelSignal::Select(0), half == 0);
            set(PanelSignal::Select(1), half == 1);
            let data = (0..64).map(|column| picture.strip(64 * half + column, 8 * page) as u8);
            for (index, byte) in [0xb8 + page as u8, 0x40]
                .into_iter()
                .chain(data)
                .enumerate()
            {
                if index == 0 || index == 2 {
                    set(PanelSignal::RegisterSelect, index == 2);
                }
                (0..8).for_each(|bit| set(PanelSignal::Data(bit), byte >> bit & 1 == 1));
                for (enable, wait) in [
                    (true, Duration::from_nanos(140)),
                    (false, Duration::from_nanos(450)),
                ] {
                    clock.wait(wait);
                    set(PanelSignal::Enable, enable);
                }
                clock.wait(SAFE_DELAY);
            }
        }
    };
    clock.wait(SAFE_DELAY);
    bench.measure(send_all)
}
