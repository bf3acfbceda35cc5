//! Settings that a layer borrows.

use crate::support::peer::{LAYER, ROOT, bound};
use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::{assert_says, blank, dots_on};

#[test]
fn what_was_borrowed_goes_back_when_its_program_leaves() {
    let rig = Rig::new();
    rig.set(ROOT, "Backlight", 40).unwrap();
    let program = rig.another_peer();
    let hidden = bound().with("visible", false);
    let path = program.put_layer("night", hidden, &[]).unwrap();
    program.lend(&path, "Backlight", 0).unwrap();
    program.lend(&path, "Inverted", true).unwrap();
    assert_eq!(dots_on(&rig.synced_glass()), 128 * 64);
    program.lend(&path, "Power", false).unwrap();
    rig.assert_glass(&blank());
    assert_eq!(rig.get::<i32>(ROOT, "Backlight"), 0);

    drop(program);
    wait_for("the power", || rig.get(ROOT, "Power"));
    assert_eq!(rig.get::<i32>(ROOT, "Backlight"), 40);
    rig.assert_glass(&blank());
}

#[test]
fn the_newest_write_wins() {
    let rig = Rig::new();
    let [a, b] = ["a", "b"].map(|name| rig.put_layer(name, bound(), &[]).unwrap());
    let backlight = || rig.get::<i32>(ROOT, "Backlight");
    let give_back = |path: &str| {
        rig.call::<()>(path, LAYER, "GiveBack", &"Backlight")
            .unwrap()
    };
    rig.lend(&b, "Backlight", 20).unwrap();
    rig.lend(&a, "Backlight", 30).unwrap();
    assert_eq!(backlight(), 30);
    give_back(&a);
    assert_eq!(backlight(), 20);

    rig.lend(&b, "Inverted", true).unwrap();
    rig.sh("ks0108ctl backlight 10; ks0108ctl screen pause")
        .ok();
    assert_eq!(rig.get::<Vec<String>>(&b, "Borrowed"), ["Inverted"]);
    give_back(&b);
    rig.call::<()>(&b, LAYER, "Remove", &()).unwrap();
    assert_eq!((backlight(), rig.get(ROOT, "Inverted")), (10, false));
}

#[test]
fn a_wrong_loan_is_told_what_is_right() {
    let rig = Rig::new();
    let path = rig.put_layer("a", bound(), &[]).unwrap();
    for (refused, phrase) in [
        (rig.lend(&path, "backlight", 1), "mean \"Backlight\""),
        (rig.lend(&path, "ScreensPaused", true), "can borrow"),
        (rig.lend(&path, "Backlight", 101), "from 0 to 100"),
        (rig.lend(&path, "Power", "off"), "true or false"),
    ] {
        assert_says(refused.unwrap_err(), &["InvalidArgument", phrase]);
    }
}
