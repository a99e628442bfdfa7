//! What is not on sale, or not as the source has it, and why. Stored as JSON: the names of these
//! variants and fields are a format.

use std::fmt;

use adapters::{Cents, Ean};
use chrono::NaiveDateTime;
use language::{Message, Say, message};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::alert::PushFault;
use crate::english;
use crate::venue::Siret;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Refused {
    /// An EAN, an event's title, or a school offer.
    pub(crate) what: Message,
    pub(crate) why: Why,
    /// Every shop has articles that pass Culture does not sell; that is no incident.
    pub(crate) is_routine: bool,
    #[serde(default)]
    pub(super) cause: Option<PushFault>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, Say)]
#[serde(tag = "code", rename_all = "snake_case")]
pub(crate) enum Why {
    NotInCatalogue,
    /// The same, of a code that is not a book's.
    ArticleNotInCatalogue,
    NotABookOrRecord,
    OfferMadeByHand,
    ExcludedByTerms,
    ProductRejected,
    /// With pass Culture's words.
    ProductRefused {
        reply: String,
    },
    ProductWithoutPrice,
    PriceAbovePassCulture {
        price: Cents,
    },
    PriceAboveNewCaledonia {
        price: Cents,
        highest: Cents,
    },
    OfferTurnedOff,
    EventRejected,
    EventAwaitsModeration,
    EventNeedsAContact,
    TicketsRefused {
        cause: Message,
    },
    EventCategoryIsFixed {
        category: String,
    },
    EventImageLeftOut {
        cause: Message,
    },
    EventExtraLeftOut {
        cause: Message,
    },
    AddressRefused {
        address: String,
        cause: Message,
    },
    NotOnItsPage {
        cause: Message,
    },
    SaleNeverOpens,
    DateDeletedElsewhere {
        start: NaiveDateTime,
        seats: u32,
    },
    ShowingsWithoutPrice,
    TooManyDatesToPush {
        most: usize,
    },
    TooManyPricesToPush {
        most: usize,
    },
    /// As an earlier release stored it, or as pass Culture names it.
    #[serde(untagged)]
    Text(String),
    /// A refusal of pass Culture's, or the fault of a school offer.
    #[serde(untagged)]
    Other(Message),
}

/// A reason, and the incident that it makes. With no `cause`, it is routine.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub(super) cause: Option<PushFault>,
    pub(super) why: Why,
}

impl Why {
    /// If pass Culture would not take this price from this venue.
    pub(crate) fn too_dear(price: Cents, siret: Siret) -> Option<Self> {
        let highest = siret.highest_price();
        (price > highest).then_some(match siret {
            Siret::National(_) => Self::PriceAbovePassCulture { price },
            Siret::Ridet(_) => Self::PriceAboveNewCaledonia { price, highest },
        })
    }

    /// From the name of the list in which pass Culture has put an EAN.
    pub(crate) fn of_the_catalogue(ean: Ean, list: &str) -> Self {
        match list {
            "notFound" if ean.is_an_isbn() => Self::NotInCatalogue,
            "notFound" => Self::ArticleNotInCatalogue,
            "subcategoryNotAllowed" => Self::NotABookOrRecord,
            "notCompliantWithCgu" => Self::ExcludedByTerms,
            other => Self::Text(other.into()),
        }
    }

    pub(crate) fn routine(self) -> Fault {
        Fault { cause: None, why: self }
    }

    pub(crate) fn incident(self, cause: PushFault) -> Fault {
        Fault { cause: Some(cause), why: self }
    }
}

impl Refused {
    pub(crate) fn new(what: impl Say, Fault { cause, why }: Fault) -> Self {
        Self { what: what.message(), why, is_routine: cause.is_none(), cause }
    }

    /// As programs are given it.
    pub(super) fn to_json(&self) -> Value {
        let mut json = json!(self);
        json["what"] = json!(self.what.to_string());
        english::set(&mut json, "why", &self.why);
        json
    }
}

impl Say for Refused {
    fn message(&self) -> Message {
        message!("labelled", label = self.what, text = self.why)
    }
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reason_comes_back_as_it_was_stored() {
        for why in [
            Why::NotABookOrRecord,
            Why::PriceAbovePassCulture { price: Cents(30_001) },
            Why::EventImageLeftOut { cause: message!("picture_bad_link") },
            Why::Text("it was so".into()),
            Why::Other(message!("school_missing_field", key = "name")),
        ] {
            assert_eq!(serde_json::from_value::<Why>(json!(why)).unwrap(), why);
        }
    }

    #[test]
    fn what_was_stored_as_text_is_still_told() {
        let stored = json!({ "what": "Anora", "why": "it has no price", "is_routine": true });
        let refused: Refused = serde_json::from_value(stored).unwrap();
        assert_eq!(refused.to_string(), "Anora: it has no price");
        assert_eq!(refused.to_json()["code"], "text");
    }
}
