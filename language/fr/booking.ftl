### Les réservations, et la caisse.

## Pourquoi une contremarque ne passe pas : des phrases entières, pour la caisse

not_a_countermark = une contremarque compte six lettres et chiffres
countermark_not_found = Aucune réservation n'a cette contremarque ici. Vérifiez ses six caractères, et le lieu de la réservation.
countermark_already_used = Cette contremarque a déjà été validée. Ne remettez rien une seconde fois.
countermark_cancelled = Cette réservation est annulée ou expirée. Ne remettez rien : il faut réserver à nouveau.
countermark_reimbursed = Cette réservation a été validée et déjà remboursée au lieu. Elle ne peut plus servir.
countermark_too_early = { GIVEN($from) ->
    [yes] Cette réservation peut encore être annulée par son titulaire. Validez-la à partir du { $from }.
   *[no] Cette réservation peut encore être annulée par son titulaire. Validez-la plus près de l'événement.
}
countermark_too_late_to_cancel = Il est trop tard pour annuler cette réservation. Seule l'assistance du pass Culture le peut.
countermark_not_used = Cette contremarque n'a pas été validée : il n'y a pas de validation à annuler.
countermark_has_activation_code = Cette réservation a donné un code d'activation : sa validation ne peut pas être annulée.
countermark_business_closed = Pour le pass Culture, cette structure est fermée : rien ne peut être validé. Contactez son assistance.
countermark_refused = Rien n'a été fait : { $cause }.
countermark_not_done = La réponse du pass Culture s'est perdue, et rien n'a été fait. Réessayez.
countermark_unknown = La réponse du pass Culture s'est perdue et il est injoignable : l'opération a peut-être eu lieu. Notez la contremarque et vérifiez-la dans une minute. Si elle est alors validée, c'était par vous.
countermark_unavailable = { countermark_refused }

## L'état d'une réservation

booking_status_confirmed = réservée
booking_status_used = validée
booking_status_cancelled = annulée
booking_status_expired = expirée
booking_status_pending_reimbursement = à rembourser
booking_status_reimbursed = remboursée
booking_status_failed = non aboutie

## booking show, use, keep, cancel

booking_email_is_legacy = `--email` ne sert qu'avec `countermarks = "legacy"`
booking_legacy_cannot = avec `countermarks = "legacy"`, vous pouvez seulement vérifier et valider
booking_legacy_needs_email = avec `countermarks = "legacy"`, il faut `--email`, et aussi `--offer-id` pour valider
booking_asks_to_keep = Annuler cette validation ? Le lieu n'en sera pas remboursé.
booking_asks_to_cancel = Annuler cette réservation ? C'est définitif.
booking_can_be_validated = Cette contremarque peut être validée.
booking_validated = Validée : vous pouvez remettre la réservation.
booking_validation_undone = La validation est annulée.
booking_cancelled = La réservation est annulée.
booking_done_unacknowledged = { $news } La réponse du pass Culture s'est perdue, mais après vérification, c'est bien fait.
booking_described = { $quantity } × { $title }, à { $price } €
booking_label_what = réservation
booking_label_tariff = tarif
booking_label_for = pour

## booking list

booking_list_out_of_date = { $siret } : cette liste n'est peut-être pas à jour, car { $cause }
booking_days_left = { $days ->
    [0] délai écoulé
    [one] encore { $days } jour
   *[other] encore { $days } jours
}
booking_list_total = { $count ->
    [0] Aucune réservation.
    [one] { $count } réservation.
   *[other] { $count } réservations.
}

## booking register

notifications_need_a_key = des notifications seraient refusées
    .mend = Réglez d'abord `hmac_key`, sous [passculture] ou pour chaque lieu ; ou bien `ed25519_key`
notifications_need_https = les notifications contiennent le nom des bénéficiaires
    .mend = Donnez une adresse qui commence par https://
notifications_registered = Le pass Culture enverra ses notifications à { $url }
notifications_cleared = Le pass Culture n'enverra plus de notification à cette adresse.
