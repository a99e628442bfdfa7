### La console web.

## Toutes les pages

page_not_official = Ce n'est pas un produit officiel du pass Culture.
page_more_rows = … et { $count } de plus : `{ $command }`
just_now = à l'instant
from_now = dans { $span }
ago = il y a { $span }
price_in_euros = { $price }{"\u00A0"}€
title_of_stock = { $venue } · Stock
title_of_programme = { $venue } · Programme

page_failed = Une erreur est survenue
page_unavailable = Page indisponible
page_needs_password = Saisissez le mot de passe de la console, avec n'importe quel identifiant.
page_too_many_guesses = Trop de mots de passe faux. Réessayez dans une minute.
page_unknown_host = La console ne répond pas à ce nom. Ajoutez-le à `hosts`, sous [console].
page_foreign_action = Cette action ne vient pas de la console. Rien n'a été fait.
page_form_too_large = Ce formulaire dépasse { $kib } Kio, ou a trop tardé.
page_not_found = Cette page n'existe pas.

## Les lieux

venues_title = Lieux
venues_troubled = { $count ->
    [0] Tout est en ordre.
   *[other] À regarder : { $count }
}
venues_venue = Lieu
venues_standing = État
venues_search = Nom ou SIRET
venues_last_push = Dernier envoi :
references_in_stock = { $count ->
    [one] { $count } référence en stock
   *[other] { $count } références en stock
}
showings_to_come = { $count ->
    [one] { $count } séance à venir
   *[other] { $count } séances à venir
}

badge_up_to_date = À jour
badge_to_check = À vérifier
badge_never_read = Pas encore lu
badge_held = Lecture en attente
badge_failed = Lecture en échec
badge_zeroed = Stock à zéro
badge_to_read_again = À relire
badge_withdrawn = Retiré de la vente
badge_stale = Export trop ancien
badge_push_failing = Envoi en échec
badge_push_waiting = Envoi en attente
badge_bookings_unheard = Réservations non relevées

fact_export_made = Export produit
fact_last_good_read = Dernière bonne lecture
fact_next_read = Prochaine lecture
fact_zeroing = Mise à zéro sans nouvel export
fact_last_pull = Dernier appel de l'API
fact_bookings_polled = Réservations relevées
fact_last_push = Dernier envoi
fact_push_backlog = Reste à envoyer

## Un stock, ou un programme

feed_sync_now = Synchroniser maintenant
feed_just_read = La source vient d'être lue.
feed_being_read = Une lecture est en cours. Rechargez la page dans un moment.
feed_just_approved = C'est approuvé et publié.
feed_withdrawn = Ce lieu est retiré de la vente : plus rien ne peut être réservé, et ses réservations restent valables.
feed_being_withdrawn = Ce lieu est en cours de retrait. Une partie peut encore être réservée, tant que le pass Culture n'a pas pris le changement en compte.
feed_read_failed = La dernière lecture a échoué.
feed_push_failed = Le dernier envoi a échoué.
feed_read_held = Une lecture attend votre accord : { $reason }.
feed_review = Voir ce qui changerait
feed_latest_reads = Dernières lectures
feed_rejected_rows = Lignes rejetées ({ $count })
feed_no_rejected_row = Aucune à la dernière lecture.
feed_rows_left_out = Lignes écartées, { $reason } : { $count }
feed_to_check = À vérifier
feed_not_taken = Non pris par le pass Culture ({ $count })
problem_line = Ligne
problem_cause_and_mend = Cause et remède

chart_caption = Lignes par lecture, au plus { $most }
chart_published = publiée
chart_held = en attente
chart_failed = en échec
chart_figures = Voir les chiffres
chart_date = Date
chart_outcome = Résultat
chart_read = Lues
chart_rejected = Rejetées

## Pourquoi n'est-ce pas en vente ?

search_for_a_book = Ce livre est-il en vente ?
search_by_code = Titre, auteur ou EAN
search_for_a_showing = Pourquoi cette séance n'est-elle pas en vente ?
search_by_title = Titre
search_button = Chercher

book_on_sale = Il est en vente : { $offers }
book_on_sale_unpushed = Il est proposé. { $offers }. Ce lieu n'est pas envoyé au pass Culture (`push`).
book_not_pushed_yet = Il est en stock, mais le pass Culture ne l'a pas encore : { $offers }
book_unknown = Il n'a jamais figuré dans un export publié. Vérifiez sa fiche : code, occasion, brouillon, filtre.
book_gone = Il ne figure plus dans l'export.
book_in_reserve = Il n'en reste aucun exemplaire une fois la réserve déduite.
book_sold_out = L'export n'en compte aucun exemplaire.
book_zeroed = Tout le stock est à zéro, faute de bonne lecture.
book_expired = Sa date de validité est passée.
book_booked = Tous ses exemplaires sont réservés par le pass Culture.
book_unpriced = Il n'a pas de prix dans l'export. Donnez-lui en un.
book_rejected = Sa ligne est rejetée dans l'export.
book_needs_a_code = Saisissez ou scannez l'EAN ou l'ISBN : l'export n'a pas de titres, ou n'a pas été relu depuis que la console est activée.
book_yet_to_leave = Il devrait être retiré de la vente, mais le pass Culture ne l'a pas encore pris en compte : il peut toujours être réservé.
book_not_found = Aucune ligne retenue ne contient ces mots. Une ligne rejetée se retrouve par son EAN ; les occasions et les brouillons ne sont pas conservés.
book_too_many = Seuls { $count } sont affichés. Ajoutez un mot.
sum_in_export = Dans l'export
sum_at_most = au plus { $count }
sum_reserved = Gardés pour le magasin
sum_booked = Réservés
sum_on_sale = En vente au pass Culture
sum_sent = { $is_confirmed ->
    [yes] Envoyé, et vérifié sur place
   *[no] Envoyé, pas encore vérifié
}
book_not_taken = Le pass Culture ne l'a pas pris : { $why }
book_in_held_read = Dans la lecture en attente : { $offers }
book_push_waiting = Des changements restent à envoyer au pass Culture.
copies_at_a_price = { GIVEN($price) ->
    [yes] { $copies } × { price_in_euros }
   *[no] { $copies } × sans prix
}
reference_absent = absent

no_event_has_this_title = Aucun événement publié n'a ce titre. Voyez les lignes rejetées, et la lecture en attente s'il y en a une.
event_not_taken = Non pris par le pass Culture : { $title }, { $why }
showings_title = Titre
showings_date = Séance
showings_standing = État
showing_offered = proposée
showing_full = complète
showing_past = passée
showing_closed_as = fermée : { $ground }
showing_cancelled_as = annulée : { $ground }

## L'accord

approval_title = En attente de votre accord
approval_overtaken = Rien n'a été approuvé : ce que vous aviez sous les yeux a changé entre-temps.
approval_held_read = Lecture du { $date } : { $reason }.
approval_of_a_read = Rien n'a encore changé. Si l'export est incomplet, refaites-le : une bonne lecture remplacera celle-ci.
approval_of_absences = Rien n'est encore annulé. Si l'une de ces séances a bien lieu, remettez-la d'abord dans l'export.
approval_same_show = Même spectacle : garder les réservations
approval_publish = Approuver et publier
approval_cancel = Approuver l'annulation
approval_nothing = Rien n'attend votre accord.

changes_of_stock = Références modifiées : { $total }, dont à zéro : { $dropped }
changes_unpriced = Retirées de la vente, faute d'un prix que prend le pass Culture : { $count }
changes_code = EAN
changes_before = Avant
changes_after = Après
changes_cancelled = Séances annulées ({ $count })
changes_cancel_bookings = Leurs réservations seront annulées, définitivement.
changes_spared = Séances épargnées ({ $count })
changes_why_spared = L'export ne commence qu'après elles.
changes_others = Autres changements ({ $count })
showing_to_cancel = serait annulée
showing_closed = fermée
showing_stays = reste en vente
showing_moved = déplacée au { $date }
showing_added = ajoutée
showing_amended = modifiée
showing_now_unlimited = places désormais illimitées
showing_with_its_stake = { $fate }{ GIVEN($bookings) ->
    [yes] {" "}· { booking_count }
   *[no] {""}
}{ GIVEN($new_title) ->
    [yes] {" "}· à sa place : { $new_title }
   *[no] {""}
}

## La caisse

till_title = Caisse
till_field = Contremarque, saisie ou scannée
till_look_up = Vérifier
till_not_validated_yet = { $countermark } : pas encore validée.
till_validate = Valider
till_hand_over = Validée : vous pouvez remettre la réservation.
till_closed = La caisse demande une clé du pass Culture : `api_key`, sous [passculture].
picking_title = À mettre de côté
picking_nothing = Aucune réservation en cours.
picking_expires = Expire { $when }
picking_of_other_venues = Celles des autres lieux sont sur leur page.
slips_title = Fiches à imprimer
slips_how_to_print = Imprimez cette page (Ctrl+P), découpez, et glissez une fiche dans chaque livre.
slips_of_the_day = Les dernières 24 heures
slips_of_all = Toutes
slip_dates = Réservé le { $booked }{ GIVEN($until) ->
    [yes] , à garder jusqu'au { $until }
   *[no] {""}
}
slip_ask_for_the_code = Validez la contremarque avant de le remettre.

## La journée d'un lieu

day_title = Aujourd'hui
needs_title = À faire
need_nothing = Vous n'avez rien à faire.
need_held = Une lecture attend votre accord. D'ici là, rien ne change.
need_push = Le dernier envoi a échoué : { $cause }
need_details = Voir le détail
need_mend = Voir quoi corriger
need_names = Voir qui a réservé
need_not_taken = Voir ce qui n'est pas pris

errand_withdraw = Retirer ce lieu de la vente
errand_withdraw_effect = Plus rien ne pourra être réservé jusqu'à la reprise. Aucune réservation n'est annulée. Laissez ensuite la machine allumée un quart d'heure : le pass Culture peut mettre ce temps.
errand_withdraw_unknown = Retirer ces offres de la vente
errand_withdraw_unknown_effect = Toutes les offres par EAN qui ne sont pas dans l'export passent à 0, même celles saisies à la main. Aucune réservation n'est annulée.
errand_resume = Remettre ce lieu en vente
errand_resume_effect = Ce que contient le dernier bon export est remis en vente, moins ce qui est réservé.
errand_republish = Réactiver les offres
errand_republish_effect = Toutes les offres de l'export qui sont désactivées au pass Culture sont remises en vente, même si quelqu'un les a désactivées exprès.
errand_do_nothing = Ne rien faire
errand_done = C'est envoyé au pass Culture.
errand_under_way = L'envoi au pass Culture est en cours. Rechargez la page dans un moment.
errand_failed = Tout n'est peut-être pas parvenu au pass Culture : { $cause }

takings_title = Par semaine
takings_download = Télécharger pour la comptabilité (CSV)
takings_week = Semaine du
takings_booked = Réservé
takings_collected = Retiré
takings_cancelled = Annulé ou expiré
takings_booked_this_week = Réservé cette semaine
takings_collected_this_week = Retiré cette semaine
takings_sum = { $count } · { price_in_euros }
takings_none = Aucune réservation ces semaines-ci.
takings_caption = Les { $count } dernières semaines, en euros ; au plus { price_in_euros }
takings_columns = Du | Au | Réservations faites | Réservé (EUR) | Réservations retirées | Recette (EUR) | Réservations annulées ou expirées | Annulé ou expiré (EUR)

## Le programme d'une semaine

week_link = Voir le programme de la semaine
week_title = Sept jours à partir du { $first }
week_before = ← Semaine précédente
week_after = Semaine suivante →
week_is_empty = Aucune séance ces jours-ci.
week_next_showing = La prochaine a lieu le { $day }.
week_seats = Dans l'export
week_booked = Réservées
week_left = En vente
week_unlimited = illimité
week_cancelled = annulée
week_yet_to_close = encore en vente, à fermer
week_opens = la vente ouvre { $when }
offer_state_on_its_page = en vente, sur la page du film
offer_state_on_sale = en vente
offer_state_announced = annoncée
offer_state_awaits_moderation = en attente de modération
offer_state_turned_off = offre désactivée
offer_state_rejected = offre rejetée
offer_state_shut = complète ou fermée
offer_state_not_sent = absente du pass Culture

## Les offres scolaires

school_title = Offres scolaires
school_numbered = Offre { DIGITS($number) }
school_cancel = Annuler la réservation
school_archive = Archiver
school_leeway_all = Elle peut encore être modifiée dans le fichier.
school_leeway_dates = Seules ses dates peuvent être modifiées dans le fichier.
school_leeway_discount = Seuls ses effectifs peuvent être modifiés dans le fichier, et son prix baissé.
school_leeway_none = Elle ne peut plus être modifiée.
