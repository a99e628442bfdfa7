### L'installation et les corrections : les pages, et leur équivalent au terminal.

## La commande

setup_open_this = Ouvrez ce lien dans un navigateur, sur cette machine. Il ne sert qu'une fois.
setup_waiting = Rien n'est envoyé au pass Culture, et { $path } n'est pas écrit, avant votre clic sur Démarrer. Ctrl+C abandonne.
setup_has_written = { $path } est écrit. { $is_packaged ->
    [yes] Le service démarre.
   *[no] Le service tourne ici, jusqu'à Ctrl+C.
}
setup_needs_sudo = seul root peut écrire la configuration du service installé
    .mend = Lancez `sudo fournisseur setup`, ou indiquez un fichier à vous par --config FICHIER

## Toutes les pages

setup_title = Installation de fournisseur
setup_steps = Étapes
setup_step_export = Export
    .title = Où est votre export ?
setup_step_columns = Colonnes
    .title = Est-il bien compris ?
setup_step_refresh = Mises à jour
    .title = Comment arriveront les prochains exports ?
setup_step_key = Clé
    .title = Se relier au pass Culture
setup_step_venue = Lieu
    .title = De quel lieu s'agit-il ?
setup_step_review = Démarrer
    .title = Vérifiez, puis démarrez
setup_continue = Continuer
setup_refused = Cela n'a pas fonctionné :
setup_no_such_choice = ce choix n'est pas proposé
setup_page_outdated = les réponses ont changé depuis l'affichage de la page
    .mend = Vérifiez celle-ci, puis recommencez
setup_wrong_host = Cette page ne répond qu'à 127.0.0.1 et à localhost.
setup_needs_the_link = { $is_spent ->
    [yes] Ce lien a déjà servi. Continuez dans le navigateur qui l'a ouvert. Si ce n'était pas vous, arrêtez
   *[no] Ouvrez le lien affiché dans le terminal. Pour en avoir un autre, arrêtez
} `fournisseur setup` par Ctrl+C et relancez-le.

## L'export

setup_export_intro = C'est le fichier où votre caisse ou votre billetterie liste tout le stock, ou toutes les séances à venir. Rien n'est mis en vente avant la dernière étape.
setup_drop_title = Déposez le fichier
setup_drop_label = Glissez-le ici, ou choisissez-le : CSV, Excel, XML, agenda…
setup_name_title = Ou dites où il se trouve
setup_source_label = Son chemin sur cette machine, ou son adresse
    .hint = Par exemple `/srv/exports/stock.csv`, `https://…` ou `sftp://…`
setup_login_title = Si le serveur demande qui vous êtes
setup_username = Identifiant
setup_password = Mot de passe
setup_host_key = Empreinte du serveur SFTP
    .hint = Laissez vide la première fois : elle s'affichera, pour que vous la confirmiez.
setup_read_it = Le lire
setup_no_source = aucun chemin ni aucune adresse n'a été donné
setup_refresh_intro = Le fichier déposé est une copie, qui ne sera jamais mise à jour. Pour ne vendre que ce que vous avez, fournisseur a besoin de chaque nouvel export.
setup_saved_title = Il est enregistré sur cette machine
setup_saved_text = Ou dans un dossier partagé qu'elle voit. Il est relu dès qu'il change.
setup_saved_label = Où votre logiciel l'enregistre
    .hint = Le chemin complet, par exemple `/srv/exports/stock.csv`
setup_saved_button = Le lire à cet endroit
setup_sent_title = Il sera envoyé ici
setup_sent_text = Le fichier déposé est mis en vente comme premier export : il doit être du jour. La dernière page donne la commande qui envoie les suivants ; vous pourrez aussi les déposer dans la console.
setup_sent_remote = Ils viendront d'un autre ordinateur : les accepter depuis le réseau
setup_sent_button = Les faire envoyer

## Les colonnes

setup_reads_as = Il donne { $summary }{ $rejected ->
    [0] .
    [one] {"\u00A0"}; 1 ligne est rejetée.
   *[other] {"\u00A0"}; { $rejected } lignes sont rejetées.
}
setup_does_not_read = Il ne peut pas être lu tel quel :
setup_needs_a_category = C'est un programme. Choisissez ci-dessous le genre d'événements, puis relisez-le.
setup_about_title = L'export
setup_kind_label = Il contient
setup_kind = { $is_stock ->
    [yes] Un stock (livres, disques)
   *[no] Un programme de séances
}
setup_zone_label = Heure locale
setup_zone = { $zone ->
    [America_Guadeloupe] Guadeloupe
    [America_Martinique] Martinique
    [America_Cayenne] Guyane
    [America_Miquelon] Saint-Pierre-et-Miquelon
    [Indian_Reunion] La Réunion
    [Indian_Mayotte] Mayotte
    [Pacific_Noumea] Nouvelle-Calédonie
    [Pacific_Wallis] Wallis-et-Futuna
    [Pacific_Tahiti] Tahiti
   *[other] France métropolitaine
}
setup_category_label = Genre d'événements
setup_category = { $category ->
    [movie_screening] Séances de cinéma
    [performing_arts] Spectacles
    [meeting] Rencontres
    [exhibition] Expositions
    [museum_tour] Visites
    [museum_guided_tour] Visites guidées
    [museums_and_heritage] Musées et patrimoine
    [art_practice] Ateliers
    [game] Jeux
   *[none] Selon l'export
}
setup_contact_label = Adresse e-mail pour les spectateurs
    .hint = Le pass Culture l'exige pour les spectacles.
setup_not_an_email = ce n'est pas une adresse e-mail
setup_dropped_file = le fichier déposé
setup_suggestions = Ce que vous pouvez faire
setup_unknown_value = Seulement si vous savez que c'est bien son sens : { CAUSE($warning) }.
setup_fallbacks = Quand l'export ne le dit pas
setup_seats_label = Places pour le pass Culture à chaque séance
    .hint = Sans colonne de places ni nombre ici, la vente est illimitée.
setup_price_label = Le prix d'une place
    .hint = Par exemple `6,50`. Une séance sans prix n'est pas mise en vente.
setup_image_label = Le lien d'une image
    .hint = Le pass Culture ne montre pas un événement qui n'en a pas.
setup_not_seats = le nombre de places doit être entier
setup_not_a_price = ce n'est pas un prix
setup_not_a_link = l'image doit avoir une adresse publique, qui commence par https://
setup_first_rows = Les premières lignes
setup_columns_intro = Au-dessus de chaque colonne, ce qui y a été reconnu. En cas d'erreur, changez-le. { $is_stock ->
    [yes] Le prix doit être le prix public TTC.
   *[no] Les places doivent être celles qui restent.
}
setup_read_again = Le relire avec ces choix
setup_field_twice = deux colonnes ont été choisies pour « { $field } »
    .mend = N'en gardez qu'une
excerpt_column = { GIVEN($label) ->
    [yes] { $label }
   *[no] Colonne { $position }
}
excerpt_unread = non lue
excerpt_field = { $field ->
    [ean] EAN ou ISBN
    [uid] n° d'événement
    [tariff] nom du tarif
    [image] affiche
   *[other] { detected_column }
}

## La clé et le lieu

setup_key_intro = Demandez une clé d'API au pass Culture, et reliez-y votre lieu dans l'espace pro. Pour l'instant, la clé ne sert qu'à lister vos lieux et à consulter le catalogue.
setup_key_known = Une clé a déjà été acceptée.
setup_service_label = Pour quel service est la clé ?
setup_service = { $service ->
    [integration] Intégration, pour les essais : les jeunes ne voient rien
    [production] Production : le vrai pass Culture
    [other] Une autre adresse
   *[none] Je n'ai pas encore de clé
}
setup_service_url = Cette autre adresse
setup_two_services = une adresse est remplie, mais « Une autre adresse » n'est pas coché
    .mend = Cochez-le, ou effacez l'adresse
setup_key_label = Clé d'API
    .hint = Elle est gardée dans un fichier privé sur cette machine, et ne sera plus jamais affichée.
setup_key_button = Trouver mes lieux
setup_no_key_text = Sans clé, vous pouvez essayer tout le reste. Rien ne sera envoyé au pass Culture.
setup_no_key_button = Continuer sans clé
setup_not_a_key = une clé s'écrit en un seul mot, sans espace ni accent
    .mend = Collez-la de nouveau
setup_unknown_key = le pass Culture ne connaît pas cette clé
    .mend = Collez-la de nouveau, et vérifiez pour quel service elle vaut
setup_url_not_plain = cette adresse ne doit contenir ni mot de passe ni paramètre
setup_no_venue_linked = la clé est bonne, mais aucun lieu doté d'un SIRET n'y est relié
    .mend = Reliez le vôtre à ce logiciel dans l'espace pro, puis recommencez
setup_venues_linked = { $count ->
    [one] 1 lieu est relié à cette clé.
   *[other] { $count } lieux sont reliés à cette clé.
}{ $unnumbered ->
    [0] {""}
   *[other] {" "}Ceux qui n'ont pas de SIRET ne peuvent pas être choisis ({ $unnumbered } de plus).
}
setup_venue_label = Votre lieu
setup_choose = Choisissez…
setup_no_venue_chosen = aucun des lieux reliés n'a été choisi
setup_siret_label = Son SIRET
    .hint = 14 chiffres
setup_name_label = Son nom
setup_venue_button = Voir ce qui sera mis en vente

## Ce qui sera mis en vente

setup_on_sale = Sera mis en vente
setup_off_sale = Ne sera pas mis en vente
setup_nothing_left_out = Rien n'est écarté.
forecast_things = { $count } { $is_stock ->
    [yes] { $count ->
        [one] référence
       *[other] références
    }
   *[no] { $count ->
        [one] séance
       *[other] séances
    }
}
forecast_on_sale = { $is_sure ->
    [yes] { forecast_things }
   *[no] Au plus { forecast_things }
}
forecast_left_out = { $is_whole ->
    [yes] { forecast_things }
   *[no] Dans l'échantillon, { forecast_things }
} : { $why }
forecast_rejected = { $count ->
    [one] 1 ligne est rejetée
   *[other] { $count } lignes sont rejetées
}
forecast_row = { GIVEN($line) ->
    [yes] Ligne { DIGITS($line) } : { $fault }.
   *[no] { $fault }.
}
forecast_values = Les valeurs qui écartent des lignes de la vente
forecast_more = … et { $count } de plus
forecast_not_pushed = Sans clé, rien n'est envoyé, et le pass Culture n'a pas pu dire ce qu'il accepte.
forecast_catalogue_unknown = Le catalogue du pass Culture n'a pas pu être consulté, et en acceptera peut-être moins : { $cause }.
forecast_catalogue_asked = Seul un échantillon de { $asked } références a été cherché dans le catalogue du pass Culture, qui en refuse { $refused }. Après le démarrage, la console listera ses refus pour tout le stock.
forecast_moderation = La modération du pass Culture peut retenir un événement. La console le dira.
forecast_caution = Attention : { $caution }.
outlook_sold_out = aucun exemplaire en stock
outlook_too_dear = le prix dépasse les { $highest } € du pass Culture
outlook_past = la date est passée
outlook_called_off = annulation ou fermeture dans l'export
outlook_full = il ne reste aucune place
outlook_showing_unpriced = pas de prix, or le pass Culture en exige un
outlook_needs_a_contact = aucune adresse e-mail n'a été donnée pour les spectateurs
outlook_showing = { $title }, { $start }
outlook_showing_on_sale = { $showing } : { price_in_euros }, { GIVEN($seats) ->
    [yes] { $seats ->
        [one] 1 place
       *[other] { $seats } places
    }
   *[no] places ILLIMITÉES
}
outlook_stock_change = { $ean } : { $before } → { $after }
outlook_moved = déplacée, elle était le { $date }
outlook_seats = places : { GIVEN($before) ->
    [yes] { $before }
   *[no] illimitées
} → { GIVEN($after) ->
    [yes] { $after }
   *[no] illimitées
}

## Le démarrage

setup_start = Démarrer
setup_start_writes = Ce bouton écrit `{ $path }`, et lance le service{ $is_packaged ->
    [yes] , maintenant et à chaque démarrage de la machine.
   *[no] .
}
setup_start_sends = { GIVEN($url) ->
    [yes] { $is_real ->
        [yes] Vos offres sont aussitôt mises en vente sur le vrai pass Culture.
       *[no] Vos offres sont aussitôt envoyées à { $url }.
    }
   *[no] Rien ne sera envoyé au pass Culture.
}
setup_folder_hidden = Le service ne voit pas `{ $folder }` : les dossiers personnels et temporaires lui sont cachés. Faites enregistrer l'export ailleurs, par exemple dans `/srv/exports`, et indiquez-le à cet endroit.
setup_folder_forbidden = Le service n'a pas le droit de lire l'export. Dans un terminal, lancez `sudo setfacl -R -m u:fournisseur:rX,d:u:fournisseur:rX { $folder }`, et vérifiez qu'il peut entrer dans les dossiers au-dessus.
setup_service_cannot_read = le service ne pourrait pas lire l'export
    .mend = La marche à suivre est au-dessus du bouton Démarrer
setup_systemctl_failed = systemctl a échoué ({ $cause })
    .mend = `sudo journalctl -u fournisseur` dira peut-être pourquoi
setup_console_silent = sa console ne répond pas
setup_first_upload_failed = Le fichier déposé n'a pas été pris ({ $cause })
    .mend = Déposez-le de nouveau dans la console
setup_first_upload_unsent = Le fichier déposé n'a pas été gardé
    .mend = Déposez-le de nouveau dans la console
setup_over = { $runs ->
    [yes] C'est en route
   *[no] Il reste une étape
}
setup_runs = { $is_pushed ->
    [yes] Le service envoie vos offres au pass Culture. La console montre où il en est.
   *[no] Le service lit votre export, et n'envoie rien au pass Culture tant qu'il n'a pas de clé.
}
setup_does_not_run = La configuration est écrite, mais le service n'a pas démarré : { $cause }. Pour le démarrer, lancez ceci dans un terminal :
setup_open_console = Ouvrir la console
setup_console_address = L'adresse de la console, à garder dans vos favoris : `{ $console }`
setup_from_now_on = Par la suite
setup_file_written = Vos réponses sont dans `{ $path }`, et les secrets dans le dossier `secrets`, à côté.
setup_runs_in_a_terminal = Le service tourne dans le terminal où vous avez commencé, et ne repart pas seul après un arrêt ou un redémarrage de la machine. Vos offres restent alors en vente sans être mises à jour. Pour le relancer :
setup_add_alerts = Pour être prévenu par e-mail quand il faut agir, remplissez `[alerts.email]` dans ce fichier.
setup_send_title = Envoyer les prochains exports
setup_send_why = { $is_stock ->
    [yes] Rien n'est mis à jour tant qu'un export n'est pas envoyé. S'il n'en vient aucun pendant deux jours, une alerte est donnée, puis votre stock est retiré de la vente.
   *[no] Rien n'est mis à jour tant qu'un export n'est pas envoyé : d'ici là, une séance annulée ou complète reste en vente.
}
setup_send_how = Faites lancer ceci après chaque export, avec votre fichier à la place de `export.csv`{ $is_remote ->
    [yes] {" "}et l'adresse de cette machine sur le réseau à la place de `{ setup_this_machine }`
   *[no] {""}
}. Sous Windows, écrivez `curl.exe`.
setup_this_machine = CETTE-MACHINE
setup_send_secret = À la place de `SECRET`, mettez ce qu'affiche cette commande :
setup_send_by_hand = Chaque export reçu compte comme neuf : n'en renvoyez jamais un ancien. Vous pouvez aussi en déposer un dans la console, à la main.

## Au terminal

ask_source = Le chemin de l'export, ou son adresse :
ask_column = Le numéro d'une colonne à changer{ $has_advice ->
    [yes] , ou la lettre d'une correction
   *[no] {""}
}{ $reads ->
    [yes] , ou Entrée si tout est juste :
   *[no] {" "}(Ctrl+C abandonne) :
}
ask_field = Que contient « { $column } » ?
ask_contact = Une adresse e-mail pour les spectateurs, exigée pour les spectacles ; ou Entrée :
ask_fallback = { $question }, ou Entrée :
ask_url = Son adresse :
ask_key = La clé d'API (elle ne s'affiche pas) :
ask_name = Son nom, ou Entrée :
ask_part_of_a_name = Une partie du nom de votre lieu, ou son SIRET :
ask_number = Son numéro :
ask_to_write = Écrire { $path } ? Rien n'est envoyé avant le démarrage du service. [O/n]
ask_unanswered = une question est restée sans réponse : rien n'a été écrit

## Les corrections

mend_link = Voir les lignes en cause, et comment corriger
mend_title = Corriger la lecture
mend_nothing_to_mend = La dernière lecture était bonne : il n'y a rien à corriger.
mend_reads_well = la lecture est bonne : il n'y a rien à corriger
mend_reads_well_now = L'export se lit bien à présent. Revenez en arrière, et faites-le relire.
mend_being_tried = L'export est relu avec chaque réglage qui pourrait convenir. Les résultats s'afficheront ici d'eux-mêmes.
mend_look_again = Actualiser
mend_try_again = Refaire les essais
mend_rows = { $are_rejected ->
    [yes] Les premières lignes en cause
   *[no] Les premières lignes, et ce qui est lu dans chaque colonne
}{ GIVEN($source) ->
    [yes] {" "}(source { $source })
   *[no] {""}
}
mend_why_rows_fail = Ce qui ne va pas dans les lignes
mend_tried = Les corrections essayées
mend_look_first = Une lecture peut réussir sans être juste : regardez les exemples avant de choisir.
mend_none_helps = Aucun réglage n'y remédie. S'il y a une erreur, elle est dans l'export lui-même, ou dans la façon d'y accéder.
mend_publishes = La lecture serait publiée
mend_is_held = La lecture attendrait encore votre accord : { $reason }
mend_fails = La lecture échouerait : { CAUSE($cause) }
mend_gives = Elle donne { $summary }{ GIVEN($example) ->
    [yes] , par exemple { $example }
   *[no] {""}
}{ $rejected ->
    [0] {""}
    [one] {"\u00A0"}; 1 ligne est rejetée
   *[other] {"\u00A0"}; { $rejected } lignes sont rejetées
}
mend_changes = Par rapport à ce qui est en vente : { $summary }.
mend_label_setting = réglage
mend_label_effect = effet
mend_apply = Appliquer cette correction
mend_or_approve = Si l'export est juste tel quel, voir ce que son approbation changerait
mend_on_every_node = Seule la configuration de ce nœud est modifiée. Faites le même changement sur les autres.
mend_by_hand = `{ $path }` ne peut pas être modifié d'ici : { $why }.
mend_run_this = Pour l'appliquer, lancez ceci dans un terminal, sur la machine du service :
mend_or_paste = Ou modifier le fichier à la main
mend_paste_this = Mettez ceci { $place }, à la place du réglage du même nom s'il existe (ou en plus, si c'est une liste), puis lancez `{ $reload }`. Un changement à la main accepte aussi la perte de toute autre colonne.
mend_in_feed = sous `{ $table }` du lieu { $siret }
mend_in_source = sous le `{ $table }` de { $source }, pour le lieu { $siret }
mend_written = C'est écrit { $place }. Un service en marche en tient compte une fois rechargé : `sudo systemctl reload fournisseur`.
mend_nothing_changed = Rien n'a été modifié.
mend_overtaken = Cette correction n'a plus l'effet qui était affiché. Voici où en sont les choses.
mend_needs_a_file = ce service a été lancé sans fichier de configuration : il n'y en a pas à corriger
mend_finds_no_table = la section du flux est introuvable dans la configuration
mend_not_taken_up = la correction est écrite, mais le service n'en a pas tenu compte : { $cause }
reload_unanswered = il n'a pas répondu
    .mend = Rechargez-le
feed_just_mended = La correction est inscrite dans la configuration, et l'export a été relu.
config_file_changed = le fichier a changé depuis son chargement
config_file_read_only = le service ne peut que le lire
config_file_unwritable = la configuration n'a pas pu être remplacée ({ $cause })
    .mend = Il faut peut-être `sudo`

## Ce que fait un réglage

meaning_column = Lire « { excerpt_field } » dans la colonne { GIVEN($label) ->
    [yes] { $label }
   *[no] { $position }
}
meaning_words = Compter { $words }
meaning_word = { $word } pour { $copies }
meaning_accept = Mettre en vente les lignes marquées { $values }
meaning_category = Classer les événements dans : { $name }
meaning_part = Ne lire que { $part }
meaning_decimal = Prendre { $mark } pour le séparateur décimal
meaning_fixed_quantity = Compter { $copies } exemplaire de chaque article
meaning_check_digit = Accepter les EAN dont le dernier chiffre est faux
meaning_date_order = Inverser le jour et le mois
meaning_all_day = Prendre une date sans heure pour la journée entière
meaning_drafts = Mettre aussi en vente les brouillons et les articles archivés
meaning_second_hand = Mettre aussi en vente l'occasion
meaning_other = Régler { $setting }
