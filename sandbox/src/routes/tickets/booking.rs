//! Booking a date whose tickets the provider issues.

use serde::Deserialize;
use serde_json::{Value, json};

use super::answers::Issue;
use super::refusal;
use crate::wire::{Outcome, Reply, require};
use crate::world::World;
use crate::world::booking::{Booking, countermark};
use crate::world::shared::Shared;
use crate::world::ticketing::{Locked, Orphan};

#[derive(PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Mishap {
    ReplyLost,
    SaveFails,
}

impl Shared {
    pub(super) async fn book_tickets(&self, date: i64, body: &Value) -> Outcome {
        require(body["ean"].is_null(), "ean", "Give an ean or a dateId, not both")?;
        let mishap = Option::<Mishap>::deserialize(&body["mishap"])
            .map_err(|error| Reply::bad("mishap", &error.to_string()))?;
        let _date = self.hold(Locked::Date(date)).await;
        let _beneficiary = match body["email"].as_str() {
            Some(email) => Some(self.hold(Locked::Beneficiary(email.into())).await),
            None => None,
        };
        let booking = self.lock().draft_ticketed(body)?;
        let message = self.lock().message(&booking);
        let answer = self.ask(booking.venue, |urls| urls.booking, &message).await;
        if mishap == Some(Mishap::ReplyLost) {
            let barcodes = match answer.as_ref().map(Issue::read) {
                Ok(Issue::Tickets { barcodes, .. }) => barcodes,
                _ => Vec::new(),
            };
            return Reply::ok(json!({ "barcodes": barcodes }));
        }
        let answer = answer?;
        match Issue::read(&answer) {
            Issue::Tickets { barcodes, left } => match (barcodes.len(), booking.quantity) {
                (1, 1) | (2, 1 | 2) if mishap == Some(Mishap::SaveFails) => {
                    self.lock().abandon(&booking, &barcodes);
                    return Reply::ok(json!({ "barcodes": barcodes }));
                }
                (1, 1) | (2, 1 | 2) => return self.lock().save_ticketed(booking, barcodes, left),
                // The count that comes back is lost with the booking.
                (1, 2) => drop(self.ask_to_cancel(booking.venue, &barcodes).await),
                _ => {}
            },
            Issue::TooFewSeats { left } => self.lock().leave(date, Some(left)),
            Issue::Failed => {}
        }
        Err(refusal(&answer))
    }
}

impl World {
    /// Makes every check that comes before the call.
    fn draft_ticketed(&mut self, body: &Value) -> Result<Booking, Reply> {
        self.age_bookings();
        let booking = self.draft(body)?;
        let takes_duos = (self.events.get(&booking.offer))
            .is_some_and(|event| event.fields.get("enableDoubleBookings") == true);
        require(booking.quantity == 1 || takes_duos, "quantity", "It cannot be booked for two")?;
        let is_a_repeat = self.bookings.iter().any(|other| {
            other.offer == booking.offer
                && other.beneficiary.email == booking.beneficiary.email
                && other.status != "CANCELLED"
        });
        require(!is_a_repeat, "global", "This beneficiary has already booked this offer")?;
        Ok(booking)
    }

    fn save_ticketed(
        &mut self,
        mut booking: Booking,
        mut barcodes: Vec<String>,
        left: Option<i64>,
    ) -> Outcome {
        // Of two tickets for one seat, the second is kept.
        booking.barcodes = barcodes.split_off(barcodes.len() - booking.quantity as usize);
        self.abandon(&booking, &barcodes);
        // Other bookings may have been saved during the call, and the list goes by rising id.
        booking.id = self.next_id();
        booking.token = countermark(booking.id);
        let (date, barcodes) = (booking.stock, json!(booking.barcodes));
        let mut reply = self.save(booking);
        self.leave(date, left);
        reply["barcodes"] = barcodes;
        Reply::ok(reply)
    }

    fn abandon(&mut self, booking: &Booking, barcodes: &[String]) {
        self.ticketing.orphans.extend(barcodes.iter().map(|barcode| Orphan {
            venue: booking.venue,
            date: booking.stock,
            barcode: barcode.clone(),
        }));
    }
}
