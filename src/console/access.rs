//! What each password opens.

use language::message;

use crate::config::{Config, Console};
use crate::error::{Result, ensure};
use crate::http::Password;
use crate::venue::Siret;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Everything,
    Venue(Siret),
}

impl Access {
    /// The venue that it is limited to, if any.
    pub(super) fn only(self) -> Option<Siret> {
        match self {
            Self::Everything => None,
            Self::Venue(siret) => Some(siret),
        }
    }

    pub(super) fn opens(self, siret: Siret) -> bool {
        self.only().is_none_or(|own| own == siret)
    }
}

/// With none, the console is open to whoever can reach it.
#[derive(Default)]
pub(crate) struct Passwords(Vec<(Password, Access)>);

impl Passwords {
    pub(crate) fn of(console: &Console, config: &Config) -> Result<Self> {
        let own = console.reveal_password()?.map(|own| (Password::new(&own), Access::Everything));
        let mut all = Self(Vec::from_iter(own));
        for venue in &config.venues {
            let Some((siret, secret)) = Some(venue.siret).zip(venue.password.as_ref()) else {
                continue;
            };
            let secret = secret.read();
            let secret =
                secret.map_err(|cause| message!("venue_password_missing", siret, cause))?;
            let password = [Password::new(&secret)];
            ensure!(all.access(&password).is_none(), "venue_password_twice", siret);
            all.0.extend(password.map(|password| (password, Access::Venue(siret))));
        }
        Ok(all)
    }

    pub(super) fn are_needed(&self) -> bool {
        !self.0.is_empty()
    }

    pub(super) fn access(&self, offered: &[Password]) -> Option<Access> {
        self.0.iter().find(|(password, _)| password.is_among(offered)).map(|&(_, access)| access)
    }
}
