//! A PWM that fails while the daemon runs.

use rustix::process::Signal;

use crate::reading;
use crate::support::map;
use crate::support::peer::ROOT;
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::Sandbox;
use crate::support::trace::{assert_parked, replay};

const BREAK: &str = "ln -sf /dev/full chip/pwm0/duty_cycle";

fn rig_with_pwm() -> Rig {
    let sandbox = Sandbox::new();
    for file in ["period", "duty_cycle", "enable"] {
        sandbox.write(&format!("chip/pwm0/{file}"), "0");
    }
    let chip = sandbox.path("chip");
    let rest = format!("{QUIET}[backlight]\npwm = \"{}:0\"", chip.display());
    Rig::in_sandbox(sandbox, &map("", "", &rest), &["--trace", "lines.vcd"])
}

#[test]
fn a_failed_pwm_is_named_once_and_the_panel_goes_on() {
    let rig = rig_with_pwm();
    rig.sh(BREAK).ok();
    rig.sh("ks0108ctl backlight 25; ks0108ctl text 0 0 Hi").ok();
    rig.assert_glass(&reading("Hi"));
    assert!(rig.get::<bool>(ROOT, "Healthy"));
    wait_for("the warning", || rig.log().contains("backlight's PWM"));
    let log = rig.log();
    let count = |phrase| log.matches(phrase).count();
    assert_eq!(
        (count("backlight's PWM"), count("GPIO call")),
        (1, 0),
        "{log}"
    );

    rig.sh("rm chip/pwm0/duty_cycle; touch chip/pwm0/duty_cycle; ks0108ctl clear")
        .ok();
    assert_eq!(rig.sandbox.read("chip/pwm0/duty_cycle"), "250000");
    wait_for("the good news", || rig.log().contains("PWM works again"));
}

#[test]
fn the_lines_are_parked_though_the_pwm_fails_on_stopping() {
    let mut rig = rig_with_pwm();
    rig.sh(&format!("ks0108ctl text 0 0 Hi; {BREAK}")).ok();
    rig.daemon.signal(Signal::TERM);
    assert_eq!(rig.daemon.exit_code(), Some(0));
    assert_parked(&replay(&rig.sandbox.read("lines.vcd")).0);
}
