//! What is sent by the cinema route. Pure.

use std::collections::BTreeSet;

use chrono::TimeDelta;

use super::Hindrance;
use crate::clock::Time;
use crate::passculture::cinema::{MOST_SESSIONS, MOST_TARIFFS, Session};
use crate::passculture::events::Date;
use crate::push::events::key::DateTags;
use crate::push::events::plan::Addition;

/// A date this near its start can neither be sent, which may refuse the whole, nor be left out.
const TOO_NEAR: TimeDelta = TimeDelta::minutes(3);
/// The route has no `unlimited`. The look that follows puts it back.
const PLENTY: u32 = 10_000;

#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Send { sessions: Vec<Session>, added: usize },
    Wait,
    Impossible(Hindrance),
}

/// Every one of `dates` that is to come, as it is; and as many `showings` as fit, each whole and
/// with no seats, the soonest first.
pub(super) fn request(
    dates: &[Date],
    mut showings: Vec<&[Addition]>,
    generation: u32,
    now: Time,
) -> Request {
    let to_come = dates.iter().filter(|date| date.beginning_datetime > now - TOO_NEAR);
    let mut sessions = Vec::new();
    for date in to_come {
        if date.beginning_datetime < now + TOO_NEAR {
            return Request::Wait;
        }
        let Some(session) = as_it_is(date) else { return Request::Impossible(Hindrance::Shared) };
        sessions.push(session);
    }
    showings.retain(|dates| dates.iter().all(|date| date.start >= now + TOO_NEAR));
    if showings.is_empty() {
        return Request::Wait;
    }
    showings.sort_by_key(|dates| dates.first().map(|date| date.start));
    let before = sessions.len();
    let mut tariffs: BTreeSet<_> = sessions.iter().map(|session| session.tariff.clone()).collect();
    for dates in showings {
        let mut with_its_own = tariffs.clone();
        with_its_own.extend(dates.iter().map(|date| date.tariff.clone()));
        if sessions.len() + dates.len() <= MOST_SESSIONS && with_its_own.len() <= MOST_TARIFFS {
            tariffs = with_its_own;
            sessions.extend(dates.iter().filter_map(|date| with_no_seats(date, generation)));
        }
    }
    match sessions.len() - before {
        0 => Request::Impossible(Hindrance::Full),
        added => Request::Send { sessions, added },
    }
}

fn as_it_is(date: &Date) -> Option<Session> {
    Some(Session {
        id_at_provider: date.id_at_provider.clone()?,
        start: date.beginning_datetime,
        tariff: date.price_category.tariff(),
        version: DateTags::of(date)?.on_a_page?.1,
        seats: date.counts.left().unwrap_or(PLENTY),
    })
}

fn with_no_seats(addition: &Addition, generation: u32) -> Option<Session> {
    Some(Session {
        id_at_provider: addition.tags.id_at_provider(generation),
        start: addition.start,
        tariff: addition.tariff.clone(),
        version: addition.tags.on_a_page?.1,
        seats: 0,
    })
}
