//! A venue's bookings, from news that may come twice, late or out of order. Pure; stored as JSON.

use chrono::{SubsecRound, TimeDelta};
use serde::{Deserialize, Serialize};

use super::{Booking, News, Status};
use crate::clock::Time;
use crate::snapshot::{Hold, Item};

/// How long an ended booking is remembered, without its name: so long, a replay changes nothing.
const MEMORY: TimeDelta = TimeDelta::days(90);
/// pass Culture expires bookings by a daily batch, and until then the countermark still works.
const EXPIRY_MARGIN: TimeDelta = TimeDelta::days(2);
/// No seat is booked further ahead.
const LONGEST_LIFE: TimeDelta = TimeDelta::days(400);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Ledger {
    /// Oldest first.
    pub(crate) bookings: Vec<Booking>,
    pub(crate) polled_at: Option<Time>,
    /// When ended bookings were last asked about too: they may be reimbursed, or undone.
    reviewed_at: Option<Time>,
    last_id: i64,
}

/// What one poll asks.
#[derive(Clone, Copy)]
pub(super) struct Poll {
    pub(super) first_id: i64,
    asked_at: Time,
    is_a_review: bool,
}

impl Ledger {
    /// The list has no "changed since": it is read again from the oldest booking that may change.
    pub(super) fn scope_of_poll(&self, now: Time) -> Poll {
        let is_a_review = self.reviewed_at.is_none_or(|at| (now - at).abs() >= TimeDelta::days(1));
        let may_change = |booking: &&Booking| {
            booking.is_open() || is_a_review && booking.status != Status::Reimbursed
        };
        let oldest = self.bookings.iter().filter(may_change).filter_map(|booking| booking.id).min();
        Poll {
            first_id: oldest.unwrap_or(self.last_id.saturating_add(1)),
            asked_at: now,
            is_a_review,
        }
    }

    /// From a notification or the till. Gives the booking if it is a new one that stands.
    pub(super) fn hear(&mut self, mut news: News, now: Time) -> Option<Booking> {
        news.booking.heard_at = Some(now);
        self.learn(news, now)
    }

    /// Gives the new bookings that stand.
    pub(super) fn reconcile(&mut self, listed: Vec<News>, poll: Poll, now: Time) -> Vec<Booking> {
        let (is_the_first, mut new) = (self.polled_at.is_none(), Vec::new());
        for news in listed {
            if self.has_forgotten(&news.booking, now) {
                continue;
            }
            self.last_id = self.last_id.max(news.booking.id.unwrap_or(0));
            let known = self.position(&news.booking).map(|index| &mut self.bookings[index]);
            // What was heard while the list was on its way is fresher than the list.
            if let Some(known) = known
                .filter(|known| known.heard_at > Some(poll.asked_at) && known.heard_at <= Some(now))
            {
                known.id = news.booking.id;
                continue;
            }
            // The first poll finds history, which the source has long since counted.
            let is_history = is_the_first && self.position(&news.booking).is_none();
            let seen_at = if is_history { news.booking.created } else { now };
            new.extend(self.learn(news, seen_at).filter(|_| !is_history));
        }
        self.polled_at = Some(now);
        self.reviewed_at = poll.is_a_review.then_some(now).or(self.reviewed_at);
        new
    }

    /// The list repeats all that came after the oldest booking that may change, however long over.
    fn has_forgotten(&self, listed: &Booking, now: Time) -> bool {
        let was_listed = listed.id.is_some_and(|id| id <= self.last_id);
        was_listed
            && listed.status.is_over()
            && listed.created + MEMORY <= now
            && self.position(listed).is_none()
    }

    fn learn(
        &mut self,
        News { booking: mut told, is_only_a_birth }: News,
        now: Time,
    ) -> Option<Booking> {
        let is_over = told.status.is_over();
        let Some(index) = self.position(&told) else {
            // One so old may have ended and been forgotten: only the list can say that it stands.
            if told.id.is_none() && told.created + MEMORY < now {
                return None;
            }
            told.ended_at = is_over.then_some(now);
            self.bookings.insert(
                self.bookings.partition_point(|other| other.created <= told.created),
                told.clone(),
            );
            return (!is_over).then_some(told);
        };
        let known = &mut self.bookings[index];
        let is_settled = matches!(known.status, Status::PendingReimbursement | Status::Reimbursed)
            && told.id.is_none();
        if is_only_a_birth || is_settled {
            return None;
        }
        known.ended_at = match (&known.status, &told.status) {
            (_, Status::Confirmed) => None,
            (_, Status::Unknown(_)) => known.ended_at,
            (Status::Cancelled | Status::Expired, Status::Used) => Some(now),
            _ => known.ended_at.or(Some(now)),
        };
        if told.id.is_some() {
            (known.id, known.created, known.price) = (told.id, told.created, told.price);
        }
        // A name that has been erased does not come back, unless the booking does.
        known.name = known.name.take().or(told.name.filter(|_| known.ended_at.is_none()));
        (known.status, known.heard_at) = (told.status, told.heard_at.or(known.heard_at));
        None
    }

    fn position(&self, told: &Booking) -> Option<usize> {
        let is_whole = |time: Time| time.timestamp_subsec_nanos() == 0;
        let is_it = |known: &Booking| match (known.id, told.id) {
            (Some(known), Some(told)) => known == told,
            _ if known.stock_id != told.stock_id => false,
            // The documented form of a notification has whole seconds, which two people can share.
            _ if is_whole(known.created) || is_whole(told.created) => {
                known.created.trunc_subsecs(0) == told.created.trunc_subsecs(0)
                    && (known.name == told.name || known.name.is_none() || told.name.is_none())
            }
            _ => known.created == told.created,
        };
        let second = told.created.trunc_subsecs(0);
        let from = self.bookings.partition_point(|known| known.created.trunc_subsecs(0) < second);
        let mut same_second = self.bookings[from..]
            .iter()
            .take_while(|known| known.created.trunc_subsecs(0) == second);
        same_second.position(is_it).map(|index| from + index)
    }

    /// Expires what nobody will tell us has expired, and erases. Gives whether a name went.
    pub(super) fn age(&mut self, now: Time, erase_after: TimeDelta) -> bool {
        let is_polled = self.polled_at.is_some_and(|at| now - at < EXPIRY_MARGIN);
        let mut has_erased = false;
        for booking in &mut self.bookings {
            let is_vouched_for =
                is_polled && booking.id.is_some() && booking.status == Status::Confirmed;
            let end = booking
                .expiry()
                .map_or(booking.created + LONGEST_LIFE, |expiry| expiry + EXPIRY_MARGIN);
            if booking.is_open() && !is_vouched_for && end <= now {
                (booking.status, booking.ended_at) = (Status::Expired, Some(end));
            }
            has_erased |= booking
                .name
                .take_if(|_| booking.ended_at.is_some_and(|at| at + erase_after.min(MEMORY) <= now))
                .is_some();
        }
        self.bookings.retain(|booking| booking.ended_at.is_none_or(|at| at + MEMORY > now));
        has_erased
    }

    pub(super) fn holds(&self) -> impl Iterator<Item = Hold> {
        let counted = self
            .bookings
            .iter()
            .filter(|booking| !matches!(booking.status, Status::Cancelled | Status::Expired));
        counted.map(|booking| Hold {
            item: booking.ean.map_or(Item::Date(booking.stock_id), Item::Product),
            quantity: booking.quantity,
            collected_at: booking.ended_at,
        })
    }
}

#[cfg(test)]
mod tests {
    use adapters::{Cents, Ean};

    use super::*;
    use crate::clock::at;

    const MADE: &str = "2031-03-14T10:00:00.481236Z";

    fn hour(hours: i64) -> Time {
        at(MADE) + TimeDelta::hours(hours)
    }

    fn news(id: Option<i64>, created: &str, name: &str, status: Status) -> News {
        let is_only_a_birth = id.is_none() && status == Status::Confirmed;
        let (ean, name, created) =
            (Some(Ean::with_check_digit(978_200_000_001)), Some(name.into()), at(created));
        let booking = Booking {
            id,
            stock_id: 1,
            created,
            status,
            title: "T".into(),
            ean,
            tariff: None,
            quantity: 1,
            price: Cents(5),
            name,
            ended_at: None,
            heard_at: None,
        };
        News { booking, is_only_a_birth }
    }

    fn polled(ledger: &mut Ledger, status: Status, asked: i64, answered: i64) {
        let poll = ledger.scope_of_poll(hour(asked));
        ledger.reconcile(vec![news(Some(7), MADE, "A", status)], poll, hour(answered));
    }

    #[test]
    fn a_forgotten_booking_is_not_learnt_again_from_the_list() {
        let (mut ledger, later) = (Ledger::default(), 100 * 24);
        polled(&mut ledger, Status::Used, 1, 1);
        ledger.age(hour(later), TimeDelta::days(7));
        polled(&mut ledger, Status::Used, later, later);
        assert!(ledger.bookings.is_empty());
        polled(&mut ledger, Status::Confirmed, later, later);
        assert_eq!(ledger.holds().count(), 1);
    }

    #[test]
    fn replays_and_overtaking_come_out_right() {
        for order in [[true, false, true], [false, true, true], [true, true, false]] {
            let mut ledger = Ledger::default();
            for is_a_book in order {
                ledger.hear(
                    news(
                        None,
                        MADE,
                        "A",
                        if is_a_book { Status::Confirmed } else { Status::Cancelled },
                    ),
                    hour(1),
                );
            }
            assert_eq!((ledger.bookings.len(), ledger.holds().count()), (1, 0), "{order:?}");
        }
    }

    #[test]
    fn a_notification_in_whole_seconds_is_matched_by_its_name() {
        let mut ledger = Ledger::default();
        for name in ["B", "A", "B"] {
            ledger.hear(news(None, "2031-03-14T10:00:00Z", name, Status::Confirmed), hour(0));
        }
        polled(&mut ledger, Status::Confirmed, 1, 1);
        assert_eq!(
            ledger.bookings.iter().map(|booking| booking.id).collect::<Vec<_>>(),
            [None, Some(7)]
        );
    }

    #[test]
    fn a_list_that_was_on_its_way_does_not_undo_the_till() {
        let mut ledger = Ledger::default();
        ledger.hear(news(Some(7), MADE, "A", Status::Used), hour(2));
        polled(&mut ledger, Status::Confirmed, 1, 3);
        assert_eq!(ledger.bookings[0].status, Status::Used);
        polled(&mut ledger, Status::Confirmed, 4, 4);
        assert!(ledger.bookings[0].is_open());
    }

    #[test]
    fn history_holds_nothing_but_a_collection_between_polls_does() {
        let last_read = Some(hour(1));
        let mut ledger = Ledger::default();
        polled(&mut ledger, Status::Used, 2, 2);
        assert!(!ledger.holds().any(|hold| hold.stands(last_read)));

        let mut ledger = Ledger { polled_at: Some(hour(-1)), ..Ledger::default() };
        polled(&mut ledger, Status::Used, 2, 2);
        assert!(ledger.holds().all(|hold| hold.stands(last_read) && !hold.stands(Some(hour(3)))));
    }

    #[test]
    fn expiry_is_presumed_only_when_pass_culture_does_not_vouch() {
        let mut ledger = Ledger::default();
        polled(&mut ledger, Status::Confirmed, 24 * 20, 24 * 20);
        ledger.age(hour(24 * 21), TimeDelta::days(30));
        assert_eq!(ledger.holds().count(), 1);
        assert!(!ledger.age(hour(24 * 23), TimeDelta::days(30)));
        assert_eq!(ledger.holds().count(), 0);
        assert!(ledger.age(hour(24 * 43), TimeDelta::days(30)));
        ledger.age(hour(24 * 103), TimeDelta::days(30));
        assert!(ledger.bookings.is_empty());
    }
}
