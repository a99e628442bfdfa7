//! The alerts that time alone brings. Pure.

use chrono::TimeDelta;
use serde::{Deserialize, Serialize};

use crate::alert::Alert;
use crate::clock::Time;

const NOTICE_OF_ZEROING: TimeDelta = TimeDelta::hours(12);
const SILENCE_BORNE: TimeDelta = TimeDelta::hours(48);

/// What has been told already, so that each incident is told once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Vigil {
    zeroing_told: Option<Time>,
    /// The pull after which there was none.
    silence_told: Option<Time>,
}

impl Vigil {
    /// `zeroing` is given only when no read is likely to prevent it.
    pub(super) fn keep(
        &mut self,
        zeroing: Option<Time>,
        last_pull: Option<Time>,
        now: Time,
    ) -> Vec<Alert> {
        let mut alerts = Vec::new();
        if let Some(zeroing_at) = zeroing.filter(|&at| (at - NOTICE_OF_ZEROING..at).contains(&now))
            && self.zeroing_told.replace(zeroing_at) != zeroing
        {
            alerts.push(Alert::ZeroingNear { zeroing_at });
        }
        match (self.silence_told, last_pull) {
            (None, Some(pull)) if now - pull >= SILENCE_BORNE => {
                self.silence_told = last_pull;
                alerts.push(Alert::NotPulled);
            }
            (Some(told), Some(pull)) if pull > told && now - pull < SILENCE_BORNE => {
                self.silence_told = None;
                alerts.push(Alert::PulledAgain);
            }
            _ => {}
        }
        alerts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hour(n: i64) -> Time {
        Time::UNIX_EPOCH + TimeDelta::hours(n)
    }

    #[test]
    fn a_zeroing_is_announced_once_before_it_comes() {
        let mut vigil = Vigil::default();
        let told = [35, 36, 40, 49].map(|now| vigil.keep(Some(hour(48)), None, hour(now)).len());
        assert_eq!(told, [0, 1, 0, 0]);
    }

    #[test]
    fn a_silence_and_its_end_are_told_once_each() {
        let mut vigil = Vigil::default();
        let told = [(0, 47), (0, 48), (0, 90), (91, 91), (92, 92)]
            .map(|(pull, now)| vigil.keep(None, Some(hour(pull)), hour(now)));
        assert_eq!(
            told,
            [vec![], vec![Alert::NotPulled], vec![], vec![Alert::PulledAgain], vec![]]
        );
    }
}
