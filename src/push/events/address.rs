//! pass Culture's number for each address at which a showing takes place. It is asked for once.

use std::collections::{BTreeMap, BTreeSet};

use adapters::Address;
use chrono::TimeDelta;
use language::{Message, Say};
use serde::{Deserialize, Serialize};

use super::Work;
use crate::alert::PushFault;
use crate::clock::Time;
use crate::passculture::{AddressId, Error, Priority, Result};
use crate::programme::{Entry, Programme, Tag};
use crate::push::{Fault, Why};

const ASK_AGAIN: TimeDelta = TimeDelta::days(1);

/// Stored as JSON.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Addresses(BTreeMap<Tag, Answer>);

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Answer {
    /// `None` if it is the venue's own.
    Found(Option<AddressId>),
    Refused {
        cause: Message,
        at: Time,
    },
}

/// pass Culture has no number for it, or not yet.
pub(super) struct Unplaced;

fn tag(address: &Address) -> Tag {
    Tag::of(&format!("{address} {:?}", address.position.map(|position| position.degrees())))
}

fn address_of(entry: Entry<'_>) -> Option<&Address> {
    entry.showing.terms().address.as_deref()
}

impl Addresses {
    /// `None` at the venue.
    pub(super) fn of(&self, entry: Entry) -> std::result::Result<Option<AddressId>, Unplaced> {
        match address_of(entry).map(|address| self.0.get(&tag(address))) {
            None => Ok(None),
            Some(Some(&Answer::Found(id))) => Ok(id),
            Some(_) => Err(Unplaced),
        }
    }

    pub(super) fn fault(&self, entry: Entry) -> Option<Fault> {
        let address = address_of(entry)?;
        let Answer::Refused { cause, .. } = self.0.get(&tag(address))? else { return None };
        let why = Why::AddressRefused { address: address.to_string(), cause: cause.clone() };
        Some(why.incident(PushFault::Address))
    }

    pub(super) fn to_ask<'a>(&self, programme: &'a Programme, now: Time) -> BTreeSet<&'a Address> {
        let served = programme.entries().filter(|entry| entry.cancellation.is_none());
        let mut addresses: BTreeSet<_> =
            served.filter(|entry| entry.is_to_come(now)).filter_map(address_of).collect();
        addresses.retain(|address| match self.0.get(&tag(address)) {
            Some(Answer::Found(_)) => false,
            Some(Answer::Refused { at, .. }) => (now - *at).abs() >= ASK_AGAIN,
            None => true,
        });
        addresses
    }

    pub(super) fn forget_all_but_those_of(&mut self, programme: &Programme) {
        let used: BTreeSet<_> = programme.entries().filter_map(address_of).collect();
        let used: BTreeSet<_> = used.into_iter().map(tag).collect();
        self.0.retain(|tag, _| used.contains(tag));
    }
}

impl Work<'_, '_> {
    /// True if there was any to ask about.
    pub(super) async fn locate(&mut self) -> Result<bool> {
        let programme = self.programme.clone();
        let addresses = self.notes.addresses.to_ask(&programme, self.now());
        // Asking adds an address to pass Culture's.
        if addresses.is_empty() || self.is_dry() {
            return Ok(false);
        }
        let client = self.job.client.at(Priority::Change);
        let venue = client.linked_venue(self.job.venue.siret).await?;
        for address in addresses {
            let id = match venue.is_at(address) {
                true => Ok(None),
                false => client.address_id(address).await.map(Some),
            };
            let answer = match id {
                Err(Error::Refused(refusal)) if !refusal.is_general() => {
                    Answer::Refused { cause: refusal.message(), at: self.now() }
                }
                id => Answer::Found(id?),
            };
            self.notes.addresses.0.insert(tag(address), answer);
        }
        Ok(true)
    }
}
