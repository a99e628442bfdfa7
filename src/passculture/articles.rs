//! Films, scores and audio books. An upsert skips them, so each has an offer that we make and edit,
//! one a request. Both are done at once, and answered with the offer.

use adapters::{Article, Ean, Medium};
use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::call::pages;
use super::products::{Offer, PRODUCTS, Product};
use super::text::offer_name;
use super::venues::Accessibility;
use super::{Client, Result, VenueId};

/// With its EAN, the `idAtProvider` of such an offer. No two offers of a venue may share one.
const PREFIX: &str = "fournisseur-ean-";

/// pass Culture's number for an offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct OfferId(pub(super) i64);

fn mark(ean: Ean) -> String {
    format!("{PREFIX}{ean}")
}

pub(super) fn marked_ean(id_at_provider: &str) -> Option<Ean> {
    Ean::from_digits(id_at_provider.strip_prefix(PREFIX)?)
}

fn category(medium: Medium) -> &'static str {
    match medium {
        Medium::Film => "SUPPORT_PHYSIQUE_FILM",
        Medium::Score => "PARTITION",
        Medium::AudioBook => "LIVRE_AUDIO_PHYSIQUE",
    }
}

impl Client {
    /// A second try is refused, under the key `idAtProvider`. So is a quantity of 0.
    pub(crate) async fn create_article(
        &self,
        (venue, accessibility): (VenueId, Accessibility),
        article: &Article,
        offer: Offer,
    ) -> Result<Product> {
        let body = json!({
            "name": offer_name(&article.title),
            "idAtProvider": mark(article.ean),
            "location": venue.location(),
            "accessibility": accessibility.or_none(),
            "categoryRelatedFields": {
                "category": category(article.medium),
                "ean": article.ean.to_string(),
            },
            "enableDoubleBookings": false,
            "stock": offer,
        });
        self.call(Method::POST, PRODUCTS).json(&body).receive().await
    }

    /// All else is kept. The stock is never null, which would cancel its bookings.
    pub(crate) async fn edit_article(
        &self,
        id: OfferId,
        offer: Offer,
        turns_it_on: bool,
    ) -> Result<Product> {
        let mut body = json!({ "offerId": id, "stock": offer });
        if turns_it_on {
            body["publicationDatetime"] = "now".into();
        }
        self.call(Method::PATCH, PRODUCTS).json(&body).repeatable().receive().await
    }

    /// The offers that we have made for these.
    pub(crate) async fn articles(&self, venue: VenueId, eans: &[Ean]) -> Result<Vec<Product>> {
        // An empty filter would list the whole shop.
        if eans.is_empty() {
            return Ok(Vec::new());
        }
        let marks = Vec::from_iter(eans.iter().copied().map(mark)).join(",");
        let call = || {
            self.call(Method::GET, PRODUCTS).query("venueId", venue).query("idsAtProvider", &marks)
        };
        pages(call, "products", 1, |product: &Product| product.id.0).await
    }
}
