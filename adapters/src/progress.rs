use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::ReadError;

/// A handle on a read in another thread: how far it has come, and a way to call it off.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<Counters>);

#[derive(Debug, Default)]
struct Counters {
    bytes: AtomicU64,
    total: AtomicU64,
    rows: AtomicU64,
    abandoned: AtomicBool,
}

impl Progress {
    /// Bytes read and bytes to read; both 0 for a source that has no size.
    pub fn bytes(&self) -> (u64, u64) {
        (self.0.bytes.load(Relaxed), self.0.total.load(Relaxed))
    }

    pub fn rows(&self) -> u64 {
        self.0.rows.load(Relaxed)
    }

    /// Makes the read fail at its next step.
    pub fn abandon(&self) {
        self.0.abandoned.store(true, Relaxed);
    }

    pub(crate) fn start(&self, total_bytes: u64) {
        self.0.bytes.store(0, Relaxed);
        self.0.total.store(total_bytes, Relaxed);
    }

    pub(crate) fn add_bytes(&self, bytes: usize) -> Result<(), ReadError> {
        self.0.bytes.fetch_add(bytes as u64, Relaxed);
        self.go_on()
    }

    pub(crate) fn set_rows(&self, rows: u64) -> Result<(), ReadError> {
        self.0.rows.store(rows, Relaxed);
        self.go_on()
    }

    pub(crate) fn go_on(&self) -> Result<(), ReadError> {
        if self.0.abandoned.load(Relaxed) {
            return Err(ReadError::new("the read was called off", "Read it again"));
        }
        Ok(())
    }
}
