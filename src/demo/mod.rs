//! A made-up shop and cinema, at work against the sandbox, in a folder that goes when they stop.
//!
//! `venues` writes their exports and their configuration, and `public` plays those who book.

mod public;
mod venues;

use std::net::{SocketAddr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sandbox::Sandbox;
use tempfile::TempDir;

use crate::clock::Clock;
use crate::error::Result;
use public::Public;

pub(crate) use public::Codes;

const CONSOLE_PORT: u16 = 8081;

pub(crate) struct Demo {
    folder: TempDir,
    public: Arc<Public>,
    pub(crate) console: SocketAddr,
}

impl Demo {
    /// All is ready for the service to start.
    pub(crate) fn prepare(clock: &Clock) -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("fournisseur-demo-").tempdir()?;
        let console = TcpListener::bind(("127.0.0.1", CONSOLE_PORT)).or_else(|_| any_port())?;
        let listeners = [any_port()?, console];
        let (service, console) = (listeners[0].local_addr()?, listeners[1].local_addr()?);
        let public = Public::gather(clock, service)?;
        let addresses = venues::Addresses { service, console, sandbox: public.sandbox().url() };
        venues::write(folder.path(), &addresses, clock.now())?;
        Ok(Self { folder, public: Arc::new(public), console })
    }

    pub(crate) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(crate) fn config(&self) -> PathBuf {
        self.folder().join(venues::CONFIG)
    }

    pub(crate) fn sandbox(&self) -> &Sandbox {
        self.public.sandbox()
    }

    /// Waits until the service has put the programme on sale, and books some of it.
    pub(crate) async fn open_the_doors(&self) -> Result<Codes> {
        let public = self.public.clone();
        crate::background::run(move || public.book_today()).await
    }
}

fn any_port() -> std::io::Result<TcpListener> {
    TcpListener::bind(("127.0.0.1", 0))
}
