//! Carries out the plan for one offer.
//!
//! The API has no idempotency, so the intent to create is stored first, and a creation whose
//! outcome is not known is looked for rather than made again.

use std::collections::BTreeMap;

use language::{Message, Say};
use serde_json::Value;

use super::checked::{Checked, DATES, Fields, date};
use super::edit::{self, Edit, IMAGE};
use super::fault::OfferFault;
use super::image;
use super::plan::{Plan, Wish};
use super::status::Status;
use super::tables::at_the_venue;
use super::tracked::{self, Intent, Tracked};
use crate::app::App;
use crate::clock::Time;
use crate::config::{SchoolConfig, Venue};
use crate::passculture::school::{Named, Offer};
use crate::passculture::{Client, Error, Result, VenueId};
use crate::push::{Mode, Operation, Step};

/// One sync, under the venue's lock.
pub(super) struct Work<'a> {
    app: &'a App,
    client: &'a Client,
    venue: &'a Venue,
    venue_id: VenueId,
    config: &'a SchoolConfig,
    mode: Mode,
    /// What pass Culture lists, by number.
    listed: BTreeMap<i64, Offer>,
    /// By local id.
    tracked: BTreeMap<String, Tracked>,
    pub(super) steps: Vec<Step>,
}

impl<'a> Work<'a> {
    pub(super) async fn open(
        app: &'a App,
        venue: &'a Venue,
        config: &'a SchoolConfig,
        mode: Mode,
    ) -> Result<Self> {
        let client = app.client_of(venue)?;
        let listed = tracked::poll(app, venue).await?;
        let venue_id = client.venue_id(venue).await?;
        let tracked = tracked::tracked(app, venue).await?;
        Ok(Self { app, client, venue, venue_id, config, mode, listed, tracked, steps: Vec::new() })
    }

    fn is_dry(&self) -> bool {
        self.mode == Mode::DryRun
    }

    /// pass Culture's, for the offer of a local id.
    fn number(&self, id: &str) -> Option<i64> {
        self.tracked.get(id)?.offer
    }

    fn listed_offer(&self, id: &str) -> Option<&Offer> {
        self.listed.get(&self.number(id)?)
    }

    /// Those that came from the file, with their local ids.
    pub(super) fn listed_offers(&self) -> impl Iterator<Item = (&String, &Offer)> {
        self.tracked.keys().filter_map(|id| Some((id, self.listed_offer(id)?)))
    }

    /// Gives what stands in the way.
    pub(super) async fn send(
        &mut self,
        offer: &Checked,
        domains: &[Named],
    ) -> Result<Vec<Message>> {
        let id = &*offer.id;
        let now = self.app.clock.now();
        let fields = match offer.resolve(self.venue_id, domains) {
            Ok(fields) => fields,
            Err(fault) => return Ok(vec![fault.message()]),
        };
        let picture = match image::load(offer, self.config, self.client).await {
            Ok(picture) => picture,
            Err(fault) => return Ok(vec![fault.of(IMAGE).message()]),
        };
        let wish = Wish::new(fields, picture.as_deref());
        let tracked = self.tracked.get(id).cloned().unwrap_or_default();
        let plan = wish.plan(&tracked, self.listed_offer(id).map(|offer| Status::of(offer, now)));
        let (Plan::Create(change) | Plan::Edit(change)) = plan else {
            return Ok(tracked.forbidden);
        };
        let image = match image::field(change, picture).await {
            Ok(image) => image,
            Err(fault) => return Ok(vec![fault.of(IMAGE).message()]),
        };

        if matches!(plan, Plan::Create(_)) {
            self.adopt(id, &wish.identity()).await?;
        }
        if let Some(number) = self.number(id) {
            let (offer, last_edit) = self.edit(id, number, &wish, image).await?;
            self.record(id, &wish, &offer, &last_edit, now).await?;
            return Ok(last_edit.forbidden);
        }
        if date(&wish.fields, DATES[0]) < Some(now) {
            return Ok(vec![OfferFault::StartsInThePast.message()]);
        }
        self.create(id, &wish, image).await?;
        if let Some(offer) = self.listed_offer(id).cloned() {
            self.record(id, &wish, &offer, &Edit::default(), now).await?;
        }
        Ok(Vec::new())
    }

    async fn create(&mut self, id: &str, wish: &Wish, image: Option<Value>) -> Result<()> {
        if self.is_dry() {
            self.steps.push(Operation::CreateSchoolOffer { number: None }.on(id));
            return Ok(());
        }
        let intent = Intent { at: self.app.clock.now(), fields: wish.identity() };
        self.amend(id, None, |tracked| tracked.intent = Some(intent)).await?;

        let mut body = wish.fields.clone();
        body.insert("venueId".into(), self.venue_id.0.into());
        body.insert(IMAGE.into(), image.unwrap_or_default());
        body.retain(|_, value| !value.is_null());
        match self.client.create_school_offer(&body).await {
            Ok(offer) => {
                self.steps.push(Operation::CreateSchoolOffer { number: Some(offer.id) }.on(id));
                self.track(id, offer).await
            }
            Err(Error::Unsure(_)) if self.adopt(id, &wish.identity()).await? => Ok(()),
            Err(error @ Error::Unsure(_)) => Err(error),
            Err(error) => {
                self.amend(id, None, |tracked| tracked.intent = None).await?;
                Err(error)
            }
        }
    }

    /// Gives the offer as it then is, and the last edit, which tells what could not be sent.
    async fn edit(
        &mut self,
        id: &str,
        number: i64,
        wish: &Wish,
        mut image: Option<Value>,
    ) -> Result<(Offer, Edit)> {
        let own_address = self.tracked.get(id).and_then(|tracked| tracked.own_address.as_ref());
        let mut fields = wish.fields.clone();
        if own_address.is_some() && fields.get("location") == own_address {
            fields.insert("location".into(), at_the_venue());
        }
        let mut offer = self.client.school_offer(number).await?;
        let now = self.app.clock.now();
        loop {
            let was_expired = Status::of(&offer, now) == Status::Expired;
            let edit = Edit::of(&fields, image.clone(), &offer, now);
            if !edit.allowed.is_empty() {
                if !self.is_dry() {
                    offer = self.client.edit_school_offer(number, &edit.allowed).await?;
                }
                let keys = edit.allowed.keys().cloned().collect();
                self.steps.push(Operation::ChangeSchoolOffer { keys }.on(id));
                image = image.filter(|_| !edit.allowed.contains_key(IMAGE));
            }
            // New dates bring an expired offer back, and then it takes the rest.
            let has_come_back = was_expired && Status::of(&offer, now) != Status::Expired;
            if !has_come_back {
                return Ok((offer, edit));
            }
        }
    }

    /// Stores what has been compared, so that it need not be again.
    async fn record(
        &mut self,
        id: &str,
        wish: &Wish,
        offer: &Offer,
        last_edit: &Edit,
        now: Time,
    ) -> Result<()> {
        let is_at_the_venue =
            !last_edit.withholds("location") && edit::field(offer, "location") == at_the_venue();
        let by_address_id =
            wish.fields.get("location").filter(|place| place["addressId"].is_number());
        let compared = |tracked: &mut Tracked| {
            tracked.name = offer.text("name").into();
            tracked.fingerprint = Some(wish.fingerprint(Status::of(offer, now)));
            tracked.forbidden.clone_from(&last_edit.forbidden);
            if is_at_the_venue && by_address_id.is_some() {
                tracked.own_address = by_address_id.cloned();
            }
            if !last_edit.withholds(IMAGE) {
                tracked.image.clone_from(&wish.image);
            }
        };
        self.amend(id, Some(offer), compared).await
    }

    /// Finds out what came of the creations whose outcome is not known.
    pub(super) async fn settle_intents(&mut self) -> Result<()> {
        for (id, tracked) in self.tracked.clone() {
            if let Some(intent) = tracked.intent {
                self.settle(&id, &intent).await?;
            }
        }
        Ok(())
    }

    /// A slow creation is given the time to land.
    async fn settle(&mut self, id: &str, intent: &Intent) -> Result<()> {
        if self.adopt(id, &intent.fields).await? || self.is_dry() {
            return Ok(());
        }
        let patience = self.client.settings.timeout * 2;
        let wait = (intent.at + patience - self.app.clock.now()).min(patience);
        tokio::time::sleep(wait.to_std().unwrap_or_default()).await;
        if !self.adopt(id, &intent.fields).await? {
            self.amend(id, None, |tracked| tracked.intent = None).await?;
        }
        Ok(())
    }

    /// Takes for `id` an offer of this identity that is no other's. True if there is one.
    async fn adopt(&mut self, id: &str, identity: &Fields) -> Result<bool> {
        let start = date(identity, DATES[0]);
        for listed in self.client.school_offers(self.venue_id, [start; 2]).await? {
            if self.tracked.values().any(|tracked| tracked.offer == Some(listed.id)) {
                continue;
            }
            let offer = self.client.school_offer(listed.id).await?;
            if identity.iter().all(|(key, value)| edit::field(&offer, key) == *value) {
                self.steps.push(Operation::AdoptSchoolOffer { number: offer.id }.on(id));
                self.track(id, offer).await?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    async fn track(&mut self, id: &str, offer: Offer) -> Result<()> {
        let found = |tracked: &mut Tracked| {
            tracked.offer = Some(offer.id);
            tracked.name = offer.text("name").into();
            tracked.intent = None;
        };
        self.amend(id, Some(&offer), found).await?;
        self.listed.insert(offer.id, offer);
        Ok(())
    }

    /// Changes what is tracked of an offer, and stores it with the statuses of `seen`.
    async fn amend(
        &mut self,
        id: &str,
        seen: Option<&Offer>,
        amend: impl FnOnce(&mut Tracked),
    ) -> Result<()> {
        if self.is_dry() {
            amend(self.tracked.entry(id.into()).or_default());
        } else {
            let amended = tracked::amend(self.app, self.venue, id, seen, amend).await?;
            self.tracked.insert(id.into(), amended);
        }
        Ok(())
    }
}
