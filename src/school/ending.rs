//! Cancelling and archiving. Neither can be undone, so only a person's command does them.

use language::{Message, message};

use super::status::{Action, Status};
use super::tracked::{poll, tracked};
use crate::app::App;
use crate::clock::Time;
use crate::config::Venue;
use crate::error::{Result, bail};
use crate::passculture::Error;
use crate::passculture::school::Offer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Its booking.
    Cancel,
    Archive,
}

/// The offer of a local id, or of pass Culture's number.
pub(crate) async fn find(app: &App, venue: &Venue, id: &str) -> Result<Option<Offer>> {
    let known = tracked(app, venue).await?.get(id).and_then(|tracked| tracked.offer);
    match known.or(id.parse().ok()) {
        Some(number) => numbered(app, venue, number).await,
        None => Ok(None),
    }
}

/// `None` if it is another venue's.
pub(crate) async fn numbered(app: &App, venue: &Venue, number: i64) -> Result<Option<Offer>> {
    let client = app.client_of(venue)?;
    let offer = match client.school_offer(number).await {
        Err(Error::Refused(refusal)) if refusal.status == 404 => return Ok(None),
        offer => offer?,
    };
    let venue_id = client.venue_id(venue).await?;
    let is_its_own = offer.fields.get("venueId") == Some(&venue_id.0.into());
    Ok(is_its_own.then_some(offer))
}

/// Enough for a person to be sure which it is.
pub(crate) fn describe(offer: &Offer, venue: &Venue) -> Message {
    message!(
        "school_offer_described",
        name = offer.text("name"),
        start = offer.start_datetime.with_timezone(&venue.zone),
        school = offer.text("educationalInstitution")
    )
}

impl Ending {
    pub(crate) fn question(self) -> Message {
        match self {
            Self::Cancel => message!("school_asks_to_cancel"),
            Self::Archive => message!("school_asks_to_archive"),
        }
    }

    /// Says why not, unless the offer's status allows it.
    pub(crate) fn check(self, offer: &Offer, now: Time) -> Result<()> {
        let status = Status::of(offer, now);
        let action = match self {
            Self::Cancel => Action::Cancel,
            Self::Archive => Action::Archive,
        };
        match (self, status) {
            _ if status.allows(action) => Ok(()),
            (Self::Archive, Status::Prebooked | Status::Booked) => {
                bail!("school_still_booked", status)
            }
            (Self::Cancel, Status::Published | Status::Expired) => {
                bail!("school_not_booked", status)
            }
            _ => bail!("school_status_forbids_ending", status),
        }
    }

    /// A lost reply is settled by a second look.
    pub(crate) async fn carry_out(self, app: &App, venue: &Venue, offer: &Offer) -> Result<()> {
        let client = app.client_of(venue)?;
        let outcome = match self {
            Self::Cancel => {
                let booking = offer.booking().ok_or(message!("school_has_no_booking"))?;
                client.cancel_school_booking(booking.id).await
            }
            Self::Archive => client.archive_school_offer(offer.id).await,
        };
        let is_done = |offer: Offer| Status::of(&offer, app.clock.now()) == self.goal();
        match outcome {
            Err(Error::Unsure(_)) if client.school_offer(offer.id).await.is_ok_and(is_done) => {}
            outcome => outcome?,
        }
        // Only to record it.
        let _ = poll(app, venue).await;
        Ok(())
    }

    fn goal(self) -> Status {
        match self {
            Self::Cancel => Status::Cancelled,
            Self::Archive => Status::Archived,
        }
    }
}
