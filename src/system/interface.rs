//! How fast bytes pass each network link.

use std::collections::BTreeMap;
use std::fs::read_to_string;
use std::net::IpAddr;
use std::time::Instant;

/// A network interface.
#[derive(Clone, Debug)]
pub struct Interface {
    /// Its best address, if it is up.
    pub address: Option<IpAddr>,
    /// In bytes a second, since the reading before.
    pub received: Option<f64>,
    /// Likewise.
    pub sent: Option<f64>,
}

/// The bytes that each link has received and sent, at one time.
pub struct Traffic {
    time: Instant,
    counts: BTreeMap<String, [u64; 2]>,
}

impl Traffic {
    pub fn now() -> Self {
        Self::parse(
            &read_to_string("/proc/net/dev").unwrap_or_default(),
            Instant::now(),
        )
    }

    fn parse(table: &str, time: Instant) -> Self {
        let link = |line: &str| {
            let (name, counts) = line.rsplit_once(':')?;
            let mut counts = counts.split_whitespace().map(|count| count.parse().ok());
            Some((name.trim().to_owned(), [counts.next()??, counts.nth(7)??]))
        };
        let counts = table.lines().filter_map(link).collect();
        Self { time, counts }
    }

    /// Each link's rates. A count that has fallen, as when a link is made anew, gives none.
    pub fn since(&self, earlier: &Self) -> impl Iterator<Item = (&String, [Option<f64>; 2])> {
        let seconds = (self.time - earlier.time).as_secs_f64();
        self.counts.iter().map(move |(name, counts)| {
            let rate = |way: usize| {
                let bytes = counts[way].checked_sub(earlier.counts.get(name)?[way])?;
                (seconds > 0.0).then(|| bytes as f64 / seconds)
            };
            (name, [rate(0), rate(1)])
        })
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_rate_needs_two_counts_of_which_the_later_is_no_less() {
        let start = Instant::now();
        let earlier = Traffic::parse("face |bytes\n  eth0: 1000 1 0 0 0 0 0 0 500 1 0\n", start);
        let table = "  eth0: 4000 9 0 0 0 0 0 0 20 1 0\n usb0:7 1 0 0 0 0 0 0 7 1 0\n";
        let later = Traffic::parse(table, start + Duration::from_secs(2));
        let rates: Vec<_> = later.since(&earlier).map(|(_, rates)| rates).collect();
        assert_eq!(rates, [[Some(1500.0), None], [None, None]]);
    }
}
