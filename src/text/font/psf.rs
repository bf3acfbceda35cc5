//! The Linux console's PC Screen Font, versions 1 and 2.

use super::bitmap_font::{self, BitmapFont, LARGEST, MOST_CHARACTERS, PackedGlyph};
use super::reader::ByteReader;

const MAGIC_1: &[u8] = b"\x36\x04";
const MAGIC_2: &[u8] = b"\x72\xb5\x4a\x86";

/// The error says which part of the file is wrong.
pub fn parse(file: &[u8]) -> Result<BitmapFont, String> {
    let header = if let Some(rest) = file.strip_prefix(MAGIC_1) {
        PsfHeader::read_version_1(ByteReader::little_endian(rest))
    } else if let Some(rest) = file.strip_prefix(MAGIC_2) {
        PsfHeader::read_version_2(ByteReader::little_endian(rest))
    } else {
        return Err("it does not begin as a PSF font does".into());
    };
    let header = header.filter(PsfHeader::is_within_limits).ok_or_else(|| {
        format!("its header is damaged, or its glyphs are larger than {LARGEST} dots")
    })?;
    let body = file.get(header.length..).unwrap_or_default();
    let parts = body.split_at_checked(header.count * header.glyph_bytes);
    let (rows, table) = parts.ok_or("it ends before its last glyph")?;

    let characters = header.read_table(table)?;
    let ascent = header.ascent(&characters, rows);
    let place = |(character, index): (char, usize)| {
        let glyph = PackedGlyph {
            advance: header.width,
            width: header.width,
            height: header.height,
            left: 0,
            bottom: ascent - header.height,
            stride: header.stride() as u16,
            offset: (index * header.glyph_bytes) as u32,
        };
        (character, glyph)
    };
    let glyphs = characters.into_iter().map(place).collect();
    BitmapFont::new(ascent, header.height - ascent, glyphs, rows.to_vec())
}

/// How the Unicode table after the glyphs is written.
#[derive(Clone, Copy)]
enum UnicodeTable {
    Absent,
    Ucs2,
    Utf8,
}

struct PsfHeader {
    length: usize,
    count: usize,
    glyph_bytes: usize,
    width: i16,
    height: i16,
    table: UnicodeTable,
}

impl PsfHeader {
    fn read_version_1(mut reader: ByteReader<'_>) -> Option<Self> {
        const HAS_512_GLYPHS: u8 = 0b001;
        const HAS_TABLE: u8 = 0b110;
        let mode = reader.u8()?;
        let height = reader.u8()?;
        Some(Self {
            length: 4,
            count: if mode & HAS_512_GLYPHS == 0 { 256 } else { 512 },
            glyph_bytes: height.into(),
            width: 8,
            height: height.into(),
            table: if mode & HAS_TABLE == 0 {
                UnicodeTable::Absent
            } else {
                UnicodeTable::Ucs2
            },
        })
    }

    fn read_version_2(mut reader: ByteReader<'_>) -> Option<Self> {
        const HAS_TABLE: u32 = 1;
        let _version = reader.u32()?;
        let length = reader.size()?;
        let flags = reader.u32()?;
        let count = reader.size()?;
        let glyph_bytes = reader.size()?;
        let height = reader.u32()?.try_into().ok()?;
        let width = reader.u32()?.try_into().ok()?;
        let table = if flags & HAS_TABLE == 0 {
            UnicodeTable::Absent
        } else {
            UnicodeTable::Utf8
        };
        Some(Self {
            length,
            count,
            glyph_bytes,
            width,
            height,
            table,
        })
    }

    /// Within these bounds, no product of the measures overflows.
    fn is_within_limits(&self) -> bool {
        (1..=LARGEST).contains(&self.width)
            && (1..=LARGEST).contains(&self.height)
            && self.count <= MOST_CHARACTERS
            && self.glyph_bytes == self.stride() * self.height as usize
    }

    fn stride(&self) -> usize {
        (self.width as usize).div_ceil(8)
    }

    /// Each character, with the index of its glyph.
    fn read_table(&self, table: &[u8]) -> Result<Vec<(char, usize)>, String> {
        let mut reader = ByteReader::little_endian(table);
        let mut characters = Vec::new();
        for index in 0..self.count {
            let entry = match self.table {
                // The code page is not named, and only ASCII is common to them all.
                UnicodeTable::Absent => Some(ascii_entry(index)),
                UnicodeTable::Ucs2 => read_ucs2_entry(&mut reader),
                UnicodeTable::Utf8 => read_utf8_entry(&mut reader),
            };
            for character in entry.ok_or("its Unicode table is damaged")?.chars() {
                characters.push((character, index));
                bitmap_font::check_count(characters.len())?;
            }
        }
        Ok(characters)
    }

    /// The format has no baseline, so it is taken from where the H stands.
    fn ascent(&self, characters: &[(char, usize)], rows: &[u8]) -> i16 {
        let letter = characters.iter().find(|(character, _)| *character == 'H');
        let last_inked_row = letter.and_then(|(_, index)| {
            let glyph = rows.chunks(self.glyph_bytes).nth(*index)?;
            glyph
                .chunks(self.stride())
                .rposition(|row| row.iter().any(|&byte| byte != 0))
        });
        last_inked_row.map_or(self.height - self.height / 4, |row| row as i16 + 1)
    }
}

fn ascii_entry(index: usize) -> String {
    let code = u8::try_from(index).ok().filter(u8::is_ascii);
    code.map(char::from).into_iter().collect()
}

/// One glyph's characters. The sequences after them are passed over, since text is composed.
fn read_ucs2_entry(reader: &mut ByteReader<'_>) -> Option<String> {
    const SEQUENCE: u16 = 0xfffe;
    const END: u16 = 0xffff;
    let mut characters = String::new();
    let mut is_in_sequences = false;
    loop {
        match reader.u16()? {
            END => return Some(characters),
            SEQUENCE => is_in_sequences = true,
            _ if is_in_sequences => {}
            code => characters.extend(char::from_u32(code.into())),
        }
    }
}

/// As [`read_ucs2_entry`].
fn read_utf8_entry(reader: &mut ByteReader<'_>) -> Option<String> {
    const SEQUENCE: u8 = 0xfe;
    const END: u8 = 0xff;
    let length = reader.rest.iter().position(|&byte| byte == END)?;
    let entry = reader.bytes(length + 1)?;
    let singles = entry
        .split(|&byte| byte == SEQUENCE || byte == END)
        .next()?;
    str::from_utf8(singles).ok().map(String::from)
}
