//! A venue's open bookings: as a list, and as slips to put in the books that are set aside.

use chrono::TimeDelta;
use language::{Language, say};
use maud::{Markup, html};

use super::page::{Reply, Visit};
use crate::booking::{self, Booking};
use crate::clock::Time;
use crate::config::Venue;
use crate::error::Result;
use crate::feed::Feeds;
use crate::push::Stakes;

/// On one page.
const MOST_SLIPS: usize = 1000;

pub(super) struct Picking<'a> {
    pub(super) venue: &'a Venue,
    /// Oldest first.
    pub(super) bookings: Vec<Booking>,
    stakes: Stakes,
}

impl<'a> Picking<'a> {
    pub(super) async fn of(visit: &Visit, feeds: &'a Feeds) -> Result<Self> {
        let mut bookings = booking::followed(&visit.app, feeds).await?.bookings;
        bookings.retain(Booking::is_open);
        let stakes = match bookings.iter().any(|booking| booking.ean.is_none()) {
            true => Stakes::of(&visit.app, feeds.venue.siret).await?,
            false => Stakes::default(),
        };
        Ok(Self { venue: &feeds.venue, bookings, stakes })
    }

    /// Seats need no setting aside. The newest come first: the others have been seen to.
    pub(super) fn of_goods(mut self) -> Self {
        self.bookings.retain(|booking| booking.ean.is_some());
        self.bookings.reverse();
        self
    }

    pub(super) fn show(&self, visit: &Visit, most: usize) -> Markup {
        html! {
            ul.picking { @for booking in self.bookings.iter().take(most) { li {
                (describe(visit.language, booking))
                @if let Some((_, start)) = self.stakes.showing_of(booking) { p.quiet { (visit.date(start, self.venue.zone)) } }
                @if let Some(expiry) = booking.expiry() { p.quiet { (say!(visit, "picking_expires", when = visit.distance(expiry))) } }
            } } }
            (visit.more(self.bookings.len(), most, "fournisseur booking list"))
        }
    }
}

pub(super) async fn slips(visit: Visit) -> Reply {
    let list = Picking::of(&visit, visit.venue()?).await.map_err(|error| visit.fault(error))?;
    let Picking { venue, mut bookings, .. } = list.of_goods();
    let days = visit.field("days").parse().ok().and_then(TimeDelta::try_days);
    bookings.retain(|booking| days.is_none_or(|days| visit.now - booking.created <= days));
    let day = |time: Time| time.with_timezone(&venue.zone).date_naive();
    let title = say!(visit, "slips_title");
    let content = html! {
        (visit.back(&format!("/venues/{}", venue.siret), &venue.label()))
        div.screen-only {
            h1 { (title) }
            p.quiet { (say!(visit, "slips_how_to_print")) }
            p.links {
                a href="?days=1" aria-current=[days.and(Some("page"))] { (say!(visit, "slips_of_the_day")) }
                a href="?" aria-current=[days.is_none().then_some("page")] { (say!(visit, "slips_of_all")) }
            }
            @if bookings.is_empty() { p { (say!(visit, "picking_nothing")) } }
        }
        ul.slips { @for booking in bookings.iter().take(MOST_SLIPS) { li {
            p.quiet { "pass Culture · " (venue.label()) }
            p.large { strong { (booking.name.clone().unwrap_or_else(|| say!(visit, "guest_unnamed"))) } }
            (goods(visit.language, booking, None))
            p { (say!(visit, "slip_dates", booked = day(booking.created), until = booking.expiry().map(day))) }
            p.quiet { (say!(visit, "slip_ask_for_the_code")) }
        } } }
        (visit.more(bookings.len(), MOST_SLIPS, "fournisseur booking list"))
    };
    Ok(visit.page(&title, content))
}

pub(super) fn describe(language: Language, booking: &Booking) -> Markup {
    goods(language, booking, booking.name.clone())
}

fn goods(language: Language, booking: &Booking, name: Option<String>) -> Markup {
    let details = [
        name,
        booking.ean.map(|ean| ean.to_string()),
        booking.tariff.clone(),
        Some(say!(language, "price_in_euros", price = booking.price)),
    ];
    html! {
        p.booking {
            strong { (booking.quantity) " × " (booking.title) }
            br;
            (details.into_iter().flatten().collect::<Vec<_>>().join(" · "))
        }
    }
}
