### Ce qu'une lecture a détecté, et pourquoi elle a écarté des lignes.

## Ce qui est détecté

detected_source = source
detected_file = fichier
detected_download = téléchargement
detected_pages = pages
detected_requests = requêtes
detected_join = jointure
detected_compression = compression
detected_format = format
detected_encoding = encodage
detected_separator = séparateur
detected_sheet = feuille
detected_record = élément lu
detected_header = en-tête
detected_profile = profil
detected_column = { $field ->
    [ean] EAN
    [quantity] quantité
    [price] prix
    [valid_until] fin de validité
    [title] titre
    [kind] support
    [status] statut
    [uid] identifiant
    [timing_uid] n° de séance
    [start] date
    [hour] heure
    [end] fin
    [end_hour] heure de fin
    [duration] durée
    [room] salle
    [seats] places
    [capacity] jauge
    [tariff] tarif
    [category] catégorie
    [image_credits] crédit photo
    [accessibility] accessibilité
    [tags] mots-clés
    [edd_code] code EDD
    [registration] billetterie
    [updated_at] mise à jour
    [year] année
    [filter] filtre
    [committed] réservés
    [currency] devise
    [minor_unit] décimales
    [handle] produit
    [view] langue
    [record_id] n° de fiche
    [place] lieu
    [condition] état
    [availability] disponibilité
    [second_hand] occasion
    [brand_new] neuf
    [withdrawn] retiré
    [sold] vendu
    [in_stock] en stock
    [out_of_stock] épuisé
    [all_day] journée entière
    [duration_in_seconds] durée
    [on_sale] en vente
    [cancelled] annulé
    [postponed] reporté
    [sold_out] complet
    [hidden] masqué
    [remarks] remarques
    [image_folder] image
    [image_file] image
    [director] réalisation
    [author] auteur
    [performer] interprète
    [allocine] n° AlloCiné
    [trailer] bande-annonce
    [sales_open] début de vente
    [sales_close] fin de vente
    [address] adresse
    [postal_code] code postal
    [city] ville
   *[other] { $field }
}
detected_ignored = non lues

## Ce qui a été trouvé

found_not_modified = inchangé depuis le précédent
found_join = { $source }, par { $column } ; sans correspondance : { $rows } ici, { $spare } là-bas
found_separator = { $name ->
    [semicolon] point-virgule
    [comma] virgule
    [tab] tabulation
   *[space] espace
}
found_header = { GIVEN($line) ->
    [yes] ligne { DIGITS($line) }
   *[no] aucun
}
found_profile = { $name } ({ $id })
found_fallback = ou à défaut { $column }
found_fixed_quantity = toujours { $quantity }
found_no_price = aucun : les livres sont proposés au prix fixé par l'éditeur
found_ignored = { $names }{ $more ->
    [0] {""}
    [one] , et une autre
   *[other] , et { $more } autres
}

## Pourquoi une ligne est écartée

skipped_draft_or_archived = brouillon ou archivé
skipped_filtered_out = hors du filtre
skipped_no_code = sans code
skipped_no_showing = sans séance
skipped_no_partner = sans correspondance
skipped_past = séance passée
skipped_not_published = non publié
skipped_second_hand = occasion
skipped_gone = vendu ou sorti du stock
skipped_header_or_footer = en-tête ou pied de page
skipped_own_code = code propre à la librairie
skipped_repeated = fiche répétée
skipped_unknown_value = valeur inconnue

## Ce qui distingue certaines des lignes lues

rows_added_up = { $rows } { $rows ->
    [one] ajoutée
   *[other] ajoutées
} à une autre ligne du même article
rows_of_one_showing = { $rows } pour la même séance qu'une autre ligne
rows_off_sale = { $rows } sans rien à vendre
rows_postponed = { $rows } { $rows ->
    [one] reportée
   *[other] reportées
}
rows_cancelled = { $rows } { $rows ->
    [one] annulée
   *[other] annulées
}
rows_with_value = { $value } dans { $column } : { $rows } { $rows ->
    [one] ligne
   *[other] lignes
}
