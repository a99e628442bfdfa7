### Ce qu'affichent les commandes.

## Toutes les commandes

command_error = erreur : { $cause }
command_warning = attention : { $cause }
feed_error = erreur : { $feed } : { $cause }
failed = ÉCHEC : { $cause }
yes_or_no = { $question } [o/N]
declined = Rien n'a été fait. Dans un script, ajoutez --yes.
one_and_another = { $first } et { $then }
date_and_distance = { $date } ({ $distance })
no_such_venue = aucun lieu n'a le SIRET { $siret }
    .mend = `fournisseur status` en donne la liste
no_such_feed = il n'y a ni stock ni programme qui corresponde
    .mend = `fournisseur status` en donne la liste
several_feeds = il y a { $count } stocks ou programmes ({ $first })
    .mend = Donnez le SIRET du lieu, et --stocks ou --events s'il a les deux
folder_unwritable = impossible d'écrire dans { $folder } ({ $cause })
    .mend = Indiquez un dossier où ce compte a le droit d'écrire
bookings_may_be_more = il y a peut-être plus de réservations que le compte ci-dessous, car { $cause }
how_to_approve = regardez `fournisseur diff { $siret }` ; si c'est juste, lancez `fournisseur approve { $siret }`
how_to_resume = rien ne sera en vente avant `fournisseur withdraw { $siret } --undo`
feed_untended = SANS SUIVI : { $alert }
snapshot_named = version { $number } : { $summary }
rows_counted = { $accepted } { $accepted ->
    [one] ligne lue
   *[other] lignes lues
}, { $rejected } { $rejected ->
    [one] rejetée
   *[other] rejetées
}
rows_left_out = { $count ->
    [one] { $count } écartée ({ $reason })
   *[other] { $count } écartées ({ $reason })
}

## La fin d'une longue liste

and_more = … et { $count } de plus : { $rest }.
see_all = ajoutez --all pour tout voir
see_check = `fournisseur check` en montre jusqu'à { $most }
see_diff_all = `fournisseur diff --all` montre tout
see_dry_run = `--dry-run` montre tout
see_status_json = `fournisseur status --json` montre tout

## La colonne de gauche : 20 caractères au plus

label_bookings_polled = réservations vues
label_cancelled = annulée
label_changes = changements
label_closed = fermée
label_deleted = supprimée
label_earlier = auparavant
label_error = erreur
label_export_made = export produit
label_failed = ÉCHEC
label_held = en attente
label_incident = incident
label_kept = gardée
label_last_good_read = dernière réussite
label_last_pull = dernier appel (API)
label_last_push = dernier envoi
label_last_read = dernière lecture
label_next_read = prochaine lecture
label_not_taken = non pris
label_preview = aperçu
label_push_failed = envoi en échec
label_rejected = rejetée
label_rows = lignes
label_off_sale = hors vente
label_of_those_read = dont
label_serving = en service
label_source = source
label_spared = épargnée
label_to_do = à faire
label_warning = attention
label_withdrawn = retiré de la vente
label_zeroing = mise à zéro

## check

check_good = C'est bon : { $summary }.
check_school_good = { $offers ->
    [one] C'est bon : { $offers } offre. `school sync --dry-run` vérifie aussi les domaines.
   *[other] C'est bon : { $offers } offres. `school sync --dry-run` vérifie aussi les domaines.
}
check_link = pass Culture, { $siret } : { $news }
venue_linked = relié, sous le numéro { DIGITS($id) } ({ $name })
check_poll_stretched = Avec tant de lieux sur une clé, il s'écoule { $interval } entre deux relevés des réservations. Les notifications les font connaître aussitôt.
check_verdict = { $is_well ->
    [yes] La configuration est valable, et tout ce qu'elle désigne répond.
   *[no] La configuration est valable, mais il y a un ÉCHEC ci-dessus.
}
stock_preview = { $ean }  { $offer }
stock_offer = { $copies } { GIVEN($price) ->
    [yes] à { $price } €
   *[no] sans prix
}{ GIVEN($until) ->
    [yes] {" "}jusqu'au { $until }
   *[no] {""}
}
event_preview = { $count ->
    [one] { $title } : { $count } séance, le { $start } (fin à { $end })
   *[other] { $title } : { $count } séances, la première le { $start } (fin à { $end })
}

## sync

sync_waiting = { $title } : une autre lecture est en cours, patientez…
sync_published = publié
sync_no_change = rien n'a changé
sync_rollback_stands = l'export n'a pas changé : le retour en arrière tient toujours
sync_held = EN ATTENTE de votre accord, car { $reason }
sync_failed = ÉCHEC
nothing_served_yet = rien pour l'instant

## status

status_good = tout va bien
status_never_read = pas encore lu. Lancez `fournisseur sync`, ou démarrez le service
status_rolled_back = tout va bien ; une ancienne version reste en service jusqu'au prochain changement de l'export
status_restored = restauré, et pas relu depuis. Lancez `fournisseur sync`
status_withdrawn = RETIRÉ DE LA VENTE
status_stale = l'export est TROP ANCIEN
status_push_failing = bien lu, mais le dernier envoi a ÉCHOUÉ
status_push_waiting = bien lu ; il reste à l'envoyer
status_bookings_unheard = bien lu ; les réservations n'ont pas été relevées récemment
status_incident = bien lu, mais un INCIDENT est en cours
status_held = une lecture est EN ATTENTE de votre accord
status_failed = la dernière lecture a ÉCHOUÉ
status_zeroed = STOCK À ZÉRO : rien n'est en vente jusqu'à la lecture d'un export récent
status_of_school_offers = `fournisseur school list` donne la liste des offres
incident_since = depuis le { $since } : { $alert }
status_held_read = lecture n° { DIGITS($number) }, du { $when } : { $reason }
status_bad_reads = { $count ->
    [one] { $when } ; elle n'a pas été publiée
   *[other] { $when } ; { $count } lectures de suite n'ont pas été publiées
}
status_zeroing = { $when }, sauf si un export récent est lu d'ici là
status_references_waiting = { $count ->
    [one] { $when } ; { $count } référence à envoyer
   *[other] { $when } ; { $count } références à envoyer
}
status_events_waiting = { $count ->
    [one] { $when } ; { $count } événement à envoyer
   *[other] { $when } ; { $count } événements à envoyer
}
status_snapshot = version { $number }, { $date } ({ $cause }) : { $summary }

## Les séances

in_room = { GIVEN($room) ->
    [yes] {" "}({ $room })
   *[no] {""}
}
showing_named = { $title }, { $start }{ in_room }
showing_and_its_stake = { $showing }{ GIVEN($ground) ->
    [yes] {"\u00A0"}: { $ground }
   *[no] {""}
}{ GIVEN($stake) ->
    [yes] {"\u00A0"}; { $stake }
   *[no] {""}
}
showing_cancelled_on = { $showing } : { $ground }, le { $date }
showing_deleted_on = { $title }, { $start } ({ $tariff }), le { $date }, avec { $cost } : { $proof }
proof_marked = { GIVEN($line) ->
    [yes] marquée annulée dans { $source }, ligne { DIGITS($line) }, produit le { $made }
   *[no] marquée annulée dans { $source }, produit le { $made }
}
proof_absent = absente des exports du { $first } et du { $second }
proof_approved = par `{ $command }`, le { $date }

## diff

diff_nothing_published = rien n'a encore été publié
diff_of_approval = rien n'est encore fait ; voici ce qui changerait en approuvant { $pending }
diff_only_snapshot = la version { $number } est la seule : { $summary }
diff_between = de la version { $from } à la version { $to }
stock_changes = { $changed } { $changed ->
    [one] référence modifiée
   *[other] références modifiées
} : { $dropped } à zéro, { $new } { $new ->
    [one] nouvelle
   *[other] nouvelles
}{ $unpriced ->
    [0] {""}
   *[other] {"\u00A0"}; { $unpriced } HORS VENTE, faute d'un prix que prend le pass Culture
}
stock_change = { $ean }  { $before } -> { $after }
programme_changes = { $cancelled } { $cancelled ->
    [one] séance annulée
   *[other] séances annulées
}{ $consequence } ; { $closed ->
    [0] {""}
    [one] 1 fermée ;{" "}
   *[other] { $closed } fermées ;{" "}
}{ $added } { $added ->
    [one] ajoutée
   *[other] ajoutées
} ; { $others } { $others ->
    [one] autre changement
   *[other] autres changements
}
cost_known = , avec { $cost }
cost_unknown = , avec les réservations s'il y en a
cost_left_to_you = , les réservations restant à régler par vous (`on_cancel`)
change_cancels = ANNULE   { $showing }
change_closes = ferme    { $showing }
change_keeps = garde    { $showing }
change_moves = déplace  { $title }, du { $from } au { $start }{ in_room }
change_adds = ajoute   { $showing }
change_unlimits = modifie  { $showing } : ses places deviennent ILLIMITÉES
change_amends = modifie  { $showing } : sa fin, sa salle, son prix ou ses places
change_redescribes = modifie  { $title } : son titre ou sa description

## approve, rollback

nothing_to_approve = rien n'attend votre accord
nothing_is_retitled = aucune séance n'a changé de titre : il n'y a rien à confirmer
approved = vous avez approuvé { $pending }
approved_same_show = c'est le même spectacle, et ses réservations sont gardées
approved_nothing = rien n'a été annulé
no_earlier_snapshot = il n'y a pas de version plus ancienne
rolled_back = la version { $to } est remise en service, jusqu'au prochain changement de l'export
rolled_back_nothing = la version { $to } est identique à celle en service ; rien n'a été fait
still_zeroed = le dernier bon export est trop ancien : tout reste à zéro jusqu'à la lecture d'un export récent

## backup, restore, migrate

backup_exists = { $folder } existe déjà
    .mend = Indiquez un nouveau dossier, comme `sauvegardes/{"$"}(date +%F)`
backup_done = { $feeds ->
    [1] Les données d'un stock ou programme sont copiées dans { $folder }.
   *[other] Les données de { $feeds } stocks ou programmes sont copiées dans { $folder }.
}
no_state_here = { $folder } ne contient pas de données de fournisseur
    .mend = Indiquez une sauvegarde, ou l'ancien dossier de `state`
restore_done = { $feeds ->
    [1] Les données d'un stock ou programme sont maintenant dans { $place }.
   *[other] Les données de { $feeds } stocks ou programmes sont maintenant dans { $place }.
}
restore_awaits_a_read = Rien ne sera envoyé avant une nouvelle lecture des exports : démarrez le service, ou lancez `fournisseur sync`.

## alert test

alerts_go_nowhere = les alertes ne sont envoyées à personne
    .mend = Ajoutez [alerts.email], ou `webhook` sous [alerts]
test_alert_sent = { GIVEN($mailbox) ->
    [yes] e-mail : envoyé ({ $mailbox })
   *[no] webhook : envoyé
}
test_alert_failed = { GIVEN($mailbox) ->
    [yes] e-mail : ÉCHEC ({ $mailbox }) : { $failure }
   *[no] webhook : ÉCHEC : { $failure }
}

## init

init_file_exists = { $path } existe déjà, et n'a pas été modifié
    .mend = Indiquez un autre fichier par --config FICHIER
init_unwritable = impossible d'écrire { $path } ({ $cause })
    .mend = Vérifiez que son dossier existe, et qui a le droit d'y écrire
init_nothing_written = Rien n'a été écrit.
init_asks_siret = SIRET du lieu (14 chiffres), ou son RIDET (0 123 456.001) :
init_written = { $path } est écrit, avec un jeton neuf. Ensuite :
init_step_siret = inscrivez-y votre SIRET à la place des zéros : rien ne sera lu ni publié avant
init_step_start = { $is_for_the_service ->
    [yes] sudo systemctl enable --now fournisseur
   *[no] fournisseur serve --config { $path }
}
init_step_console = ouvrez { $console }

# Les commentaires du fichier qu'elle écrit.
init_comments =
    .file =
        Écrit par fournisseur. Les chemins relatifs partent de ce fichier.
        Après une modification : `fournisseur check`, puis `systemctl reload fournisseur`.
    .listen = L'adresse de l'API. "0.0.0.0:8080" l'ouvre aux autres machines.
    .state = Le dossier où sont gardées les versions et les réservations.
    .token = Le jeton que doivent envoyer les clients de l'API. Il a été tiré au hasard pour vous.
    .console = La console web, pour cette machine seulement. Pour l'ouvrir aux autres, ajoutez un `password`.
    .heartbeat =
        Une machine éteinte ne peut ni mettre à zéro ni alerter. Cette adresse est appelée tant que tout
        va bien : un service de surveillance peut ainsi vous prévenir quand les appels cessent.
    .email = Pour recevoir les alertes par e-mail. Faites un essai par `fournisseur alert test`.
    .passculture = Pour envoyer vos offres au pass Culture, remplissez ceci, et mettez `push = true` plus bas.
    .linked = Où les offres sont envoyées. La clé est dans le dossier `secrets`, à côté de ce fichier.
    .closed =
        Les jours sans export, qui ne comptent alors pas dans son âge.
        closed = ["dimanche", "lundi", "2027-08-01..2027-08-21"]
    .schedule = L'export est lu au démarrage, quand son fichier change, et à cet horaire (ici, chaque nuit à 3 h).
    .lease = Avec ce réglage, le stock sort de la vente de lui-même si cette machine reste éteinte 3 jours.
    .detected = Ce qui a été reconnu dans l'export ; c'est recherché de nouveau à chaque lecture.
