### Ce qui peut aller mal autour des stocks et des programmes.

unforeseen = erreur imprévue ({ $cause })
task_crashed = une tâche s'est arrêtée brutalement
    .mend = Signalez cette panne, avec le journal
file_unreadable = { $path } ne peut pas être lu ({ $cause })
    .mend = Vérifiez le chemin, et qui a le droit de le lire

## Le service

cannot_listen = impossible d'écouter sur { $address } ({ $cause })
    .mend = Arrêtez le programme qui l'occupe, ou changez `listen`
reload_needs_restart = `state` ou une adresse d'écoute a changé : il faut redémarrer le service
tls_no_certificate = { $path } ne contient aucun certificat
    .mend = Donnez la chaîne complète, au format PEM
tls_no_key = { $path } ne contient aucune clé privée
    .mend = Donnez-la au format PEM, sans phrase secrète
tls_mismatch = { $key } ne va pas avec { $certificate }
    .mend = Donnez la clé et le certificat délivrés ensemble

## Les données

state_damaged = les données de fournisseur sont abîmées ({ $part })
    .mend = Restaurez une sauvegarde, ou déplacez-les pour repartir de zéro
state_disk_full = le disque qui porte les données de fournisseur est plein
    .mend = Libérez de la place ; ce qui était enregistré est intact
state_away = les données de fournisseur sont inaccessibles ({ $cause })
state_of_a_later_version = elles ont été écrites par une version plus récente de fournisseur
    .mend = Réinstallez cette version
state_not_empty = l'emplacement configuré contient déjà des données, qui sont laissées telles quelles
    .mend = Arrêtez le service, et indiquez dans `state` un nouveau dossier ou une nouvelle base
state_folder_closed = impossible d'ouvrir les données dans { $place } ({ $cause })
    .mend = Vérifiez que ce compte a le droit d'y écrire
state_database_closed = impossible d'ouvrir les données dans { $place } ({ $cause })
    .mend = Vérifiez que le serveur tourne, que la base existe, et que ce compte peut y créer des tables
state_unusable = impossible d'ouvrir les données dans { $place } : { $cause }
state_wrong_type = une valeur n'a pas le type attendu
state_bad_snapshot = { $feed } : { $cause }
state_later_encoding = écrit par une version plus récente de fournisseur
state_bad_path = le chemin n'est pas valable
state_lock_failed = { $path } ne peut pas être verrouillé : { $cause }
state_no_connection = aucune connexion n'a pu s'ouvrir à temps
state_server_silent = PostgreSQL ne répond pas
state_link_lost = la liaison avec PostgreSQL a été coupée en route
state_process_stopping = le programme est en train de s'arrêter

## Le pass Culture

needs_pass_culture = il faut pour cela être relié au pass Culture
    .mend = Ajoutez une section [passculture], avec `url` et `api_key`
no_api_key = il manque `api_key`
    .mend = Ajoutez-la sous [passculture], ou pour le lieu
venue_not_linked = au pass Culture, aucun lieu { $siret } n'est relié à cette clé
    .mend = Vérifiez le SIRET, et choisissez ce logiciel dans l'espace pro du lieu
pass_culture_unreachable = le pass Culture est injoignable ({ $cause })
pass_culture_unclear = le pass Culture n'a pas répondu correctement ({ $cause })
pass_culture_deferred = toutes les requêtes permises pour cette minute sont prises
pass_culture_unknown_key = le pass Culture ne connaît pas cette clé
    .mend = Vérifiez `api_key`, et qu'elle vaut pour cette `url`
pass_culture_provider_disabled = le pass Culture a désactivé ce fournisseur
    .mend = Contactez son assistance
pass_culture_too_many_requests = le pass Culture reçoit trop de requêtes
    .mend = Réessayez dans une minute
pass_culture_refuses = { GIVEN($reply) ->
    [yes] le pass Culture refuse (erreur { $status }), et répond « { $reply } »
   *[no] le pass Culture refuse (erreur { $status })
}
allowance_spent = trop de requêtes pour cette minute
reply_status = erreur { $status } de son serveur
reply_unexpected = sa réponse n'a pas la forme attendue, au caractère { DIGITS($column) }
reply_too_large = sa réponse dépasse { $mib } Mio
list_unexpected = sa liste `{ $list }` n'a pas la forme attendue
list_endless = sa liste `{ $list }` n'a pas de fin

## Les images

picture_not_a_picture = ce n'est pas une image JPEG, PNG ou WebP d'au plus { $longest_side } pixels de côté
picture_bad_link = son lien n'est pas valable
picture_unknown_server = son serveur est inconnu
picture_private = elle n'est pas sur Internet, et `private_images` n'est pas réglé
picture_unreachable = elle ne peut pas être téléchargée ({ $cause })
picture_refused = son serveur répond « { $status } »
picture_too_large = elle dépasse { $mib } Mio
picture_too_many_redirects = son lien est redirigé plus de { $most } fois
