### What is wrong with a cell, a row or an event.

## A stock's cells

bad_ean = the EAN { $cell } { $error }
    .mend = { CODE($error) ->
        [ean_rounded] Export again with this column formatted as text, and do not save the file from Excel
        [ean_check_digit] Correct the code, or set `check_digit = false`
       *[other] Correct the code, or leave the cell empty
    }
empty_quantity = the quantity { number_empty }
    .mend = Fill it in, with 0 for none. { this_is_article }
bad_quantity = the quantity { $cell } { $error }
    .mend = { CODE($error) ->
        [number_not_a_count] Correct it, or give it a value in `quantity_words`
       *[other] { number_mend }
    }. { this_is_article }
bad_price = the price { $cell } { $error }
    .mend = { number_mend }. { this_is_article }
bad_currency = the currency { $cell } is not the euro
    .mend = Export prices in euros. { this_is_article }
decimals_in_scaled_price = the price { $cell } has decimals, though `price_scale` is set
    .mend = Correct one or the other. { this_is_article }
bad_valid_until = the end of validity { $cell } { $error }
    .mend = { GIVEN($article) ->
        [yes] { date_mend }. { this_is_article }
       *[no] { date_mend }
    }
this_is_article = This is article { $article }

## A programme's cells

empty_title = the title is empty
    .mend = Fill it in, on every row
empty_date = the date is empty
    .mend = Fill it in
bad_date = the date { $cell } { $error }
    .mend = { date_mend }
bad_hour = the hour { $cell } { $error }
    .mend = { date_mend }
bad_end = the end { $cell } { $error }
    .mend = { date_mend }
date_without_hour = the date { $cell } has no hour
    .mend = Add it, or set `all_day = true` if such dates last all day
ends_before_start = the showing of { $cell } ends before it starts
    .mend = Correct its end
bad_seats = the number of seats { $cell } { $error }
    .mend = { number_mend }
wrong_weekday = in { $cell }, a weekday contradicts its date; the date was believed
    .mend = Check it
ignored_duration = the length { $cell } is not one, so the default was used
    .mend = Write it as 1h45
ignored_end = the end { $cell } is not a date or an hour, and was ignored
    .mend = Correct it
ignored_tariff = the price { $cell } was not understood
    .mend = Write it as 9,50 or as Plein : 12 € ; Réduit : 8 €
ignored_category = the category { $cell } is not known, and was ignored
    .mend = Say what it is in `category_words`
ignored_sales_date = the date of sales { $cell } is not one, and was ignored
    .mend = Write it as 14/03/2031 10:00
bad_address = the address { $cell } lacks its street, its postal code or its town
    .mend = Write it as 3 rue Haute, 21000 Dijon, or give it in `places`
undated_showings = it runs until { $until }, but only its first showing has a date
    .mend = Give each showing its own
run_taken_as_daily = { $cell } was read as one showing on each of its days
    .mend = If there are days off, give each showing its own date
run_without_days = { $cell } is a run of over a month, or one with days off, and nothing tells on which days it plays
    .mend = Give each showing its own date
cell_day = { $iso }

## What follows the cell, in those sentences

ean_rounded = was rounded by a spreadsheet, and its last digits are lost
ean_check_digit = has a wrong check digit
ean_not_a_code = is not an EAN, ISBN or UPC

number_empty = is empty
number_not_a_count = is not a whole number
number_not_an_amount = is not an amount in euros
number_ambiguous = is ambiguous: the mark may be for decimals or for thousands
number_negative = is negative
number_too_large = is past the limit of { DIGITS($limit) }
number_mend = { CODE($error) ->
    [number_empty] Fill it in, with 0 for none
    [number_not_an_amount] Write it as 18,90
    [number_ambiguous] Write it another way, or set `decimal = ","` or `decimal = "."`
    [number_too_large] Check that this is the right column
   *[other] Correct it
}

date_not_a_date = is not one that can be read
date_impossible = is not a day or an hour that exists
date_swapped = has its day and month the other way round, so the other dates may be swapped too
date_mend = { CODE($error) ->
    [date_not_a_date] Write a date as 14/03/2038, and an hour as 20h30
    [date_swapped] Correct it, or set `date_order` to "month_first" or "day_first" to match the source
   *[other] Correct it
}

## What follows a cell that the caller names

bad_number_value = { $error }
    .mend = { number_mend }
bad_date_value = { $error }
    .mend = { date_mend }
bad_flag_value = is neither yes nor no
    .mend = Write true or false
bad_duration_value = is not a length
    .mend = Write it as 90 or 1h30
value_without_hour = has no hour
    .mend = Add it

## Rows

shifted_row = the row has { DIGITS($cells) } cells for { $columns ->
        [one] 1 column
       *[other] { DIGITS($columns) } columns
    }, so its values may be shifted
    .mend = Put quotes around any cell that holds the separator
wrong_line_length = the line has { $length ->
        [one] 1 character
       *[other] { DIGITS($length) } characters
    }, and not { DIGITS($expected) }
    .mend = Export the file again
ean_on_two_titles = { $article } is on line { DIGITS($first_line) } too, under another title; both rows were counted
    .mend = Check the two codes
record_repeated = { $rows ->
        [one] this row repeats another of { $article }, and was
       *[other] { $rows } rows repeat another, like this one of { $article }, and were
    } not added to it
    .mend = If they are other copies, name the column that tells them apart with `columns.place`

## Events

title_or_id_too_long = the title or the identifier is past the limit of { DIGITS($limit) } bytes
    .mend = Shorten it
room_or_id_too_long = the room or the showing's identifier is past the limit of { DIGITS($limit) } bytes
    .mend = Shorten it
description_too_long = the description is past the limit of { DIGITS($limit) } bytes
    .mend = Shorten it
showing_id_taken = another showing of this event has the same identifier
    .mend = Give each its own
showings_told_apart = rows of { $title } have the same hour and no room, and were taken for several showings because they differ in one of { $columns }
    .mend = If they are one showing, list that column in `ignore`; if not, export the room
showing_has_too_many_tariffs = this showing is past the limit of { DIGITS($limit) } tariffs
    .mend = Keep the main ones
event_without_category = { $title } has no known category
    .mend = Give it one, or set `category` for the feed
event_without_image = { $title } has no image, so pass Culture will not show it
    .mend = Give it a link to one, or set `image` for the feed

## A calendar's entries

calendar_start_missing = DTSTART is missing
    .mend = Give the entry a date
bad_calendar_date = { $value } is not a date
    .mend = Write it as 20380314T203000
unknown_calendar_zone = the time zone { $zone } is not known
    .mend = Export it as Europe/Paris, or in UTC
bad_recurrence_rule = the rule { $rule } cannot be followed ({ $detail })
    .mend = Correct it
series_too_long = the series is past the limit of { DIGITS($limit) } showings
    .mend = End it sooner
