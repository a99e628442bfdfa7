### Tickets, and the door.

showing_at = { $title }, { $start }
house_cancelled = cancelled
house_postponed = postponed
seats_without_a_ticket = { $seats ->
    [one] { $seats } seat, no ticket
   *[other] { $seats } seats, no ticket
}

## A ticket's standing, in a word

ticket_valid = valid
ticket_admitted = in
ticket_cancelled = cancelled
ticket_never_booked = never booked

## The verdict: whole sentences, for whoever keeps the door

door_yes = YES
door_no = NO
door_enter = This ticket is good.
door_unknown = No ticket has this code. If it is a countermark, take it to the till; or look for the name on the showing's list.
door_already_in = Already in: this ticket was scanned on { $at }.
door_cancelled = This ticket was cancelled.
door_never_booked = This ticket's booking was never made.
door_showing_cancelled = This ticket's showing is cancelled.
door_showing_postponed = This ticket's showing is postponed, and has no date yet.
door_another_showing = This ticket is for another showing.
door_showing = showing

## The console

door_title = Door
door_field = Scan or type a ticket's code
door_check = Check
door_kept_for = This door is for
door_any_showing = Whatever is on now
door_lists = Who is expected
door_nobody = No showing to come has a booking.
guest_name = Name
guest_tariff = Tariff
guest_ticket = Ticket
guest_in = In
guest_unnamed = (name not known)
guests_download = Download as CSV
guests_tally = { $seats ->
    [one] { $seats } seat booked
   *[other] { $seats } seats booked
}{ $admitted ->
    [0] {""}
   *[other] , { $admitted } in
}

## ticket list, ticket register

ticket_list_total = { $seats ->
    [one] { $seats } seat.
   *[other] { $seats } seats.
}
tickets_need_a_key = requests for tickets would be refused
    .mend = Set `hmac_key` first, under [passculture] or for each venue
tickets_unregistered = pass Culture has not been told where to ask for tickets
    .mend = Run `fournisseur ticket register URL`{ $for_film_pages ->
        [yes] , without `--venue`: film pages need it for the whole key
       *[no] {""}
    }
caution_cinema_system = while a cinema is linked to Boost, Ciné Office, CGR or EMS, even by a paused link, screenings that are sent from here look normal and cannot be booked
    .mend = If it ever was, have that link deleted: nothing here can see it
caution_film_pages_in_beta = film pages use a route that is still in beta
    .mend = Look for a showing in the app after the first push
caution_no_film_number = no film has a visa or an AlloCiné number, so none can be on its page
    .mend = Export one, or name its column: `columns.visa`, `columns.allocine`
tickets_need_https = requests for tickets name beneficiaries
    .mend = Give an address that starts with https://
tickets_registered = pass Culture will ask for tickets at { $book }, and cancel them at { $cancel }
tickets_cleared = pass Culture will ask for no ticket there any more
