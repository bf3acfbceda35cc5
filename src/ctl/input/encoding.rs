//! From bytes to text: UTF-8, UTF-16, Windows-1252, or the encoding that `--encoding` names.

use std::sync::{Once, OnceLock};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::program;

/// UTF-16 without a byte-order mark is told from this many bytes at the start.
const SAMPLE: usize = 512;

/// What `--encoding` said. It is global because clap hands a value parser nothing but its value.
static NAMED: OnceLock<Option<&'static Encoding>> = OnceLock::new();

/// The value parser of `--encoding`. It takes the labels of the WHATWG Encoding Standard.
pub fn by_label(label: &str) -> Result<&'static Encoding, &'static str> {
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let encoding = known(label)
        .or_else(|| known(&label.replace('_', "-")))
        .or_else(|| known(&label.replace(['-', '_'], "")));
    encoding.ok_or(
        "no such encoding is known. Name one such as windows-1251, koi8-r, iso-8859-2, shift_jis, \
         gbk or utf-16le, or convert the text with iconv",
    )
}

/// Fixes the encoding for the rest of the process. Until then, nothing is warned of.
pub fn set_once(named: Option<&'static Encoding>) {
    NAMED.get_or_init(|| named);
}

/// What `--encoding` has named.
pub fn named() -> Option<&'static Encoding> {
    NAMED.get().copied().flatten()
}

/// An argument that is valid UTF-8 stays so whatever is named, since a terminal typed it.
pub fn decode_argument(bytes: &[u8]) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mode = match named().filter(|named| named.is_ascii_compatible()) {
        Some(named) => DecodingMode::strictly(named),
        None => DecodingMode::Utf8OrWindows1252,
    };
    let mut decoder = Decoder {
        mode: Some(mode),
        held: Vec::new(),
    };
    decoder.decode(bytes, true)
}

/// Decodes one input, which may come in parts that split its characters.
#[derive(Default)]
pub struct Decoder {
    /// `None` until enough bytes have come to choose.
    mode: Option<DecodingMode>,
    /// The start of a character, or of a byte-order mark.
    held: Vec<u8>,
}

enum DecodingMode {
    Utf8OrWindows1252,
    Strictly(encoding_rs::Decoder),
}

impl Decoder {
    /// The text that `bytes` complete. With `is_last`, nothing is held back.
    pub fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        self.held.extend_from_slice(bytes);
        if self.mode.is_none() && (is_last || !may_become_a_mark(&self.held)) {
            let (mode, mark_length) = DecodingMode::of(&self.held);
            self.held.drain(..mark_length);
            self.mode = Some(mode);
        }
        match &mut self.mode {
            None => String::new(),
            Some(DecodingMode::Utf8OrWindows1252) => take_leniently(&mut self.held, is_last),
            Some(DecodingMode::Strictly(decoder)) => {
                take_strictly(decoder, &mut self.held, is_last)
            }
        }
    }
}

impl DecodingMode {
    fn strictly(encoding: &'static Encoding) -> Self {
        Self::Strictly(encoding.new_decoder_without_bom_handling())
    }

    /// For an input that begins with `start`, and the length of its byte-order mark.
    fn of(start: &[u8]) -> (Self, usize) {
        match Encoding::for_bom(start) {
            Some((marked, length)) if marked == UTF_8 => (Self::Utf8OrWindows1252, length),
            Some((marked, length)) => (Self::strictly(marked), length),
            None => {
                let encoding = named().or_else(|| unmarked_utf16(start));
                (encoding.map_or(Self::Utf8OrWindows1252, Self::strictly), 0)
            }
        }
    }
}

/// A lone zero counts, as the first half of big-endian UTF-16.
fn may_become_a_mark(start: &[u8]) -> bool {
    matches!(start, [] | [0 | 0xef | 0xfe | 0xff] | [0xef, 0xbb])
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let sample = &start[..start.len().min(SAMPLE)];
    let (units, _) = sample.as_chunks::<2>();
    let is_utf8 = str::from_utf8(sample).map_or_else(|error| error.error_len().is_none(), |_| true);
    let reads_as_text = |value: fn([u8; 2]) -> u16| {
        let values = || units.iter().map(|&unit| value(unit));
        // From Latin to Arabic the high byte is a control code, which other text hardly has.
        let alphabetic = values().filter(|value| (1..0x700).contains(value));
        let has_newline = values().any(|value| value == u16::from(b'\n'));
        2 * alphabetic.count() > units.len() || (has_newline && !is_utf8)
    };
    if reads_as_text(u16::from_le_bytes) {
        Some(UTF_16LE)
    } else {
        reads_as_text(u16::from_be_bytes).then_some(UTF_16BE)
    }
}

/// Each stray byte is judged alone, so that a log in mixed encodings reads right.
fn take_leniently(bytes: &mut Vec<u8>, is_last: bool) -> String {
    let mut text = String::with_capacity(bytes.len());
    let mut unfinished = Vec::new();
    let mut chunks = bytes.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        text.push_str(chunk.valid());
        let stray = chunk.invalid();
        let is_cut_short = str::from_utf8(stray).is_err_and(|error| error.error_len().is_none());
        if is_cut_short && !is_last && chunks.peek().is_none() {
            unfinished = stray.to_vec();
        } else if !stray.is_empty() {
            warn_once("is not UTF-8, and is read as Windows-1252");
            text.push_str(&WINDOWS_1252.decode_without_bom_handling(stray).0);
        }
    }
    *bytes = unfinished;
    text
}

fn take_strictly(decoder: &mut encoding_rs::Decoder, bytes: &mut Vec<u8>, is_last: bool) -> String {
    let longest = decoder.max_utf8_buffer_length(bytes.len());
    let mut text = String::with_capacity(longest.unwrap_or(0));
    let (_, _, is_malformed) = decoder.decode_to_string(bytes, &mut text, is_last);
    if is_malformed {
        warn_once(&format!("is not valid {}", decoder.encoding().name()));
    }
    bytes.clear();
    text
}

fn warn_once(complaint: &str) {
    static WARNING: Once = Once::new();
    if NAMED.get().is_some() {
        WARNING.call_once(|| {
            program::warn(format!(
                "Some of the text {complaint}. If it looks wrong, name its encoding, as in \
                 --encoding koi8-r."
            ));
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(bytes_of).collect()
    }

    #[test]
    fn the_text_is_the_same_wherever_the_input_is_split() {
        let marked = "\u{feff}é€🌧\n";
        for (bytes, expected) in [
            (marked.as_bytes().to_vec(), "é€🌧\n"),
            (utf16(marked, u16::to_le_bytes), "é€🌧\n"),
            (utf16(marked, u16::to_be_bytes), "é€🌧\n"),
            (b"\x93\xe9\x94 \xc3\xa9 caf\xe9".to_vec(), "“é” é café"),
        ] {
            for size in 1..=bytes.len() {
                let mut decoder = Decoder::default();
                let parts = bytes.chunks(size).map(|part| decoder.decode(part, false));
                let text = parts.collect::<String>() + &decoder.decode(&[], true);
                assert_eq!(text, expected, "in parts of {size}");
            }
        }
    }

    #[test]
    fn utf16_needs_no_mark_and_a_stray_nul_is_not_taken_for_it() {
        let decode = |bytes: &[u8]| Decoder::default().decode(bytes, true);
        for text in ["Grüße", "Привет", "שלום 123", "日本語の歌\r\n"] {
            assert_eq!(decode(&utf16(text, u16::to_le_bytes)), text);
            assert_eq!(decode(&utf16(text, u16::to_be_bytes)), text);
        }
        for text in ["abc\0", "ab\n\0", "one\0two\0three\0", "a", ""] {
            assert_eq!(decode(text.as_bytes()), text);
        }
    }
}
