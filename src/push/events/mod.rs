//! Pushes a programme, one event at a time.
//!
//! An event whose [`Wish`] has changed is read from pass Culture, found there by its
//! `idAtProvider`, and brought in line. Nothing is created on the strength of memory alone, so no
//! retry makes a duplicate.

mod apply;
mod plan;
mod wish;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Mode, Push, Refused, Run, Summary};
use crate::clock::Time;
use crate::feed::View;
use crate::passculture::{Error, Result};
use crate::programme::Events;
use crate::snapshot::Item;
use wish::{Circumstances, Wish};

/// Times that an event is looked at again in one push, after a lost reply or an id in use.
const TRIES: usize = 4;

/// What is remembered of one event. Stored as JSON.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Pushed {
    title: String,
    /// Of the wish that was last carried out in full; none while one is under way.
    fingerprint: Option<String>,
    checked_at: Time,
    /// The link and the credit that were sent.
    image: Option<(String, Option<String>)>,
    /// The seats that each date was last given, and its timing's uid.
    seats: BTreeMap<i64, plan::Allotment>,
    timings: BTreeMap<i64, String>,
    /// Ends the ids of new dates. A deleted date that had a booking keeps its id for ever.
    generation: u32,
    faults: Vec<String>,
}

struct Work {
    uid: String,
    wish: Wish,
    pushed: Option<Pushed>,
}

impl Work {
    fn has_changed(&self) -> bool {
        match &self.pushed {
            Some(pushed) => pushed.fingerprint != Some(self.wish.fingerprint()),
            None => self.wish.can_be_created(),
        }
    }
}

impl Push for Events {
    const UNIT: &str = "event";

    async fn push(run: &Run<'_, Self>) -> Result<Summary> {
        let (mut summary, now) = (Summary::default(), run.app.clock.now());
        let mut all = run.survey(&run.feed.current().await?).await?;
        if all.iter().any(Work::has_changed) {
            run.hear_bookings().await;
            all = run.survey(&run.feed.current().await?).await?;
        }
        let is_to_check = |work: &Work| {
            work.pushed
                .as_ref()
                .and_then(|pushed| run.read_back_due(pushed.checked_at))
                .is_some_and(|due| due <= now)
        };
        let total = all.iter().filter(|work| work.has_changed() || is_to_check(work)).count();
        let (mut done, mut failure) = (0, None);
        for work in &mut all {
            let has_changed = work.has_changed();
            if has_changed || is_to_check(work) {
                run.progress.set(done, total);
                done += 1;
                let before = summary.steps.len();
                match run.reconcile(work, &mut summary.steps).await {
                    Ok(()) => {}
                    // One event that pass Culture chokes on must not hold back the others.
                    Err(error @ Error::Unsure(_)) if failure.is_none() => failure = Some(error),
                    Err(error) => return Err(error),
                }
                let has_acted = usize::from(summary.steps.len() > before);
                summary.sent += has_acted;
                summary.drifted += has_acted * usize::from(!has_changed);
            }
            let faults =
                work.wish.faults.iter().chain(work.pushed.iter().flat_map(|pushed| &pushed.faults));
            summary.refused.extend(faults.map(|why| Refused {
                what: work.wish.title.clone(),
                why: why.clone(),
                is_routine: false,
            }));
            let check = work
                .pushed
                .as_ref()
                .and_then(|pushed| Some(pushed.checked_at + run.client.settings.read_back?));
            summary.due = [summary.due, work.wish.next_doom, check].into_iter().flatten().min();
        }
        failure.map_or(Ok(summary), Err)
    }

    async fn waiting(run: &Run<'_, Self>, view: &View<Self>) -> anyhow::Result<usize> {
        Ok(run.survey(view).await?.iter().filter(|work| work.has_changed()).count())
    }
}

impl Run<'_, Events> {
    /// Every event that is in the programme, or that still has dates at pass Culture.
    async fn survey(&self, view: &View<Events>) -> anyhow::Result<Vec<Work>> {
        let bill = &view.snapshot;
        let mut pushed: BTreeMap<String, Pushed> =
            self.app.store.records(&self.scope("events")).await?.into_iter().collect();
        let now = self.app.clock.now();
        let showings: BTreeMap<_, _> = pushed
            .iter()
            .flat_map(|(uid, pushed)| {
                pushed.timings.iter().map(move |(id, timing)| (id, (uid, timing)))
            })
            .collect();
        let mut held = BTreeMap::new();
        for (item, quantity) in view.step(now).held() {
            if let Item::Date(id) = item
                && let Some(&(event, timing)) = showings.get(&id)
            {
                *held.entry((event.clone(), timing.clone())).or_default() += quantity.min(100);
            }
        }
        let around = Circumstances {
            settings: &self.feed.venue.offers,
            now,
            is_source_sound: view.state.bad_reads == 0,
            held,
        };
        let mut cancellations = BTreeMap::<_, Vec<_>>::new();
        bill.cancellations
            .iter()
            .for_each(|one| cancellations.entry(&one.event).or_default().push(one));
        let uids: BTreeSet<_> =
            bill.served(around.now).map(|event| &event.uid).chain(pushed.keys()).cloned().collect();
        let work = |uid: String| {
            let mut wish = Wish::of(
                bill.event(&uid),
                cancellations.get(&uid).map_or(&[], Vec::as_slice),
                &around,
            );
            let pushed = pushed.remove(&uid);
            if let Some(pushed) = pushed.as_ref().filter(|_| wish.title.is_empty()) {
                wish.title.clone_from(&pushed.title);
            }
            Work { uid, wish, pushed }
        };
        Ok(uids.into_iter().map(work).collect())
    }

    async fn reconcile(&self, work: &mut Work, steps: &mut Vec<String>) -> Result<()> {
        let venue = self.client.venue_id(&self.feed.venue).await?;
        let mut tries = 1;
        loop {
            match self.apply(venue, work, steps).await {
                Err(Error::Unsure(_)) if tries < TRIES && self.mode != Mode::DryRun => tries += 1,
                outcome => return outcome,
            }
        }
    }
}
