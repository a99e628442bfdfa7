//! Stopping. Nothing at pass Culture expires by itself, so an offer that nobody tends sells for
//! ever: a venue is withdrawn on purpose, and one that is merely no longer pushed is an incident.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Mode, Progress, Push, Run, Stage, notes};
use crate::alert::Alert;
use crate::app::App;
use crate::booking;
use crate::config::Venue;
use crate::error::{Result, ensure};
use crate::feed::{Feeds, with_feed};
use crate::incident::Incidents;
use crate::programme::Events;
use crate::stock::Stocks;
use crate::store::Lock;
use crate::venue::{FeedId, FeedKind, Siret};

const UNTENDED: &str = "untended";

/// A feed of which the state has pushed something.
struct Pushed {
    feed: FeedId,
    /// `SIRET@host`, which ends the scopes of its records.
    place: String,
}

/// From now on every push of the venue, by any process, takes it off sale.
pub(crate) async fn begin(app: &App, venue: &Feeds) -> Result<()> {
    let siret = venue.venue.siret;
    let since = notes::withdrawn_at(app, siret).await?.unwrap_or(app.clock.now());
    notes::set_withdrawn_at(app, siret, Some(since)).await?;
    wake_feeds(venue).await
}

pub(crate) async fn undo(app: &App, venue: &Feeds) -> Result<()> {
    notes::set_withdrawn_at(app, venue.venue.siret, None).await?;
    wake_feeds(venue).await
}

async fn wake_feeds(venue: &Feeds) -> Result<()> {
    for feed in venue.each() {
        with_feed!(feed, |feed| feed.keep_up().await.map(drop))?;
    }
    Ok(())
}

/// The venue of the configuration, or a stand-in with no feed for one that has left it.
pub(crate) fn venue(app: &App, siret: Siret) -> Feeds {
    let stand_in =
        || Feeds::new(&Arc::new(Venue::new(siret, siret.usual_zone())), &app.store, &app.clock);
    app.venue(siret).cloned().unwrap_or_else(stand_in)
}

/// A run for each feed that the venue has, or has ever pushed. It fails if they would have no key,
/// so that no withdrawal is recorded that cannot be made.
pub(crate) async fn runs<'a>(
    app: &'a App,
    venue: &'a Feeds,
    mode: Mode,
    progress: &'a Progress,
) -> Result<Vec<Run<'a>>> {
    let mut runs = super::runs(app, venue, mode, progress)?;
    for Pushed { feed, .. } in pushed_feeds(app).await? {
        let is_configured = venue.each().any(|configured| configured.id() == feed);
        if feed.siret == venue.venue.siret && !is_configured {
            runs.push(without_a_source(app, venue, feed.kind, mode, progress)?);
        }
    }
    if !runs.is_empty() {
        let has_a_key = app.client_of(&venue.venue)?.settings.api_key.is_some();
        ensure!(has_a_key, "withdraw_has_no_key", siret = venue.venue.siret);
    }
    Ok(runs)
}

fn without_a_source<'a>(
    app: &'a App,
    venue: &'a Feeds,
    kind: FeedKind,
    mode: Mode,
    progress: &'a Progress,
) -> Result<Run<'a>> {
    match kind {
        FeedKind::Stocks => Run::of_feed::<Stocks>(app, venue, None, mode, progress),
        FeedKind::Events => Run::of_feed::<Events>(app, venue, None, mode, progress),
    }
}

/// Those of another environment than the configured one are left out.
async fn pushed_feeds(app: &App) -> Result<Vec<Pushed>> {
    let pushed = |scope: String| {
        let (what, place) = scope.split_once('/')?;
        let (siret, host) = place.split_once('@')?;
        let kinds = [(Stocks::SCOPE, FeedKind::Stocks), (Events::SCOPE, FeedKind::Events)];
        let (_, kind) = kinds.into_iter().find(|(name, _)| *name == what)?;
        let feed = FeedId { siret: Siret::from_exact(siret)?, kind };
        let is_here = app.client().ok().is_none_or(|client| client.host() == host);
        is_here.then(|| Pushed { feed, place: place.into() })
    };
    Ok(app.store.scopes().await?.into_iter().filter_map(pushed).collect())
}

impl Pushed {
    async fn offers_on_sale<K: Push>(&self, app: &App) -> Result<usize> {
        let ledger = booking::stored_ledger(app, &format!("bookings/{}", self.place)).await?;
        let scope = format!("{}/{}", K::SCOPE, self.place);
        K::offers_on_sale(&app.store, &scope, &ledger, app.clock.now()).await
    }
}

/// Nodes that share a state may each have their own venues. A node claims those that it pushes.
pub(crate) async fn claim(app: &App, feed: FeedId) -> Result<Option<Lock>> {
    Ok(if app.store.is_remote() {
        app.store.try_lock(&format!("tended/{feed}")).await?
    } else {
        None
    })
}

/// Those that were pushed, and that neither this configuration nor another node now pushes.
async fn no_longer_pushed(app: &App) -> Result<Vec<Pushed>> {
    let mut feeds = Vec::new();
    for pushed in pushed_feeds(app).await? {
        let venue = app.venue(pushed.feed.siret).filter(|venue| venue.venue.push);
        let is_pushed = venue.is_some_and(|venue| venue.each().any(|one| one.id() == pushed.feed));
        if !is_pushed && (!app.store.is_remote() || claim(app, pushed.feed).await?.is_some()) {
            feeds.push(pushed);
        }
    }
    Ok(feeds)
}

/// The feeds that are no longer pushed and still have offers on sale. The state alone tells.
pub(crate) async fn untended(app: &App) -> Result<Vec<(FeedId, Alert)>> {
    let mut found = Vec::new();
    for pushed in no_longer_pushed(app).await? {
        let feed = pushed.feed;
        let count = match feed.kind {
            FeedKind::Stocks => pushed.offers_on_sale::<Stocks>(app).await?,
            FeedKind::Events => pushed.offers_on_sale::<Events>(app).await?,
        };
        if count > 0 {
            found.push((feed, Alert::Untended { count, siret_to_withdraw: feed.siret }));
        }
    }
    Ok(found)
}

/// Raises and ends the incidents of such feeds.
pub(crate) async fn review(app: &App) -> Result<()> {
    let troubles = untended(app).await?;
    let now = app.clock.now();
    let known = app.store.raw_records(UNTENDED).await?.into_iter();
    let mut feeds: BTreeSet<FeedId> = known.filter_map(|(feed, _)| FeedId::parse(&feed)).collect();
    feeds.extend(troubles.iter().map(|&(feed, _)| feed));
    for feed in feeds {
        let own = troubles.iter().find(|(other, _)| *other == feed).map(|(_, alert)| alert.clone());
        let review = |incidents: &mut Incidents| {
            let alerts = incidents.review(Vec::from_iter(own), now);
            alerts.into_iter().map(|alert| alert.about(feed, now)).collect()
        };
        app.store.update(UNTENDED, &feed.to_string(), review).await?;
    }
    Ok(())
}

/// Sees through the withdrawal of feeds that are no longer pushed: a zero can be lost like any
/// other upsert. What fails stays an incident, as their offers are still on sale.
pub(crate) async fn follow_up(app: &App) -> Result<()> {
    for Pushed { feed, .. } in no_longer_pushed(app).await? {
        if app.client().is_err() || notes::withdrawn_at(app, feed.siret).await?.is_none() {
            continue;
        }
        let venue = venue(app, feed.siret);
        let progress = Progress::default();
        let mut run = without_a_source(app, &venue, feed.kind, Mode::Routine, &progress)?;
        run.go_through(Stage::Changes).await;
        run.go_through(Stage::ReadBack).await;
    }
    Ok(())
}
