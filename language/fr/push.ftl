### Les envois, et le retrait de la vente.

## Pourquoi un article ou un événement n'est pas pris

not_in_catalogue = il n'est pas au catalogue du pass Culture
article_not_in_catalogue = { not_in_catalogue }
    .mend = { article_mend }
not_a_book_or_record = ce n'est ni un livre papier, ni un CD, ni un vinyle
    .mend = { article_mend }
article_mend = Pour un DVD, une partition ou un livre audio, exportez son titre et son support, ou indiquez-les dans `columns`
offer_made_by_hand = il a déjà une offre, créée à la main ou par un autre logiciel, et une seconde vendrait deux fois ses exemplaires
    .mend = Tenez à jour le stock de cette offre dans l'espace pro
excluded_by_terms = les conditions du pass Culture l'excluent, ou il n'est pas encore paru
product_rejected = la modération du pass Culture a rejeté son offre
product_refused = le pass Culture le refuse : { $reply }
product_without_price = il n'a pas de prix, et le pass Culture en exige un
price_above_pass_culture = son prix de { $price } € dépasse les 300 € du pass Culture
price_above_new_caledonia = son prix de { $price } € dépasse les { $highest } € du pass Culture en Nouvelle-Calédonie
    .mend = S'il est en francs CFP, exportez les prix en euros
offer_turned_off = son offre est désactivée au pass Culture, et le reste
    .mend = `fournisseur push --republish` la réactive
event_rejected = la modération du pass Culture l'a rejeté
event_awaits_moderation = il attend la modération du pass Culture, et sera modifié ensuite
tickets_refused = l'offre ne peut pas être créée avec billets : { $cause }
    .mend = Lancez `fournisseur ticket register URL`, si ce n'est déjà fait
event_needs_a_contact = sa catégorie demande une adresse de contact pour le public
    .mend = Réglez `booking_contact`
event_category_is_fixed = sa catégorie ne peut plus changer depuis sa publication, et reste { $category }
event_image_left_out = son image a été écartée : { $cause }
event_extra_left_out = une partie de sa description a été écartée : { $cause }
address_refused = ses séances à l'adresse { $address } ne sont pas en vente : { $cause }
    .mend = Vérifiez l'adresse. Si elle est juste, donnez sa latitude et sa longitude, dans l'export ou dans `places`
not_on_its_page = il est vendu comme un événement ordinaire, et non sur la page du film : { $cause }
page_not_in_catalogue = le catalogue du pass Culture ne semble pas avoir de film de ce numéro
page_unapplied = le pass Culture n'a pas appliqué la demande
page_refused = { $cause }
page_full = une page accepte 850 dates et 10 tarifs
page_tickets_unregistered = les billets ne sont pas déclarés pour toute la clé
    .mend = Lancez `fournisseur ticket register URL`, sans `--venue`
page_shared = cette page a des séances d'un autre logiciel
page_without_tickets = le pass Culture a créé cette page sans billets
page_rejected = la modération du pass Culture a rejeté cette page
page_other_film = au catalogue du pass Culture, son numéro est celui de « { $title } »
    .mend = Vérifiez son visa, ou son numéro AlloCiné. Si l'on vous demande ensuite si c'est le même spectacle, répondez oui
page_no_number = l'export ne lui donne ni visa ni numéro AlloCiné
sale_never_opens = la vente de certaines séances ouvre après sa clôture, ou après leur début
    .mend = Vérifiez leurs dates de vente
date_deleted_elsewhere = sa séance du { $start } a été supprimée au pass Culture, mais pas d'ici ; places qui étaient réservées : { $seats }
    .mend = Ces réservations sont annulées. Si la séance a lieu, leurs titulaires doivent réserver à nouveau
showings_without_price = certaines séances n'ont pas de prix
    .mend = Ajoutez-le à l'export, ou réglez `price`
too_many_dates_to_push = le pass Culture accepte { $most } dates par événement : les dernières sont écartées
too_many_prices_to_push = le pass Culture accepte { $most } tarifs par événement : certaines séances ne sont pas en vente

## Pourquoi le pass Culture n'est pas à jour

read_back_fails = ses offres ne peuvent pas être vérifiées : { $cause }
upserts_not_applied = il accuse réception des envois pour { push_references }, sans les appliquer
    .mend = Contactez son assistance
stock_mostly_unpriced = vente impossible pour { push_references } en stock, faute d'un prix d'au plus 300 € (199,98 € en Nouvelle-Calédonie)
    .mend = Vérifiez la colonne du prix

## Les étapes d'un envoi

step_send_line = { $ean }  { $copies } à { $price } €
step_create_offer = création de l'offre
step_change_offer = modification de l'offre ({ $keys })
step_delete_date = { $seats ->
    [0] SUPPRESSION de la séance du { $start }, sans place réservée
    [one] SUPPRESSION de la séance du { $start }, ce qui annule { $seats } place réservée
   *[other] SUPPRESSION de la séance du { $start }, ce qui annule { $seats } places réservées
}
step_move_date = report de la séance du { $start } au { $new_start }
step_close_date = fermeture de la séance du { $start }, qui garde ses réservations
step_change_date = modification des places ou du prix de la séance du { $start }
step_add_dates = { $count ->
    [one] ajout d'une date
   *[other] ajout de { $count } dates
}
step_add_dates_to_page = { $count ->
    [one] demande d'une date sur la page du film
   *[other] demande de { $count } dates sur la page du film
}

## Ce que coûte une suppression

stake_with_seats = { $seats ->
    [one] { booking_count } ({ $seats } place)
   *[other] { booking_count } ({ $seats } places)
}

## Ce qui est envoyé

push_references = { $count ->
    [one] { $count } référence
   *[other] { $count } références
}
push_events = { $count ->
    [one] { $count } événement
   *[other] { $count } événements
}
push_entries = { $subject ->
    [stocks] { push_references }
    [events] { push_events }
   *[school] { school_offers }
}

# La terminaison d'un participe qui s'accorde avec ce qui est envoyé.
push_agreement = { $subject ->
    [events] {""}
   *[other] e
}{ $count ->
    [one] {""}
   *[other] s
}

## push

push_has_no_feed = aucun lieu n'est réglé pour l'envoi
    .mend = Ajoutez `push = true` sous [[venue]]
push_awaits_a_read = rien n'est envoyé avant une lecture réussie de la source
    .mend = Lancez `fournisseur sync`
push_awaits_a_poll = avec des données neuves ou restaurées, il faut d'abord relever les réservations
    .mend = Quand le pass Culture répondra, lancez `fournisseur sync`, puis refaites l'envoi
push_goes_on = Ce qui a été envoyé n'est pas perdu : le prochain essai reprendra là.
push_nothing_to_send = rien à envoyer
push_sent = { push_entries } envoyé{ push_agreement }
push_would_send = { $count ->
    [one] { push_entries } serait envoyé{ push_agreement }
   *[other] { push_entries } seraient envoyé{ push_agreement }
}
push_drifted = { $count ->
    [one] { push_entries } ne correspondait plus à notre envoi
   *[other] { push_entries } ne correspondaient plus à nos envois
}
push_queued = { $count ->
    [one] { push_entries } attend peut-être encore son tour au pass Culture : revérifiez dans 15 minutes
   *[other] { push_entries } attendent peut-être encore leur tour au pass Culture : revérifiez dans 15 minutes
}
push_unknown_offer = { $ean } : en vente, mais pas dans la source
push_unknown_to_do = si vous n'avez pas créé ces offres vous-même, lancez `fournisseur withdraw { $siret } --unknown`
push_label_bookings = réservations
push_label_read_back = vérification
push_label_unknown = offre inconnue

## withdraw

withdraw_has_no_key = { $siret } n'a pas de `api_key` : rien n'a été retiré
    .mend = Remettez le lieu dans la configuration, avec sa clé
withdraw_has_no_feed = il n'y a rien de tel pour { $siret }, ni dans la configuration ni dans les données de fournisseur
    .mend = Vérifiez le SIRET. Si les données ont été perdues, remettez d'abord le lieu dans la configuration
withdraw_asks = { $venue } : tout retirer de la vente au pass Culture ? Les réservations sont gardées.
withdraw_asks_of_unknown = { $venue } : mettre à 0 toutes les offres à EAN qui ne sont pas dans la source, même celles saisies à la main ?
withdraw_reads_the_source = La source n'a pas encore été lue. Lecture en cours, pour savoir ce qu'il reste à retirer…
withdraw_cannot_read = La lecture n'a pas abouti : des offres sont peut-être ENCORE en vente. `fournisseur withdraw { $siret } --unknown` les retire toutes.
withdraw_is_only_queued = Le pass Culture n'applique pas tout de suite les changements d'un stock. Avant d'éteindre cette machine pour de bon, relancez cette commande dans 15 minutes : elle les confirmera.
withdraw_undone = { $was_withdrawn ->
    [yes] { $venue } : le retrait de la vente est levé.
   *[no] { $venue } : il n'y avait pas de retrait à lever.
}
withdraw_undone_without_push = Ses offres restent à 0 tant que ce lieu n'a pas `push = true` dans la configuration.
