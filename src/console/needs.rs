//! What needs a person, each with the button that sees to it.

use chrono_tz::Tz;
use language::{Message, message, say};
use maud::{Markup, html};

use super::glance::{self, Entry, Glance};
use super::page::Visit;
use crate::alert::{Alert, Doubt, PushFault};
use crate::feed::Health;
use crate::venue::FeedId;

/// One trouble, and what to do about it.
pub(super) struct Need {
    notice: Markup,
    button: Markup,
}

impl Need {
    pub(super) fn of_alert(visit: &Visit, alert: &Alert, feed: FeedId, zone: Tz) -> Self {
        Self {
            notice: glance::notice(visit, alert, feed.siret, zone),
            button: button(visit, alert, feed),
        }
    }

    pub(super) fn show(&self) -> Markup {
        html! { div.need { (self.notice) (self.button) } }
    }
}

pub(super) fn of(visit: &Visit, Entry { id, venue, glance }: &Entry) -> Vec<Need> {
    let need = |tone: &str, text: Message, button| Need {
        notice: html! { p.notice.(tone) { (visit.prose(text)) } },
        button,
    };
    let details = || visit.button(&format!("/feeds/{id}"), message!("need_details"));
    let glance = match glance {
        Ok(glance) => glance,
        Err(error) => return vec![need("bad", error.message(), details())],
    };
    let mut needs = Vec::new();
    if glance.is_held {
        needs.push(need("warn", message!("need_held"), review(visit, *id)));
    } else if glance.health == Health::Failed || glance.bad_reads > 0 {
        needs.push(need("bad", message!("feed_read_failed"), mend(visit, *id)));
    }
    if let Some(cause) = glance.push.as_ref().and_then(|push| push.error.as_ref()) {
        needs.push(need("bad", message!("need_push", cause), details()));
    }
    let alerts = glance.incidents.iter().map(|incident| &incident.alert);
    let alerts = alerts.filter(|alert| !glance::has_its_own_notice(alert));
    needs.extend(alerts.map(|alert| Need::of_alert(visit, alert, *id, venue.zone)));
    if needs.is_empty() {
        needs
            .extend(glance.warnings.iter().map(|warning| need("warn", warning.clone(), details())));
    }
    needs
}

/// Whether anything of it is not as it should be, for a person or for time to mend.
pub(super) fn is_troubled(entry: &Entry) -> bool {
    entry.glance.as_ref().map_or(true, Glance::needs_attention)
}

pub(super) fn all_is_well(visit: &Visit) -> Markup {
    html! { p.notice.good { (say!(visit, "need_nothing")) } }
}

fn button(visit: &Visit, alert: &Alert, feed: FeedId) -> Markup {
    let venue = |errand: &str| format!("/venues/{}/{errand}", feed.siret);
    match alert {
        Alert::BookingsAtStake { cause: Doubt::Relocated, .. } => {
            visit.button("/door", message!("need_names"))
        }
        Alert::BookingsAtStake { cause: Doubt::RejectedRow, .. } | Alert::UnknownValues { .. } => {
            visit.button(&format!("/feeds/{feed}"), message!("need_mend"))
        }
        Alert::Unread => mend(visit, feed),
        Alert::BookingsAtStake { .. } => review(visit, feed),
        Alert::Stale { .. } | Alert::ZeroingNear { .. } | Alert::Zeroed => {
            visit.action(&format!("/feeds/{feed}/sync"), message!("feed_sync_now"))
        }
        Alert::TurnedOff { .. } => visit.button(&venue("republish"), message!("errand_republish")),
        Alert::UnknownOffers { .. } => {
            visit.button(&venue("withdraw-unknown"), message!("errand_withdraw_unknown"))
        }
        Alert::Untended { .. } => visit.button(&venue("withdraw"), message!("errand_withdraw")),
        Alert::PushRefused { cause, .. } if *cause != PushFault::ReadBack => {
            visit.button(&format!("/feeds/{feed}#not-taken"), message!("need_not_taken"))
        }
        _ => visit.button(&format!("/feeds/{feed}"), message!("need_details")),
    }
}

fn review(visit: &Visit, feed: FeedId) -> Markup {
    visit.button(&format!("/feeds/{feed}/held"), message!("feed_review"))
}

fn mend(visit: &Visit, feed: FeedId) -> Markup {
    visit.button(&format!("/feeds/{feed}/mend"), message!("need_mend"))
}
