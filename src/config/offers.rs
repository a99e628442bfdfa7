//! The keys of a programme that only a push uses.

use std::collections::BTreeMap;

use adapters::Category;
use chrono::TimeDelta;
use reqwest::Url;
use serde::Deserialize;

use super::mistake::Mistake;
use super::section::{Result, Section};

/// Characters of `collection_details`.
const LONGEST_DETAILS: usize = 500;

/// How events become offers.
#[derive(Clone, Debug, Default)]
pub(crate) struct EventOffers {
    pub(crate) categories: BTreeMap<Category, OfferCategory>,
    /// Where attendees may write.
    pub(crate) booking_contact: Option<String>,
    /// Where pass Culture tells of bookings.
    pub(crate) booking_email: Option<String>,
    pub(crate) duo: bool,
    pub(crate) on_cancel: OnCancel,
    pub(crate) admission: Admission,
    /// How to get in.
    pub(crate) collection_details: Option<String>,
    /// Whether a film that has a number is sold on its page in the app.
    pub(crate) film_pages: bool,
    /// How long before each showing its sale ends.
    pub(crate) close_before: Option<TimeDelta>,
    /// Where people who have no credit can buy, if the source does not say.
    pub(crate) ticket_link: Option<String>,
}

/// What lets a beneficiary in. An offer is made with one, and can never change it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Admission {
    /// pass Culture's own code, or a name on a list.
    #[default]
    Countermark,
    /// One that we issue at each booking.
    Ticket,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub(crate) enum OfferCategory {
    Plain(String),
    WithFields {
        category: String,
        #[serde(flatten)]
        fields: BTreeMap<String, String>,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OnCancel {
    /// Which cancels the bookings.
    #[default]
    Delete,
    Close,
}

impl EventOffers {
    pub(super) fn read(&mut self, section: &mut Section) -> Result<()> {
        section.set("offer_categories", &mut self.categories)?;
        section.set("booking_contact", &mut self.booking_contact)?;
        section.set("booking_email", &mut self.booking_email)?;
        section.set("duo", &mut self.duo)?;
        section.set("on_cancel", &mut self.on_cancel)?;
        if section.take("tickets")?.unwrap_or(false) {
            self.admission = Admission::Ticket;
        }
        section.set("film_pages", &mut self.film_pages)?;
        if self.film_pages && self.admission != Admission::Ticket {
            return Err(section.fault("film_pages", Mistake::FilmPagesNeedTickets));
        }
        section.set("close_before", &mut self.close_before)?;
        section.set("ticket_link", &mut self.ticket_link)?;
        if !self.ticket_link.as_deref().is_none_or(is_a_public_link) {
            return Err(section.fault("ticket_link", Mistake::NotAPublicLink));
        }
        let details = section.take::<String>("collection_details")?;
        self.collection_details =
            details.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty());
        if self
            .collection_details
            .as_ref()
            .is_some_and(|text| text.chars().count() > LONGEST_DETAILS)
        {
            return Err(
                section.fault("collection_details", Mistake::TooLong { most: LONGEST_DETAILS })
            );
        }
        Ok(())
    }
}

/// One that pass Culture would show.
pub(crate) fn is_a_public_link(link: &str) -> bool {
    const LONGEST: usize = 2083;
    let is_plain = |url: Url| {
        ["http", "https"].contains(&url.scheme())
            && url.domain().is_some()
            && url.username().is_empty()
            && url.password().is_none()
    };
    link.len() <= LONGEST
        && !link.contains("..")
        && !link.contains(char::is_whitespace)
        && Url::parse(link).is_ok_and(is_plain)
}
