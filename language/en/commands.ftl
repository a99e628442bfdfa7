### What commands print.

## Every command

command_error = error: { $cause }
command_warning = warning: { $cause }
feed_error = error: { $feed }: { $cause }
failed = FAILED: { $cause }
yes_or_no = { $question } [y/N]
declined = Nothing was done. In a script, add --yes.
one_and_another = { $first } and { $then }
date_and_distance = { $date } ({ $distance })
no_such_venue = no venue has the SIRET { $siret }
    .mend = `fournisseur status` lists them
no_such_feed = there is no feed of that kind
    .mend = `fournisseur status` lists them
several_feeds = there are { DIGITS($count) } feeds ({ $first })
    .mend = Give the SIRET of one, and --stocks or --events if it has both
folder_unwritable = { $folder } cannot be written to ({ $cause })
    .mend = Name a folder that this user may write in
bookings_may_be_more = there may be more bookings than are counted here, as { $cause }
how_to_approve = see `fournisseur diff { $siret }`; if it is right, `fournisseur approve { $siret }`
how_to_resume = everything stays off sale until `fournisseur withdraw { $siret } --undo`
feed_untended = UNTENDED: { $alert }
snapshot_named = snapshot { $number }: { $summary }
rows_counted = { $accepted ->
    [one] { $accepted } row read, { DIGITS($rejected) } rejected
   *[other] { $accepted } rows read, { DIGITS($rejected) } rejected
}
rows_left_out = { DIGITS($count) } left out ({ $reason })

## The end of a long list

and_more = … and { DIGITS($count) } more: { $rest }.
see_all = add --all to list them
see_check = `fournisseur check` lists the first { $most }
see_diff_all = `fournisseur diff --all` lists them
see_dry_run = a dry run lists them
see_status_json = `fournisseur status --json` lists them

## The left column: 15 characters at most

label_bookings_polled = bookings polled
label_cancelled = cancelled
label_changes = changes
label_closed = closed
label_deleted = deleted
label_earlier = earlier
label_error = error
label_export_made = export made
label_failed = FAILED
label_held = held
label_incident = incident
label_kept = kept
label_last_good_read = last good read
label_last_pull = last pull
label_last_push = last push
label_last_read = last read
label_next_read = next read
label_not_taken = not taken
label_preview = preview
label_push_failed = push failed
label_rejected = rejected
label_rows = rows
label_off_sale = off sale
label_of_those_read = of these
label_serving = serving
label_source = source
label_spared = spared
label_to_do = to do
label_warning = warning
label_withdrawn = withdrawn
label_zeroing = zeroing

## check

check_good = Good: { $summary }.
check_school_good = { $offers ->
    [one] Good: { $offers } offer. `school sync --dry-run` checks their domains too.
   *[other] Good: { $offers } offers. `school sync --dry-run` checks their domains too.
}
check_link = pass Culture, { $siret }: { $news }
venue_linked = linked, as venue { DIGITS($id) } ({ $name })
check_poll_stretched = The key's allowance stretches each venue's poll to every { $interval }. Notifications make bookings immediate.
check_verdict = { $is_well ->
    [yes] The configuration is valid, and all that it names answers.
   *[no] The configuration is valid, but something above FAILED.
}
stock_preview = { $ean }  { $offer }
stock_offer = { DIGITS($copies) } { GIVEN($price) ->
    [yes] at { $price } €
   *[no] with no price
}{ GIVEN($until) ->
    [yes] {" "}until { $until }
   *[no] {""}
}
event_preview = { $count ->
    [one] { $title }: { $count } showing, from { $start } to { $end }
   *[other] { $title }: { $count } showings, from { $start } to { $end }
}

## sync

sync_waiting = { $title }: waiting for another read to end…
sync_published = published
sync_no_change = no change
sync_rollback_stands = the source has not changed, so the rollback stands
sync_held = HELD, as { $reason }
sync_failed = FAILED
nothing_served_yet = nothing yet

## status

status_good = good
status_never_read = not read yet. Run `fournisseur sync`, or start the service
status_rolled_back = good, rolled back until the source next changes
status_restored = restored, and not read since. Run `fournisseur sync`
status_withdrawn = WITHDRAWN
status_stale = the export is STALE
status_push_failing = read well, but the last push FAILED
status_push_waiting = read well; a push is waiting
status_bookings_unheard = read well; its bookings have not been heard lately
status_incident = read well, but an INCIDENT stands
status_held = a read is HELD
status_failed = the last read FAILED
status_zeroed = ZEROED: everything is served at 0 until a fresh export is read
status_of_school_offers = `fournisseur school list` lists its offers
incident_since = since { $since }: { $alert }
status_held_read = read { DIGITS($number) }, of { $when }: { $reason }
status_bad_reads = { $when }; { DIGITS($count) } in a row not published
status_zeroing = { $when }, unless a fresh export is read by then
status_references_waiting = { $count ->
    [one] { $when }; { $count } reference waiting
   *[other] { $when }; { $count } references waiting
}
status_events_waiting = { $count ->
    [one] { $when }; { $count } event waiting
   *[other] { $when }; { $count } events waiting
}
status_snapshot = snapshot { $number }, { $date } ({ $cause }): { $summary }

## Showings

in_room = { GIVEN($room) ->
    [yes] {" "}({ $room })
   *[no] {""}
}
showing_named = { $title }, { $start }{ in_room }
showing_and_its_stake = { $showing }{ GIVEN($ground) ->
    [yes] : { $ground }
   *[no] {""}
}{ GIVEN($stake) ->
    [yes] ; { $stake }
   *[no] {""}
}
showing_cancelled_on = { $showing }: { $ground }, on { $date }
showing_deleted_on = { $title }, { $start } ({ $tariff }), on { $date }, with { $cost }: { $proof }
proof_marked = { GIVEN($line) ->
    [yes] marked as cancelled in { $source }, line { DIGITS($line) }, made { $made }
   *[no] marked as cancelled in { $source }, made { $made }
}
proof_absent = absent from the exports made { $first } and { $second }
proof_approved = by `{ $command }`, { $date }

## diff

diff_nothing_published = nothing has been published yet
diff_of_approval = nothing is done yet; this is what approving { $pending } would do
diff_only_snapshot = snapshot { $number } is the only one: { $summary }
diff_between = from snapshot { $from } to snapshot { $to }
stock_changes = { $changed } { $changed ->
    [one] reference
   *[other] references
} changed: { DIGITS($dropped) } down to zero, { DIGITS($new) } new{ $unpriced ->
    [0] {""}
   *[other] ; { DIGITS($unpriced) } OFF SALE, with no price that pass Culture takes
}
stock_change = { $ean }  { $before } -> { $after }
programme_changes = { $cancelled } { $cancelled ->
    [one] showing
   *[other] showings
} cancelled{ $consequence }; { $closed ->
    [0] {""}
    [one] 1 closed;{" "}
   *[other] { DIGITS($closed) } closed;{" "}
}{ DIGITS($added) } added; { $others } other { $others ->
    [one] change
   *[other] changes
}
cost_known = , with { $cost }
cost_unknown = , with any bookings
cost_left_to_you = , with the bookings left to you (`on_cancel`)
change_cancels = CANCELS  { $showing }
change_closes = closes   { $showing }
change_keeps = keeps    { $showing }
change_moves = moves    { $title }, { $from } to { $start }{ in_room }
change_adds = adds     { $showing }
change_unlimits = amends   { $showing }: its seats become UNLIMITED
change_amends = amends   { $showing }: its end, room, price or seats
change_redescribes = amends   { $title }: its title or its description

## approve, rollback

nothing_to_approve = no read is held, so there is nothing to approve
nothing_is_retitled = no showing is under another title, so there is nothing to say is the same
approved = approved { $pending }
approved_same_show = it is the same show, and its bookings stay
approved_nothing = nothing was cancelled
no_earlier_snapshot = there is no earlier snapshot to return to
rolled_back = rolled back to snapshot { $to }, until the source next changes
rolled_back_nothing = snapshot { $to } is the same as what is served; nothing was done
still_zeroed = the last good export is too old: everything stays at 0 until a fresh one is read

## backup, restore, migrate

backup_exists = { $folder } exists already
    .mend = Name a new folder, as in `backups/{"$"}(date +%F)`
backup_done = { $feeds ->
    [one] The state of { $feeds } feed is copied to { $folder }.
   *[other] The state of { $feeds } feeds is copied to { $folder }.
}
no_state_here = { $folder } holds no state
    .mend = Name a backup, or the folder that `state` used to be
restore_done = { $feeds ->
    [one] The state of { $feeds } feed is now in { $place }.
   *[other] The state of { $feeds } feeds is now in { $place }.
}
restore_awaits_a_read = Nothing is pushed from it until the sources are read again: start the service, or run `fournisseur sync`.

## alert test

alerts_go_nowhere = alerts go nowhere
    .mend = Add [alerts.email], or `webhook` under [alerts]
test_alert_sent = { GIVEN($mailbox) ->
    [yes] e-mail: sent ({ $mailbox })
   *[no] webhook: sent
}
test_alert_failed = { GIVEN($mailbox) ->
    [yes] e-mail: FAILED ({ $mailbox }): { $failure }
   *[no] webhook: FAILED: { $failure }
}

## init

init_file_exists = { $path } exists already, and is left as it is
    .mend = Name another with --config FILE
init_unwritable = { $path } cannot be written ({ $cause })
    .mend = Check that its folder exists, and who may write there
init_nothing_written = Nothing was written.
init_asks_siret = The venue's SIRET (14 digits), or its RIDET (0 123 456.001):
init_written = { $path } is written, with a fresh token. Next:
init_step_siret = put your SIRET in it, in place of the zeros: nothing is read or served until then
init_step_start = { $is_for_the_service ->
    [yes] sudo systemctl enable --now fournisseur
   *[no] fournisseur serve --config { $path }
}
init_step_console = open { $console }

# The comments of the file that it writes.
init_comments =
    .file =
        Written by fournisseur. Relative paths start at this file.
        After a change: `fournisseur check`, then `systemctl reload fournisseur`.
    .listen = Where the API listens. "0.0.0.0:8080" opens it to other machines.
    .state = Where snapshots and bookings are kept.
    .token = What the API's clients must send. It was drawn at random for you.
    .console = The web console, for this machine only. To open it to others, add a `password`.
    .heartbeat =
        A machine that is off can neither zero nor alert. This address is called while all is well, so
        that an outside monitor can tell you when the calls stop.
    .email = To hear of what needs doing. Try it with `fournisseur alert test`.
    .passculture = pass Culture no longer pulls. To push to it, fill this in, and set `push` below.
    .linked = Where offers are pushed. The key is in the folder `secrets`, beside this file.
    .closed =
        Days with no export, which then do not count toward its age.
        closed = ["sunday", "monday", "2027-08-01..2027-08-21"]
    .schedule = It is read at start, when its file changes, and on this schedule.
    .lease = With this, what is pushed lapses by itself if this machine stays off for so long.
    .detected = What was detected; it is looked for again at each read.
