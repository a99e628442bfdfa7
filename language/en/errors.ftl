### What can go wrong around the feeds.

unforeseen = { $cause }
task_crashed = a task crashed
    .mend = Report this fault, with the logs
file_unreadable = { $path } cannot be read ({ $cause })
    .mend = Check the path, and who may read it

## The service

cannot_listen = { $address } cannot be listened on ({ $cause })
    .mend = Stop what is using it, or change `listen`
reload_needs_restart = the state or a listener has changed, and that needs a restart
tls_no_certificate = { $path } holds no certificate
    .mend = Give the full chain, in PEM
tls_no_key = { $path } holds no private key
    .mend = Give it in PEM, with no passphrase
tls_mismatch = { $key } does not go with { $certificate }
    .mend = Give the pair as issued

## The state

state_damaged = the stored state is damaged ({ $part })
    .mend = Restore a backup, or move the state away to start afresh
state_disk_full = the disk that holds the state is full
    .mend = Free some space; what was stored is intact
state_away = the state cannot be reached ({ $cause })
state_of_a_later_version = it was written by a later version of fournisseur
    .mend = Install that version again
state_not_empty = the configured state is not empty, and is left as it is
    .mend = Stop the service, and point `state` to a new folder or database
state_folder_closed = the state in { $place } cannot be opened ({ $cause })
    .mend = Check that this user may write there
state_database_closed = the state in { $place } cannot be opened ({ $cause })
    .mend = Check that the server runs, that the database exists, and that this user may create tables in it
state_unusable = the state in { $place } cannot be opened: { $cause }
state_wrong_type = a value of the wrong type
state_bad_snapshot = { $feed }: { $cause }
state_later_encoding = it was written by a later release of fournisseur
state_bad_path = its path is not valid
state_lock_failed = { $path } cannot be locked: { $cause }
state_no_connection = no connection could be had in time
state_server_silent = PostgreSQL does not answer
state_link_lost = the link to PostgreSQL was lost on the way
state_process_stopping = this process is stopping

## pass Culture

needs_pass_culture = this needs pass Culture
    .mend = Add a [passculture] table, with `url` and `api_key`
no_api_key = `api_key` is missing
    .mend = Add it under [passculture], or for the venue
venue_not_linked = pass Culture has no venue { $siret } that is linked to this key
    .mend = Check the SIRET, and have the venue choose this provider in its pass Culture pro space
pass_culture_unreachable = pass Culture cannot be reached ({ $cause })
pass_culture_unclear = pass Culture did not answer properly ({ $cause })
pass_culture_deferred = there is no room for it in this minute's requests
pass_culture_unknown_key = pass Culture does not know this key
    .mend = Check `api_key`, and that it is for this `url`
pass_culture_provider_disabled = pass Culture has disabled this provider
    .mend = Ask its support
pass_culture_too_many_requests = pass Culture finds that there are too many requests
    .mend = Try again in a minute
pass_culture_refuses = { GIVEN($reply) ->
    [yes] pass Culture refuses ({ $status }); { $reply }
   *[no] pass Culture refuses ({ $status })
}
allowance_spent = too many requests this minute
reply_status = { $text }
reply_unexpected = its reply is not as expected, at column { DIGITS($column) }
reply_too_large = its reply is past the limit of { $mib } MiB
list_unexpected = its list of { $list } is not as expected
list_endless = its list of { $list } has no end

## Pictures

picture_not_a_picture = it is not a JPEG, PNG or WebP picture of at most { $longest_side } pixels a side
picture_bad_link = its link is not valid
picture_unknown_server = its server is unknown
picture_private = it is not on the Internet, and `private_images` is not set
picture_unreachable = it cannot be fetched ({ $cause })
picture_refused = its server answers { $status }
picture_too_large = it is past the limit of { $mib } MiB
picture_too_many_redirects = it is past the limit of { $most } redirects
