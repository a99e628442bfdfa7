### Ce qui ne va pas dans une case, une ligne ou un événement.

## Les cases d'un stock

bad_ean = l'EAN { $cell } { $error }
    .mend = { CODE($error) ->
        [ean_rounded] Refaites l'export avec cette colonne au format texte, sans l'enregistrer depuis Excel
        [ean_check_digit] Corrigez le code, ou réglez `check_digit = false`
       *[other] Corrigez le code, ou laissez la case vide
    }
empty_quantity = la quantité { number_empty }
    .mend = Remplissez-la, avec 0 s'il n'y en a pas. { this_is_article }
bad_quantity = la quantité { $cell } { $error }
    .mend = { CODE($error) ->
        [number_not_a_count] Corrigez-la, ou donnez-lui une valeur dans `quantity_words`
       *[other] { number_mend }
    }. { this_is_article }
bad_price = le prix { $cell } { $error }
    .mend = { number_mend }. { this_is_article }
bad_currency = la devise { $cell } n'est pas l'euro
    .mend = Exportez les prix en euros. { this_is_article }
decimals_in_scaled_price = le prix { $cell } a des décimales, alors que `price_scale` est réglé
    .mend = Corrigez l'un ou l'autre. { this_is_article }
bad_valid_until = la fin de validité { $cell } { $error }
    .mend = { GIVEN($article) ->
        [yes] { date_mend }. { this_is_article }
       *[no] { date_mend }
    }
this_is_article = Il s'agit de l'article { $article }

## Les cases d'un programme

empty_title = le titre est vide
    .mend = Remplissez-le, sur chaque ligne
empty_date = la date est vide
    .mend = Remplissez-la
bad_date = la date { $cell } { $error }
    .mend = { date_mend }
bad_hour = l'heure { $cell } { $error }
    .mend = { date_mend }
bad_end = la fin { $cell } { $error }
    .mend = { date_mend }
date_without_hour = la date { $cell } n'a pas d'heure
    .mend = Ajoutez l'heure, ou réglez `all_day = true` si ces dates durent toute la journée
ends_before_start = la séance du { $cell } finit avant d'avoir commencé
    .mend = Corrigez sa fin
bad_seats = le nombre de places { $cell } { $error }
    .mend = { number_mend }
wrong_weekday = dans { $cell }, le jour de la semaine ne va pas avec la date ; c'est la date qui est retenue
    .mend = Vérifiez-la
ignored_duration = la durée { $cell } est illisible : la durée par défaut la remplace
    .mend = Écrivez-la comme 1h45
ignored_end = la fin { $cell } n'est ni une date ni une heure : elle est ignorée
    .mend = Corrigez-la
ignored_tariff = le prix { $cell } n'a pas été compris
    .mend = Écrivez-le comme 9,50 ou comme Plein : 12 € ; Réduit : 8 €
ignored_category = la catégorie { $cell } est inconnue : elle est ignorée
    .mend = Dites à quoi elle correspond dans `category_words`
ignored_sales_date = la date de vente { $cell } est illisible : elle est ignorée
    .mend = Écrivez-la ainsi : 14/03/2031 10:00
bad_address = il manque à l'adresse { $cell } sa rue, son code postal ou sa ville
    .mend = Écrivez-la ainsi : 3 rue Haute, 21000 Dijon, ou donnez-la dans `places`
undated_showings = l'événement dure jusqu'au { $until }, mais seule sa première séance a une date
    .mend = Donnez sa date à chaque séance
run_taken_as_daily = { $cell } a été lu comme une séance par jour
    .mend = S'il y a des jours de relâche, donnez sa date à chaque séance
run_without_days = { $cell } dure plus d'un mois, ou compte des relâches, et rien ne dit quels jours ont une séance
    .mend = Donnez sa date à chaque séance
cell_day = { $day }

## Ce qui suit la case, dans ces phrases. Les nombres et les dates se passent d'accord.

ean_rounded = a été arrondi par un tableur, et ses derniers chiffres sont perdus
ean_check_digit = a une clé de contrôle fausse
ean_not_a_code = n'est ni un EAN, ni un ISBN, ni un UPC

number_empty = est vide
number_not_a_count = n'est pas un nombre entier
number_not_an_amount = n'est pas un montant en euros
number_ambiguous = se lit de deux façons : le séparateur peut marquer les décimales ou les milliers
number_negative = est en dessous de zéro
number_too_large = dépasse la limite de { $limit }
number_mend = { CODE($error) ->
    [number_empty] Remplissez la case, avec 0 s'il n'y en a pas
    [number_not_an_amount] Écrivez le montant comme 18,90
    [number_ambiguous] Écrivez ce nombre autrement, ou réglez `decimal = ","` ou `decimal = "."`
    [number_too_large] Vérifiez que c'est la bonne colonne
   *[other] Corrigez cette valeur
}

date_not_a_date = est illisible
date_impossible = désigne un jour ou une heure qui n'existe pas
date_swapped = a le jour et le mois inversés, et c'est peut-être le cas des autres dates
date_mend = { CODE($error) ->
    [date_not_a_date] Écrivez une date comme 14/03/2038, et une heure comme 20h30
    [date_swapped] Corrigez cette date, ou réglez `date_order` sur "month_first" ou "day_first", selon la source
   *[other] Corrigez cette valeur
}

## Ce qui suit une case déjà nommée

bad_number_value = { $error }
    .mend = { number_mend }
bad_date_value = { $error }
    .mend = { date_mend }
bad_flag_value = ne veut dire ni oui ni non
    .mend = Écrivez true ou false
bad_duration_value = n'est pas une durée
    .mend = Écrivez une durée comme 90 ou 1h30
value_without_hour = n'a pas d'heure
    .mend = Ajoutez l'heure

## Les lignes

shifted_row = la ligne a { $cells } cases pour { $columns ->
        [one] { $columns } colonne
       *[other] { $columns } colonnes
    } : ses valeurs sont peut-être décalées
    .mend = Mettez entre guillemets toute case qui contient le séparateur
wrong_line_length = la ligne a { $length ->
        [one] { $length } caractère
       *[other] { $length } caractères
    } au lieu de { $expected }
    .mend = Refaites l'export
ean_on_two_titles = { $article } figure aussi ligne { DIGITS($first_line) }, sous un autre titre ; les deux lignes sont comptées
    .mend = Vérifiez les deux codes
record_repeated = { $rows ->
        [one] cette ligne répète une autre fiche de { $article }, et n'y a pas été ajoutée
       *[other] { $rows } lignes répètent une autre fiche, comme celle-ci pour { $article }, et n'y ont pas été ajoutées
    }
    .mend = S'il s'agit d'autres exemplaires, nommez la colonne qui les distingue avec `columns.place`

## Les événements

title_or_id_too_long = le titre ou l'identifiant dépasse la limite de { $limit } octets
    .mend = Raccourcissez-le
room_or_id_too_long = le nom de la salle ou l'identifiant de la séance dépasse la limite de { $limit } octets
    .mend = Raccourcissez-le
description_too_long = la description dépasse la limite de { $limit } octets
    .mend = Raccourcissez-la
showing_id_taken = une autre séance de cet événement a le même identifiant
    .mend = Donnez à chacune le sien
showings_told_apart = des lignes de { $title } ont la même heure et pas de salle, et ont été prises pour plusieurs séances parce qu'elles diffèrent par l'une de ces colonnes : { $columns }
    .mend = S'il n'y a qu'une séance, ajoutez cette colonne à `ignore` ; sinon, exportez la salle
showing_has_too_many_tariffs = cette séance a plus de { $limit } tarifs
    .mend = Gardez les principaux
event_without_category = { $title } n'a pas de catégorie connue
    .mend = Donnez-lui-en une, ou réglez `category` pour tout le programme
event_without_image = { $title } n'a pas d'image : le pass Culture ne l'affichera pas
    .mend = Donnez-lui un lien vers une image, ou réglez `image` pour tout le programme

## Les entrées d'un agenda

calendar_start_missing = il manque la date de début (DTSTART)
    .mend = Donnez une date à cette entrée
bad_calendar_date = { $value } n'est pas une date
    .mend = Écrivez une date comme 20380314T203000
unknown_calendar_zone = le fuseau horaire { $zone } est inconnu
    .mend = Exportez l'agenda en Europe/Paris, ou en UTC
bad_recurrence_rule = la règle de répétition { $rule } est inutilisable ({ $detail })
    .mend = Corrigez-la
series_too_long = la série a plus de { $limit } séances
    .mend = Faites-la finir plus tôt
