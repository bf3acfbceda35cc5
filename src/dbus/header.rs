//! Taking out of a raw message what a later version of D-Bus may put in.

use std::ops::RangeInclusive;

/// Where the length of the header's fields is; the fields follow it.
const FIELDS_LENGTH_AT: usize = 12;
const FIELDS_AT: usize = 16;
const BODY_LENGTH_AT: usize = 4;
const KNOWN_FIELDS: RangeInclusive<u8> = 1..=9;

/// The length of the message that `bytes` start with, if they hold all of it.
pub fn message_length(bytes: &[u8]) -> Option<usize> {
    let length = body_start(bytes)?.checked_add(number_at(bytes, BODY_LENGTH_AT)?)?;
    (length <= bytes.len()).then_some(length)
}

/// `None` if there are none, or if one holds a container, which is not worth walking through.
pub fn without_unknown_fields(message: &[u8]) -> Option<Vec<u8>> {
    let (header, body) = message.split_at_checked(body_start(message)?)?;
    let fields_end = FIELDS_AT + number_at(header, FIELDS_LENGTH_AT)?;
    let mut kept = header.get(..FIELDS_AT)?.to_vec();
    let mut found_unknown = false;
    let mut start = FIELDS_AT;
    while start < fields_end {
        let end = field_end(header, start)?;
        let field = header.get(start..end)?;
        if KNOWN_FIELDS.contains(&field[0]) {
            kept.resize(kept.len().next_multiple_of(8), 0);
            kept.extend(field);
        } else {
            found_unknown = true;
        }
        start = end.next_multiple_of(8);
    }

    let length = u32::try_from(kept.len() - FIELDS_AT).ok()?;
    let length = if is_big_endian(header) {
        length.to_be_bytes()
    } else {
        length.to_le_bytes()
    };
    kept[FIELDS_LENGTH_AT..FIELDS_AT].copy_from_slice(&length);
    kept.resize(kept.len().next_multiple_of(8), 0);
    kept.extend(body);
    found_unknown.then_some(kept)
}

/// A field is its code, the signature of its value, and the value.
fn field_end(header: &[u8], start: usize) -> Option<usize> {
    let value = start + 4;
    let &[_, 1, kind, 0] = header.get(start..value)? else {
        return None;
    };
    let size = match kind {
        b'y' => 1,
        b'n' | b'q' => 2,
        b'b' | b'i' | b'u' | b'h' => 4,
        b'x' | b't' | b'd' => 4 + 8,
        b's' | b'o' => number_at(header, value)?.checked_add(4 + 1)?,
        b'g' => usize::from(*header.get(value)?) + 1 + 1,
        _ => return None,
    };
    value.checked_add(size)
}

fn body_start(bytes: &[u8]) -> Option<usize> {
    let fields_end = number_at(bytes, FIELDS_LENGTH_AT)?.checked_add(FIELDS_AT)?;
    fields_end.checked_next_multiple_of(8)
}

fn number_at(bytes: &[u8], at: usize) -> Option<usize> {
    let number = *bytes.get(at..)?.first_chunk()?;
    let number = if is_big_endian(bytes) {
        u32::from_be_bytes(number)
    } else {
        u32::from_le_bytes(number)
    };
    number.try_into().ok()
}

fn is_big_endian(bytes: &[u8]) -> bool {
    bytes.first() == Some(&b'B')
}
