//! Pushes a stock: only what differs from the [`Ledger`], in batches.

mod ledger;
mod plan;

use adapters::Ean;
use serde::{Deserialize, Serialize};

use super::{Mode, Push, Run, Summary};
use crate::clock::Time;
use crate::feed::View;
use crate::passculture::products::{LOOKUP_BATCH, Offer, UPSERT_BATCH};
use crate::passculture::{Error, Refusal, Result, VenueId};
use crate::stock::{Shelf, Stocks};
use ledger::{Amendments, Entry, Ledger, Reason, Standing};

/// Up to this many new EANs are looked up in the catalogue first, so that refusals are known at
/// once. A larger first push would take six times as long for it: the read-back finds them.
const LOOKED_UP_FIRST: usize = 5000;
/// References read back in one push, so that a change never waits long behind a read-back.
const READ_BACK_SHARE: usize = 3000;
/// The first read-back comes soon, since a large first push has left its refusals to it.
const FIRST_READ_BACK: chrono::TimeDelta = chrono::TimeDelta::minutes(20);

/// Where the read-back stands.
#[derive(Default, Serialize, Deserialize)]
struct Round {
    finished_at: Option<Time>,
    first_due: Option<Time>,
    after: Option<Ean>,
}

impl Push for Stocks {
    const UNIT: &str = "reference";

    async fn push(run: &Run<'_, Self>) -> Result<Summary> {
        let (mut ledger, mut summary) = (run.ledger().await?, Summary::default());
        let mut shelf = run.feed.current().await?.snapshot;
        let plan = |shelf: &Shelf, ledger: &Ledger| {
            plan::plan(shelf, &ledger.entries, run.app.clock.now())
        };
        if run.mode == Mode::DryRun {
            let plan = plan(&shelf, &ledger);
            let step = |(ean, offer): &(Ean, Offer)| {
                format!("{ean}  {} at {} €", offer.quantity, offer.price)
            };
            return Ok(Summary {
                sent: plan.offers.len(),
                steps: plan.offers.iter().map(step).collect(),
                refused: plan.refused,
                ..summary
            });
        }
        run.read_back(&shelf, &mut ledger, &mut summary).await?;

        let mut offers = plan(&shelf, &ledger).offers;
        if !offers.is_empty() {
            let venue = run.client.venue_id(&run.feed.venue).await?;
            run.hear_bookings().await;
            shelf = run.feed.current().await?.snapshot;
            run.look_up_new(&plan(&shelf, &ledger).offers, &mut ledger).await?;
            offers = plan(&shelf, &ledger).offers;
            // A wrong offer does more harm than a missing one.
            offers.sort_by_key(|(ean, offer)| {
                (offer.quantity > 0, !ledger.entries.contains_key(ean))
            });
            for (index, batch) in offers.chunks(UPSERT_BATCH).enumerate() {
                run.progress.set(index * UPSERT_BATCH, offers.len());
                summary.sent += run.send(venue, batch.to_vec(), &mut ledger).await?;
            }
        }
        ledger.compact().await?;
        Ok(Summary { refused: plan(&shelf, &ledger).refused, ..summary })
    }

    async fn waiting(run: &Run<'_, Self>, view: &View<Self>) -> anyhow::Result<usize> {
        Ok(plan::plan(&view.snapshot, &run.ledger().await?.entries, run.app.clock.now())
            .offers
            .len())
    }
}

impl Run<'_, Stocks> {
    async fn ledger(&self) -> anyhow::Result<Ledger<'_>> {
        Ledger::load(&self.app.store, self.scope("stock")).await
    }

    fn entry(
        &self,
        ledger: &Ledger,
        &(ean, offer): &(Ean, Offer),
        standing: Standing,
    ) -> (Ean, Option<Entry>) {
        let booked = ledger.entries.get(&ean).map_or(0, |entry| entry.booked);
        (ean, Some(Entry { offer, standing, at: self.app.clock.now(), booked }))
    }

    async fn look_up_new(&self, offers: &[(Ean, Offer)], ledger: &mut Ledger<'_>) -> Result<()> {
        let new: Vec<_> =
            offers.iter().filter(|(ean, _)| !ledger.entries.contains_key(ean)).copied().collect();
        for batch in new.chunks(LOOKUP_BATCH).filter(|_| new.len() <= LOOKED_UP_FIRST) {
            let refused = self.refused_by_catalogue(batch, ledger).await?;
            ledger
                .amend(refused.into_iter().filter(|(_, entry)| entry.is_some()).collect())
                .await?;
        }
        Ok(())
    }

    /// A refusal for each EAN that the catalogue will not take; the others are forgotten.
    async fn refused_by_catalogue(
        &self,
        offers: &[(Ean, Offer)],
        ledger: &Ledger<'_>,
    ) -> Result<Amendments> {
        if offers.is_empty() {
            return Ok(Vec::new());
        }
        let mut refused = self
            .client
            .unavailable(&offers.iter().map(|&(ean, _)| ean).collect::<Vec<_>>())
            .await?;
        let amendment = |offer: &(Ean, Offer)| match refused.remove(&offer.0) {
            Some(why) => self.entry(ledger, offer, Standing::Refused(Reason::Catalogue(why))),
            None => (offer.0, None),
        };
        Ok(offers.iter().map(amendment).collect())
    }

    /// One bad line refuses a whole batch, so it is taken out and the rest goes again.
    async fn send(
        &self,
        venue: VenueId,
        mut batch: Vec<(Ean, Offer)>,
        ledger: &mut Ledger<'_>,
    ) -> Result<usize> {
        ledger
            .amend(batch.iter().map(|offer| self.entry(ledger, offer, Standing::Unsure)).collect())
            .await?;
        while !batch.is_empty() {
            let refusal = match self.client.upsert(venue, &batch).await {
                Ok(()) => break,
                Err(Error::Refused(refusal)) => refusal,
                Err(error) => return Err(error),
            };
            let mut faulted = Vec::new();
            for (rank, why) in faulty_lines(&refusal).into_iter().rev() {
                let offer = (rank < batch.len()).then(|| batch.remove(rank));
                faulted.extend(offer.map(|offer| {
                    self.entry(ledger, &offer, Standing::Refused(Reason::Invalid(why)))
                }));
            }
            if faulted.is_empty() {
                return Err(Error::Refused(refusal));
            }
            ledger.amend(faulted).await?;
        }
        ledger
            .amend(batch.iter().map(|offer| self.entry(ledger, offer, Standing::Sent)).collect())
            .await?;
        Ok(batch.len())
    }

    /// A 204 only meant "queued", so the ledger is corrected from what pass Culture really has.
    async fn read_back(
        &self,
        shelf: &Shelf,
        ledger: &mut Ledger<'_>,
        summary: &mut Summary,
    ) -> Result<()> {
        let (store, scope, now, is_thorough) =
            (&self.app.store, self.scope("push"), self.app.clock.now(), self.mode == Mode::Verify);
        let start = |round: &mut Round| {
            round.first_due.get_or_insert(
                now + self
                    .client
                    .settings
                    .read_back
                    .map_or(FIRST_READ_BACK, |every| every.min(FIRST_READ_BACK)),
            );
            Vec::new()
        };
        let mut round = store.update(&scope, "read-back", start).await?;
        summary.due = match self.read_back_due(round.finished_at.unwrap_or(now)) {
            Some(_) if round.finished_at.is_none() && !is_thorough => round.first_due,
            due => due,
        };
        if summary.due.is_none_or(|due| due > now) {
            return Ok(());
        }
        let (after, share) =
            if is_thorough { (None, usize::MAX) } else { (round.after, READ_BACK_SHARE) };
        let is_asked = |lines: &&[_]| {
            plan::is_worth_asking(lines, ledger.entries.get(&first_ean(lines)), now, is_thorough)
        };
        let eans: Vec<_> = shelf
            .references()
            .filter(|lines| Some(first_ean(lines)) > after)
            .filter(is_asked)
            .map(first_ean)
            .take(share)
            .collect();

        for (index, batch) in eans.chunks(LOOKUP_BATCH).enumerate() {
            self.progress.set(index * LOOKUP_BATCH, eans.len());
            let products =
                self.client.products(self.client.venue_id(&self.feed.venue).await?, batch).await?;
            let (mut amendments, mut missing) = (Amendments::new(), Vec::new());
            for &ean in batch {
                let known = ledger.entries.get(&ean);
                match (
                    products.get(&ean).and_then(|product| plan::observed(product, known, now)),
                    known,
                ) {
                    (Some(seen), _) => {
                        amendments.extend((Some(&seen) != known).then_some((ean, Some(seen))))
                    }
                    (None, Some(known)) => missing.push((ean, known.offer)),
                    (None, None) => {}
                }
            }
            amendments.extend(self.refused_by_catalogue(&missing, ledger).await?);
            let has_drifted = |(ean, seen): &&(Ean, Option<Entry>)| {
                ledger.entries.get(ean).is_some_and(|known| {
                    known.standing == Standing::Sent
                        && seen.as_ref().is_none_or(|seen| seen.offer != known.offer)
                })
            };
            summary.drifted += amendments.iter().filter(has_drifted).count();
            ledger.amend(amendments).await?;
        }
        round.after = eans.last().copied().filter(|_| eans.len() == share);
        if round.after.is_none() {
            round.finished_at = Some(now);
            summary.due = self.client.settings.read_back.map(|every| now + every);
        }
        Ok(store.put(&scope, "read-back", &round).await?)
    }
}

fn first_ean(lines: &[crate::stock::Line]) -> Ean {
    lines[0].ean
}

/// The ranks in keys such as `products.3.stock.price`, in order, each with its message.
fn faulty_lines(refusal: &Refusal) -> std::collections::BTreeMap<usize, String> {
    let line = |(key, texts): (&String, &Vec<String>)| {
        Some((key.strip_prefix("products.")?.split('.').next()?.parse().ok()?, texts.join(" ")))
    };
    refusal.faults.iter().filter_map(line).collect()
}
