//! The keys of the vocabulary's files. `en.toml` says what each is for.

use std::collections::BTreeMap;

use super::{Field, Names};

/// A struct with one member for each key.
macro_rules! section {
    ($name:ident<$member:ty> { $($key:ident,)+ }) => {
        pub(crate) struct $name {
            $(pub(crate) $key: $member,)+
        }

        impl $name {
            #[allow(dead_code, reason = "only a test asks for those of the words")]
            pub(crate) const KEYS: &[&str] = &[$(stringify!($key)),+];

            pub(super) fn of(section: &mut BTreeMap<String, Names>) -> Self {
                let mut take = |key| (key, section.remove(key).unwrap_or_default());
                Self { $($key: take(stringify!($key)).into(),)+ }
            }
        }
    };
}

impl From<(&'static str, Names)> for Field {
    fn from((key, names): (&'static str, Names)) -> Self {
        Self { key, names }
    }
}

impl From<(&'static str, Names)> for Names {
    fn from((_, names): (&'static str, Names)) -> Self {
        names
    }
}

section!(StockFields<Field> {
    ean, own_reference, record_id, supplier_code, quantity, available_quantity, available,
    physical_quantity, committed, shop_quantity, price, price_without_tax, price_or_total,
    tax_basis, minor_unit, currency, valid_until, title, author, kind, status, withdrawn, sold, second_hand, brand_new, condition,
    availability, in_stock, out_of_stock, joined, price_list, place, view, handle,
});

section!(EventFields<Field> {
    uid, title, timing_uid, start, hour, end, end_hour, zone, half_day, all_day, recurrence, duration,
    duration_in_seconds, room, version, place, remarks, aside, seats, capacity, price, tariff,
    status, on_sale, cancelled, postponed, sold_out, closed, hidden, category, description, image,
    image_folder, image_file, image_credits, accessibility, tags, edd_code, registration,
    updated_at, year, visa, allocine, genre, trailer, director, author, performer, sales_open,
    sales_close, address, postal_code, city, latitude, longitude,
});

section!(Words<Names> {
    yes, no, venue, group, wrapper, footer_count, footer_end, footer_total, page, page_of,
    in_cents, without_tax, euro, francs, title_in, description_in, plain_id, stock_filler, for_sale, new, in_stock, withdrawn, gone,
    film_disc, score, audio_book, download, other_goods, record,
    second_hand, unavailable, showing, showing_filler, label_filler, scheduled, sold_out, closed, day_off, cancelled,
    postponed, unpublished, because, reason, provided, hedge, moved, until, free, left,
    summary_of_dates, ordinal, months, weekdays, date_from, date_to, date_at, date_and, date_of,
    after_hour, like_price, like_count, like_date, like_start, like_end, vague_date, like_room,
    like_version, like_status, version, understood, understood_in_stock, guided, museum,
    heritage, heritage_site, tour, museum_or_heritage, art_practice, exhibition,
    movie_screening, meeting, performing_arts, game, sign_language, hearing, motor, mental,
    visual, negation, tariff, tariff_kind, access_token, token_life, paging, link, total_items, total, total_pages, pages,
    page_number, page_size, offset, has_more, is_last, next, previous, original_version,
    french_version, in_3d, in_ice, version_in_title,
});
