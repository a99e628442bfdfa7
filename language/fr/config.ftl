### Ce qui peut être faux dans la configuration.

misconfigured =
    { $file }, ligne { DIGITS($line) } : { GIVEN($key) ->
        [yes] `{ $key }` : { $mistake }
       *[no] { $mistake }
    }.
      { DIGITS($line) } | { $excerpt }
config_unreadable = la configuration { $file } ne peut pas être lue ({ $cause })
    .mend = Créez-en une par `fournisseur setup` ou `fournisseur init EXPORT`, ou indiquez-la par --config FICHIER
config_too_large = { $file } dépasse { $mib } Mio, la limite pour une configuration
config_siret_of_zeros = le `siret` d'un lieu n'est fait que de zéros
    .mend = Inscrivez son vrai SIRET dans la configuration
config_exposed = d'autres machines peuvent joindre { $address }, et le lieu { $siret } n'a pas de jeton
    .mend = Réglez `token`, écoutez sur 127.0.0.1, ou réglez `allow_unauthenticated = true`
set_needs_a_value = --set { $setting } : écrivez CLÉ=VALEUR
file_name_not_utf8 = le nom du fichier contient des caractères illisibles
    .mend = Renommez-le

## Secrets

setting_missing = `{ $key }` est introuvable : { $cause }
token_missing = le jeton du lieu { $siret } est introuvable : { $cause }
console_password_missing = le `password` de la console est introuvable : { $cause }
venue_password_missing = le `password` de { $siret } est introuvable : { $cause }
venue_password_twice = le `password` de { $siret } est aussi celui d'un autre lieu, ou de la console
    .mend = Donnez à chacun le sien
mail_password_missing = le `password` de la messagerie est introuvable : { $cause }

## Syntaxe

config_curly_quotes = cette ligne contient des guillemets ou des espaces de traitement de texte
    .mend = Retapez-les dans un éditeur simple, avec des guillemets droits (")
config_backslash = les barres obliques inverses de cette ligne ne passent pas entre guillemets doubles
    .mend = Écrivez ce chemin entre apostrophes
config_not_toml = cette ligne est mal écrite, ou répète un réglage
    .mend = Écrivez réglage = "texte", une seule fois par section
config_key = { GIVEN($table) ->
    [yes] le réglage `{ $key }` n'existe pas sous [{ $table }]
   *[no] le réglage `{ $key }` n'existe pas
}
config_misspelt_key = { config_key }
    .mend = Vouliez-vous écrire `{ $meant }` ? Sinon, retirez-le
config_unknown_key = { config_key }
    .mend = Retirez-le ou déplacez-le ; les réglages possibles ici sont { $known }
config_not_a_table = il faut ici une section, et une seule
    .mend = Écrivez [{ $table }], puis ses réglages

## La forme d'une valeur

config_not_a_flag = écrivez true (oui) ou false (non), sans guillemets
config_not_text = écrivez un texte, entre guillemets droits
config_not_a_number = écrivez un nombre entier de { DIGITS($least) } à { DIGITS($most) }, sans guillemets
config_not_a_choice = choisissez parmi { $choices }
config_not_a_list = écrivez une liste, comme ["un", "autre"]
config_not_pairs = écrivez des noms et leurs valeurs, comme {"{"} nom = "valeur" {"}"}
not_a_siret = un SIRET compte 14 chiffres, et un RIDET calédonien s'écrit comme "0 123 456.001"
config_not_a_siret = { not_a_siret }
config_not_a_secret = écrivez le secret entre guillemets, ou dites où il est : {"{"} file = "chemin" {"}"}, {"{"} env = "NOM" {"}"} ou {"{"} credential = "nom" {"}"}
config_not_an_address = écrivez une adresse et un port, comme "127.0.0.1:8080"
config_not_a_zone = ce fuseau horaire est inconnu ; essayez "Europe/Paris" ou "Indian/Reunion"
config_no_unit = écrivez une durée avec son unité, comme "90s", "48h" ou "2d" (2 jours)
config_not_a_span = écrivez une durée de 1 ms à 10 ans, comme "90s", "48h" ou "2d" (2 jours)
config_not_a_column = écrivez le nom de la colonne entre guillemets, son rang à partir de 1, ou false
config_not_a_header = écrivez le numéro de la ligne d'en-tête, ou false s'il n'y en a pas
config_not_a_sheet = écrivez le nom de la feuille entre guillemets, ou son rang à partir de 1
config_not_a_filter = écrivez les valeurs à garder pour chaque colonne, comme {"{"} "Magasin" = "Port" {"}"}
config_not_a_profile_name = écrivez le nom ou le chemin d'un profil entre guillemets, ou false
config_not_accepted_values = écrivez pour chaque colonne les valeurs qui veulent dire « en vente », comme {"{"} "État" = ["Défraîchi"] {"}"}
config_not_columns = écrivez une liste de colonnes, comme ["Prix promo", 7]
config_not_a_command = écrivez le programme et ses arguments en liste, comme ["./export", "--all"] : aucun shell ne les découpe
config_not_prices = écrivez "9,50", ou {"\"Plein : 12 ; Réduit : 8\""}
config_not_a_place = écrivez chaque lieu comme "3 rue Haute, 21000 Dijon", ou comme { "{" } address = "…", latitude = 47.32, longitude = 5.04 { "}" }
config_not_a_public_link = écrivez un lien qui commence par https://, avec le nom d'un site, sans mot de passe ni espace
config_not_mailboxes = écrivez une adresse e-mail entre guillemets, ou une liste d'adresses
config_not_a_mailbox = écrivez chaque adresse comme "caisse@example.org"
config_not_a_public_key = ce n'est pas une clé publique Ed25519
    .mend = Recopiez-la depuis la documentation du pass Culture
config_not_an_offer_category = écrivez "SEANCE_CINE", ou {"{"} category = "CONCERT", musicType = "ROCK" {"}"}
config_not_a_database = écrivez postgres://compte:motdepasse@machine/base, avec {"%2F"} à la place d'un / dans le mot de passe
config_empty_path = ce réglage est vide
    .mend = Indiquez un chemin
config_empty_secret = ce réglage est vide
    .mend = Remplissez-le, ou retirez la ligne
config_empty_command = ce réglage est vide
    .mend = Indiquez un programme
config_url_as_path = c'est une adresse web
    .mend = Écrivez-la dans `url`

closed_too_many = la liste dépasse { $most } fermetures
    .mend = Retirez les plus anciennes
closed_not_a_day = « { $entry } » n'est pas un jour
    .mend = Écrivez "dimanche", "2027-12-25" ou "2027-08-01..2027-08-21"
closed_backwards = « { $entry } » finit avant de commencer
    .mend = Écrivez d'abord le premier jour
closed_too_long = « { $entry } » dure plus d'un an
    .mend = Vérifiez ces dates
closed_always = le lieu ne serait jamais ouvert
    .mend = Pour cesser de vendre, utilisez `withdraw`

schedule_unreadable = cet horaire est illisible
    .mend = { schedule_never.mend }
schedule_never = ce jour n'arrive jamais
    .mend = Écrivez minute, heure, jour, mois et jour de la semaine : "0 3 * * *" veut dire chaque nuit à 3 h

## Ce que les valeurs disent ensemble

config_no_venue = aucun lieu n'est déclaré
    .mend = Ajoutez une section [[venue]], avec son `siret`
config_no_siret = ce lieu n'a pas de `siret`
    .mend = Ajoutez-le
config_siret_twice = un autre lieu a déjà ce SIRET
    .mend = Réunissez les deux
config_too_long = ce texte dépasse { $most } caractères
    .mend = Raccourcissez-le
config_tickets_need_more = avec `tickets = true`, ce lieu doit être envoyé au pass Culture, ses réservations suivies, et il faut une clé pour vérifier les demandes de billets
    .mend = Sous [[venue]], mettez `push = true` et ne désactivez pas `bookings` ; sous [passculture], réglez `hmac_key`
config_film_pages_need_tickets = sur la page d'un film, le pass Culture demande un billet à chaque réservation
    .mend = Mettez aussi `tickets = true`
config_nothing_to_serve = ce lieu n'a rien à proposer
    .mend = Ajoutez [venue.stocks], [venue.events] ou [venue.school], avec un `path`
config_no_source = rien ne dit où est l'export
    .mend = Ajoutez `path`, `url`, `command`, `upload` ou `recipe`
config_several_sources = il faut choisir entre `path`, `url`, `command` et `upload`
    .mend = Pour plusieurs sources, écrivez une section `source` pour chacune
config_source_beside_sources = une autre source est indiquée hors des sections `source`
    .mend = Déplacez-la dans une section `source`
config_needs_a_url = ce réglage ne sert qu'avec une `url`
    .mend = Retirez-le
config_needs_a_source = ce réglage se place à côté d'un `path`, d'une `url` ou d'une `command`
    .mend = Retirez-le
config_not_for_a_database = ce réglage ne sert pas pour une base de données
    .mend = Retirez-le
config_query_of_a_command = ce réglage sert pour une base de données, pas pour une `command`
    .mend = Retirez-le
config_query_of_an_upload = un export reçu est un fichier : il ne prend pas de requête
    .mend = Retirez-la
config_upload_of_school_offers = les offres scolaires ne s'envoient pas ainsi
    .mend = Indiquez leur fichier avec `path`
config_not_join_keys = il faut ici une colonne des lignes précédentes, et celle de cette source qui lui répond
    .mend = Écrivez par exemple `{ "{" } film = "id" { "}" }`
config_not_a_body = il faut ici un texte, ou une table de textes, de nombres entiers et de secrets
    .mend = Pour un nombre à virgule, écrivez tout le contenu en un seul texte
config_not_a_site = il faut ici l'adresse d'un site, sans paramètres
    .mend = Écrivez par exemple "https://example.org"
config_body_and_form = il faut choisir entre `body` et `form`
    .mend = Retirez l'un des deux
config_login_without_url = `login` n'a pas d'`url`
    .mend = Ajoutez l'adresse qui délivre le jeton
config_incomplete_client = OAuth2 demande à la fois `client_id` et `client_secret`
    .mend = Ajoutez ce qui manque
config_token_in_two_places = il faut choisir entre `header` et `parameter` pour le jeton
    .mend = Retirez l'un des deux
config_join_to_nothing = il n'y a pas de source plus haut à laquelle joindre celle-ci
    .mend = Placez-la après la section de cette source
config_join_of_nothing = rien ne dit où sont les lignes à joindre
    .mend = Ajoutez `path`, `url`, `command` ou `upload` ; ou, pour le même document, `record`, `sheet` ou `entry`
config_each_without_placeholder = la requête ne se sert pas de cette colonne
    .mend = Mettez { $placeholder } dans `url`
config_recipe_lacks = la recette { $recipe } demande { $keys }
    .mend = Ajoutez ce qui manque
config_recipe_has_no_seats = { $recipe } ne dit pas combien il reste de places
    .mend = Mettez-en de côté pour le pass Culture dans la billetterie, et indiquez leur nombre avec `seats`
config_needs_a_key = il faut pour cela une clé du pass Culture
    .mend = Réglez `url` sous [passculture], et `api_key` au même endroit ou pour ce lieu
config_venue_unrecognisable = rien ne permettrait de reconnaître les notifications de ce lieu
    .mend = Réglez `api_key`, ou son `venue_id`
config_no_pass_culture_url = il manque `url`
    .mend = Indiquez l'adresse du pass Culture : celle des essais, ou celle de la production
config_key_in_the_clear = la clé circulerait en clair
    .mend = Donnez une adresse qui commence par https://
config_image_not_a_link = le pass Culture doit pouvoir télécharger l'image
    .mend = Donnez un lien qui commence par https://
config_lease_too_short = le stock expirerait entre deux renouvellements
    .mend = Donnez au moins une heure ; "3d" (3 jours) convient presque toujours
config_incomplete_tls = TLS demande deux fichiers PEM
    .mend = Indiquez-les par `certificate` et `key`
config_host_not_bare = écrivez seulement les noms, comme ["caisse.local"]
config_console_unguarded = d'autres machines pourraient ouvrir cette console
    .mend = Réglez `password`, ou écoutez sur 127.0.0.1 sans `hosts`
config_venue_password_alone = le mot de passe d'un lieu ne protège rien tant que la console est ouverte à tous
    .mend = Réglez un autre `password` sous [console]
config_incomplete_mail = pour envoyer des e-mails, il faut `server`, `from` et `to`
    .mend = Ajoutez ce qui manque
config_server_not_bare = écrivez seulement son nom, et son port dans `port`
config_mail_in_the_clear = seul un serveur installé sur cette machine peut se passer de TLS
    .mend = Retirez cette ligne
config_incomplete_login = `username` et `password` vont ensemble
    .mend = Donnez les deux
