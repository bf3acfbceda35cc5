//! The options that all subcommands share, and reading the command line.

mod dashes;

use std::path::PathBuf;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser};
use encoding_rs::Encoding;

use super::commands::{LazySubcommand, Subcommand};
use super::input::{self, encoding};
use super::picture::{PictureRenderer, SvgRenderer};
use crate::dbus::location;

/// Draw on the LCD that ks0108d drives
///
/// The origin is the top left, and everything is clipped. Each command returns once its result is
/// on the panel.
#[derive(Parser)]
#[command(
    name = "ks0108ctl",
    version,
    after_help = "Example: ks0108ctl text 0 0 Hello --font 10x20"
)]
pub struct Cli<A: clap::Subcommand = Action> {
    /// Where ks0108d is [default: the system bus, then the session bus]
    #[arg(long, global = true, display_order = 100)]
    pub bus: Option<location::BusChoice>,
    /// Draw on this layer, not on the bottom one
    #[arg(long, global = true, display_order = 100, value_name = "NAME", value_parser = input::text())]
    pub layer: Option<String>,
    /// Of text that is not UTF-8, such as koi8-r or shift_jis [default: windows-1252]
    #[arg(long, global = true, display_order = 100, value_name = "NAME", value_parser = encoding::by_label)]
    pub encoding: Option<&'static Encoding>,
    /// What to do.
    #[command(subcommand)]
    pub action: A,
}

/// What the command line asks for.
#[derive(clap::Subcommand)]
pub enum Action {
    /// Anything that needs the daemon.
    #[command(flatten)]
    Call(Box<Subcommand>),
    /// Write the man pages and shell completions
    #[command(hide = true)]
    Manual {
        /// Where they go
        folder: PathBuf,
    },
    /// Draw an SVG for `image`
    #[command(hide = true)]
    RenderSvg(SvgRenderer),
    /// Decode a picture for `dashboard` or `mqtt`
    #[command(hide = true)]
    RenderPicture(PictureRenderer),
}

/// The whole command line, as clap knows it.
pub fn command() -> clap::Command {
    with_negative_numbers(<Cli>::command())
}

fn with_negative_numbers(command: clap::Command) -> clap::Command {
    command
        .allow_negative_numbers(true)
        .mut_subcommands(with_negative_numbers)
}

/// Reads this process's arguments, and settles the encoding of all that is read later.
pub fn parse() -> Result<Cli, clap::Error> {
    let cli = parse_once()?;
    encoding::set_once(cli.encoding);
    // `--encoding` may follow the text that it is for.
    let is_all_utf8 = std::env::args_os().all(|argument| argument.to_str().is_some());
    if is_all_utf8 { Ok(cli) } else { parse_once() }
}

/// Whatever clap accepts as it stands means what clap says.
fn parse_once() -> Result<Cli, clap::Error> {
    let lazy = with_negative_numbers(Cli::<LazySubcommand>::command());
    let matches = lazy
        .try_get_matches()
        .or_else(|_| command().try_get_matches());
    let matches = matches.or_else(|first_error| {
        let arguments = dashes::disambiguated(command(), std::env::args_os());
        match arguments.map(|arguments| command().try_get_matches_from(arguments)) {
            Some(Ok(matches)) => Ok(matches),
            // These are about what was meant, where the first error may blame a word that is right.
            Some(Err(error))
                if error.kind() == ErrorKind::MissingRequiredArgument
                    && first_error.use_stderr() =>
            {
                Err(error)
            }
            Some(Err(error))
                if error.kind() == ErrorKind::ValueValidation && blames_a_number(&first_error) =>
            {
                Err(error)
            }
            _ => Err(first_error),
        }
    })?;
    Cli::from_arg_matches(&matches)
}

/// As when clap takes the point `-1,2` for the option `-1`.
fn blames_a_number(error: &clap::Error) -> bool {
    let blamed = error.get(ContextKind::InvalidArg).map(ToString::to_string);
    let digit = blamed
        .as_deref()
        .and_then(|word| word.strip_prefix('-')?.chars().next());
    error.kind() == ErrorKind::UnknownArgument && digit.is_some_and(|digit| digit.is_ascii_digit())
}
