//! The datasheets' rules, and a referee for those that concern only the times of edges.

use std::collections::BTreeMap;
use std::time::Duration;

use super::pin::{ADDRESS, DATA_BUS, Pin};

/// A demand of the datasheets. Each variant says how it was broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// RS, R/W or a chip select changed less than 140 ns before E rose.
    AddressSetup,
    /// The data of a write changed less than 140 ns before E rose.
    DataSetup,
    /// E was high for less than 450 ns, or than a [`Fault::Pulse`](super::Fault::Pulse) asks.
    EnableHigh,
    /// E was low for less than 450 ns.
    EnableLow,
    /// E rose twice within 1,000 ns.
    EnableCycle,
    /// A line changed while E was high, or too soon after it fell.
    Hold,
    /// /RES was low for less than 1,000 ns.
    ResetPulse,
    /// The data lines were read within 320 ns of the rise of E.
    ReadTooEarly,
    /// A busy controller was sent something, and dropped it.
    SentWhileBusy,
    /// A controller in reset was sent something, and dropped it.
    SentInReset,
    /// Data was written past column 63, where the sheets disagree.
    ColumnOverrun,
    /// A byte was sent that is no instruction.
    UnknownInstruction,
    /// Two controllers drove the bus at once.
    TwoReaders,
    /// The host and the panel drove the bus at once.
    Contention,
}

#[derive(Default)]
pub struct RuleChecker {
    pub broken: BTreeMap<Rule, u64>,
    address_changed: Option<Duration>,
    data_changed: Option<Duration>,
    enable_rose: Option<Duration>,
    enable_fell: Option<Duration>,
    reset_fell: Option<Duration>,
}

impl RuleChecker {
    pub fn blame(&mut self, rule: Rule) {
        *self.broken.entry(rule).or_default() += 1;
    }

    /// Judges one change of the pins. Pins that change together are no time apart.
    pub fn watch(&mut self, now: Duration, before: u32, after: u32) {
        let changed = before ^ after;
        let rose = after & !before;
        let fell = before & !after;
        let writing = !Pin::Rw.is_in(before & after);
        if changed & ADDRESS != 0 {
            self.address_changed = Some(now);
        }
        if changed & DATA_BUS != 0 {
            self.data_changed = Some(now);
        }
        let must_hold = if writing { ADDRESS | DATA_BUS } else { ADDRESS };
        if changed & must_hold != 0 {
            if Pin::E.is_in(before) {
                self.blame(Rule::Hold);
            }
            self.require(Rule::Hold, self.enable_fell, now, 10);
        }
        if Pin::E.is_in(rose) {
            self.require(Rule::AddressSetup, self.address_changed, now, 140);
            if writing {
                self.require(Rule::DataSetup, self.data_changed, now, 140);
            }
            self.require(Rule::EnableLow, self.enable_fell, now, 450);
            self.require(Rule::EnableCycle, self.enable_rose, now, 1000);
            self.enable_rose = Some(now);
        }
        if Pin::E.is_in(fell) {
            self.require(Rule::EnableHigh, self.enable_rose, now, 450);
            self.enable_fell = Some(now);
        }
        if Pin::Reset.is_in(fell) {
            self.reset_fell = Some(now);
        }
        if Pin::Reset.is_in(rose) {
            self.require(Rule::ResetPulse, self.reset_fell, now, 1000);
        }
    }

    /// Whether the panel's answer has had time to appear.
    pub fn allows_read(&mut self, now: Duration) -> bool {
        self.require(Rule::ReadTooEarly, self.enable_rose, now, 320)
    }

    fn require(
        &mut self,
        rule: Rule,
        since: Option<Duration>,
        now: Duration,
        nanoseconds: u64,
    ) -> bool {
        let kept = since.is_none_or(|since| now >= since + Duration::from_nanos(nanoseconds));
        if !kept {
            self.blame(rule);
        }
        kept
    }
}
