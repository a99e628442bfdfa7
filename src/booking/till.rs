//! What a cashier does with a countermark.

use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

use language::{Message, message};

use super::{Booking, Status, UnknownIds, Update};
use crate::app::App;
use crate::config::Venue;
use crate::error;
use crate::passculture::bookings::{Act, Keyless};
use crate::passculture::{Client, Error, Priority, VenueId};

pub(crate) use super::verdict::Verdict;

const LEDGER_TIMEOUT: Duration = Duration::from_secs(5);

/// The code that a beneficiary shows.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Countermark(String);

/// In any letter case, or as scanned from the QR code: `PASSCULTURE:v3;TOKEN:ABC234`. Its alphabet
/// is not checked, since pass Culture's own has changed before.
impl FromStr for Countermark {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let upper = text.to_ascii_uppercase();
        let scanned = upper.split_once("TOKEN:").and_then(|(_, rest)| rest.split(';').next());
        let token = scanned.unwrap_or(&upper).replace(|c: char| c.is_whitespace() || c == '-', "");
        let is_plain =
            (1..=32).contains(&token.len()) && token.bytes().all(|c| c.is_ascii_alphanumeric());
        is_plain.then_some(Self(token)).ok_or(message!("not_a_countermark"))
    }
}

impl Countermark {
    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}

pub(crate) struct Till<'a> {
    app: &'a App,
    client: Client,
    countermark: &'a Countermark,
    /// For the retired dialect, which tells nothing of the booking.
    keyless: Option<Keyless>,
    /// The only one whose bookings it may see. The key reaches those of all.
    venue: Option<Arc<Venue>>,
}

/// Something that was done.
pub(crate) struct Receipt {
    pub(crate) booking: Option<Booking>,
    /// Whether we know it only from a second look.
    pub(crate) was_reply_lost: bool,
}

type Found = Option<(VenueId, Booking)>;

impl<'a> Till<'a> {
    pub(crate) async fn new(
        app: &'a App,
        countermark: &'a Countermark,
        keyless: Option<Keyless>,
        venue: Option<Arc<Venue>>,
    ) -> error::Result<Self> {
        let client = match &app.clients(venue.as_deref())?[..] {
            several @ [_, _, ..] if keyless.is_none() => {
                key_that_reaches(countermark, several).await
            }
            others => others.first().copied(),
        };
        let client = client.unwrap_or(app.client()?).at(Priority::Till);
        Ok(Self { app, client, countermark, keyless, venue })
    }

    /// The booking, if it can be validated now.
    pub(crate) async fn look(&self) -> Result<Option<Booking>, Verdict> {
        Ok(self.find().await?.map(|(_, booking)| booking))
    }

    async fn find(&self) -> Result<Found, Verdict> {
        let token = self.countermark.as_str();
        if let Some(proof) = &self.keyless {
            return Ok(self.client.check_keyless(token, proof).await.map(|()| None)?);
        }
        let booking = self.client.usable_booking(token).await?;
        if let Some(venue) = &self.venue
            && self.client.venue_id(venue).await? != booking.venue_id
        {
            return Err(Verdict::NotFound);
        }
        Ok(Some((booking.venue_id, Update::from(booking).booking)))
    }

    /// The request is sent once. Repeating a validation would be refused just as a countermark
    /// spent at another till is, so the booking is looked at before and, if need be, after.
    pub(crate) async fn act(&self, act: Act) -> Result<Receipt, Verdict> {
        let before = self.find().await;
        if let Err(verdict) = &before
            && (act == Act::Use || matches!(verdict, Verdict::Unavailable { .. }))
        {
            return Err(verdict.clone());
        }
        let was_reply_lost = match self.send(act).await {
            Ok(()) => false,
            Err(Error::Unsure(_)) => true,
            Err(error) => return Err(error.into()),
        };
        // A booking whose validation is undone could not be seen before.
        let after = if was_reply_lost || act == Act::Keep { self.find().await } else { Ok(None) };
        if was_reply_lost {
            infer(act, before.as_ref().err(), after.as_ref().err())?;
        }
        let Ok(Some((venue, mut booking))) = before.or(after) else {
            return Ok(Receipt { booking: None, was_reply_lost });
        };
        booking.status = match act {
            Act::Use => Status::Used,
            Act::Keep => Status::Confirmed,
            Act::Cancel => Status::Cancelled,
        };
        // The sale is made, whatever happens here.
        let told =
            tokio::time::timeout(LEDGER_TIMEOUT, self.tell_the_ledger(venue, booking.clone()));
        if !matches!(told.await, Ok(Ok(()))) {
            tracing::warn!("the ledger could not be told; the next poll will do it");
        }
        Ok(Receipt { booking: Some(booking), was_reply_lost })
    }

    async fn send(&self, act: Act) -> Result<(), Error> {
        let token = self.countermark.as_str();
        match &self.keyless {
            Some(proof) => self.client.use_keyless(token, proof).await,
            None => self.client.act(act, token).await,
        }
    }

    async fn tell_the_ledger(&self, venue: VenueId, booking: Booking) -> error::Result<()> {
        // With many venues, asking for every id would keep the cashier waiting.
        let unknown_ids =
            if self.app.venues.len() <= 3 { UnknownIds::Ask } else { UnknownIds::Skip };
        match super::venue_of(self.app, venue, unknown_ids).await? {
            Some(venue) => {
                super::hear(self.app, venue, Update { booking, is_only_its_creation: false }).await
            }
            None => Ok(()),
        }
    }
}

/// Failing that, one that gave no answer: the countermark may be of its venues.
async fn key_that_reaches<'a>(
    countermark: &Countermark,
    clients: &[&'a Client],
) -> Option<&'a Client> {
    let mut fallback = clients.first().copied();
    for &client in clients {
        let found = client.at(Priority::Till).briefly().usable_booking(countermark.as_str()).await;
        match found.map_err(Verdict::from) {
            Err(Verdict::NotFound) => {}
            Err(Verdict::Unavailable { .. } | Verdict::Refused { .. }) => fallback = Some(client),
            _ => return Some(client),
        }
    }
    fallback
}

/// Whether an act whose reply was lost took effect, from why the booking could not be used before
/// it and after.
fn infer(act: Act, before: Option<&Verdict>, after: Option<&Verdict>) -> Result<(), Verdict> {
    match (act, after) {
        (_, Some(Verdict::Unavailable { .. } | Verdict::Refused { .. })) => Err(Verdict::Unknown),
        _ if before == after => Err(Verdict::NotDone),
        (Act::Use, Some(Verdict::AlreadyUsed))
        | (Act::Cancel, Some(Verdict::Cancelled))
        | (Act::Keep, None) => Ok(()),
        (_, after) => Err(after.cloned().unwrap_or(Verdict::NotDone)),
    }
}
