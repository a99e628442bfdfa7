//! A showing's film and version, as cinemas write them.

use adapters::{Film, Screening};

use crate::support::*;

fn screenings(file: &str) -> Vec<Screening> {
    let notes = whole_programme(file).notes.into_values();
    notes.flat_map(|notes| notes.terms.into_values()).filter_map(|terms| terms.screening).collect()
}

fn version(title: &str, header: &str, cells: &str) -> String {
    let file = format!("Titre;Visa;Début;{header}\n{title};12;14/03/2031 20h;{cells}\n");
    let version = screenings(&file)[0].version;
    let all = [(version.is_original, "VO"), (!version.is_original, "VF"), (version.is_3d, "3D")];
    all.iter().filter(|(applies, _)| *applies).map(|(_, name)| *name).collect()
}

#[test]
fn a_version_is_read_from_cells_flags_and_titles() {
    for (title, header, cells, expected) in [
        ("A", "Version", "", "VF"),
        ("A", "Version", "VOSTFR", "VO"),
        ("A", "Version", "V.O.", "VO"),
        ("A", "Version", "V.O.S.T. 3D", "VO3D"),
        ("A", "Version", "Version originale sous-titrée", "VO"),
        ("A", "Version", "Version originale sous-titrée française", "VO"),
        ("A", "Version", "VO sous-titres français", "VO"),
        ("A", "Langue", "Anglais", "VO"),
        ("A", "Langue;Version", "Anglais;VF", "VF"),
        ("A", "Version", "VOF", "VF"),
        ("A", "Version", "VFST", "VF"),
        ("A", "Version;Format", "VF;3D", "VF3D"),
        ("A", "diffusionVersion;Projection", "ORIGINAL;F_3D", "VO3D"),
        ("A", "VO;Relief", "oui;non", "VO"),
        ("A", "VO;is_3d", "0;1", "VF3D"),
        ("A (VOST)", "Salle", "1", "VO"),
        ("A 3D", "Version", "VF", "VF3D"),
        ("A (VO)", "Version", "VF", "VF"),
        ("The Original", "Salle", "1", "VF"),
        ("Vostok", "Salle", "1", "VF"),
    ] {
        assert_eq!(version(title, header, cells), expected, "{title} {cells}");
    }
}

#[test]
fn each_row_has_its_own_film_and_allocines_number_comes_first() {
    let file = "Titre;N° visa;Code AlloCiné;Début\nA;n° 12 (TP);;14/03/2031 20h\nA;12;77;15/03/2031 20h\nA;en cours;;16/03/2031 20h\n";
    let films: Vec<_> = screenings(file).iter().map(|screening| screening.film).collect();
    assert_eq!(films, [Film::Visa(12), Film::Allocine(77)]);
}

#[test]
fn two_versions_at_one_hour_keep_their_own() {
    let file = "Titre;Visa;Début;Version\nA;12;14/03/2031 20h;VO\nA;12;14/03/2031 20h;VF\n";
    let notes = whole_programme(file).notes.into_values().next().unwrap();
    for (uid, terms) in &notes.terms {
        assert_eq!(terms.screening.unwrap().version.is_original, uid.ends_with("_vo"), "{uid}");
    }
    assert_eq!(notes.terms.len(), 2);
}

#[test]
fn the_dates_of_sale_are_not_taken_for_a_showings() {
    for header in [
        "Début des ventes;Fin des ventes",
        "Date de mise en vente;Date limite de réservation",
        "Sales start;Sales end",
    ] {
        let file = format!(
            "Titre;{header};Date;Heure\nA;01/03/2031 10:00;13/03/2031 12:00;14/03/2031;20h\n"
        );
        assert_eq!(programme(&file).warns_of_nothing().clean(), ["A 03-14 19:00 120"], "{header}");
        let notes = whole_programme(&file).notes.into_values().next().unwrap();
        let terms = notes.terms.values().next().unwrap();
        let dates = [terms.sales_open, terms.sales_close].map(|date| date.unwrap().to_rfc3339());
        assert_eq!(dates, ["2031-03-01T09:00:00+00:00", "2031-03-13T11:00:00+00:00"]);
    }
}

#[test]
fn a_column_of_francs_is_not_read_as_euros() {
    let file = "Titre;Début;Tarif XPF\nA;14/03/2031 20h;150\n";
    let name = |mapping: &mut adapters::EventMapping| {
        drop(mapping.columns.insert(adapters::EventField::Price, position(3)))
    };
    programme_mapped(file, name).fails("francs CFP");
}
