//! `ks0108ctl`: its command line, and what each subcommand starts.

mod client;
mod drawing;
mod image;
mod layer;
mod print;
mod screen;
mod session;
mod snapshot;
mod status;
mod stream;
mod sysinfo;

use std::ffi::OsString;
use std::fs::File;
use std::io::{
    Read, {self},
};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use self::client::Client;
use crate::dbus::location;
use crate::dbus::schema::SIMULATOR_NAME;
use crate::draw::{self};
use crate::program::{
    Exit, ProgramError, manual, {self},
};
use crate::text::{Fonts, font};
use crate::wording;

/// Draw on the LCD that ks0108d drives
///
/// The origin is the top left, and everything is clipped. Each command returns once its result is on the glass.
#[derive(Parser)]
#[command(name = "ks0108ctl", version, after_help = "Example: ks0108ctl text 0 0 Hello --font 10x20")]
struct Cli {
    /// Where ks0108d is [default: the system bus, then the session bus]
    #[arg(long, global = true, display_order = 100)]
    bus: Option<location::Choice>,
    /// Draw on this layer, not on the bottom one
    #[arg(long, global = true, display_order = 100, value_name = "NAME", value_parser = text())]
    layer: Option<String>,
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    #[command(flatten)]
    Drawing(drawing::Drawing),
    /// Print text, or standard input, as on a console that wraps and scrolls
    Print(print::Print),
    /// Show a PNG, JPEG, GIF, BMP, WebP, PBM, PGM or XBM picture
    Image(image::Image),
    /// Show raw frames from standard input
    Stream(stream::Stream),
    /// Show a live page of host name, address, CPU, memory, temperature and disk
    Sysinfo(sysinfo::Sysinfo),
    /// Show a picture that makes wiring faults plain
    TestPattern,
    /// Show a message over everything
    Notify {
        #[arg(allow_hyphen_values = true, value_parser = text())]
        text: String,
        /// How long it stays; 0 is until it is dismissed
        #[arg(long, default_value_t = 5)]
        seconds: i32,
    },
    /// Take the current notification down
    Dismiss {
        /// Those that are queued, too
        #[arg(long)]
        all: bool,
    },
    /// Create, list, change and remove layers
    #[command(subcommand)]
    Layer(layer::Layer),
    /// Choose among the screens
    #[command(subcommand)]
    Screen(screen::Screen),
    /// Switch the display on or off; the picture is kept
    Power { state: Switch },
    /// Swap dark and light
    Invert { state: Switch },
    /// Set the backlight: on, off, or 0 to 100
    Backlight {
        #[arg(value_parser = parse_brightness)]
        level: i32,
    },
    /// Say how the daemon and the panel are
    Status,
    /// Show the picture in the terminal, or save it
    Snapshot(snapshot::Snapshot),
    /// List the fonts
    Fonts,
    /// Print the width and height that a text takes
    Measure {
        #[arg(allow_hyphen_values = true, value_parser = text())]
        text: String,
        /// One of `ks0108ctl fonts`
        #[arg(long, default_value = font::DEFAULT)]
        font: String,
    },
    /// Wait until everything drawn so far is on the glass
    Sync,
    /// Initialise the panel again, and repaint it
    Refresh,
    /// Give the simulated panel a fault, such as noise, dead:2 or open:db2; repair ends them
    Fault { fault: String },
    /// Write the man pages and shell completions
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Switch {
    #[value(alias = "true")]
    On,
    #[value(alias = "false")]
    Off,
}

fn parse_brightness(text: &str) -> Result<i32, &'static str> {
    match text {
        "on" => Ok(100),
        "off" => Ok(0),
        _ => text.trim_end_matches('%').parse().map_err(|_| "write on, off, or a number from 0 to 100"),
    }
}

/// A song title in some old encoding should still show, with boxes for what is not UTF-8.
fn text() -> impl TypedValueParser<Value = String> {
    OsStringValueParser::new().map(|text| text.to_string_lossy().into_owned())
}

fn command() -> clap::Command {
    fn with_negative_numbers(command: clap::Command) -> clap::Command {
        command.allow_negative_numbers(true).mut_subcommands(with_negative_numbers)
    }
    with_negative_numbers(Cli::command())
}

/// clap takes a graph's `-1,2` for an option, so a line that fails is tried again as `-1 2`.
fn parse() -> Result<Cli, clap::Error> {
    let split = |argument: OsString| match argument.to_str() {
        Some(list) if list.split(',').all(|item| item.parse::<f64>().is_ok()) => {
            list.split(',').map(Into::into).collect()
        }
        _ => vec![argument],
    };
    let again = |error| command().try_get_matches_from(std::env::args_os().flat_map(split)).map_err(|_| error);
    Cli::from_arg_matches(&command().try_get_matches().or_else(again)?)
}

pub fn main() -> ExitCode {
    let cli = parse().unwrap_or_else(|error| error.exit());
    program::report(match cli.action {
        Action::Manual { folder } => manual::write(command(), &folder),
        action => Client::connect(cli.bus, cli.layer).and_then(|mut client| run(action, &mut client)),
    })
}

fn run(action: Action, client: &mut Client) -> Result<(), ProgramError> {
    match action {
        Action::Status => return status::show(client),
        Action::Snapshot(snapshot) => return snapshot.run(client),
        Action::Layer(layer) => return layer.run(client),
        Action::Screen(screen) => return screen.run(client),
        Action::Print(print) => return print.run(client),
        Action::Image(image) => return image.run(client),
        Action::Stream(stream) => return stream.run(client),
        Action::Sysinfo(sysinfo) => return sysinfo.run(client),
        Action::Fonts => return output_lines(client.get("Fonts")?),
        Action::Measure { text, font } => {
            let (width, height): (i32, i32) = client.display("MeasureText", &(text, font))?;
            return program::output(format!("{width} {height}\n"));
        }
        Action::Fault { fault } => {
            return client.call(crate::dbus::paths::SIMULATOR_PATH, SIMULATOR_NAME, "Inject", &fault);
        }
        Action::Drawing(drawing) => client.draw(&drawing.entries()?)?,
        Action::TestPattern => test_pattern(client)?,
        Action::Notify { text, seconds } => client.display("Notify", &(text, seconds))?,
        Action::Dismiss { all } => client.display(if all { "DismissAll" } else { "Dismiss" }, &())?,
        Action::Power { state } => client.set("Power", state == Switch::On)?,
        Action::Invert { state } => client.set("Inverted", state == Switch::On)?,
        Action::Backlight { level } => client.set("Backlight", level)?,
        Action::Refresh => client.display("Refresh", &())?,
        Action::Sync | Action::Manual { .. } => {}
    }
    client.sync()
}

fn test_pattern(client: &Client) -> Result<(), ProgramError> {
    let (width, height) = client.size()?;
    let picture = draw::test_pattern(&mut Fonts::new(&[], PathBuf::new()), width, height)
        .map_err(|refusal| Exit::BadData.because(refusal.message))?;
    client.draw(&[drawing::bitmap(0, 0, &picture)])?;
    // That zeroes the start line, so that each row is carried by the data line it is labelled with.
    client.display("Refresh", &())
}

/// Other people's names, one a line.
fn output_lines(lines: Vec<String>) -> Result<(), ProgramError> {
    program::output(lines.iter().map(|line| wording::escaped(line) + "\n").collect::<String>())
}

/// All of a file, or of standard input for `-`.
fn read_input(path: &Path, limit: u64) -> Result<Vec<u8>, ProgramError> {
    let source: io::Result<Box<dyn Read>> = if path == Path::new("-") {
        Ok(Box::new(io::stdin()))
    } else {
        File::open(path).map(|file| Box::new(file) as _)
    };
    source.and_then(|source| crate::program::files::read_at_most(source, limit)).map_err(|error| match error.kind() {
        io::ErrorKind::FileTooLarge => {
            Exit::BadData.because(format!("Cannot read {}: {error}.\nMake it smaller first.", wording::path(path)))
        }
        _ => Exit::NoInput
            .because(format!("Cannot read {}: {error}.\nName a file, or - for standard input.", wording::path(path))),
    })
}
