//! Bookings and their countermarks.

use chrono::{NaiveTime, TimeDelta};
use serde_json::{Value, json};

use crate::notifications::Notification;
use crate::wire::{Outcome, Reply, Request, Time, naive, require};
use crate::world::World;
use crate::world::address::Address;
use crate::world::booking::{Beneficiary, Booking, countermark};
use crate::world::product::Product;
use crate::world::stock::Stock;

const TWO_DAYS: TimeDelta = TimeDelta::hours(48);

impl World {
    fn stock_mut(&mut self, id: i64) -> Option<&mut Stock> {
        let dates =
            self.events.values_mut().filter_map(|event| Some(&mut event.dates.get_mut(&id)?.stock));
        dates.chain(self.products.stocks_mut()).find(|stock| stock.id == id)
    }

    pub(super) fn leave(&mut self, stock: i64, left: Option<i64>) {
        if let Some(stock) = self.stock_mut(stock) {
            stock.leave(left);
        }
    }

    /// What a beneficiary does: books `{"ean"}` or `{"dateId"}`.
    pub(super) fn book(&mut self, body: &Value) -> Outcome {
        require(body["mishap"].is_null(), "mishap", "Only a date with tickets can have one")?;
        let booking = self.draft(body)?;
        Reply::ok(self.save(booking))
    }

    /// A booking for which there is room, and that has taken none yet.
    pub(super) fn draft(&mut self, body: &Value) -> Result<Booking, Reply> {
        let id = self.next_id();
        let now = self.now();
        let quantity = body["quantity"].as_i64().unwrap_or(1).clamp(1, 2);
        let mut booking = Booking {
            id,
            token: countermark(id),
            status: "CONFIRMED".into(),
            created: self.free_instant(now + TimeDelta::microseconds(id % 999 + 1)),
            quantity,
            price: 0,
            venue: 0,
            offer: 0,
            name: String::new(),
            stock: 0,
            ean: None,
            start: None,
            confirmation: None,
            price_category: Value::Null,
            has_activation_code: body["activationCode"] == true,
            beneficiary: Beneficiary::read(body, id),
            barcodes: Vec::new(),
        };
        let is_at = |venue: i64| body["venueId"].as_i64().is_none_or(|wanted| wanted == venue);
        let product = self.products.by_ean().find(|product| {
            body["ean"] == *product.ean
                && is_at(product.location.venue)
                && body["offerId"].as_i64().is_none_or(|wanted| wanted == product.id)
                && product.publication.from.is_some()
        });
        let date = self.events.iter().find_map(|(id, event)| {
            Some((*id, event, event.dates.get(&body["dateId"].as_i64()?)?))
        });
        if let Some(product) = product {
            require(product.status(now) == "ACTIVE", "global", "It cannot be booked")?;
            (booking.venue, booking.offer) = (product.location.venue, product.id);
            booking.stock = product.stock.as_ref().map_or(0, |stock| stock.id);
            (booking.price, booking.name) = (product.price, product.name());
            booking.ean = Some(product.ean.clone());
        } else if let Some((offer, event, date)) = date.filter(|(.., date)| !date.is_deleted) {
            require(event.status(now) == "ACTIVE", "global", "It cannot be booked")?;
            let is_a_showing =
                event.fields.get("categoryRelatedFields")["category"] == "SEANCE_CINE";
            require(
                !(is_a_showing && self.cinema.is_linked_to_a_system),
                "global",
                "The venue is linked to a cinema system, which did not make this offer",
            )?;
            booking.price_category = json!(event.price_categories.get(&date.price_category));
            (booking.venue, booking.offer, booking.stock) =
                (event.location.venue, offer, date.stock.id);
            (booking.price, booking.name) =
                (date.price, event.text("name").unwrap_or_default().into());
            (booking.start, booking.confirmation) =
                (Some(date.start), Some(now.max((now + TWO_DAYS).min(date.start - TWO_DAYS))));
        }
        let stock = self
            .stock_mut(booking.stock)
            .ok_or_else(|| Reply::listed(404, "global", "Nothing has that ean or dateId"))?;
        require(
            stock.left().is_none_or(|left| left >= quantity)
                && stock.limit.is_none_or(|limit| now <= limit),
            "global",
            "It cannot be booked",
        )?;
        Ok(booking)
    }

    /// Gives what the control answers.
    pub(super) fn save(&mut self, booking: Booking) -> Value {
        if let Some(stock) = self.stock_mut(booking.stock) {
            stock.booked += booking.quantity;
        }
        let reply = json!({ "id": booking.id, "token": booking.token, "email": booking.beneficiary.email, "offerId": booking.offer });
        self.bookings.push(booking);
        self.notify(self.bookings.len() - 1, "BOOK");
        reply
    }

    /// A booking that is cancelled, or has failed, puts its units back on sale.
    pub(super) fn set_status(&mut self, index: usize, status: &str) {
        let Booking { stock, quantity, .. } = self.bookings[index];
        let taken = |status: &str| quantity * i64::from(!["CANCELLED", "FAILED"].contains(&status));
        let before = std::mem::replace(&mut self.bookings[index].status, status.into());
        if let Some(stock) = self.stock_mut(stock) {
            stock.booked += taken(status) - taken(&before);
        }
    }

    /// An expiry is the only cancellation that pass Culture tells nobody of.
    pub(super) fn cancel(&mut self, index: usize) {
        self.set_status(index, "CANCELLED");
        self.notify(index, "CANCEL");
    }

    fn notify(&mut self, index: usize, action: &str) {
        let booking = &self.bookings[index];
        let is_by_hand = self.products.get(booking.offer).is_some_and(|offer| offer.is_by_hand);
        if booking.is_ticketed() || is_by_hand {
            return;
        }
        let urls = &self.notification_urls;
        let Some(url) = urls.get(&Some(booking.venue)).or(urls.get(&None)) else { return };
        let mut inner = self.message(booking);
        inner["action"] = action.into();
        self.outbox.push(Notification { url: url.clone(), inner: inner.to_string() });
    }

    /// The address and the label of an offer that is not at its venue.
    fn elsewhere(&self, offer: i64) -> Option<(&Address, Option<&String>)> {
        let location = (self.events.get(&offer).map(|event| &event.location))
            .or(self.products.get(offer).map(|product| &product.location))
            .filter(|location| location.address != location.venue)?;
        Some((self.addresses.get(&location.address)?, location.label.as_ref()))
    }

    fn booking_json(&self, booking: &Booking) -> Value {
        let mut json = booking.json();
        if let Some((address, _)) = self.elsewhere(booking.offer) {
            json["offerAddress"] = json!(address.street);
            json["offerDepartmentCode"] = address.department().into();
        }
        json
    }

    /// What a notification and a ticket request both say of a booking.
    pub(super) fn message(&self, booking: &Booking) -> Value {
        let event = self.events.get(&booking.offer);
        let fields = (event.map(|event| &event.fields))
            .or(self.products.get(booking.offer).map(|product| &product.fields));
        let mut message = json!({
            "booking_confirmation_date": booking.confirmation.map(naive), "booking_creation_date": naive(booking.created),
            "booking_quantity": booking.quantity, "offer_ean": booking.ean, "offer_id": booking.offer,
            "offer_id_at_provider": fields.map(|fields| fields.get("idAtProvider")), "offer_name": booking.name,
            "offer_price": booking.price, "price_category_id": booking.price_category["id"],
            "price_category_id_at_provider": booking.price_category["idAtProvider"],
            "price_category_label": booking.price_category["label"], "stock_id": booking.stock,
            "stock_id_at_provider": event.and_then(|event| event.dates.get(&booking.stock)?.id_at_provider.as_ref()),
            "user_birth_date": "2014-05-17", "user_email": booking.beneficiary.email, "user_first_name": booking.beneficiary.first_name,
            "user_last_name": booking.beneficiary.last_name, "user_phone": null, "venue_address": null, "venue_department_code": "35",
            "venue_id": booking.venue, "venue_name": format!("Lieu {}", booking.venue),
        });
        if let Some((address, label)) = self.elsewhere(booking.offer) {
            message["venue_address"] = json!(address.street);
            message["venue_department_code"] = address.department().into();
            if let Some(label) = label {
                message["venue_name"] = json!(label);
            }
        }
        message
    }

    pub(super) fn cancel_bookings_of(&mut self, stock: i64) {
        for index in 0..self.bookings.len() {
            if self.bookings[index].stock == stock
                && ["CONFIRMED", "USED"].contains(&&*self.bookings[index].status)
            {
                self.cancel(index);
            }
        }
    }

    pub(super) fn reschedule_bookings(&mut self, stock: i64, start: Time) {
        let now = self.now();
        for booking in self.bookings.iter_mut().filter(|booking| booking.stock == stock) {
            (booking.start, booking.confirmation) = (Some(start), Some(start.min(now + TWO_DAYS)));
            if booking.status == "USED" && start > now + TWO_DAYS {
                booking.status = "CONFIRMED".into();
            }
        }
    }

    /// Expiry and automatic validation, of which nobody is told.
    pub(super) fn age_bookings(&mut self) {
        let now = self.now();
        let midnight = now.date_naive().and_time(NaiveTime::MIN).and_utc();
        for index in 0..self.bookings.len() {
            let booking = &mut self.bookings[index];
            let days =
                |product: &Product| if product.category() == "LIVRE_PAPIER" { 10 } else { 30 };
            let span = self.products.get(booking.offer).map(days).map(TimeDelta::days);
            match (&*booking.status, span, booking.start) {
                ("CONFIRMED", Some(span), _) if booking.created + span <= midnight => {
                    self.set_status(index, "CANCELLED")
                }
                ("CONFIRMED", _, Some(start)) if start + TWO_DAYS <= now => {
                    booking.status = "USED".into()
                }
                _ => {}
            }
        }
    }

    pub(super) fn booking_of_token(&self, token: &str) -> Result<usize, Reply> {
        let index = self.bookings.iter().position(|booking| booking.token == token.to_uppercase());
        index.ok_or_else(|| Reply::bare(404, "global", "This countermark cannot be found"))
    }

    pub(super) fn booking_routes(&mut self, path: &[&str], request: &Request) -> Outcome {
        let (action, token) = match (&*request.method, path) {
            ("GET", ["bookings"]) => return self.list_bookings(request),
            ("GET", ["token", token]) if !token.is_empty() => ("get", token),
            ("PATCH", [action @ ("use" | "keep" | "cancel"), "token", token])
                if !token.is_empty() =>
            {
                (*action, token)
            }
            _ => return Err(Reply::no_route()),
        };
        let index = self.booking_of_token(token)?;
        self.allows(action, &self.bookings[index])?;
        match action {
            "get" => return Reply::ok(self.booking_json(&self.bookings[index])),
            "use" => self.bookings[index].status = "USED".into(),
            "keep" => self.bookings[index].status = "CONFIRMED".into(),
            _ => self.cancel(index),
        }
        Reply::done()
    }

    pub(super) fn allows(&self, action: &str, booking: &Booking) -> Result<(), Reply> {
        let confirmation = booking.confirmation.filter(|&date| self.now() < date);
        let (status, key, text) = match (action, &*booking.status) {
            ("get" | "use", _) if booking.is_paid() => {
                (403, "payment", "This booking has already been reimbursed")
            }
            ("get" | "use", "USED") => (410, "booking", "This booking has already been validated"),
            ("get" | "use", "CANCELLED") => (410, "booking", "This booking has been cancelled"),
            ("get" | "use", _) if self.is_business_closed => {
                return Err(Reply::listed(
                    403,
                    "booking",
                    "Vous ne pouvez plus valider de contremarque sur une structure fermée",
                ));
            }
            ("get" | "use", _) => {
                let Some(date) = confirmation else { return Ok(()) };
                let date = date.with_timezone(&chrono_tz::Europe::Paris).format("%d/%m/%Y à %H:%M");
                let text = format!(
                    "Vous pourrez valider cette contremarque à partir du {date}, une fois le délai d’annulation passé."
                );
                return Err(Reply::bare(403, "booking", &text));
            }
            ("keep", _) if booking.has_activation_code => (
                403,
                "booking",
                "This booking has validation codes, and cannot be marked as unused",
            ),
            ("keep", "CANCELLED") => (410, "booking", "This booking has been cancelled"),
            ("cancel", "CANCELLED") => (410, "booking", "This booking has already been cancelled"),
            _ if booking.is_paid() => (403, "payment", "This booking has been reimbursed"),
            ("keep", "CONFIRMED") => (403, "booking", "This booking has not been used"),
            ("cancel", "USED") => (410, "booking", "This booking has been validated"),
            ("cancel", _) if booking.start.is_some() && confirmation.is_none() => {
                (403, "booking", "This booking cannot be cancelled anymore")
            }
            _ => return Ok(()),
        };
        Err(Reply::bare(status, key, text))
    }

    fn list_bookings(&self, request: &Request) -> Outcome {
        let [venue, offer, stock] =
            [request.integer("venueId")?, request.integer("offerId")?, request.integer("stockId")?];
        require(venue.or(offer).is_some(), "global", "`offerId` or `venueId` must be set")?;
        if venue.is_some_and(|id| !self.has_venue(id)) {
            return Err(Reply::bare(404, "venueId", "we could not find this venue"));
        }
        let is_wanted = |booking: &&Booking| {
            [(venue, booking.venue), (offer, booking.offer), (stock, booking.stock)]
                .iter()
                .all(|(wanted, own)| wanted.is_none_or(|id| id == *own))
                && request.query.get("status").is_none_or(|status| *status == booking.status)
        };
        let page = request
            .page(self.bookings.iter().filter(is_wanted).map(|booking| (booking.id, booking)))?;
        Reply::ok(
            json!({ "bookings": page.into_iter().map(|booking| self.booking_json(booking)).collect::<Vec<_>>() }),
        )
    }

    /// The keyless routes, as they stood in 2021.
    pub(super) fn legacy_route(&mut self, token: &str, request: &Request) -> Outcome {
        let (email, offer) = (request.query.get("email"), request.query.get("offer_id"));
        require(
            email.is_some(),
            "email",
            "L'adresse email qui a servie à la réservation est obligatoire dans l'URL [?email=<email>]",
        )?;
        require(
            offer.is_some() || request.method == "GET",
            "offer_id",
            "L'id de l'offre réservée est obligatoire dans l'URL [?offer_id=<id>]",
        )?;
        let matches = |booking: &Booking| {
            email == Some(&booking.beneficiary.email)
                && offer.is_none_or(|offer| *offer == booking.offer.to_string())
        };
        let index =
            self.booking_of_token(token).ok().filter(|&index| matches(&self.bookings[index]));
        let booking = &mut self.bookings[index.ok_or_else(|| {
            Reply::listed(404, "global", "Cette contremarque n'a pas été trouvée")
        })?];
        match &*booking.status {
            _ if booking.is_paid() => {
                return Err(Reply::listed(403, "payment", "Cette réservation a été remboursée"));
            }
            "USED" => {
                return Err(Reply::listed(410, "booking", "Cette réservation a déjà été validée"));
            }
            "CANCELLED" => {
                return Err(Reply::listed(403, "booking", "Cette réservation a été annulée"));
            }
            _ if request.method == "PATCH" => booking.status = "USED".into(),
            _ => {}
        }
        Reply::done()
    }
}
