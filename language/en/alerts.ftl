### Each alert has a line, for `status` and the logs, and a letter, for mail and the console.

## Reads

alert_bad_reads = { $count ->
    [one] 1 read was not published: { $last }
   *[other] { DIGITS($count) } reads in a row were not published. The last: { $last }
}
letter_bad_reads = the export is no longer read
    .body =
        { $count ->
            [one] A read was not published:
           *[other] { DIGITS($count) } reads in a row were not published. The last:
        }

        { $last }

alert_held = a read awaits approval, as { $reason }
letter_held = a read awaits your approval
    .body =
        Nothing was published, as { $reason }.

        If that is a mistake, export again. If it is meant, approve the read in the console, or with `fournisseur approve { $siret }`.

alert_stale = the export is stale: it was made at { $made_at }
    .mend = Check that it still runs
letter_stale = the export is no longer made
    .body = The last one dates from { $made_at }. Check that the till still makes it.

alert_zeroing_near = the stock will be zeroed at { $zeroing_at }, unless a fresh export is read by then
letter_zeroing_near = the stock will soon be zeroed
    .body = With no fresh export by { $zeroing_at }, nothing will be on sale. Check that the till still makes it, and that no read awaits your approval.

alert_zeroed = no fresh export has been read for too long, so the whole stock is served at 0 until one is
letter_zeroed = the stock is zeroed
    .body = For want of a fresh export that reads well, nothing is on sale. Mend the export, and the stock will come back by itself.

alert_unread = this restored state has not read its source, so nothing is sent, and what is on sale stays so
    .mend = Mend the export, or run `fournisseur withdraw`
letter_unread = nothing has been sent since the restore
    .body = The export could not be read again, so what was on sale stays so, untended. Mend the export, or take it all off with `fournisseur withdraw { $siret }`.

alert_not_pulled = the feed is no longer being pulled
letter_not_pulled = the API is no longer pulled
    .body = There has been no request for two days. Check that the service can be reached, and the client's token.

## pass Culture

alert_push_refused = pass Culture is not up to date: { $reason }
letter_push_refused = pass Culture is not up to date
    .body = { $reason }

alert_wrong_key = requests for tickets are refused for their signature, so nobody can book
    .mend = Check that `hmac_key` is the one that pass Culture gave with the API key, then restart
letter_wrong_key = nobody can book
    .body = pass Culture asks for tickets with a signature that does not match the key here. Have `hmac_key` checked, and the service restarted.

alert_bookings_unheard = bookings cannot be polled, so nothing more is put on sale: { $reason }
letter_bookings_unheard = bookings are no longer heard
    .body =
        Meanwhile nothing more is put on sale. Look for them in pass Culture's pro space.

        { $reason }

alert_turned_off = { $out_of ->
    [one] pass Culture has { DIGITS($count) } of { $out_of } offer turned off (INACTIVE)
   *[other] pass Culture has { DIGITS($count) } of { $out_of } offers turned off (INACTIVE)
}
    .mend = If that is not meant, run `fournisseur push --republish`
letter_turned_off = offers are turned off
    .body = Offers that are turned off at pass Culture: { DIGITS($count) } of { DIGITS($out_of) }. A change of software does that. If it is not meant, run `fournisseur push { $siret } --republish`.

alert_unknown_offers = { $count ->
    [one] pass Culture has { $count } offer on sale that the source lacks
   *[other] pass Culture has { $count } offers on sale that the source lacks
}
    .mend = `fournisseur push --verify` lists them; unless they are the shop's own, `fournisseur withdraw SIRET --unknown` takes them off
letter_unknown_offers = offers on sale are not in the export
    .body = Offers concerned: { DIGITS($count) }. `fournisseur push { $siret } --verify` lists them. Unless you entered them yourself, take them off with `fournisseur withdraw { $siret } --unknown`.
alert_unknown_values = { $count ->
    [one] a value that is not known keeps rows off sale
   *[other] { $count } values that are not known keep rows off sale
}: { $first }
letter_unknown_values = some rows of the export are not on sale
    .body = { $first }.

        Values concerned: { $count }. `fournisseur check` lists them. No booking is cancelled.

alert_wrong_clock = this machine's clock differs from pass Culture's by { $gap }, so no showing is deleted
    .mend = Set it right
letter_wrong_clock = this machine's clock is wrong
    .body = It differs from pass Culture's by { $gap }. No showing is deleted until it is set right.

alert_untended = { $count ->
    [one] it is no longer pushed, but still has { $count } offer on sale
   *[other] it is no longer pushed, but still has { $count } offers on sale
}
    .mend = Set `push = true` again, or run `fournisseur withdraw { $siret }`
letter_untended = offers are on sale with nobody tending them
    .body = This venue is no longer pushed. Offers still on sale: { DIGITS($count) }. Set `push = true` again, or take them off with `fournisseur withdraw { $siret }`.

## Booked showings that may not take place

alert_bookings_at_stake = { $bookings } { $bookings ->
    [one] booking
   *[other] bookings
} at stake, in { $count } { $count ->
    [one] showing
   *[other] showings
} { $cause }: { $showings }{ GIVEN($deleted_after) ->
    [yes] . An export made after { $deleted_after } that still lacks one cancels its bookings
   *[no] {""}
}
    .mend = { CODE($cause) ->
        [doubt_postponed] Give the new date under the same identifier, or take the mark off, and the bookings follow; `fournisseur approve` cancels them
        [doubt_retitled] Is it the same show? `fournisseur approve --same` keeps the bookings; `fournisseur approve` cancels them
        [doubt_rejected_row] Mend the rows that `fournisseur status` lists
        [doubt_relocated] Tell those who have booked: pass Culture shows them the old address. `fournisseur ticket list` has their names
       *[other] Put back what still takes place; `fournisseur approve` cancels the rest now
    }
doubt_absent = gone from the source, and closed
doubt_last_minute = gone from the source just before the start, and closed
doubt_postponed = postponed with no new date, and closed
doubt_retitled = now under another title, and closed
doubt_unknown = that the source does not speak of, now closed
doubt_rejected_row = that a rejected row may hide, still on sale
doubt_misread = that this release reads differently, now closed
doubt_relocated = now at another address
showing_at_stake = { $title }, { $start }{ GIVEN($new_title) ->
    [yes] , now { $new_title }
   *[no] {""}
} ({ booking_count })
booking_count = { $bookings ->
    [one] { $bookings } booking
   *[other] { $bookings } bookings
}

letter_bookings_at_stake = { booking_count } at stake.
letter_showing = { GIVEN($new_title) ->
    [yes] – { $title } → { $new_title }, { $start } ({ booking_count })
   *[no] – { $title }, { $start } ({ booking_count })
}
letter_more_showings = … and { DIGITS($count) } more.
letter_deadline = If an export made after { $time } still lacks them, their bookings will be cancelled, for good.
letter_showings_absent = booked showings have left the export
    .body = They are closed. Put back in the export those that take place. To cancel the others now, approve in the console, or with `fournisseur approve { $siret }`.
letter_showings_last_minute = imminent showings have left the export
    .body = { letter_showings_absent.body }
letter_showings_unknown = booked showings are not in the export
    .body = { letter_showings_absent.body }
letter_showings_misread = booked showings are read differently since the upgrade
    .body = This release reads the export better than the last, and finds these showings cancelled, hidden, or at another date. They are closed, and their bookings are kept for as long as you do nothing. `fournisseur check` shows what it reads. If they do not take place, cancel them with `fournisseur approve { $siret }`.
letter_showings_postponed = booked showings are postponed with no date
    .body = They are closed. Give their new date under the same identifier, or take the mark off, and the bookings follow. To cancel them, approve in the console, or with `fournisseur approve { $siret }`.
letter_showings_retitled = the title has changed: is it the same show?
    .body = The new title is on sale, less those seats. If it is the same show, `fournisseur approve { $siret } --same` keeps the bookings; if not, `fournisseur approve { $siret }` cancels them. The console offers both.
letter_showings_relocated = booked showings have moved to another address
    .body = They are on sale at the new address, less those seats. The bookings stand, but pass Culture still shows their holders the old address: tell them. The console's Door page has their names.
letter_showings_rejected_row = a rejected row may hide booked showings
    .body = They stay on sale. Mend the rejected rows, which the console lists.

## The end of a trouble

alert_recovered = recovered: { reads_published_again }
alert_pulled_again = recovered: the feed is pulled again
alert_push_recovered = recovered: { $what }
alert_resolved = recovered: { $incident } is over
letter_all_is_well = { $headline }
    .body = There is nothing more to do about it.
reads_published_again = reads are published again
api_pulled_again = the API is pulled again
pushes_go_through_again = pushes go through again
offers_read_back_again = offers are read back again
refusals_mended = what pass Culture did not take is mended
incident_over = { $incident ->
    [bookings_at_stake] the showings in doubt are settled
    [wrong_clock] the clock is right again
    [wrong_key] tickets are no longer refused
    [bookings_unheard] bookings are heard again
    [turned_off] the offers are on again
    [unknown_offers] nothing is on sale outside the export
    [unknown_values] every value in the export is known
    [untended] nothing is left on sale untended
    [undelivered] alerts reach everyone again
   *[other] the incident is over
}

## News

alert_school_offer = { GIVEN($booking_status) ->
    [yes] the school offer "{ $name }" is now { $offer_status }, and its booking { $booking_status }
   *[no] the school offer "{ $name }" is now { $offer_status }
}
letter_school_offer = a school offer has changed status
    .body =
        { $name }
        Offer: { $offer_status }
        Booking: { GIVEN($booking_status) ->
            [yes] { $booking_status }
           *[no] –
        }

alert_new_booking = new booking: { $quantity } × { $title }
letter_new_booking = new booking
    .body = { $quantity } × { $title }

alert_test = this is a test
letter_test = test of the alerts
    .body = fournisseur's alerts will arrive here.

## Their delivery

post_subject = { $feed ->
    [stocks] { $name } (stock): { $headline }
    [events] { $name } (programme): { $headline }
   *[other] { $name }: { $headline }
}

alert_undelivered = alerts do not reach { $recipient }: { $reason }
letter_undelivered = a recipient gets no alerts
    .body = { $recipient }: { $reason }

mailbox_refused = { $server }: { $cause }
    .mend = Check `from` and `to`
mail_malformed = { $cause }
mail_server_failed = { $server }: { $cause }
    .mend = Check `server`, `port`, `security` and the login
mail_server_silent = { $server } does not answer
    .mend = Check `server`, `port` and `security`
hook_unreachable = { $host } cannot be reached ({ $cause })
    .mend = Check `{ $key }`
hook_failed = { $host } answers { $status }
    .mend = Check `{ $key }`
hook_refused_alert = { hook_failed }
    .mend = { hook_failed.mend }
not_a_web_address = `{ $key }` is not a web address
    .mend = Start it with https://
