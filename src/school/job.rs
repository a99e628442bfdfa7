//! The sync, as a job of `push`: each offer of the file in turn, then those that have left it.

use std::sync::Arc;

use adapters::{Finding, Origin};
use language::{Say, message};

use super::checked::Checked;
use super::fault::OfferFault;
use super::offer_file::OfferFile;
use super::send::Work;
use super::status::Status;
use super::tracked::{self, KEPT};
use crate::alert::PushFault;
use crate::app::App;
use crate::config::{SchoolConfig, Venue};
use crate::passculture::{Error, Result};
use crate::push::{Fault, Job, Mode, Pending, Refused, Run, Stage, Subject, Summary, Why};

struct SchoolJob<'a> {
    app: &'a App,
    venue: &'a Venue,
    config: &'a Arc<SchoolConfig>,
    mode: Mode,
    summary: Summary,
}

pub(crate) fn run<'a>(
    app: &'a App,
    venue: &'a Venue,
    config: &'a Arc<SchoolConfig>,
    mode: Mode,
) -> Run<'a> {
    let job = SchoolJob { app, venue, config, mode, summary: Summary::default() };
    Run::new(app, venue, Subject::School, mode, job)
}

impl Job for SchoolJob<'_> {
    /// Nothing here takes anything off sale, and each sync lists the offers afresh.
    fn work(&mut self, stage: Stage) -> Pending<'_, ()> {
        Box::pin(async move { if stage == Stage::Changes { self.sync().await } else { Ok(()) } })
    }

    fn preview(&mut self) -> Pending<'_, ()> {
        Box::pin(self.sync())
    }

    fn conclude(self: Box<Self>) -> Result<Summary> {
        Ok(self.summary)
    }
}

impl SchoolJob<'_> {
    async fn sync(&mut self) -> Result<()> {
        let file = OfferFile::read(self.venue, self.config, self.app.clock.now()).await;
        let OfferFile { offers, ids, problems } = file.map_err(|failure| failure.message())?;
        self.summary.refused.extend(problems.into_iter().map(faulty));

        let mut work = Work::open(self.app, self.venue, self.config, self.mode).await?;
        // First of all, or another offer's creation could adopt what these made.
        work.settle_intents().await?;
        let lost_reply = self.send_all(&mut work, &offers).await?;
        self.report_removals(&work, &ids).await?;
        self.summary.steps = work.steps;
        lost_reply.map_or(Ok(()), Err)
    }

    /// One offer that pass Culture chokes on must not hold back the others: its error is given last.
    async fn send_all(&mut self, work: &mut Work<'_>, offers: &[Checked]) -> Result<Option<Error>> {
        if offers.is_empty() {
            return Ok(None);
        }
        let domains = self.app.client_of(self.venue)?.domains().await?;
        let mut lost_reply = None;
        for offer in offers {
            let steps_before = work.steps.len();
            let faults = match work.send(offer, &domains).await {
                Ok(faults) => faults,
                Err(Error::Refused(refusal)) if !refusal.is_general() => vec![refusal.message()],
                Err(error @ Error::Unsure(_)) if lost_reply.is_none() => {
                    lost_reply = Some(error);
                    Vec::new()
                }
                Err(error) => return Err(error),
            };
            self.summary.sent += usize::from(work.steps.len() > steps_before);
            for fault in faults {
                self.refuse(&offer.id, Why::Other(fault).incident(PushFault::Entry));
            }
        }
        Ok(lost_reply)
    }

    /// An offer that leaves the file is never ended by that alone: a class may have booked it.
    async fn report_removals(&mut self, work: &Work<'_>, ids: &[String]) -> Result<()> {
        let now = self.app.clock.now();
        for (id, offer) in work.listed_offers().filter(|(id, _)| !ids.contains(id)) {
            let status = Status::of(offer, now);
            if status.is_live() {
                let command = if offer.booking().is_some() { "cancel" } else { "archive" };
                let fault = OfferFault::LeftTheFile { status, command, id: id.clone() };
                self.refuse(id, Why::Other(fault.message()).routine());
            } else if offer.start_datetime + KEPT < now && self.mode != Mode::DryRun {
                tracked::forget(self.app, self.venue, id).await?;
            }
        }
        Ok(())
    }

    fn refuse(&mut self, id: &str, fault: Fault) {
        self.summary.refused.push(Refused::new(message!("school_offer_named", id), fault));
    }
}

fn faulty(Finding { origin, line, fault, .. }: Finding) -> Refused {
    let place = message!("school_place_in_file", origin = Origin(&origin), line);
    Refused::new(place, Why::Other(fault.message()).incident(PushFault::Setting))
}
