//! A venue's school offers, as pass Culture now has them.

use language::{Message, Say, message};

use super::status::{Action, Status};
use super::tracked::{Tracked, poll, tracked};
use crate::app::App;
use crate::clock::Time;
use crate::config::Venue;
use crate::error::Result;
use crate::passculture::school::Offer;

/// An offer that pass Culture lists.
pub(crate) struct Listed {
    pub(crate) offer: Offer,
    /// Its local id, and what is known of it, if it came from the file.
    pub(crate) tracked: Option<(String, Tracked)>,
}

impl Listed {
    /// The earliest first.
    pub(crate) async fn all(app: &App, venue: &Venue) -> Result<Vec<Self>> {
        let mut offers: Vec<_> = poll(app, venue).await?.into_values().collect();
        offers.sort_by_key(|offer| offer.start_datetime);
        let all_tracked = tracked(app, venue).await?;
        let listed = |offer: Offer| {
            let own = all_tracked.iter().find(|(_, tracked)| tracked.offer == Some(offer.id));
            Self { offer, tracked: own.map(|(id, tracked)| (id.clone(), tracked.clone())) }
        };
        Ok(offers.into_iter().map(listed).collect())
    }

    pub(crate) fn status(&self, now: Time) -> impl Say + use<> {
        Status::of(&self.offer, now)
    }

    /// What its status lets the file change, in a few words.
    pub(crate) fn leeway(&self, now: Time) -> Message {
        let allows = |action| Status::of(&self.offer, now).allows(action);
        match [Action::EditDetails, Action::EditDates, Action::Discount].map(allows) {
            _ if self.tracked.is_none() => message!("school_not_from_the_file"),
            [true, ..] => message!("school_leeway_all"),
            [_, true, _] => message!("school_leeway_dates"),
            [.., true] => message!("school_leeway_discount"),
            _ => message!("school_leeway_none"),
        }
    }
}
