//! Brings pass Culture in line with a stock, a programme, or a file of school offers.
//!
//! A [`Run`] takes one [`Job`] through the [`Stage`]s of a push, under its lock. It ends in a
//! [`Summary`] of its [`Step`]s and of what was [`Refused`], which goes into the [`Record`] that
//! `status` and the alerts tell from. The job of a feed is a [`feed::FeedJob`]: it follows the
//! snapshot and polls the bookings, and leaves the rest to the feed's kind, through [`Push`].
//!
//! Every job compares what is wished with what pass Culture has, by pure rules. An intent is stored
//! before a request and its success after, so a push may be killed at any point, or lose any reply,
//! and the next one finishes its work.

mod events;
mod feed;
mod notes;
mod poll;
mod record;
mod refused;
mod run;
mod step;
mod stock;
mod subject;
mod summary;
pub(crate) mod withdrawal;

use chrono::TimeDelta;

use crate::app::App;
use crate::error;
use crate::feed::Feeds;

pub(crate) use events::{
    CalledOff, Deletion, House, Houses, OfferState, Offered, Room, Shut, Stake, Stakes,
    is_a_screening, lacks_a_contact,
};
pub(crate) use feed::{Push, status};
pub(crate) use notes::{record, withdrawn_at};
pub(crate) use record::Record;
pub(crate) use refused::{Fault, Refused, Why};
pub(crate) use run::{Job, Pending, Run};
pub(crate) use step::{Operation, Step};
pub(crate) use stock::{Listed, listed};
pub(crate) use subject::Subject;
pub(crate) use summary::{Progress, Summary};

/// pass Culture refuses a time that has passed when the request arrives.
const SHORTEST_NOTICE: TimeDelta = TimeDelta::minutes(2);
/// How far ahead the booking limit is set that shuts a line or a date.
const SHUT_AFTER: TimeDelta = TimeDelta::minutes(5);
/// How long a request may wait in one of pass Culture's queues.
const QUEUE_TIME: TimeDelta = TimeDelta::minutes(15);
/// How soon what a booking may have crossed is looked at again.
const LOOK_AGAIN: TimeDelta = TimeDelta::minutes(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Sends what has changed, and does a share of any read-back that is due.
    Routine,
    /// Reads everything back too.
    Verify,
    /// The same, and turns on the offers that are off.
    Republish,
    /// Takes off sale the offers that are not in the source, and touches no other.
    WithdrawUnknown,
    /// Sends nothing.
    DryRun,
}

impl Mode {
    pub(crate) fn is_thorough(self) -> bool {
        matches!(self, Self::Verify | Self::Republish)
    }
}

/// In the order in which they get the allowance. A command takes all its feeds through one before
/// it starts the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Urgent,
    /// The poll that is due, and what it makes urgent.
    Bookings,
    Changes,
    ReadBack,
}

impl Stage {
    pub(crate) const ALL: [Self; 4] = [Self::Urgent, Self::Bookings, Self::Changes, Self::ReadBack];
}

/// How much of a plan is carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// What takes something off sale.
    Urgent,
    All,
}

/// What is known of the bookings made so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Hearing {
    Heard,
    /// They are followed, but the poll has failed: nothing may be raised.
    Failing,
    NotFollowed,
}

/// A run for each of the venue's feeds.
pub(crate) fn runs<'a>(
    app: &'a App,
    feeds: &'a Feeds,
    mode: Mode,
    progress: &'a Progress,
) -> error::Result<Vec<Run<'a>>> {
    let mut runs = Vec::new();
    if let Some(stocks) = feeds.stocks.as_deref() {
        runs.push(Run::of_feed(app, feeds, Some(stocks), mode, progress)?);
    }
    if let Some(events) = feeds.events.as_deref() {
        runs.push(Run::of_feed(app, feeds, Some(events), mode, progress)?);
    }
    Ok(runs)
}
