//! How a stock is shown.

use adapters::{Ean, Finding};
use language::{Message, Say, message, say};
use maud::{Markup, html};

use super::feed::{Facts, problems};
use super::{ROWS_SHOWN, Shown, Visit};
use crate::clock::Time;
use crate::feed::{Feed, View};
use crate::push::Stakes;
use crate::stock::{Line, Shelf, Standing, Stocks, differences};

/// Fewer digits than an EAN-8 would be found in too many rows.
const SHORTEST_CODE: usize = 8;

impl Shown for Stocks {
    fn summary(count: usize) -> Message {
        message!("references_in_stock", count)
    }

    fn on_sale(view: &View<Self>, _: Time) -> usize {
        view.snapshot.in_stock()
    }

    fn explain(visit: &Visit, feed: &Feed<Self>, facts: &Facts<Self>, query: &str) -> Markup {
        let ean = adapters::parse_ean(query);
        let mut rejected = facts.findings.problems.clone();
        rejected.retain(|problem| is_about(problem, query, ean));
        let is_listed = |ean| !facts.view.snapshot.reference(ean).is_empty();
        html! {
            @if !rejected.is_empty() {
                p.notice.bad { (say!(visit, "book_rejected")) }
                (problems(visit, &rejected))
            }
            @match ean {
                Some(ean) if rejected.is_empty() || is_listed(ean) => (standing(visit, feed, facts, ean)),
                None if rejected.is_empty() => p.notice.warn { (say!(visit, "book_needs_a_code")) },
                _ => {}
            }
        }
    }

    fn changes(visit: &Visit, feed: &Feed<Self>, from: &Shelf, to: &Shelf, _: &Stakes) -> Markup {
        let (mut total, mut dropped, mut unpriced) = (0, 0, 0);
        let (mut drops, mut others) = (Vec::new(), Vec::new());
        for difference in differences(from, to) {
            total += 1;
            dropped += usize::from(difference.drops_to_zero());
            unpriced += usize::from(difference.loses_its_price(feed.config.kind.highest_price));
            let group = if difference.drops_to_zero() { &mut drops } else { &mut others };
            if group.len() < ROWS_SHOWN {
                group.push(difference);
            }
        }
        html! {
            h2 { (say!(visit, "changes_of_stock", total, dropped)) }
            @if unpriced > 0 { p.notice.bad { (say!(visit, "changes_unpriced", count = unpriced)) } }
            div.scroll tabindex="0" { table {
                (visit.columns(&[message!("changes_code"), message!("changes_before"), message!("changes_after")]))
                tbody { @for one in drops.iter().chain(&others).take(ROWS_SHOWN) { tr {
                    td.figure { (one.ean) }
                    td { (visit.say(offers(&one.before))) }
                    td { (visit.say(offers(&one.after))) }
                } } }
            } }
            (visit.more(total, ROWS_SHOWN, "fournisseur diff --all"))
        }
    }
}

/// A rejected row is found by its code, in any spelling, even when the code is what is at fault.
fn is_about(problem: &Finding, query: &str, ean: Option<Ean>) -> bool {
    let digits = |text: &str| text.replace(|c: char| !c.is_ascii_digit(), "");
    let told = digits(&problem.fault.to_string());
    let codes = [Some(digits(query)), ean.map(|ean| ean.to_string())];
    codes.iter().flatten().any(|code| code.len() >= SHORTEST_CODE && told.contains(code))
}

fn standing(visit: &Visit, feed: &Feed<Stocks>, facts: &Facts<Stocks>, ean: Ean) -> Markup {
    let (shelf, push) = (&facts.view.snapshot, facts.glance.push.as_ref());
    let standing = shelf.standing(ean, visit.now);
    let verdict = match standing {
        Standing::OnSale => message!("book_on_sale", offers = offers(shelf.reference(ean))),
        Standing::Unknown => message!("book_unknown"),
        Standing::Gone => message!("book_gone"),
        Standing::SoldOut if feed.config.kind.reserve > 0 => message!("book_in_reserve"),
        Standing::SoldOut => message!("book_sold_out"),
        Standing::Zeroed => message!("book_zeroed"),
        Standing::Expired => message!("book_expired"),
        Standing::Booked => message!("book_booked"),
        Standing::Priceless => message!("book_unpriced"),
    };
    let refusal = push.and_then(|push| push.refused.iter().find(|one| one.what == ean.message()));
    let approved = facts.pending.as_ref().filter(|next| next.standing(ean, visit.now) != standing);
    let tone = if standing == Standing::OnSale && refusal.is_none() { "good" } else { "warn" };
    html! {
        p.notice.(tone) { strong { (ean) } " " (visit.say(verdict)) }
        @if let Some(refusal) = refusal { p.notice.bad { (say!(visit, "book_not_taken", why = refusal.why)) } }
        @if let Some(next) = approved {
            p.notice.warn { (say!(visit, "book_in_held_read", offers = offers(next.reference(ean)))) }
        }
        @if standing == Standing::OnSale {
            @match push {
                None => p.quiet { (say!(visit, "book_venue_not_pushed")) },
                Some(push) if push.waiting > 0 => p.quiet { (say!(visit, "book_push_waiting")) },
                Some(_) => {}
            }
        }
    }
}

/// `3 × 18,90 €`.
fn offers(lines: &[Line]) -> Message {
    let offer =
        |line: &Line| message!("copies_at_a_price", copies = line.available, price = line.price());
    let offers: Vec<_> = lines.iter().filter(|line| !line.is_gone()).map(offer).collect();
    if offers.is_empty() { message!("reference_absent") } else { Message::list(offers) }
}
