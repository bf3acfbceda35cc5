//! The client and the manual keep up with the operations' fields.

use std::collections::BTreeSet;

use ks0108d::draw::OPERATIONS;
use serde_json::Value;

use crate::support::process::wait_for;
use crate::support::rig::Rig;
use crate::support::sandbox::PROJECT;

/// A subcommand for each operation, with every option that it has.
const WITH_EVERY_OPTION: &[&str] = &[
    "clear",
    "pixel 0 0 --ink on",
    "line 0 0 1 1 --thickness 2 --ink on",
    "rect 0 0 9 9 --radius 2 --fill --thickness 2 --ink on",
    "circle 0 0 9 --fill --thickness 2 --ink on",
    "arc 0 0 9 0 90 --fill --thickness 2 --ink on",
    "polygon 0,0 9,0 0,9 --fill --thickness 2 --ink on",
    "text 0 0 Hi --font 4x6 --scale 1 --ink on --background off --width 9 --height 9 --align left \
     --valign top --no-wrap --no-ellipsis --marquee --speed 9 --rotate 0",
    "bitmap 0 0 8 1 ff --ink on --background off",
    "scroll 1 1",
    "print Hi --font 4x6 --wrap words",
    "qr 0 0 Hi --size 30 --ink on",
    "bar 0 0 9 9 null --min 0 --max 9 --vertical --ink on",
    "dial 0 0 9 9 null --min 0 --max 9 --ink on",
    "graph 0 0 9 9 1,null,2 --min 0 --max 9 --style line --fit --ink on",
];

/// The flat methods' spelling of `ink`. The manual names it apart, and the client has no need of
/// it.
const ALIAS: &str = "on";

#[test]
fn the_client_can_send_every_field_of_every_operation() {
    let rig = Rig::new();
    let _monitor = rig
        .sandbox
        .background("exec busctl --user --json=short monitor >calls");
    wait_for("the monitor", || {
        rig.sync().is_ok() && rig.sandbox.read("calls").contains("Sync")
    });
    for arguments in WITH_EVERY_OPTION {
        rig.sh(&format!("ks0108ctl {arguments}")).ok();
    }
    rig.display::<()>("Refresh", &()).unwrap();
    wait_for("the monitor to catch up", || {
        rig.sandbox.read("calls").contains("Refresh")
    });

    let calls = rig.sandbox.read("calls");
    let messages = calls
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let draws = messages.filter(|message| message["member"] == "Draw");
    let entries: Vec<Value> = draws
        .map(|draw| draw["payload"]["data"][0][0].clone())
        .collect();
    for operation in OPERATIONS {
        let own = entries
            .iter()
            .filter(|entry| entry["op"]["data"] == operation.name);
        let sent: BTreeSet<&str> = own
            .flat_map(|entry| entry.as_object().unwrap().keys())
            .map(String::as_str)
            .collect();
        let fields = operation.fields().filter(|&field| field != ALIAS);
        assert_eq!(sent, fields.chain(["op"]).collect(), "{}", operation.name);
    }
}

#[test]
fn the_manual_lists_every_field_of_every_operation() {
    let manual = std::fs::read_to_string(format!("{PROJECT}/docs/dbus.md")).unwrap();
    let table = manual
        .split("| `op` | Needs | Takes |\n|---|---|---|\n")
        .nth(1)
        .unwrap();
    let rows = table.lines().take_while(|line| line.starts_with('|'));
    let listed: Vec<String> = rows.map(|row| row.replace(['`', ' '], "")).collect();
    let row = |operation: &ks0108d::draw::Operation| {
        let optional: Vec<&str> = operation
            .optional
            .iter()
            .map(|parameter| parameter.name)
            .filter(|&field| field != ALIAS)
            .collect();
        let required: Vec<&str> = operation.required.iter().map(|it| it.name).collect();
        format!(
            "|{}|{}|{}|",
            operation.name,
            required.join(","),
            optional.join(",")
        )
    };
    assert_eq!(listed, OPERATIONS.iter().map(row).collect::<Vec<_>>());
}
