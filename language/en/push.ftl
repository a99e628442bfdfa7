### Pushes, and withdrawals.

## Why an entry is not taken

not_in_catalogue = it is not in pass Culture's catalogue
article_not_in_catalogue = { not_in_catalogue }
    .mend = { article_mend }
not_a_book_or_record = it is not a paper book, a CD or a vinyl record
    .mend = { article_mend }
article_mend = For a DVD, a score or an audio book, export its title and its kind, or name them under `columns`
offer_made_by_hand = it already has an offer that was made by hand or by other software, and a second would sell its copies twice
    .mend = Keep that offer's stock up to date in the pro space
excluded_by_terms = pass Culture's terms exclude it, or it is not yet released
product_rejected = pass Culture's moderators have rejected its offer
product_refused = pass Culture refuses it: { $reply }
product_without_price = it has no price, which pass Culture requires
price_above_pass_culture = its price of { $price } € is above pass Culture's 300 €
price_above_new_caledonia = its price of { $price } € is above pass Culture's { $highest } € for New Caledonia
    .mend = If that is in francs CFP, export prices in euros
offer_turned_off = its offer is turned off at pass Culture, and is left so
    .mend = `fournisseur push --republish` turns it on
event_rejected = pass Culture's moderators have rejected it
event_awaits_moderation = it awaits pass Culture's moderators, and is changed once they have seen it
tickets_refused = it cannot be made with tickets: { $cause }
    .mend = Run `fournisseur ticket register URL`, if you have not
event_needs_a_contact = its category needs an address for attendees
    .mend = Set `booking_contact`
event_category_is_fixed = its category cannot change once it is published, and stays { $category }
event_image_left_out = its image was left out: { $cause }
event_extra_left_out = part of its description was left out: { $cause }
address_refused = its showings at { $address } are not on sale: { $cause }
    .mend = Check the address. If it is right, give its latitude and longitude, in the export or in `places`
not_on_its_page = it is sold as an ordinary event, and not on the film's page: { $cause }
page_not_in_catalogue = pass Culture's catalogue seems to have no film of that number
page_unapplied = pass Culture has not applied the request
page_refused = { $cause }
page_full = a page takes 850 dates and 10 prices
page_tickets_unregistered = tickets are not registered for the whole key
    .mend = Run `fournisseur ticket register URL`, without `--venue`
page_shared = that page has showings from other software
page_without_tickets = pass Culture has made that page without tickets
page_rejected = pass Culture's moderators have rejected that page
page_other_film = in pass Culture's catalogue, its number is that of "{ $title }"
    .mend = Check its visa, or its AlloCiné number. If you are then asked whether it is the same show, it is
page_no_number = the export gives it no visa and no AlloCiné number
sale_never_opens = the sale of some showings opens after it closes, or after they start
    .mend = Check their dates of sale
date_deleted_elsewhere = its showing of { $start } was deleted at pass Culture, and not from here; seats that were booked: { $seats }
    .mend = Their bookings are cancelled. If it takes place, their holders must book again
showings_without_price = some showings have no price
    .mend = Export one, or set `price` for the feed
too_many_dates_to_push = pass Culture takes { DIGITS($most) } dates for an event, so the last ones are left out
too_many_prices_to_push = pass Culture takes { $most } prices for an event, so some showings are not on sale

## Why pass Culture is not up to date

read_back_fails = its offers cannot be read back: { $cause }
upserts_not_applied = it acknowledges what is sent of { push_references }, and does not apply it
    .mend = Ask its support
stock_mostly_unpriced = { push_references } in stock cannot be sold, for want of a price of 300 € at most (199.98 € in New Caledonia)
    .mend = Check the price column

## The steps of a push

step_send_line = { $ean }  { DIGITS($copies) } at { $price } €
step_create_offer = create the offer
step_change_offer = change its { $keys }
step_delete_date = { $seats ->
    [one] DELETE { $start }, cancelling { $seats } seat booked
   *[other] DELETE { $start }, cancelling { $seats } seats booked
}
step_move_date = move { $start } to { $new_start }
step_close_date = close { $start }, keeping its bookings
step_change_date = change the seats or the price of { $start }
step_add_dates = { $count ->
    [one] add { $count } date
   *[other] add { $count } dates
}
step_add_dates_to_page = { $count ->
    [one] ask for { $count } date on the film's page
   *[other] ask for { $count } dates on the film's page
}

## What a deletion costs

stake_with_seats = { $seats ->
    [one] { booking_count } ({ $seats } seat)
   *[other] { booking_count } ({ $seats } seats)
}

## What is pushed

push_references = { $count ->
    [one] { $count } reference
   *[other] { $count } references
}
push_events = { $count ->
    [one] { $count } event
   *[other] { $count } events
}
push_entries = { $subject ->
    [stocks] { push_references }
    [events] { push_events }
   *[school] { school_offers }
}

# The ending of a French participle that agrees with those entries.
push_agreement = {""}

## push

push_has_no_feed = nothing is to be pushed
    .mend = Set `push = true` under [[venue]]
push_awaits_a_read = nothing is sent until this state has read the source well
    .mend = Run `fournisseur sync`
push_awaits_a_poll = a new or restored state must hear of its bookings first
    .mend = Once pass Culture answers, run `fournisseur sync`, then push again
push_goes_on = What was sent is not lost: the next try goes on from there.
push_nothing_to_send = nothing to send
push_sent = { push_entries } sent
push_would_send = { push_entries } would be sent
push_drifted = { push_entries } had drifted
push_queued = { push_entries } may still be in pass Culture's queue: verify again in 15 minutes
push_unknown_offer = { $ean }: on sale, and not in the source
push_unknown_to_do = unless they are the shop's own, run `fournisseur withdraw { $siret } --unknown`
push_label_bookings = bookings
push_label_read_back = read back
push_label_unknown = unknown

## withdraw

withdraw_has_no_key = { $siret } has no `api_key`, so nothing was withdrawn
    .mend = Put the venue back in the configuration, with its key
withdraw_has_no_feed = neither the configuration nor the state has such a feed for { $siret }
    .mend = Check the SIRET; if the state was lost, put the venue back in the configuration first
withdraw_asks = Take everything of { $venue } off sale at pass Culture? Its bookings stay.
withdraw_asks_of_unknown = Set to 0 every EAN offer of { $venue } that is not in its source, those typed by hand too?
withdraw_reads_the_source = This state has not read the source yet. Reading it, to know what else is ours…
withdraw_cannot_read = It does not read well, so offers may STILL be on sale. `fournisseur withdraw { $siret } --unknown` takes off every one.
withdraw_is_only_queued = pass Culture only queues a stock's changes. Before this machine is switched off for good, run this again in 15 minutes: it confirms them.
withdraw_undone = { $was_withdrawn ->
    [yes] { $venue } is no longer withdrawn.
   *[no] { $venue } was not withdrawn.
}
withdraw_undone_without_push = Its offers stay at 0 until it is configured with `push = true`.
