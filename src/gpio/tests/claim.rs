//! Finding and requesting lines, on a made-up machine. `tests/pi` does it on a real kernel.

use crate::gpio::{self, Pull, Uapi};
use crate::program::Exit;

use crate::support::machine::Machine;
use crate::support::{assert_says, config, map};

const PI_3: &str = "pinctrl-bcm2835";

/// E alone, and then the rest.
fn requests(chip_and_uapi: &str) -> [String; 2] {
    ["[24]", "[25, 23, 22, 5, 6, 13, 19, 26, 16, 20, 21]"]
        .map(|offsets| format!("{chip_and_uapi} {offsets}"))
}

fn plain() -> String {
    map("", "", "")
}

#[test]
fn the_header_is_found_by_label_whatever_its_number_and_e_is_requested_first() {
    for label in [PI_3, "pinctrl-bcm2711", "pinctrl-rp1"] {
        let machine = Machine::with(&["gpio-brcmstb@107d508500", "raspberrypi-exp-gpio", label]);
        machine.claim(&plain()).unwrap();
        let calls: Vec<String> = machine
            .calls()
            .into_iter()
            .filter(|call| !call.ends_with("get"))
            .collect();
        assert_eq!(calls, requests("gpiochip2 V1"));
    }
}

#[test]
fn a_chip_can_be_named_by_label_name_number_or_path() {
    for chip in ["\"Other\"", "\"gpiochip1\"", "1", "\"/dev/gpiochip1\""] {
        let machine = Machine::with(&[PI_3, "other"]);
        machine
            .claim(&map("", "", &format!("[gpio]\nchip = {chip}")))
            .unwrap();
        assert_eq!(machine.calls(), requests("gpiochip1 V1"));
    }
}

#[test]
fn the_warnings_about_the_header_follow_the_chip_that_is_found() {
    let warnings = |chip: &str, rs: &str| {
        let text = map("", "", &format!("[gpio]\nchip = \"{chip}\""))
            .replace("rs = 25", &format!("rs = {rs}"));
        let mut config = config(&text);
        gpio::identify(&Machine::with(&[PI_3, "other"]), &mut config);
        config.warnings().join("\n")
    };
    for (chip, rs) in [
        ("gpiochip0", "2"),
        ("/dev/gpiochip0", "\"GPIO2\""),
        ("0", "\"SDA1\""),
        ("auto", "\"LINE_2\""),
        ("other", "\"gpiochip0:2\""),
    ] {
        assert_says(warnings(chip, rs), &["breaks I2C"]);
    }
    assert_eq!(warnings("gpiochip1", "2"), "");
}

#[test]
fn v2_takes_over_without_v1_or_for_read_back() {
    let machine = Machine {
        without: Some(Uapi::V1),
        ..Machine::with(&[PI_3])
    };
    machine.claim(&plain()).unwrap();
    assert_eq!(machine.calls(), requests("gpiochip0 V2"));
    machine.refuses(
        &map("", "", "[gpio]\napi = \"v1\""),
        Exit::Config,
        &["no GPIO uAPI v1", "api = \"auto\""],
    );

    let machine = Machine::with(&[PI_3]);
    let reading = map("read_back = true", "rw = 17", "");
    machine.claim(&reading).unwrap();
    assert_says(
        machine.calls().join("; "),
        &["V2 [24]; gpiochip0 V2 [17]; gpiochip0 V2 [25, "],
    );
    Machine {
        without: Some(Uapi::V2),
        ..machine
    }
    .refuses(&reading, Exit::Config, &["read_back needs", "5.10"]);
}

#[test]
fn only_a_pi_5_reads_back_after_each_write() {
    for (label, expected) in [
        (PI_3, &["gpiochip0 set 1"][..]),
        ("pinctrl-rp1", &["gpiochip0 set 1", "gpiochip0 get"]),
    ] {
        let machine = Machine::with(&[label]);
        let mut lines = machine.claim(&plain()).unwrap();
        machine.calls();
        lines.set(1).unwrap();
        assert_eq!(machine.calls(), *expected);
    }
}

#[test]
fn a_second_chip_is_called_only_when_its_lines_change() {
    let machine = Machine::with(&[PI_3, "mcp23017"]);
    let mut lines = machine
        .claim(&plain().replace("rs = 25", "rs = \"mcp23017:line_3\""))
        .unwrap();
    assert_eq!(machine.calls()[1], "gpiochip1 V1 [3]");
    [0b1100, 0b1110]
        .into_iter()
        .for_each(|levels| lines.set(levels).unwrap());
    lines.turn(0b1_0000, Pull::Up).unwrap();
    assert_eq!(
        machine.calls(),
        ["gpiochip0 set 11", "gpiochip1 set 1", "gpiochip0 turn 100"]
    );
    assert_eq!(
        (lines.get().unwrap(), machine.calls()),
        (0b110, vec!["gpiochip0 get".into()])
    );
}

#[test]
fn each_missing_chip_has_its_own_message() {
    Machine::with(&[]).refuses(&plain(), Exit::Unavailable, &["no GPIO chip", "--simulate"]);
    Machine::with(&["other"]).refuses(
        &plain(),
        Exit::Unavailable,
        &["gpiochip0 (other)", "Set chip in [gpio]"],
    );
    Machine::with(&[PI_3]).refuses(
        &map("", "rw = \"mcp:1\"", ""),
        Exit::Unavailable,
        &["no GPIO chip \"mcp\"", PI_3],
    );
    Machine {
        forbidden: true,
        ..Machine::with(&[PI_3])
    }
    .refuses(
        &plain(),
        Exit::NotPermitted,
        &["No permission to open /dev/gpiochip0", "adduser $USER gpio"],
    );
}

#[test]
fn a_held_line_names_its_holder() {
    let holding = |held: &[(usize, &'static str)]| Machine {
        held: held.into(),
        ..Machine::with(&[PI_3])
    };
    let on_spi = plain().replace("cs1 = 23", "cs1 = 8");
    let phrases = [
        "map.toml:7: cs1 is GPIO8, which \"spi0 CS0\" already holds.",
        "dtparam=spi=off",
        "map.toml:9: db0 is GPIO5, which a kernel driver",
    ];
    holding(&[(8, "spi0 CS0"), (5, "")]).refuses(&on_spi, Exit::Unavailable, &phrases);
    holding(&[(24, "ks0108d")]).refuses(
        &plain(),
        Exit::Unavailable,
        &["Another ks0108d", "systemctl stop"],
    );
}

#[test]
fn a_line_that_the_chip_does_not_have_is_a_config_error() {
    let machine = Machine::with(&[PI_3, "other"]);
    let other = "[gpio]\nchip = \"other\"";
    machine.refuses(
        &map("", "rw = \"LNE_17\"", ""),
        Exit::Config,
        &["map.toml:17:", "Did you mean \"LINE_17\"?"],
    );
    machine.refuses(
        &map("", "rw = \"LINE_25\"", ""),
        Exit::Config,
        &["rs and rw (line 17) are both line 25"],
    );
    machine.refuses(
        &map("", "rw = \"NC0\"", ""),
        Exit::Config,
        &["lines 30 and 31"],
    );
    machine.refuses(
        &map("", "rw = 32", other),
        Exit::Config,
        &["has only 32 lines"],
    );
    machine.refuses(
        &map("", "rw = \"pin11\"", other),
        Exit::Config,
        &["is not a Pi's header"],
    );
}
