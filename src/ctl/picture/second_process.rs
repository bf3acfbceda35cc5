//! Decoding any picture in a second process, for a command that keeps running.
//!
//! The memory that a photo takes goes with that process, and a picture that asks for too much ends
//! only that process.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Output, Stdio};
use std::rc::Rc;
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tokio::process::Command;

use super::confinement::{ProcessLimits, own_program};
use super::fit::PixelSize;
use super::{ConversionOptions, MAX_FILE_BYTES, Slide, svg};
use crate::ctl::input;
use crate::program::{self, Exit, ProgramError};
use crate::raster::{Bitmap, Rect};
use crate::request::{CallerError, Entry, Field, Reason};
use crate::wording::escaped;

/// Enough for the largest photo that is read, on a slow machine.
const FOR_PIXELS: ProcessLimits = ProcessLimits {
    seconds: 30,
    mebibytes: 320,
};
/// Of all frames together, since the command keeps them: 512 frames of 128x64.
const MOST_DOTS: i64 = 4 << 20;
/// Of a box, in dots.
const LONGEST_SIDE: i64 = 1024;

/// What the second process prints as JSON: the original's size, and for each slide its size, its
/// delay in milliseconds and its rows in hexadecimal.
type DecoderOutput = (PixelSize, Vec<(PixelSize, u64, String)>);

/// Where a picture's bytes are.
pub enum PictureInput {
    /// A plain file.
    File(PathBuf),
    Bytes(Rc<[u8]>),
}

/// How a picture is to become dots, as the arguments of `render-picture`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct DecodingOptions(Vec<String>);

impl DecodingOptions {
    /// From the `fit`, `dither`, `threshold` and `invert` among `fields`, for a box of `size`.
    pub fn new(fields: &Entry, size: PixelSize) -> Result<Self, CallerError> {
        let sides = [size.0, size.1].map(|side| side.clamp(1, LONGEST_SIDE).to_string());
        let mut arguments = sides.to_vec();
        for name in ["fit", "dither", "threshold", "invert"] {
            match (name, fields.get(name)) {
                (_, None) | ("invert", Some(Field::Flag(false))) => {}
                ("invert", Some(Field::Flag(true))) => arguments.push("--invert".into()),
                ("threshold", Some(Field::Integer(level @ 0..=255))) => {
                    arguments.push(format!("--threshold={level}"));
                }
                ("fit" | "dither", Some(Field::Text(word))) => {
                    arguments.push(format!("--{name}={word}"));
                }
                _ => {
                    let wanted = match name {
                        "threshold" => "a whole number from 0 to 255",
                        "invert" => "true or false",
                        _ => "a word",
                    };
                    let message = format!("\"{name}\" must be {wanted}.");
                    return Err(Reason::InvalidArgument.because(message));
                }
            }
        }
        Ok(Self(arguments))
    }
}

/// A picture as dots.
pub struct DecodedSlides {
    /// The size of the picture itself, in pixels.
    pub original: PixelSize,
    /// At least one, each with how long it shows.
    slides: Vec<(Rc<Bitmap>, Duration)>,
}

impl DecodedSlides {
    /// What shows at `age`, and for how much longer, unless it stays.
    pub fn slide_at(&self, age: Duration, repeats: bool) -> (Rc<Bitmap>, Option<Duration>) {
        let last = self.slides.len() - 1;
        let whole: Duration = self.slides.iter().map(|(_, delay)| *delay).sum();
        let repeats = repeats && last > 0 && !whole.is_zero();
        let age = match repeats {
            true => Duration::from_nanos((age.as_nanos() % whole.as_nanos()) as u64),
            false => age,
        };
        let mut end = Duration::ZERO;
        for (index, (dots, delay)) in self.slides.iter().enumerate() {
            end += *delay;
            if age < end && (repeats || index < last) {
                return (dots.clone(), Some(end - age));
            }
        }
        (self.slides[last].0.clone(), None)
    }

    fn unpack(json: &[u8]) -> Option<Self> {
        let (original, slides): DecoderOutput = serde_json::from_slice(json).ok()?;
        let slide = |((width, height), delay, rows): (PixelSize, u64, String)| {
            let dots = Bitmap::from_rows(width, height, &hex::decode(rows).ok()?);
            Some((Rc::new(dots), Duration::from_millis(delay)))
        };
        let slides: Vec<_> = slides.into_iter().map(slide).collect::<Option<_>>()?;
        (!slides.is_empty()).then_some(Self { original, slides })
    }
}

/// The message of an error ends the sentence "Cannot show FILE: ". Dropping the future ends the process.
pub async fn decode_in_second_process(
    input: PictureInput,
    options: &DecodingOptions,
) -> Result<DecodedSlides, CallerError> {
    let output = run_decoder(input, options).await;
    let output = output.map_err(|error| Reason::InvalidArgument.because(format!("{error}.")))?;
    let remarks = String::from_utf8_lossy(&output.stderr);
    match output.status.code() {
        Some(0) => remarks.lines().for_each(program::warn),
        Some(code) if code != Exit::Software as i32 => {
            let lines: Vec<String> = remarks.lines().map(escaped).collect();
            return Err(Reason::InvalidArgument.because(lines.join(" ")));
        }
        _ => {}
    }
    let too_complex = "it takes too much time or memory to decode. Simplify it, or scale it down.";
    DecodedSlides::unpack(&output.stdout).ok_or_else(|| Reason::LimitExceeded.because(too_complex))
}

async fn run_decoder(input: PictureInput, options: &DecodingOptions) -> io::Result<Output> {
    let stdin = match &input {
        PictureInput::File(path) => File::open(path)?.into(),
        PictureInput::Bytes(_) => Stdio::piped(),
    };
    let mut decoder = Command::new(own_program())
        .arg("render-picture")
        .args(&options.0)
        .stdin(stdin)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .kill_on_drop(true)
        .spawn()?;
    if let (Some(mut pipe), PictureInput::Bytes(bytes)) = (decoder.stdin.take(), &input) {
        // It reads all before it writes. If it ends early, its status says why.
        let _ = pipe.write_all(bytes).await;
    }
    decoder.wait_with_output().await
}

/// The arguments of `render-picture`, which is that second process.
#[derive(clap::Args)]
pub struct PictureRenderer {
    /// In dots
    #[arg(value_parser = clap::value_parser!(i64).range(1..=LONGEST_SIDE))]
    width: i64,
    /// In dots
    #[arg(value_parser = clap::value_parser!(i64).range(1..=LONGEST_SIDE))]
    height: i64,
    #[command(flatten)]
    conversion: ConversionOptions,
}

impl PictureRenderer {
    /// Decodes standard input. The process is good for nothing else afterwards.
    pub fn run(self) -> Result<(), ProgramError> {
        let bytes = input::read(Path::new("-"), MAX_FILE_BYTES).map_err(|_| {
            let limit = MAX_FILE_BYTES >> 20;
            Exit::BadData.because(format!("it is not a readable file of at most {limit} MiB."))
        })?;
        let process_limits = match svg::looks_like_svg(&bytes) {
            true => svg::PROCESS_LIMITS,
            false => FOR_PIXELS,
        };
        process_limits.confine()?;
        let area = Rect::new(0, 0, self.width, self.height);
        let slides = self.conversion.slides(&bytes, area);
        let slides = slides.map_err(|why| Exit::BadData.because(why.to_string()))?;
        let most_slides = MOST_DOTS / (self.width * self.height);
        if slides.len() as i64 > most_slides {
            return Err(Exit::BadData.because(format!(
                "at this size, the limit of an animation is {most_slides} frames. Shorten it."
            )));
        }
        let pack = |Slide { dots, delay, .. }: &Slide| {
            let size = (dots.width(), dots.height());
            (size, delay.as_millis() as u64, hex::encode(dots.to_rows()))
        };
        let packed: DecoderOutput = (slides[0].original, slides.iter().map(pack).collect());
        program::output(serde_json::json!(packed).to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_animation_stays_on_its_last_slide_unless_it_repeats() {
        let slide = |width| (Rc::new(Bitmap::new(width, 1)), Duration::from_millis(100));
        let decoded = DecodedSlides {
            original: (1, 1),
            slides: vec![slide(1), slide(2)],
        };
        let at = |age, repeats| {
            let (dots, left) = decoded.slide_at(Duration::from_millis(age), repeats);
            (dots.width(), left.map(|left| left.as_millis()))
        };
        assert_eq!([at(30, false), at(130, false)], [(1, Some(70)), (2, None)]);
        assert_eq!(
            [at(130, true), at(200, true)],
            [(2, Some(70)), (1, Some(100))]
        );
    }
}
