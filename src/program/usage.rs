//! Reporting a command line that clap has refused.

use std::io::{self, Write};

use clap::error::{ContextKind, ContextValue};

use crate::wording::{self, escaped};

/// Prints help, the version or a usage error, and ends the process. Unlike clap's own `exit`, it
/// escapes the arguments that an error repeats.
pub fn exit_with_usage(mut error: clap::Error) -> ! {
    let is_harmless = std::env::args_os().all(|argument| {
        let text = argument.to_string_lossy();
        escaped(&text) == text
    });
    if is_harmless || !error.use_stderr() {
        error.exit();
    }
    // Once the message is put together, an argument's line ends look like clap's own.
    let texts: Vec<(ContextKind, String)> = error
        .context()
        .filter_map(|(kind, value)| match value {
            ContextValue::String(text) => Some((kind, escaped(text))),
            _ => None,
        })
        .collect();
    for (kind, text) in texts {
        error.insert(kind, ContextValue::String(text));
    }
    error.remove(ContextKind::Suggested);
    let message = wording::lines(error.render().to_string().lines());
    let _ = io::stderr().write_all(message.as_bytes());
    std::process::exit(error.exit_code())
}
