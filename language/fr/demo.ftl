### La démonstration.

demo_starts = Démarrage d'une librairie et d'un cinéma imaginaires. Rien ne sort de cette machine.
demo_ready =
    {""}
    La console est à l'adresse { $console }
    {""}
    À la caisse, essayez la contremarque { $countermark }
    Au contrôle, essayez le billet { $barcode }
    Modifiez stock.csv ou programme.csv dans { $folder }, et voyez ce qui se passe.
    Le faux pass Culture montre ce qui est en vente à l'adresse { $sandbox }
    {""}
    Ctrl+C arrête tout, et rien n'est conservé.
demo_not_on_sale = le cinéma imaginaire n'a pas été mis en vente
    .mend = Les lignes ci-dessus disent pourquoi
demo_refused = le faux pass Culture refuse { $target } : { $reply }
