//! The backlight's PWM, on a made-up sysfs.

use std::path::Path;

use crate::backlight;
use crate::config::{PwmConfig, PwmOutput};

use crate::support::machine::Machine;
use crate::support::process::wait_for;
use crate::support::sandbox::Sandbox;
use crate::support::{assert_says, config, map};

#[test]
fn the_pwm_chip_is_found_by_its_device_and_never_the_fans() {
    let find = |devices: &[&str], gpio: u32| {
        let sysfs = Sandbox::new();
        for (number, device) in devices.iter().enumerate() {
            sysfs
                .sh(&format!(
                    "mkdir -p class/pwm/pwmchip{number}; ln -s ../../{device} \
                     class/pwm/pwmchip{number}/device"
                ))
                .ok();
        }
        let found = backlight::find(&sysfs.path(""), &PwmOutput::Header(gpio));
        found.map_or_else(
            |failure| failure.message,
            |(chip, channel)| format!("{}:{channel}", chip.file_name().unwrap().display()),
        )
    };
    let pi_5 = ["1f0009c000.pwm", "1f00098000.pwm"];
    assert_eq!(
        [12, 13, 18, 19].map(|gpio| find(&pi_5, gpio)),
        ["pwmchip1:0", "pwmchip1:1", "pwmchip1:2", "pwmchip1:3"]
    );
    assert_eq!(
        [12, 13, 18, 19].map(|gpio| find(&["fe20c000.pwm"], gpio)),
        ["pwmchip0:0", "pwmchip0:1", "pwmchip0:0", "pwmchip0:1"]
    );
    assert_says(find(&pi_5[..1], 12), &["dtoverlay=pwm,pin=12,func=4"]);
}

#[test]
fn a_pwm_channel_is_exported_and_waited_for() {
    let chip = Sandbox::new();
    chip.write("export", "");
    std::thread::scope(|scope| {
        scope.spawn(|| {
            wait_for("the export", || chip.read("export") == "1");
            ["duty_cycle", "enable", "period"]
                .iter()
                .for_each(|file| drop(chip.write(&format!("pwm1/{file}"), "0")));
        });
        let pwm = PwmConfig {
            output: PwmOutput::Device(chip.path("").display().to_string(), 1),
            frequency: 2000,
        };
        backlight::PwmChannel::open(Path::new("/nonexistent"), &pwm)
            .unwrap()
            .set(30)
            .unwrap();
    });
    assert_eq!(
        ["duty_cycle", "enable"].map(|file| chip.read(&format!("pwm1/{file}"))),
        ["150000", "1"]
    );
}

fn dimmed_to_30(polarity: impl FnOnce(&Sandbox)) -> Sandbox {
    let chip = Sandbox::new();
    ["duty_cycle", "enable", "period"]
        .iter()
        .for_each(|file| drop(chip.write(&format!("pwm0/{file}"), "0")));
    polarity(&chip);
    let pwm = PwmConfig {
        output: PwmOutput::Device(chip.path("").display().to_string(), 0),
        frequency: 1000,
    };
    backlight::PwmChannel::open(Path::new("/nonexistent"), &pwm)
        .unwrap()
        .set(30)
        .unwrap();
    chip
}

#[test]
fn an_inversed_polarity_is_set_to_normal() {
    let chip = dimmed_to_30(|chip| drop(chip.write("pwm0/polarity", "inversed\n")));
    let state = ["polarity", "duty_cycle", "enable"].map(|file| chip.read(&format!("pwm0/{file}")));
    assert_eq!(state, ["normal", "300000", "1"]);
}

#[test]
fn a_polarity_that_cannot_be_changed_is_made_up_for() {
    use rustix::fs::{MemfdFlags, SealFlags, fcntl_add_seals, memfd_create};
    // A sealed file refuses even root, as such a driver does.
    let sealed = memfd_create("polarity", MemfdFlags::ALLOW_SEALING).unwrap();
    rustix::io::write(&sealed, b"inversed\n").unwrap();
    fcntl_add_seals(&sealed, SealFlags::WRITE | SealFlags::SHRINK).unwrap();
    let target = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&sealed));
    let chip = dimmed_to_30(|chip| {
        std::os::unix::fs::symlink(target, chip.path("pwm0/polarity")).unwrap()
    });
    assert_eq!(chip.read("pwm0/duty_cycle"), "700000");
}

const PI_4: &str = "fe20c000.pwm";
const TREE: &str = "firmware/devicetree/base";

fn cells(values: &[u32]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_be_bytes())
        .collect()
}

/// As `dtoverlay=pwm` or `pwm-2chan` leaves it.
fn sysfs(device: &str, pins: &[u32], functions: &[u32]) -> Sandbox {
    let sysfs = Sandbox::new();
    sysfs.write(&format!("{TREE}/soc/pwm/pinctrl-0"), cells(&[0xe7]));
    for (group, phandle, pins, functions) in [
        ("i2c1", 0x15, &[2, 3][..], &[4][..]),
        ("pwm_pins", 0xe7, pins, functions),
    ] {
        for (name, values) in [
            ("phandle", &[phandle][..]),
            ("brcm,pins", pins),
            ("brcm,function", functions),
        ] {
            sysfs.write(&format!("{TREE}/soc/gpio/{group}/{name}"), cells(values));
        }
    }
    let links = format!(
        "ln -s $PWD/{device} class/pwm/pwmchip0/device; ln -s $PWD/{TREE}/soc/pwm {device}/of_node"
    );
    sysfs
        .sh(&format!("mkdir -p class/pwm/pwmchip0 {device}; {links}"))
        .ok();
    sysfs
}

fn obstacles_on(machine: &Machine, sysfs: &Sandbox) -> String {
    let config = config(&map("", "backlight = 12", "[backlight]\npwm = true"));
    config.describe(backlight::obstacles(machine, &sysfs.path(""), &config))
}

fn pi() -> Machine {
    Machine::with(&["pinctrl-bcm2711"])
}

#[test]
fn a_pin_that_was_a_gpio_line_needs_a_reboot() {
    let sysfs = sysfs(PI_4, &[12], &[4]);
    assert_eq!(
        obstacles_on(
            &Machine {
                outputs: vec![13],
                ..pi()
            },
            &sysfs
        ),
        ""
    );
    for held in [vec![], vec![(12, "ks0108d")]] {
        assert_says(
            obstacles_on(
                &Machine {
                    outputs: vec![12],
                    held,
                    ..pi()
                },
                &sysfs,
            ),
            &["lost GPIO12", "reboot"],
        );
    }
    assert_says(
        obstacles_on(
            &Machine {
                held: vec![(12, "gpioset")],
                ..pi()
            },
            &sysfs,
        ),
        &["\"gpioset\" holds", "reboot"],
    );
}

#[test]
fn an_overlay_for_another_pin_or_function_is_named() {
    let cure = "dtoverlay=pwm,pin=12,func=4";
    assert_says(
        obstacles_on(&pi(), &sysfs(PI_4, &[18], &[2])),
        &["routed to GPIO18, and the pin map has GPIO12", cure],
    );
    assert_says(
        obstacles_on(&pi(), &sysfs(PI_4, &[12], &[2])),
        &["func=2, which is not its PWM", cure],
    );
    assert_eq!(obstacles_on(&pi(), &sysfs(PI_4, &[19, 12], &[2, 4])), "");

    let named = sysfs("1f00098000.pwm", &[], &[]);
    assert_eq!(
        obstacles_on(&pi(), &named),
        "",
        "a tree that is not understood proves nothing"
    );
    named.write(
        &format!("{TREE}/soc/gpio/pwm_pins/pins"),
        "gpio13\0gpio18\0",
    );
    assert_says(
        obstacles_on(&pi(), &named),
        &["routed to GPIO13 and GPIO18"],
    );
}

#[test]
fn analogue_audio_is_named_except_on_a_pi_5() {
    let with_card = |device: &str, card: &str| {
        let sysfs = sysfs(device, &[12], &[4]);
        sysfs.write("class/sound/card2/id", card);
        obstacles_on(&pi(), &sysfs)
    };
    assert_says(
        with_card(PI_4, "Headphones\n"),
        &["analogue audio", "dtparam=audio=off"],
    );
    assert_eq!(
        [
            with_card(PI_4, "vc4hdmi0\n"),
            with_card("1f00098000.pwm", "Headphones\n")
        ],
        ["", ""]
    );
}
