//! What the daemon says of the fonts in its folders.

use std::collections::BTreeSet;

use crate::support::rig::Rig;
use crate::support::sandbox::Sandbox;
use crate::support::{assert_says, map};

fn rig_with(sandbox: Sandbox, folders: &[&str]) -> Rig {
    Rig::in_sandbox(
        sandbox,
        &map("", "", &format!("[fonts]\nfolders = {folders:?}")),
        &[],
    )
}

#[test]
fn every_bitmap_font_of_debians_packages_loads_or_says_why_not() {
    let folders = [
        "/usr/share/fonts/X11/misc",
        "/usr/share/fonts/opentype/terminus",
        "/usr/share/consolefonts",
    ];
    let rig = rig_with(Sandbox::new(), &folders);
    let listed = rig.sh("ks0108ctl fonts").ok();
    let listed: BTreeSet<&str> = listed.lines().collect();
    let log = rig.log();
    let files = rig
        .sh("dpkg -L xfonts-base xfonts-terminus fonts-terminus-otb console-setup-linux")
        .ok();
    let mut loaded = 0;
    for path in files.lines() {
        let file = path.rsplit('/').next().unwrap();
        let Some(name) = [".pcf.gz", ".psf.gz", ".otb"]
            .iter()
            .find_map(|ending| file.strip_suffix(ending))
        else {
            continue;
        };
        if let Some(warning) = log.lines().find(|line| line.contains(path)) {
            assert!(
                warning.contains("its charset") || warning.contains("has that name"),
                "{warning}"
            );
        } else {
            assert!(listed.contains(name), "{path}");
            loaded += 1;
        }
    }
    assert!(loaded > 1000, "{loaded}");
}

#[test]
fn a_file_that_looks_like_a_font_is_named_with_its_fault() {
    let sandbox = Sandbox::new();
    let faults = [
        ("web.woff2", &b"wOF2"[..], "format is not read"),
        ("packed.pcf.xz", b"", "format is not read"),
        ("cut.pcf", b"\x01fcp\x09", "table of properties"),
        (
            "short.psf",
            b"\x36\x04\x02\x10",
            "ends before its last glyph",
        ),
        ("torn.bdf.gz", b"\x1f\x8b\x08", "unpacked"),
        ("junk.otb", b"junk", "no TrueType or OpenType font"),
    ];
    for (name, bytes, _) in faults {
        sandbox.write(&format!("fonts/{name}"), bytes);
    }
    sandbox.write("fonts/README.gz", "");
    let folder = sandbox.path("fonts");
    let log = rig_with(sandbox, &[folder.to_str().unwrap()]).log();
    for (name, _, fault) in faults {
        assert_says(
            log.lines().find(|line| line.contains(name)).unwrap_or(&log),
            &[name, fault],
        );
    }
    assert!(!log.contains("README"), "{log}");
}
