//! The commands that concern a client as a whole.

use crate::lcdproc::client::ClientState;
use crate::lcdproc::picture::Geometry;
use crate::lcdproc::replies::Outcome;
use crate::lcdproc::words::{self, BadNumber, undashed};

/// `hello`. Clients read the greeting by position, so nothing may be added to it.
pub fn hello(client: &mut ClientState, arguments: &[&str], geometry: Geometry) {
    if !arguments.is_empty() {
        client.replies.complain("extra parameters ignored");
    }
    client.has_greeted = true;
    client.replies.say(&format!(
        "connect LCDproc 0.5.9 protocol 0.3 lcd wid {} hgt {} cellwid {} cellhgt {}",
        geometry.columns, geometry.rows, geometry.cell_width, geometry.cell_height
    ));
}

/// `bye`, which has no reply.
pub fn bye(client: &mut ClientState) {
    client.replies.is_closed = true;
}

/// `info`.
pub fn info(client: &mut ClientState, arguments: &[&str]) {
    if !arguments.is_empty() {
        client.replies.complain("Extra arguments ignored...");
    }
    client.replies.say("KS0108 graphic LCD, driven by ks0108d");
}

/// `test_func`, which shows a client how its words were read.
pub fn test_func(client: &mut ClientState, arguments: &[&str]) {
    for (index, word) in ["test_func"].iter().chain(arguments).enumerate() {
        client
            .replies
            .say(&format!("test_func_func:  {index} -> {word}"));
    }
}

/// `client_set`.
pub fn client_set(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let [option, value] = arguments else {
        return Err("Usage: client_set -name <name>".into());
    };
    if undashed(option) == "name" {
        client.name = Some(client.charset.text(value));
        return Ok(());
    }
    let invalid = |word| format!("invalid parameter ({})", undashed(word));
    client.replies.complain(&invalid(option));
    match undashed(value) {
        "name" => Err("internal error: no parameter #3".into()),
        _ => Err(invalid(value)),
    }
}

/// `backlight`. A word that it does not know changes nothing, and succeeds.
pub fn backlight(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let [mode] = arguments else {
        return Err("Usage: backlight {on|off|toggle|blink|flash}".into());
    };
    if let Some(changed) = client.backlight.after(mode).filter(|_| *mode != "open") {
        client.backlight = changed;
    }
    Ok(())
}

/// `output`. The panel has no outputs to set.
pub fn output(arguments: &[&str]) -> Outcome {
    match arguments {
        ["on" | "off"] => Ok(()),
        [word] => number(word).map(drop),
        _ => Err("Usage: output {on|off|<num>}".into()),
    }
}

/// `sleep`, which LCDd announces and then refuses.
pub fn sleep(client: &mut ClientState, arguments: &[&str]) -> Outcome {
    let [word] = arguments else {
        return Err("Usage: sleep <secs>".into());
    };
    let seconds = number(word)?.clamp(1, 60);
    client.replies.say(&format!("sleeping {seconds} seconds"));
    Err("ignored (not fully implemented)".into())
}

fn number(word: &str) -> Result<i64, String> {
    words::whole_number(word).map_err(|fault| match fault {
        BadNumber::Malformed => "invalid parameter...".into(),
        BadNumber::TooLarge => "number argument: Numerical result out of range".into(),
    })
}
