//! Follows a JSON list to its last page, and joins the pages into one document.

use std::io::{self, Write};

use reqwest::Url;

use super::download::{Download, Page, unasked_not_modified};
use crate::syntax::envelope::{Envelope, Rest};
use crate::syntax::text::Text;
use crate::transport::Document;
use crate::transport::document::{scratch_file, within_size_limit};
use crate::{ReadError, limits};

pub(super) struct Pages {
    pub(super) document: Document,
    pub(super) count: usize,
}

pub(super) async fn follow(
    download: &Download<'_>,
    mut url: Url,
    mut page: Page,
) -> Result<Pages, ReadError> {
    let mut joined = scratch_file()?;
    let (mut items, mut total) = (0, None);
    for count in 1..=limits::PAGES {
        // What is wrong with a lone document is for its format to say.
        let envelope = match Text::new(page.document.bytes()?, None).and_then(Envelope::of) {
            Err(_) if count == 1 => None,
            envelope => envelope.map_err(|error| on_page(count, error))?,
        };
        items += envelope.as_ref().map_or(0, Envelope::items);
        let stated = envelope.as_ref().and_then(Envelope::total);
        let rest = page.next.take().map(Rest::Link).or_else(|| envelope?.rest(items));
        if count == 1 && rest.is_none() {
            return Ok(Pages { document: page.document, count });
        }
        // If the list moved between two pages, an item may have slipped from one to the other.
        let total = *total.get_or_insert(stated);
        if stated != total || rest.is_none() && total.is_some_and(|total| total != items) {
            let cause = format!(
                "page {count} does not add up with those before it: the list changed, or was cut"
            );
            return Err(ReadError::new(cause, "If this lasts, see to the server"));
        }
        io::copy(&mut Text::new(page.document.bytes()?, None)?, &mut joined)?;
        joined.write_all(b"\n")?;
        within_size_limit(joined.metadata()?.len())?;

        let Some(rest) = rest else {
            return Ok(Pages { document: Document::new(joined, download.progress)?, count });
        };
        url = next_url(&url, rest, items).filter(|next| *next != url).ok_or_else(|| {
            ReadError::new(
                format!("page {count} leads to no new page, though the list goes on"),
                "See to the server",
            )
        })?;
        let next =
            download.get(&url, None).await.and_then(|page| page.ok_or_else(unasked_not_modified));
        page = next.map_err(|error| on_page(count + 1, error))?;
    }
    Err(ReadError::past_limit("the number of pages", limits::PAGES))
}

fn on_page(number: usize, error: ReadError) -> ReadError {
    ReadError { cause: format!("on page {number}, {}", error.cause), ..error }
}

fn next_url(url: &Url, rest: Rest, items: u64) -> Option<Url> {
    let (key, values) = match rest {
        Rest::Link(link) => return url.join(&link).ok(),
        Rest::After(cursor) => ("after[]", cursor),
        Rest::Offset(key) => (key, vec![items.to_string()]),
    };
    let mut next = url.clone();
    let others = url.query_pairs().filter(|(name, _)| name != key);
    next.query_pairs_mut()
        .clear()
        .extend_pairs(others)
        .extend_pairs(values.iter().map(|value| (key, value)));
    Some(next)
}
