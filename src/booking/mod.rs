//! Bookings: hearing of them, holding what is booked, and validating at the till.
//!
//! Notifications, polls and the till all bring [`News`] to a venue's [`Ledger`]. The holds on its
//! feeds are then made to follow the ledger.

mod ledger;
pub(crate) mod notification;
mod record;
pub(crate) mod till;
mod verdict;

use anyhow::Result;

use crate::alert::{Alert, Notice};
use crate::app::App;
use crate::clock::Time;
use crate::feed::{Feeds, with_feed};
use crate::passculture::{self, VenueId};
use crate::snapshot::Item;
use crate::venue::FeedKind;

pub(crate) use ledger::Ledger;
pub(crate) use record::{Booking, News, Status};

const KEY: &str = "ledger";

pub(crate) async fn ledger(app: &App, venue: &Feeds) -> Result<Ledger> {
    Ok(app
        .store
        .record(&app.client()?.scope("bookings", venue.venue.siret), KEY)
        .await?
        .unwrap_or_default())
}

/// Stores what `amend` does to the ledger, durably. It gives the bookings that are new.
async fn amend(
    app: &App,
    venue: &Feeds,
    amend: impl FnOnce(&mut Ledger, Time) -> Vec<Booking>,
) -> Result<()> {
    let (client, siret, now) = (app.client()?, venue.venue.siret, app.clock.now());
    let notice = |Booking { title, quantity, .. }| Notice {
        siret,
        feed: None,
        at: now,
        alert: Alert::NewBooking { title, quantity },
    };
    let mut has_erased = false;
    let amend = |ledger: &mut Ledger| {
        let new = amend(ledger, now);
        has_erased = ledger.age(now, client.settings.erase_after);
        new.into_iter().map(notice).collect()
    };
    app.store.update(&client.scope("bookings", siret), KEY, amend).await?;
    if has_erased {
        app.store.scrub().await?;
    }
    Ok(())
}

/// Once this returns, the news is safe. Holds that cannot follow now do at the next poll.
pub(crate) async fn hear(app: &App, venue: &Feeds, news: News) -> Result<()> {
    amend(app, venue, |ledger, now| ledger.hear(news, now).into_iter().collect()).await?;
    if let Err(error) = hold(app, venue).await {
        tracing::error!(venue = %venue.venue.siret, "a booking is recorded, but not yet held: {error:#}");
    }
    Ok(())
}

/// Reconciles the ledger with pass Culture's list: nothing is sent when a booking expires or is
/// validated, and a notification may be lost. With no key, or no answer, the ledger still ages.
pub(crate) async fn poll(app: &App, venue: &Feeds) -> passculture::Result<()> {
    let (client, asked_at) = (app.client()?, app.clock.now());
    let scope = ledger(app, venue).await?.scope_of_poll(asked_at);
    let listed =
        async { client.bookings(client.venue_id(&venue.venue).await?, scope.first_id).await };
    let listed = if client.settings.api_key.is_some() { listed.await.map(Some) } else { Ok(None) };
    let (news, outcome) = listed.map_or_else(|error| (None, Err(error)), |listed| (listed, Ok(())));
    let news = news.map(|listed| listed.into_iter().map(News::from).collect());
    amend(app, venue, |ledger, now| {
        news.map(|news| ledger.reconcile(news, scope, now)).unwrap_or_default()
    })
    .await?;
    hold(app, venue).await?;
    outcome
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
            let ledger = if venue.venue.holds && app.hears_bookings(venue) {
                ledger(app, venue).await?
            } else {
                Ledger::default()
            };
            let holds = ledger.holds().filter(|hold| is_its_own(hold.item)).collect();
            if !with_feed!(&feed, |feed| feed.hold(holds).await?) {
                break;
            }
        }
    }
    Ok(())
}

/// Ids that are not known yet are asked for, unless `may_ask` is false.
pub(crate) async fn venue_of(
    app: &App,
    id: VenueId,
    may_ask: bool,
) -> passculture::Result<Option<&Feeds>> {
    let (client, mut unknown) = (app.client()?, Vec::new());
    for venue in app.venues.iter().filter(|venue| app.hears_bookings(venue)) {
        match client.known_venue_id(&venue.venue).await? {
            Some(known) if known == id => return Ok(Some(venue)),
            Some(_) => {}
            None => unknown.push(venue),
        }
    }
    let mut outcome = Ok(None);
    for venue in unknown.into_iter().filter(|_| may_ask) {
        match client.venue_id(&venue.venue).await {
            Ok(known) if known == id => return Ok(Some(venue)),
            Ok(_) => {}
            Err(error) => outcome = Err(error),
        }
    }
    outcome
}
