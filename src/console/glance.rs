//! The few facts of a feed that the overview, its own page and the metrics all give.

use std::sync::Arc;

use chrono_tz::Tz;
use language::{Message, message, say};
use maud::{Markup, html};

use super::{Shown, Visit};
use crate::alert::{Alert, Gravity, Letter, PushFault};
use crate::clock::Time;
use crate::config::Venue;
use crate::error::Result;
use crate::feed::{Feed, Feeds, Health, View, with_feed};
use crate::incident::Incident;
use crate::push::{self, withdrawal};
use crate::venue::{FeedId, FeedKind, Siret};
use crate::vitals::{Lag, Vitals};

pub(super) struct Glance {
    pub(super) health: Health,
    pub(super) summary: Message,
    pub(super) on_sale: usize,
    pub(super) snapshot: u32,
    pub(super) bad_reads: u32,
    pub(super) rejected: u64,
    pub(super) is_held: bool,
    pub(super) warnings: Vec<Message>,
    pub(super) last_good_read: Option<Time>,
    pub(super) next_read: Option<Time>,
    pub(super) zeroing_at: Option<Time>,
    pub(super) last_pull: Option<Time>,
    pub(super) export_made_at: Option<Time>,
    pub(super) polled_at: Option<Time>,
    pub(super) push: Option<push::Record>,
    pub(super) incidents: Vec<Incident>,
    pub(super) lag: Option<Lag>,
}

/// A feed, and its glance unless its state is damaged.
pub(super) struct Entry {
    pub(super) id: FeedId,
    pub(super) venue: Arc<Venue>,
    pub(super) glance: Result<Glance>,
}

pub(super) async fn at(visit: &Visit, venues: &[Feeds]) -> Vec<Entry> {
    let mut entries = Vec::new();
    for feed in venues.iter().flat_map(Feeds::each).collect::<Vec<_>>() {
        entries.push(with_feed!(feed, |feed| {
            let glance = async { Glance::of(visit, &feed, &feed.current().await?).await };
            Entry { id: feed.id, venue: feed.venue.clone(), glance: glance.await }
        }));
    }
    entries
}

/// The feeds that the visitor may see, and that are on sale though no longer pushed.
pub(super) async fn untended(visit: &Visit) -> Vec<(FeedId, Alert)> {
    let mut feeds = withdrawal::untended(&visit.app).await.unwrap_or_default();
    feeds.retain(|(feed, _)| visit.access.opens(feed.siret));
    feeds
}

impl Glance {
    pub(super) async fn of<K: Shown>(
        visit: &Visit,
        feed: &Feed<K>,
        view: &View<K>,
    ) -> Result<Self> {
        let Vitals { push, polled_at, incidents, lag } = Vitals::of(&visit.app, feed, view).await?;
        let on_sale = K::on_sale(view, visit.now);
        Ok(Self {
            health: view.health(),
            summary: K::summary(on_sale),
            on_sale,
            snapshot: view.timeline.current().unwrap_or_default().0,
            bad_reads: view.state.bad_reads,
            rejected: view.state.last_read.as_ref().map_or(0, |read| read.rejected),
            is_held: view.state.held.is_some(),
            warnings: K::warnings(&view.snapshot, visit.now),
            last_good_read: view.state.last_good_read,
            next_read: feed.config.schedule.next_after(visit.now),
            zeroing_at: feed.zeroing_at(view),
            last_pull: view.last_pull,
            export_made_at: view.state.export.as_ref().map(|export| export.made),
            polled_at,
            push,
            incidents,
            lag,
        })
    }

    pub(super) fn needs_attention(&self) -> bool {
        self.lag.is_some() || !self.incidents.is_empty() || !self.warnings.is_empty()
    }

    pub(super) fn badge(&self, visit: &Visit) -> Markup {
        let (tone, label) = match (self.health, self.lag) {
            (Health::NeverRead, _) => ("warn", message!("badge_never_read")),
            (Health::Held, _) => ("warn", message!("badge_held")),
            (Health::Failed, _) => ("bad", message!("badge_failed")),
            (Health::Zeroed, _) => ("bad", message!("badge_zeroed")),
            (_, Some(Lag::Read)) => ("warn", message!("badge_to_read_again")),
            (_, Some(Lag::Withdrawn)) => ("warn", message!("badge_withdrawn")),
            (_, Some(Lag::StaleExport)) => ("bad", message!("badge_stale")),
            (_, Some(Lag::PushFailing)) => ("bad", message!("badge_push_failing")),
            (_, Some(Lag::PushWaiting)) => ("warn", message!("badge_push_waiting")),
            (_, Some(Lag::BookingsUnheard)) => ("warn", message!("badge_bookings_unheard")),
            _ if self.needs_attention() => ("warn", message!("badge_to_check")),
            _ => ("good", message!("badge_up_to_date")),
        };
        html! { span.badge.(tone) { (visit.say(label)) } }
    }

    pub(super) fn facts(&self, visit: &Visit, venue: &Venue) -> Markup {
        let fact =
            |label: Message, value| html! { div { dt { (visit.say(label)) } dd { (value) } } };
        let time = |label, time| fact(label, visit.when(time, venue.zone));
        html! {
            dl.facts {
                @if self.export_made_at.is_some() { (time(message!("fact_export_made"), self.export_made_at)) }
                (time(message!("fact_last_good_read"), self.last_good_read))
                (time(message!("fact_next_read"), self.next_read))
                @if self.zeroing_at.is_some() { (time(message!("fact_zeroing"), self.zeroing_at)) }
                (time(message!("fact_last_pull"), self.last_pull))
                @if self.polled_at.is_some() { (time(message!("fact_bookings_polled"), self.polled_at)) }
                @if let Some(push) = &self.push {
                    (time(message!("fact_last_push"), push.pushed_at))
                    (fact(message!("fact_push_backlog"), html! { (visit.say(push.waiting)) }))
                }
            }
        }
    }
}

/// These are shown from their first moment, before they are incidents.
pub(super) fn has_its_own_notice(alert: &Alert) -> bool {
    matches!(
        alert,
        Alert::Held { .. }
            | Alert::BadReads { .. }
            | Alert::PushRefused { cause: PushFault::Outage, .. }
    )
}

/// An incident, in the words of its letter.
pub(super) fn notice(visit: &Visit, alert: &Alert, siret: Siret, zone: Tz) -> Markup {
    let Letter { headline, body } = alert.letter(siret, zone, visit.language);
    let tone = if alert.gravity() == Gravity::Grave { "bad" } else { "warn" };
    html! { p.notice.incident.(tone) { strong { (as_a_sentence(&headline)) } " " (visit.prose(body)) } }
}

fn as_a_sentence(clause: &str) -> String {
    let mut letters = clause.chars();
    let capital: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    let stop = if clause.ends_with('?') { "" } else { "." };
    format!("{capital}{}{stop}", letters.as_str())
}

/// `Librairie du Port · Stock`.
pub(super) fn title(visit: &Visit, venue: &Venue, kind: FeedKind) -> String {
    match kind {
        FeedKind::Stocks => say!(visit, "title_of_stock", venue = venue.label()),
        FeedKind::Events => say!(visit, "title_of_programme", venue = venue.label()),
    }
}
