use std::time::Duration;

use crate::config::{Config, PanelRotation, PanelSignal, RefreshInterval};
use crate::program::Exit;
use fastrand::Rng;

use crate::support::sandbox::PROJECT;
use crate::support::{DATA_PINS, assert_says, config, map};

fn plain() -> String {
    map("", "", "")
}

#[track_caller]
fn error(text: &str) -> String {
    let failure = Config::parse("map.toml", text.as_bytes()).unwrap_err();
    assert_eq!(failure.exit, Exit::Config);
    failure.message
}

fn places(config: &Config) -> Vec<String> {
    config
        .pins
        .iter()
        .map(|pin| format!("{}={}", pin.signal, pin.place))
        .collect()
}

#[test]
fn the_defaults_are_those_of_the_manual() {
    let config = config(&plain());
    assert_eq!(
        (
            config.rotation,
            config.read_back,
            config.splash,
            config.clear_on_stop
        ),
        (PanelRotation::None, false, false, true)
    );
    assert_eq!(
        (config.busy_wait, config.max_fps, config.refresh),
        (Duration::from_micros(20), 60, RefreshInterval::Automatic)
    );
    assert_eq!(
        config.refresh.pause_after(Duration::from_millis(60)),
        Some(Duration::from_secs(10))
    );
    assert_eq!(
        (config.enable_pulse, config.hardware_scroll, config.mirror),
        (Duration::from_nanos(450), true, false)
    );
}

#[test]
fn each_model_has_the_chip_selects_of_its_datasheet() {
    for (model, table) in [
        ("sg12864c", ["1x", "x1"]),
        ("smg12864d", ["10", "01"]),
        ("sg12864i", ["01", "10"]),
        ("DG-12864", ["10", "01"]),
        ("generic", ["10", "01"]),
    ] {
        assert_eq!(
            config(&map(&format!("model = \"{model}\""), "", ""))
                .selects
                .patterns(),
            table
        );
    }
}

#[test]
fn every_shipped_map_loads_and_only_the_26_pin_one_shares_a_peripheral() {
    let files: Vec<_> = std::fs::read_dir(format!("{PROJECT}/config"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect();
    assert_eq!(files.len(), 13);
    for file in files {
        let config = Config::load(&file).unwrap();
        assert!(config.splash);
        assert_eq!(
            config.warnings().len(),
            if file.ends_with("pi-26-pin.toml") {
                5
            } else {
                0
            },
            "{:?}",
            config.warnings()
        );
    }
}

#[test]
fn every_spelling_gives_the_same_lines() {
    let expected = places(&config(&map("", "rw = 17\nreset = 27", "")));
    let spelled = r#"
        [PANEL]
        Model = "SG12864C"
        [Pins]
        "D/I" = "GPIO25"
        EN = "pin18"
        "R/W" = "17"
        CSA = "gpio23"
        16 = "Pin 15"
        RST = "BCM27"
        D0 = 5
        DB1 = 6
        9 = 13
        d3 = "pinctrl-bcm2711:19"
        db4 = 26
        db5 = 16
        db6 = 20
        14 = 0x15
    "#;
    assert_eq!(places(&config(spelled)), expected);
    for (alias, key) in [
        ("DI", "rs"),
        ("A0", "rs"),
        ("RES", "reset"),
        ("\"/RES\"", "reset"),
        ("CSB", "cs2"),
    ] {
        assert_eq!(
            places(&config(
                &map("", "rw = 17\nreset = 27", "")
                    .replace(&format!("\n{key} ="), &format!("\n{alias} ="))
            )),
            expected
        );
    }
}

#[test]
fn connector_numbers_follow_the_model() {
    let eighteen = config(&format!(
        "[panel]\nmodel = \"smg12864d\"\n[pins]\n1 = 22\n2 = 23\n6 = 25\n8 = 24\n{DATA_PINS}"
    ));
    assert_eq!(places(&eighteen), places(&config(&plain())));
}

#[test]
fn names_and_other_chips_are_kept_for_the_kernel_to_find() {
    let config = config(&map(
        "",
        "rw = \"LCD_RW\"\nbacklight = \"mcp23017:5\"\nreset = \"SPI_CE0_N\"",
        "",
    ));
    let place = |signal| config.pin(signal).unwrap().place.to_string();
    assert_eq!(
        [
            PanelSignal::ReadWrite,
            PanelSignal::Backlight,
            PanelSignal::Reset
        ]
        .map(place),
        ["LCD_RW", "mcp23017:5", "GPIO8"]
    );
}

#[test]
fn any_encoding_gives_the_same_config() {
    let text = format!("# Größe\n{}", map("", "", "[timing]\nbusy_wait = \"25µs\""));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}");
    let variants = [
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace(" = ", "\u{a0}=\u{a0}").into_bytes(),
        text.chars().map(|character| character as u8).collect(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
    ];
    assert_eq!(config(&text).busy_wait, Duration::from_micros(25));
    for variant in variants {
        assert_eq!(Config::parse("map.toml", &variant).unwrap(), config(&text));
    }
}

#[test]
fn each_mistake_has_its_line_its_cause_and_its_cure() {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "sg12864c",
            "sg12864x",
            &[
                "map.toml:2:",
                "Did you mean \"sg12864c\"?",
                "smg12864d, sg12864i, dg12864 and generic",
            ],
        ),
        (
            "model = \"sg12864c\"",
            "",
            &["map.toml:1:", "missing model", "sg12864c"],
        ),
        (
            "[pins]",
            "rotaton = 90\n[pins]",
            &["map.toml:4:", "\"rotaton\"", "Did you mean \"rotation\"?"],
        ),
        (
            "[pins]",
            "rotation = 45\n[pins]",
            &["map.toml:4:", "\"45\"", "0, 90, 180 or 270"],
        ),
        (
            "[pins]",
            "MODEL = \"generic\"\n[pins]",
            &["map.toml:4:", "already set on line 2"],
        ),
        (
            "[pins]",
            "read_back = true\n[pins]",
            &["map.toml:4:", "needs the rw line"],
        ),
        (
            "[pins]",
            "chip_select = [\"1x\", \"1x\"]\n[pins]",
            &["map.toml:4:", "without another controller"],
        ),
        (
            "[pins]",
            "chip_select = [\"1\", \"01\"]\n[pins]",
            &["map.toml:4:", "differ in length"],
        ),
        (
            "[pins]",
            "chip_select = [10, 1]\n[pins]",
            &["map.toml:4:", "list of strings"],
        ),
        (
            "[pins]",
            "chip_select = [\"0xx\", \"x0x\", \"xx0\"]\n[pins]",
            &["missing cs3"],
        ),
        (
            "[pins]",
            "[pin]",
            &["map.toml:4:", "Did you mean \"pins\"?"],
        ),
        (
            "[pins]",
            "",
            &["map.toml:5:", "Move it under a line that says [pins]"],
        ),
        (
            "e = 24",
            "e = 25",
            &["map.toml:6:", "e and rs (line 5) are both GPIO25"],
        ),
        (
            "e = 24",
            "EN = \"pin22\"",
            &["map.toml:6:", "EN (e) and rs (line 5) are both GPIO25"],
        ),
        ("e = 24", "e = \"pin6\"", &["map.toml:6:", "pin6 is ground"]),
        ("e = 24", "e = \"pin41\"", &["map.toml:6:", "1 to 40"]),
        (
            "e = 24",
            "e = 40",
            &["map.toml:6:", "GPIO0 to GPIO27", "\"pin22\""],
        ),
        ("e = 24", "e = -1", &["map.toml:6:", "not a line's number"]),
        (
            "e = 24",
            "e = 99999999999",
            &["map.toml:6:", "not a line's number"],
        ),
        ("e = 24", "e = 2.5", &["map.toml:6:", "not a line's number"]),
        ("e = 24", "e = true", &["map.toml:6:", "GPIO number"]),
        (
            "e = 24",
            "e = \"GPOI24\"",
            &["map.toml:6:", "Did you mean \"GPIO24\"?"],
        ),
        (
            "e = 24",
            "e = GPIO24",
            &["map.toml:6:", "not valid TOML", "in quotes"],
        ),
        (
            "e = 24",
            "e = “GPIO24”",
            &["map.toml:6:", "straight quotes"],
        ),
        ("e = 24", "", &["map.toml:4:", "missing e."]),
        ("e = 24", "e = 24\ne = 17", &["map.toml:7:", "Remove one"]),
        (
            "e = 24",
            "e = 24\n6 = 17",
            &["map.toml:7:", "6 (e) and e (line 6) are the same signal"],
        ),
        (
            "e = 24",
            "e = 24\nR/W = 17",
            &["map.toml:7:", "needs quotes"],
        ),
        (
            "e = 24",
            "e = 24\nrw = \"GND\"",
            &["map.toml:7:", "leave the others out"],
        ),
        ("e = 24", "e = 24\n2 = 17", &["map.toml:7:", "is VDD"]),
        (
            "e = 24",
            "e = 24\n21 = 17",
            &["map.toml:7:", "pins 1 to 20"],
        ),
        (
            "e = 24",
            "e = 24\ncs3 = 17",
            &["map.toml:7:", "no level for it"],
        ),
        (
            "e = 24",
            "e = 24\nrest = 17",
            &["map.toml:7:", "Did you mean \"reset\"?"],
        ),
        ("e = 24", "e = 24\npsb = 17", &["map.toml:7:", "ST7920"]),
        (
            "e = 24",
            "e = 24\n\"\\u001b[2J\" = 17",
            &["map.toml:7:", r"\u{1b}[2J"],
        ),
        (
            "db7 = 21",
            "db7 = 21\n[timing]\nbusy_wait = 20",
            &["map.toml:18:", "with its unit"],
        ),
        (
            "db7 = 21",
            "db7 = 21\n[timing]\nenable_pulse = \"101us\"",
            &["map.toml:18:", "\"450ns\"", "\"100us\""],
        ),
        (
            "db7 = 21",
            "db7 = 21\n[timing]\nenable_pulse = \"449ns\"",
            &["map.toml:18:", "\"450ns\""],
        ),
        (
            "[pins]",
            "mirror = 1\n[pins]",
            &["map.toml:4:", "true or false"],
        ),
        (
            "db7 = 21",
            "db7 = 21\n[timing]\nmax_fps = 0",
            &["map.toml:18:", "1 to 1000"],
        ),
        (
            "db7 = 21",
            "db7 = 21\n[timing]\nrefresh = \"1ns\"",
            &["map.toml:18:", "\"off\""],
        ),
        (
            "db7 = 21",
            "db7 = 21\n[backlight]\npwm = true",
            &["map.toml:18:", "12, 13, 18 or 19"],
        ),
    ];
    for (right, wrong, phrases) in cases {
        assert_says(error(&plain().replace(right, wrong)), phrases);
    }
    assert_says(
        error(&map("model = \"smg12864d\"", "reset = 27", "")),
        &["has no reset pin"],
    );
    assert_says(
        error("# nothing\n"),
        &["no pin map has been chosen", "/usr/share/ks0108d/config"],
    );
}

#[test]
fn buttons_take_every_form_of_a_pin_and_share_no_line() {
    let with = |buttons: &str| {
        map(
            "",
            "backlight = 12",
            &format!("[backlight]\npwm = true\n[Buttons]\n{buttons}"),
        )
    };
    let buttons = config(&with(
        "UP = \"pin11\"\nback = \"mcp23017:3\"\nencoder-a = \"GPIO18\"\nencoder_b = \"LCD\"",
    ))
    .buttons;
    let places: Vec<String> = buttons
        .pins
        .iter()
        .map(|pin| format!("{}={}", pin.signal, pin.place))
        .collect();
    assert_eq!(
        places,
        [
            "up=GPIO17",
            "back=mcp23017:3",
            "encoder_a=GPIO18",
            "encoder_b=LCD"
        ]
    );
    assert_eq!(
        buttons
            .pressable()
            .map(|button| button.name())
            .collect::<Vec<_>>(),
        ["up", "down", "back"]
    );
    assert_eq!(
        (buttons.active_low, buttons.keypad.debounce),
        (true, Duration::from_millis(10))
    );
    assert_says(
        config(&with("up = 2")).warnings().concat(),
        &["up is GPIO2", "I2C"],
    );
    for (buttons, phrase) in [
        ("up = 25", "map.toml:21: up and rs (line 5) are both GPIO25"),
        ("up = 12", "up and backlight"),
        ("up = 17\ndown = \"pin11\"", "down and up (line 21)"),
        ("entr = 17", "Did you mean \"enter\"?"),
        ("up = \"pin6\"", "pin6 is ground"),
        ("encoder_b = 17", "needs both"),
        ("debounce = 10", "with its unit"),
        ("long_press = 1", "with its unit"),
        ("long_press = true", "such as \"1s\""),
        ("long_press = \"100ms\"", "from \"250ms\""),
        ("encoder_steps = 3", "4 or 2"),
    ] {
        assert_says(error(&with(buttons)), &[phrase]);
    }
}

#[test]
fn all_mistakes_are_reported_at_once() {
    let text = map(
        "rotation = 1\ncolour = 2",
        "rw = GPIO17\nreset = \"pin1\"",
        "[timing]\nmax_fps = -3",
    )
    .replace("e = 24", "e = 25");
    let message = error(&text);
    let lines: Vec<&str> = message
        .lines()
        .filter_map(|line| line.strip_prefix("map.toml:")?.split(':').next())
        .collect();
    assert_eq!(lines, ["3", "4", "7", "18", "19", "21"], "{message}");
}

#[test]
fn warnings_state_the_consequence() {
    let warnings = |from: &str, to: &str| config(&plain().replace(from, to)).warnings().join("\n");
    for (gpio, peripheral) in [(2, "I2C"), (10, "SPI"), (14, "UART"), (0, "HAT EEPROM")] {
        assert_says(
            warnings("rs = 25", &format!("rs = {gpio}")),
            &["map.toml:5:", "breaks", peripheral],
        );
    }
    assert_says(
        warnings("rs = 25", "rs = 4"),
        &["map.toml:5:", "while 1-Wire is on, the line is refused"],
    );
    assert_says(warnings("e = 24", "e = 7"), &["pulled high"]);
    assert_says(warnings("e = 24", "e = 24\nreset = 27"), &["3.5 V"]);
    assert_says(
        warnings("db7 = 21", "db7 = 21\n[timing]\nbusy_wait = \"5us\""),
        &["19µs"],
    );
}

#[test]
fn mutated_maps_load_or_fail_clearly_and_never_panic() {
    let rest = "[gpio]\nchip = \"auto\"\n[timing]\nrefresh = \"10s\"\n[backlight]\npwm = \
                \"a:1\"\n[fonts]\nfolders = [\"/a\"]";
    let whole = map(
        "chip_select = [\"1x\", \"x1\"]\nrotation = 90",
        "rw = \"pin11\"",
        rest,
    )
    .into_bytes();
    let pieces: [&[u8]; 12] = [
        b"[",
        b"]",
        b"\"",
        b"=",
        b"\n",
        b"9999999999999",
        b"\xff",
        b"\0",
        b":",
        b".",
        "é".as_bytes(),
        b"{",
    ];
    let mut random = Rng::with_seed(0);
    let mut loaded = 0;
    for _ in 0..20_000 {
        let mut bytes = whole.clone();
        for _ in 0..random.usize(1..4) {
            let start = random.usize(..bytes.len());
            let end = (start + random.usize(..4)).min(bytes.len());
            let piece = if random.bool() {
                random.choice(pieces).unwrap().to_vec()
            } else {
                vec![random.alphanumeric() as u8]
            };
            bytes.splice(start..end, piece);
        }
        match Config::parse("map.toml", &bytes) {
            Ok(config) => loaded += usize::from(config.pins.len() >= 12),
            Err(failure) => assert!(
                failure.message.starts_with("map.toml:")
                    && failure
                        .message
                        .chars()
                        .all(|c| c == '\n' || !c.is_control()),
                "{failure}"
            ),
        }
    }
    assert!(loaded > 50, "{loaded}");
    assert_says(
        error(&format!("a = {}", "[".repeat(60_000))),
        &["map.toml:1:"],
    );
}
