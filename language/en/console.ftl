### The web console.

## Every page

page_not_official = Not an official pass Culture product.
page_more_rows = … and { $count } more: `{ $command }`
just_now = just now
from_now = in { $span }
ago = { $span } ago
price_in_euros = { $price }{"\u00A0"}€
title_of_stock = { $venue } · Stock
title_of_programme = { $venue } · Programme

page_failed = Something went wrong
page_unavailable = Page unavailable
page_needs_password = Give the console's password, with any user name.
page_too_many_guesses = Too many wrong passwords. Try again in a minute.
page_unknown_host = The console does not answer to this name. Add it to `hosts`, under [console].
page_foreign_action = This action does not come from the console. Nothing was done.
page_form_too_large = This form is over { $kib } KiB, or took too long.
page_not_found = There is no such page.

## Venues

venues_title = Venues
venues_troubled = { $count ->
    [0] All is well.
   *[other] To look at: { $count }
}
venues_venue = Venue
venues_standing = Standing
venues_search = Name or SIRET
venues_last_push = Last push:
references_in_stock = { $count ->
    [one] { $count } reference in stock
   *[other] { $count } references in stock
}
showings_to_come = { $count ->
    [one] { $count } showing to come
   *[other] { $count } showings to come
}

badge_up_to_date = Up to date
badge_to_check = To check
badge_never_read = Not read yet
badge_held = Read held
badge_failed = Read failed
badge_zeroed = Zeroed
badge_to_read_again = To be read again
badge_withdrawn = Withdrawn
badge_stale = Stale export
badge_push_failing = Push failing
badge_push_waiting = Push waiting
badge_bookings_unheard = Bookings unheard

fact_export_made = Export made
fact_last_good_read = Last good read
fact_next_read = Next read
fact_zeroing = Zeroing with no new export
fact_last_pull = Last pull
fact_bookings_polled = Bookings polled
fact_last_push = Last push
fact_push_backlog = Push backlog

## One feed

feed_sync_now = Sync now
feed_just_read = The source has just been read.
feed_being_read = A read is under way. Reload the page in a moment.
feed_just_approved = It is approved and published.
feed_withdrawn = This venue is withdrawn: nothing of it is on sale, and its bookings stand.
feed_being_withdrawn = This venue is being withdrawn. Some of it can still be booked, until pass Culture has taken the change.
feed_read_failed = The last read failed.
feed_push_failed = The last push failed.
feed_read_held = A read awaits your approval: { $reason }.
feed_review = See what would change
feed_latest_reads = Latest reads
feed_rejected_rows = Rejected rows ({ $count })
feed_no_rejected_row = None at the last read.
feed_rows_left_out = Rows left out, { $reason }: { $count }
feed_to_check = To check
feed_not_taken = Not taken by pass Culture ({ $count })
problem_line = Line
problem_cause_and_mend = Cause and mend

chart_caption = Rows in each read, at most { $most }
chart_published = published
chart_held = held
chart_failed = failed
chart_figures = See the figures
chart_date = Date
chart_outcome = Outcome
chart_read = Read
chart_rejected = Rejected

## Why is it not on sale?

search_for_a_book = Is this book on sale?
search_by_code = Title, author or EAN
search_for_a_showing = Why is this showing not on sale?
search_by_title = Title
search_button = Search

book_on_sale = It is on sale: { $offers }
book_on_sale_unpushed = It is offered. { $offers }. This venue is not pushed to pass Culture (`push`).
book_not_pushed_yet = It is in stock, and pass Culture does not have it yet: { $offers }
book_unknown = It has never been in a published export. Check its record: code, second-hand, draft, filter.
book_gone = It is no longer in the export.
book_in_reserve = No copy is left once the reserve is taken off.
book_sold_out = The export counts no copy of it.
book_zeroed = The whole stock is zeroed, for want of a good read.
book_expired = Its validity has ended.
book_booked = All its copies are booked through pass Culture.
book_unpriced = It has no price in the export. Give it one.
book_rejected = Its row in the export is rejected.
book_needs_a_code = Type or scan the EAN or the ISBN: the export has no titles, or has not been read since the console was turned on.
book_yet_to_leave = It should be off sale, but pass Culture has not taken that yet: it can still be booked.
book_not_found = No row that was read has these words. A rejected row is found by its EAN; second-hand copies and drafts are not kept.
book_too_many = Only { $count } are shown. Add a word.
sum_in_export = In the export
sum_at_most = at most { $count }
sum_reserved = Kept for the shop
sum_booked = Booked
sum_on_sale = On sale at pass Culture
sum_sent = { $is_confirmed ->
    [yes] Sent, and checked there
   *[no] Sent, and yet to be checked
}
book_not_taken = pass Culture has not taken it: { $why }
book_in_held_read = In the held read: { $offers }
book_push_waiting = Some changes have yet to be pushed to pass Culture.
copies_at_a_price = { GIVEN($price) ->
    [yes] { $copies } × { price_in_euros }
   *[no] { $copies } × no price
}
reference_absent = absent

no_event_has_this_title = No published event has this title. See the rejected rows, and the held read if there is one.
event_not_taken = Not taken by pass Culture: { $title }, { $why }
showings_title = Title
showings_date = Showing
showings_standing = Standing
showing_offered = offered
showing_full = full
showing_past = past
showing_closed_as = closed: { $ground }
showing_cancelled_as = cancelled: { $ground }

## Approval

approval_title = Awaiting your approval
approval_overtaken = Nothing was approved: what you were shown has changed since.
approval_held_read = Read of { $date }: { $reason }.
approval_of_a_read = Nothing has changed yet. If the export is incomplete, make it again: a good read will replace this one.
approval_of_absences = Nothing is cancelled yet. If one of these showings takes place, put it back in the export first.
approval_same_show = Same show: keep the bookings
approval_publish = Approve and publish
approval_cancel = Approve the cancellation
approval_nothing = Nothing awaits your approval.

changes_of_stock = References changed: { $total }; down to zero: { $dropped }
changes_unpriced = Off sale, with no price that pass Culture takes: { $count }
changes_code = EAN
changes_before = Before
changes_after = After
changes_cancelled = Showings cancelled ({ $count })
changes_cancel_bookings = Their bookings will be cancelled, for good.
changes_spared = Showings spared ({ $count })
changes_why_spared = The export only begins after them.
changes_others = Other changes ({ $count })
showing_to_cancel = would be cancelled
showing_closed = closed
showing_stays = stays on sale
showing_moved = moved to { $date }
showing_added = added
showing_amended = amended
showing_now_unlimited = seats now unlimited
showing_with_its_stake = { $fate }{ GIVEN($bookings) ->
    [yes] {" "}· { booking_count }
   *[no] {""}
}{ GIVEN($new_title) ->
    [yes] {" "}· in its place: { $new_title }
   *[no] {""}
}

## The till

till_title = Till
till_field = Countermark, typed or scanned
till_look_up = Look up
till_not_validated_yet = { $countermark }: not validated yet.
till_validate = Validate
till_hand_over = Validated: hand it over.
till_closed = The till needs a pass Culture key: `api_key`, under [passculture].
picking_title = To set aside
picking_nothing = No booking is open.
picking_expires = Expires { $when }
picking_of_other_venues = The other venues' are on their own pages.
slips_title = Slips to print
slips_how_to_print = Print this page (Ctrl+P), cut along the lines, and put a slip in each book.
slips_of_the_day = The last 24 hours
slips_of_all = All
slip_dates = Booked on { $booked }{ GIVEN($until) ->
    [yes] , to keep until { $until }
   *[no] {""}
}
slip_ask_for_the_code = Validate its countermark before you hand it over.

## A venue's day

day_title = Today
needs_title = To do
need_nothing = Nothing needs you.
need_held = A read awaits your approval. Nothing has changed meanwhile.
need_push = The last push failed: { $cause }
need_details = See the details
need_mend = See what to mend
need_names = See who has booked
need_not_taken = See what is not taken

errand_withdraw = Take this venue off sale
errand_withdraw_effect = Nothing more can be booked until you resume. No booking is cancelled. Leave this machine on for a quarter of an hour afterwards: pass Culture may take that long.
errand_withdraw_unknown = Take those offers off sale
errand_withdraw_unknown_effect = Every offer by EAN that is not in the export goes to 0, those that were typed by hand too. No booking is cancelled.
errand_resume = Put this venue back on sale
errand_resume_effect = What the last good export has goes on sale again, less what is booked.
errand_republish = Turn the offers back on
errand_republish_effect = Every offer that is in the export and is turned off at pass Culture goes on sale, even if someone turned it off on purpose.
errand_do_nothing = Do nothing
errand_done = It has been sent to pass Culture.
errand_under_way = It is being sent to pass Culture. Reload the page in a moment.
errand_failed = It may not all have reached pass Culture: { $cause }

takings_title = By week
takings_download = Download for the accounts (CSV)
takings_week = Week of
takings_booked = Booked
takings_collected = Collected
takings_cancelled = Cancelled or expired
takings_booked_this_week = Booked this week
takings_collected_this_week = Collected this week
takings_sum = { $count } · { price_in_euros }
takings_none = No booking in these weeks.
takings_caption = The last { $count } weeks, in euros; at most { price_in_euros }
takings_columns = From | To | Bookings made | Booked (EUR) | Bookings collected | Takings (EUR) | Bookings cancelled or expired | Cancelled or expired (EUR)

## A week's programme

week_link = See the week's programme
week_title = Seven days from { $first }
week_before = ← The week before
week_after = The week after →
week_is_empty = No showing in these days.
week_next_showing = The next is on { $day }.
week_seats = In the export
week_booked = Booked
week_left = On sale
week_unlimited = no limit
week_cancelled = cancelled
week_yet_to_close = still on sale, to be closed
week_opens = its sale opens { $when }
offer_state_on_its_page = on sale, on the film's page
offer_state_on_sale = on sale
offer_state_announced = announced
offer_state_awaits_moderation = awaits moderation
offer_state_turned_off = offer turned off
offer_state_rejected = offer rejected
offer_state_shut = full or closed
offer_state_not_sent = not at pass Culture

## School offers

school_title = School offers
school_numbered = Offer { DIGITS($number) }
school_cancel = Cancel the booking
school_archive = Archive
school_leeway_all = It can still be changed in the file.
school_leeway_dates = Only its dates can be changed in the file.
school_leeway_discount = Only its numbers can be changed in the file, and its price lowered.
school_leeway_none = It can no longer be changed.
