//! Which rows are films, scores and audio books.

use adapters::Medium::{AudioBook, Film, Score};
use adapters::*;

use crate::support::*;

const DVD: &str = "3333297200013";

fn articles(file: &str, kind: ColumnRef) -> Vec<Article> {
    let saved = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&saved, file).unwrap();
    let source = DocumentSource::new(Transport::File(saved.path().into()), Default::default());
    let conventions = Conventions { columns: [("kind", kind)].into(), ..Conventions::default() };
    let mapping = StockMapping { check_digit: false, ..StockMapping::default() };
    let input = Input { source: &source, mapping: &mapping, conventions: &conventions };
    read::inventory(&[input], &occasion()).0.unwrap().articles
}

fn medium(code: &str, labels: &str, cells: &str) -> Option<Medium> {
    let file = format!("EAN;Stock;Prix;Titre;{labels}\n{code};2;9,90;Le Phare;{cells}\n");
    articles(&file, ColumnRef::default()).first().map(|article| article.medium)
}

#[test]
fn a_kind_is_known_by_how_its_cell_begins() {
    let films =
        ["DVD", "dvd vidéo", "Blu-Ray 4K", "BLURAY", "Coffret 3 DVD", "Vidéo > DVD > Drame"];
    let scores = ["Partition", "Partitions piano", "Livres > Partitions", "Sheet music", "Noten"];
    let read_aloud = ["Livre audio", "Livre audio (2 CD)", "Livre audio CD MP3", "Hörbuch"];
    for (cells, meant) in [(&films[..], Film), (&scores, Score), (&read_aloud, AudioBook)] {
        for cell in cells {
            assert_eq!(medium(DVD, "Support", cell), Some(meant), "{cell}");
        }
    }
    for label in ["Type", "Format", "Rayon", "Famille", "Product type", "Soporte", "Warengruppe"] {
        assert_eq!(medium(DVD, label, "DVD"), Some(Film), "{label}");
    }
}

#[test]
fn what_only_sounds_like_one_is_left_to_the_catalogue() {
    let about =
        ["Cinéma", "Musique", "Films", "Livre + DVD", "Livres > DVD", "Histoire du DVD", ""];
    let goods = ["DVD vierge", "DVD-ROM", "DVD-R", "Lecteur DVD", "CD / DVD", "DVD / CD", "CD"];
    let files =
        ["Livre audio à télécharger", "Livre audio MP3", "Audiobook (download)", "Partition PDF"];
    for cell in about.into_iter().chain(goods).chain(files) {
        assert_eq!(medium(DVD, "Support", cell), None, "{cell}");
    }
}

#[test]
fn several_columns_are_weighed_together() {
    for (cells, meant) in [
        ("Cinéma;DVD", Some(Film)),
        ("DVD;", Some(Film)),
        ("DVD;Broché", None),
        ("DVD;CD", None),
        ("Jeux vidéo;DVD", None),
        ("Livres audio;CD", Some(AudioBook)),
        ("Livres;Livre audio", Some(AudioBook)),
        ("Numérique;Livre audio", None),
    ] {
        assert_eq!(medium(DVD, "Rayon;Support", cells), meant, "{cells}");
    }
}

#[test]
fn an_ismn_is_a_score_by_its_code() {
    assert_eq!(medium("9790260000438", "Auteur", "Satie"), Some(Score));
    assert_eq!(medium("9790260000438", "Support", "Broché"), Some(Score));
    assert_eq!(medium("9790260000438", "Support", "PDF"), None);
    assert_eq!(medium("9791000000039", "Auteur", "Satie"), None);
}

#[test]
fn the_column_can_be_named_or_turned_off_and_a_title_is_needed() {
    let file = format!(
        "EAN;Stock;Titre;Type;Gamme\n{DVD};1;\"Tom &amp;\nJerry \";Livre;DVD\n\
         3333297200020;1;;DVD;DVD\n3333297200037;0;Le Phare;DVD;Livre\n"
    );
    let titles =
        |kind| Vec::from_iter(articles(&file, kind).iter().map(|one| one.title.to_string()));
    assert_eq!(titles(ColumnRef::default()), ["Le Phare"]);
    assert_eq!(titles(ColumnRef::Name("Gamme".into())), ["Tom & Jerry"]);
    assert_eq!(titles(ColumnRef::Wanted(false)), [""; 0]);
}

#[test]
fn onix_gives_a_products_own_title_and_form() {
    let title = |text| format!("<TitleDetail><TitleElement>{text}</TitleElement></TitleDetail>");
    let series = format!("<Collection>{}</Collection>", title("<TitleText>Classiques</TitleText>"));
    let own = title("<TitlePrefix>Le</TitlePrefix><TitleWithoutPrefix>Phare</TitleWithoutPrefix>");
    let onix_3 = |form: &str, content: &str| {
        format!(
            "<DescriptiveDetail><ProductForm>{form}</ProductForm>\
             <PrimaryContentType>{content}</PrimaryContentType>{series}{own}</DescriptiveDetail>"
        )
    };
    let onix_2 = "<b012>PI</b012><title><b203>Le Phare</b203></title>\
                  <relatedproduct><b012>BC</b012></relatedproduct>";
    for (description, meant) in [
        (onix_3("VI", "06"), Some(Film)),
        (onix_3("AC", "01"), Some(AudioBook)),
        (onix_3("AC", "03"), None),
        (onix_3("AJ", "01"), None),
        (onix_3("BC", "10"), None),
        (onix_2.into(), Some(Score)),
    ] {
        let file = format!(
            "<ONIXMessage><Product><EAN13>{DVD}</EAN13>{description}<SupplyDetail>\
             <Stock><OnHand>2</OnHand></Stock></SupplyDetail></Product></ONIXMessage>"
        );
        let found = articles(&file, ColumnRef::default()).pop();
        let found = found.as_ref().map(|article| (article.medium, &*article.title));
        assert_eq!(found, meant.map(|medium| (medium, "Le Phare")), "{description}");
    }
}
