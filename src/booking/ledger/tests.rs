use adapters::{Cents, Ean};

use super::*;
use crate::clock::at;
use crate::snapshot::Counted;

const MADE: &str = "2031-03-14T10:00:00.481236Z";

fn hour(hours: i64) -> Time {
    at(MADE) + TimeDelta::hours(hours)
}

fn update(id: Option<i64>, created: &str, name: &str, status: Status) -> Update {
    let is_only_its_creation = id.is_none() && status == Status::Confirmed;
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
    Update { booking, is_only_its_creation }
}

fn polled(ledger: &mut Ledger, status: Status, asked: i64, answered: i64) {
    let poll = ledger.next_poll(hour(asked));
    ledger.reconcile(vec![update(Some(7), MADE, "A", status)], poll, hour(answered));
}

#[test]
fn a_forgotten_booking_is_not_learnt_again_from_the_list() {
    let (mut ledger, later) = (Ledger::default(), 100 * 24);
    polled(&mut ledger, Status::Used, 1, 1);
    ledger.age(hour(later), TimeDelta::days(7), Tz::UTC, |_| false);
    polled(&mut ledger, Status::Used, later, later);
    assert!(ledger.bookings.is_empty());
    polled(&mut ledger, Status::Confirmed, later, later);
    assert_eq!(ledger.holds(Deducted::Here).count(), 1);
}

#[test]
fn replays_and_overtaking_come_out_right() {
    for order in [[true, false, true], [false, true, true], [true, true, false]] {
        let mut ledger = Ledger::default();
        for is_a_book in order {
            ledger.hear(
                update(
                    None,
                    MADE,
                    "A",
                    if is_a_book { Status::Confirmed } else { Status::Cancelled },
                ),
                hour(1),
            );
        }
        assert_eq!(
            (ledger.bookings.len(), ledger.holds(Deducted::Here).count()),
            (1, 0),
            "{order:?}"
        );
    }
}

#[test]
fn a_notification_in_whole_seconds_is_matched_by_its_name() {
    let mut ledger = Ledger::default();
    for name in ["B", "A", "B"] {
        ledger.hear(update(None, "2031-03-14T10:00:00Z", name, Status::Confirmed), hour(0));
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
    ledger.hear(update(Some(7), MADE, "A", Status::Used), hour(2));
    polled(&mut ledger, Status::Confirmed, 1, 3);
    assert_eq!(ledger.bookings[0].status, Status::Used);
    polled(&mut ledger, Status::Confirmed, 4, 4);
    assert!(ledger.bookings[0].is_open());
}

#[test]
fn a_collection_of_unknown_date_is_held_unless_it_cannot_be_recent() {
    let is_held = |first_poll, counted_at| {
        let mut ledger = Ledger::default();
        polled(&mut ledger, Status::Used, first_poll, first_poll);
        let counted = Counted { collections: Some(hour(counted_at)), ..Counted::default() };
        ledger.holds(Deducted::Here).any(|hold| hold.stands(counted))
    };
    assert!(is_held(50, 40) && !is_held(50, 60));
    assert!(!is_held(24 * 20, 24 * 19), "a book is collected within ten days");
}

#[test]
fn a_booking_is_not_forgotten_while_its_copy_is_held() {
    let mut ledger = Ledger::default();
    polled(&mut ledger, Status::Used, 1, 1);
    ledger.age(hour(24 * 200), TimeDelta::days(7), Tz::UTC, |_| true);
    assert_eq!((ledger.holds(Deducted::Here).count(), &ledger.bookings[0].name), (1, &None));
}

#[test]
fn expiry_is_presumed_only_when_pass_culture_does_not_vouch() {
    let mut ledger = Ledger::default();
    polled(&mut ledger, Status::Confirmed, 24 * 20, 24 * 20);
    ledger.age(hour(24 * 21), TimeDelta::days(30), Tz::UTC, |_| false);
    assert_eq!(ledger.holds(Deducted::Here).count(), 1);
    assert!(!ledger.age(hour(24 * 23), TimeDelta::days(30), Tz::UTC, |_| false));
    assert_eq!(ledger.holds(Deducted::Here).count(), 0);
    assert!(ledger.age(hour(24 * 43), TimeDelta::days(30), Tz::UTC, |_| false));
    ledger.age(hour(24 * 103), TimeDelta::days(30), Tz::UTC, |_| false);
    assert_eq!(ledger.next_poll(hour(24 * 103)).first_id, 7);
    polled(&mut ledger, Status::Cancelled, 24 * 103, 24 * 103);
    ledger.age(hour(24 * 103), TimeDelta::days(30), Tz::UTC, |_| false);
    assert!(ledger.bookings.is_empty());
}
