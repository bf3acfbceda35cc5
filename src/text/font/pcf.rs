//! X11's Portable Compiled Format: a list of tables, each in a byte order of its own.

use super::bitmap_font::{BitmapFont, MOST_CHARACTERS, PackedGlyph};
use super::charset::Charset;
use super::properties::X11Properties;
use super::reader::ByteReader;

const MAGIC: &[u8] = b"\x01fcp";

// The kinds of table.
const PROPERTIES: u32 = 1 << 0;
const ACCELERATORS: u32 = 1 << 1;
const METRICS: u32 = 1 << 2;
const BITMAPS: u32 = 1 << 3;
const BDF_ENCODINGS: u32 = 1 << 5;
const BDF_ACCELERATORS: u32 = 1 << 8;

/// In the table of encodings.
const NO_GLYPH: u16 = 0xffff;
/// Real fonts have a few dozen.
const MOST_PROPERTIES: usize = 1024;
/// Of a property's name or value, in bytes.
const LONGEST_STRING: usize = 256;

/// The error names the table that is wrong.
pub fn parse(file: &[u8]) -> Result<BitmapFont, String> {
    if !file.starts_with(MAGIC) {
        return Err("it does not begin as a PCF font does".into());
    }
    let damaged = |table: &str| format!("its table of {table} is missing or damaged");
    let properties = read_properties(file).ok_or_else(|| damaged("properties"))?;
    let charset = properties.charset()?;
    let (ascent, descent) = read_line(file).ok_or_else(|| damaged("accelerators"))?;
    let mut glyphs = read_metrics(file).ok_or_else(|| damaged("metrics"))?;
    let rows = read_bitmaps(file, &mut glyphs).ok_or_else(|| damaged("bitmaps"))?;
    let glyphs = read_encodings(file, &glyphs, charset).ok_or_else(|| damaged("encodings"))?;
    let mut bitmap_font = BitmapFont::new(ascent, descent, glyphs, rows)?;
    bitmap_font.aliases = properties.aliases();
    Ok(bitmap_font)
}

/// The word that starts each table.
#[derive(Clone, Copy)]
struct TableFormat(u32);

impl TableFormat {
    /// A row's bytes are a multiple of this.
    fn padding(self) -> u16 {
        1 << (self.0 & 3)
    }

    fn is_big_endian(self) -> bool {
        self.0 & 4 != 0
    }

    fn has_high_bit_first(self) -> bool {
        self.0 & 8 != 0
    }

    /// Rows are stored as numbers of this many bytes.
    fn unit(self) -> usize {
        1 << (self.0 >> 4 & 3)
    }

    fn has_compressed_metrics(self) -> bool {
        self.0 & 0x100 != 0
    }
}

/// The stated sizes are passed over: `bdftopcf` writes one that reaches past the end of the file.
fn table(file: &[u8], wanted_kind: u32) -> Option<(TableFormat, ByteReader<'_>)> {
    let mut contents = ByteReader::little_endian(file.strip_prefix(MAGIC)?);
    for _ in 0..contents.u32()? {
        let kind = contents.u32()?;
        let _format_and_size = contents.bytes(8)?;
        let offset = contents.size()?;
        if kind == wanted_kind {
            let mut table = ByteReader::little_endian(file.get(offset..)?);
            let format = TableFormat(table.u32()?);
            table.is_big_endian = format.is_big_endian();
            return Some((format, table));
        }
    }
    None
}

fn read_properties(file: &[u8]) -> Option<X11Properties> {
    const ENTRY_BYTES: usize = 9;
    let (_, mut table) = table(file, PROPERTIES)?;
    let count = table.size().filter(|&count| count <= MOST_PROPERTIES)?;
    let mut entries = table.clone();
    table.bytes((count * ENTRY_BYTES).next_multiple_of(4))?;
    let length = table.size()?;
    let strings = table.bytes(length)?;
    let string_at = |offset: usize| {
        let bytes = strings.get(offset..)?.iter().take(LONGEST_STRING);
        let latin1 = bytes
            .take_while(|&&byte| byte != 0)
            .map(|&byte| char::from(byte));
        Some(latin1.collect::<String>())
    };

    let mut properties = X11Properties::default();
    for _ in 0..count {
        let name = string_at(entries.size()?)?;
        let is_string = entries.u8()? != 0;
        let number = entries.size()?;
        let value = if is_string {
            string_at(number)?
        } else {
            number.to_string()
        };
        properties.set(&name, &value);
    }
    Some(properties)
}

/// The ascent and the descent.
fn read_line(file: &[u8]) -> Option<(i16, i16)> {
    let (_, mut table) = table(file, BDF_ACCELERATORS).or_else(|| table(file, ACCELERATORS))?;
    let _flags = table.bytes(8)?;
    let mut measure = || i16::try_from(table.u32()?.cast_signed()).ok();
    Some((measure()?, measure()?))
}

/// The glyphs, which do not yet know where their rows are.
fn read_metrics(file: &[u8]) -> Option<Vec<PackedGlyph>> {
    let (format, mut table) = table(file, METRICS)?;
    let is_compressed = format.has_compressed_metrics();
    let count = if is_compressed {
        table.u16()?.into()
    } else {
        table.size()?
    };
    if count > MOST_CHARACTERS {
        return None;
    }
    (0..count)
        .map(|_| read_metric(&mut table, is_compressed))
        .collect()
}

fn read_metric(table: &mut ByteReader<'_>, is_compressed: bool) -> Option<PackedGlyph> {
    let mut measure = || {
        if is_compressed {
            Some(i16::from(table.u8()?) - 0x80)
        } else {
            table.i16()
        }
    };
    let left = measure()?;
    let right = measure()?;
    let advance = measure()?;
    let ascent = measure()?;
    let descent = measure()?;
    if !is_compressed {
        let _attributes = table.u16()?;
    }
    Some(PackedGlyph {
        advance,
        width: right.checked_sub(left)?,
        height: ascent.checked_add(descent)?,
        left,
        bottom: descent.checked_neg()?,
        stride: 0,
        offset: 0,
    })
}

/// All rows, with the leftmost dot first. Tells each of `glyphs` where its own are.
fn read_bitmaps(file: &[u8], glyphs: &mut [PackedGlyph]) -> Option<Vec<u8>> {
    let (format, mut table) = table(file, BITMAPS)?;
    table.size().filter(|&count| count == glyphs.len())?;
    for glyph in glyphs {
        let row_bytes = u16::try_from(glyph.width).ok()?.div_ceil(8);
        glyph.stride = row_bytes.next_multiple_of(format.padding());
        glyph.offset = table.u32()?;
    }
    let lengths_by_padding = [table.size()?, table.size()?, table.size()?, table.size()?];
    let length = lengths_by_padding[format.padding().ilog2() as usize];
    let mut rows = table.bytes(length)?.to_vec();
    if !format.has_high_bit_first() {
        rows.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    }
    if format.is_big_endian() != format.has_high_bit_first() {
        rows.chunks_exact_mut(format.unit())
            .for_each(<[u8]>::reverse);
    }
    Some(rows)
}

fn read_encodings(
    file: &[u8],
    glyphs: &[PackedGlyph],
    charset: Charset,
) -> Option<Vec<(char, PackedGlyph)>> {
    let (_, mut table) = table(file, BDF_ENCODINGS)?;
    let mut limit = || u8::try_from(table.u16()?).ok();
    let low_bytes = limit()?..=limit()?;
    let high_bytes = limit()?..=limit()?;
    let _default_character = table.u16()?;
    let mut encoded = Vec::new();
    for high in high_bytes {
        for low in low_bytes.clone() {
            let index = table.u16()?;
            if index != NO_GLYPH {
                let glyph = *glyphs.get(usize::from(index))?;
                let code = u16::from_be_bytes([high, low]);
                encoded.extend(
                    charset
                        .character(code.into())
                        .map(|character| (character, glyph)),
                );
            }
        }
    }
    Some(encoded)
}
