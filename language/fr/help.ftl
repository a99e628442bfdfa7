### `--help`. Une commande est un message, et chacun de ses arguments un attribut.

help = Tient le pass Culture à jour du stock d'une librairie ou du programme d'une salle
    .long_about =
        { help }.

        Toutes les commandes fonctionnent, que le service tourne ou non.
help_exit_statuses = Code de sortie : 0 c'est fait, 1 échec, 2 commande mal écrite, 3 une lecture attend votre accord, 4 vous n'avez pas confirmé ; à partir de 10, voyez docs/bookings.md.

## Les titres, auxquels clap ajoute un deux-points

help_usage = Utilisation :
help_commands_heading = Commandes{"\u00A0"}
help_arguments_heading = Arguments{"\u00A0"}
help_options_heading = Options{"\u00A0"}
help_standalone_heading = Sans configuration{"\u00A0"}
help_value = { $name ->
    [ADDRESS] ADRESSE
    [BARCODE] CODE
    [CATEGORY] CATÉGORIE
    [CITY] COMMUNE
    [COMMAND] COMMANDE
    [COUNTERMARK] CONTREMARQUE
    [EMAIL] E-MAIL
    [FILE] FICHIER
    [FOLDER] DOSSIER
    [NAME] NOM
    [NUMBER] NUMÉRO
    [OFFER_ID] OFFRE
    [POSTAL_CODE] CODE_POSTAL
    [SETTING] RÉGLAGE
    [TOKEN] JETON
    [ZONE] FUSEAU
   *[other] { $name }
}

## Ce que prennent plusieurs commandes

help_arguments =
    .config = La configuration [par défaut : ./fournisseur.toml, sinon /etc/fournisseur/fournisseur.toml] [variable : FOURNISSEUR_CONFIG]
    .log_format = La forme du journal : text, json ou journald [par défaut : journald sous systemd, sinon text] [variable : FOURNISSEUR_LOG_FORMAT]
    .language = Parler français ou anglais [par défaut : la langue du terminal ; l'anglais dans un script]
    .help = Afficher l'aide
    .version = Afficher la version
    .siret = Le lieu ; inutile s'il n'y en a qu'un
    .venue = La même chose, sous forme d'option
    .stocks = Seulement son stock
    .events = Seulement son programme
    .json = Afficher du JSON
    .yes = Ne pas demander confirmation
    .dry_run = Montrer ce qui serait fait, sans rien changer
    .settings = Un réglage de la configuration, comme --set columns.ean=5 ; peut se répéter
    .category = La catégorie des événements qui n'en ont pas, par exemple movie_screening
    .timezone = Le fuseau horaire du lieu [par défaut : Europe/Paris, ou Pacific/Noumea pour un RIDET]
    .countermark = Saisie au clavier, ou scannée sur le QR code
    .email = L'adresse du jeune, pour l'ancienne validation sans clé
    .offer_id = Le numéro de l'offre, pour le même usage
    .id = Son identifiant dans le fichier, ou son numéro au pass Culture

## Les commandes

help_help = Afficher cette aide, ou celle d'une commande
help_setup = Tout régler dans le navigateur, de l'export à la mise en route
    .port = Le port de la page d'installation, sur cette machine [par défaut : un port libre]
    .console_port = Le port de la console [par défaut : 8081, ou le suivant s'il est pris]
    .api_port = Le port de l'API [par défaut : 8080, ou le suivant s'il est pris]
help_mend = Essayer les réglages qui peuvent corriger une lecture en échec ou en attente
    .apply = Écrire celui-ci dans la configuration, si son effet est toujours celui qui a été montré
help_init = Examiner un export, et écrire la configuration qui lui convient
    .file = Un export du stock ou du programme
    .siret = Le SIRET du lieu, ou son RIDET. Avec lui, ou hors d'un terminal, aucune question n'est posée
    .name = Le nom du lieu
    .events = Le fichier est un programme [par défaut : selon son contenu]
help_demo = Essayer : une librairie et un cinéma imaginaires, un faux pass Culture, et la console
help_serve = Faire tourner le service : lectures, envois, console et API
    .listen = L'adresse d'écoute, à la place de celle de la configuration [par défaut : 127.0.0.1:8080]
    .siret = Servir un seul lieu, sans fichier de configuration
    .stocks = Son stock
    .events = Son programme
    .token = Le jeton que doivent envoyer les clients
    .state = Où garder les données [par défaut : un dossier temporaire, effacé à l'arrêt]
help_sync = Lire l'export et le publier maintenant
help_check = Montrer comment un fichier, ou chaque export configuré, serait lu ; ne rien publier
    .file = Un fichier ou une adresse web à essayer, sans configuration
    .events = Le fichier est un programme, pas un stock
help_status = Montrer où en est chaque stock et chaque programme
help_approve = Publier la lecture en attente, ou annuler les séances en doute
    .read = N'approuver que si la lecture en attente porte toujours ce numéro, donné par `diff`
    .all = Annuler aussi les séances d'avant le premier jour de l'export
    .same = Dire que c'est le même spectacle sous un autre titre, et garder ses réservations
help_diff = Montrer ce que changerait la lecture en attente, ou ce qu'a changé la dernière version
    .from = Comparer depuis cette version [par défaut : l'avant-dernière]
    .to = Comparer à cette version [par défaut : celle en service]
    .all = Montrer tous les changements, et pas seulement les 100 premiers
help_rollback = Remettre en service une ancienne version, jusqu'au prochain changement de l'export
    .to = Le numéro de la version, donné par `status` [par défaut : la précédente]
help_export = Écrire une version sur la sortie standard
    .snapshot = Le numéro de la version, donné par `status` [par défaut : celle en service]
    .json = Écrire le JSON de l'API plutôt que du CSV
help_push = Envoyer au pass Culture ce qui a changé
    .verify = Tout comparer aussi à ce qu'a le pass Culture, et montrer ce qu'il vend d'autre
    .republish = Vérifier, et réactiver les offres désactivées
    .all = Montrer toutes les étapes et tous les refus, et pas seulement les 50 premiers
help_withdraw = Retirer un lieu de la vente au pass Culture, en gardant ses réservations
    .siret = Le lieu, même s'il n'est plus dans la configuration
    .undo = Le remettre en vente
    .unknown = Ne retirer que les livres et disques en vente qui ne sont pas dans l'export
help_booking = Voir les réservations, et valider les contremarques
help_booking_list = Montrer ce qui attend d'être retiré : la liste à mettre de côté
    .venue = Seulement celles de ce lieu
    .all = Aussi celles qui sont terminées
    .offline = Ne pas interroger d'abord le pass Culture
    .csv = Écrire du CSV
    .json = Écrire du JSON
help_booking_show = Montrer la réservation d'une contremarque, et si elle peut être validée
help_booking_use = Valider une contremarque
help_booking_keep = Défaire une validation ; le lieu ne sera pas remboursé
help_booking_cancel = Annuler une réservation, définitivement
help_booking_register = Dire au pass Culture où envoyer ses notifications
    .url = L'adresse publique de ce service, comme https://example.org/notifications
    .venue = Pour ce lieu seulement [par défaut : pour tous les lieux de la clé]
    .clear = Arrêter les notifications
help_ticket = Émettre des billets, et les contrôler à l'entrée
help_ticket_list = Montrer qui est attendu à chaque séance
    .venue = Seulement pour ce lieu
    .all = Aussi les séances passées et les billets annulés
    .offline = Ne pas interroger d'abord le pass Culture
    .csv = Écrire du CSV
    .json = Écrire du JSON
help_ticket_check = Laisser entrer le porteur d'un billet, une seule fois ; ne sort avec 0 que dans ce cas
    .barcode = Tel qu'il est scanné, ou tapé
help_ticket_register = Dire au pass Culture où demander les billets
    .url = L'adresse publique de ce service, comme https://example.org
    .venue = Pour ce lieu seulement [par défaut : pour tous les lieux de la clé]
    .clear = Retirer l'adresse, quand aucune séance à venir n'a plus de billets
help_school = Tenir les offres scolaires à jour de leur fichier
    .venue = Seulement ce lieu
help_school_sync = Créer les offres du fichier, et modifier ce qui a changé
    .venue = { help_school.venue }
help_school_list = Montrer les offres, leur état et celui de leur réservation
    .venue = { help_school.venue }
    .json = Afficher du JSON, avec l'historique de chaque offre
help_school_cancel = Annuler la réservation d'une classe, définitivement
    .venue = { help_school.venue }
help_school_archive = Archiver une offre, définitivement
    .venue = { help_school.venue }
help_school_schools = Trouver le code UAI d'un établissement
    .venue = { help_school.venue }
    .name = Une partie de son nom
    .city = Sa commune
    .postal_code = Son code postal
    .uai = Son code, pour le vérifier
help_school_domains = Montrer les domaines artistiques, et leurs dispositifs nationaux
    .venue = { help_school.venue }
help_school_levels = Montrer les niveaux scolaires
    .venue = { help_school.venue }
help_alert = Essayer les alertes
help_alert_test = Envoyer un essai à chaque destinataire, et dire s'il est parti
    .venue = Le lieu dont on prévient les destinataires [par défaut : le premier]
help_backup = Sauvegarder les données dans un nouveau dossier, même quand le service tourne
    .folder = Le dossier à créer
help_restore = Restaurer une sauvegarde dans un emplacement vide ; rien n'est envoyé avant une nouvelle lecture
    .folder = La sauvegarde
help_migrate = Déménager les données en service vers un emplacement vide, de SQLite à PostgreSQL par exemple
    .folder = L'ancien dossier de `state`
help_completions = Afficher les complétions pour un shell
    .shell = bash, elvish, fish, powershell ou zsh
help_man = Écrire les pages de manuel dans un dossier
    .folder = Où les écrire

## Une commande mal écrite

usage_unknown_argument = « { $argument } » n'est pas prévu ici
usage_unknown_command = la commande « { $command } » n'existe pas
usage_no_command = il manque une commande après « { $command } »
usage_missing =
    il manque :
      { $argument }
usage_repeated = « { $argument } » est donné plusieurs fois
usage_conflict = « { $argument } » ne va pas avec « { $other } »
usage_no_value = il manque la valeur de « { $argument } »
usage_not_a_choice =
    « { $value } » ne convient pas pour « { $argument } »
      {"["}valeurs possibles : { $choices }]
usage_bad_value = { GIVEN($why) ->
    [yes] « { $value } » ne convient pas pour « { $argument } » : { $why }
   *[no] « { $value } » ne convient pas pour « { $argument } »
}
usage_needless_value = « { $argument } » ne prend pas la valeur « { $value } »
usage_unreadable = la commande est illisible
usage_tip = Vouliez-vous écrire « { $similar } » ?
usage_see_help = Pour en savoir plus, ajoutez --help.
unknown_language = écrivez fr ou en
