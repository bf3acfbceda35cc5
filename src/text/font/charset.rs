//! The character sets that X11 fonts name in `CHARSET_REGISTRY` and `CHARSET_ENCODING`.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, WINDOWS_874};

use crate::wording::quoted;

/// How a font numbers its glyphs.
#[derive(Clone, Copy)]
pub enum Charset {
    /// Latin-1 and ASCII too, which are its start.
    Unicode,
    /// A code is the one or two bytes of this encoding.
    Bytes(&'static Encoding),
    /// A code is a row and a column, which this encoding writes with their high bits set.
    Grid(&'static Encoding),
    /// ASCII with a yen sign and an overline, and half-width katakana.
    JisX0201,
}

impl Charset {
    /// A font that names no set is taken for Unicode. The error says that the set is unknown.
    pub fn named(registry: &str, encoding: &str) -> Result<Self, String> {
        let lower = registry.to_lowercase();
        // A year may follow, as in JISX0208.1983.
        let standard = lower.split('.').next().unwrap_or_default();
        let labelled = |label: String| {
            let known = Encoding::for_label(label.as_bytes());
            known
                .filter(|known| known.is_single_byte())
                .map(Self::Bytes)
        };
        let charset = match (standard, encoding) {
            ("" | "iso10646" | "unicode" | "iso646" | "ascii", _) => Some(Self::Unicode),
            ("iso8859", "1" | "") => Some(Self::Unicode),
            ("gb2312", _) => Some(Self::Grid(GBK)),
            ("jisx0208", _) => Some(Self::Grid(EUC_JP)),
            ("ksc5601" | "ksx1001", "0" | "1") => Some(Self::Grid(EUC_KR)),
            ("jisx0201", _) => Some(Self::JisX0201),
            ("gbk", _) => Some(Self::Bytes(GBK)),
            ("big5", _) => Some(Self::Bytes(BIG5)),
            ("tis620", _) => Some(Self::Bytes(WINDOWS_874)),
            ("microsoft" | "ibm", page) => labelled(page.into()),
            _ => labelled(format!("{standard}-{encoding}")),
        };
        charset.ok_or_else(|| {
            let name = quoted(&format!("{registry}-{encoding}"));
            format!("its charset, {name}, is unknown. Use a Unicode (ISO10646-1) version of it")
        })
    }

    /// `None` if the set has no character of this code.
    pub fn character(self, code: u32) -> Option<char> {
        match self {
            Self::Unicode => char::from_u32(code),
            Self::Bytes(encoding) => decoded(encoding, code),
            Self::Grid(encoding) if code > 0xff => decoded(encoding, code | 0x8080),
            Self::Grid(_) => None,
            Self::JisX0201 => match code {
                0x5c => Some('¥'),
                0x7e => Some('‾'),
                0..0x80 => char::from_u32(code),
                0xa1..=0xdf => char::from_u32(code - 0xa1 + u32::from('｡')),
                _ => None,
            },
        }
    }
}

fn decoded(encoding: &'static Encoding, code: u32) -> Option<char> {
    let pair = u16::try_from(code).ok()?.to_be_bytes();
    let bytes = pair.strip_prefix(&[0]).unwrap_or(&pair);
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    text.parse().ok()
}
