//! Does the work that was queued. Nobody is told how it went.

use crate::wire::{Reply, Request, Time};
use crate::world::World;
use crate::world::jobs::Job;

impl World {
    pub(crate) fn run_jobs(&mut self) {
        let now = self.now();
        loop {
            // Showings wait for a call to the box office, as a `PATCH` of their date would.
            let is_ready = |(due, job): &mut (Time, Job)| {
                *due <= now && !(matches!(job, Job::Showings(_)) && self.ticketing.is_calling())
            };
            let Some((due, job)) = self.jobs.queue.pop_front_if(is_ready) else { return };
            match job {
                Job::Upsert(location, lines) => self.run_upsert(&location, &lines),
                Job::Showings(runs) => self.run_showings(&runs, due),
            }
        }
    }

    /// The job of this request runs after that of the next.
    pub(crate) fn handle_overtaken(&mut self, request: &Request) -> Reply {
        self.run_jobs();
        let waiting = self.jobs.queue.len();
        let reply = self.route(request);
        self.jobs.hold_back(waiting);
        reply
    }
}
