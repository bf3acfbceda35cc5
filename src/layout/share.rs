//! Sharing out a length.

/// Raises `sizes` towards their `demands`, the smallest first, while their sum stays within `room`.
///
/// So what is short gets all that it asks for, and what is long ends up equal.
pub fn raise(sizes: &mut [i64], demands: impl IntoIterator<Item = i64>, room: i64) {
    let demands: Vec<i64> = demands.into_iter().collect();
    let at_level = |size: i64, demand: i64, level: i64| size.max(demand.min(level));
    let total_at = |level: i64| -> i64 {
        let pairs = sizes.iter().zip(&demands);
        pairs
            .map(|(&size, &demand)| at_level(size, demand, level))
            .sum()
    };
    let (mut level, mut too_high) = (0, room + 1);
    while too_high - level > 1 {
        let middle = (level + too_high) / 2;
        if total_at(middle) <= room {
            level = middle;
        } else {
            too_high = middle;
        }
    }
    let mut odd_dots = room - total_at(level);
    for (size, &demand) in sizes.iter_mut().zip(&demands) {
        *size = at_level(*size, demand, level);
        if odd_dots > 0 && *size == level && demand > level {
            *size += 1;
            odd_dots -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_get_their_wish_and_the_long_share_the_rest() {
        let mut sizes = [0, 0, 0, 30];
        raise(&mut sizes, [10, 500, i64::MAX, 5], 101);
        assert_eq!(sizes, [10, 31, 30, 30]);
    }
}
