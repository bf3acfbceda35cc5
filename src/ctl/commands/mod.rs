//! The subcommands. Each has a file or a folder, with its arguments, its help and what it does.

mod arc;
mod backlight;
mod bar;
mod bitmap;
mod buttons;
mod circle;
mod clear;
mod dashboard;
mod dial;
mod dismiss;
mod draw;
mod fault;
mod fonts;
mod graph;
mod image;
mod invert;
mod layer;
mod lcdproc;
mod line;
mod measure;
mod menu;
mod mqtt;
mod notify;
mod pixel;
mod polygon;
mod power;
mod press;
mod print;
mod qr;
mod rect;
mod refresh;
mod screen;
mod scroll;
mod snapshot;
mod status;
mod stream;
mod sync;
mod sysinfo;
mod test_pattern;
mod text;

use super::client::Client;
use super::input::encoding;
use crate::program;
use crate::program::ProgramError;

/// A subcommand whose arguments have been read.
trait Run {
    /// Returns once the result is on the glass, or has been printed.
    async fn run(self, client: &Client) -> Result<(), ProgramError>;
}

macro_rules! subcommands {
    ($($(#[$attribute:meta])* $name:ident($arguments:ty),)*) => {
        #[derive(clap::Subcommand)]
        pub enum Subcommand {
            $($(#[$attribute])* $name($arguments),)*
        }

        /// The same, but clap sets up only the one that it meets. That saves a quarter of a short
        /// command's time, and leaves gaps in the help.
        #[derive(clap::Subcommand)]
        #[command(defer = true)]
        pub enum LazySubcommand {
            $($(#[$attribute])* $name($arguments),)*
        }

        impl Run for Subcommand {
            async fn run(self, client: &Client) -> Result<(), ProgramError> {
                match self {
                    $(Self::$name(command) => command.run(client).await,)*
                }
            }
        }
    };
}

// In the order of the help, which each takes from its own type.
subcommands! {
    Clear(clear::Clear),
    Pixel(pixel::Pixel),
    Line(line::Line),
    Rect(rect::Rect),
    Circle(circle::Circle),
    Arc(arc::Arc),
    Polygon(polygon::Polygon),
    Text(text::Text),
    Bitmap(bitmap::Bitmap),
    Scroll(scroll::Scroll),
    Qr(qr::Qr),
    Bar(bar::Bar),
    Dial(dial::Dial),
    Graph(graph::Graph),
    Draw(draw::Draw),
    Print(print::Print),
    Image(image::Image),
    Stream(stream::Stream),
    Dashboard(dashboard::DashboardArgs),
    Sysinfo(sysinfo::Sysinfo),
    Lcdproc(lcdproc::Lcdproc),
    Mqtt(mqtt::Mqtt),
    TestPattern(test_pattern::TestPattern),
    Notify(notify::Notify),
    Dismiss(dismiss::Dismiss),
    #[command(subcommand)]
    Layer(layer::Layer),
    #[command(subcommand)]
    Screen(screen::Screen),
    Menu(menu::Menu),
    Buttons(buttons::Buttons),
    Press(press::Press),
    Power(power::Power),
    Invert(invert::Invert),
    Backlight(backlight::Backlight),
    Status(status::Status),
    Snapshot(snapshot::Snapshot),
    Fonts(fonts::Fonts),
    Measure(measure::Measure),
    Sync(sync::Sync),
    Refresh(refresh::Refresh),
    Fault(fault::Fault),
}

impl Subcommand {
    /// Whether `--layer` means nothing to it.
    fn concerns_the_whole_display(&self) -> bool {
        matches!(
            self,
            Self::Notify(_)
                | Self::Dismiss(_)
                | Self::Layer(_)
                | Self::Screen(_)
                | Self::Menu(_)
                | Self::Press(_)
                | Self::Power(_)
                | Self::Invert(_)
                | Self::Backlight(_)
                | Self::Status(_)
                | Self::Fonts(_)
                | Self::Measure(_)
                | Self::Refresh(_)
                | Self::Fault(_)
        )
    }

    /// Whether it has no text of the user's to decode, in its arguments or on standard input.
    fn reads_no_text(&self) -> bool {
        matches!(
            self,
            Self::Clear(_)
                | Self::Pixel(_)
                | Self::Line(_)
                | Self::Rect(_)
                | Self::Circle(_)
                | Self::Arc(_)
                | Self::Polygon(_)
                | Self::Bitmap(_)
                | Self::Scroll(_)
                | Self::Image(_)
                | Self::Stream(_)
                | Self::TestPattern(_)
                | Self::Buttons(_)
                | Self::Press(_)
                | Self::Power(_)
                | Self::Invert(_)
                | Self::Backlight(_)
                | Self::Status(_)
                | Self::Snapshot(_)
                | Self::Fonts(_)
                | Self::Sync(_)
                | Self::Refresh(_)
                | Self::Fault(_)
        )
    }

    /// Returns once the result is on the glass, or has been printed.
    pub async fn carry_out(self, mut client: Client) -> Result<(), ProgramError> {
        let circumstance = match self {
            Self::Lcdproc(_) => Some("on lcdproc, which has a layer of its own"),
            Self::Dashboard(_) => Some("on dashboard, which has layers of its own"),
            Self::Mqtt(_) => Some("on mqtt, which has layers of its own"),
            _ if self.concerns_the_whole_display() => {
                Some("on this command, which concerns the whole display")
            }
            _ => None,
        };
        if let Some(circumstance) = circumstance {
            program::warn_of_idle("--layer", client.layer.take().is_some(), circumstance);
        }
        // The name of a layer is text too.
        if self.reads_no_text() && client.layer.is_none() {
            let is_given = encoding::named().is_some();
            program::warn_of_idle(
                "--encoding",
                is_given,
                "on this command, which reads no text",
            );
        }
        self.run(&client).await
    }
}
