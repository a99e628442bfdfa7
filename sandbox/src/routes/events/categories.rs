//! The categories of events that take place somewhere, and what each requires.

use crate::form::Form;

#[rustfmt::skip]
const MUSIC_TYPES: [&str; 19] = [
    "MUSIQUE_CLASSIQUE", "JAZZ-BLUES", "ELECTRO", "POP", "ROCK", "METAL", "ALTERNATIF", "VARIETES", "FUNK-SOUL-RNB-DISCO",
    "RAP-HIP HOP", "REGGAE-RAGGA", "MUSIQUE_DU_MONDE", "COUNTRY-FOLK", "AMBIANCE", "AUTRES",
    // Meant for records, and let through all the same.
    "BANDES_ORIGINALES", "VIDEOS_MUSICALES", "COMPILATIONS", "ENFANTS",
];

/// Each family, with its kinds but for `OTHER`, which all have.
#[rustfmt::skip]
const SHOW_TYPES: [(&str, &str); 10] = [
    ("ART_DE_LA_RUE", "CARNAVAL FANFARE MIME PARADE THEATRE_DE_RUE THEATRE_PROMENADE"),
    ("CIRQUE", "CIRQUE_CONTEMPORAIN CIRQUE_HORS_LES_MURS CIRQUE_TRADITIONNEL CIRQUE_VOYAGEUR CLOWN HYPNOSE MENTALISTE \
        SPECTACLE_DE_MAGIE SPECTACLE_EQUESTRE"),
    ("DANSE", "BALLET CANCAN CLAQUETTE CLASSIQUE CONTEMPORAINE DANSE_DU_MONDE FLAMENCO MODERNE_JAZZ SALSA SWING TANGO URBAINE"),
    ("HUMOUR", "CAFE_THEATRE IMPROVISATION SEUL_EN_SCENE SKETCH STAND_UP VENTRILOQUE"),
    ("SPECTACLE_MUSICAL", "CABARET CAFE_CONCERT CLAQUETTE COMEDIE_MUSICALE OPERA_BOUFFE OPERETTE REVUE BURLESQUE COMEDIE_BALLET \
        OPERA_COMIQUE OPERA_BALLET THEATRE_MUSICAL"),
    ("SPECTACLE_JEUNESSE", "CONTE THEATRE_JEUNESSE SPECTACLE_PETITE_ENFANCE MAGIE_ENFANCE SPECTACLE_PEDAGOGIQUE MARIONETTES \
        COMEDIE_MUSICALE_JEUNESSE THEATRE_D_OMBRES"),
    ("THEATRE", "BOULEVARD CLASSIQUE COMEDIE CONTEMPORAIN LECTURE SPECTACLE_SCENOGRAPHIQUE THEATRE_EXPERIMENTAL THEATRE_D_OBJET \
        TRAGEDIE"),
    ("PLURIDISCIPLINAIRE", "PERFORMANCE POESIE"),
    ("OPERA", "OPERA_SERIE GRAND_OPERA OPERA_BOUFFE OPERA_COMIQUE OPERA_BALLET SINGSPIEL"),
    ("OTHER", "SON_ET_LUMIERE SPECTACLE_SUR_GLACE SPECTACLE_HISTORIQUE SPECTACLE_AQUATIQUE"),
];

fn is_a_show_type(text: &str) -> bool {
    let Some((family, kind)) = text.split_once('-') else { return text == "OTHER" };
    let has_it = |kinds: &str| kind == "OTHER" || kinds.split(' ').any(|known| known == kind);
    SHOW_TYPES.iter().any(|&(known, kinds)| known == family && has_it(kinds))
}

fn fields_of(category: &str) -> Option<&'static [&'static str]> {
    Some(match category {
        "ATELIER_PRATIQUE_ART" | "SEANCE_ESSAI_PRATIQUE_ART" => &["speaker"],
        "CONFERENCE" | "RENCONTRE" | "SALON" => &["speaker"],
        "SEANCE_CINE" | "CINE_PLEIN_AIR" | "EVENEMENT_CINE" | "FESTIVAL_CINE" => {
            &["author", "stageDirector", "visa"]
        }
        "CONCERT" | "EVENEMENT_MUSIQUE" | "FESTIVAL_MUSIQUE" => {
            &["musicType", "author", "performer"]
        }
        "SPECTACLE_REPRESENTATION" | "FESTIVAL_SPECTACLE" => {
            &["showType", "author", "performer", "stageDirector"]
        }
        "FESTIVAL_ART_VISUEL" => &["author", "performer"],
        "FESTIVAL_LIVRE" | "CONCOURS" | "EVENEMENT_JEU" | "RENCONTRE_JEU" => &[],
        "EVENEMENT_PATRIMOINE" | "VISITE" | "VISITE_GUIDEE" => &[],
        _ => return None,
    })
}

/// It so happens that those are the categories with performers.
pub(super) fn needs_a_contact(category: &str) -> bool {
    fields_of(category).is_some_and(|fields| fields.contains(&"performer"))
}

/// Gives the fields that the category has. An edit may leave out even the required ones.
pub(super) fn check(event: &Form, is_new: bool) -> &'static [&'static str] {
    let Some(fields) = event.object("categoryRelatedFields") else { return &[] };
    let known = (fields.required(&["category"]))
        .typed("category", "unknown category", |category| fields_of(category.as_str()?))
        .unwrap_or_default();
    for &key in known {
        let text = fields.text(key, 0..=usize::MAX);
        let is_listed = match key {
            "musicType" => text.is_some_and(|text| MUSIC_TYPES.contains(&text)),
            "showType" => text.is_some_and(is_a_show_type),
            _ => continue,
        };
        fields.check(is_listed || !(is_new || fields.has(key)), key, "missing or unknown value");
    }
    known
}
