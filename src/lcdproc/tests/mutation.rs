//! Damaged commands, keys and time in any order. `LCDPROC_SESSIONS` sets how many sessions run.

use std::time::Duration;

use crate::lcdproc::Key::{Down, Enter, Escape, Left, Right, Up};
use crate::lcdproc::{Geometry, PanelUse, Server};
use fastrand::Rng;

use super::greeted;
use crate::support::entries::{fonts, paint_with};
use crate::support::lcdproc::commands;

const USUAL_SESSIONS: u64 = 100;
const STEPS_A_SESSION: usize = 1000;
/// What the commands for LCDd leave out.
const RARE_COMMANDS: [&str; 16] = [
    "screen_set s -timeout 3",
    "widget_add s a frame -in b",
    "widget_add s c string -in a",
    "widget_add s d hbar -in a",
    "widget_set s a 1 1 9 3 9 9 v -1",
    "widget_set s b 1 1 2 2 v -7 abcdefgh",
    "client_add_key -exclusively Up",
    "client_del_key Up F1",
    "menu_add_item sub k ip I -value 1.2.3.4 -v6 false",
    "menu_set_item {} j -maxlength 2 -minlength 1 -password_char * -allowed_extra é",
    "menu_add_item sub i action",
    "menu_add_item sub j slider",
    "menu_del_item {} sub",
    "menu_goto i j",
    "menu_goto j",
    "menu_set_main k",
];
const ODD_WORDS: [&str; 12] = [
    "2147483647",
    "-2147483648",
    "99999999999999999999",
    "-9223372036854775808",
    "0",
    "-1",
    "_client_menu_",
    "{}",
    "\"",
    "\\",
    "\u{202e}א\u{301}",
    "漢字\\n",
];

fn mutated(random: &mut Rng) -> Vec<u8> {
    let command = match random.u8(..8) {
        0 => random.choice(RARE_COMMANDS).unwrap().into(),
        _ => commands::command(random),
    };
    let mut words: Vec<&str> = command.split(' ').collect();
    while random.u8(..3) == 0 {
        let index = random.usize(..words.len());
        words[index] = random.choice(ODD_WORDS).unwrap();
    }
    let mut line = (words.join(" ") + "\n").into_bytes();
    while random.u8(..8) == 0 {
        let index = random.usize(..line.len());
        match random.u8(..3) {
            0 => line[index] = random.u8(..),
            1 => line.insert(index, random.u8(..)),
            _ => line.extend_from_within(index..),
        }
    }
    line
}

/// Returns how many pictures it painted.
fn session(seed: u64) -> usize {
    let random = &mut Rng::with_seed(seed);
    let (width, height) = random
        .choice([(128, 64), (64, 64), (256, 64), (64, 256)])
        .unwrap();
    let mut server = Server::new(
        Geometry::fitting(width, height, random.bool()),
        random.bool(),
    );
    let mut clients = [(); 2].map(|()| greeted(&mut server, "Client"));
    let mut now = Duration::from_secs(random.u64(..1 << 30));
    let mut fonts = fonts();
    let mut pictures = 0;
    for _ in 0..STEPS_A_SESSION {
        let client = &mut clients[usize::from(random.u8(..5) == 0)];
        match random.u16(..500) {
            0 => {
                server.disconnect(*client);
                *client = greeted(&mut server, "Again");
            }
            1..50 => now += Duration::from_millis(random.u64(..3000)),
            50..150 => server.press(
                random
                    .choice([Up, Down, Left, Right, Enter, Escape])
                    .unwrap(),
            ),
            _ => server.receive(*client, &mutated(random)),
        }
        server.advance(now);
        let replies = server.take_replies(*client).unwrap_or_default();
        assert!(
            replies.last().is_none_or(|last| *last == b'\n'),
            "seed {seed}"
        );
        let (view, next_change) = server.view();
        assert!(
            next_change.is_none_or(|time| time > now),
            "seed {seed} would spin"
        );
        if let PanelUse::Showing(grid) = view.panel_use
            && random.u8(..20) == 0
        {
            let painted = paint_with(&mut fonts, width, height, &grid.entries());
            assert!(painted.is_ok(), "seed {seed}: {painted:?}");
            pictures += 1;
        }
    }
    clients
        .into_iter()
        .for_each(|client| server.disconnect(client));
    assert_eq!(
        server.view(),
        (Default::default(), None),
        "seed {seed} left something"
    );
    pictures
}

#[test]
fn nothing_panics_spins_or_makes_a_batch_that_the_daemon_refuses() {
    let wanted = std::env::var("LCDPROC_SESSIONS").ok();
    let sessions = wanted.map_or(USUAL_SESSIONS, |count| count.parse().unwrap());
    let pictures: usize = (0..sessions).map(session).sum();
    assert!(pictures as u64 > 10 * sessions, "{pictures}");
}
