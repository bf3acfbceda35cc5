//! The status page never shows one disk's or sensor's figure for another's.

use std::io::Write;

use ks0108d::raster::Rect;

use super::sysinfo::{in_network, shows};
use crate::support::process::{Process, wait_for};
use crate::support::rig::Rig;
use crate::support::{assert_says, dots_on};

/// `disk FOLDER` mounts one that is 75% full. `chip NUMBER KIND` and `drive NUMBER NAME MILLIDEGREES`
/// make a hardware monitor.
const TOOLS: &str = "
mount -t tmpfs none /sys/class
disk() { mkdir -p $1; mount -t tmpfs -o size=4m server:/share $1; head -c 3145728 /dev/zero >$1/file; }
chip() { chip=/sys/class/hwmon/hwmon$1; mkdir -p $chip; echo $2 >$chip/name; }
drive() { chip $1 drivetemp; mkdir -p $chip/device/block/$2; echo $3 >$chip/temp1_input; }
";

/// A shell with mounts and sensors of its own.
pub struct Machine(Process);

impl Machine {
    pub fn new(rig: &Rig, script: &str) -> Self {
        let mut machine = Self(rig.sandbox.background("exec unshare --mount sh -e"));
        machine.run(TOOLS);
        machine.run(script);
        machine
    }

    /// Does not wait for it.
    pub fn run(&mut self, script: &str) {
        writeln!(self.0.0.stdin.as_ref().unwrap(), "{script}").unwrap();
    }
}

const PAGE: &str = "ks0108ctl sysinfo --interval 1 2>errors";

#[track_caller]
fn wait_for_disk(rig: &Rig, figure: &str) {
    wait_for(figure, || {
        shows(rig, 104, 56, &format!("{figure:>4}"), "on")
    });
}

#[track_caller]
fn wait_for_heat(rig: &Rig, figure: &str) {
    let figure = format!("{figure:>5}");
    wait_for(&figure, || shows(rig, 97, 1, &figure, "off"));
}

#[test]
#[ignore = "needs root"]
fn a_disk_has_no_reading_while_it_is_unmounted() {
    let rig = Rig::new();
    let mut machine = Machine::new(&rig, &format!("disk nas; {PAGE} --disk nas &"));
    wait_for_disk(&rig, "75%");
    machine.run("umount -l nas");
    wait_for_disk(&rig, "-");
    let inside_of_bar = Rect::new(27, 58, 74, 3);
    assert!(
        dots_on(&rig.glass().crop(inside_of_bar)) > 0,
        "it looks like 0%"
    );
    machine.run("disk nas");
    wait_for_disk(&rig, "75%");
}

#[test]
#[ignore = "needs root"]
fn a_folder_that_stands_for_a_disk_is_not_measured_in_its_place() {
    let fstab =
        "mkdir nas; echo \"server:/share $PWD/nas nfs\" >fstab; mount --bind fstab /etc/fstab";
    let placeholder = "disk run; mkdir -p home run/systemd/inaccessible/dir
        mount --bind run/systemd/inaccessible/dir home";
    for (script, disk, reason) in [
        (fstab, "nas", "not mounted"),
        (placeholder, "home", "ProtectHome=read-only"),
    ] {
        let rig = Rig::new();
        let _machine = Machine::new(&rig, &format!("{script}; {PAGE} --disk {disk} &"));
        wait_for_disk(&rig, "-");
        assert_says(rig.sandbox.read("errors"), &[reason]);
    }
}

#[test]
#[ignore = "needs root"]
fn a_disk_that_hangs_holds_up_no_other_reading() {
    let rig = Rig::new();
    // A FUSE file system whose server never answers.
    let hang =
        "exec 3<>/dev/fuse; mount -i -t fuse -o fd=3,rootmode=40000,user_id=0,group_id=0 dead nas";
    let start = format!("chip 0 cpu; echo 40000 >$chip/temp1_input; disk nas; {PAGE} --disk nas &");
    let mut machine = Machine::new(&rig, &start);
    wait_for_disk(&rig, "75%");
    machine.run(hang);
    wait_for_disk(&rig, "-");
    machine.run("echo 41000 >$chip/temp1_input");
    wait_for_heat(&rig, "41°C");
}

#[test]
#[ignore = "needs root"]
fn a_sensor_is_found_when_it_comes_and_under_its_new_number() {
    let rig = Rig::new();
    let mut machine = Machine::new(&rig, &format!("{PAGE} &"));
    wait_for_heat(&rig, "-");
    machine.run("chip 1 lm75; echo -200 >$chip/temp2_input");
    wait_for_heat(&rig, "0°C");
    machine.run("rm -r $chip; chip 1 other; echo 99000 >$chip/temp2_input");
    machine.run("chip 2 lm75; echo 22000 >$chip/temp2_input");
    wait_for_heat(&rig, "22°C");
}

#[test]
#[ignore = "needs root"]
fn each_drive_and_each_input_has_a_name() {
    let rig = Rig::new();
    let chips = "drive 2 sda 31000; drive 10 sdb 32000; chip 3 coretemp
        echo 50000 >$chip/temp1_input; echo 52000 >$chip/temp2_input; echo 'Core 0' >$chip/temp2_label";
    let page = |options: &str| {
        let script = format!("{TOOLS}{chips}\nks0108ctl sysinfo --once {options}");
        rig.sandbox
            .sh_with("unshare --mount sh -e", script.as_bytes())
    };
    for (options, figure) in [
        ("--sensor drivetemp", "31°C"),
        ("--sensor drivetemp-sdb", "32°C"),
        ("--sensor 'coretemp/Core 0'", "52°C"),
        ("--sensor sda --fahrenheit", "88°F"),
        ("--sensor coretemp/temp2 --fahrenheit", "126°F"),
    ] {
        page(options).ok();
        wait_for_heat(&rig, figure);
    }
    page("--sensor disk").fails(
        65,
        &["drivetemp-sda (hwmon2), coretemp (hwmon3), coretemp/Core 0"],
    );
}

#[test]
#[ignore = "needs root"]
fn a_drive_is_seldom_asked_and_another_is_never_taken_for_it() {
    let rig = Rig::new();
    let start = format!(
        "drive 1 sdb 32000; drive 0 sda 31000; disk nas; {PAGE} --disk nas --sensor drivetemp &"
    );
    let mut machine = Machine::new(&rig, &start);
    wait_for_heat(&rig, "31°C");
    // Disks and sensors are looked at together, so the disk shows that its turn has come.
    machine.run("echo 39000 >$chip/temp1_input; rm nas/file");
    wait_for_disk(&rig, "0%");
    // On a busy machine a page may lack the reading. A drive that had been asked would stay at 39.
    wait_for_heat(&rig, "31°C");
    machine.run("rm -r $chip");
    wait_for_heat(&rig, "-");
}

#[test]
#[ignore = "needs root"]
fn the_uptime_stays_beside_the_longest_address() {
    let rig = Rig::new();
    let uptime = "echo 1000000.5 0 >uptime";
    let page = "ks0108ctl() { unshare --mount sh -ec 'mount --bind uptime /proc/uptime; ks0108ctl sysinfo --once'; }";
    in_network(
        &rig,
        &[
            "link eth0 192.168.178.123/24 up; running eth0",
            uptime,
            page,
        ],
        "",
    );
    assert!(shows(&rig, 0, 12, "192.168.178.123", "on"));
    let beside = Rect::new(96, 12, 32, 8);
    let words = ks0108d::request::Entry::covering("text", beside)
        .with("text", "up 11d")
        .with("font", "4x6")
        .with("align", "right")
        .with("valign", "middle");
    assert_eq!(
        rig.glass().crop(beside),
        crate::paint(&[words]).crop(beside)
    );
}
