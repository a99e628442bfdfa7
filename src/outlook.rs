//! What a snapshot would put on sale, and what it would change, in a few lines. Pure.

use std::collections::BTreeMap;
use std::sync::Arc;

use adapters::{Cents, Ean};
use language::{Message, Say, message};

use crate::clock::Time;
use crate::config::{FeedConfig, Venue};
use crate::programme::{Change, Entry, Events, Programme, changes};
use crate::push::{Stake, Stakes, Why, lacks_a_contact};
use crate::snapshot::Kind;
use crate::stock::{Line, Shelf, Stocks, differences};

/// Entries of a list that are shown.
pub(crate) const EXAMPLES: usize = 10;
const CHANGES: usize = 5;
/// References that stand for a whole stock.
const SAMPLE: usize = 300;

pub(crate) struct Outlook {
    /// References, or showings.
    pub(crate) on_sale: usize,
    /// Some of them, taken evenly from the first to the last.
    pub(crate) sample: Vec<Entrant>,
    pub(crate) left_out: Vec<LeftOut>,
}

pub(crate) struct Entrant {
    pub(crate) ean: Option<Ean>,
    /// Whether it can have an offer of our own, should the catalogue lack it.
    pub(crate) is_an_article: bool,
    pub(crate) line: Message,
}

/// What stays off sale for one reason.
pub(crate) struct LeftOut {
    pub(crate) why: Message,
    pub(crate) count: usize,
    pub(crate) examples: Vec<Message>,
}

/// What would change.
#[derive(Clone, Debug)]
pub(crate) struct Shift {
    pub(crate) summary: Message,
    /// The gravest first.
    pub(crate) examples: Vec<Message>,
    /// Whether it takes something off sale.
    pub(crate) is_grave: bool,
}

pub(crate) trait Foreseen: Kind + Sized {
    fn config(venue: &Venue) -> Option<&Arc<FeedConfig<Self>>>;

    fn outlook(snapshot: &Self::Snapshot, venue: &Venue, now: Time) -> Outlook;

    fn shift(
        from: &Self::Snapshot,
        to: &Self::Snapshot,
        venue: &Venue,
        stakes: &Stakes,
        now: Time,
    ) -> Shift;
}

/// Counts what is left out, by the code of its reason.
#[derive(Default)]
pub(crate) struct Reasons(BTreeMap<String, LeftOut>);

impl Reasons {
    pub(crate) fn add<T: Say>(&mut self, why: &Message, what: impl FnOnce() -> T) {
        let first = || LeftOut { why: why.clone(), count: 0, examples: Vec::new() };
        let group = self.0.entry(why.code().into()).or_insert_with(first);
        group.count += 1;
        if group.examples.len() < EXAMPLES {
            group.examples.push(what().message());
        }
    }

    pub(crate) fn into_list(self) -> Vec<LeftOut> {
        self.0.into_values().collect()
    }
}

fn evenly<T>(all: &[T]) -> impl Iterator<Item = &T> {
    all.iter().step_by(all.len().div_ceil(SAMPLE).max(1))
}

impl Foreseen for Stocks {
    fn config(venue: &Venue) -> Option<&Arc<FeedConfig<Self>>> {
        venue.stocks.as_ref()
    }

    fn outlook(shelf: &Shelf, venue: &Venue, _: Time) -> Outlook {
        let highest = venue.siret.highest_price();
        let (mut on_sale, mut reasons) = (Vec::new(), Reasons::default());
        let (sold_out, too_dear) = (message!("outlook_sold_out"), too_dear(highest));
        let unpriced = Why::ProductWithoutPrice.message();
        for lines in shelf.references() {
            let mut in_stock = lines.iter().rev().filter(|line| line.available > 0);
            let is_taken = |line: &&Line| line.price().is_some_and(|price| price <= highest);
            match (in_stock.clone().find(is_taken), in_stock.next().map(Line::price)) {
                (Some(line), _) => on_sale.push(*line),
                (None, None) => reasons.add(&sold_out, || lines[0].ean),
                (None, Some(None)) => reasons.add(&unpriced, || lines[0].ean),
                (None, Some(Some(_))) => reasons.add(&too_dear, || lines[0].ean),
            }
        }
        let entrant = |line: &Line| Entrant {
            ean: Some(line.ean),
            is_an_article: shelf.article(line.ean).is_some(),
            line: message!("labelled", label = line.ean, text = offers(&[*line])),
        };
        let sample = evenly(&on_sale).map(entrant).collect();
        Outlook { on_sale: on_sale.len(), sample, left_out: reasons.into_list() }
    }

    fn shift(from: &Shelf, to: &Shelf, venue: &Venue, _: &Stakes, _: Time) -> Shift {
        let (mut changed, mut dropped, mut new, mut unpriced) = (0_usize, 0, 0, 0);
        let (mut grave, mut others) = (Vec::new(), Vec::new());
        for one in differences(from, to) {
            changed += 1;
            dropped += usize::from(one.drops_to_zero());
            new += usize::from(one.before.is_empty());
            unpriced += usize::from(one.loses_its_price(venue.siret.highest_price()));
            let is_grave = one.drops_to_zero() || one.loses_its_price(venue.siret.highest_price());
            let group = if is_grave { &mut grave } else { &mut others };
            if group.len() < CHANGES {
                let (before, after) = (offers(&one.before), offers(&one.after));
                group.push(message!("outlook_stock_change", ean = one.ean, before, after));
            }
        }
        Shift {
            summary: message!("stock_changes", changed, dropped, new, unpriced),
            is_grave: !grave.is_empty(),
            examples: grave.into_iter().chain(others).take(CHANGES).collect(),
        }
    }
}

fn too_dear(highest: Cents) -> Message {
    message!("outlook_too_dear", highest)
}

fn offers(lines: &[Line]) -> Message {
    let offer =
        |line: &Line| message!("copies_at_a_price", copies = line.available, price = line.price());
    if lines.is_empty() {
        message!("reference_absent")
    } else {
        Message::list(lines.iter().map(offer))
    }
}

impl Foreseen for Events {
    fn config(venue: &Venue) -> Option<&Arc<FeedConfig<Self>>> {
        venue.events.as_ref()
    }

    fn outlook(programme: &Programme, venue: &Venue, now: Time) -> Outlook {
        let highest = venue.siret.highest_price();
        let (mut on_sale, mut reasons) = (Vec::new(), Reasons::default());
        for entry in programme.entries() {
            let timing = &entry.showing.timing;
            let price = timing.tariffs.iter().map(|one| one.price).find(|&one| one <= highest);
            let event = programme.event(entry.event);
            let why = if timing.start <= now {
                message!("outlook_past")
            } else if entry.cancellation.is_some() {
                message!("outlook_called_off")
            } else if timing.seats == Some(0) {
                message!("outlook_full")
            } else if timing.tariffs.is_empty() {
                message!("outlook_showing_unpriced")
            } else if price.is_none() {
                too_dear(highest)
            } else if event.is_some_and(|event| lacks_a_contact(event, &venue.offers)) {
                message!("outlook_needs_a_contact")
            } else {
                on_sale.push((entry, price));
                continue;
            };
            reasons.add(&why, || named(entry, venue));
        }
        on_sale.sort_by_key(|(entry, _)| entry.showing.timing.start);
        let entrant = |&(entry, price): &(Entry, Option<Cents>)| {
            let (showing, seats) = (named(entry, venue), entry.showing.timing.seats);
            Entrant {
                ean: None,
                is_an_article: false,
                line: message!("outlook_showing_on_sale", showing, seats, price),
            }
        };
        let sample = evenly(&on_sale).map(entrant).collect();
        Outlook { on_sale: on_sale.len(), sample, left_out: reasons.into_list() }
    }

    fn shift(from: &Programme, to: &Programme, venue: &Venue, stakes: &Stakes, now: Time) -> Shift {
        let all = changes(from, to, now, stakes.is_pushed());
        let of_kind = |is_it: fn(&Change) -> bool| all.iter().filter(move |(_, one)| is_it(one));
        let cancellations = of_kind(|change| matches!(change, Change::Cancelled));
        let cost: Option<Stake> =
            cancellations.clone().map(|&(entry, _)| stakes.in_showing(entry)).sum();
        let cancelled = cancellations.count();
        let closed = of_kind(|change| matches!(change, Change::Closed)).count();
        let added = of_kind(|change| matches!(change, Change::Added)).count();
        let consequence = match cost {
            _ if cancelled == 0 => None,
            _ if stakes.keeps_bookings => Some(message!("cost_left_to_you")),
            Some(cost) => Some(message!("cost_known", cost)),
            None => Some(message!("cost_unknown")),
        };
        let example = |&(entry, change): &(Entry, Change)| {
            let text = match change {
                Change::Cancelled => message!("showing_to_cancel"),
                Change::Closed | Change::Confirmed => message!("showing_closed"),
                Change::Added => message!("showing_added"),
                Change::Moved { from } => {
                    message!("outlook_moved", date = from.start.with_timezone(&venue.zone))
                }
                Change::Amended { from } if from.seats != entry.showing.timing.seats => {
                    message!(
                        "outlook_seats",
                        before = from.seats,
                        after = entry.showing.timing.seats
                    )
                }
                Change::Amended { .. } | Change::Redescribed => message!("showing_amended"),
            };
            message!("labelled", label = named(entry, venue), text)
        };
        let others = all.len() - cancelled - closed - added;
        Shift {
            summary: message!("programme_changes", cancelled, consequence, closed, added, others),
            examples: all.iter().take(CHANGES).map(example).collect(),
            is_grave: cancelled + closed > 0,
        }
    }
}

fn named(entry: Entry, venue: &Venue) -> Message {
    let start = entry.showing.timing.start.with_timezone(&venue.zone);
    message!("outlook_showing", title = entry.title, start)
}
