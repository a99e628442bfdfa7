//! What pass Culture says of one reference, which may have several offers. Pure.

use std::collections::BTreeMap;

use adapters::Ean;

use super::journal::Listings;
use super::listing::{Obstacle, Route};
use crate::passculture::products::Product;

pub(super) enum Answer {
    Offer(Box<Product>, Route),
    NoOffer,
    NotTaken(Obstacle),
}

pub(super) type Answers = BTreeMap<Ean, Answer>;

/// Whose an offer is. Of those of one EAN, the last here is the one that is tended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// Neither a book nor a record, and made by someone else.
    Foreign,
    /// An upsert reaches it, whoever made it.
    Catalogue,
    Ours,
}

/// For each EAN, the offer that counts: of two alike the newest, as for an upsert.
#[derive(Default)]
pub(super) struct Found(pub(super) BTreeMap<Ean, (Claim, Product)>);

impl Found {
    pub(super) fn add(&mut self, products: Vec<Product>, listings: &Listings) {
        for product in products {
            let Some(ean) = product.ean() else { continue };
            let is_known =
                listings.get(&ean).is_some_and(|one| one.route == Route::Own(product.id));
            let claim = if is_known || product.is_marked_as_ours() {
                Claim::Ours
            } else if product.is_of_the_catalogue() {
                Claim::Catalogue
            } else {
                Claim::Foreign
            };
            if self.0.get(&ean).is_none_or(|(other, old)| (*other, old.id) < (claim, product.id)) {
                self.0.insert(ean, (claim, product));
            }
        }
    }

    pub(super) fn claim(&self, ean: Ean) -> Option<Claim> {
        self.0.get(&ean).map(|&(claim, _)| claim)
    }

    /// `refusal` is the catalogue's, if it will not take this EAN.
    pub(super) fn answer(&mut self, ean: Ean, refusal: Option<String>) -> Answer {
        match (self.0.remove(&ean), refusal.map(Obstacle::Catalogue)) {
            (Some((claim, product)), _) if claim > Claim::Foreign => Answer::about(product, claim),
            (_, None) => Answer::NoOffer,
            (Some(_), Some(obstacle)) if obstacle.allows_an_own_offer() => {
                Answer::NotTaken(Obstacle::MadeByHand)
            }
            (_, Some(obstacle)) => Answer::NotTaken(obstacle),
        }
    }
}

impl Answer {
    pub(super) fn about(product: Product, claim: Claim) -> Self {
        let route = if claim == Claim::Ours { Route::Own(product.id) } else { Route::ByEan };
        Self::Offer(product.into(), route)
    }

    pub(super) fn product(&self) -> Option<&Product> {
        match self {
            Self::Offer(product, _) => Some(product),
            Self::NoOffer | Self::NotTaken(_) => None,
        }
    }
}
