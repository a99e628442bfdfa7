//! What pass Culture offers of some references, as far as the state knows. For people to look at.

use std::collections::BTreeMap;

use adapters::{Cents, Ean};

use super::bookings::Bookings;
use super::journal::Journal;
use super::listing::{Certainty, Listing};
use crate::app::App;
use crate::booking;
use crate::clock::Time;
use crate::error::Result;
use crate::feed::Feeds;
use crate::push::{Push, Why};
use crate::stock::Stocks;

pub(crate) struct Listed {
    /// That can be booked, should the last upsert not have arrived.
    pub(crate) copies: u32,
    pub(crate) price: Option<Cents>,
    /// When it was last sent, unless it never was from this state.
    pub(crate) sent_at: Option<Time>,
    /// Whether it has been read back as it was sent.
    pub(crate) is_confirmed: bool,
    pub(crate) why_not: Option<Why>,
}

/// `eans` are in order. One that pass Culture has never been asked about is left out.
pub(crate) async fn listed(
    app: &App,
    feeds: &Feeds,
    eans: &[Ean],
) -> Result<BTreeMap<Ean, Listed>> {
    let (client, ledger) = (app.client()?, booking::followed(app, feeds).await?);
    let bookings = Bookings::new(&ledger, ledger.movements.revision(), std::iter::empty());
    let scope = client.scope(Stocks::SCOPE, feeds.venue.siret);
    let listed = |(ean, listing): (Ean, Listing)| {
        let listing = listing.after(bookings.movements(ean));
        let listed = Listed {
            copies: if listing.is_on_sale(client.now()) { listing.most_left() } else { 0 },
            price: listing.offer.map(|offer| offer.price),
            sent_at: Some(listing.at)
                .filter(|&at| listing.offer.is_some() && at > Time::UNIX_EPOCH),
            is_confirmed: listing.certainty == Certainty::Seen,
            why_not: listing.obstacle().map(|obstacle| obstacle.fault(ean).why),
        };
        (ean, listed)
    };
    Ok(Journal::listings_of(&app.store, scope, eans).await?.into_iter().map(listed).collect())
}
