use std::io::{self, Write};

use chrono::SecondsFormat;
use chrono_tz::Tz;
use language::{Message, message};

use super::{Around, Changes, Present};
use crate::config::Venue;
use crate::stock::{Difference, Line, Shelf, Stocks, differences, json};

impl Present for Stocks {
    fn write_json(shelf: &Shelf, venue: &Venue, out: &mut impl Write) -> io::Result<()> {
        let mut list = Vec::new();
        json::write_list(shelf.listed(), venue.prices_in_cents, &mut list);
        out.write_all(&list)
    }

    fn write_csv(shelf: &Shelf, out: &mut csv::Writer<impl Write>) -> csv::Result<()> {
        out.write_record(["ean", "quantity", "price", "valid_until"])?;
        shelf.listed().try_for_each(|line| {
            let price = line.price().map(|price| price.to_string());
            let end =
                line.valid_until().map(|end| end.to_rfc3339_opts(SecondsFormat::Millis, true));
            let [price, end] = [price, end].map(Option::unwrap_or_default);
            out.write_record([line.ean.to_string(), line.available.to_string(), price, end])
        })
    }

    fn preview(shelf: &Shelf, zone: Tz) -> impl Iterator<Item = Message> {
        shelf.listed().map(move |line| {
            message!("stock_preview", ean = line.ean.to_string(), offer = offer(&line, zone))
        })
    }

    fn changes(from: &Shelf, to: &Shelf, &Around { zone, highest_price, .. }: &Around) -> Changes {
        let mut all: Vec<_> = differences(from, to).collect();
        all.sort_by_key(|difference| !difference.drops_to_zero());
        let count =
            |is_it: &dyn Fn(&Difference) -> bool| all.iter().filter(|one| is_it(one)).count();
        let summary = message!(
            "stock_changes",
            changed = all.len(),
            dropped = count(&Difference::drops_to_zero),
            new = count(&|difference| difference.before.is_empty()),
            unpriced = count(&|difference| difference.loses_its_price(highest_price)),
        );
        let line = |Difference { ean, before, after }: &Difference| {
            message!(
                "stock_change",
                ean = ean.to_string(),
                before = offers(before, zone),
                after = offers(after, zone)
            )
        };
        Changes { summary, lines: all.iter().map(line).collect(), grave: 0 }
    }
}

fn offers(lines: &[Line], zone: Tz) -> Message {
    let offers = lines.iter().map(|line| offer(line, zone));
    let all = offers.reduce(|first, then| message!("one_and_another", first, then));
    all.unwrap_or(message!("reference_absent"))
}

/// `3 at 18.90 €`.
fn offer(line: &Line, zone: Tz) -> Message {
    let until = line.valid_until().map(|end| end.with_timezone(&zone));
    message!("stock_offer", copies = line.available, price = line.price(), until)
}
