//! How a feed's pushes have gone. Pure; stored as JSON, and shown by `status --json`.

use serde::{Deserialize, Serialize};

use super::Summary;
use crate::alert::Alert;
use crate::clock::Time;
use crate::passculture::Error;
use crate::snapshot::Number;

const REFUSALS_KEPT: usize = 1000;
/// An outage that passes by itself troubles nobody.
const OUTAGE_BORNE: chrono::TimeDelta = chrono::TimeDelta::hours(1);

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Record {
    /// The last snapshot that was pushed to its end, and when.
    pub(crate) snapshot: Option<Number>,
    pub(crate) pushed_at: Option<Time>,
    pub(crate) waiting: usize,
    pub(crate) error: Option<String>,
    pub(crate) failing_since: Option<Time>,
    pub(crate) refused: Vec<Refused>,
    pub(crate) refused_count: usize,
    alerted: bool,
}

/// Something that is not on sale, or not as the source has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Refused {
    /// An EAN, or an event's title.
    pub(crate) what: String,
    pub(crate) why: String,
    /// Every shop has articles that pass Culture does not sell; that is no incident.
    pub(crate) is_routine: bool,
}

impl Record {
    pub(super) fn note(
        &mut self,
        snapshot: Option<Number>,
        outcome: Result<&Summary, &Error>,
        now: Time,
    ) -> Option<Alert> {
        let trouble = match outcome {
            Ok(Summary { refused, .. }) => {
                (self.snapshot, self.pushed_at, self.error, self.failing_since) =
                    (snapshot, Some(now), None, None);
                self.refused_count = refused.len();
                self.refused = refused.iter().take(REFUSALS_KEPT).cloned().collect();
                refused.iter().find(|one| !one.is_routine).map(Refused::to_string)
            }
            Err(error) => {
                self.error = Some(error.to_string());
                let since = *self.failing_since.get_or_insert(now);
                let may_pass = matches!(error, Error::Unsent(_) | Error::Unsure(_))
                    || matches!(error, Error::Refused(r) if r.status == 429);
                if may_pass && now - since < OUTAGE_BORNE {
                    return None;
                }
                self.error.clone()
            }
        };
        match (std::mem::replace(&mut self.alerted, trouble.is_some()), trouble) {
            (false, Some(reason)) => Some(Alert::PushRefused { reason }),
            (true, None) => Some(Alert::PushRecovered),
            _ => None,
        }
    }
}

impl std::fmt::Display for Refused {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}: {}", self.what, self.why)
    }
}
