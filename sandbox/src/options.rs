//! How a sandbox is set up.

use std::net::SocketAddr;
use std::sync::Arc;

use chrono::{DateTime, Utc};

/// `sandbox-key-2` and the like reach the same venues, each with its own allowance.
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
