use chrono::TimeDelta;

use super::Number;
use crate::clock::Time;

/// Pulls are recorded no more often than this.
pub(crate) const PULL_PRECISION: TimeDelta = TimeDelta::minutes(1);

/// When each recent snapshot became visible, oldest first.
///
/// A snapshot is committed first and dated afterwards, so its date is never earlier than a
/// crawl that could not see it. Until it has a date, it counts as newer than any crawl.
#[derive(Clone, Debug, Default)]
pub(crate) struct Timeline(pub(crate) Vec<(Number, Option<Time>)>);

impl Timeline {
    /// The newest snapshot that a crawl started at `start` has surely seen.
    pub(crate) fn seen_by(&self, start: Time) -> Number {
        let is_older = |date: Time| date.timestamp_millis() < start.timestamp_millis();
        let seen = self.0.iter().take_while(|(_, date)| date.is_some_and(is_older));
        seen.last().map(|&(number, _)| number).unwrap_or_default()
    }

    pub(crate) fn current(&self) -> Option<Number> {
        self.0.last().map(|&(number, _)| number)
    }

    pub(crate) fn awaits_a_date(&self) -> bool {
        self.0.last().is_some_and(|(_, date)| date.is_none())
    }

    /// The date for what was seen committed before `now`. Should the clock have been set back, it
    /// is still no earlier than the last date, nor than the last crawl.
    pub(crate) fn next_date(&self, now: Time, last_pull: Option<Time>) -> Time {
        let last_date = self.0.iter().rev().find_map(|&(_, date)| date);
        let last_crawl = last_pull.filter(|&pull| pull > now).map(|pull| pull + PULL_PRECISION);
        last_date.into_iter().chain(last_crawl).fold(now, Time::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clock::at;

    #[test]
    fn a_crawl_has_seen_only_what_was_dated_before_it_began() {
        let timeline = Timeline(vec![
            (Number(7), Some(at("2031-03-14T02:00:00.500Z"))),
            (Number(8), Some(at("2031-03-15T02:00:00Z"))),
            (Number(9), None),
        ]);
        for (start, seen) in [
            ("2031-03-14T02:00:00Z", 0),
            ("2031-03-14T02:00:01Z", 7),
            ("2031-03-15T02:00:00.0004Z", 7),
            ("2099-01-01T00:00:00Z", 8),
        ] {
            assert_eq!(timeline.seen_by(at(start)), Number(seen), "{start}");
        }
    }
}
