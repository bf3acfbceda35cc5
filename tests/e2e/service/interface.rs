//! The D-Bus interface, through the tools that people use.

use std::collections::BTreeSet;

use ks0108d::raster::{Bitmap, Ink};
use ks0108d::request::Entry;

use crate::support::peer::{CANVAS, NAME, PROPERTIES, ROOT, SIMULATOR};
use crate::support::rig::{QUIET, Rig};
use crate::support::sandbox::PROJECT;
use crate::support::{assert_says, blank, map, on_panel, turned};
use crate::{noise, reading};

fn busctl(arguments: &str) -> String {
    format!("busctl --user -- call {NAME} {ROOT} {CANVAS} {arguments}")
}

fn gdbus(arguments: &str) -> String {
    format!("gdbus call --session --dest {NAME} --object-path {ROOT} --method {CANVAS}.{arguments}")
}

#[test]
#[rustfmt::skip]
fn busctl_reaches_every_flat_method() {
    let rig = Rig::new();
    let calls = [
        "SetPixel iib 9 9 true", "Clear", "FillRect iiiib -1 0 4 4 true", "SetPixel iib 1 1 false", "DrawRect iiiib 4 0 3 4 true",
        "DrawCircle iiib 10 2 2 true", "FillCircle iiib 16 2 2 true", "DrawLine iiiib 20 0 23 3 true",
        "DrawBitmap iiiiay 25 0 2 2 2 128 64", "Scroll ii 1 1",
    ];
    rig.sh(&calls.map(busctl).join("\n")).ok();
    rig.assert_glass(&on_panel(&[
        "............................",
        ".###.###..###...###..#....#.",
        ".#.#.#.#.#...#.#####..#....#",
        ".###.#.#.#...#.#####...#....",
        ".###.###.#...#.#####....#...",
        "..........###...###.........",
    ]));
    rig.sh(&["Clear", "Print s one", "DrawText iis 0 8 two"].map(busctl).join("\n")).ok();
    rig.assert_glass(&reading("one\ntwo"));
}

#[test]
fn dbus_send_and_gdbus_draw_too() {
    let rig = Rig::new();
    rig.sh(&format!(
        "dbus-send --session --print-reply --dest={NAME} {ROOT} {CANVAS}.DrawText int32:0 int32:0 \
         string:Hi"
    ))
    .ok();
    rig.assert_glass(&reading("Hi"));
    let entries = "[{'op': <'clear'>}, {'op': <'rect'>, 'x': <byte 1>, 'y': <int64 0>, 'width': \
                   <uint16 2>, 'height': <uint64 1>}, {'op': <'bitmap'>, 'x': <int16 4>, 'y': \
                   <uint32 0>, 'width': <3.0>, 'height': <<1>>, 'rows': <[byte 0xa0]>}, {'op': \
                   <'graph'>, 'x': <8>, 'y': <0>, 'width': <2>, 'height': <2>, 'values': <[<1>, \
                   <2.5>]>}, {'op': <'graph'>, 'x': <11>, 'y': <0>, 'width': <2>, 'height': <2>, \
                   'values': <[7, 3]>}]";
    rig.sh(&gdbus(&format!("Draw \"{entries}\""))).ok();
    rig.assert_glass(&on_panel(&[".##.#.#..#.#.", "........#...#"]));
}

#[test]
fn a_batch_with_one_wrong_entry_draws_nothing() {
    let rig = Rig::new();
    let dot = "3 op s pixel x i 0 y i 0";
    rig.sh(&busctl(&format!(
        "Draw 'aa{{sv}}' 2 {dot} 2 op s rect wdith i 3"
    )))
    .fails(1, &["Entry 1", "\"wdith\"", "Did you mean \"width\"?"]);
    rig.sh(&busctl(&format!(
        "Draw 'aa{{sv}}' 2 {dot} 3 op s print text s x font s none"
    )))
    .fails(1, &["Entry 1", "no font \"none\""]);
    rig.sh(&busctl(
        "Draw 'aa{sv}' 1 3 op s pixel x '(is)' 1 a y 'a{ss}' 1 k v",
    ))
    .fails(1, &["\"x\" is a value of type \"(is)\""]);
    rig.sh(&gdbus("Draw \"[{'op': <'nope'>}]\""))
        .fails(1, &["org.ks0108d.Error.InvalidArgument", "\"nope\""]);
    rig.assert_glass(&blank());
}

#[test]
fn a_wrong_call_is_told_what_is_right() {
    let rig = Rig::new();
    rig.sh(&busctl("DrawText s Hi"))
        .fails(1, &["DrawText(i x, i y, s text)", "\"iis\""]);
    rig.sh(&busctl("DrawTxt"))
        .fails(1, &["Did you mean \"DrawText\"?"]);
    rig.sh(&busctl("Sync"))
        .fails(1, &["Call it on the interface org.ks0108d.Display1"]);
    assert_says(
        rig.canvas("/elsewhere", "Clear", &()).unwrap_err(),
        &["UnknownObject", ROOT],
    );
    assert_says(
        rig.set(ROOT, "Width", 1).unwrap_err(),
        &["PropertyReadOnly"],
    );
    assert_says(
        rig.set(ROOT, "Power", 1).unwrap_err(),
        &["InvalidArgument", "true or false"],
    );
    assert_says(
        rig.set(ROOT, "Backlight", 101).unwrap_err(),
        &["InvalidArgument", "0 to 100"],
    );
    assert_says(
        rig.canvas(ROOT, "Print", &"x".repeat(2 << 20)).unwrap_err(),
        &["LimitExceeded", "1048576"],
    );
}

#[test]
fn any_i32_is_clipped_or_refused() {
    let rig = Rig::new();
    let extremes = [i32::MIN, -1, 0, 63, i32::MAX];
    for [a, b, c, d] in (0..625).map(|case| [1, 5, 25, 125].map(|place| extremes[case / place % 5]))
    {
        let replies = [
            rig.canvas(ROOT, "DrawLine", &(a, b, c, d, true)),
            rig.canvas(ROOT, "DrawRect", &(a, b, c, d, true)),
            rig.canvas(ROOT, "FillCircle", &(a, b, c, d > 0)),
            rig.canvas(ROOT, "DrawBitmap", &(a, b, c, d, Vec::<u8>::new())),
            rig.canvas(ROOT, "DrawText", &(a, b, "x")),
            rig.canvas(ROOT, "Scroll", &(c, d)),
            rig.layer("extreme", [a, b, c, d, a]).map(drop),
        ];
        replies
            .into_iter()
            .filter_map(Result::err)
            .for_each(|error| assert!(error.starts_with("org.ks0108d.Error."), "{error}"));
    }
    rig.assert_glass(&rig.snapshot());
}

#[test]
fn the_documented_xml_is_what_the_daemon_serves() {
    fn members(xml: &str) -> BTreeSet<String> {
        let document = roxmltree::Document::parse_with_options(
            xml,
            roxmltree::ParsingOptions {
                allow_dtd: true,
                ..Default::default()
            },
        )
        .unwrap();
        let attributes = |node: roxmltree::Node<'_, '_>| {
            format!(
                "{:?}",
                ["name", "type", "direction", "access"].map(|name| node.attribute(name))
            )
        };
        let ours = document.descendants().filter(|node| {
            node.attribute("name")
                .is_some_and(|name| name.starts_with("org.ks0108d."))
        });
        let members =
            ours.flat_map(|interface| interface.children().filter(|node| node.is_element()));
        members
            .map(|member| {
                [member.parent().unwrap()]
                    .into_iter()
                    .chain(member.descendants().filter(|node| node.is_element()))
                    .map(attributes)
                    .collect()
            })
            .collect()
    }
    let rig = Rig::new();
    let layer = rig.layer("any", [0, 0, 1, 1, 0]).unwrap();
    let live = [ROOT, &layer, SIMULATOR].map(|path| {
        rig.call::<String>(
            path,
            "org.freedesktop.DBus.Introspectable",
            "Introspect",
            &(),
        )
        .unwrap()
    });
    let documented =
        members(&std::fs::read_to_string(format!("{PROJECT}/docs/{NAME}.xml")).unwrap());
    assert_eq!(
        live.iter()
            .flat_map(|xml| members(xml))
            .collect::<BTreeSet<_>>(),
        documented
    );
    assert_eq!(documented.len(), 83);

    // busctl reads every property, and shows a dash for one without a value.
    for path in [ROOT, &layer] {
        let listing = rig
            .sh(&format!("busctl --user introspect {NAME} {path}"))
            .ok();
        let values = listing
            .lines()
            .map(|line| line.split_whitespace().collect::<Vec<_>>())
            .filter(|words| words[1] == "property");
        assert!(
            values
                .map(|words| assert_ne!(words[3], "-", "{words:?}"))
                .count()
                > 10
        );
    }
    assert_says(
        rig.sh(&format!("busctl --user tree --list {NAME}")).ok(),
        &[&layer, SIMULATOR],
    );
}

#[test]
fn only_changes_are_sent_and_counted() {
    let rig = Rig::new();
    let mut picture = noise(1);
    let cost = |picture: &Bitmap| {
        let before = (rig.counter("transfers"), rig.counter("gpio_calls"));
        rig.show(ROOT, picture);
        rig.assert_glass(picture);
        (
            rig.counter("transfers") - before.0,
            rig.counter("gpio_calls") - before.1,
        )
    };
    assert!(cost(&picture).0 > 1000);
    assert_eq!(cost(&picture), (0, 0));
    picture.pen().dot(70, 30, Ink::Invert);
    assert_eq!(cost(&picture), (3, 9));
    assert_eq!(
        (rig.snapshot(), rig.counter("errors"), rig.counter("frames")),
        (picture, 0, 3)
    );
}

#[test]
fn power_and_inverted_keep_the_picture() {
    let rig = Rig::new();
    let picture = noise(2);
    rig.sh(&format!(
        "busctl --user set-property {NAME} {ROOT} {NAME} Power b false"
    ))
    .ok();
    rig.show(ROOT, &picture);
    rig.assert_glass(&blank());
    rig.set(ROOT, "Power", true).unwrap();
    rig.assert_glass(&picture);
    rig.set(ROOT, "Inverted", true).unwrap();
    rig.assert_glass(&Bitmap::from_fn(128, 64, |x, y| !picture.get(x, y)));
    assert_eq!(
        (
            rig.get(ROOT, "Inverted"),
            rig.get(ROOT, "Healthy"),
            rig.get::<String>(ROOT, "Model").as_str()
        ),
        (true, true, "sg12864c")
    );
}

#[test]
fn a_turned_panel_has_its_own_width_and_height() {
    let rig = Rig::with(&map("rotation = 90", "", QUIET), &[]);
    assert_eq!((rig.get(ROOT, "Width"), rig.get(ROOT, "Height")), (64, 128));
    let picture = turned(&noise(3), 90);
    rig.show(ROOT, &picture);
    rig.assert_glass(&turned(&picture, 90));
    assert_eq!(rig.snapshot(), picture);
}

#[test]
fn changes_are_signalled_and_the_signal_carries_no_pixels() {
    let rig = Rig::new();
    let mut signals = rig.listen(format!("type=signal,path={ROOT}"));
    rig.draw(&[Entry::new("clear")]).unwrap();
    rig.set(ROOT, "Backlight", 40).unwrap();
    rig.show(ROOT, &noise(4));
    let (interface, changed, _): (
        String,
        std::collections::HashMap<String, zbus::OwnedVariant>,
        Vec<String>,
    ) = signals.next().unwrap().body().deserialize().unwrap();
    assert_eq!(
        (interface.as_str(), changed.len(), &changed["Backlight"]),
        (NAME, 1, &40.into())
    );
    let frame = signals.next().unwrap();
    assert_eq!(
        (
            frame.header().member().unwrap().as_str(),
            frame.body().len()
        ),
        ("FrameChanged", 0)
    );
}

#[test]
fn calls_take_effect_in_the_order_in_which_they_were_sent() {
    let rig = Rig::new();
    let replies = rig
        .listen("type=method_return")
        .filter_map(|reply| reply.body().deserialize::<(i32, i32, Vec<u8>)>().ok());
    for round in 0..200 {
        rig.send(
            PROPERTIES,
            "Set",
            &(NAME, "Inverted", zbus::Variant::from(round % 2 == 1)),
        );
        rig.send(CANVAS, "SetPixel", &(0, 0, round % 3 == 0));
        rig.send(NAME, "Snapshot", &());
    }
    for (round, (.., rows)) in replies.take(200).enumerate() {
        assert_eq!(
            rows[0],
            if round % 2 == 1 { 0xff } else { 0 } ^ if round % 3 == 0 { 0x80 } else { 0 },
            "round {round}"
        );
    }
}

#[test]
fn sync_holds_up_nobody_and_overtaken_frames_are_dropped() {
    // At a millisecond a GPIO call, the first frame keeps the bus busy for seconds.
    let rig = Rig::with(&map("", "", QUIET), &["--call-cost", "1ms"]);
    rig.show(ROOT, &noise(5));
    rig.send(NAME, "Sync", &());
    assert_ne!(
        rig.glass(),
        noise(5),
        "this call was answered only after the Sync"
    );
    for x in 0..50 {
        rig.canvas(ROOT, "Clear", &())
            .and(rig.canvas(ROOT, "SetPixel", &(x, 0, true)))
            .unwrap();
    }
    rig.assert_glass(&Bitmap::from_fn(128, 64, |x, y| (x, y) == (49, 0)));
    assert!(rig.counter("frames") < 10);
}

#[test]
fn the_frame_rate_is_capped() {
    let rig = Rig::with(&map("", "", "[timing]\nmax_fps = 5"), &[]);
    let start = std::time::Instant::now();
    for x in 0..4 {
        rig.canvas(ROOT, "SetPixel", &(x, 0, true))
            .and(rig.sync())
            .unwrap();
    }
    // A slow machine only makes this longer.
    assert!(start.elapsed().as_millis() >= 600);
}

#[test]
fn unusual_messages_that_the_bus_lets_through_do_no_harm() {
    let rig = Rig::new();
    rig.sh(&format!(
        "/usr/bin/python3 {PROJECT}/tests/e2e/unusual_messages.py bus"
    ))
    .ok();
    rig.assert_glass(&on_panel(&["#.#"]));
}
