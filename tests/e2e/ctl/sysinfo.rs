//! The status page. Its layout at each size is tested beside its code.

use std::io::Write;

use ks0108d::raster::{Bitmap, Rect};
use ks0108d::request::Entry;
use rustix::process::Signal;

use crate::paint;
use crate::support::process::wait_for;
use crate::support::rig::{QUIET, Rig};
use crate::support::{blank, dots_on, map, turned};

#[test]
fn sysinfo_shows_the_host_and_goes_when_it_is_stopped() {
    let rig = Rig::new();
    let host = rig.sh("uname -n").ok();
    let title = Entry::new("text")
        .with("x", 2)
        .with("y", 1)
        .with("text", host.trim())
        .with("width", 94)
        .with("wrap", false)
        .with("ink", "off");
    let title_of = |picture: ks0108d::raster::Bitmap| picture.crop(Rect::new(2, 1, 94, 8));
    let expected = title_of(paint(&[title]));
    let sysinfo = rig.sandbox.background("exec ks0108ctl sysinfo");
    wait_for("the page", || title_of(rig.glass()) == expected);
    assert!(dots_on(&rig.synced_glass().crop(Rect::new(0, 47, 128, 17))) > 400);
    drop(sysinfo);
    wait_for("the page to go", || rig.glass() == blank());
    rig.sh("ks0108ctl sysinfo --once").ok();
    assert_eq!(title_of(rig.glass()), expected);
}

/// Whether `words` in the default font stand at this place.
pub fn shows(rig: &Rig, x: i64, y: i64, words: &str, ink: &str) -> bool {
    let area = Rect::new(x, y, 6 * words.chars().count() as i64, 8);
    let text = Entry::covering("text", area)
        .with("text", words)
        .with("ink", ink);
    rig.glass().crop(area) == paint(&[text]).crop(area)
}

/// `link NAME ADDRESS CABLE`, `bridge NAME ADDRESS`, and `running NAME`, which waits for one.
const NETWORK_TOOLS: &str = "
link() {
    ip link add $1 type veth peer name veth$1
    ip link set $1 addrgenmode none up
    ip link set veth$1 $3
    ip address add $2 dev $1 ${4:-}
}
bridge() {
    link port$1 198.18.0.1/32 up
    ip address flush port$1
    ip link add $1 type bridge
    ip link set port$1 master $1
    ip link set $1 addrgenmode none up
    ip address add $2 dev $1
}
running() {
    for _ in $(seq 600); do ip link show $1 | grep -q 'state UP' && return; sleep 0.1; done
    false
}";

/// Runs the page once, in a network of its own that `links` has set up.
pub fn in_network(rig: &Rig, links: &[&str], options: &str) {
    let script = format!(
        "{NETWORK_TOOLS}\n{}\nks0108ctl sysinfo --once {options}",
        links.join("\n")
    );
    rig.sandbox
        .sh_with("unshare --net sh -e", script.as_bytes())
        .ok();
}

#[test]
#[ignore = "needs root"]
fn the_address_is_the_one_by_which_the_machine_is_reached() {
    let rig = Rig::new();
    let docker = "bridge docker0 172.17.0.1/16; running docker0";
    let unplugged = "link eth0 10.0.0.9/24 down";
    let bridge = "bridge br0 10.1.0.1/24; running br0";
    let six = "link usb0 fd00::5/64 up nodad; running usb0";
    let wifi = "link wlan0 192.168.1.7/24 up; running wlan0";
    let route = "ip route add default via 10.1.0.254";
    let cases: [(&[&str], &str, &str); 7] = [
        (&[docker, unplugged, bridge, six, wifi], "", "192.168.1.7 "),
        (&[docker, unplugged, bridge, six], "", "fd00::5 "),
        (&[docker, unplugged], "", "no network"),
        (&[docker, bridge], "", "10.1.0.1 "),
        (&[wifi, bridge, route], "", "10.1.0.1 "),
        (&[wifi, six], "--interface usb0", "fd00::5 "),
        (&[wifi, docker], "--interface docker0", "172.17.0.1 "),
    ];
    for (links, options, expected) in cases {
        in_network(&rig, links, options);
        assert!(
            shows(&rig, 0, 12, expected, "on"),
            "{expected}: {:?}",
            rig.glass()
        );
    }
}

#[test]
#[ignore = "needs root"]
fn the_address_follows_each_change_of_a_link_an_address_or_a_route() {
    let rig = Rig::new();
    let shell = rig.sandbox.background("exec unshare --net sh -e");
    let start = format!("{NETWORK_TOOLS}\nks0108ctl sysinfo --interval 1 &");
    for (change, expected) in [
        (start.as_str(), "no network"),
        ("link eth0 10.0.0.9/24 up", "10.0.0.9 "),
        (
            "link wlan0 192.168.1.7/24 up; running wlan0; ip route add default dev wlan0",
            "192.168.1.7 ",
        ),
        ("ip route replace default dev eth0", "10.0.0.9 "),
        ("ip link set vetheth0 down", "192.168.1.7 "),
        ("ip address flush wlan0", "no network"),
        ("ip address add fd00::5/64 dev wlan0 nodad", "fd00::5 "),
    ] {
        writeln!(shell.0.stdin.as_ref().unwrap(), "{change}").unwrap();
        wait_for(change, || shows(&rig, 0, 12, expected, "on"));
    }
}

#[test]
#[ignore = "needs root"]
fn another_disk_and_sensor_can_be_chosen_and_a_wrong_name_lists_the_right_ones() {
    let rig = Rig::new();
    let machine = "mkdir -p nas; mount -t tmpfs -o size=4m server:/share nas; head -c 3145728 \
                   /dev/zero >nas/file
        mount -t tmpfs none /sys/class; mkdir -p /sys/class/thermal/thermal_zone0 \
                   /sys/class/hwmon/hwmon3
        (cd /sys/class/thermal/*0; echo cpu-thermal >type; echo 51100 >temp)
        (cd /sys/class/hwmon/*3; echo drivetemp >name; echo 37000 >temp1_input)";
    let page = |options: &str| {
        let script = format!("{machine}\nks0108ctl sysinfo --once {options}");
        rig.sandbox
            .sh_with("unshare --mount sh -e", script.as_bytes())
    };
    page("").ok();
    assert!(shows(&rig, 103, 1, "51°C", "off"), "{:?}", rig.glass());
    page("--disk nas --sensor drivetemp").ok();
    assert!(
        shows(&rig, 103, 1, "37°C", "off") && shows(&rig, 104, 56, " 75%", "on"),
        "{:?}",
        rig.glass()
    );
    page("--sensor drivtemp").fails(
        65,
        &["Did you mean \"drivetemp\"?", "cpu-thermal (thermal_zone0)"],
    );
    page("--disk /mnt/nosuch").fails(65, &["no mounted disk at /mnt/nosuch", "/nas"]);
    page("--interface nosuch").fails(65, &["no interface \"nosuch\"", "lo"]);
}

#[test]
fn the_page_follows_a_change_of_size() {
    let rig = Rig::new();
    let _sysinfo = rig
        .sandbox
        .background("exec ks0108ctl sysinfo --interval 1");
    let has_title_and_foot = |page: Bitmap| {
        let foot = Rect::new(0, page.height() - 8, page.width(), 8);
        (0..page.width()).all(|x| page.get(x, 0)) && dots_on(&page.crop(foot)) > 60
    };
    wait_for("the page", || has_title_and_foot(rig.glass()));
    rig.sandbox
        .write("map.toml", map("rotation = 90", "", QUIET));
    rig.daemon.signal(Signal::HUP);
    wait_for("the upright page", || {
        has_title_and_foot(turned(&rig.glass(), 270))
    });
}
