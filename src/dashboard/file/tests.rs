//! What the reader takes, and what it says of the rest.

use std::time::Duration;

use super::*;
use crate::settings::describe;

fn dashboard(text: &str) -> Dashboard {
    let parsed = parse(text.as_bytes(), Path::new("folder"));
    assert_eq!(parsed.refusals, []);
    parsed
        .dashboard
        .unwrap_or_else(|mistakes| panic!("{}", describe("file", mistakes)))
}

/// `text` has one mistake, on `line`, whose message has `phrase`.
#[track_caller]
fn assert_mistake(text: &str, line: usize, phrase: &str) {
    let ParsedFile {
        dashboard,
        refusals,
        ..
    } = parse(text.as_bytes(), Path::new(""));
    let mistakes = [dashboard.err().unwrap_or_default(), refusals].concat();
    let lines: Vec<_> = mistakes.iter().map(|mistake| mistake.line).collect();
    let said = describe("file", mistakes);
    assert!(
        lines == [Some(line)] && said.contains(phrase),
        "{text:.300}\n{said}"
    );
}

#[test]
fn a_source_goes_stale_by_its_kind() {
    for (keys, seconds) in [
        ("command = 'a'\nevery = '30s'", Some(100)),
        ("command = 'a'\nevery = '1s'\ntimeout = '2s'", Some(5)),
        ("command = 'a'\nevery = '1s'\nstale = 'off'", None),
        ("command = 'docker ps --format {{.Names}}'", None),
        ("command = 'a'\nstale = '1m'", Some(60)),
        ("file = 'a'", Some(3)),
        ("mpd = 'localhost'", None),
    ] {
        let sources = dashboard(&format!("[source.a]\n{keys}")).sources;
        assert_eq!(sources[0].stale, seconds.map(Duration::from_secs), "{keys}");
    }
}

#[test]
fn a_mistake_in_a_table_is_reported_at_its_line_with_its_cure() {
    for (text, line, phrase) in [
        ("```toml", 1, "Remove this line"),
        ("[[screen]]\nrows = [\n'a'\n'b']", 4, "a line above"),
        ("[[screens]]", 1, "Did you mean \"screen\"?"),
        ("rows = []", 1, "under a line that says [[screen]]"),
        ("[[source]]\nfile = 'a'", 1, "[source.NAME]"),
        ("[source]\nfile = 'a'", 2, "[source.room]"),
        (
            "[source.a]\nfile = 'a'\nevry = '1s'",
            3,
            "Did you mean \"every\"?",
        ),
        ("[source.a]\nfile = 'a'\nevery = 30", 3, "with its unit"),
        (
            "[source.a]\nfile = 'a'\nevery = '{{ 1 }}s'",
            3,
            "with its unit",
        ),
        (
            "[source.a]\ncommand = 'a'\nfile = 'a'",
            3,
            "does not go with command",
        ),
        (
            "[source.a]\ncommand = 'a'\ntimeout = '1s'",
            3,
            "has no timeout",
        ),
        ("[source.a]\ncommand = ['ls']", 2, "not a command"),
        ("[source.a]", 1, "does not say what to read"),
        ("[source.living-room]\nfile = 'a'", 1, "living_room"),
        ("[source.now]\nfile = 'a'", 1, "another name"),
        (
            "[source.a]\nfile = 'a'\n[source.A]\nfile = 'a'",
            3,
            "Another source",
        ),
        ("[[screen]]", 1, "no rows"),
        ("[[screen]]\nrows = []\nseconds = 0", 3, "from 1 to"),
        (
            "[[screen]]\nrows = []\nwhen = '{{ now.hour }}'",
            3,
            "Leave out {{",
        ),
        (
            "[[screen]]\nrows = []\nbuttons.entr = 'a'",
            3,
            "Did you mean \"enter\"?",
        ),
        (
            "[[screen]]\nrows = []\nbuttons.up = { confirm = 'a' }",
            3,
            "no command",
        ),
        (
            "[[screen]]\nrows = []\nbuttons.up = { command = 'a', confirm = true }",
            3,
            "question",
        ),
        (
            "[[screen]]\nname = 'a'\nrows = []\n[[screen]]\nname = 'a'\nrows = []",
            5,
            "of its own",
        ),
        ("[[alert]]\ntext = 'a'", 1, "no when"),
        (
            "[[alert]]\ntext = 'a'\nwhen = 'true'\nrepeat = '0s'",
            4,
            "\"1s\"",
        ),
        ("[display]\nbacklight = 101", 2, "0 to 100"),
        ("[display]\ninvert = true\n", 2, "inverted"),
    ] {
        assert_mistake(text, line, phrase);
    }
}

#[test]
fn a_mistake_in_a_row_is_reported_at_its_line_with_its_cure() {
    for (row, phrase) in [
        ("'{{ sytem.cpu }}'", "Did you mean \"system\"?"),
        ("'{{ system.cpus }}'", "Did you mean \"cpu\"?"),
        ("\"{{ system.disk['/'].fre }}\"", "Did you mean \"free\"?"),
        ("{ text = 'a', algin = 'left' }", "Did you mean \"align\"?"),
        ("{ text = 'a', align = 'rigth' }", "Did you mean \"right\"?"),
        ("{ text = 'a', width = '50%' }", "whole number"),
        ("{ text = 'a', x = 1 }", "has no y"),
        ("{ text = 'a', scale = 99 }", "16"),
        ("{ text = ['{{ 1 }}'] }", "a string"),
        ("{ value = 5 }", "op = \"bar\""),
        ("{ op = 'grahp' }", "Did you mean \"graph\"?"),
        ("{ op = '{{ 1 }}' }", "give each a when"),
        ("{ op = 'bar' }", "has no value"),
        ("{ op = 'bar', value = 'system.cpu' }", "needs braces"),
        (
            "{ op = 'bar', value = '{{ 1 }}', min = 5, max = 1 }",
            "cannot be drawn",
        ),
        ("{ op = 'graph' }", "has no value."),
        ("{ op = 'graph', value = 1, values = [1] }", "both"),
        ("{ op = 'graph', values = [1], span = '1h' }", "has a span"),
        ("{ op = 'image' }", "has no file"),
        ("[['a']]", "inside a row"),
        ("{ each = 'system.disks' }", "no row"),
        (
            "{ each = 'system.disks', row = 'a', empty = '{{ item }}' }",
            "only in a list",
        ),
        ("{ row = 'a', empty = 'b' }", "only a list"),
    ] {
        assert_mistake(
            &format!("[[screen]]\nrows = [\n'fine',\n{row},\n]"),
            4,
            phrase,
        );
    }
}

#[test]
fn each_limit_is_named() {
    let many =
        |count: usize, part: &dyn Fn(usize) -> String| (0..count).map(part).collect::<String>();
    let row = |count| many(count, &|_| "'a',".into());
    assert_mistake(
        &many(99, &|n| format!("[source.s{n}]\nfile = 'a'\n")),
        65,
        "limit of 32 sources",
    );
    assert_mistake(
        &many(33, &|_| "[[screen]]\nrows = []\n".into()),
        65,
        "limit is 32",
    );
    assert_mistake(
        &many(17, &|_| "[[alert]]\nwhen = 1\ntext = 1\n".into()),
        49,
        "limit is 16",
    );
    assert_mistake(
        &format!("[[screen]]\nrows = [{}]", row(999)),
        2,
        "limit of 256 widgets",
    );
    assert_mistake(
        &format!(
            "[[screen]]\nrows = [{{ each = '[]', row = [{}] }}]",
            row(17)
        ),
        2,
        "limit is 16",
    );
    let graphs = format!(
        "[[screen]]\nrows = [{}]\n",
        many(200, &|_| "{ op = 'graph', value = 1 },".into())
    );
    assert_mistake(&graphs.repeat(2), 4, "limit of 256 graphs");
}

#[test]
fn letter_case_does_not_matter_and_screens_keep_their_order() {
    let dashboard = dashboard(
        "[SOURCE.Room]\nFile = 'a'\nFORMAT = 'JSON'\n\
         [[Screen]]\nName = 'Z'\nROWS = [{ OP = 'Bar', Value = '{{ room }}', Vertical = 'True' }]\n\
         [[screen]]\nname = 'y'\nrows = [{ Text = 1, Align = 'CENTER' }]\nButtons.Enter_Long = 'a'\n\
         [[Screen]]\nrows = 'x'",
    );
    assert!(dashboard.screen_names().eq(["Z", "y", "dashboard-3"]));
}

#[test]
fn only_the_fields_of_system_that_are_used_are_asked_for() {
    let text = "[[screen]]\nrows = [\"{{ system.disk['/'].free }}\"]\n[[alert]]\nwhen = 'system.cpu > 9'\ntext = 'a'";
    assert_eq!(
        dashboard(text).system_paths(),
        [vec!["cpu"], vec!["disk", "/", "free"]]
    );
    assert!(
        dashboard("[[screen]]\nrows = '{{ now }}'")
            .system_paths()
            .is_empty()
    );
}
