//! Reading a command line again when clap has taken a word such as `-5°C` for an option.

use std::ffi::OsString;

use clap::{Arg, Command, ValueHint};

/// What may follow a flag such as `--transparent` as its value. Any other word is the next
/// argument.
const ANSWERS: [&str; 12] = [
    "yes", "no", "y", "n", "true", "false", "t", "f", "on", "off", "1", "0",
];

/// The same command line without the ambiguity: each option joined to its value, and all other
/// words after a `--`.
///
/// `None` if a word looks like a mistyped option, which the user had better hear of.
pub fn disambiguated(
    mut command: Command,
    mut arguments: impl Iterator<Item = OsString>,
) -> Option<Vec<OsString>> {
    command.build();
    let mut command = &command;
    let mut line = vec![arguments.next()?];
    let mut words = Vec::new();
    let mut arguments = arguments.peekable();
    while let Some(mut argument) = arguments.next() {
        let text = argument.to_string_lossy().into_owned();
        if text == "--" {
            words.extend(arguments.by_ref());
        } else if let Some(subcommand) = command.find_subcommand(&text) {
            command = subcommand;
            line.push(argument);
        } else if let Some(option) = option_named(command, &text) {
            if let Some(value) =
                arguments.next_if(|next| is_value_of(option, command, &next.to_string_lossy()))
            {
                argument.push("=");
                argument.push(value);
            }
            line.push(argument);
        } else if is_option_with_value(command, &text) {
            line.push(argument);
        } else if is_mistyped(command, &text) {
            return None;
        } else {
            words.push(argument);
        }
    }
    line.push("--".into());
    line.extend(words);
    Some(line)
}

fn option_named<'a>(command: &'a Command, word: &str) -> Option<&'a Arg> {
    command.get_arguments().find(|option| {
        let long = option.get_long().map(|long| format!("--{long}"));
        let short = option.get_short().map(|short| format!("-{short}"));
        [long, short].iter().flatten().any(|name| name == word)
    })
}

fn is_value_of(option: &Arg, command: &Command, word: &str) -> bool {
    match option.get_num_args().filter(|count| count.takes_values()) {
        None => false,
        Some(count) if count.min_values() == 0 => ANSWERS.contains(&word.to_lowercase().as_str()),
        Some(_) => option_named(command, word).is_none() && !looks_like_a_long_option(word),
    }
}

/// `--font=4x6`, or `-x5`.
fn is_option_with_value(command: &Command, word: &str) -> bool {
    let numbered = word
        .split_at_checked(2)
        .filter(|(_, number)| number.parse::<i64>().is_ok());
    let name = word.split_once('=').or(numbered).map(|(name, _)| name);
    name.and_then(|name| option_named(command, name)).is_some()
}

fn is_mistyped(command: &Command, word: &str) -> bool {
    // Nobody means a file called -q.
    let takes_a_path = || {
        command
            .get_positionals()
            .any(|positional| positional.get_value_hint() == ValueHint::AnyPath)
    };
    looks_like_a_long_option(word) || (word.starts_with('-') && word != "-" && takes_a_path())
}

fn looks_like_a_long_option(word: &str) -> bool {
    let name = word
        .strip_prefix("--")
        .and_then(|rest| rest.split('=').next());
    name.is_some_and(|name| {
        name.starts_with(|first: char| first.is_ascii_lowercase())
            && !name.ends_with('-')
            && name
                .chars()
                .all(|character| character.is_ascii_lowercase() || character == '-')
    })
}
