//! An alert in words: on one line, or as a letter that also says what to do. Pure.

use std::fmt;

use chrono::TimeDelta;
use chrono_tz::Tz;
use language::{Language, Message, Say, message, say};

use super::{Alert, AtStake, Doubt, PushFault};
use crate::clock::Time;
use crate::venue::Siret;

pub(crate) struct Letter {
    pub(crate) headline: String,
    pub(crate) body: String,
}

impl Alert {
    pub(crate) fn line(&self, zone: Tz) -> Message {
        self.line_with(|time| time.with_timezone(&zone).message())
    }

    fn line_with(&self, date: impl Fn(Time) -> Message) -> Message {
        match self {
            Self::BadReads { count, last } => message!("alert_bad_reads", count, last),
            Self::Held { reason } => message!("alert_held", reason),
            Self::Stale { made_at } => message!("alert_stale", made_at = date(*made_at)),
            Self::ZeroingNear { zeroing_at } => {
                message!("alert_zeroing_near", zeroing_at = date(*zeroing_at))
            }
            Self::Zeroed => message!("alert_zeroed"),
            Self::Unread => message!("alert_unread"),
            Self::Recovered => message!("alert_recovered"),
            Self::NotPulled => message!("alert_not_pulled"),
            Self::PulledAgain => message!("alert_pulled_again"),
            Self::PushRefused { reason, .. } => message!("alert_push_refused", reason),
            Self::PushRecovered { cause } => {
                message!("alert_push_recovered", what = cause.recovery())
            }
            Self::WrongKey => message!("alert_wrong_key"),
            Self::BookingsUnheard { reason } => message!("alert_bookings_unheard", reason),
            Self::TurnedOff { count, out_of } => message!("alert_turned_off", count, out_of),
            Self::UnknownOffers { count } => message!("alert_unknown_offers", count),
            Self::UnknownValues { count, first } => message!("alert_unknown_values", count, first),
            Self::BookingsAtStake { cause, count, bookings, showings, deleted_after } => message!(
                "alert_bookings_at_stake",
                bookings,
                count,
                cause,
                showings = Message::sentences(showings),
                deleted_after
            ),
            Self::WrongClock { minutes_ahead } => {
                message!("alert_wrong_clock", gap = TimeDelta::minutes(*minutes_ahead))
            }
            Self::Untended { count, siret_to_withdraw } => {
                message!("alert_untended", count, siret = siret_to_withdraw)
            }
            Self::Undelivered { recipient, reason } => {
                message!("alert_undelivered", recipient, reason)
            }
            Self::Resolved { incident } => {
                message!("alert_resolved", incident, what = resolution(incident))
            }
            Self::SchoolOffer { name, offer_status, booking_status } => {
                message!("alert_school_offer", name, offer_status, booking_status)
            }
            Self::NewBooking { title, quantity } => message!("alert_new_booking", title, quantity),
            Self::Test => message!("alert_test"),
        }
    }

    pub(crate) fn letter(&self, siret: Siret, zone: Tz, language: Language) -> Letter {
        let date = |time: &Time| time.with_timezone(&zone);
        let all_is_well = |headline| message!("letter_all_is_well", headline);
        let letter = match self {
            Self::BadReads { count, last } => message!("letter_bad_reads", count, last),
            Self::Held { reason } => message!("letter_held", reason, siret),
            Self::Stale { made_at } => message!("letter_stale", made_at = date(made_at)),
            Self::ZeroingNear { zeroing_at } => {
                message!("letter_zeroing_near", zeroing_at = date(zeroing_at))
            }
            Self::Zeroed => message!("letter_zeroed"),
            Self::Unread => message!("letter_unread", siret),
            Self::Recovered => all_is_well(message!("reads_published_again")),
            Self::NotPulled => message!("letter_not_pulled"),
            Self::PulledAgain => all_is_well(message!("api_pulled_again")),
            Self::PushRefused { reason, .. } => message!("letter_push_refused", reason),
            Self::PushRecovered { cause } => all_is_well(cause.recovery()),
            Self::WrongKey => message!("letter_wrong_key"),
            Self::BookingsUnheard { reason } => message!("letter_bookings_unheard", reason),
            Self::TurnedOff { count, out_of } => {
                message!("letter_turned_off", count, out_of, siret)
            }
            Self::UnknownOffers { count } => message!("letter_unknown_offers", count, siret),
            Self::UnknownValues { count, first } => message!("letter_unknown_values", count, first),
            Self::BookingsAtStake { cause, count, bookings, showings, deleted_after } => {
                let advice = cause.letter(siret);
                let paragraphs = [
                    Some(say!(language, "letter_bookings_at_stake", bookings)),
                    Some(list(showings, *count, language)),
                    deleted_after.map(|time| say!(language, "letter_deadline", time)),
                    language.attribute(&advice, "body"),
                ];
                let body = paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n");
                return Letter { headline: language.say(advice), body };
            }
            Self::WrongClock { minutes_ahead } => {
                message!("letter_wrong_clock", gap = TimeDelta::minutes(*minutes_ahead))
            }
            Self::Untended { count, .. } => message!("letter_untended", count, siret),
            Self::Undelivered { recipient, reason } => {
                message!("letter_undelivered", recipient, reason)
            }
            Self::Resolved { incident } => all_is_well(resolution(incident)),
            Self::SchoolOffer { name, offer_status, booking_status } => {
                message!("letter_school_offer", name, offer_status, booking_status)
            }
            Self::NewBooking { title, quantity } => message!("letter_new_booking", title, quantity),
            Self::Test => message!("letter_test"),
        };
        let body = language.attribute(&letter, "body").unwrap_or_default();
        Letter { headline: language.say(letter), body }
    }
}

/// For logs and JSON, whose times are in UTC.
impl fmt::Display for Alert {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line_with(|time| time.to_string().message()).fmt(f)
    }
}

impl PushFault {
    fn recovery(self) -> Message {
        match self {
            Self::Outage => message!("pushes_go_through_again"),
            Self::ReadBack => message!("offers_read_back_again"),
            _ => message!("refusals_mended"),
        }
    }
}

impl Doubt {
    fn letter(self, siret: Siret) -> Message {
        match self {
            Self::Absent => message!("letter_showings_absent", siret),
            Self::LastMinute => message!("letter_showings_last_minute", siret),
            Self::Unknown => message!("letter_showings_unknown", siret),
            Self::Postponed => message!("letter_showings_postponed", siret),
            Self::Retitled => message!("letter_showings_retitled", siret),
            Self::Misread => message!("letter_showings_misread", siret),
            Self::Relocated => message!("letter_showings_relocated"),
            Self::RejectedRow => message!("letter_showings_rejected_row"),
        }
    }
}

impl Say for AtStake {
    fn message(&self) -> Message {
        let Self { title, start, bookings, new_title } = self;
        message!("showing_at_stake", title, start, bookings, new_title)
    }
}

/// One line for each showing that is named, of `count` in all.
fn list(showings: &[AtStake], count: usize, language: Language) -> String {
    let item = |AtStake { title, start, bookings, new_title }: &AtStake| {
        say!(language, "letter_showing", title, start, bookings, new_title)
    };
    let mut lines: Vec<_> = showings.iter().map(item).collect();
    if count > showings.len() {
        lines.push(say!(language, "letter_more_showings", count = count - showings.len()));
    }
    lines.join("\n")
}

/// `incident` is the code of the one that is over.
fn resolution(incident: &str) -> Message {
    message!("incident_over", incident = incident.split('/').next())
}
