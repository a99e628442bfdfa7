//! The keys to pass Culture: that of `[passculture]`, and those that venues have of their own.

use std::sync::Arc;

use adapters::Secret;
use chrono::TimeDelta;

use super::mistake::Mistake;
use super::section::{Result, Section};
use super::{Config, PassCulture, Venue};

/// Which of the configuration's keys. The default is that of `[passculture]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct KeyRank(pub(crate) usize);

pub(crate) struct Key {
    /// Those of `[passculture]`, with this key's secrets.
    pub(crate) settings: Arc<PassCulture>,
    /// How many venues use it, and how many of them have their bookings polled.
    pub(crate) venues: usize,
    pub(crate) polled: usize,
}

/// Empty if there is no `[passculture]`.
#[derive(Default)]
pub(super) struct Keys(pub(super) Vec<Key>);

impl Keys {
    pub(super) fn new(settings: Option<PassCulture>) -> Self {
        Self(settings.into_iter().map(Key::new).collect())
    }

    /// Gives a venue its key. Those that name the same one share it.
    pub(super) fn read(
        &mut self,
        section: &mut Section,
        venue: &mut Venue,
    ) -> Result<Option<&PassCulture>> {
        let (api_key, hmac_key) = (section.secret("api_key")?, section.secret("hmac_key")?);
        let Some(Key { settings: common, .. }) = self.0.first() else {
            return match (api_key, hmac_key) {
                (None, None) => Ok(None),
                _ => Err(section.lacks(Mistake::NoPassCultureUrl)),
            };
        };
        let or_common = |own: Option<Secret>, common: &Option<Secret>| own.or(common.clone());
        let own = PassCulture {
            api_key: or_common(api_key, &common.api_key),
            hmac_key: or_common(hmac_key, &common.hmac_key),
            ..PassCulture::clone(common)
        };
        let is_it = |Key { settings, .. }: &Key| {
            settings.api_key == own.api_key && settings.hmac_key == own.hmac_key
        };
        venue.key = KeyRank(self.0.iter().position(is_it).unwrap_or(self.0.len()));
        if venue.key.0 == self.0.len() {
            self.0.push(Key::new(own));
        }
        let key = &mut self.0[venue.key.0];
        key.venues += 1;
        key.polled += usize::from(venue.follows_bookings());
        Ok(Some(&key.settings))
    }
}

impl Key {
    fn new(settings: PassCulture) -> Self {
        Self { settings: settings.into(), venues: 0, polled: 0 }
    }

    /// How often each of its venues is polled.
    pub(crate) fn poll_interval(&self) -> TimeDelta {
        self.settings.poll_interval(self.polled)
    }
}

impl Config {
    /// `[passculture]`.
    pub(crate) fn passculture(&self) -> Option<&Arc<PassCulture>> {
        self.keys.first().map(|key| &key.settings)
    }

    pub(crate) fn key_of(&self, venue: &Venue) -> Option<&Key> {
        self.keys.get(venue.key.0)
    }

    /// Zero if its bookings cannot be polled.
    pub(crate) fn poll_interval(&self, venue: &Venue) -> TimeDelta {
        self.key_of(venue).map(Key::poll_interval).unwrap_or_default()
    }
}
