//! What to send of a stock, and what to make of what is read back. Pure.

use adapters::Ean;
use chrono::TimeDelta;

use super::ledger::{Entries, Entry, Reason, Standing};
use crate::clock::Time;
use crate::passculture::products::{HIGHEST_PRICE, Offer, Product};
use crate::push::Refused;
use crate::stock::{Line, Shelf};

/// pass Culture refuses a booking limit that has passed by the time that it arrives.
const SHORTEST_VALIDITY: TimeDelta = TimeDelta::minutes(2);
/// How long an upsert is given to leave pass Culture's queue before it is read back.
const QUEUE_TIME: TimeDelta = TimeDelta::minutes(15);
/// How often an EAN that the catalogue refuses is asked about again.
const ASK_AGAIN: TimeDelta = TimeDelta::days(7);

#[derive(Default)]
pub(super) struct Plan {
    pub(super) offers: Vec<(Ean, Offer)>,
    pub(super) refused: Vec<Refused>,
}

pub(super) fn plan(shelf: &Shelf, ledger: &Entries, now: Time) -> Plan {
    let mut plan = Plan::default();
    for lines in shelf.references() {
        let (ean, known) = (lines[0].ean, ledger.get(&lines[0].ean));
        let wanted = wanted(lines, known, now);
        let (is_to_send, refusal) = match (wanted, known) {
            (None, _) => (false, None),
            (Some(wanted), None) => (wanted.quantity > 0, None),
            (Some(wanted), Some(Entry { offer, standing, .. })) => match standing {
                Standing::Sent => {
                    (wanted != *offer && (wanted.quantity, offer.quantity) != (0, 0), None)
                }
                Standing::Unsure => (true, None),
                Standing::Refused(Reason::Invalid(_)) if wanted != *offer => (true, None),
                Standing::Refused(reason) => (false, Some(reason).filter(|_| wanted.quantity > 0)),
            },
        };
        plan.offers.extend(wanted.filter(|_| is_to_send).map(|offer| (ean, offer)));
        let unsendable =
            lines.iter().filter(|line| line.available > 0).find_map(|line| match line.price() {
                None => Some("it has no price, which pass Culture requires".to_owned()),
                Some(price) => (price > HIGHEST_PRICE)
                    .then(|| format!("its price of {price} € is above pass Culture's 300 €")),
            });
        let is_routine = !matches!(refusal, Some(Reason::Invalid(_)));
        plan.refused.extend(refusal.map(Reason::to_string).or(unsendable).map(|why| Refused {
            what: ean.to_string(),
            why,
            is_routine,
        }));
    }
    plan
}

/// The dearest line in stock that pass Culture can take; or else 0, at the last price that it can.
fn wanted(lines: &[Line], known: Option<&Entry>, now: Time) -> Option<Offer> {
    let priced = || {
        lines
            .iter()
            .rev()
            .filter_map(|line| Some((line, line.price().filter(|&price| price <= HIGHEST_PRICE)?)))
    };
    let is_on_sale = |line: &Line| {
        line.available > 0 && line.valid_until().is_none_or(|end| end > now + SHORTEST_VALIDITY)
    };
    Some(match priced().find(|(line, _)| is_on_sale(line)) {
        Some((line, price)) => {
            Offer { price, quantity: line.available, booking_limit_datetime: line.valid_until() }
        }
        None => {
            let price =
                known.map(|entry| entry.offer.price).or(priced().next().map(|(_, price)| price))?;
            Offer { price, quantity: 0, booking_limit_datetime: None }
        }
    })
}

/// Whether a read-back should ask about this reference. One that was never pushed may still be
/// on sale there, from other software or from a state that was lost.
pub(super) fn is_worth_asking(
    lines: &[Line],
    known: Option<&Entry>,
    now: Time,
    is_thorough: bool,
) -> bool {
    let has_waited = |entry: &Entry, wait| is_thorough || (now - entry.at).abs() >= wait;
    match known.map(|entry| (entry, &entry.standing)) {
        None => !lines.iter().all(Line::is_gone),
        Some((entry, Standing::Sent)) => {
            has_waited(entry, QUEUE_TIME)
                && (entry.offer.quantity > 0
                    || !lines.iter().all(Line::is_gone)
                    || now - entry.at < ASK_AGAIN)
        }
        Some((_, Standing::Unsure)) => false,
        Some((entry, Standing::Refused(Reason::Catalogue(_) | Reason::Invalid(_)))) => {
            has_waited(entry, ASK_AGAIN) && lines.iter().any(|line| line.available > 0)
        }
        Some((_, Standing::Refused(Reason::Rejected | Reason::TurnedOff))) => true,
    }
}

/// The entry that tells the truth about an offer, from which the next plan mends any drift.
pub(super) fn observed(product: &Product, known: Option<&Entry>, now: Time) -> Option<Entry> {
    let stock = product.stock.as_ref()?;
    let (left, booked) = (stock.counts.left().unwrap_or(u32::MAX), stock.counts.booked_quantity);
    let mut offer = Offer {
        price: stock.price,
        quantity: left,
        booking_limit_datetime: stock.booking_limit_datetime,
    };
    // Copies that have just been booked are not missing: sending them again would sell them twice.
    if let Some(Entry { offer: sent, standing: Standing::Sent, booked: before, .. }) = known
        && (left..=left.saturating_add(booked.saturating_sub(*before))).contains(&sent.quantity)
    {
        offer.quantity = sent.quantity;
    }
    let standing = match &*product.status {
        "REJECTED" => Standing::Refused(Reason::Rejected),
        // An upsert would turn it on again.
        "INACTIVE" => Standing::Refused(Reason::TurnedOff),
        _ => Standing::Sent,
    };
    Some(Entry { offer, standing, at: known.map_or(now, |entry| entry.at), booked })
}
