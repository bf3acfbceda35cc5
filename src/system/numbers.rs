//! Small sums and files that several readers share.

use std::path::Path;

use crate::program::files;

/// `None` of nothing.
pub fn percent(part: u64, whole: u64) -> Option<f64> {
    (whole > 0).then(|| 100.0 * part as f64 / whole as f64)
}

/// The finite number that a small file begins with.
pub fn first_number(path: &Path) -> Option<f64> {
    let bytes = files::read(path, 4096).ok()?;
    let word = str::from_utf8(&bytes).ok()?.split_whitespace().next()?;
    word.parse().ok().filter(|number: &f64| number.is_finite())
}
