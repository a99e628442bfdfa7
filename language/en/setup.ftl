### Setting up and mending: the pages, and the same at a terminal.

## The command

setup_open_this = Open this link in a browser on this machine. It works once.
setup_waiting = Nothing is sent to pass Culture, and { $path } is not written, until you press Start. Ctrl+C gives up.
setup_has_written = { $path } is written. { $is_packaged ->
    [yes] The service is being started.
   *[no] The service runs here, until Ctrl+C.
}
setup_needs_sudo = the packaged service's configuration can only be written by root
    .mend = Run `sudo fournisseur setup`, or name a file of your own with --config FILE

## Every page

setup_title = Setting up fournisseur
setup_steps = Steps
setup_step_export = Export
    .title = Where is your export?
setup_step_columns = Columns
    .title = Is it read correctly?
setup_step_refresh = Updates
    .title = How will the next exports come?
setup_step_key = Key
    .title = Connect to pass Culture
setup_step_venue = Venue
    .title = Which venue is it for?
setup_step_review = Start
    .title = Check, then start
setup_continue = Continue
setup_refused = That did not work:
setup_no_such_choice = that is not one of the choices
setup_page_outdated = the answers have changed since that page was shown
    .mend = Check this one, and try again
setup_wrong_host = This page answers only to 127.0.0.1 and to localhost.
setup_needs_the_link = { $is_spent ->
    [yes] This link has been used already. Go on in the browser that opened it. If that was not you, stop
   *[no] Open the link that is shown in the terminal. For a new one, stop
} `fournisseur setup` with Ctrl+C and run it again.

## The export

setup_export_intro = It is the file in which your till or your box office lists the whole stock, or every showing to come. Nothing goes on sale before the last step.
setup_drop_title = Drop the file
setup_drop_label = Drop it here, or choose it: CSV, Excel, XML, calendar…
setup_name_title = Or say where it is
setup_source_label = Its path on this machine, or its address
    .hint = Such as `/srv/exports/stock.csv`, `https://…` or `sftp://…`
setup_login_title = If the server asks who you are
setup_username = User name
setup_password = Password
setup_host_key = Fingerprint of an SFTP server
    .hint = Leave it empty at first: it will be shown, for you to confirm.
setup_read_it = Read it
setup_no_source = no path and no address was given
setup_refresh_intro = The file that you dropped is a copy, which will never be updated. To sell only what you have, fournisseur needs each new export.
setup_saved_title = It is saved on this machine
setup_saved_text = Or in a shared folder that this machine sees. It is read again whenever it changes.
setup_saved_label = Where your software saves it
    .hint = The whole path, such as `/srv/exports/stock.csv`
setup_saved_button = Read it from there
setup_sent_title = It will be sent here
setup_sent_text = The file that you dropped goes on sale as the first export, so it must be today's. The last page gives the command that sends the next ones; you can also drop them in the console.
setup_sent_remote = They will come from another computer: accept them from the network
setup_sent_button = Have them sent

## The columns

setup_reads_as = It gives { $summary }{ $rejected ->
    [0] .
    [one] ; 1 row is rejected.
   *[other] ; { $rejected } rows are rejected.
}
setup_does_not_read = It cannot be read as it is:
setup_needs_a_category = This is a programme. Choose the kind of events below, then read it again.
setup_about_title = The export
setup_kind_label = It lists
setup_kind = { $is_stock ->
    [yes] A stock of books or records
   *[no] A programme of showings
}
setup_zone_label = Local time of
setup_zone = { $zone ->
    [America_Guadeloupe] Guadeloupe
    [America_Martinique] Martinique
    [America_Cayenne] French Guiana
    [America_Miquelon] Saint Pierre and Miquelon
    [Indian_Reunion] Réunion
    [Indian_Mayotte] Mayotte
    [Pacific_Noumea] New Caledonia
    [Pacific_Wallis] Wallis and Futuna
    [Pacific_Tahiti] Tahiti
   *[other] Metropolitan France
}
setup_category_label = Kind of events
setup_category = { $category ->
    [movie_screening] Film screenings
    [performing_arts] Live performances
    [meeting] Talks and meetings
    [exhibition] Exhibitions
    [museum_tour] Visits
    [museum_guided_tour] Guided tours
    [museums_and_heritage] Museum and heritage events
    [art_practice] Workshops
    [game] Games
   *[none] As the export says
}
setup_contact_label = E-mail address for attendees
    .hint = pass Culture requires one for live performances.
setup_not_an_email = that is not an e-mail address
setup_dropped_file = the file that you dropped
setup_suggestions = What can be done about it
setup_unknown_value = Only if you know that it means so: { CAUSE($warning) }.
setup_fallbacks = Where the export does not say
setup_seats_label = Seats for pass Culture at each showing
    .hint = With no column of seats and nothing here, the sale is unlimited.
setup_price_label = The price of a seat
    .hint = Such as `6,50`. A showing with no price is not put on sale.
setup_image_label = A link to a picture
    .hint = pass Culture does not show an event that has none.
setup_not_seats = the seats must be a whole number
setup_not_a_price = that is not a price
setup_not_a_link = the picture needs a public address, which starts with https://
setup_first_rows = The first rows
setup_columns_intro = Above each column is what it was taken for. If one is wrong, change it. { $is_stock ->
    [yes] The price must be the public price, with tax.
   *[no] The seats must be those that are left.
}
setup_read_again = Read it again with these choices
setup_field_twice = two columns were chosen for “{ $field }”
    .mend = Keep one
excerpt_column = { GIVEN($label) ->
    [yes] { $label }
   *[no] Column { $position }
}
excerpt_unread = not read
excerpt_field = { $field ->
    [ean] EAN or ISBN
    [valid_until] valid until
    [start] date
    [hour] time
    [end_hour] end time
    [uid] event's id
    [timing_uid] showing's id
    [tariff] name of the price
    [image] picture
   *[other] { detected_column }
}

## The key and the venue

setup_key_intro = Ask pass Culture for an API key, and link your venue to it in the pro space. For now, the key only serves to list your venues and to consult the catalogue.
setup_key_known = A key has been accepted already.
setup_service_label = Which service is the key for?
setup_service = { $service ->
    [integration] Integration, for trials: no teenager sees it
    [production] Production: the real pass Culture
    [other] Another address
   *[none] I have no key yet
}
setup_service_url = That other address
setup_two_services = an address is filled in, but “Another address” is not chosen
    .mend = Choose it, or empty the address
setup_key_label = API key
    .hint = It is kept in a private file on this machine, and never shown again.
setup_key_button = Find my venues
setup_no_key_text = Without a key you can still try everything else. Nothing will be sent to pass Culture.
setup_no_key_button = Go on without a key
setup_not_a_key = a key is one word, with no space and no accent
    .mend = Paste it again
setup_unknown_key = pass Culture does not know this key
    .mend = Paste it again, and check which service it is for
setup_url_not_plain = that address must hold neither a password nor a query
setup_no_venue_linked = the key is good, but no venue with a SIRET is linked to it
    .mend = Link yours to this software in the pro space, then try again
setup_venues_linked = { $count ->
    [one] 1 venue is linked to this key.
   *[other] { $count } venues are linked to this key.
}{ $unnumbered ->
    [0] {""}
   *[other] {" "}Those that have no SIRET cannot be chosen ({ $unnumbered } more).
}
setup_venue_label = Your venue
setup_choose = Choose…
setup_no_venue_chosen = none of the linked venues was chosen
setup_siret_label = Its SIRET
    .hint = 14 digits
setup_name_label = Its name
setup_venue_button = See what will go on sale

## What will go on sale

setup_on_sale = Will go on sale
setup_off_sale = Will not go on sale
setup_nothing_left_out = Nothing is left out.
forecast_things = { $count } { $is_stock ->
    [yes] { $count ->
        [one] reference
       *[other] references
    }
   *[no] { $count ->
        [one] showing
       *[other] showings
    }
}
forecast_on_sale = { $is_sure ->
    [yes] { forecast_things }
   *[no] At most { forecast_things }
}
forecast_left_out = { $is_whole ->
    [yes] { forecast_things }
   *[no] In the sample, { forecast_things }
}: { $why }
forecast_rejected = { $count ->
    [one] 1 row is rejected
   *[other] { $count } rows are rejected
}
forecast_row = { GIVEN($line) ->
    [yes] Line { DIGITS($line) }: { $fault }.
   *[no] { $fault }.
}
forecast_values = The values that keep rows off sale
forecast_more = … and { $count } more
forecast_not_pushed = With no key, nothing is sent, and pass Culture has not been asked what it takes.
forecast_catalogue_unknown = pass Culture's catalogue could not be consulted, so it may take fewer: { $cause }.
forecast_catalogue_asked = Only a sample of { $asked } references was looked up in pass Culture's catalogue, which refuses { $refused } of them. Once started, the console lists what it refuses of the whole stock.
forecast_moderation = pass Culture's moderators may hold an event back. The console will say so.
forecast_caution = Beware: { $caution }.
outlook_sold_out = no copy is in stock
outlook_too_dear = the price is above pass Culture's { $highest } €
outlook_past = already past
outlook_called_off = cancelled or closed in the export
outlook_full = no seat is left
outlook_showing_unpriced = no price, which pass Culture requires
outlook_needs_a_contact = no e-mail address was given for attendees
outlook_showing = { $title }, { $start }
outlook_showing_on_sale = { $showing }: { price_in_euros }, { GIVEN($seats) ->
    [yes] { $seats ->
        [one] 1 seat
       *[other] { $seats } seats
    }
   *[no] UNLIMITED seats
}
outlook_stock_change = { $ean }: { $before } → { $after }
outlook_moved = moved from { $date }
outlook_seats = seats: { GIVEN($before) ->
    [yes] { $before }
   *[no] unlimited
} → { GIVEN($after) ->
    [yes] { $after }
   *[no] unlimited
}

## Starting

setup_start = Start
setup_start_writes = This writes `{ $path }`, and starts the service{ $is_packaged ->
    [yes] , now and whenever the machine starts.
   *[no] .
}
setup_start_sends = { GIVEN($url) ->
    [yes] { $is_real ->
        [yes] Your offers go on sale on the real pass Culture at once.
       *[no] Your offers are sent to { $url } at once.
    }
   *[no] Nothing will be sent to pass Culture.
}
setup_folder_hidden = The service cannot see `{ $folder }`: home and temporary folders are hidden from it. Have the export saved elsewhere, such as in `/srv/exports`, and name it there.
setup_folder_forbidden = The service may not read the export. In a terminal, run `sudo setfacl -R -m u:fournisseur:rX,d:u:fournisseur:rX { $folder }`, and check that it may enter the folders above.
setup_service_cannot_read = the service could not read the export
    .mend = What to do is above the Start button
setup_systemctl_failed = systemctl has failed ({ $cause })
    .mend = `sudo journalctl -u fournisseur` may say why
setup_console_silent = its console does not answer
setup_first_upload_failed = The file that you dropped was not taken ({ $cause })
    .mend = Drop it again in the console
setup_first_upload_unsent = The file that you dropped was not kept
    .mend = Drop it again in the console
setup_over = { $runs ->
    [yes] It is running
   *[no] One step is left
}
setup_runs = { $is_pushed ->
    [yes] The service is sending your offers to pass Culture. The console shows how far it has come.
   *[no] The service reads your export, and sends nothing to pass Culture until it has a key.
}
setup_does_not_run = The configuration is written, but the service has not started: { $cause }. To start it, run this in a terminal:
setup_open_console = Open the console
setup_console_address = The console's address, to keep in your bookmarks: `{ $console }`
setup_from_now_on = From now on
setup_file_written = Your answers are in `{ $path }`, and the secrets in the folder `secrets` beside it.
setup_runs_in_a_terminal = The service runs in the terminal where you began, and does not come back by itself if it is stopped or the machine restarts. Your offers then stay on sale with nobody to update them. To start it again:
setup_add_alerts = To be told by e-mail when something needs doing, fill in `[alerts.email]` in that file.
setup_send_title = Sending the next exports
setup_send_why = { $is_stock ->
    [yes] Nothing is updated until an export is sent. If none comes for two days, you are warned, and then your stock is taken off sale.
   *[no] Nothing is updated until an export is sent: a showing that you cancel or fill stays on sale until then.
}
setup_send_how = Have this run after each export, with your file in place of `export.csv`{ $is_remote ->
    [yes] {" "}and this machine's address on the network in place of `{ setup_this_machine }`
   *[no] {""}
}. On Windows, write `curl.exe`.
setup_this_machine = THIS-MACHINE
setup_send_secret = In place of `SECRET`, put what this command shows:
setup_send_by_hand = Each export counts as new when it arrives, so never send an old one again. You can also drop one in the console, by hand.

## At a terminal

ask_source = The export's path, or its address:
ask_column = The number of a column to change{ $has_advice ->
    [yes] , or the letter of a mend
   *[no] {""}
}{ $reads ->
    [yes] , or Enter if all is right:
   *[no] {" "}(Ctrl+C gives up):
}
ask_field = What is in “{ $column }”?
ask_contact = An e-mail address for attendees, which live performances need; or Enter:
ask_fallback = { $question }, or Enter:
ask_url = Its address:
ask_key = The API key (it is not shown):
ask_name = Its name, or Enter:
ask_part_of_a_name = A part of your venue's name, or its SIRET:
ask_number = Its number:
ask_to_write = Write { $path }? Nothing is sent until the service is started. [Y/n]
ask_unanswered = a question was not answered, so nothing was written

## Mending

mend_link = See the rows at fault, and what would mend it
mend_title = Mending the read
mend_nothing_to_mend = The last read was good: there is nothing to mend.
mend_reads_well = it reads well: there is nothing to mend
mend_reads_well_now = The export now reads well. Go back, and have it read again.
mend_being_tried = The export is being read again, with each setting that may mend it. This page will show the results by itself.
mend_look_again = Look again
mend_try_again = Try everything again
mend_rows = { $are_rejected ->
    [yes] The first rows at fault
   *[no] The first rows, and what each column is taken for
}{ GIVEN($source) ->
    [yes] {" "}(source { $source })
   *[no] {""}
}
mend_why_rows_fail = What is wrong with the rows
mend_tried = Mends that were tried
mend_look_first = That a read succeeds does not make it right: look at the examples before you choose.
mend_none_helps = No setting was found that mends it. If something is wrong, it is in the export itself, or on the way to it.
mend_publishes = The read would be published
mend_is_held = The read would still await your approval: { $reason }
mend_fails = The read would fail: { CAUSE($cause) }
mend_gives = It gives { $summary }{ GIVEN($example) ->
    [yes] , such as { $example }
   *[no] {""}
}{ $rejected ->
    [0] {""}
    [one] ; 1 row is rejected
   *[other] ; { $rejected } rows are rejected
}
mend_changes = Against what is on sale now: { $summary }.
mend_label_setting = setting
mend_label_effect = effect
mend_apply = Apply this mend
mend_or_approve = If the export is right as it is, see what approving it would change
mend_on_every_node = Only this node's configuration is changed. Make the same change on the others.
mend_by_hand = `{ $path }` cannot be changed from here: { $why }.
mend_run_this = To apply it, run this in a terminal on the machine of the service:
mend_or_paste = Or edit the file by hand
mend_paste_this = Put this { $place }, in place of any setting of the same name (or added to it, if it is a list), then run `{ $reload }`. A change by hand accepts the loss of any other column too.
mend_in_feed = under `{ $table }` of the venue { $siret }
mend_in_source = under the `{ $table }` of { $source }, for the venue { $siret }
mend_written = It is written { $place }. A running service takes it up when it is reloaded: `sudo systemctl reload fournisseur`.
mend_nothing_changed = Nothing was changed.
mend_overtaken = That mend no longer has the effect that was shown. Here is how things stand now.
mend_needs_a_file = this service was started with no configuration file, so there is none to mend
mend_finds_no_table = the feed's table was not found in the configuration
mend_not_taken_up = the mend is written, but the service has not taken it up: { $cause }
reload_unanswered = it has not answered
    .mend = Reload it
feed_just_mended = The mend is written in the configuration, and the export has been read again.
config_file_changed = the file has changed since it was loaded
config_file_read_only = the service may only read it
config_file_unwritable = the configuration could not be replaced ({ $cause })
    .mend = It may need `sudo`

## What a setting does

meaning_column = Read “{ excerpt_field }” from { GIVEN($label) ->
    [yes] the column { $label }
   *[no] column { $position }
}
meaning_words = Count { $words }
meaning_word = { $word } as { $copies }
meaning_accept = Put on sale the rows that say { $values }
meaning_category = Take the events for: { $name }
meaning_part = Read only { $part }
meaning_decimal = Take { $mark } for the decimal mark
meaning_fixed_quantity = Count { $copies } of each article
meaning_check_digit = Accept EANs whose last digit is wrong
meaning_date_order = Read the day and the month the other way round
meaning_all_day = Take a date with no time for the whole day
meaning_drafts = Put drafts and archived articles on sale too
meaning_second_hand = Put second-hand articles on sale too
meaning_other = Set { $setting }
