//! Pushes a programme, one event at a time.
//!
//! A [`Wish`] is what an event should be, and its [`Offer`] what pass Culture had of it when last
//! seen. The [`Plan`] is their difference. An event with something to do is looked at, planned
//! afresh, and planned again from each reply: so no retry makes a duplicate, and a booking that
//! crosses a write is deducted at once.
//!
//! [`Work`] is one stage of a push. It lists the [`Task`]s; `look` and `apply` do their requests,
//! and `report` sums up. An event may have several offers: `outlet` chooses the one that sells each
//! showing, by its `address` and its film's `page`. [`Houses`] tell the box office and the door what is on sale.

mod address;
mod apply;
mod board;
mod bookings;
mod category;
mod deletion;
mod description;
mod house;
mod key;
mod look;
mod offer;
mod outlet;
mod page;
mod plan;
mod report;
mod seats;
mod situation;
mod stake;
mod wish;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::feed::{FeedJob, Push};
use super::poll::Patience;
use super::{Hearing, Mode, Reach, Step, notes};
use crate::booking::Ledger;
use crate::clock::Time;
use crate::config::OnCancel;
use crate::error;
use crate::feed::View;
use crate::passculture::{Error, Result};
use crate::programme::{Events, Programme};
use crate::store::Store;
use bookings::{Bookings, Moved};
use description::Description;
use key::{OfferKey, PageKey};
use offer::{Offer, Offers};
use outlet::Outlets;
use plan::Plan;
use situation::Situation;
use wish::{Wish, Wishes, wishes};

pub(crate) use board::{OfferState, Offered};
pub(crate) use bookings::Stakes;
pub(crate) use category::{is_a_screening, lacks_a_contact};
pub(crate) use deletion::Deletion;
pub(crate) use house::{CalledOff, House, Houses, Room, Shut};
pub(crate) use stake::Stake;

const NOTES: &str = "events-survey";
/// Times that an event is taken up in one push, after a lost reply or an id in use.
const TRIES: usize = 6;

/// What is known of the venue as a whole. Stored as JSON.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct VenueNotes {
    /// The restores that came before all its offers were last listed.
    restores: Option<u32>,
    /// Whether a new state found offers that were turned off, and some remain.
    began_turned_off: bool,
    /// Whether the clocks were last seen to differ.
    is_skewed: bool,
    addresses: address::Addresses,
    pages: page::Pages,
    /// Until then, the cinema route may have requests in its queue that this state knows nothing of.
    queue_is_known_from: Time,
}

/// What a push remembers from one stage to the next.
#[derive(Default)]
pub(crate) struct Memory {
    looks: BTreeMap<OfferKey, look::Look>,
    tries: BTreeMap<OfferKey, usize>,
    /// How far each had got when pass Culture refused something of it.
    refused: BTreeMap<OfferKey, Reach>,
    sent: BTreeSet<OfferKey>,
    visits: BTreeMap<PageKey, page::Visit>,
    are_tickets_registered: Option<bool>,
    has_listed: bool,
    has_heard_the_time: bool,
}

/// One stage of a push, under the feed's lock.
struct Work<'j, 'a> {
    job: &'j mut FeedJob<'a, Events>,
    offers: Offers,
    notes: VenueNotes,
    view: Option<View<Events>>,
    /// Empty while the venue is withdrawn.
    programme: Arc<Programme>,
    bookings: Bookings,
}

/// An event that has something to be done.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    need: Need,
    key: OfferKey,
}

/// The most pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    /// What pass Culture has is not known.
    Look,
    Urgent,
    Change,
}

impl Push for Events {
    const SCOPE: &str = "events";
    type Memory = Memory;

    async fn send(job: &mut FeedJob<'_, Self>, reach: Reach) -> Result<()> {
        let mut work = Work::open(job).await?;
        let outcome = work.send(reach).await;
        work.close().await?;
        outcome
    }

    async fn read_back(job: &mut FeedJob<'_, Self>) -> Result<()> {
        let mut work = Work::open(job).await?;
        let outcome = work.read_back().await;
        work.close().await?;
        outcome
    }

    async fn preview(job: &mut FeedJob<'_, Self>) -> Result<()> {
        Self::send(job, Reach::All).await
    }

    async fn waiting(job: &mut FeedJob<'_, Self>) -> Result<usize> {
        let work = Work::open(job).await?;
        let wishes = work.wishes(&work.programme);
        Ok(work.waiting(&wishes, &work.all_tasks(&wishes, Hearing::Heard)))
    }

    async fn offers_on_sale(
        store: &Store,
        scope: &str,
        _: &Ledger,
        now: Time,
    ) -> error::Result<usize> {
        Ok(offer::load(store, scope).await?.values().filter(|offer| offer.is_on_sale(now)).count())
    }
}

impl<'j, 'a> Work<'j, 'a> {
    async fn open(job: &'j mut FeedJob<'a, Events>) -> Result<Self> {
        let mut work = Self {
            offers: offer::load(&job.app.store, &job.scope()).await?,
            notes: notes::load(job.app, job.venue.siret, NOTES).await?,
            view: None,
            programme: Arc::default(),
            bookings: Bookings::default(),
            job,
        };
        work.refresh().await?;
        Ok(work)
    }

    /// Takes in what others may have changed: the snapshot, the bookings, a withdrawal.
    async fn refresh(&mut self) -> Result<()> {
        self.view = self.job.refresh().await?;
        let on_sale = self.view.as_ref().filter(|_| !self.job.is_withdrawn());
        self.programme = on_sale.map(|view| view.snapshot.clone()).unwrap_or_default();
        let counted = self.view.as_ref().map(|view| view.state.counted()).unwrap_or_default();
        let ledger = self.job.ledger().await?;
        self.bookings = Bookings::new(&ledger, self.job.feeds, counted);
        Ok(())
    }

    /// pass Culture's, as far as it has been heard.
    fn now(&self) -> Time {
        self.job.client.now()
    }

    /// An absence is not believed after a read that failed or is held, which may have the showing
    /// back; nor under a clock that may be wrong.
    fn wishes<'b>(&self, programme: &'b Programme) -> Wishes<'b> {
        let has_read_well = self.view.as_ref().is_some_and(|view| view.state.bad_reads == 0);
        let believes_absences = has_read_well && !self.is_skewed();
        let believed_until = believes_absences.then(|| self.job.app.clock.now());
        wishes(programme, believed_until, &Outlets::new(self.job.venue, &self.offers, &self.notes))
    }

    fn is_dry(&self) -> bool {
        self.job.mode == Mode::DryRun
    }

    fn is_surveyed(&self) -> bool {
        self.notes.restores >= Some(self.job.restores())
    }

    /// What a state knew before it was restored does not count.
    fn is_unseen(&self, offer: &Offer) -> bool {
        offer.seen.is_none_or(|seen| seen.restores < self.job.restores())
    }

    fn is_skewed(&self) -> bool {
        self.job.client.skew().is_some()
            || self.notes.is_skewed && !self.job.memory.has_heard_the_time
    }

    async fn send(&mut self, reach: Reach) -> Result<()> {
        let mut failure = None;
        loop {
            self.adopt().await?;
            let programme = self.programme.clone();
            let wishes = self.wishes(&programme);
            // Until the survey has shown what the venue has, things are only taken off sale.
            let may_survey = !self.is_surveyed() && failure.is_none();
            let safe_reach = if self.is_surveyed() { reach } else { Reach::Urgent };
            let tasks = self.tasks(&wishes, safe_reach);
            if tasks.is_empty() && !(may_survey && reach == Reach::All) {
                let may_go_on = reach == Reach::All && self.is_surveyed();
                if may_go_on && (self.locate().await? || self.tend_pages(&wishes).await?) {
                    continue;
                }
                return failure.map_or(Ok(()), Err);
            }
            let patience = Patience::unless_urgent(are_urgent(&tasks));
            if !self.is_dry() && self.job.poll_if_needed(patience).await? {
                self.refresh().await?;
            } else if may_survey {
                failure = self.survey().await.err();
            } else {
                self.work_through(&tasks, &wishes, reach, &mut failure).await?;
            }
        }
    }

    /// Stops after the urgent tasks if there are any, or if the feed changes, since something more
    /// pressing may have come.
    async fn work_through(
        &mut self,
        tasks: &[Task],
        wishes: &Wishes<'_>,
        reach: Reach,
        failure: &mut Option<Error>,
    ) -> Result<()> {
        let is_urgent_only = are_urgent(tasks) && !self.is_dry();
        let reach = if is_urgent_only { Reach::Urgent } else { reach };
        for (done, &Task { need, key }) in tasks.iter().enumerate() {
            if is_urgent_only && need == Need::Change || self.is_overtaken().await? {
                break;
            }
            self.job.progress.set(done, tasks.len());
            let outcome = self.push_event(key, &wish_for(wishes, key), reach).await;
            let tries = self.job.memory.tries.entry(key).or_default();
            *tries += 1;
            match outcome {
                Ok(()) => {}
                Err(Error::Unsure(_)) if *tries < TRIES => {}
                // One event that pass Culture chokes on must not hold back the others.
                Err(error @ Error::Unsure(_)) if failure.is_none() => *failure = Some(error),
                Err(error) => return Err(error),
            }
        }
        if self.is_dry() { Ok(()) } else { self.refresh().await }
    }

    async fn is_overtaken(&self) -> Result<bool> {
        let Some((feed, view)) = self.job.feed.zip(self.view.as_ref()) else { return Ok(false) };
        Ok(!self.is_dry() && feed.has_moved_on_from(view).await?)
    }

    /// What this push can still do within `reach`.
    fn tasks(&self, wishes: &Wishes, reach: Reach) -> Vec<Task> {
        let Memory { tries, refused, .. } = &self.job.memory;
        let mut tasks = self.all_tasks(wishes, self.job.hearing());
        tasks.retain(|task| {
            let is_within_reach = match refused.get(&task.key) {
                Some(Reach::Urgent) => false,
                Some(Reach::All) => task.is_urgent(),
                None => task.is_urgent() || reach == Reach::All,
            };
            is_within_reach && tries.get(&task.key).is_none_or(|&tries| tries < TRIES)
        });
        tasks
    }

    /// The most pressing first.
    fn all_tasks(&self, wishes: &Wishes, hearing: Hearing) -> Vec<Task> {
        let task = |key| Some(Task { need: self.need(key, &wish_for(wishes, key), hearing)?, key });
        let keys: BTreeSet<_> = wishes.keys().chain(self.offers.keys()).copied().collect();
        let mut tasks: Vec<_> = keys.into_iter().filter_map(task).collect();
        tasks.sort();
        tasks
    }

    fn need(&self, key: OfferKey, wish: &Wish, hearing: Hearing) -> Option<Need> {
        let plan = self.plan(key, wish, hearing);
        let description = self.description(wish);
        let Some(offer) = self.offers.get(&key) else {
            return can_be_created(&plan, description.as_ref()).then_some(Need::Change);
        };
        if self.is_unseen(offer) {
            return Some(Need::Look);
        }
        let dates = offer.dates_to_come(self.now());
        let moved = dates.filter_map(|(_, date)| self.bookings.movement(offer, date)).max();
        if moved == Some(Moved::Up) || !plan.urgent_part().is_empty() {
            return Some(Need::Urgent);
        }
        let is_to_describe = !offer.is_rejected()
            && description.as_ref().is_some_and(|description| !offer.has_been_given(description));
        let has_work = match offer.id {
            None => can_be_created(&plan, description.as_ref()),
            Some(_) => !plan.is_empty() || is_to_describe || self.is_to_turn_on(offer, wish),
        };
        (has_work || moved.is_some()).then_some(Need::Change)
    }

    fn is_to_turn_on(&self, offer: &Offer, wish: &Wish) -> bool {
        self.job.mode == Mode::Republish
            && offer.is_turned_off()
            && self.description(wish).is_some()
    }

    fn description(&self, wish: &Wish) -> Option<Description> {
        Description::of(wish, self.offers.get(&wish.key), &self.job.venue.offers, self.now())
    }

    fn plan(&self, key: OfferKey, wish: &Wish, hearing: Hearing) -> Plan {
        self.situation(self.offers.get(&key).unwrap_or(&Offer::default()), wish, hearing).plan()
    }

    fn situation<'s>(
        &'s self,
        offer: &'s Offer,
        wish: &'s Wish,
        hearing: Hearing,
    ) -> Situation<'s> {
        Situation {
            wish,
            offer,
            offers: &self.offers,
            counted: &self.bookings.counted,
            may_raise: hearing != Hearing::Failing,
            may_delete: self.job.venue.offers.on_cancel == OnCancel::Delete && !self.is_skewed(),
            now: self.now(),
        }
    }

    fn report(&mut self, key: OfferKey, step: Step) {
        self.job.summary.sent += usize::from(self.job.memory.sent.insert(key));
        self.job.summary.steps.push(step);
    }

    async fn save_notes(&self) -> Result<()> {
        if !self.is_dry() {
            notes::save(self.job.app, self.job.venue.siret, NOTES, &self.notes).await?;
        }
        Ok(())
    }

    /// Changes what is known of an offer, and stores it.
    async fn amend_offer(&mut self, key: OfferKey, amend: impl FnOnce(&mut Offer)) -> Result<()> {
        let is_dry = self.is_dry();
        let offer = self.offers.entry(key).or_default();
        amend(offer);
        if !is_dry {
            offer.save(&self.job.app.store, &self.job.scope(), key).await?;
        }
        Ok(())
    }
}

impl Task {
    fn is_urgent(&self) -> bool {
        self.need < Need::Change
    }
}

fn wish_for<'w, 'p>(wishes: &'w Wishes<'p>, key: OfferKey) -> Cow<'w, Wish<'p>> {
    wishes.get(&key).map_or_else(|| Cow::Owned(Wish::nothing(key)), Cow::Borrowed)
}

/// Whether the first, which is the most pressing, cannot wait.
fn are_urgent(tasks: &[Task]) -> bool {
    tasks.first().is_some_and(Task::is_urgent)
}

/// Whether pass Culture would take it as a new offer.
fn can_be_created(plan: &Plan, description: Option<&Description>) -> bool {
    !plan.additions.is_empty() && description.is_some_and(|one| !one.lacks_a_contact())
}
