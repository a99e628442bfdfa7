### What can be wrong in the configuration.

misconfigured =
    { $file }, line { DIGITS($line) }: { GIVEN($key) ->
        [yes] `{ $key }`: { $mistake }
       *[no] { $mistake }
    }.
      { DIGITS($line) } | { $excerpt }
config_unreadable = the configuration { $file } cannot be read ({ $cause })
    .mend = Make one with `fournisseur setup` or `fournisseur init EXPORT`, or name it with --config FILE
config_too_large = { $file } is past the limit of { $mib } MiB for a configuration
config_siret_of_zeros = a venue's `siret` is all zeros
    .mend = Put its real SIRET in the configuration
config_exposed = { $address } can be reached from other machines, and venue { $siret } has no token
    .mend = Set `token`, listen on 127.0.0.1, or set `allow_unauthenticated = true`
set_needs_a_value = --set { $setting }: write KEY=VALUE
file_name_not_utf8 = the file's name is not valid UTF-8
    .mend = Rename it

## Secrets

setting_missing = `{ $key }` is missing: { $cause }
token_missing = the token of venue { $siret } is missing: { $cause }
console_password_missing = the console's `password` is missing: { $cause }
venue_password_missing = the `password` of { $siret } is missing: { $cause }
venue_password_twice = the `password` of { $siret } is also another venue's, or the console's
    .mend = Give each its own
mail_password_missing = the mail `password` is missing: { $cause }

## Syntax

config_curly_quotes = { $cause }
    .mend = Use straight quotes and plain spaces: a word processor has changed them
config_backslash = { $cause }
    .mend = Put a path with backslashes in single quotes
config_not_toml = { $cause }
    .mend = Write key = "text", with each key once in its table
config_key = { GIVEN($table) ->
    [yes] unknown key `{ $key }` in [{ $table }]
   *[no] unknown key `{ $key }`
}
config_misspelt_key = { config_key }
    .mend = Did you mean `{ $meant }`? If not, remove it
config_unknown_key = { config_key }
    .mend = Remove it or move it; the keys here are { $known }
config_not_a_table = this must be one table
    .mend = Write [{ $table }], then its keys

## The form of a value

config_not_a_flag = write true or false, with no quotes
config_not_text = write text, in quotes
config_not_a_number = write a whole number from { DIGITS($least) } to { DIGITS($most) }
config_not_a_choice = write one of { $choices }
config_not_a_list = write a list, as in ["one", "another"]
config_not_pairs = write names and their values, as in {"{"} name = "value" {"}"}
not_a_siret = a SIRET is 14 digits, and a New Caledonian RIDET is written as in "0 123 456.001"
config_not_a_siret = { not_a_siret }
config_not_a_secret = a secret is text in quotes, {"{"} file = "path" {"}"}, {"{"} env = "NAME" {"}"} or {"{"} credential = "name" {"}"}
config_not_an_address = write an address and a port, as in "127.0.0.1:8080"
config_not_a_zone = this is not a known time zone; try "Europe/Paris" or "Indian/Reunion"
config_no_unit = write a length of time with its unit, as in "90s", "48h" or "2d"
config_not_a_span = write a length of time between 1 ms and 10 years, as in "90s", "48h" or "2d"
config_not_a_column = a column's name in quotes, its position from 1, or false
config_not_a_header = the number of the header's line, or false if there is none
config_not_a_sheet = a sheet's name in quotes, or its position from 1
config_not_a_filter = write the values to keep for each column, as in {"{"} "Magasin" = "Port" {"}"}
config_not_a_profile_name = write a profile's name or path in quotes, or false
config_not_accepted_values = write the values that mean "on sale" for each column, as in {"{"} "État" = ["Défraîchi"] {"}"}
config_not_columns = write a list of columns, as in ["Prix promo", 7]
config_not_a_command = write a program and its arguments as a list, as in ["./export", "--all"]; there is no shell
config_not_prices = write it as "9,50" or as "Plein : 12 ; Réduit : 8"
config_not_a_place = write each as "3 rue Haute, 21000 Dijon", or as { "{" } address = "…", latitude = 47.32, longitude = 5.04 { "}" }
config_not_a_public_link = write a link that starts with https://, with a site's name, and with no password or space in it
config_not_mailboxes = write an e-mail address in quotes, or a list of them
config_not_a_mailbox = write each address as "caisse@example.org"
config_not_a_public_key = this is not an Ed25519 public key
    .mend = Copy it from pass Culture's documentation
config_not_an_offer_category = write "SEANCE_CINE", or {"{"} category = "CONCERT", musicType = "ROCK" {"}"}
config_not_a_database = write postgres://user:password@host/database, with %2F for a / in the password
config_empty_path = it is empty
    .mend = Give a path
config_empty_secret = it is empty
    .mend = Fill it in, or remove the line
config_empty_command = it is empty
    .mend = Name a program
config_url_as_path = this is a URL
    .mend = Write it under `url`

closed_too_many = it is past the limit of { $most } entries
    .mend = Remove old ones
closed_not_a_day = "{ $entry }" is not a day
    .mend = Write "sunday", "2027-12-25" or "2027-08-01..2027-08-21"
closed_backwards = "{ $entry }" ends before it starts
    .mend = Put its first day first
closed_too_long = "{ $entry }" is past the limit of a year
    .mend = Check its dates
closed_always = the venue would never be open
    .mend = To stop selling, use `withdraw`

schedule_unreadable = { $cause }
    .mend = { schedule_never.mend }
schedule_never = that day never comes
    .mend = Write minute, hour, day, month and weekday, as in "0 3 * * *"

## What the values mean together

config_no_venue = there is no venue
    .mend = Add a [[venue]] table, with its `siret`
config_no_siret = this venue has no `siret`
    .mend = Add it
config_siret_twice = another venue has this SIRET
    .mend = Merge the two
config_too_long = this is longer than { $most } characters
    .mend = Shorten it
config_tickets_need_more = `tickets = true` needs this venue to be pushed, its bookings to be followed, and a key to check pass Culture's requests with
    .mend = Set `push = true` and leave `bookings` on under [[venue]], and set `hmac_key` under [passculture]
config_film_pages_need_tickets = on a film's page, pass Culture asks for a ticket at each booking
    .mend = Set `tickets = true` too
config_nothing_to_serve = this venue has nothing to serve
    .mend = Add [venue.stocks], [venue.events] or [venue.school], with a `path`
config_no_source = this feed has no source
    .mend = Add `path`, `url`, `command`, `upload` or `recipe`
config_several_sources = there must be only one of `path`, `url`, `command` and `upload`
    .mend = For several, write a `source` table for each
config_source_beside_sources = the feed has a source of its own too
    .mend = Move that into a `source` table
config_needs_a_url = this is for a `url`
    .mend = Remove it
config_needs_a_source = this belongs beside a `path`, a `url` or a `command`
    .mend = Remove it
config_not_for_a_database = this is not for a database
    .mend = Remove it
config_query_of_a_command = this is for a database, not for a `command`
    .mend = Remove it
config_query_of_an_upload = an upload is a file, and takes no query
    .mend = Remove it
config_upload_of_school_offers = school offers cannot be uploaded
    .mend = Give their file as `path`
config_not_join_keys = this pairs a column of the rows above with one of this source
    .mend = Write it as { "{" } film = "id" { "}" }
config_not_a_body = this is a text, or a table of texts, whole numbers and secrets
    .mend = Put any number with decimals in a body that is written as one text
config_not_a_site = this is the address of a site, with no query
    .mend = Write it as "https://example.org"
config_body_and_form = a request has a `body` or a `form`, not both
    .mend = Remove one
config_login_without_url = `login` has no `url`
    .mend = Add the address that gives the token
config_incomplete_client = OAuth2 needs both `client_id` and `client_secret`
    .mend = Add what is lacking
config_token_in_two_places = the token goes in a `header` or in a `parameter`, not both
    .mend = Remove one
config_join_to_nothing = there is no source above to join this one to
    .mend = Put it after that source's own table
config_join_of_nothing = nothing says where the rows to join are
    .mend = Add `path`, `url`, `command` or `upload`; or, for the same document, `record`, `sheet` or `entry`
config_each_without_placeholder = the request does not use this column
    .mend = Put { $placeholder } in `url`
config_recipe_lacks = the recipe { $recipe } needs { $keys }
    .mend = Add what is lacking
config_recipe_has_no_seats = { $recipe } does not tell how many seats are left
    .mend = Set aside some for pass Culture in its ticketing, and give their number as `seats`
config_needs_a_key = this needs a key
    .mend = Set `url` under [passculture], and `api_key` there or for this venue
config_venue_unrecognisable = a notification could not be told to be this venue's
    .mend = Set `api_key`, or its `venue_id`
config_no_pass_culture_url = `url` is missing
    .mend = It has no default: say which of pass Culture's environments this is
config_key_in_the_clear = the key would travel in the clear
    .mend = Give an address that starts with https://
config_image_not_a_link = pass Culture must be able to fetch it
    .mend = Give a link that starts with https://
config_lease_too_short = it would lapse between two renewals
    .mend = Give an hour at least; "3d" suits most
config_incomplete_tls = TLS needs two PEM files
    .mend = Name them with `certificate` and `key`
config_host_not_bare = write bare names, as in ["caisse.local"]
config_console_unguarded = other machines could reach this console
    .mend = Set `password`, or listen on 127.0.0.1 with no `hosts`
config_venue_password_alone = a venue's password guards nothing while the console is open to all
    .mend = Set another `password` under [console]
config_incomplete_mail = mail needs `server`, `from` and `to`
    .mend = Add what is missing
config_server_not_bare = write its bare name, and its port under `port`
config_mail_in_the_clear = only a server on this machine may go without TLS
    .mend = Remove this line
config_incomplete_login = `username` and `password` go together
    .mend = Give both
