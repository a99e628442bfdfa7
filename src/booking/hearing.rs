//! Whether a venue's bookings are heard. Pure; stored as JSON.

use language::Say;
use serde::{Deserialize, Serialize};

use crate::alert::Alert;
use crate::clock::Time;
use crate::incident::{Incidents, OUTAGE_BORNE};
use crate::passculture::Error;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Hearing {
    pub(crate) failing_since: Option<Time>,
    /// When a request for tickets last seemed signed with another key than ours.
    pub(super) wrong_key_at: Option<Time>,
    pub(crate) incidents: Incidents,
}

impl Hearing {
    /// After a poll, which may have failed.
    pub(super) fn note(&mut self, failure: Option<&Error>, now: Time) -> Vec<Alert> {
        self.failing_since = failure.map(|_| self.failing_since.unwrap_or(now).min(now));
        let has_lasted = self.failing_since.is_some_and(|since| now - since >= OUTAGE_BORNE);
        let unheard = failure.filter(|_| has_lasted || self.unheard().is_some());
        self.review(unheard.map(|error| Alert::BookingsUnheard { reason: error.message() }), now)
    }

    pub(super) fn note_a_wrong_key(&mut self, now: Time) -> Vec<Alert> {
        self.wrong_key_at = Some(now);
        self.review(self.unheard(), now)
    }

    fn unheard(&self) -> Option<Alert> {
        let incident = self.incidents.find(|alert| matches!(alert, Alert::BookingsUnheard { .. }));
        incident.map(|incident| incident.alert.clone())
    }

    fn review(&mut self, unheard: Option<Alert>, now: Time) -> Vec<Alert> {
        let wrong_key = self.wrong_key_at.map(|_| Alert::WrongKey);
        self.incidents.review(unheard.into_iter().chain(wrong_key).collect(), now)
    }
}
