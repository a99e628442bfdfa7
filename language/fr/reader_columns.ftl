### Ce qui empêche de trouver un champ parmi les colonnes, et ce qui ne va pas dans tout un export.

## Les colonnes absentes ou douteuses

no_ean_column = aucune colonne ne contient d'EAN ou d'ISBN ({ $columns })
    .mend = Ajoutez le code-barres à l'export
no_quantity_column = la colonne des quantités est introuvable ({ $columns })
    .mend = { GIVEN($availability) ->
        [yes] { $availability } dit seulement s'il y a du stock : ajoutez le nombre d'exemplaires à l'export
       *[no] { CODE($columns) ->
            [columns_labelled] Ajoutez le stock à l'export
           *[other] Ajoutez une ligne d'en-tête à l'export
        }
    }
no_column_for_field = { column_of_field } est introuvable ({ $columns })
    .mend = Ajoutez-la à l'export
only_summary_dates = { $column } ne donne que la première, la prochaine ou la dernière date de chaque événement : les autres seraient perdues
    .mend = Exportez toutes les dates : demandez `timings` à OpenAgenda, avec `detailed=1`
no_known_column = aucune colonne n'a un nom connu ({ $columns })
    .mend = Ajoutez une ligne d'en-tête
no_category_source = rien n'indique la catégorie des événements
    .mend = Ajoutez-la à l'export, ou donnez-en une à tout le programme (`--category`, en ligne de commande)
no_such_column = `columns.{ $field }` vaut { $value }, mais { $columns }
    .mend = Corrigez le réglage, ou ajoutez cette colonne à l'export
several_price_lists = { $column } présente les mêmes exemplaires à plusieurs prix
    .mend = Gardez les lignes destinées au public, avec `filter`
no_such_filter_column = `filter` nomme la colonne { $name }, mais { $columns }
    .mend = Corrigez le réglage
no_such_header_line = `header` vaut { DIGITS($header) }, mais rien ne commence à cette ligne en haut du fichier
    .mend = Corrigez le réglage, ou retirez-le pour que l'en-tête soit cherché
ambiguous_column = { $candidates } peuvent chacune être { column_of_field }
    .mend = Dites laquelle, ou n'exportez que celle-là
several_venues_in_column = { $column } nomme plusieurs lieux, et tous ont été pris
    .mend = Gardez-en un seul avec `filter`
quantity_column_guessed = faute d'en-tête, le nombre à côté de chaque code a été pris pour son stock
    .mend = Vérifiez qu'il ne s'agit pas d'une commande, ou confirmez avec `columns.quantity`
price_column_without_tax = { $column } est un prix hors taxes : aucun prix n'est envoyé
    .mend = Exportez aussi le prix TTC, sous le nom `price_ttc`
price_column_may_be_total = { $column } a été lue comme le prix d'un exemplaire
    .mend = Si c'est le prix multiplié par la quantité, réglez `columns.price = false`
quantity_column_of_a_shop = { $column } a été prise pour le stock, sur la foi de son nom
    .mend = Vérifiez qu'elle compte les exemplaires de cette librairie, et confirmez avec `columns.quantity`
stock_without_price = aucun article n'a de prix : les livres sont proposés au prix de l'éditeur si le pass Culture le connaît, et le reste ne peut pas l'être
    .mend = Exportez le prix TTC, ou réglez `columns.price = false` s'il n'y en a pas
price_column_in_francs = { $column } est en francs CFP, et les prix ne sont pas convertis
    .mend = Exportez-les en euros : 1 000 francs valent 8,38 €
prices_may_be_cents = { $column } a été lue en euros, et la plupart de ses prix sont ronds et dépassent 300
    .mend = S'ils sont en centimes, réglez `price_scale = 100`. S'ils sont en francs CFP, exportez-les en euros
start_may_be_a_stamp = { $column } a été prise pour la date de la séance, mais compte les secondes, comme la date de publication d'une page
    .mend = Vérifiez que c'est bien la date de la séance
place_on_no_row = aucune ligne n'a la salle ou le lieu { $place }, dont `places` donne l'adresse
    .mend = S'il a des séances, écrivez son nom comme dans l'export
recurrence_not_followed = { $column } dit quels jours un événement revient, et n'est pas suivie
    .mend = Donnez sa date à chaque séance, ou exportez un agenda iCalendar
ignored_column = { $column } ressemble à { $field ->
        [price] un prix
        [count] une quantité
        [date] une date
        [room] une salle
        [version] une version
       *[other] un statut
    }, et n'est pas lue
    .mend = Si elle compte, nommez-la dans `columns` ; sinon, ajoutez-la à `ignore`
unknown_value = { $value }, dans { $column }, n'est pas une valeur connue : { $rows ->
        [one] sa ligne n'est pas mise
       *[other] ses { $rows } lignes ne sont pas mises
    } en vente
    .mend = Si elle veut dire « en vente », réglez `{ $setting }`
inherited_value = { $value }, dans { $column }, n'est pas une valeur connue ; { $rows ->
        [one] sa ligne reste
       *[other] ses { $rows } lignes restent
    } en vente, comme avant la mise à jour
    .mend = Si c'est juste, réglez `{ $setting }` ; sinon, corrigez l'export
copies_not_available = { $rows ->
        [one] { $rows } ligne a des exemplaires, mais n'est pas mise
       *[other] { $rows } lignes ont des exemplaires, mais ne sont pas mises
    } en vente à cause de { $value }, dans { $column }
    .mend = S'ils sont bien en rayon, réglez `{ $setting }`
more_unknown_values = { $column } a d'autres valeurs de ce genre (au moins { $values }), sur { $rows ->
        [one] { $rows } ligne
       *[other] { $rows } lignes
    }
    .mend = Si elle ne dit pas ce qui est en vente, ajoutez-la à `ignore`

## Les noms des colonnes

column_labelled = { $label } (colonne { DIGITS($position) })
column_nested = { $label }
column_numbered = la colonne { DIGITS($position) }
column_and_next = { $first } et { $next }
columns_labelled = les colonnes sont { $labels }{ $has_more ->
    [yes] , etc.
   *[no] {""}
}
columns_unlabelled = il n'y a pas d'en-tête, et les lignes ont { $cells ->
    [one] { $cells } case
   *[other] { $cells } cases
}
used_column = { GIVEN($label) ->
    [yes] { column_of_field } { $label }
   *[no] { column_of_field }
}
column_of_field = la colonne { $field ->
    [code] du code
    [ean] de l'EAN
    [quantity] de la quantité
    [committed] des exemplaires réservés
    [price] du prix
    [valid_until] de fin de validité
    [title] du titre
    [status] du statut
    [uid] de l'identifiant
    [timing_uid] de l'identifiant de séance
    [start] de la date
    [address] de l'adresse
    [place] du lieu
    [version] de la version
    [sales_open] d'ouverture des ventes
    [hour] de l'heure
    [end] de la fin
    [end_hour] de l'heure de fin
    [duration] de la durée
    [room] de la salle
    [seats] des places
    [tariff] du tarif
    [category] de la catégorie
    [description] de la description
    [image] de l'image
    [image_credits] du crédit photo
    [accessibility] de l'accessibilité
    [tags] des mots-clés
    [edd_code] du code EDD
    [registration] de la billetterie
    [updated_at] de la mise à jour
   *[other] `{ $field }`
}

## Tout un export

empty_export = l'export est vide
    .mend = Vérifiez qu'il est allé jusqu'au bout
no_article_in_export = aucune ligne n'est un article en vente avec un EAN
    .mend = Vérifiez que l'export est complet et qu'il contient les codes-barres ; `fournisseur check` dit ce qui est écarté
no_showing_in_export = aucune ligne n'est une séance
    .mend = Vérifiez que l'export est complet
most_rows_rejected = { $rejected ->
        [one] { $rejected } ligne sur { $rows } est rejetée
       *[other] { $rejected } lignes sur { $rows } sont rejetées
    }
    .mend = { GIVEN($first) ->
        [yes] { $rejected ->
            [one] Sur cette ligne, { first_rejected }
           *[other] Sur cette ligne, la première d'entre elles, { first_rejected }
        }
       *[no] Lancez `fournisseur check` sur cet export pour savoir pourquoi
    }
first_rejected = { $may_take_a_setting ->
    [yes] { CAUSE($first) }. Corrigez l'export
   *[no] { $first }
}
many_rounded_eans = { $count } EAN sont illisibles
    .mend = Sur cette ligne, la première concernée, { $first }
untrusted_dates = les dates ne sont pas fiables
    .mend = Ici, { CAUSE($first) }. Corrigez l'export
most_events_without_category = la plupart des événements n'ont pas de catégorie connue
    .mend = Employez des mots connus, ou donnez une catégorie à tout le programme
products_without_french_price = { $count ->
    [one] { $count } article a des prix, mais pas de prix TTC unique en euros pour la France : il est proposé au prix fixé par l'éditeur
   *[other] { $count } articles ont des prix, mais pas de prix TTC unique en euros pour la France : ils sont proposés au prix fixé par l'éditeur
}
read_called_off = la lecture a été interrompue
    .mend = Relancez-la

## Les réglages avec lesquels une lecture ratée a été refaite, et a réussi

fault_with_advice = { $fault }. { $advice }
advice = Avec { $settings }, la lecture donne { $gives }{ $rejected ->
    [0] {""}
    [one] {"\u00A0"}; { $rejected } ligne est rejetée
   *[other] {"\u00A0"}; { $rejected } lignes sont rejetées
}
advised_setting = `{ $setting }`
advice_gives_stock = { $references } { $references ->
    [one] référence
   *[other] références
} et { $copies } { $copies ->
    [one] exemplaire
   *[other] exemplaires
}{ advice_example }
advice_stock_line = { $ean } ({ $copies } en stock{ GIVEN($price) ->
    [yes] , à { $price } €
   *[no] {""}
})
advice_gives_programme = { $showings } { $showings ->
    [one] séance
   *[other] séances
} pour { $events } { $events ->
    [one] événement
   *[other] événements
}{ advice_example }
advice_showing = { $title }, { $start }
advice_example = { GIVEN($example) ->
    [yes] , par exemple { $example }
   *[no] {""}
}

## Un profil

no_such_profile = aucun profil ne s'appelle { $name }
    .mend = Donnez le chemin d'un fichier ou d'un dossier de profils, ou l'un de ces noms : { $known }
profile_unreadable = le profil { $file } est illisible : { $cause }
profile_too_large = le profil { $file } dépasse la limite de { $limit }
    .mend = Vérifiez que c'est le bon fichier
not_a_profile = la ligne { DIGITS($line) } de { $file } ne convient pas à un profil ({ $detail })
    .mend = Corrigez-la
no_such_profile_field = le profil { $file } donne une colonne à { $field }, qui n'est pas un champ
    .mend = Prenez l'un de ceux-ci : { $known }
profile_of_another_kind = le profil { $file } est fait pour une autre sorte d'export
    .mend = Corrigez son `kind`, ou choisissez-en un autre
profile_without_header = le profil { $file } n'a pas de `header` pour reconnaître un export
    .mend = Donnez-lui-en un, ou nommez ce fichier-là dans `profile`
