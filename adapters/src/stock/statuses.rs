//! The columns that say whether an article is for sale, new and in stock; and what their words mean.

use super::counts::{holds_numbers, number_in};
use crate::account::Look;
use crate::gate::{GateBuilder, Gates, Reader};
use crate::profile::ExportKind;
use crate::status::Status;
use crate::table::{Column, Sample};
use crate::vocabulary::{Field, Names, flag, stocks, telling_words, words};
use crate::words::spelling;
use crate::{ColumnRef, DateStyle, Failure, StockMapping};

/// Distinct cells by which a column of no known name is judged.
const CELLS: usize = 30;
/// Of the trade's codes for availability.
const LAST_CODE: i32 = 9;

/// Whether a value that this field does not know leaves the row listed, at 0.
pub(super) fn is_of_availability(key: &str) -> bool {
    let fields = stocks();
    [&fields.availability, &fields.in_stock, &fields.out_of_stock]
        .iter()
        .any(|field| field.key == key)
}

/// The gates, and the columns of those that were found by their names. `used` columns are none.
pub(super) fn find(
    mut builder: GateBuilder,
    sample: Sample,
    used: &[usize],
    mapping: &StockMapping,
) -> Result<(Gates, Vec<usize>), Failure> {
    let (fields, columns, conventions) = (stocks(), builder.columns, builder.conventions);
    let named = |field: &Field| {
        let mut found = columns.each_beside(field, &words().stock_filler);
        found.retain(|column| !used.contains(column));
        // `Published` may be the date at which a book was.
        found
            .retain(|&column| field.key != fields.status.key || !sample.has_dates_or_years(column));
        found
    };
    // `columns.status = false` turns down all that says the same thing.
    let wanted = |field: &Field| conventions.wanted(field) != ColumnRef::Wanted(false);
    let main = |field: &Field| columns.find_all(field, &conventions.wanted(field), named(field));

    // A yes under `Occasion` keeps a row off sale, even where that is given as the status.
    let mut given = Vec::new();
    for field in [&fields.condition, &fields.status, &fields.availability] {
        if !matches!(conventions.wanted(field), ColumnRef::Wanted(_)) {
            given.extend(main(field)?);
        }
    }
    let negative: [(_, Reader); 4] = [
        (&fields.second_hand, second_hand),
        (&fields.withdrawn, withdrawn),
        (&fields.sold, sold_copy),
        (&fields.out_of_stock, out_of_stock),
    ];
    for (field, read) in negative {
        builder.add(field, named(field).into_iter().filter(|one| given.contains(one)), read);
    }

    for column in main(&fields.condition)? {
        let read: Reader =
            match sample.all(column, |cell| flag(cell).is_some() && !is_a_letter(cell)) {
                _ if mapping.include_second_hand => any_condition,
                true => in_order,
                false => word,
            };
        builder.add(&fields.condition, [column], read);
    }
    for column in main(&fields.status)? {
        let has_words = sample.any(column, |cell| flag(cell).is_none() && cell != "-1");
        builder.add(&fields.status, [column], if has_words { for_sale_in_words } else { for_sale });
    }
    for column in main(&fields.availability)? {
        let has_counts = sample.any(column, |cell| number_in(cell) > Some(LAST_CODE));
        builder.add(
            &fields.availability,
            [column],
            if has_counts { in_stock } else { availability },
        );
    }
    if wanted(&fields.condition) {
        builder.add(&fields.second_hand, named(&fields.second_hand), second_hand);
        builder.add(&fields.brand_new, named(&fields.brand_new), brand_new);
    }
    if wanted(&fields.status) {
        builder.add(&fields.withdrawn, named(&fields.withdrawn), withdrawn);
        // With numbers, it is how many were.
        let sold = named(&fields.sold).into_iter().filter(|&column| !holds_numbers(sample, column));
        builder.add(&fields.sold, sold, sold_copy);
    }
    if wanted(&fields.availability) {
        builder.add(
            &fields.in_stock,
            [named(&fields.in_stock), named(&fields.available)].concat(),
            in_stock,
        );
        builder.add(&fields.out_of_stock, named(&fields.out_of_stock), out_of_stock);
    }
    builder.add(&fields.status, builder.profiled(), word);
    let by_name = builder.gates.columns().map(|(_, column)| column).collect();

    // A shelf may be called `Nouveauté`, and the next `Occasion`.
    let is_a_shelf = |column: &Column| {
        [&fields.place, &fields.joined].iter().any(|field| field.names.has(column.name()))
    };
    let free = columns.such_that(|column| column.is_free() && !is_a_shelf(column));
    for column in free.into_iter().filter(|column| !used.contains(column)) {
        let is_named_as_one =
            Look::by_name(&columns.0[column], ExportKind::Stocks) == Some(Look::Status);
        if let Some(field) = by_its_words(&sample.distinct(column, CELLS), is_named_as_one)
            .filter(|field| wanted(field))
        {
            let is_waived = mapping.include_second_hand && field.key == fields.condition.key;
            builder.add(field, [column], if is_waived { any_condition } else { word });
        }
    }
    if wanted(&fields.condition) && !mapping.include_second_hand {
        let titles = columns.each(&fields.title);
        let free = columns.such_that(|column| column.is_free()).into_iter();
        let mut prose: Vec<_> =
            free.filter(|column| !used.contains(column) || titles.contains(column)).collect();
        prose.retain(|&column| {
            let read = if titles.contains(&column) { note_in_title } else { stray_word };
            sample.any(column, |cell| read(cell) != Status::OnSale)
        });
        let (titles, others): (Vec<_>, Vec<_>) =
            prose.into_iter().partition(|column| titles.contains(column));
        builder.add(&fields.title, titles, note_in_title);
        builder.add(&fields.condition, others, stray_word);
    }
    Ok((builder.gates, by_name))
}

/// `Livres d'occasion` as a shelf, or `Vendu` as a comment.
fn stray_word(cell: &str) -> Status {
    let may_be_one = cell.len() < 40 && cell.starts_with(char::is_alphabetic);
    let said = may_be_one.then(|| telling_words(cell, &words().stock_filler).concat());
    let is_one =
        |said: String| stocks().second_hand.names.has(&said) || stocks().sold.names.has(&said);
    if said.is_some_and(is_one) { Status::Unknown } else { Status::OnSale }
}

/// `Le Pont (occasion)`.
fn note_in_title(title: &str) -> Status {
    let note = title.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']));
    note.or_else(|| title.rsplit_once(" - ")).map_or(Status::OnSale, |(_, note)| stray_word(note))
}

/// `O` is `oui` in one export, and `occasion` in another.
fn is_a_letter(cell: &str) -> bool {
    matches!(cell.as_bytes(), [letter] if letter.is_ascii_alphabetic())
}

/// The field of a column that its words give away: `Neuf`, `Occasion`. One known word is enough if its
/// name has a word such as `statut` too.
fn by_its_words(cells: &[&str], is_named_as_one: bool) -> Option<&'static Field> {
    let fields = stocks();
    let short = cells.iter().filter(|cell| cell.len() < 60);
    let known: Vec<_> =
        short.clone().map(|cell| word(cell)).filter(|&status| status != Status::Unknown).collect();
    let gravest = *known.iter().max()?;
    let has_one_of = |names: &Names| short.clone().any(|cell| names.has(&spelling(cell)));
    // Alone, `Bon` may be a rating.
    let is_telling = gravest != Status::OnSale
        && (known.contains(&Status::OnSale) || has_one_of(&fields.second_hand.names));
    let is_one = if is_named_as_one {
        known.len() * 5 > cells.len()
    } else {
        is_telling && known.len() * 2 > cells.len()
    };
    is_one.then(|| match gravest {
        _ if gravest == Status::SecondHand || has_one_of(&words().new) => &fields.condition,
        _ if gravest == Status::Closed || has_one_of(&words().in_stock) => &fields.availability,
        _ => &fields.status,
    })
}

/// What a word means, whichever of these columns it is in.
fn word(cell: &str) -> Status {
    let words = words();
    let meanings = [
        (&words.for_sale, Status::OnSale),
        (&words.new, Status::OnSale),
        (&words.in_stock, Status::OnSale),
        (&words.gone, Status::Cancelled),
        (&words.withdrawn, Status::Unpublished),
        (&words.second_hand, Status::SecondHand),
        (&words.unavailable, Status::Closed),
    ];
    let meaning =
        |said: &str| meanings.iter().find(|(names, _)| names.has(said)).map(|&(_, status)| status);
    if cell.contains('?') {
        return Status::Unknown;
    }
    meaning(&spelling(cell)).unwrap_or_else(|| {
        // `3 en stock`, `Article épuisé`.
        let (numbers, telling): (Vec<_>, Vec<_>) = telling_words(cell, &words.stock_filler)
            .into_iter()
            .partition(|word| word.parse::<u32>().is_ok());
        match meaning(&telling.concat()) {
            Some(Status::OnSale) if numbers.iter().any(|number| flag(number) == Some(false)) => {
                Status::Closed
            }
            Some(Status::OnSale) if numbers.len() > 1 => Status::Unknown,
            status => status.unwrap_or(Status::Unknown),
        }
    })
}

fn yes_or_no(cell: &str, yes: Status, no: Status) -> Status {
    flag(cell).map_or_else(|| word(cell), |flag| if flag { yes } else { no })
}

fn for_sale(cell: &str) -> Status {
    // WooCommerce writes -1 for a draft.
    if cell == "-1" {
        Status::Unpublished
    } else {
        yes_or_no(cell, Status::OnSale, Status::Unpublished)
    }
}

fn for_sale_in_words(cell: &str) -> Status {
    if is_a_letter(cell) { Status::Unknown } else { for_sale(cell) }
}

/// `deleted_at` has a date, or nothing.
fn since(cell: &str, status: Status) -> Status {
    match yes_or_no(cell, status, Status::OnSale) {
        Status::Unknown if cell.len() >= 8 && DateStyle::default().parse(cell).is_ok() => status,
        other => other,
    }
}

/// In French, one word names both a condition and a state, which may be 1 for active.
fn in_order(cell: &str) -> Status {
    yes_or_no(cell, Status::OnSale, Status::Unknown)
}

fn any_condition(cell: &str) -> Status {
    Some(word(cell)).filter(|&status| status != Status::Unknown).unwrap_or_default()
}

fn second_hand(cell: &str) -> Status {
    yes_or_no(cell, Status::SecondHand, Status::OnSale)
}

fn brand_new(cell: &str) -> Status {
    yes_or_no(cell, Status::OnSale, Status::SecondHand)
}

fn withdrawn(cell: &str) -> Status {
    since(cell, Status::Unpublished)
}

fn sold_copy(cell: &str) -> Status {
    since(cell, Status::Cancelled)
}

/// A number there is a code, of which only 1 is known.
fn availability(cell: &str) -> Status {
    yes_or_no(cell, Status::OnSale, Status::Closed)
}

fn in_stock(cell: &str) -> Status {
    number_in(cell).map_or_else(
        || availability(cell),
        |copies| if copies > 0 { Status::OnSale } else { Status::Closed },
    )
}

fn out_of_stock(cell: &str) -> Status {
    yes_or_no(cell, Status::Closed, Status::OnSale)
}

/// What a word is worth as a quantity, if it is known.
pub(super) fn copies_in(cell: &str) -> Option<u32> {
    let status = availability(cell);
    (status != Status::Unknown).then_some(u32::from(status.sells()))
}
