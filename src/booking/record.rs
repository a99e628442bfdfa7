//! One booking. It is stored as JSON and printed by `booking list --json`.

use adapters::{Cents, Ean};
use chrono::{SubsecRound, TimeDelta};
use language::Say;
use serde::{Deserialize, Serialize};

use crate::clock::Time;
use crate::config::Venue;
use crate::passculture::bookings;
use crate::snapshot::{Hold, Item};

/// Not `Debug`, so that a beneficiary's name cannot be logged.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Booking {
    /// A notification has none.
    pub(crate) id: Option<i64>,
    /// With `created`, this names a booking.
    pub(crate) stock_id: i64,
    pub(crate) created: Time,
    pub(crate) status: Status,
    pub(crate) title: String,
    /// An event has none.
    pub(crate) ean: Option<Ean>,
    pub(crate) tariff: Option<String>,
    pub(crate) quantity: u32,
    /// Of one unit.
    pub(crate) price: Cents,
    /// All that the till needs of the beneficiary.
    pub(crate) name: Option<String>,
    /// When we learnt that it was over.
    pub(crate) ended_at: Option<Time>,
    /// When we last learnt anything of it other than by a poll.
    pub(super) heard_at: Option<Time>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[say(prefix = "booking_status")]
pub(crate) enum Status {
    Confirmed,
    Used,
    Cancelled,
    /// Presumed, when pass Culture cannot be asked. It would say `Cancelled`.
    Expired,
    PendingReimbursement,
    Reimbursed,
    /// It was never made.
    Failed,
    #[serde(untagged)]
    Unknown(String),
}

/// A booking as someone has just described it.
pub(crate) struct Update {
    pub(crate) booking: Booking,
    /// A BOOK says that a booking was made, not that it still stands.
    pub(crate) is_only_its_creation: bool,
}

/// Who takes a venue's bookings off its counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Deducted {
    Here,
    /// By the venue's own software.
    AtSource,
}

impl Deducted {
    pub(crate) fn at(venue: &Venue) -> Self {
        if venue.holds { Self::Here } else { Self::AtSource }
    }
}

impl Status {
    pub(super) fn is_over(&self) -> bool {
        !matches!(self, Self::Confirmed | Self::Unknown(_))
    }

    pub(super) fn is_paid(&self) -> bool {
        matches!(self, Self::PendingReimbursement | Self::Reimbursed)
    }

    /// Whether pass Culture counts it as booked. One that we do not know is taken to be.
    pub(crate) fn takes_its_copies(&self) -> bool {
        !matches!(self, Self::Cancelled | Self::Expired | Self::Failed)
    }
}

impl Booking {
    /// When it expires if it is not collected. Seats never do.
    pub(crate) fn expiry(&self) -> Option<Time> {
        Some(self.created + TimeDelta::days(if self.ean?.is_an_isbn() { 10 } else { 30 }))
    }

    /// A day that has begun counts.
    pub(crate) fn days_left(&self, now: Time) -> Option<i64> {
        const DAY: i64 = 24 * 60;
        let expiry = self.expiry().filter(|_| self.is_open())?;
        let minutes = (expiry - now).num_minutes().max(0);
        Some((minutes + DAY - 1) / DAY)
    }

    pub(super) fn is_the_same_as(&self, other: &Self) -> bool {
        let is_whole = |time: Time| time.timestamp_subsec_nanos() == 0;
        match (self.id, other.id) {
            (Some(own), Some(other)) => own == other,
            _ if self.stock_id != other.stock_id => false,
            // The documented form of a notification has whole seconds, which two people can share.
            _ if is_whole(self.created) || is_whole(other.created) => {
                self.created.trunc_subsecs(0) == other.created.trunc_subsecs(0)
                    && (self.name == other.name || self.name.is_none() || other.name.is_none())
            }
            _ => self.created == other.created,
        }
    }

    pub(super) fn was_heard_between(&self, after: Time, until: Time) -> bool {
        self.heard_at.is_some_and(|at| after < at && at <= until)
    }

    pub(crate) fn is_open(&self) -> bool {
        self.ended_at.is_none() && self.status.takes_its_copies()
    }

    pub(crate) fn item(&self) -> Item {
        self.ean.map_or(Item::Date(self.stock_id), Item::Product)
    }

    pub(crate) fn hold(&self, deducted: Deducted) -> Option<Hold> {
        self.status.takes_its_copies().then(|| Hold {
            item: self.item(),
            quantity: self.quantity,
            collected_at: self.ended_at,
            booked_at: (deducted == Deducted::AtSource).then_some(self.created),
        })
    }
}

pub(crate) fn one_line(text: &str) -> String {
    text.trim().replace(char::is_control, " ").chars().take(200).collect()
}

pub(super) fn name(first: Option<String>, last: Option<String>) -> Option<String> {
    let name = one_line(&format!("{} {}", first.unwrap_or_default(), last.unwrap_or_default()));
    (!name.is_empty()).then_some(name)
}

impl From<bookings::Booking> for Update {
    fn from(listed: bookings::Booking) -> Self {
        let status = one_line(&listed.status);
        let booking = Booking {
            id: Some(listed.id),
            stock_id: listed.stock_id,
            created: listed.creation_date,
            status: serde_json::from_value(status.clone().into())
                .unwrap_or(Status::Unknown(status)),
            title: one_line(&listed.offer_name),
            ean: listed.offer_ean.as_deref().and_then(Ean::from_digits),
            tariff: listed.price_category_label.as_deref().map(one_line),
            quantity: listed.quantity,
            price: listed.price,
            name: name(listed.user_first_name, listed.user_last_name),
            ended_at: None,
            heard_at: None,
        };
        Self { booking, is_only_its_creation: false }
    }
}
