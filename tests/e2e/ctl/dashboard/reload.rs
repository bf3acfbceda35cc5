//! Saving the file while it runs.

use ks0108d::raster::Rect;

use super::{Board, DATA, await_log, await_screens, save, screen};
use crate::support::looking::inked;
use crate::support::peer::method_of;
use crate::support::rig::Rig;

#[test]
fn a_change_applies_however_it_is_saved() {
    let rig = Rig::new();
    let write = |file: &str, word: &str| {
        rig.sandbox
            .write(file, screen("main", &format!("'{word}'")))
    };
    write("etc/board.toml", "start");
    let _board = Board::run(&rig, "exec ks0108ctl dashboard etc/board.toml");
    rig.await_texts(&["start"]);
    for (word, script) in [
        ("in place", "cat new > etc/board.toml"),
        ("renamed", "mv new etc/board.toml"),
        ("again", "cat new > etc/board.toml"),
        (
            "backup",
            "mv etc/board.toml etc/board.toml~; cp new etc/board.toml",
        ),
        (
            "linked",
            "mkdir home; mv new home/it; ln -sf ../home/it etc/board.toml",
        ),
        ("target", "mv new home/it"),
        ("folder", "mv etc old; mkdir etc; mv new etc/board.toml"),
    ] {
        write("new", word);
        rig.sh(script).ok();
        rig.await_texts(&[word]);
    }
    rig.sh("rm -r etc").ok();
    await_log(&rig, "Cannot read etc/board.toml");
    write("etc/board.toml", "back");
    rig.await_texts(&["back"]);
}

#[test]
fn an_unchanged_source_goes_on_with_its_history() {
    let rig = Rig::new();
    let rows =
        |label| format!("'{label} {{{{ data }}}}', {{ op = 'graph', value = '{{{{ data }}}}' }}");
    let board = Board::start(&rig, &screen("main", &rows("Old")));
    for value in ["1", "2", "3"] {
        board.give(value);
        rig.await_texts(&[&format!("Old {value}")]);
    }
    save(&rig, &screen("main", &rows("New")));
    let glass = rig.await_texts(&["New 3"]);
    assert_eq!(
        inked(&glass, Rect::new(0, 10, 128, 54)).width,
        3,
        "{glass:?}"
    );
    assert_eq!(rig.sandbox.read("pids").lines().count(), 1);

    let changed = DATA.replace("exec cat", "exec cat -u") + &screen("main", &rows("New"));
    rig.sandbox.write("board.toml", changed);
    let glass = rig.await_texts(&["New --"]);
    assert!(!glass.any_in(Rect::new(0, 10, 128, 54)), "{glass:?}");
}

#[test]
fn a_broken_edit_leaves_the_old_dashboard_running() {
    let rig = Rig::new();
    let board = Board::start(&rig, &screen("main", "'Old {{ data }}'"));
    rig.await_texts(&["Old --"]);
    save(&rig, &screen("main", "'New {{ dta }}'"));
    await_log(&rig, "board.toml:5: there is no source \"dta\"");
    rig.sandbox.write("board.toml", "");
    await_log(&rig, "shows nothing");
    board.give("7");
    rig.await_texts(&["Old 7"]);
    save(&rig, &screen("main", "'New {{ data }}'"));
    rig.await_texts(&["New 7"]);
}

#[test]
fn the_panel_is_never_blank_between_two_versions() {
    let rig = Rig::new();
    let _board = Board::start(&rig, &screen("main", "'One'"));
    rig.await_texts(&["One"]);
    let watcher = rig.another_peer();
    let calls = watcher.watch_calls().map(|call| method_of(&call));
    save(&rig, &screen("main", "'Two'"));
    rig.await_texts(&["Two"]);
    save(&rig, &screen("other", "{ text = 'Three', font = '10x20' }"));
    await_screens(&rig, &["other"]);
    let changes = calls.filter(|method| ["Draw", "PutLayer", "Remove"].contains(&method.as_str()));
    assert_eq!(
        changes.take(3).collect::<Vec<_>>(),
        ["Draw", "PutLayer", "Remove"]
    );
}
