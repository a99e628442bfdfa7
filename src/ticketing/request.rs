//! What pass Culture sends to have tickets, and to cancel them.

use adapters::Cents;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use crate::booking::one_line;
use crate::booking::ticket::{Barcode, Order, Standing, Ticket};
use crate::clock::Time;
use crate::passculture::VenueId;
use crate::push::Room;

/// Of the beneficiary, only the address is read, and it is not kept.
#[derive(Deserialize)]
pub(crate) struct Request {
    pub(crate) venue_id: VenueId,
    #[serde(deserialize_with = "crate::passculture::utc")]
    booking_creation_date: Time,
    pub(super) booking_quantity: Party,
    offer_name: String,
    offer_price: Cents,
    price_category_label: Option<String>,
    pub(super) stock_id: i64,
    pub(super) stock_id_at_provider: Option<String>,
    #[serde(default)]
    user_email: String,
}

/// One person, or a duo.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "u8")]
pub(super) struct Party(pub(super) u8);

#[derive(Deserialize)]
pub(crate) struct Cancellation {
    barcodes: Vec<String>,
}

impl TryFrom<u8> for Party {
    type Error = &'static str;

    fn try_from(seats: u8) -> Result<Self, Self::Error> {
        (1..=2).contains(&seats).then_some(Self(seats)).ok_or("neither one seat nor two")
    }
}

impl Request {
    pub(super) fn order(&self) -> Order {
        let created = self.booking_creation_date;
        let digest = Sha256::digest(format!("{created} {}", self.user_email));
        let holder = digest.iter().take(3).fold(0, |holder, &byte| holder << 8 | u32::from(byte));
        Order { date_id: self.stock_id, created, holder }
    }

    pub(super) fn ticket(&self, barcode: Barcode, room: &Room, now: Time) -> Ticket {
        Ticket {
            barcode,
            order: self.order(),
            title: one_line(&self.offer_name),
            start: room.start,
            end: room.end,
            tariff: self.price_category_label.as_deref().map(one_line),
            price: self.offer_price,
            standing: Standing::Valid,
            since: now,
            admitted_at: None,
        }
    }
}

impl Cancellation {
    pub(super) fn barcodes(&self) -> impl Iterator<Item = Barcode> {
        self.barcodes.iter().filter_map(|text| Barcode::typed(text))
    }
}
