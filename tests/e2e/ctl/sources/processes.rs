//! The processes that sources and buttons start: when they run, and that none is left behind.

use rustix::process::Signal;

use super::{start_dashboard, times_logged, wait_for_lines, wait_for_log, wait_for_numbers};
use crate::support::process::wait_for;
use crate::support::rig::Rig;

/// It adds its process's number to the file `children`, and stays.
const CHILD: &str = "echo $$ >>children; exec sleep 300";
/// Four children: in the background, in a group of its own, an orphan in a session of its own, and
/// one that will not be told to end.
const FAMILY: &str = "sh child & timeout 300 sh child 2>/dev/null & (setsid sh child &); \
                      trap '' TERM; sh child";

fn rig() -> Rig {
    let rig = Rig::new();
    rig.sandbox.write("child", CHILD);
    rig
}

fn is_running(process: u64) -> bool {
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat"));
    stat.is_ok_and(|stat| !stat.contains(") Z "))
}

#[track_caller]
fn wait_for_the_end_of(processes: &[u64]) {
    wait_for("the children to end", || {
        !processes.iter().any(|&process| is_running(process))
    });
}

#[test]
fn a_run_that_outlasts_its_timeout_is_ended_with_all_its_children() {
    let rig = rig();
    let source = format!("[source.slow]\ncommand = \"{FAMILY}\"\nevery = '1h'\ntimeout = '2s'");
    let _dashboard = start_dashboard(&rig, &["{{ slow is stale and 'stale' or '' }}"], &source);
    let children = wait_for_numbers(&rig, "children", 4);
    wait_for_log(&rig, "ended at its timeout of 2s");
    wait_for_the_end_of(&children);
    wait_for_lines(&rig, &["stale"]);
}

#[test]
fn what_a_run_leaves_behind_neither_holds_up_its_value_nor_stays() {
    let rig = rig();
    let command = "timeout 300 sh child & until [ -s children ]; do sleep 0.1; done; echo 7";
    let source = format!("[source.a]\ncommand = '{command}'\nevery = '1h'\ntimeout = '1h'");
    let _dashboard = start_dashboard(&rig, &["{{ a }}"], &source);
    wait_for_lines(&rig, &["7"]);
    wait_for_the_end_of(&wait_for_numbers(&rig, "children", 1));
}

#[test]
fn runs_never_overlap() {
    let rig = rig();
    let source = "[source.slow]\ncommand = 'echo 1 >>turns; sleep 0.3; echo 0 >>turns'
                  every = '100ms'";
    let _dashboard = start_dashboard(&rig, &["{{ slow }}"], source);
    assert_eq!(wait_for_numbers(&rig, "turns", 6), [1, 0, 1, 0, 1, 0]);
}

#[test]
fn no_child_outlives_a_signal() {
    let rig = rig();
    for (signal, command, count) in [
        (Signal::TERM, FAMILY, 4),
        (Signal::INT, FAMILY, 4),
        (Signal::KILL, "sh child & sh child", 2),
    ] {
        rig.sh("rm -f children").ok();
        let sources = format!(
            "[source.runs]\ncommand = \"{command}\"\nevery = '1h'\ntimeout = '1h'
             [source.lines]\ncommand = \"{command}\""
        );
        let mut dashboard = start_dashboard(&rig, &["{{ runs }}{{ lines }}"], &sources);
        let children = wait_for_numbers(&rig, "children", 2 * count);
        assert!(children.iter().all(|&child| is_running(child)));
        dashboard.signal(signal);
        dashboard.exit_code();
        wait_for_the_end_of(&children);
    }
}

#[test]
fn an_edit_ends_the_children_of_a_changed_source_and_of_no_other() {
    let rig = rig();
    let sources = |word: &str| {
        format!(
            "[source.changed]\ncommand = 'echo {word}; sh child'
             [source.kept]\ncommand = 'echo $$ >>kept; exec sleep 300'"
        )
    };
    let templates = ["{{ changed }} {{ kept }}"];
    let _dashboard = start_dashboard(&rig, &templates, &sources("old"));
    let (old, kept) = (
        wait_for_numbers(&rig, "children", 1),
        wait_for_numbers(&rig, "kept", 1),
    );
    super::write_dashboard(&rig, &templates, &sources("new"));
    wait_for_lines(&rig, &["new --"]);
    wait_for_the_end_of(&old);
    assert!(is_running(kept[0]));
}

#[test]
fn a_command_that_ends_is_started_again_after_a_growing_pause() {
    let rig = rig();
    let command = "date +%s%3N >>starts; cat greeting && sleep 300";
    let source = format!("[source.feed]\ncommand = '{command}'");
    let _dashboard = start_dashboard(&rig, &["{{ feed }}"], &source);
    wait_for_numbers(&rig, "starts", 3);
    assert_eq!(times_logged(&rig, "has no value"), 1);
    rig.sh("echo hello >new; mv new greeting").ok();
    wait_for_lines(&rig, &["hello"]);
    // A busy machine can only make a pause longer.
    let starts = wait_for_numbers(&rig, "starts", 3);
    assert!(starts[1] - starts[0] >= 500, "{starts:?}");
    assert!(starts[2] - starts[1] >= 1000, "{starts:?}");
}

#[test]
fn what_a_button_starts_in_the_background_lasts_as_long_as_the_dashboard() {
    let rig = rig();
    let tables = "buttons = { enter = 'sh child >/dev/null 2>&1 &' }
                  [source.a]\ncommand = 'echo $$ >>runs; echo ready'\nevery = '100ms'";
    let mut dashboard = start_dashboard(&rig, &["{{ a }}"], tables);
    wait_for_lines(&rig, &["ready"]);
    rig.sh("ks0108ctl press enter").ok();
    let child = wait_for_numbers(&rig, "children", 1);
    rig.sh("rm runs").ok();
    wait_for_numbers(&rig, "runs", 8);
    assert!(is_running(child[0]));
    dashboard.signal(Signal::TERM);
    dashboard.exit_code();
    wait_for_the_end_of(&child);
}
