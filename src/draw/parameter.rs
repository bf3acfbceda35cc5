//! The name and the kind of each field of an operation, for whoever builds entries from text.

/// A field that an operation takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Its key in an entry.
    pub name: &'static str,
    /// What it holds.
    pub kind: FieldKind,
}

/// What a field holds. Its operation may narrow that, as to a size that is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    /// A whole number.
    Integer,
    /// A finite number.
    Number,
    /// The value of a gauge: a number, or no reading.
    Reading,
    /// A list of those.
    Readings,
    /// Whole numbers: x, y, x, y and so on.
    Points,
    /// The rows of a bitmap.
    Bytes,
    /// True or false.
    Flag,
    /// Text for people to read, which can say that there is no reading.
    Text,
    /// Text that is of use only as it is, such as a font's name or what a QR code holds.
    Literal,
    /// One of these words.
    Word(&'static [&'static str]),
}

impl FieldKind {
    /// A field of this kind.
    pub(crate) const fn named(self, name: &'static str) -> Parameter {
        Parameter { name, kind: self }
    }
}

/// The words of a table that gives each word's meaning.
pub(super) const fn words<T, const N: usize>(table: &[(&'static str, T); N]) -> [&'static str; N] {
    let mut words = [""; N];
    let mut index = 0;
    while index < N {
        words[index] = table[index].0;
        index += 1;
    }
    words
}
