//! The page that was last written from a shelf, for a client that retries or polls.

use std::sync::{Mutex, MutexGuard, PoisonError};

use bytes::Bytes;

use super::{Shelf, Start};
use crate::snapshot::Number;

/// Each venue keeps one, so a page much past the usual thousand lines is not kept.
const MOST_BYTES: usize = 100_000;

/// All that the bytes of a page depend on, beside the shelf.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Asked {
    pub(crate) since: Option<Number>,
    pub(crate) start: Start,
    pub(crate) limit: usize,
    pub(crate) in_cents: bool,
}

#[derive(Debug, Default)]
pub(super) struct Reprint(Mutex<Option<(Asked, Bytes)>>);

impl Reprint {
    fn last(&self) -> MutexGuard<'_, Option<(Asked, Bytes)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Shelf {
    /// What `write` gives, or gave if this page was also the last one asked for.
    pub(crate) fn print<E>(
        &self,
        asked: Asked,
        write: impl FnOnce() -> Result<Bytes, E>,
    ) -> Result<Bytes, E> {
        if let Some((_, page)) = self.reprint.last().as_ref().filter(|(last, _)| *last == asked) {
            return Ok(page.clone());
        }
        let page = write()?;
        if page.len() <= MOST_BYTES {
            *self.reprint.last() = Some((asked, page.clone()));
        }
        Ok(page)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_same_page_is_not_written_again() {
        let shelf = Shelf::default();
        let print =
            |asked, text: &'static str| shelf.print(asked, || Ok::<_, ()>(text.into())).unwrap();
        let asked = Asked { since: None, start: Start::Offset(0), limit: 1000, in_cents: false };
        assert_eq!([print(asked, "first"), print(asked, "again")], ["first", "first"]);
        assert_eq!(print(Asked { in_cents: true, ..asked }, "in cents"), "in cents");
    }
}
