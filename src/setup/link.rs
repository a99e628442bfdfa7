//! A key that pass Culture has accepted, and the venues that are linked to it.

use std::sync::Arc;

use secrecy::SecretString;

use crate::clock::Clock;
use crate::config::PassCulture;
use crate::error::{Result, bail, ensure};
use crate::passculture::{Client, Error, LinkedVenue, Priority};
use crate::venue::Siret;

pub(crate) const PRODUCTION: &str = "https://backend.passculture.app";
pub(crate) const INTEGRATION: &str = "https://backend.integration.passculture.pro";

#[derive(Clone)]
pub(crate) struct Link {
    pub(super) client: Client,
    pub(super) key: SecretString,
    /// By name. There is one at least.
    pub(crate) venues: Arc<[(String, Siret)]>,
    /// Those that cannot be chosen, for want of a SIRET.
    pub(crate) unnumbered: usize,
}

impl Link {
    pub(crate) async fn open(url: &str, key: &str, clock: &Clock) -> Result<Self> {
        let key = key.trim();
        ensure!(!key.is_empty() && key.chars().all(|c| c.is_ascii_graphic()), "setup_not_a_key");
        let settings = PassCulture::of(url, key.into())?;
        let has_a_password = settings.url.password().is_some() || settings.url.query().is_some();
        ensure!(!has_a_password && settings.url.username().is_empty(), "setup_url_not_plain");
        // A person is waiting, as at the till.
        let client = Client::new(settings.into(), None, clock.clone()).at(Priority::Till);
        let linked = match client.linked_venues().await {
            Err(Error::Refused(refusal)) if refusal.status == 401 => bail!("setup_unknown_key"),
            linked => linked?,
        };
        let mut venues: Vec<_> = linked.iter().filter_map(named).collect();
        ensure!(!venues.is_empty(), "setup_no_venue_linked");
        venues.sort_by_cached_key(|(name, siret)| (adapters::fold(name), *siret));
        let unnumbered = linked.len() - venues.len();
        Ok(Self { client, key: key.into(), venues: venues.into(), unnumbered })
    }

    pub(crate) fn url(&self) -> &str {
        self.client.settings.url.as_str().trim_end_matches('/')
    }
}

fn named(venue: &LinkedVenue) -> Option<(String, Siret)> {
    let public = venue.public_name.as_ref().filter(|name| !name.trim().is_empty());
    let name = public.unwrap_or(&venue.legal_name).replace(char::is_control, " ");
    Some((name, venue.siret.as_ref()?.parse().ok()?))
}
