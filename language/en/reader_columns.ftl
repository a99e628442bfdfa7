### What keeps a field from being found among the columns, and what is wrong with a whole export.

## Columns that are missing, or in doubt

no_ean_column = no column holds an EAN or an ISBN: { $columns }
    .mend = Add the barcode to the export
no_quantity_column = no column is known to hold the quantity: { $columns }
    .mend = { GIVEN($availability) ->
        [yes] { $availability } says only whether there is stock: add the number of copies to the export
       *[no] { CODE($columns) ->
            [columns_labelled] Add the stock to the export
           *[other] Add a header row to the export
        }
    }
no_column_for_field = no column is known to hold the { $field }: { $columns }
    .mend = Add it to the export
only_summary_dates = { $column } gives only the first, the next or the last date of each event, so the others would be lost
    .mend = Export all the dates: ask OpenAgenda for `timings`, with `detailed=1`
no_known_column = no column has a known name: { $columns }
    .mend = Add a header row
no_category_source = nothing gives the category of the events
    .mend = Add it to the export, or give the feed one (`--category`, on the command line)
no_such_column = `columns.{ $field }` is { $value }, but { $columns }
    .mend = Correct the setting, or add that column to the export
several_price_lists = { $column } lists the same copies at several prices
    .mend = Keep the rows that are for the public, with `filter`
no_such_filter_column = `filter` names { $name }, but { $columns }
    .mend = Correct the setting
no_such_header_line = `header` is { DIGITS($header) }, but no row near the top starts on that line
    .mend = Correct the setting, or remove it to have the header found
ambiguous_column = { $candidates } could each be the { $field }
    .mend = Say which one is, or export only that one
several_venues_in_column = { $column } names several venues, and all were taken
    .mend = Keep one with `filter`
quantity_column_guessed = with no header, the number beside each code was taken for its stock
    .mend = Check that this is not an order, or set `columns.quantity` to confirm it
price_column_without_tax = { $column } is without tax, so no price is sent
    .mend = Export the price with tax too, as `price_ttc`
price_column_may_be_total = { $column } was taken for the price of one copy
    .mend = If it is the price times the quantity, set `columns.price = false`
quantity_column_of_a_shop = { $column } was taken for the stock, by its name alone
    .mend = Check that it counts this shop's copies, and confirm it with `columns.quantity`
stock_without_price = no article has a price: books are offered at their fixed price if pass Culture knows it, and nothing else can be
    .mend = Export the price with tax, or set `columns.price = false` if there is none
price_column_in_francs = { $column } is in francs CFP, and prices are not converted
    .mend = Export them in euros: 1,000 francs are 8.38 €
prices_may_be_cents = { $column } was read in euros, and most of its prices are whole and over 300
    .mend = If they are in cents, set `price_scale = 100`; if in francs CFP, export them in euros
start_may_be_a_stamp = { $column } was taken for the start, but has seconds, like the date at which a page was written
    .mend = Check that it is the date of the showing
place_on_no_row = no row has the room or the place { $place }, which `places` gives an address
    .mend = If it has showings, spell it as the export does
recurrence_not_followed = { $column } says on which days an event comes back, and is not followed
    .mend = Give each showing its own date, or export an iCalendar file
ignored_column = { $column } looks like a { $field }, and is ignored
    .mend = If it matters, name it under `columns`; if not, list it in `ignore`
unknown_value = { $value }, in { $column }, is not known to mean "on sale", so { $rows ->
        [one] its row is
       *[other] its { $rows } rows are
    } kept off sale
    .mend = If it does, set `{ $setting }`
inherited_value = { $value }, in { $column }, is not known to mean "on sale"; { $rows ->
        [one] its row stays
       *[other] its { $rows } rows stay
    } on sale, as before the upgrade
    .mend = If that is right, set `{ $setting }`; if not, correct the export
copies_not_available = { $rows ->
        [one] 1 row has copies, and is
       *[other] { $rows } rows have copies, and are
    } kept off sale by { $value }, in { $column }
    .mend = If they are on your shelves, set `{ $setting }`
more_unknown_values = { $column } has more such values than are listed here (at least { $values }), on { $rows ->
        [one] 1 row
       *[other] { $rows } rows
    }
    .mend = If it does not say whether a row is on sale, list it in `ignore`

## The names of columns

column_labelled = { $label } (column { DIGITS($position) })
column_nested = { $label }
column_numbered = column { DIGITS($position) }
column_and_next = { $first } and { $next }
columns_labelled = the columns are { $labels }{ $has_more ->
    [yes] , …
   *[no] {""}
}
columns_unlabelled = there is no header row, and rows have { $cells ->
    [one] 1 cell
   *[other] { DIGITS($cells) } cells
}
used_column = { GIVEN($label) ->
    [yes] { column_of_field } { $label }
   *[no] { column_of_field }
}
column_of_field = the { $field } column

## A whole export

empty_export = it is empty
    .mend = Check that the export ran to its end
no_article_in_export = no row is an article for sale with an EAN
    .mend = Check that the export is whole, that it has barcodes, and what `check` says is left out
no_showing_in_export = no row is a showing
    .mend = Check that the export is whole
most_rows_rejected = { DIGITS($rejected) } of { DIGITS($rows) } rows were rejected
    .mend = { GIVEN($first) ->
        [yes] On this line, the first of them, { first_rejected }
       *[no] Run `fournisseur check` on it to see why
    }
first_rejected = { $may_take_a_setting ->
    [yes] { CAUSE($first) }. Correct the export
   *[no] { $first }
}
many_rounded_eans = { DIGITS($count) } EANs are unreadable
    .mend = On this line, the first of them, { $first }
untrusted_dates = the dates cannot be trusted
    .mend = Here, { CAUSE($first) }. Correct the export
most_events_without_category = most events have no known category
    .mend = Use one of the known words, or give the feed a category
products_without_french_price = { DIGITS($count) } of the products have prices, but no single one in euros with tax for France; they are offered at their fixed price
read_called_off = the read was called off
    .mend = Read it again

## Settings with which a failed read was made again, and succeeded

fault_with_advice = { $fault }. { $advice }
advice = With { $settings }, the read gives { $gives }{ $rejected ->
    [0] {""}
    [one] ; 1 row is rejected
   *[other] ; { $rejected } rows are rejected
}
advised_setting = `{ $setting }`
advice_gives_stock = { $references ->
    [one] 1 reference
   *[other] { $references } references
} and { $copies ->
    [one] 1 copy
   *[other] { $copies } copies
}{ advice_example }
advice_stock_line = { $copies } of { $ean }{ GIVEN($price) ->
    [yes] {" "}at { $price } €
   *[no] {""}
}
advice_gives_programme = { $showings ->
    [one] 1 showing
   *[other] { $showings } showings
} of { $events ->
    [one] 1 event
   *[other] { $events } events
}{ advice_example }
advice_showing = { $title } on { $start }
advice_example = { GIVEN($example) ->
    [yes] , such as { $example }
   *[no] {""}
}

## A profile

no_such_profile = no profile is called { $name }
    .mend = Give the path of a file or of a folder of them, or one of { $known }
profile_unreadable = the profile { $file } cannot be read: { $cause }
profile_too_large = the profile { $file } is past the limit of { $limit }
    .mend = Check that this is the right file
not_a_profile = { $file }, line { DIGITS($line) }, is not part of a profile ({ $detail })
    .mend = Correct it
no_such_profile_field = the profile { $file } gives a column to { $field }, which is no field
    .mend = Use one of { $known }
profile_of_another_kind = the profile { $file } is for another kind of feed
    .mend = Correct its `kind`, or choose another
profile_without_header = the profile { $file } has no `header` by which to recognise an export
    .mend = Give it one, or name this very file in `profile`
