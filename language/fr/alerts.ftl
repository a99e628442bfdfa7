### Chaque alerte a une ligne, pour `status`, et une lettre, pour les e-mails et la console.

## Les lectures

alert_bad_reads = { $count ->
    [one] une lecture n'a pas été publiée : { $last }
   *[other] { $count } lectures de suite n'ont pas été publiées. La dernière : { $last }
}
letter_bad_reads = l'export n'est plus lu
    .body =
        { $count ->
            [one] Une lecture n'a pas été publiée :
           *[other] { $count } lectures de suite n'ont pas été publiées. La dernière :
        }

        { $last }

alert_held = une lecture attend votre accord, car { $reason }
letter_held = une lecture attend votre accord
    .body =
        Rien n'a été publié, car { $reason }.

        Si c'est une erreur, refaites l'export. Si c'est voulu, approuvez la lecture dans la console, ou par `fournisseur approve { $siret }`.

alert_stale = l'export est trop ancien : il date du { $made_at }
    .mend = Vérifiez qu'il est toujours produit
letter_stale = l'export n'est plus refait
    .body = Le dernier date du { $made_at }. Vérifiez que la caisse le produit toujours.

alert_zeroing_near = le stock passera à zéro le { $zeroing_at }, sauf si un export récent est lu d'ici là
letter_zeroing_near = le stock va passer à zéro
    .body = Sans export récent d'ici { $zeroing_at }, plus rien ne sera en vente. Vérifiez que la caisse le produit toujours, et qu'aucune lecture n'attend votre accord.

alert_zeroed = aucun export récent n'a été lu depuis trop longtemps : tout le stock reste à zéro jusqu'au prochain
letter_zeroed = le stock est passé à zéro
    .body = Faute d'export récent et lisible, plus rien n'est en vente. Réparez l'export : le stock reviendra de lui-même.

alert_unread = l'export n'a pas été relu depuis la restauration : rien n'est envoyé, et ce qui était en vente le reste
    .mend = Réparez l'export, ou lancez `fournisseur withdraw`
letter_unread = rien n'est envoyé depuis la restauration
    .body = L'export n'a pas pu être relu : ce qui était en vente le reste, sans suivi. Réparez l'export, ou retirez tout par `fournisseur withdraw { $siret }`.

alert_not_pulled = plus personne n'interroge l'API
letter_not_pulled = plus personne n'interroge l'API
    .body = Aucune requête depuis deux jours. Vérifiez que le service est joignable, et le jeton du client.

## Le pass Culture

alert_push_refused = le pass Culture n'est pas à jour : { $reason }
letter_push_refused = le pass Culture n'est pas à jour
    .body = { $reason }

alert_wrong_key = les demandes de billets sont refusées à cause de leur signature : personne ne peut réserver
    .mend = Vérifiez que `hmac_key` est la clé que le pass Culture a fournie avec la clé d'API, puis redémarrez
letter_wrong_key = personne ne peut réserver
    .body = Le pass Culture demande des billets avec une signature qui ne correspond pas à la clé d'ici. Faites vérifier `hmac_key`, et redémarrer le service.

alert_bookings_unheard = les réservations ne peuvent pas être relevées, et rien de plus n'est mis en vente : { $reason }
letter_bookings_unheard = les réservations ne sont plus relevées
    .body =
        En attendant, rien de plus n'est mis en vente. Consultez-les dans l'espace pro du pass Culture.

        { $reason }

alert_turned_off = { $count ->
    [one] { $count } offre sur { $out_of } est désactivée au pass Culture
   *[other] { $count } offres sur { $out_of } sont désactivées au pass Culture
}
    .mend = Si ce n'est pas voulu, lancez `fournisseur push --republish`
letter_turned_off = des offres sont désactivées
    .body = { $count ->
        [one] { $count } offre sur { $out_of } est désactivée au pass Culture. Cela arrive en changeant de logiciel. Si ce n'est pas voulu, lancez `fournisseur push { $siret } --republish`.
       *[other] { $count } offres sur { $out_of } sont désactivées au pass Culture. Cela arrive en changeant de logiciel. Si ce n'est pas voulu, lancez `fournisseur push { $siret } --republish`.
    }

alert_unknown_offers = { $count ->
    [one] { $count } offre est en vente au pass Culture sans être dans l'export
   *[other] { $count } offres sont en vente au pass Culture sans être dans l'export
}
    .mend = `fournisseur push --verify` en donne la liste. Ce que vous n'avez pas saisi vous-même se retire par `fournisseur withdraw SIRET --unknown`
letter_unknown_offers = des offres en vente ne sont pas dans l'export
    .body = { $count ->
        [one] Cela concerne { $count } offre. `fournisseur push { $siret } --verify` en donne la liste. Ce que vous n'avez pas saisi vous-même se retire par `fournisseur withdraw { $siret } --unknown`.
       *[other] Cela concerne { $count } offres. `fournisseur push { $siret } --verify` en donne la liste. Ce que vous n'avez pas saisi vous-même se retire par `fournisseur withdraw { $siret } --unknown`.
    }
alert_unknown_values = { $count ->
    [one] une valeur inconnue empêche
   *[other] { $count } valeurs inconnues empêchent
} de vendre certaines lignes : { $first }
letter_unknown_values = des lignes de l'export ne sont pas en vente
    .body = { $first }.

        Valeurs concernées : { $count }. `fournisseur check` en donne la liste. Aucune réservation n'est annulée.

alert_wrong_clock = l'horloge de cette machine a { $gap } d'écart avec celle du pass Culture : aucune séance n'est supprimée
    .mend = Remettez-la à l'heure
letter_wrong_clock = l'horloge de la machine est fausse
    .body = Elle a { $gap } d'écart avec celle du pass Culture. Aucune séance n'est supprimée tant qu'elle n'est pas remise à l'heure.

alert_untended = { $count ->
    [one] ce lieu n'est plus envoyé au pass Culture, mais y a encore { $count } offre en vente
   *[other] ce lieu n'est plus envoyé au pass Culture, mais y a encore { $count } offres en vente
}
    .mend = Remettez `push = true`, ou lancez `fournisseur withdraw { $siret }`
letter_untended = des offres restent en vente sans suivi
    .body = { $count ->
        [one] Ce lieu n'est plus envoyé au pass Culture, mais y a encore { $count } offre en vente. Remettez `push = true`, ou retirez tout par `fournisseur withdraw { $siret }`.
       *[other] Ce lieu n'est plus envoyé au pass Culture, mais y a encore { $count } offres en vente. Remettez `push = true`, ou retirez tout par `fournisseur withdraw { $siret }`.
    }

## Les séances réservées qui n'auront peut-être pas lieu

alert_bookings_at_stake = { $bookings } { $bookings ->
    [one] réservation
   *[other] réservations
} en jeu, pour { $count } { $count ->
    [one] séance
   *[other] séances
} ({ $cause }) : { $showings }{ GIVEN($deleted_after) ->
    [yes] . Si une séance manque encore à un export produit après le { $deleted_after }, ses réservations seront annulées
   *[no] {""}
}
    .mend = { CODE($cause) ->
        [doubt_postponed] Donnez la nouvelle date sous le même identifiant, ou retirez la mention « reporté » : les réservations suivront. `fournisseur approve` les annule
        [doubt_retitled] Est-ce le même spectacle ? `fournisseur approve --same` garde les réservations ; `fournisseur approve` les annule
        [doubt_rejected_row] Corrigez les lignes que signale `fournisseur status`
        [doubt_relocated] Prévenez les personnes qui ont réservé : le pass Culture leur montre l'ancienne adresse. `fournisseur ticket list` donne leurs noms
       *[other] Remettez dans l'export ce qui a bien lieu ; `fournisseur approve` annule le reste dès maintenant
    }
doubt_absent = disparition de l'export, vente fermée
doubt_last_minute = disparition de l'export juste avant le début, vente fermée
doubt_postponed = report sans nouvelle date, vente fermée
doubt_retitled = changement de titre, vente fermée
doubt_unknown = l'export n'en parle pas, vente fermée
doubt_rejected_row = une ligne rejetée laisse un doute, vente maintenue
doubt_misread = lecture différente depuis la mise à jour, vente fermée
doubt_relocated = changement d'adresse
showing_at_stake = { $title }, { $start }{ GIVEN($new_title) ->
    [yes] , désormais { $new_title }
   *[no] {""}
} ({ booking_count })
booking_count = { $bookings ->
    [0] aucune réservation
    [one] { $bookings } réservation
   *[other] { $bookings } réservations
}

letter_bookings_at_stake = { booking_count } en jeu.
letter_showing = { GIVEN($new_title) ->
    [yes] – { $title } → { $new_title }, { $start } ({ booking_count })
   *[no] – { $title }, { $start } ({ booking_count })
}
letter_more_showings = … et { $count } de plus.
letter_deadline = Si un export produit après le { $time } ne les a toujours pas, leurs réservations seront annulées, définitivement.
letter_showings_absent = des séances réservées ont quitté l'export
    .body = Elles ne sont plus en vente. Remettez dans l'export celles qui ont bien lieu. Pour annuler les autres dès maintenant, approuvez dans la console, ou par `fournisseur approve { $siret }`.
letter_showings_last_minute = des séances imminentes ont quitté l'export
    .body = { letter_showings_absent.body }
letter_showings_unknown = des séances réservées ne sont pas dans l'export
    .body = { letter_showings_absent.body }
letter_showings_misread = des séances réservées sont lues autrement depuis la mise à jour
    .body = Cette version lit mieux l'export que la précédente, et trouve ces séances annulées, masquées ou à une autre date. La vente est fermée, et leurs réservations sont gardées tant que vous ne faites rien. `fournisseur check` montre ce qui est lu. Si elles n'ont pas lieu, annulez-les avec `fournisseur approve { $siret }`.
letter_showings_postponed = des séances réservées sont reportées sans date
    .body = Elles ne sont plus en vente. Donnez leur nouvelle date sous le même identifiant, ou retirez la mention « reporté » : les réservations suivront. Pour les annuler, approuvez dans la console, ou par `fournisseur approve { $siret }`.
letter_showings_retitled = le titre a changé : est-ce le même spectacle ?
    .body = Le nouveau titre est en vente, moins ces places. Si c'est le même spectacle, `fournisseur approve { $siret } --same` garde les réservations ; sinon, `fournisseur approve { $siret }` les annule. La console propose les deux.
letter_showings_relocated = des séances réservées ont changé d'adresse
    .body = Elles sont en vente à la nouvelle adresse, moins ces places. Les réservations restent valables, mais le pass Culture montre toujours l'ancienne adresse à leurs titulaires : prévenez-les. La page Contrôle de la console donne leurs noms.
letter_showings_rejected_row = une ligne rejetée cache peut-être des séances réservées
    .body = Elles restent en vente. Corrigez les lignes rejetées : la console en donne la liste.

## La fin d'un incident

alert_recovered = rétabli : { reads_published_again }
alert_pulled_again = rétabli : { api_pulled_again }
alert_push_recovered = rétabli : { $what }
alert_resolved = rétabli : { $what }
letter_all_is_well = { $headline }
    .body = Il n'y a plus rien à faire à ce sujet.
reads_published_again = les lectures sont de nouveau publiées
api_pulled_again = l'API est de nouveau interrogée
pushes_go_through_again = les envois passent de nouveau
offers_read_back_again = les offres sont de nouveau vérifiées
refusals_mended = ce que le pass Culture refusait est réglé
incident_over = { $incident ->
    [bookings_at_stake] le sort des séances en doute est réglé
    [wrong_clock] l'horloge est de nouveau à l'heure
    [wrong_key] les billets ne sont plus refusés
    [bookings_unheard] les réservations sont de nouveau relevées
    [turned_off] les offres sont de nouveau actives
    [unknown_offers] plus rien n'est en vente hors de l'export
    [unknown_values] toutes les valeurs de l'export sont connues
    [untended] plus rien n'est en vente sans suivi
    [undelivered] les alertes arrivent de nouveau à tous
   *[other] l'incident est terminé
}

## Les nouvelles

alert_school_offer = { GIVEN($booking_status) ->
    [yes] l'offre scolaire « { $name } » est désormais { school_listed_status }, et sa réservation { school_listed_booking }
   *[no] l'offre scolaire « { $name } » est désormais { school_listed_status }
}
letter_school_offer = une offre scolaire a changé d'état
    .body =
        { $name }
        Offre : { school_listed_status }
        Réservation : { GIVEN($booking_status) ->
            [yes] { school_listed_booking }
           *[no] aucune
        }

alert_new_booking = nouvelle réservation : { $quantity } × { $title }
letter_new_booking = nouvelle réservation
    .body = { $quantity } × { $title }

alert_test = ceci est un essai
letter_test = essai des alertes
    .body = Les alertes de fournisseur arriveront ici.

## Leur acheminement

post_subject = { $feed ->
    [stocks] { $name } (stock) : { $headline }
    [events] { $name } (programme) : { $headline }
   *[other] { $name } : { $headline }
}

alert_undelivered = les alertes n'arrivent pas à { $recipient } : { $reason }
letter_undelivered = un destinataire ne reçoit pas les alertes
    .body = { $recipient } : { $reason }

mailbox_refused = { $server } refuse le message ({ $cause })
    .mend = Vérifiez `from` et `to`
mail_malformed = le message n'a pas pu être composé ({ $cause })
mail_server_failed = l'envoi par { $server } a échoué ({ $cause })
    .mend = Vérifiez `server`, `port`, `security`, l'identifiant et le mot de passe
mail_server_silent = { $server } ne répond pas
    .mend = Vérifiez `server`, `port` et `security`
hook_unreachable = { $host } est injoignable ({ $cause })
    .mend = Vérifiez `{ $key }`
hook_failed = { $host } répond « { $status } »
    .mend = Vérifiez `{ $key }`
hook_refused_alert = { hook_failed }
    .mend = { hook_failed.mend }
not_a_web_address = `{ $key }` n'est pas une adresse web
    .mend = Faites-la commencer par https://
