//! Whether a feed is up to date, and the incidents that stand at it. `status`, the console, the
//! metrics and the heartbeat all tell from here.

use chrono::TimeDelta;

use crate::alert::Gravity;
use crate::app::App;
use crate::clock::Time;
use crate::error::Result;
use crate::feed::{Feed, Health, View, with_feed};
use crate::incident::{Incident, OUTAGE_BORNE};
use crate::push::{self, Push, Record, withdrawal};
use crate::{booking, courier};

pub(crate) struct Vitals {
    /// `None` if it is not pushed.
    pub(crate) push: Option<Record>,
    pub(crate) polled_at: Option<Time>,
    /// The gravest first.
    pub(crate) incidents: Vec<Incident>,
    /// Why it is not up to date, if it is not.
    pub(crate) lag: Option<Lag>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lag {
    /// Its [`Health`] says how.
    Read,
    Withdrawn,
    StaleExport,
    PushFailing,
    BookingsUnheard,
    PushWaiting,
    Incident,
}

impl Vitals {
    pub(crate) async fn of<K: Push>(app: &App, feed: &Feed<K>, view: &View<K>) -> Result<Self> {
        let push = push::status(app, feed).await?;
        let mut incidents: Vec<_> = feed.incidents(view).iter().cloned().collect();
        incidents.extend(push.iter().flat_map(|push| push.incidents.iter().cloned()));
        let (mut polled_at, mut is_heard) = (None, true);
        if let Some(venue) = app.venue(feed.id.siret).filter(|venue| app.polls_bookings(venue)) {
            let ledger = booking::ledger(app, venue).await?;
            let late = app.config.poll_interval(&venue.venue) + OUTAGE_BORNE;
            polled_at = ledger.polled_at;
            let silence = polled_at.map_or(TimeDelta::MAX, |at| app.clock.now() - at);
            is_heard = ledger.hearing.failing_since.is_none() && silence < late;
            incidents.extend(ledger.hearing.incidents.iter().cloned());
        }
        incidents.extend(courier::incidents(app, feed.id.siret).await?);
        incidents.sort_by_key(|incident| std::cmp::Reverse(incident.alert.gravity()));

        let of_push = |holds: fn(&Record) -> bool| push.as_ref().is_some_and(holds);
        let lags = [
            (Lag::Read, view.health() != Health::Good || !view.state.has_read_well()),
            (Lag::PushFailing, of_push(|push| push.error.is_some())),
            (Lag::Withdrawn, of_push(|push| push.basis.withdrawn_at.is_some())),
            (Lag::StaleExport, feed.is_stale(view)),
            (Lag::PushWaiting, of_push(|push| push.waiting > 0 || push.pushed_at.is_none())),
            (Lag::BookingsUnheard, !is_heard),
            (Lag::Incident, incidents.iter().any(|one| one.alert.gravity() > Gravity::Minor)),
        ];
        let lag = lags.into_iter().find_map(|(lag, holds)| holds.then_some(lag));
        Ok(Self { push, polled_at, incidents, lag })
    }
}

/// Calls the outside monitor if every feed is up to date, or withdrawn on purpose. True if it did.
pub(crate) async fn beat(app: &App) -> Result<bool> {
    let Some(url) = &app.config.alerts.heartbeat else { return Ok(false) };
    for feed in app.feeds().collect::<Vec<_>>() {
        let vitals =
            with_feed!(feed, |feed| Vitals::of(app, &feed, &feed.current().await?).await?);
        if vitals.lag.is_some_and(|lag| lag != Lag::Withdrawn) {
            return Ok(false);
        }
    }
    if !withdrawal::untended(app).await?.is_empty() {
        return Ok(false);
    }
    if let Err(failure) = courier::call_monitor(url).await {
        tracing::warn!("the heartbeat could not be sent: {failure}");
    }
    Ok(true)
}
