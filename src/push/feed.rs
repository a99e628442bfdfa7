//! The job of pushing a feed: what stocks and events do alike. Both follow a snapshot, and must
//! know of the bookings before they write.

use std::time::Duration;

use language::Say;

use super::poll::{Patience, Poll};
use super::record::{Basis, Record};
use super::run::{Job, Pending, Run};
use super::subject::Subject;
use super::summary::{Progress, Summary};
use super::{Hearing, Mode, Reach, Stage, notes};
use crate::app::App;
use crate::booking::{self, Booking, Ledger};
use crate::clock::Time;
use crate::config::Venue;
use crate::error;
use crate::feed::{Feed, Feeds, View};
use crate::passculture::{Client, Error, Priority, Result};
use crate::snapshot::Kind;
use crate::store::Store;

/// How often a long wait looks for what another process has written to the feed.
const CHECK_EVERY: Duration = Duration::from_secs(2);

/// How one kind of feed is pushed. Each step leaves in the job's summary how things then stand.
pub(crate) trait Push: Kind + Sized {
    /// Of the records of what was pushed.
    const SCOPE: &str;
    /// What a job keeps from one stage to the next.
    type Memory: Default + Send + Sync;

    fn send(job: &mut FeedJob<'_, Self>, reach: Reach) -> impl Future<Output = Result<()>> + Send;

    /// Corrects what pass Culture is believed to have.
    fn read_back(job: &mut FeedJob<'_, Self>) -> impl Future<Output = Result<()>> + Send;

    /// What `send` would do, writing nothing.
    fn preview(job: &mut FeedJob<'_, Self>) -> impl Future<Output = Result<()>> + Send;

    /// How many entries `send` has to see to, asking nothing of pass Culture.
    fn waiting(job: &mut FeedJob<'_, Self>) -> impl Future<Output = Result<usize>> + Send {
        async { Self::preview(job).await.map(|()| job.summary.sent) }
    }

    /// How many offers the records of `scope` have on sale.
    fn offers_on_sale(
        store: &Store,
        scope: &str,
        ledger: &Ledger,
        now: Time,
    ) -> impl Future<Output = error::Result<usize>> + Send;
}

pub(crate) struct FeedJob<'a, K: Push> {
    pub(super) app: &'a App,
    pub(super) client: &'a Client,
    pub(super) feeds: &'a Feeds,
    pub(super) venue: &'a Venue,
    /// `None` for one that has left the configuration, and is only being withdrawn.
    pub(super) feed: Option<&'a Feed<K>>,
    pub(super) mode: Mode,
    pub(super) progress: &'a Progress,
    pub(super) memory: K::Memory,
    pub(super) summary: Summary,
    pub(super) read_back_failure: Option<Error>,
    pub(super) has_read_back: bool,
    poll: Option<Poll>,
    /// As of the last `refresh`.
    basis: Basis,
}

impl<'a> Run<'a> {
    pub(crate) fn of_feed<K: Push>(
        app: &'a App,
        feeds: &'a Feeds,
        feed: Option<&'a Feed<K>>,
        mode: Mode,
        progress: &'a Progress,
    ) -> error::Result<Self> {
        let job = FeedJob::new(app, feeds, feed, mode, progress)?;
        Ok(Self::new(app, &feeds.venue, Subject::Feed(K::KIND), mode, job))
    }
}

/// How the feed's pushes have gone, and how much waits; `None` if it is not pushed.
pub(crate) async fn status<K: Push>(app: &App, feed: &Feed<K>) -> error::Result<Option<Record>> {
    let Some(feeds) = app.venue(feed.id.siret).filter(|_| feed.venue.push) else { return Ok(None) };
    let mut record = notes::record(app, feed.id.siret, Subject::Feed(K::KIND)).await?;
    let progress = Progress::default();
    let mut job = FeedJob::new(app, feeds, Some(feed), Mode::DryRun, &progress)?;
    job.refresh().await?;
    let basis = job.basis;
    if record.basis != basis || record.error.is_some() || record.is_due(app.clock.now()) {
        record.waiting = K::waiting(&mut job).await?;
    }
    record.basis.withdrawn_at = basis.withdrawn_at;
    Ok(Some(record))
}

impl<K: Push> Job for FeedJob<'_, K> {
    /// A state that is new, or restored, knows nothing that is fit to send. A withdrawal is.
    fn is_ready(&self) -> Pending<'_, bool> {
        Box::pin(async {
            let has_read_well = self.view().await?.is_none_or(|view| view.state.has_read_well());
            Ok(has_read_well || self.withdrawn_at().await?.is_some())
        })
    }

    /// So it is for a state that is new or restored, unless the venue is being withdrawn.
    fn awaits_first_poll(&self) -> Pending<'_, bool> {
        Box::pin(async {
            let ledger = self.ledger().await?;
            let restores = self.view().await?.map_or(0, |view| view.state.restores());
            let has_polled = ledger.is_polled_since(restores);
            Ok(self.app.hears_bookings(self.feeds)
                && !has_polled
                && self.withdrawn_at().await?.is_none())
        })
    }

    fn work(&mut self, stage: Stage) -> Pending<'_, ()> {
        Box::pin(async move {
            match stage {
                Stage::Urgent => K::send(self, Reach::Urgent).await,
                Stage::Bookings if self.is_poll_due().await? => {
                    self.poll_if_needed(Patience::Full).await?;
                    K::send(self, Reach::Urgent).await
                }
                Stage::Bookings => Ok(()),
                Stage::Changes => K::send(self, Reach::All).await,
                Stage::ReadBack => self.read_back().await,
            }
        })
    }

    fn preview(&mut self) -> Pending<'_, ()> {
        Box::pin(K::preview(self))
    }

    fn basis(&self) -> Basis {
        self.basis
    }

    /// A poll that failed fails the push only if something waits for it.
    fn conclude(self: Box<Self>) -> Result<Summary> {
        match self.poll.and_then(|poll| poll.failure) {
            Some(failure) if self.summary.waiting > 0 => Err(failure),
            poll_failure => Ok(Summary {
                is_withdrawn: self.basis.withdrawn_at.is_some(),
                poll_failure: poll_failure.as_ref().map(Say::message),
                read_back_failure: self.read_back_failure.as_ref().map(Say::message),
                ..self.summary
            }),
        }
    }
}

impl<'a, K: Push> FeedJob<'a, K> {
    fn new(
        app: &'a App,
        feeds: &'a Feeds,
        feed: Option<&'a Feed<K>>,
        mode: Mode,
        progress: &'a Progress,
    ) -> error::Result<Self> {
        Ok(Self {
            app,
            client: app.client_of(&feeds.venue)?,
            feeds,
            venue: &feeds.venue,
            feed,
            mode,
            progress,
            memory: K::Memory::default(),
            summary: Summary::default(),
            read_back_failure: None,
            has_read_back: false,
            poll: None,
            basis: Basis::default(),
        })
    }

    /// Of the records of what was pushed.
    pub(super) fn scope(&self) -> String {
        self.client.scope(K::SCOPE, self.venue.siret)
    }

    pub(super) async fn ledger(&self) -> Result<Ledger> {
        Ok(booking::followed(self.app, self.feeds).await?)
    }

    async fn view(&self) -> Result<Option<View<K>>> {
        Ok(match self.feed {
            Some(feed) => Some(feed.current().await?),
            None => None,
        })
    }

    async fn withdrawn_at(&self) -> Result<Option<Time>> {
        Ok(notes::withdrawn_at(self.app, self.venue.siret).await?)
    }

    /// Gives the feed as it now stands, and takes that as the basis of the next plan.
    pub(super) async fn refresh(&mut self) -> Result<Option<View<K>>> {
        let view = self.view().await?;
        self.basis = Basis::of(view.as_ref(), self.withdrawn_at().await?);
        Ok(view)
    }

    /// Whether all of it is to be off sale, as of the last `refresh`.
    pub(super) fn is_withdrawn(&self) -> bool {
        self.basis.withdrawn_at.is_some() || self.feed.is_none()
    }

    /// How often the state had been restored, as of the last `refresh`.
    pub(super) fn restores(&self) -> u32 {
        self.basis.restores
    }

    /// Gives up `work` if the feed moves on from `view`: what has come may be more pressing.
    pub(super) async fn unless_overtaken<T>(
        &self,
        view: Option<&View<K>>,
        work: impl Future<Output = Result<T>>,
    ) -> Result<Option<T>> {
        let Some((feed, view)) = self.feed.zip(view) else { return work.await.map(Some) };
        let mut changes = feed.changes();
        if feed.has_moved_on_from(view).await? {
            return Ok(None);
        }
        let overtaken = async {
            loop {
                let _ = tokio::time::timeout(CHECK_EVERY, changes.changed()).await;
                if feed.has_moved_on_from(view).await? {
                    return Ok(None);
                }
            }
        };
        tokio::select! {
            biased;
            done = work => done.map(Some),
            given_up = overtaken => given_up,
        }
    }

    pub(super) fn hearing(&self) -> Hearing {
        match &self.poll {
            _ if !self.app.hears_bookings(self.feeds) => Hearing::NotFollowed,
            Some(Poll { failure: Some(_), .. }) => Hearing::Failing,
            _ => Hearing::Heard,
        }
    }

    /// With no service to poll, a command must; at once if a booking could have been cancelled.
    async fn is_poll_due(&self) -> Result<bool> {
        let ledger = self.ledger().await?;
        let now = self.app.clock.now();
        let interval = self.app.config.poll_interval(self.venue);
        let is_recent = ledger.polled_at.is_some_and(|at| (at..at + interval).contains(&now));
        Ok(!is_recent
            || self.mode.is_thorough()
            || ledger.hearing.failing_since.is_some()
            || ledger.bookings.iter().any(Booking::is_open))
    }

    /// Polls, unless this job just has: a booking that is not yet known would be put back on sale
    /// by what is about to be sent. True if it did, so that any plan is to be made again.
    pub(super) async fn poll_if_needed(&mut self, patience: Patience) -> Result<bool> {
        let now = self.app.clock.now();
        let is_served = self.poll.as_ref().is_some_and(|poll| poll.still_serves(patience, now));
        if is_served || self.hearing() == Hearing::NotFollowed {
            return Ok(false);
        }
        self.poll(patience).await;
        if self.hearing() == Hearing::Failing && self.awaits_first_poll().await? {
            if patience == Patience::Brief {
                return Box::pin(self.poll_if_needed(Patience::Full)).await;
            }
            if let Some(failure) = self.poll.as_mut().and_then(|poll| poll.failure.take()) {
                return Err(failure);
            }
        }
        Ok(true)
    }

    async fn poll(&mut self, patience: Patience) {
        let client = match patience {
            Patience::Brief => self.client.at(Priority::Urgent).briefly(),
            Patience::Full => self.client.at(Priority::Poll),
        };
        let failure = booking::poll_through(&client, self.app, self.feeds).await.err();
        self.poll = Some(Poll { at: self.app.clock.now(), patience, failure, is_outdated: false });
    }

    /// The next write is to have a poll of its own.
    pub(super) fn outdate_poll(&mut self) {
        if let Some(poll) = &mut self.poll {
            poll.is_outdated = true;
        }
    }

    /// Reads back a share at a time, and sends what each shows to be wrong.
    async fn read_back(&mut self) -> Result<()> {
        while self.mode.is_thorough() || self.is_read_back_due() {
            self.has_read_back = true;
            self.summary.has_more_to_read = false;
            match K::read_back(self).await {
                Err(error) if !self.mode.is_thorough() => self.read_back_failure = Some(error),
                outcome => outcome?,
            }
            K::send(self, Reach::All).await?;
            if !self.summary.has_more_to_read || self.read_back_failure.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn is_read_back_due(&self) -> bool {
        self.summary.read_back_due.is_some_and(|due| due <= self.app.clock.now())
    }

    /// When something last checked at `checked` is to be read back.
    pub(super) fn read_back_due(&self, checked: Time) -> Option<Time> {
        let every = self.client.settings.read_back?;
        // A check in the future was made before the clock was set back.
        Some(if checked > self.app.clock.now() { Time::UNIX_EPOCH } else { checked + every })
    }
}
