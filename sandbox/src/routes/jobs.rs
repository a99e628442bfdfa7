//! Does the work that was queued. Nobody is told how it went.

use crate::wire::{Reply, Request};
use crate::world::World;
use crate::world::jobs::Job;

impl World {
    pub(crate) fn run_jobs(&mut self) {
        let now = self.now();
        while let Some((_, job)) = self.jobs.queue.pop_front_if(|(due, _)| *due <= now) {
            match job {
                Job::Upsert(location, lines) => self.run_upsert(&location, &lines),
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
