//! Text gives the same picture however it was saved.

use encoding_rs::{KOI8_R, SHIFT_JIS, WINDOWS_1252};

use crate::reading;
use crate::support::assert_says;
use crate::support::rig::Rig;

fn json(text: &str) -> String {
    format!(r#"[{{"op": "text", "x": 0, "y": 0, "text": "{text}"}}]"#)
}

#[test]
fn arguments_pipes_and_json_are_read_in_the_encoding() {
    let rig = Rig::new();
    for (text, encoding, option) in [
        ("“Café” 5€", WINDOWS_1252, ""),
        ("её песня", KOI8_R, "--encoding koi8-r"),
        ("表ソング", SHIFT_JIS, "--encoding=Shift_JIS"),
    ] {
        rig.sandbox.write("text", encoding.encode(text).0);
        rig.sandbox.write("json", encoding.encode(&json(text)).0);
        for command in [r#"text 0 0 "$(cat text)""#, "print <text", "draw json"] {
            let script = format!("ks0108ctl clear; ks0108ctl {command} {option} 2>warnings");
            rig.sh(&script).ok();
            rig.assert_glass(&reading(text));
            let warnings = rig.sandbox.read("warnings");
            if option.is_empty() {
                assert_says(&warnings, &["Windows-1252", "--encoding"]);
            }
            assert_eq!(warnings.lines().count(), usize::from(option.is_empty()));
        }
    }
}

#[test]
fn json_may_be_utf16_with_or_without_a_mark() {
    let rig = Rig::new();
    for mark in ["", "\u{feff}"] {
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            let file = format!("{mark}{}", json("Grüße"));
            let bytes: Vec<u8> = file.encode_utf16().flat_map(bytes_of).collect();
            rig.sandbox.write("json", bytes);
            rig.sh("ks0108ctl clear; ks0108ctl draw json").ok();
            rig.assert_glass(&reading("Grüße"));
        }
    }
}

#[test]
fn a_typed_argument_stays_utf8_and_a_wrong_encoding_is_named() {
    let rig = Rig::new();
    rig.sh("ks0108ctl --encoding koi8-r text 0 0 Привет").ok();
    rig.assert_glass(&reading("Привет"));
    rig.sh("ks0108ctl --encoding klingon print Hi")
        .fails(2, &["klingon", "koi8-r", "iconv"]);
    let warning = rig.sh(r"printf '\377 ' | ks0108ctl print --encoding euc-kr 2>&1");
    assert_says(warning.ok(), &["not valid EUC-KR"]);
}
