//! Seven days of a programme: each showing's seats, its bookings, and what pass Culture offers of it.

use axum::http::StatusCode;
use axum::response::Response;
use chrono::{Datelike, Days, NaiveDate};
use language::{Message, Say, message, say};
use maud::{Markup, html};

use super::page::{Reply, Visit};
use crate::config::Venue;
use crate::error::Result;
use crate::feed::{AnyFeed, Feed};
use crate::programme::{Entry, Events, Fate};
use crate::push::{self, Houses, OfferState, Offered};

const WEEK: Days = Days::new(7);
/// A multiplex has a hundred a day.
const MOST_SHOWINGS: usize = 1500;

struct Row<'a> {
    entry: Entry<'a>,
    fate: Fate<'a>,
    /// `None` if the venue is not pushed.
    offered: Option<Offered>,
    /// Why pass Culture does not take its event, if that is known.
    refusal: Option<Message>,
}

pub(super) async fn show(visit: Visit) -> Reply {
    let AnyFeed::Events(feed) = visit.feed()? else {
        return Err(visit.refusal(StatusCode::NOT_FOUND));
    };
    page(&visit, &feed).await.map_err(|error| visit.fault(error))
}

async fn page(visit: &Visit, feed: &Feed<Events>) -> Result<Response> {
    let (venue, view) = (&feed.venue, feed.current().await?);
    let day_of = |entry: Entry| entry.showing.timing.start.with_timezone(&venue.zone).date_naive();
    let asked = visit
        .field("from")
        .parse()
        .ok()
        .filter(|day: &NaiveDate| (2000..3000).contains(&day.year()));
    let first = asked.unwrap_or(visit.now.with_timezone(&venue.zone).date_naive());
    let houses = match visit.app.venue(venue.siret).filter(|_| venue.push) {
        Some(feeds) => Houses::of(&visit.app, feeds).await?,
        None => None,
    };
    let (board, push) = (houses.as_ref().map(Houses::board), push::status(&visit.app, feed).await?);
    let refused = push.as_ref().map_or(&[][..], |push| &push.refused);
    let mut showings: Vec<_> = view
        .snapshot
        .fates()
        .filter(|&(entry, _)| (first..first + WEEK).contains(&day_of(entry)))
        .collect();
    showings.sort_by_key(|(entry, _)| (entry.showing.timing.start, entry.title));
    let rows = showings.iter().take(MOST_SHOWINGS).map(|&(entry, fate)| {
        let refusal = refused.iter().find(|one| one.what == entry.title.message());
        let offered = board.as_ref().map(|board| board(entry));
        Row { entry, fate, offered, refusal: refusal.map(|one| one.why.message()) }
    });
    let rows: Vec<_> = rows.collect();
    let next = view.snapshot.entries().map(day_of).filter(|&day| day >= first + WEEK).min();

    let title = say!(visit, "week_title", first);
    let content = html! {
        (visit.back(&format!("/venues/{}", venue.siret), &venue.label()))
        h1 { (title) }
        p.links {
            a #earlier href={ "?from=" (first - WEEK) } { (say!(visit, "week_before")) }
            a #later href={ "?from=" (first + WEEK) } { (say!(visit, "week_after")) }
        }
        @if push.as_ref().is_some_and(|push| push.waiting > 0) { p.notice.warn { (say!(visit, "book_push_waiting")) } }
        @if rows.is_empty() {
            p { (say!(visit, "week_is_empty")) " " @if let Some(day) = next { a href={ "?from=" (day) } { (say!(visit, "week_next_showing", day)) } } }
        }
        @for day in rows.chunk_by(|a, b| day_of(a.entry) == day_of(b.entry)) {
            section.card {
                h2 { (visit.say(day_of(day[0].entry))) }
                ul.showings { @for row in day { (row.show(visit, venue)) } }
            }
        }
        (visit.more(showings.len(), MOST_SHOWINGS, "fournisseur export"))
    };
    Ok(visit.page(&title, content))
}

impl Row<'_> {
    fn show(&self, visit: &Visit, venue: &Venue) -> Markup {
        let Entry { title, showing, .. } = self.entry;
        let place = showing.terms().address.as_ref().map(ToString::to_string);
        let places = showing.timing.room.as_deref().map(String::from).into_iter().chain(place);
        let (tone, standing) = self.standing(visit);
        let is_to_come = self.entry.is_to_come(visit.now);
        let figure = |label: Message, seats: Option<u32>| {
            html! {
                div { dt { (visit.say(label)) } dd { @match seats { Some(seats) => (visit.say(seats)), None => (say!(visit, "week_unlimited")) } } }
            }
        };
        html! {
            li {
                div {
                    strong { (showing.timing.start.with_timezone(&venue.zone).format("%H:%M")) " " (title) }
                    @for place in places { span.quiet { " · " (place) } }
                    div { span.badge.(tone) { (visit.say(standing)) } }
                    @if let Some(reason) = self.reason(visit).filter(|_| is_to_come) { div.quiet { (visit.prose(reason)) } }
                }
                dl {
                    @if self.entry.cancellation.is_none() { (figure(message!("week_seats"), showing.timing.seats)) }
                    @if let Some(Offered { booked, left, .. }) = self.offered {
                        (figure(message!("week_booked"), Some(booked)))
                        @if is_to_come { (figure(message!("week_left"), left)) }
                    }
                }
            }
        }
    }

    /// What pass Culture has comes first, since that is what can be booked.
    fn standing(&self, visit: &Visit) -> (&'static str, Message) {
        let state = self.offered.map(|offered| offered.state);
        match (state, self.fate) {
            (_, Fate::OnSale(_)) if !self.entry.is_to_come(visit.now) => {
                ("accent", message!("showing_past"))
            }
            (Some(state), Fate::OnSale(_)) if state.can_be_booked() => ("good", state.message()),
            (Some(state), _) if state.can_be_booked() => ("bad", message!("week_yet_to_close")),
            (_, Fate::Cancelled(_)) => ("bad", message!("week_cancelled")),
            (_, Fate::Closed(..)) => ("warn", message!("showing_closed")),
            (Some(OfferState::Announced), _) => ("accent", OfferState::Announced.message()),
            (Some(state), _) => ("warn", state.message()),
            (None, _) if self.entry.showing.timing.seats == Some(0) => {
                ("warn", message!("showing_full"))
            }
            (None, _) => ("good", message!("showing_offered")),
        }
    }

    fn reason(&self, visit: &Visit) -> Option<Message> {
        let opens = self.entry.showing.terms().sales_open.filter(|&opens| opens > visit.now);
        let ground = self.entry.cancellation.map(|one| one.ground.message());
        (ground.or(self.entry.showing.kept.map(|absence| absence.message())))
            .or(opens.map(|opens| message!("week_opens", when = visit.distance(opens))))
            .or(self.refusal.clone())
    }
}
