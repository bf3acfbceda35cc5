//! Telling of the panel's faults, without filling the log if one comes and goes for months.

use std::time::{Duration, Instant};

/// This many failures are told of as they come. After them, there is a pause between reports.
const TOLD_AT_ONCE: u32 = 3;
/// It doubles with each report.
const FIRST_PAUSE: Duration = Duration::from_secs(60);
/// The longest pause. A panel that has worked for this long also starts with a clean record.
const DAY: Duration = Duration::from_secs(24 * 60 * 60);

/// Decides what the log says. A failure lasts from a fault until the panel works again.
#[derive(Default)]
pub struct FaultLog {
    reports: u32,
    last_report: Option<Instant>,
    last_fault: Option<Instant>,
    /// The failures that have ended without a report.
    untold: u64,
    /// While a failure lasts, whether it has been reported.
    is_told: Option<bool>,
}

impl FaultLog {
    /// For each try that fails. If the fault is to be reported now, returns what to add to it.
    pub fn failed(&mut self, now: Instant) -> Option<String> {
        if self.last_fault.is_some_and(|last| now - last >= DAY) {
            self.reports = 0;
        }
        self.last_fault = Some(now);
        let is_too_soon = self
            .last_report
            .is_some_and(|last| now - last < self.pause());
        if *self.is_told.get_or_insert(false) || is_too_soon {
            return None;
        }
        (self.is_told, self.last_report) = (Some(true), Some(now));
        self.reports += 1;
        Some(match std::mem::take(&mut self.untold) {
            0 if self.reports == TOLD_AT_ONCE => {
                " The fault comes and goes, so it is logged less often from now on.".into()
            }
            0 => String::new(),
            untold => format!(" Failures since the last one in this log: {untold}."),
        })
    }

    /// For each time that the panel is found to work. Returns whether to say so.
    pub fn worked(&mut self) -> bool {
        let is_told = self.is_told.take();
        self.untold += u64::from(is_told == Some(false));
        is_told == Some(true)
    }

    fn pause(&self) -> Duration {
        match self.reports.checked_sub(TOLD_AT_ONCE) {
            Some(doublings) => (FIRST_PAUSE * 2u32.saturating_pow(doublings)).min(DAY),
            None => Duration::ZERO,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Fails and recovers once a minute, and returns the reports.
    fn flap(log: &mut FaultLog, start: Instant, minutes: u32) -> Vec<String> {
        let once = |minute| {
            let report = log.failed(start + FIRST_PAUSE * minute);
            assert_eq!(log.worked(), report.is_some());
            report
        };
        (0..minutes).filter_map(once).collect()
    }

    #[test]
    fn a_month_of_flapping_comes_down_to_a_report_a_day() {
        let reports = flap(&mut FaultLog::default(), Instant::now(), 30 * 24 * 60);
        assert!((30..45).contains(&reports.len()), "{}", reports.len());
        assert!(reports[2].contains("comes and goes"));
        assert!(reports[reports.len() - 1].ends_with(": 1439."));
    }

    #[test]
    fn a_fault_that_stays_is_reported_once_when_the_pause_is_over() {
        let (mut log, start) = (FaultLog::default(), Instant::now());
        flap(&mut log, start, 3);
        let tries = (121..1000).map(|second| start + Duration::from_secs(second));
        let reported: Vec<_> = tries.filter(|&time| log.failed(time).is_some()).collect();
        assert_eq!(reported, [start + FIRST_PAUSE * 3]);
    }

    #[test]
    fn a_day_without_a_fault_clears_the_record() {
        let (mut log, start) = (FaultLog::default(), Instant::now());
        flap(&mut log, start, 600);
        assert_eq!(flap(&mut log, start + DAY * 2, 3).len(), 3);
    }
}
