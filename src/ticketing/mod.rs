//! The box office and the door.
//!
//! pass Culture sends a [`Request`] at each booking, and [`sell`] answers it with a [`Sale`] from
//! the one count of that showing; a [`Cancellation`] frees its seats. At the `door`, [`check`] gives
//! a [`Verdict`] on a barcode, and each showing has its list of [`Guest`]s. The rules are pure, and
//! are applied here while no other process can write the venue's tickets.

mod door;
mod guests;
mod request;
mod sale;

use crate::app::App;
use crate::booking;
use crate::booking::ticket::{self, Barcode, Ticket};
use crate::error::Result;
use crate::feed::Feeds;
use crate::push::{House, Houses, Room, Shut};
use crate::venue::Siret;

pub(crate) use door::{Verdict, is_over};
pub(crate) use guests::Guest;
pub(crate) use request::{Cancellation, Request};
pub(crate) use sale::{Declined, Sale};

pub(crate) async fn sell(
    app: &App,
    venue: &Feeds,
    request: &Request,
) -> Result<std::result::Result<Sale, Declined>> {
    let date = request.stock_id;
    let (room, dates) =
        room(app, Some(venue), date, request.stock_id_at_provider.as_deref()).await?;
    let barcodes: Vec<_> =
        (0..request.booking_quantity.0).map(|_| Barcode::draw()).collect::<Result<_>>()?;
    let issue = |room: &Room| {
        barcodes.into_iter().map(|code| request.ticket(code, room, app.clock.now())).collect()
    };
    let sell = |tickets: &mut _| sale::sell(&room, request.order(), tickets, issue);
    Ok(app.store.amend_tickets(&ticket::scope(app, venue.venue.siret)?, &dates, sell).await?)
}

/// Of a request whose signature is wrong. It counts only if it would otherwise have been answered.
pub(crate) async fn note_refusal(app: &App, venue: &Feeds, request: &Request) -> Result<()> {
    let Some(name) = request.stock_id_at_provider.as_deref() else { return Ok(()) };
    match room(app, Some(venue), request.stock_id, Some(name)).await? {
        (Ok(_), _) => booking::note_a_wrong_key(app, venue).await,
        (Err(_), _) => Ok(()),
    }
}

/// Those of the configuration whose tickets it names.
pub(crate) async fn venues_of<'a>(
    app: &'a App,
    cancellation: &Cancellation,
) -> Result<Vec<&'a Feeds>> {
    let mut venues = Vec::new();
    for barcode in cancellation.barcodes() {
        venues.extend(find(app, &barcode).await?.and_then(|found| found.venue));
    }
    Ok(venues)
}

/// Gives the seats that their date then has on offer, if that is known.
pub(crate) async fn cancel(app: &App, cancellation: &Cancellation) -> Result<Option<Option<u32>>> {
    let mut left = None;
    for barcode in cancellation.barcodes() {
        let Some(Found { scope, venue, ticket }) = find(app, &barcode).await? else { continue };
        let (room, dates) = room(app, venue, ticket.order.date_id, None).await?;
        let cancel = |tickets: &mut Vec<Ticket>| {
            let meant = tickets.iter_mut().filter(|ticket| ticket.barcode == barcode);
            meant.for_each(|ticket| ticket.cancel(app.clock.now()));
            (!matches!(room, Err(Shut::InDoubt))).then(|| sale::on_offer(&room, tickets))
        };
        left = app.store.amend_tickets(&scope, &dates, cancel).await?;
    }
    Ok(left)
}

/// With the dates whose tickets bear on it.
async fn room(
    app: &App,
    venue: Option<&Feeds>,
    date: i64,
    id_at_provider: Option<&str>,
) -> Result<(std::result::Result<Room, Shut>, Vec<i64>)> {
    let houses = match venue {
        Some(venue) => Houses::of(app, venue).await?,
        None => None,
    };
    let room = houses.map_or(Err(Shut::NotOnSale), |houses| houses.room(date, id_at_provider));
    let dates = room.as_ref().map_or(vec![date], |room| room.dates.clone());
    Ok((room, dates))
}

/// Lets a ticket's holder in, or says why not. `door` is the id of the house that it is kept for.
/// At the door of one `venue`, another's ticket is unknown.
pub(crate) async fn check(
    app: &App,
    typed: &str,
    venue: Option<Siret>,
    door: Option<&str>,
) -> Result<(Verdict, Option<Guest>)> {
    let found = match Barcode::typed(typed) {
        Some(barcode) => find(app, &barcode).await?,
        None => None,
    };
    let is_here =
        |found: &Found| venue.is_none() || found.venue.map(|own| own.venue.siret) == venue;
    let Some(Found { scope, venue: Some(venue), ticket }) = found.filter(is_here) else {
        return Ok((Verdict::Unknown, None));
    };
    let Some(houses) = Houses::of(app, venue).await? else { return Ok((Verdict::Unknown, None)) };
    let (all, date, now) = (houses.all(), ticket.order.date_id, app.clock.now());
    // Its date may have been deleted, or have started before it was seen to be booked.
    let as_booked = House {
        id: String::new(),
        venue: venue.venue.clone(),
        title: ticket.title.clone(),
        room: None,
        start: ticket.start,
        end: None,
        called_off: None,
        dates: vec![date],
    };
    let house = all.iter().find(|house| house.dates.contains(&date)).unwrap_or(&as_booked);
    let end = house.end.unwrap_or(house.start + (ticket.end - ticket.start));
    let house = &House { end: Some(end), ..house.clone() };
    let is_its_door = door.map_or_else(|| door::is_open(house, &all, now), |id| id == house.id);
    let admit = |tickets: &mut Vec<Ticket>| {
        let ticket = tickets.iter_mut().find(|other| other.barcode == ticket.barcode)?;
        let verdict = door::admit(ticket, house, is_its_door, now);
        Some((verdict, Some(Guest::of_ticket(house, ticket, houses.bookings()))))
    };
    Ok(app.store.amend_tickets(&scope, &[date], admit).await?.unwrap_or((Verdict::Unknown, None)))
}

/// Each showing of a venue that pass Culture has, in order of start.
pub(crate) async fn guest_lists(app: &App, venue: &Feeds) -> Result<Vec<(House, Vec<Guest>)>> {
    let Some(houses) = Houses::of(app, venue).await? else { return Ok(Vec::new()) };
    let tickets = ticket::all(app, venue.venue.siret).await?;
    let with_its_guests = |house| {
        let guests = Guest::all(&house, &tickets, houses.bookings());
        (house, guests)
    };
    Ok(houses.all().into_iter().map(with_its_guests).collect())
}

struct Found<'a> {
    scope: String,
    /// `None` if it has left the configuration.
    venue: Option<&'a Feeds>,
    ticket: Ticket,
}

async fn find<'a>(app: &'a App, barcode: &Barcode) -> Result<Option<Found<'a>>> {
    let Some((scope, ticket)) = app.store.ticket(barcode.as_str()).await? else { return Ok(None) };
    let is_its_own =
        |venue: &&Feeds| ticket::scope(app, venue.venue.siret).is_ok_and(|own| own == scope);
    Ok(Some(Found { venue: app.venues.iter().find(is_its_own), scope, ticket }))
}
