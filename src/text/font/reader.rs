//! Numbers from a binary font file.

/// A position in some bytes. Reading past their end gives `None`.
#[derive(Clone)]
pub struct ByteReader<'a> {
    /// What has not been read yet.
    pub rest: &'a [u8],
    /// The order of the bytes in a number.
    pub is_big_endian: bool,
}

impl<'a> ByteReader<'a> {
    /// Starts at the first of `bytes`.
    pub fn little_endian(bytes: &'a [u8]) -> Self {
        Self {
            rest: bytes,
            is_big_endian: false,
        }
    }

    /// The next `count` bytes.
    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.rest.split_off(..count)
    }

    /// The next byte.
    pub fn u8(&mut self) -> Option<u8> {
        self.number().map(u8::from_le_bytes)
    }

    /// The next two bytes, unsigned.
    pub fn u16(&mut self) -> Option<u16> {
        self.number().map(u16::from_le_bytes)
    }

    /// The next two bytes, signed.
    pub fn i16(&mut self) -> Option<i16> {
        self.number().map(i16::from_le_bytes)
    }

    /// The next four bytes, unsigned.
    pub fn u32(&mut self) -> Option<u32> {
        self.number().map(u32::from_le_bytes)
    }

    /// The next four bytes, as a count or an offset.
    pub fn size(&mut self) -> Option<usize> {
        self.u32()?.try_into().ok()
    }

    /// The bytes of a number, least significant first.
    fn number<const LENGTH: usize>(&mut self) -> Option<[u8; LENGTH]> {
        let mut bytes: [u8; LENGTH] = self.bytes(LENGTH)?.try_into().ok()?;
        if self.is_big_endian {
            bytes.reverse();
        }
        Some(bytes)
    }
}
