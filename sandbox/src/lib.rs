//! A stand-in for pass Culture's public API, for tests and for users without a key.
//!
//! It keeps its state in memory and is meant to be as strict as the real server: it refuses what
//! that refuses, and has the same traps. It shares no type with the client, so that a mistake in
//! one is not mirrored in the other. Its own routes, under `/sandbox`, play the beneficiary, move
//! the clock and inject faults.

mod bookings;
mod controls;
mod events;
mod faults;
mod form;
mod notifications;
mod picture;
mod products;
mod school;
mod server;
mod wire;
mod world;

use std::net::SocketAddr;
use std::sync::Arc;

use chrono::{DateTime, Utc};

pub use notifications::ed25519_key;
pub use server::Sandbox;

pub const API_KEY: &str = "sandbox-key";
pub const HMAC_KEY: &str = "sandbox-hmac-key";

#[derive(Clone)]
pub struct Options {
    pub listen: SocketAddr,
    /// The venues that are linked to the key. Their ids run from 41.
    pub sirets: Vec<String>,
    pub requests_per_minute: usize,
    /// Whether to serve the keyless countermark routes that pass Culture has retired.
    pub legacy: bool,
    /// Whether to print each request.
    pub verbose: bool,
    pub clock: Arc<dyn Fn() -> DateTime<Utc> + Send + Sync>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            listen: SocketAddr::from(([127, 0, 0, 1], 0)),
            sirets: vec!["12345678901237".into(), "98765432100015".into()],
            requests_per_minute: 200,
            legacy: false,
            verbose: false,
            clock: Arc::new(Utc::now),
        }
    }
}
