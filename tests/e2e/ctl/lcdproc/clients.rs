//! Real clients, unchanged.

use super::{await_row, fetched};
use crate::support::lcdproc::Bridge;
use crate::support::process::wait_for;
use crate::support::rig::Rig;

const PERL: &str = r#"
use IO::LCDproc;
my $client = IO::LCDproc::Client->new(name => "perl", host => "127.0.0.1", port => $ARGV[0]);
my $screen = IO::LCDproc::Screen->new(name => "screen");
my $title = IO::LCDproc::Widget->new(name => "title", type => "title");
my $line = IO::LCDproc::Widget->new(name => "line", xPos => 3, yPos => 8);
$client->add($screen);
$screen->add($title, $line);
$client->connect();
$client->initialize();
$title->set(data => "From Perl");
$line->set(data => "$client->{width} by $client->{height}");
<STDIN>;
"#;

/// The library raises an error at any reply that it does not expect.
const PYTHON: &str = r#"
import sys
from pylcddc import client, screen, widgets as w

parts = [
    w.Title("title", "From Python"),
    w.String("string", 1, 2, "21 C in Zurich"),
    w.HorizontalBar("hbar", 1, 3, 18),
    w.VerticalBar("vbar", 21, 8, 16),
    w.Icon("icon", 1, 4, w.Icon.IconType.BLOCK_FILLED),
    w.Num("num", 17, 7),
    w.Scroller("scroller", 1, 5, 5, 1, w.Scroller.Direction.HORIZONTAL, 1, "the very end"),
    w.Frame("frame", [w.String("in", 1, 1, "framed")], 2, 6, 9, 1, 9, 1,
            w.Frame.Direction.VERTICAL, 1),
]
page = screen.Screen("page", parts)
connection = client.Client("127.0.0.1", int(sys.argv[1]))
connection.add_screen(page)
parts[0].title = "Updated"
connection.update_screens([page])
sys.stdin.read()
"#;

#[test]
fn lcdproc_shows_the_machine() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    let program = fetched("usr/bin/lcdproc");
    rig.sandbox.write("empty.conf", "[lcdproc]\n");
    for (screen, row, text) in [("C", 2, "Usr"), ("M", 1, "MEM")] {
        let options = format!("-f -c empty.conf -s 127.0.0.1 -p {}", bridge.port);
        let _client = rig
            .sandbox
            .background(&format!("exec {program} {options} {screen}"));
        await_row(&rig, row, text);
    }
}

#[test]
fn io_lcdproc_draws() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    rig.sandbox.write("client.pl", PERL);
    let library = fetched("usr/share/perl5");
    let _client = rig
        .sandbox
        .background(&format!("perl -I {library} client.pl {}", bridge.port));
    await_row(&rig, 1, "## From Perl ##");
    await_row(&rig, 8, "  21 by 8");
}

#[test]
fn pylcddc_draws_every_widget() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    rig.sandbox.write("client.py", PYTHON);
    let python = fetched("venv/bin/python");
    let _client = rig
        .sandbox
        .background(&format!("{python} client.py {}", bridge.port));
    let rows = [
        "## Updated ##",
        "21 C in Zurich",
        "--- ",
        "#",
        "y end",
        " framed",
        "|",
        "|",
    ];
    for (row, text) in (1..).zip(rows) {
        await_row(&rig, row, text);
    }
}

#[test]
fn lcdexec_runs_what_the_buttons_choose() {
    let rig = Rig::new();
    let bridge = Bridge::start(&rig, "");
    let config = "[lcdexec]\nShell=/bin/sh\n[MainMenu]\nEntry=One\nEntry=Two\n\
        [One]\nExec=\"touch one\"\n[Two]\nExec=\"touch two\"\nFeedback=yes\n";
    rig.sandbox.write("lcdexec.conf", config);
    let program = fetched("usr/bin/lcdexec");
    let options = format!("-f -c lcdexec.conf -a 127.0.0.1 -p {}", bridge.port);
    let _client = rig.sandbox.background(&format!("{program} {options}"));
    wait_for("its menu", || {
        rig.sh("ks0108ctl layer list").ok().contains("transparent")
            && !rig.sh("ks0108ctl layer list").ok().contains("hidden")
    });
    rig.sh("ks0108ctl press back").ok();
    await_row(&rig, 3, "Two");
    rig.sh("ks0108ctl press down; ks0108ctl press enter").ok();
    wait_for("the command", || rig.sandbox.path("two").exists());
    assert!(!rig.sandbox.path("one").exists());
    await_row(&rig, 2, "finished");
}
