//! The requests that got their 204, and wait to be done.

use std::collections::VecDeque;

use chrono::TimeDelta;

use super::cinema::Run;
use super::offer::Location;
use super::product::Line;
use crate::wire::Time;

#[derive(Default)]
pub(crate) struct Jobs {
    /// How long a job waits in the queue.
    pub(crate) delay: TimeDelta,
    pub(crate) queue: VecDeque<(Time, Job)>,
    /// Out of the queue until another job has joined it.
    overtaken: Vec<Job>,
}

pub(crate) enum Job {
    Upsert(Location, Vec<Line>),
    Showings(Vec<Run>),
}

impl Jobs {
    pub(crate) fn push(&mut self, job: Job, now: Time) {
        let due = now + self.delay;
        self.queue.push_back((due, job));
        self.queue.extend(self.overtaken.drain(..).map(|job| (due, job)));
    }

    /// Takes out all but the first jobs of the queue, to run after the next that comes.
    pub(crate) fn hold_back(&mut self, kept: usize) {
        let held = self.queue.split_off(kept.min(self.queue.len()));
        self.overtaken.extend(held.into_iter().map(|(_, job)| job));
    }
}
