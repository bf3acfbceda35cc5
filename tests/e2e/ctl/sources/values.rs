//! What each kind of source gives, when it works and when it does not.

use super::{
    COMMAND, start_dashboard, times_logged, wait_for_lines, wait_for_log, wait_for_numbers,
    write_dashboard,
};
use crate::ctl::sysinfo_readings::Machine;
use crate::support::rig::Rig;

#[test]
fn commands_and_files_give_fields_or_text() {
    let rig = Rig::new();
    let reply = r#"{"result": {"status": {"heat": [20, 215]}}}"#;
    rig.sandbox.write("reply", reply);
    rig.sandbox.write("note", "007\r\n");
    let sources = r#"
        [source.printer]
        command = "cat reply"
        every = "1h"
        select = "result.status"
        [source.ups]
        command = "echo 'battery.charge: 97'; echo battery.charge.low=10"
        every = "1h"
        format = "fields"
        [source.note]
        file = "note"
        every = "100ms"
        [source.events]
        command = "tail -F events""#;
    let templates = [
        "{{ printer.heat[1] }}",
        "{{ ups['battery.charge'] }} {{ ups['battery.charge.low'] }}",
        "<{{ note }}>",
        "{{ events.door }}",
    ];
    let _dashboard = start_dashboard(&rig, &templates, sources);
    wait_for_lines(&rig, &["215", "97 10", "<007>", "--"]);
    rig.sh(r#"echo 1.10 >note; echo '{"door": "open"}' >events"#)
        .ok();
    wait_for_lines(&rig, &["215", "97 10", "<1.10>", "open"]);
    rig.sh("rm note").ok();
    wait_for_lines(&rig, &["215", "97 10", "<-->", "open"]);
    wait_for_log(&rig, "note cannot be read");
}

#[test]
fn a_failure_is_logged_once_and_so_is_its_end() {
    let rig = Rig::new();
    let source = "[source.room]\ncommand = 'echo $$ >>runs; cat reading'\nevery = '100ms'";
    let _dashboard = start_dashboard(&rig, &["{{ room }} C"], source);
    let failure = "Source \"room\" has no value: the command ended with status 1: cat: reading";
    let recovery = "Source \"room\" has a value again";
    for (change, line, counts) in [
        ("", "-- C", [1, 0]),
        ("echo 21 >new; mv new reading", "21 C", [1, 1]),
        ("rm reading", "-- C", [2, 1]),
    ] {
        rig.sh(&format!("{change}\nrm -f runs")).ok();
        wait_for_numbers(&rig, "runs", 4);
        wait_for_lines(&rig, &[line]);
        let logged = [failure, recovery].map(|phrase| times_logged(&rig, phrase));
        assert_eq!(logged, counts, "{}", rig.sandbox.read("errors"));
    }
}

#[test]
fn sources_that_hang_hold_up_neither_the_others_nor_the_end() {
    let rig = Rig::new();
    rig.sh("echo 1 >count").ok();
    // A read of /dev/ptmx waits for a terminal that nobody has.
    let silent_server = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let sources = format!(
        "[source.a]\ncommand = 'sleep 1000'\nevery = '1s'\ntimeout = '1h'
         [source.b]\nfile = '/dev/ptmx'
         [source.c]\nmpd = '{}'
         [source.d]\nfile = 'count'\nevery = '100ms'",
        silent_server.local_addr().unwrap()
    );
    let template = "{{ a }} {{ b }} {{ c.title }} {{ d }}";
    let mut dashboard = start_dashboard(&rig, &[template], &sources);
    wait_for_lines(&rig, &["-- -- -- 1"]);
    rig.sh("echo 2 >count").ok();
    wait_for_lines(&rig, &["-- -- -- 2"]);
    dashboard.signal(rustix::process::Signal::TERM);
    dashboard.exit_code();
}

#[test]
fn output_past_a_limit_is_refused_by_name() {
    let rig = Rig::new();
    let sources = r#"
        [source.endless]
        command = "yes"
        every = "1h"
        [source.unbroken]
        command = "cat /dev/zero"
        [source.device]
        file = "/dev/zero"
        every = "1h"
        [source.flood]
        command = "seq 100000; sleep 1000""#;
    let template = "{{ endless }} {{ unbroken }} {{ device }} {{ flood }}";
    let _dashboard = start_dashboard(&rig, &[template], sources);
    for phrase in [
        "\"endless\" has no value: its output is longer than the limit of 1024 KiB",
        "\"unbroken\" has no value: a line is longer than the limit of 64 KiB",
        "\"device\" has no value: /dev/zero cannot be read",
        "\"flood\" prints more than the limit of 100 lines a second",
    ] {
        wait_for_log(&rig, phrase);
    }
    wait_for_lines(&rig, &["-- -- -- 100000"]);
    assert_eq!(times_logged(&rig, "\"flood\""), 1);
}

#[test]
fn a_named_pipe_is_not_taken_for_an_empty_file() {
    let rig = Rig::new();
    rig.sh("mkfifo pipe").ok();
    let _dashboard = start_dashboard(&rig, &["<{{ a }}>"], "[source.a]\nfile = 'pipe'");
    wait_for_log(&rig, "it is a named pipe");
    wait_for_lines(&rig, &["<-->"]);
}

#[test]
fn a_complaint_is_escaped_in_the_log_and_the_command_is_left_out() {
    let rig = Rig::new();
    let source = r#"
        [source.web]
        command = 'TOKEN=hunter2; printf "no\033[2Jway" >&2; exit 22'
        every = "1h""#;
    let _dashboard = start_dashboard(&rig, &["{{ web }}"], source);
    wait_for_log(&rig, "[2Jway");
    let log = rig.sandbox.read("errors");
    assert!(!log.contains('\x1b') && !log.contains("hunter2"), "{log}");
}

#[test]
#[ignore = "needs root"]
fn the_system_has_any_disk_and_sensor_while_it_is_there() {
    let rig = Rig::new();
    let disk = format!("system.disk['{}']", rig.sandbox.path("nas").display());
    let template = format!(
        "{{{{ {disk}.percent | round }}}} {{{{ {disk}.free }}}} {{{{ system.sensor.sdb | round }}}}"
    );
    write_dashboard(&rig, &[&template], "");
    let start = format!("disk nas; drive 0 sda 31000; drive 1 sdb 32000; {COMMAND} &");
    let mut machine = Machine::new(&rig, &start);
    wait_for_lines(&rig, &["75 1048576 32"]);
    machine.run("umount -l nas; rm -r $chip");
    wait_for_lines(&rig, &["-- -- --"]);
    wait_for_log(&rig, "nas has no value: it is not mounted");
    wait_for_log(&rig, "The sensor \"sdb\" has no value");
    machine.run("disk nas");
    wait_for_lines(&rig, &["75 1048576 --"]);
    assert_eq!(times_logged(&rig, "nas has a value again"), 1);
}
