//! A shop's search. Each book has its whole sum, from the export to pass Culture, or why it is not on sale.

use std::collections::BTreeMap;

use adapters::{Book, Ean, Finding};
use language::{Message, Say, message, say};
use maud::{Markup, html};

use super::Visit;
use super::feed::{Facts, problems};
use super::stock::offers;
use crate::error::Result;
use crate::feed::Feed;
use crate::push::{self, Listed};
use crate::snapshot::Item;
use crate::stock::{Line, Standing, Stocks};

/// Rows that are looked at, and books that are shown: those in stock first.
const ROWS_FOUND: usize = 1000;
const BOOKS_SHOWN: usize = 30;
/// Fewer digits than an EAN-8 would be found in too many rows.
const SHORTEST_CODE: usize = 8;

struct Shop<'a> {
    feed: &'a Feed<Stocks>,
    facts: &'a Facts<Stocks>,
    held: BTreeMap<Ean, u32>,
    /// `None` if it is not pushed.
    listed: Option<BTreeMap<Ean, Listed>>,
}

pub(super) async fn search(
    visit: &Visit,
    feed: &Feed<Stocks>,
    facts: &Facts<Stocks>,
    query: &str,
) -> Result<Markup> {
    let (shelf, ean) = (&facts.view.snapshot, adapters::parse_ean(query));
    let mut rejected = facts.findings.problems.clone();
    rejected.retain(|problem| is_about(problem, query, ean));
    let found = feed.find_titles(query, if ean.is_some() { 1 } else { ROWS_FOUND }).await?;
    let has_titles = found.is_some();
    let mut books = found.unwrap_or_default();
    let is_worth_showing = |&ean: &Ean| rejected.is_empty() || !shelf.reference(ean).is_empty();
    let untitled = |ean| Book { ean, title: String::new(), author: String::new() };
    books.extend(ean.filter(is_worth_showing).map(untitled));
    books.sort_by_key(|book| book.ean);
    books.dedup_by_key(|book| book.ean);
    let is_in_stock = |book: &Book| shelf.reference(book.ean).iter().any(|line| line.available > 0);
    books.sort_by_cached_key(|book| (!is_in_stock(book), adapters::fold(&book.title)));
    let are_there_more = books.len() > BOOKS_SHOWN;
    books.truncate(BOOKS_SHOWN);

    let mut eans: Vec<_> = books.iter().map(|book| book.ean).collect();
    eans.sort_unstable();
    let listed =
        match visit.app.venue(feed.id.siret).filter(|_| feed.venue.push && !eans.is_empty()) {
            Some(feeds) => Some(push::listed(&visit.app, feeds, &eans).await?),
            None => None,
        };
    let shop =
        Shop { feed, facts, held: Item::copies_by_ean(feed.step(&facts.view).held()), listed };
    Ok(html! {
        @if !rejected.is_empty() {
            p.notice.bad { (say!(visit, "book_rejected")) }
            (problems(visit, &rejected))
        } @else if books.is_empty() {
            p.notice.warn { @if has_titles { (say!(visit, "book_not_found")) } @else { (say!(visit, "book_needs_a_code")) } }
        }
        ul.books { @for book in &books { (shop.show(visit, book)) } }
        @if are_there_more { p.quiet { (say!(visit, "book_too_many", count = BOOKS_SHOWN)) } }
    })
}

/// A rejected row is found by its code, in any spelling, even when the code is what is at fault.
fn is_about(problem: &Finding, query: &str, ean: Option<Ean>) -> bool {
    let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
    let told = digits(&problem.fault.to_string());
    let codes = [Some(digits(query)), ean.map(|ean| ean.to_string())];
    codes.iter().flatten().any(|code| code.len() >= SHORTEST_CODE && told.contains(code))
}

impl Shop<'_> {
    fn show(&self, visit: &Visit, Book { ean, title, author }: &Book) -> Markup {
        let (ean, shelf) = (*ean, &self.facts.view.snapshot);
        let standing = shelf.standing(ean, visit.now);
        let pending = self.facts.pending.as_ref();
        let approved = pending.filter(|next| next.standing(ean, visit.now) != standing);
        let (tone, verdict) = self.verdict(ean, standing);
        let details = [author.clone(), ean.to_string()].into_iter().filter(|text| !text.is_empty());
        html! {
            li {
                h3 { @if title.is_empty() { (ean) } @else { (title) } }
                @if !title.is_empty() { p.quiet { (Vec::from_iter(details).join(" · ")) } }
                p.notice.(tone) { (visit.prose(verdict)) }
                @if standing != Standing::Unknown { (self.sum(visit, ean)) }
                @if let Some(next) = approved {
                    p.notice.warn { (say!(visit, "book_in_held_read", offers = offers(&next.reference(ean)))) }
                }
            }
        }
    }

    fn verdict(&self, ean: Ean, standing: Standing) -> (&'static str, Message) {
        let listed = self.listed.as_ref().and_then(|listed| listed.get(&ean));
        let is_withdrawn =
            self.facts.glance.push.as_ref().is_some_and(|push| push.basis.withdrawn_at.is_some());
        if (is_withdrawn || standing != Standing::OnSale)
            && listed.is_some_and(|one| one.copies > 0)
        {
            return ("bad", message!("book_yet_to_leave"));
        }
        let why_not = match standing {
            Standing::OnSale => return self.verdict_in_stock(ean),
            Standing::Unknown => message!("book_unknown"),
            Standing::Gone => message!("book_gone"),
            Standing::SoldOut if self.feed.config.kind.reserve > 0 => message!("book_in_reserve"),
            Standing::SoldOut => message!("book_sold_out"),
            Standing::Zeroed => message!("book_zeroed"),
            Standing::Expired => message!("book_expired"),
            Standing::Booked => message!("book_booked"),
            Standing::Priceless => message!("book_unpriced"),
        };
        ("warn", why_not)
    }

    fn verdict_in_stock(&self, ean: Ean) -> (&'static str, Message) {
        let offers = offers(&self.facts.view.snapshot.reference(ean));
        let Some((listed, push)) = self.listed.as_ref().zip(self.facts.glance.push.as_ref()) else {
            return ("good", message!("book_on_sale_unpushed", offers));
        };
        let refused = push.refused.iter().find(|one| one.what == ean.message()).map(|one| &one.why);
        let listed = listed.get(&ean);
        match (refused.or(listed.and_then(|one| one.why_not.as_ref())), listed) {
            _ if push.basis.withdrawn_at.is_some() => ("warn", message!("feed_withdrawn")),
            (_, Some(&Listed { copies: copies @ 1.., price, .. })) => (
                "good",
                message!("book_on_sale", offers = message!("copies_at_a_price", copies, price)),
            ),
            (Some(why), _) => ("bad", message!("book_not_taken", why)),
            (None, _) => ("warn", message!("book_not_pushed_yet", offers)),
        }
    }

    fn sum(&self, visit: &Visit, ean: Ean) -> Markup {
        let (lines, reserve) =
            (self.facts.view.snapshot.reference(ean), self.feed.config.kind.reserve);
        let counted = lines.iter().filter_map(Line::counted).map(|line| line.quantity);
        // The snapshot has the count less the reserve, which stops at 0.
        let in_export = match counted.reduce(u32::saturating_add) {
            Some(0) if reserve > 0 => message!("sum_at_most", count = reserve),
            counted => counted.map_or(0, |counted| counted.saturating_add(reserve)).message(),
        };
        let fact = |label: Message, value: Message| html! { div { dt { (visit.say(label)) } dd { (visit.say(value)) } } };
        let listed = self.listed.as_ref().map(|listed| listed.get(&ean));
        html! {
            dl.facts {
                (fact(message!("sum_in_export"), in_export))
                (fact(message!("sum_reserved"), reserve.message()))
                (fact(message!("sum_booked"), self.held.get(&ean).copied().unwrap_or(0).message()))
                @if let Some(listed) = listed { (fact(message!("sum_on_sale"), listed.map_or(0, |one| one.copies).message())) }
                @if let Some(Listed { sent_at: Some(at), is_confirmed, .. }) = listed.flatten() {
                    (fact(message!("sum_sent", is_confirmed), at.with_timezone(&self.feed.venue.zone).message()))
                }
            }
        }
    }
}
