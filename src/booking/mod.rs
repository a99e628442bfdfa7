//! Bookings: hearing of them, holding what is booked, and validating at the till.
//!
//! Notifications, polls and the till each bring an [`Update`] of a [`Booking`] to a venue's
//! [`Ledger`]. The ledger notes as a [`Movement`] how that has moved pass Culture's count, which a
//! push needs to know. The holds on the venue's feeds are then made to follow the ledger, and so
//! is each [`ticket`] that we have issued.

mod hearing;
mod ledger;
mod movements;
pub(crate) mod notification;
mod record;
mod takings;
pub(crate) mod ticket;
pub(crate) mod till;
mod verdict;

use chrono::TimeDelta;

use crate::alert::{Alert, Notice};
use crate::app::App;
use crate::clock::Time;
use crate::config::Admission;
use crate::error::Result;
use crate::feed::{Feeds, with_feed};
use crate::passculture::{self, Client, Priority, VenueId};
use crate::snapshot::Item;
use crate::venue::FeedKind;
use ticket::Ticket;

pub(crate) use ledger::Ledger;
pub(crate) use movements::{Change, Movement};
pub(crate) use record::{Booking, Deducted, Status, Update, one_line};
pub(crate) use takings::{Sum, Week};

const KEY: &str = "ledger";

pub(crate) async fn ledger(app: &App, venue: &Feeds) -> Result<Ledger> {
    stored_ledger(app, &app.client()?.scope("bookings", venue.venue.siret)).await
}

pub(crate) async fn stored_ledger(app: &App, scope: &str) -> Result<Ledger> {
    Ok(app.store.record(scope, KEY).await?.unwrap_or_default())
}

/// Stores what `amend` does to the ledger, durably, with the alerts that it gives.
async fn amend(
    app: &App,
    venue: &Feeds,
    amend: impl FnOnce(&mut Ledger, Time) -> Vec<Alert>,
) -> Result<()> {
    let client = app.client()?;
    let siret = venue.venue.siret;
    // Under a clock that is behind, a collection would seem older than the export before it.
    let now = app.clock.now() + client.skew().unwrap_or_default().max(TimeDelta::zero());
    let stock = match &venue.stocks {
        Some(feed) => feed.view().await.ok(),
        None => None,
    };
    let counted = stock.as_ref().map(|view| view.state.counted());
    let is_still_held = |booking: &Booking| {
        let hold = booking.hold(Deducted::at(&venue.venue)).filter(|_| booking.ean.is_some());
        hold.zip(counted).is_some_and(|(hold, counted)| hold.stands(counted))
    };
    let notice = |alert: Alert| {
        let feed = venue.only_kind().filter(|_| !matches!(alert, Alert::NewBooking { .. }));
        Notice { siret, feed, at: app.clock.now(), alert }
    };
    let mut has_erased = false;
    let amend = |ledger: &mut Ledger| {
        ledger.upgrade(now);
        let alerts = amend(ledger, now);
        has_erased = ledger.age(now, client.settings.erase_after, venue.venue.zone, is_still_held);
        alerts.into_iter().map(notice).collect()
    };
    app.store.update(&client.scope("bookings", siret), KEY, amend).await?;
    if has_erased {
        app.store.scrub().await?;
    }
    Ok(())
}

fn announce(new: impl IntoIterator<Item = Booking>) -> Vec<Alert> {
    let alert = |Booking { title, quantity, .. }| Alert::NewBooking { title, quantity };
    new.into_iter().map(alert).collect()
}

/// Once this returns, the update is safe. Holds that cannot follow now do at the next poll.
pub(crate) async fn hear(app: &App, venue: &Feeds, update: Update) -> Result<()> {
    amend(app, venue, |ledger, now| announce(ledger.hear(update, now))).await?;
    if let Err(error) = hold(app, venue).await {
        tracing::error!(venue = %venue.venue.siret, "a booking is recorded, but not yet held: {error}");
    }
    Ok(())
}

pub(crate) async fn note_a_wrong_key(app: &App, venue: &Feeds) -> Result<()> {
    amend(app, venue, |ledger, _| ledger.hearing.note_a_wrong_key(app.clock.now())).await
}

pub(crate) async fn poll(app: &App, venue: &Feeds) -> passculture::Result<()> {
    poll_through(&app.client_of(&venue.venue)?.at(Priority::Poll), app, venue).await
}

/// Nobody is waiting for it.
pub(crate) async fn poll_in_its_round(app: &App, venue: &Feeds) -> passculture::Result<()> {
    poll_through(&app.client_of(&venue.venue)?.at(Priority::Round), app, venue).await
}

/// For someone who waits, and can do without it.
pub(crate) async fn poll_briefly(app: &App, venue: &Feeds) -> passculture::Result<()> {
    poll_through(&app.client_of(&venue.venue)?.at(Priority::Till).briefly(), app, venue).await
}

/// Reconciles the ledger with pass Culture's list: nothing is sent when a booking expires or is
/// validated, and a notification may be lost. With no key, or no answer, the ledger still ages.
pub(crate) async fn poll_through(
    client: &Client,
    app: &App,
    venue: &Feeds,
) -> passculture::Result<()> {
    let (siret, asked_at) = (venue.venue.siret, app.clock.now());
    let (known, tickets) = (ledger(app, venue).await?, ticket::all(app, siret).await?);
    let mut poll = known.next_poll(asked_at);
    let needed = ticket::first_id_needed(&tickets, &known, asked_at);
    poll.first_id = needed.into_iter().fold(poll.first_id, i64::min);
    let (listed, failure) = match list(client, venue, poll.first_id).await {
        Ok(listed) => (listed, None),
        Err(error) => (None, Some(error)),
    };
    let is_listed = listed.is_some();
    let mut restores = 0;
    for feed in venue.each() {
        restores = restores.max(with_feed!(feed, |feed| feed.view().await?.state.restores()));
    }
    let reconcile = |ledger: &mut Ledger, now| {
        let mut alerts = Vec::new();
        if let Some(listed) = listed {
            ledger.restores = restores;
            alerts = announce(ledger.reconcile(listed, poll, now));
        }
        let is_mended = |since| {
            venue.venue.offers.admission != Admission::Ticket
                || tickets.iter().any(|ticket| ticket.is_valid() && ticket.since > since)
        };
        ledger.hearing.wrong_key_at.take_if(|at| is_mended(*at));
        alerts.extend(ledger.hearing.note(failure.as_ref(), now));
        alerts
    };
    amend(app, venue, reconcile).await?;
    if is_listed && !tickets.is_empty() {
        review_tickets(app, venue, &tickets, asked_at).await?;
    }
    hold(app, venue).await?;
    failure.map_or(Ok(()), Err)
}

/// A seat that a voided ticket frees is noted as a movement, so that a push puts it back on sale.
async fn review_tickets(
    app: &App,
    venue: &Feeds,
    tickets: &[Ticket],
    asked_at: Time,
) -> Result<()> {
    let listed = ledger(app, venue).await?;
    let freed = ticket::review(app, venue.venue.siret, tickets, &listed, asked_at).await?;
    if freed.is_empty() {
        return Ok(());
    }
    let note = |ledger: &mut Ledger, now| {
        freed
            .into_iter()
            .for_each(|date| ledger.movements.add(Item::Date(date), Change::Unknown, now));
        Vec::new()
    };
    amend(app, venue, note).await
}

/// `None` with no key.
async fn list(
    client: &Client,
    venue: &Feeds,
    first_id: i64,
) -> passculture::Result<Option<Vec<Update>>> {
    if client.settings.api_key.is_none() {
        return Ok(None);
    }
    let listed = client.bookings(client.venue_id(&venue.venue).await?, first_id).await?;
    Ok(Some(listed.into_iter().map(Update::from).collect()))
}

/// Makes the holds on a venue's feeds those of its ledger.
pub(crate) async fn hold(app: &App, venue: &Feeds) -> Result<()> {
    for feed in venue.each() {
        let is_its_own = |item| {
            matches!(
                (item, feed.id().kind),
                (Item::Product(_), FeedKind::Stocks) | (Item::Date(_), FeedKind::Events)
            )
        };
        // Looked at again after each write, in case another writer's newer holds were overwritten.
        loop {
            let ledger = followed(app, venue).await?;
            let holds =
                ledger.holds(Deducted::at(&venue.venue)).filter(|hold| is_its_own(hold.item));
            let holds = holds.collect();
            let heard = ledger.movements.revision();
            let has_changed = with_feed!(&feed, |feed| feed.hold(holds, heard).await?);
            if !has_changed {
                break;
            }
        }
    }
    Ok(())
}

/// The ledger, or an empty one if the venue's bookings are not followed.
pub(crate) async fn followed(app: &App, venue: &Feeds) -> Result<Ledger> {
    if app.hears_bookings(venue) { ledger(app, venue).await } else { Ok(Ledger::default()) }
}

/// What is done about the venues whose ids at pass Culture are not known yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnknownIds {
    Ask,
    Skip,
}

pub(crate) async fn venue_of(
    app: &App,
    id: VenueId,
    unknown_ids: UnknownIds,
) -> passculture::Result<Option<&Feeds>> {
    let client = app.client()?;
    let mut unknown = Vec::new();
    for venue in app.venues.iter().filter(|venue| app.hears_bookings(venue)) {
        match client.known_venue_id(&venue.venue).await? {
            Some(known) if known == id => return Ok(Some(venue)),
            Some(_) => {}
            None if unknown_ids == UnknownIds::Ask => unknown.push(venue),
            None => {}
        }
    }
    let mut outcome = Ok(None);
    for venue in unknown {
        match app.client_of(&venue.venue)?.venue_id(&venue.venue).await {
            Ok(known) if known == id => return Ok(Some(venue)),
            Ok(_) => {}
            Err(error) => outcome = Err(error),
        }
    }
    outcome
}
