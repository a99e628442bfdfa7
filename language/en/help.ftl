### `--help`. A command is a message, and each of its arguments an attribute.

help = Keeps pass Culture in step with a bookshop's shelves or a venue's programme
    .long_about =
        { help }.

        Every command works whether or not the service is running.
help_exit_statuses = Exit status: 0 done, 1 failed, 2 wrong usage, 3 a read is held, 4 not confirmed; from 10, see docs/bookings.md.

## Headings, to which clap adds a colon

help_usage = Usage:
help_commands_heading = Commands
help_arguments_heading = Arguments
help_options_heading = Options
help_standalone_heading = Without a configuration
help_value = { $name }

## What several commands take

help_arguments =
    .config = The configuration [default: ./fournisseur.toml, else /etc/fournisseur/fournisseur.toml] [env: FOURNISSEUR_CONFIG]
    .log_format = The form of logs: text, json or journald [default: journald under systemd, else text] [env: FOURNISSEUR_LOG_FORMAT]
    .language = Speak French or English [default: as the locale at a terminal, else English]
    .help = Print help
    .version = Print version
    .siret = The venue; not needed when there is only one
    .venue = The same, as an option
    .stocks = Only its stock
    .events = Only its programme
    .json = Print JSON
    .yes = Do not ask first
    .dry_run = Print the plan, and change nothing
    .settings = Any setting of a feed, as in --set columns.ean=5; may be repeated
    .category = The category of the events that name none, such as movie_screening
    .timezone = The venue's time zone [default: Europe/Paris, or Pacific/Noumea for a RIDET]
    .countermark = As it is typed, or scanned from the QR code
    .email = The beneficiary's address, for the retired keyless dialect
    .offer_id = The offer's id, for the same
    .id = Its id in the file, or its number at pass Culture

## Commands

help_help = Print this message or the help of the given subcommand(s)
help_setup = Set up in the browser, from an export to a running service
    .port = The port of the set-up page, on this machine [default: any that is free]
    .console_port = The port of the console [default: 8081, or the next that is free]
    .api_port = The port of the API [default: 8080, or the next that is free]
help_mend = Try the settings that may mend a read that fails or is held
    .apply = Write this one in the configuration, if its effect is still the one that was shown
help_init = Look at an export, and write a configuration for it
    .file = An export of the stock or of the programme
    .siret = The venue's SIRET, or its RIDET. With it, or with no terminal, nothing is asked
    .name = The venue's name
    .events = The file is a programme [default: whichever it reads as]
help_demo = Try it: a made-up shop and cinema, a stand-in for pass Culture, and the console
help_serve = Read every source at start and on schedule, and serve the API
    .listen = The address to listen on, in place of the configured one [default: 127.0.0.1:8080]
    .siret = Serve one venue with no configuration file
    .stocks = Its stock
    .events = Its programme
    .token = The token that clients must send
    .state = Where to keep the state [default: a temporary folder, removed on exit]
help_sync = Read and publish now
help_check = Show how a file, or every configured source, would be read; publish nothing
    .file = A file or a URL to try, with no configuration
    .events = The file is a programme, not a stock
help_status = Show the state of each feed
help_approve = Publish a read that was held, or cancel the showings that are kept on sale
    .read = Approve only if this, as numbered by `diff`, is still the read that is held
    .all = Also cancel the showings of the days before the export's first
    .same = Say that what is now under another title is the same show, and keep its bookings
help_diff = Show what a held read would change, or what the last snapshot changed
    .from = Compare from this snapshot [default: the one before the current]
    .to = Compare to this snapshot [default: the current one]
    .all = List every change, not only the first 100
help_rollback = Serve an earlier snapshot again, until the source next changes
    .to = The snapshot to return to, as numbered by `status` [default: the previous one]
help_export = Write a snapshot to standard output
    .snapshot = The snapshot, as numbered by `status` [default: the current one]
    .json = Write the API's JSON rather than CSV
help_push = Send pass Culture what has changed
    .verify = Also compare everything with what pass Culture has, and list what else it has on sale
    .republish = Verify, and turn back on the offers that are turned off (INACTIVE)
    .all = List every step and every refusal, not only the first 50
help_withdraw = Take a venue off sale at pass Culture, keeping its bookings
    .siret = The venue; it may have left the configuration
    .undo = Put it back on sale
    .unknown = Only take off the EAN offers that are on sale and not in the source; the rest stays on sale
help_booking = List bookings, and validate countermarks
help_booking_list = List what is waiting to be collected: the picking list
    .venue = Only this venue's
    .all = Those that have ended too
    .offline = Do not ask pass Culture first
    .csv = Write CSV
    .json = Write JSON
help_booking_show = Show a countermark's booking, and whether it can be validated
help_booking_use = Validate a countermark
help_booking_keep = Undo a validation; the venue will not be paid
help_booking_cancel = Cancel a booking, for good
help_booking_register = Tell pass Culture where to send notifications
    .url = This service's public address, as in https://example.org/notifications
    .venue = For this venue only [default: for every venue of the key]
    .clear = Stop notifications
help_ticket = Issue tickets, and check them at the door
help_ticket_list = Show who is expected at each showing
    .venue = Only this venue's
    .all = Past showings and cancelled tickets too
    .offline = Do not ask pass Culture first
    .csv = Write CSV
    .json = Write JSON
help_ticket_check = Let a ticket's holder in, once; exits with 0 only then
    .barcode = As it is scanned, or typed
help_ticket_register = Tell pass Culture where to ask for tickets
    .url = This service's public address, as in https://example.org
    .venue = For this venue only [default: for every venue of the key]
    .clear = Take the address back, once no showing to come has tickets
help_school = Keep offers for school classes in step with their file
    .venue = Only this venue
help_school_sync = Create the offers of the file, and change what differs
    .venue = { help_school.venue }
help_school_list = List the offers, with their status and that of their booking
    .venue = { help_school.venue }
    .json = Print JSON, with each offer's history
help_school_cancel = Cancel a class's booking, for good
    .venue = { help_school.venue }
help_school_archive = Archive an offer, for good
    .venue = { help_school.venue }
help_school_schools = Find a school's UAI code
    .venue = { help_school.venue }
    .name = A part of its name
    .city = Its town
    .postal_code = Its postcode
    .uai = Its code, to check it
help_school_domains = List the educational domains, and their national programmes
    .venue = { help_school.venue }
help_school_levels = List the levels
    .venue = { help_school.venue }
help_alert = Try the alerts
help_alert_test = Send a test by each channel, and say how it went
    .venue = The venue whose people are told [default: the first]
help_backup = Copy the state to a new folder; safe while the service runs
    .folder = The folder to make
help_restore = Fill an empty state from a backup; it pushes nothing until it has read its sources
    .folder = The backup
help_migrate = Fill an empty state from the one that was in use until now, as from SQLite to PostgreSQL
    .folder = The folder that `state` used to be
help_completions = Print a shell's completions
    .shell = bash, elvish, fish, powershell or zsh
help_man = Write the man pages to a folder
    .folder = Where to write them

## A command line that is wrong

usage_unknown_argument = unexpected argument '{ $argument }' found
usage_unknown_command = unrecognized subcommand '{ $command }'
usage_no_command = '{ $command }' requires a subcommand but one was not provided
usage_missing =
    the following required arguments were not provided:
      { $argument }
usage_repeated = the argument '{ $argument }' cannot be used multiple times
usage_conflict = the argument '{ $argument }' cannot be used with '{ $other }'
usage_no_value = a value is required for '{ $argument }' but none was supplied
usage_not_a_choice =
    invalid value '{ $value }' for '{ $argument }'
      {"["}possible values: { $choices }]
usage_bad_value = { GIVEN($why) ->
    [yes] invalid value '{ $value }' for '{ $argument }': { $why }
   *[no] invalid value '{ $value }' for '{ $argument }'
}
usage_needless_value = unexpected value '{ $value }' for '{ $argument }' found; no more were expected
usage_unreadable = the command line cannot be read
usage_tip = tip: a similar one exists: '{ $similar }'
usage_see_help = For more information, try '--help'.
unknown_language = write fr or en
