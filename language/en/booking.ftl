### Bookings, and the till.

## Why a countermark did not go through: whole sentences, for a cashier

not_a_countermark = a countermark is six letters and digits
countermark_not_found = No booking here has this countermark. Check its six characters, and that it was booked at this venue.
countermark_already_used = This countermark has already been validated. Do not hand anything over a second time.
countermark_cancelled = This booking was cancelled, or has expired. Do not hand anything over: it must be booked again.
countermark_reimbursed = This booking was validated and has already been paid to the venue. Nothing more can be done with it.
countermark_too_early = { GIVEN($from) ->
    [yes] This booking can still be cancelled by its holder. Validate it from { $from }.
   *[no] This booking can still be cancelled by its holder. Validate it nearer the event.
}
countermark_too_late_to_cancel = It is too late to cancel this booking. Only pass Culture's support can.
countermark_not_used = This countermark has not been validated, so there is nothing to undo.
countermark_has_activation_code = This booking came with an activation code, so its validation cannot be undone.
countermark_business_closed = pass Culture has this business as closed, so nothing can be validated. Ask its support.
countermark_refused = Nothing was done: { $cause }.
countermark_not_done = pass Culture's reply was lost, and a second look shows that nothing was done. Try again.
countermark_unknown = pass Culture's reply was lost, and it cannot be asked now: this may or may not have been done. Note the countermark and look it up in a minute. If it has been validated by then, that was you.
countermark_unavailable = { countermark_refused }

## A booking's status: in English, pass Culture's own word

booking_status_confirmed = CONFIRMED
booking_status_used = USED
booking_status_cancelled = CANCELLED
booking_status_expired = EXPIRED
booking_status_pending_reimbursement = PENDING_REIMBURSEMENT
booking_status_reimbursed = REIMBURSED
booking_status_failed = FAILED

## booking show, use, keep, cancel

booking_email_is_legacy = --email is only for `countermarks = "legacy"`
booking_legacy_cannot = the legacy dialect can only check and validate
booking_legacy_needs_email = the legacy dialect needs --email, and --offer-id to validate
booking_asks_to_keep = Undo this validation? The venue will not be paid for it.
booking_asks_to_cancel = Cancel this booking? That cannot be undone.
booking_can_be_validated = This countermark can be validated.
booking_validated = Validated: hand it over.
booking_validation_undone = The validation is undone.
booking_cancelled = The booking is cancelled.
booking_done_unacknowledged = { $news } pass Culture's reply was lost, but a second look shows that it was done.
booking_described = { DIGITS($quantity) } × { $title }, at { $price } €
booking_label_what = what
booking_label_tariff = tariff
booking_label_for = for

## booking list

booking_list_out_of_date = { $siret }: this may be out of date, as { $cause }
booking_days_left = { $days ->
    [one] { $days } day left
   *[other] { $days } days left
}
booking_list_total = { $count ->
    [one] { $count } booking.
   *[other] { $count } bookings.
}

## booking register

notifications_need_a_key = notifications would be refused
    .mend = Set `hmac_key` first, under [passculture] or for each venue; or else `ed25519_key`
notifications_need_https = notifications name beneficiaries
    .mend = Give an address that starts with https://
notifications_registered = pass Culture will send notifications to { $url }
notifications_cleared = pass Culture will send no notification there any more
