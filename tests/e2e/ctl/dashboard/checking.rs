//! `--check` and `--values`, which need no daemon.

use serde_json::{Value, json};

use super::EXAMPLE;
use crate::support::assert_says;
use crate::support::sandbox::Sandbox;

const MISTAKES: &str = r#"[source.room]
command = "touch ran"
evry = "30s"

[[screen]]
rows = [
  "{{ rom.temperature }}",
  "{{ room | rond(1) }}",
  { op = "bar", value = 1, min = 5, max = 1 },
  { op = "image", file = "nowhere.png" },
]

[[alert]]
when = "room <"
text = Frost
"#;

#[test]
fn a_check_reports_every_mistake_at_once_and_runs_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.toml", MISTAKES);
    let nearest = ["\"every\"?", "\"room\"?", "\"round\"?"];
    let lines = [":3: ", ":7: ", ":8: ", ":9: ", ":10: ", ":14: ", ":15: "];
    sandbox
        .sh("ks0108ctl dashboard --check bad.toml")
        .fails(78, &[&nearest[..], &lines].concat());
    sandbox
        .sh("ks0108ctl dashboard bad.toml")
        .fails(78, &nearest);
    sandbox
        .sh("ks0108ctl dashboard bad.toml --values")
        .fails(78, &nearest);

    sandbox.write(
        "good.toml",
        "[source.a]\ncommand = 'touch ran'\n[[screen]]\nrows = '{{ a }}'",
    );
    let said = sandbox.sh("ks0108ctl dashboard good.toml --check").ok();
    assert_eq!(
        said,
        "good.toml is valid: 1 source, 1 screen and 0 alerts.\n"
    );
    assert!(!sandbox.path("ran").exists());
}

#[test]
fn a_file_that_is_missing_empty_or_endless_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.toml", "# nothing yet\n");
    for (file, phrase) in [
        ("missing.toml", "No such file"),
        ("empty.toml", "shows nothing"),
        (".", "Is a directory"),
        ("/dev/zero", "limit of 256 KiB"),
    ] {
        sandbox
            .sh(&format!("ks0108ctl dashboard --check {file}"))
            .fails(78, &[phrase]);
    }
}

#[test]
fn the_file_may_have_any_encoding_and_line_ends() {
    let sandbox = Sandbox::new();
    let windows = format!("\u{feff}{}", EXAMPLE.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = EXAMPLE
        .replace('\n', "\r")
        .chars()
        .map(|it| it as u8)
        .collect();
    for bytes in [windows.into_bytes(), utf16, latin1] {
        sandbox.write("home.toml", bytes);
        let said = sandbox.sh("ks0108ctl dashboard --check home.toml").ok();
        assert_says(said, &["1 source, 1 screen and 1 alert."]);
    }
}

#[test]
fn values_prints_one_reading_of_each_source() {
    let sandbox = Sandbox::new();
    sandbox.write("board/ups", "battery.charge: 98\n");
    sandbox.write(
        "board/new.toml",
        r#"source.web = { command = "echo '{\"a\": {\"b\": 1}}'", select = "a", every = "1h" }
        source.ups = { file = "ups", format = "fields" }
        source.lines = { command = "echo 007; sleep 600" }
        source.broken = { command = "echo oh no >&2; exit 3", every = "1h" }"#,
    );
    let ran = sandbox.sh("ks0108ctl dashboard --values board/new.toml");
    assert_says(&ran.err, &["\"broken\"", "oh no"]);
    assert_says(&ran.out, &["\n  \"web\": {\n    \"b\": 1\n  }"]);
    let mut values: Value = serde_json::from_str(&ran.ok()).unwrap();
    let mut built_in = |name| values.as_object_mut().unwrap().remove(name).unwrap();
    assert!(built_in("system")["cpu"].is_number() && built_in("now").is_string());
    let own =
        json!({"web": {"b": 1}, "ups": {"battery.charge": "98"}, "lines": "007", "broken": null});
    assert_eq!(values, own);
}
