//! How a stock is shown.

use language::{Message, message, say};
use maud::{Markup, html};

use super::feed::Facts;
use super::{ROWS_SHOWN, Shown, Visit, books};
use crate::clock::Time;
use crate::error::Result;
use crate::feed::{Feed, View};
use crate::push::Stakes;
use crate::stock::{Line, Shelf, Stocks, differences};

impl Shown for Stocks {
    fn summary(count: usize) -> Message {
        message!("references_in_stock", count)
    }

    fn on_sale(view: &View<Self>, _: Time) -> usize {
        view.snapshot.in_stock()
    }

    async fn explain(
        visit: &Visit,
        feed: &Feed<Self>,
        facts: &Facts<Self>,
        query: &str,
    ) -> Result<Markup> {
        books::search(visit, feed, facts, query).await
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

/// `3 × 18,90 €`.
pub(super) fn offers(lines: &[Line]) -> Message {
    let offer =
        |line: &Line| message!("copies_at_a_price", copies = line.available, price = line.price());
    let offers: Vec<_> = lines.iter().filter(|line| !line.is_gone()).map(offer).collect();
    if offers.is_empty() { message!("reference_absent") } else { Message::list(offers) }
}
