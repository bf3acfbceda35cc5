//! Getting the buttons' lines, on a made-up machine.

mod sizes;

use crate::gpio::{Pull, Uapi};
use crate::panel::watch_buttons;

use crate::support::machine::Machine;
use crate::support::{assert_says, config, map};

fn pi() -> Machine {
    Machine::with(&["pinctrl-bcm2711"])
}

/// The requests, and the warnings.
fn watch(machine: &Machine, buttons: &str) -> (String, String) {
    let config = config(&map("", "", &format!("[buttons]\n{buttons}")));
    let (inputs, warnings) = watch_buttons(machine, &config);
    let calls = machine.calls();
    assert_eq!(inputs.len(), calls.len());
    (calls.join(", "), warnings.join("\n"))
}

#[test]
fn the_pull_is_asked_for_under_both_uapis_and_for_either_wiring() {
    let quiet = |calls: &str| (calls.to_owned(), String::new());
    assert_eq!(
        watch(&pi(), "enter = \"pin11\"\nup = \"LINE_12\""),
        quiet("V1 12 Some(Up), V1 17 Some(Up)")
    );
    let newer = Machine {
        without: Some(Uapi::V1),
        ..pi()
    };
    assert_eq!(
        watch(&newer, "up = 12\nactive_low = false"),
        quiet("V2 12 Some(Down)")
    );
}

#[test]
fn where_no_pull_can_be_set_a_resistor_is_asked_for() {
    let (calls, warnings) = watch(
        &Machine {
            refuses_pulls: true,
            ..pi()
        },
        "up = 12",
    );
    assert_eq!(calls, "V1 12 None");
    assert_says(
        warnings,
        &[
            "map.toml:19: this kernel cannot set the pull of up",
            "resistor is needed",
            "to 3.3 V",
        ],
    );
    let (_, warnings) = watch(
        &Machine {
            floats_to: Some(Pull::Up),
            ..pi()
        },
        "up = 12\nactive_low = false",
    );
    assert_says(
        warnings,
        &["up reads as pressed", "resistor is needed", "to ground"],
    );
}

#[test]
fn a_line_that_cannot_be_had_leaves_the_others_working() {
    let machine = Machine {
        held: vec![(12, "gpioset")],
        without_edges: Some(18),
        ..pi()
    };
    let buttons = "up = 12\ndown = 18\nleft = \"LINE_25\"\nright = \"absent:1\"\nback = \
                   \"NOSUCH\"\nenter = 17";
    let (calls, warnings) = watch(&machine, buttons);
    assert_eq!(calls, "V1 17 Some(Up)");
    assert_eq!(warnings.matches("does nothing").count(), 5);
    assert_says(
        warnings,
        &[
            "\"gpioset\" already holds",
            "edges cannot be had",
            "left and rs are both line 25",
            "no GPIO chip \"absent\"",
            "no line of that name",
        ],
    );
}
