//! The two listeners: `[tls]` and the limits of the public one, and `[console]`.

use std::net::SocketAddr;
use std::num::NonZeroU16;
use std::path::PathBuf;

use adapters::Secret;
use chrono::TimeDelta;
use language::message;

use super::mistake::Mistake;
use super::section::{Result, Section};
use super::values::Address;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Listener {
    pub(crate) address: SocketAddr,
    pub(crate) tls: Option<Tls>,
    pub(crate) max_connections: usize,
    /// How long a client may take over its request's head, stay idle, or leave a reply unread.
    pub(crate) client_timeout: TimeDelta,
}

/// Two PEM files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tls {
    pub(crate) certificate: PathBuf,
    pub(crate) key: PathBuf,
}

pub(crate) struct Console {
    pub(crate) listener: Listener,
    pub(crate) password: Option<Secret>,
    /// The names that it answers to, beside `localhost` and addresses in figures.
    pub(crate) hosts: Vec<String>,
}

impl Listener {
    pub(crate) fn on_loopback(port: u16) -> Self {
        Self {
            address: ([127, 0, 0, 1], port).into(),
            tls: None,
            max_connections: 2000,
            client_timeout: TimeDelta::seconds(20),
        }
    }

    pub(super) fn read(section: &mut Section, default_port: u16) -> Result<Self> {
        let mut listener = Self::on_loopback(default_port);
        section.set_as::<Address, _>("listen", &mut listener.address)?;
        if let Some(most) = section.take::<NonZeroU16>("max_connections")? {
            listener.max_connections = most.get().into();
        }
        section.set("client_timeout", &mut listener.client_timeout)?;
        listener.tls = section.table("tls", |tls| {
            let files = tls.path("certificate")?.zip(tls.path("key")?);
            files
                .map(|(certificate, key)| Tls { certificate, key })
                .ok_or_else(|| tls.lacks(Mistake::IncompleteTls))
        })?;
        Ok(listener)
    }

    pub(crate) fn is_exposed(&self) -> bool {
        !self.address.ip().to_canonical().is_loopback()
    }
}

impl Console {
    pub(crate) fn reveal_password(&self) -> crate::error::Result<Option<secrecy::SecretString>> {
        let password = self.password.as_ref().map(Secret::read).transpose();
        Ok(password.map_err(|cause| message!("console_password_missing", cause))?)
    }

    pub(super) fn read(section: &mut Section) -> Result<Self> {
        let console = Self {
            listener: Listener::read(section, 8081)?,
            password: section.secret("password")?,
            hosts: section.take("hosts")?.unwrap_or_default(),
        };
        if console.hosts.iter().any(|host| host.is_empty() || host.contains([':', '/', '*'])) {
            return Err(section.fault("hosts", Mistake::HostNotBare));
        }
        // A name on loopback means a proxy in front.
        if console.password.is_none()
            && (console.listener.is_exposed() || !console.hosts.is_empty())
        {
            return Err(section.lacks(Mistake::ConsoleUnguarded));
        }
        Ok(console)
    }
}
