//! Cuts a document on a second core, while this one makes sense of the pieces.
//!
//! The pieces come in order, and a fault of the cutter after all that it had cut. So the outcome is
//! that of one thread.

use std::sync::mpsc::{SyncSender, sync_channel};
use std::{mem, thread};

use crate::Failure;
use crate::fault::ExportFault;

/// A batch goes at either of these, and so many may wait.
const BYTES: usize = 128 << 10;
const PIECES: usize = 8 << 10;
const BATCHES: usize = 4;

struct Batch<M> {
    text: String,
    /// Where each piece ends, and what it is.
    pieces: Vec<(usize, M)>,
}

impl<M> Batch<M> {
    fn new() -> Self {
        Self { text: String::with_capacity(2 * BYTES), pieces: Vec::with_capacity(PIECES) }
    }
}

pub(crate) struct Relay<M> {
    batch: Batch<M>,
    sender: SyncSender<Batch<M>>,
}

impl<M> Relay<M> {
    /// It fails once nobody takes the pieces.
    #[inline]
    pub(crate) fn pass(&mut self, text: &str, mark: M) -> Result<(), Failure> {
        let Batch { text: all, pieces } = &mut self.batch;
        all.push_str(text);
        pieces.push((all.len(), mark));
        if all.len() >= BYTES || pieces.len() == PIECES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<(), Failure> {
        let sent = self.sender.send(mem::replace(&mut self.batch, Batch::new()));
        sent.map_err(|_| ExportFault::ReadCalledOff.into())
    }
}

pub(crate) fn run<M: Send>(
    cut: impl FnOnce(&mut Relay<M>) -> Result<(), Failure> + Send,
    mut take: impl FnMut(&str, M) -> Result<(), Failure>,
) -> Result<(), Failure> {
    thread::scope(|scope| {
        let (sender, batches) = sync_channel(BATCHES);
        let cutter =
            thread::Builder::new().name("cutter".into()).spawn_scoped(scope, move || {
                let mut relay = Relay { batch: Batch::new(), sender };
                let outcome = cut(&mut relay);
                outcome.and(relay.flush())
            })?;
        for Batch { text, pieces } in batches {
            let mut start = 0;
            for (end, mark) in pieces {
                take(&text[mem::replace(&mut start, end)..end], mark)?;
            }
        }
        cutter.join().unwrap_or_else(|crash| std::panic::resume_unwind(crash))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_fault_in_the_document_is_the_one_that_is_told() {
        let fault = |line| Failure::new(ExportFault::EmptyExport).at(line);
        let outcome = |cut_until: u64, take_until: u64| {
            let mut taken = 0;
            let cut = |relay: &mut Relay<u64>| {
                (0..cut_until).try_for_each(|n| relay.pass(&n.to_string(), n))?;
                Err(fault(cut_until))
            };
            let outcome = run(cut, |text, n| {
                assert_eq!((text, n), (&*taken.to_string(), taken));
                taken += 1;
                if n == take_until { Err(fault(n)) } else { Ok(()) }
            });
            (taken, outcome.unwrap_err().line)
        };
        assert_eq!(outcome(20_000, 30_000), (20_000, Some(20_000)));
        assert_eq!(outcome(20_000, 19_999), (20_000, Some(19_999)));
        assert_eq!(outcome(u64::MAX, 5), (6, Some(5)));
    }
}
