//! Creates an offer, or changes what differs of its description.

use language::Say;
use serde_json::{Value, json};

use super::Writer;
use crate::alert::PushFault;
use crate::error;
use crate::passculture::events::Event;
use crate::passculture::{Error, Result};
use crate::picture;
use crate::push::events::can_be_created;
use crate::push::events::description::{Description, EXTRAS, Fields, Image};
use crate::push::events::plan::Plan;
use crate::push::{Fault, Operation, Why};

const POSTER_WIDTH: u32 = 600;
const IMAGE: &str = "image";

impl Writer<'_, '_, '_> {
    pub(super) async fn write_description(&mut self, plan: &Plan) -> Result<()> {
        let Some(description) = self.description(plan) else { return Ok(()) };
        let mut fields = self.changes(&description);
        if !self.offer.has_been_given(&description) {
            self.offer.omissions = Vec::from_iter(self.fixed_category(&description));
        }
        if let Some(image) = self.new_image(&description) {
            match self.image_field(image).await {
                Ok(field) => drop(fields.insert(IMAGE.into(), field)),
                Err(error) => self.offer.omissions.push(without_an_image(error.message())),
            }
        }
        let operation = self.operation(&fields);
        let outcome = self.send_what_is_taken(&mut fields).await;
        if self.unless_refused(outcome)?.is_none() {
            return Ok(());
        }
        self.offer.described = Some(description.fingerprint());
        self.offer.extras = description.extras_in(self.event(), &self.offer.extras);
        if fields.contains_key(IMAGE) {
            self.offer.image = description.image;
        }
        if let Some(operation) = operation {
            self.report(operation);
        }
        Ok(())
    }

    pub(super) fn preview_description(&mut self, plan: &Plan) {
        let Some(description) = self.description(plan) else { return };
        let mut fields = self.changes(&description);
        if self.new_image(&description).is_some() {
            fields.insert(IMAGE.into(), Value::Null);
        }
        if let Some(operation) = self.operation(&fields) {
            self.report(operation);
        }
    }

    fn operation(&self, fields: &Fields) -> Option<Operation> {
        match self.offer.id {
            None => Some(Operation::CreateOffer),
            Some(_) if fields.is_empty() => None,
            Some(_) => Some(Operation::ChangeOffer { keys: fields.keys().cloned().collect() }),
        }
    }

    /// `None` if pass Culture would take none.
    fn description(&self, plan: &Plan) -> Option<Description> {
        let description = self.work.description(self.wish)?;
        let can_exist = self.offer.id.is_some() || can_be_created(plan, Some(&description));
        (can_exist && !self.offer.is_rejected()).then_some(description)
    }

    fn event(&self) -> Option<&Event> {
        self.work.event_seen(self.key)
    }

    fn changes(&self, description: &Description) -> Fields {
        let mut fields = description.changes(self.event(), &self.offer.extras);
        if self.work.is_to_turn_on(&self.offer, self.wish) {
            fields.insert("publicationDatetime".into(), "now".into());
        }
        fields
    }

    fn fixed_category(&self, description: &Description) -> Option<Fault> {
        let category = description.other_category(self.event()?)?.to_string();
        Some(Why::EventCategoryIsFixed { category }.incident(PushFault::Setting))
    }

    /// One that failed is not tried again while the description is the same.
    fn new_image<'d>(&self, description: &'d Description) -> Option<&'d Image> {
        let is_new = description.image != self.offer.image;
        description.image.as_ref().filter(|_| is_new && !self.offer.has_been_given(description))
    }

    async fn image_field(&self, (link, credit): &Image) -> error::Result<Value> {
        let picture = picture::download(link, self.client.settings.private_images).await?;
        let file = picture::poster(picture, POSTER_WIDTH).await?;
        Ok(json!({ "file": file, "credit": credit }))
    }

    /// An image or an extra that pass Culture refuses is taken out of `fields`, and the rest goes again.
    async fn send_what_is_taken(&mut self, fields: &mut Fields) -> Result<()> {
        loop {
            let outcome = self.send_fields(fields).await;
            let Err(Error::Refused(refusal)) = &outcome else { return outcome };
            let is_at_fault = |field: &&str| {
                refusal.faults.keys().any(|key| key.starts_with(field))
                    && fields.remove(*field).is_some()
            };
            self.offer.omissions.push(match EXTRAS.into_iter().chain([IMAGE]).find(is_at_fault) {
                None => return outcome,
                Some(IMAGE) => without_an_image(refusal),
                Some(_) => Why::EventExtraLeftOut { cause: refusal.message() }.routine(),
            });
        }
    }

    async fn send_fields(&mut self, fields: &Fields) -> Result<()> {
        if fields.is_empty() {
            return Ok(());
        }
        self.store_intent().await?;
        let event = match self.offer.id {
            Some(id) => self.client.edit_event(id, fields).await?,
            None => self.create(fields.clone()).await?,
        };
        self.offer.see_event(Some(&event), self.work.now());
        self.work.job.memory.looks.entry(self.key).and_modify(|look| look.event = Some(event));
        Ok(())
    }

    async fn create(&self, mut fields: Fields) -> Result<Event> {
        let venue = self.client.venue_id(self.work.job.venue).await?;
        let label = self.wish.address_label();
        let elsewhere = self.key.address.map(|address| address.location(venue, label.as_deref()));
        fields.insert("location".into(), elsewhere.unwrap_or(venue.location()));
        fields.insert("idAtProvider".into(), self.key.to_string().into());
        fields.insert("hasTicket".into(), self.key.has_tickets().into());
        self.client.create_event(&fields).await
    }
}

fn without_an_image(cause: impl Say) -> Fault {
    Why::EventImageLeftOut { cause: cause.message() }.incident(PushFault::Image)
}
