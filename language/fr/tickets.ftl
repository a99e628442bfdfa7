### Les billets, et le contrôle à l'entrée.

showing_at = { $title }, { $start }
house_cancelled = annulée
house_postponed = reportée
seats_without_a_ticket = { $seats ->
    [one] { $seats } place sans billet
   *[other] { $seats } places sans billet
}

## L'état d'un billet, en un mot

ticket_valid = valable
ticket_admitted = entré
ticket_cancelled = annulé
ticket_never_booked = non abouti

## Le verdict : des phrases entières, pour la personne au contrôle

door_yes = OUI
door_no = NON
door_enter = Ce billet est valable.
door_unknown = Aucun billet n'a ce code. Si c'est une contremarque, passez-la en caisse ; sinon, cherchez le nom sur la liste de la séance.
door_already_in = Déjà entré : ce billet a été scanné le { $at }.
door_cancelled = Ce billet a été annulé.
door_never_booked = La réservation de ce billet n'a pas abouti.
door_showing_cancelled = La séance de ce billet est annulée.
door_showing_postponed = La séance de ce billet est reportée, et n'a pas encore de date.
door_another_showing = Ce billet est pour une autre séance.
door_showing = séance

## La console

door_title = Contrôle
door_field = Scannez ou tapez le code du billet
door_check = Vérifier
door_kept_for = Séance contrôlée
door_any_showing = Les séances du moment
door_lists = Le public attendu
door_nobody = Aucune séance à venir n'a de réservation.
guest_name = Nom
guest_tariff = Tarif
guest_ticket = Billet
guest_in = Entré
guest_unnamed = (nom inconnu)
guests_download = Télécharger en CSV
guests_tally = { $seats ->
    [one] { $seats } place réservée
   *[other] { $seats } places réservées
}{ $admitted ->
    [0] {""}
    [one] , { $admitted } entrée
   *[other] , { $admitted } entrées
}

## ticket list, ticket register

ticket_list_total = { $seats ->
    [0] Aucune place.
    [one] { $seats } place.
   *[other] { $seats } places.
}
tickets_need_a_key = des demandes de billets seraient refusées
    .mend = Réglez d'abord `hmac_key`, sous [passculture] ou pour chaque lieu
tickets_unregistered = le pass Culture ne sait pas où demander les billets
    .mend = Lancez `fournisseur ticket register URL`{ $for_film_pages ->
        [yes] , sans `--venue` : les pages des films l'exigent pour toute la clé
       *[no] {""}
    }
caution_cinema_system = tant qu'un cinéma est relié à Boost, Ciné Office, CGR ou EMS, même par un lien en pause, les séances envoyées d'ici paraissent normales mais ne peuvent pas être réservées
    .mend = S'il l'a été, faites supprimer ce lien : rien ici ne permet de le voir
caution_film_pages_in_beta = les pages des films passent par une route encore en bêta
    .mend = Cherchez une séance dans l'application après le premier envoi
caution_no_film_number = aucun film n'a de visa ni de numéro AlloCiné : aucun ne peut figurer sur sa page
    .mend = Ajoutez-le à l'export, ou nommez sa colonne : `columns.visa`, `columns.allocine`
tickets_need_https = les demandes de billets contiennent le nom des bénéficiaires
    .mend = Donnez une adresse qui commence par https://
tickets_registered = Le pass Culture demandera les billets à { $book }, et les annulera à { $cancel }
tickets_cleared = Le pass Culture ne demandera plus de billet à cette adresse.
