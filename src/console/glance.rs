//! The few facts of a feed that the overview, its own page and the metrics all give.

use std::sync::Arc;

use anyhow::Result;
use maud::{Markup, html};

use super::{Shown, Visit};
use crate::clock::Time;
use crate::config::Venue;
use crate::feed::{Feed, Health, View, with_feed};
use crate::language::Language;
use crate::push;
use crate::venue::{FeedId, FeedKind};

pub(super) struct Glance {
    pub(super) health: Health,
    pub(super) summary: String,
    pub(super) on_sale: usize,
    pub(super) snapshot: u32,
    pub(super) bad_reads: u32,
    pub(super) rejected: u64,
    pub(super) is_held: bool,
    pub(super) warnings: Vec<String>,
    pub(super) last_good_read: Option<Time>,
    pub(super) next_read: Option<Time>,
    pub(super) zeroing_at: Option<Time>,
    pub(super) last_pull: Option<Time>,
    pub(super) push: Option<push::Record>,
}

/// A feed, and its glance unless its state is damaged.
pub(super) struct Entry {
    pub(super) id: FeedId,
    pub(super) venue: Arc<Venue>,
    pub(super) glance: Result<Glance>,
}

pub(super) async fn at_all(visit: &Visit) -> Vec<Entry> {
    let mut entries = Vec::new();
    for feed in visit.app.feeds().collect::<Vec<_>>() {
        entries.push(with_feed!(feed, |feed| {
            let glance = async { Glance::of(visit, &feed, &feed.current().await?).await };
            Entry { id: feed.id, venue: feed.venue.clone(), glance: glance.await }
        }));
    }
    entries
}

impl Glance {
    pub(super) async fn of<K: Shown>(
        visit: &Visit,
        feed: &Feed<K>,
        view: &View<K>,
    ) -> Result<Self> {
        Ok(Self {
            health: view.health(),
            summary: K::summary(visit, view),
            on_sale: K::on_sale(view, visit.now),
            snapshot: view.timeline.current().unwrap_or_default().0,
            bad_reads: view.state.bad_reads,
            rejected: view.state.last_read.as_ref().map_or(0, |read| read.rejected),
            is_held: view.state.held.is_some(),
            warnings: K::warnings(&view.snapshot, visit.now),
            last_good_read: view.state.last_good_read,
            next_read: feed.config.schedule.next_after(visit.now),
            zeroing_at: feed.zeroing_at(view),
            last_pull: view.last_pull,
            push: push::status(&visit.app, feed).await?,
        })
    }

    pub(super) fn is_push_failing(&self) -> bool {
        self.push.as_ref().is_some_and(|push| push.error.is_some())
    }

    pub(super) fn needs_attention(&self) -> bool {
        self.health != Health::Good || self.is_push_failing() || !self.warnings.is_empty()
    }

    pub(super) fn badge(&self, t: Language) -> Markup {
        let (tone, french, english) = match self.health {
            Health::NeverRead => ("warn", "Pas encore lu", "Not read yet"),
            Health::Held => ("warn", "Lecture en attente", "Read held"),
            Health::Failed => ("bad", "Lecture en échec", "Read failed"),
            Health::Zeroed => ("bad", "Stock à zéro", "Zeroed"),
            Health::Good if self.is_push_failing() => ("bad", "Envoi en échec", "Push failing"),
            Health::Good if self.needs_attention() => ("warn", "À vérifier", "To check"),
            Health::Good => ("good", "À jour", "Up to date"),
        };
        html! { span.badge.(tone) { (t.pick(french, english)) } }
    }

    pub(super) fn facts(&self, visit: &Visit, venue: &Venue) -> Markup {
        let (t, when) = (visit.t, |time| visit.when(time, venue.zone));
        let fact = |french, english, value: Markup| html! { div { dt { (t.pick(french, english)) } dd { (value) } } };
        html! {
            dl.facts {
                (fact("Dernière bonne lecture", "Last good read", when(self.last_good_read)))
                (fact("Prochaine lecture", "Next read", when(self.next_read)))
                @if self.zeroing_at.is_some() { (fact("Mise à zéro sans lecture", "Zeroing with no read", when(self.zeroing_at))) }
                (fact("Dernier appel de l'API", "Last pull", when(self.last_pull)))
                @if let Some(push) = &self.push {
                    (fact("Dernier envoi", "Last push", when(push.pushed_at)))
                    (fact("Reste à envoyer", "Push backlog", html! { (t.figure(push.waiting)) }))
                }
            }
        }
    }
}

/// `Librairie du Port · Stock`.
pub(super) fn title(venue: &Venue, kind: FeedKind) -> String {
    let kind = match kind {
        FeedKind::Stocks => "Stock",
        FeedKind::Events => "Programme",
    };
    format!("{} · {kind}", venue.label())
}
