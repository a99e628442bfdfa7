//! Whether two titles are one, mended. A wrong yes would give a booking to another show, and a
//! wrong no only asks a person; so this says no when in doubt.

use adapters::fold;

/// They say how a film is shown, not which it is.
const VERSIONS: [&str; 22] = [
    "vo", "vf", "vost", "vostf", "vostfr", "vfst", "vfstf", "stfr", "stsme", "sme", "ad", "ocap",
    "ccap", "2d", "3d", "4dx", "4k", "imax", "atmos", "dolby", "hfr", "35mm",
];
const NUMBERS: [&str; 20] = [
    "deux",
    "trois",
    "quatre",
    "cinq",
    "six",
    "sept",
    "huit",
    "dix",
    "premier",
    "premiere",
    "second",
    "seconde",
    "deuxieme",
    "troisieme",
    "one",
    "two",
    "three",
    "four",
    "first",
    "third",
];

#[derive(Default)]
struct Title {
    /// Folded, without what is in brackets.
    name: String,
    /// What is in brackets, versions and years aside.
    note: String,
    year: Option<String>,
    numbers: Vec<String>,
}

pub(super) fn are_alike(a: &str, b: &str) -> bool {
    if is_the_same(a, b) {
        return true;
    }
    let (a, b) = (Title::of(a), Title::of(b));
    let has_a_note_added = a.note.is_empty() || b.note.is_empty();
    a.numbers == b.numbers
        && a.year.iter().zip(&b.year).all(|(a, b)| a == b)
        && (is_a_typo(&(a.name.clone() + &a.note), &(b.name.clone() + &b.note)) && has_a_note_added
            || is_a_typo(&a.name, &b.name) && (has_a_note_added || is_a_typo(&a.note, &b.note)))
}

/// Whether a catalogue's title and a cinema's have anything in common. A wrong number in an export
/// gives a film that has nothing to do with it.
pub(crate) fn may_be_one_film(a: &str, b: &str) -> bool {
    const SHORTEST_WORD: usize = 4;
    const COMMON: [&str; 20] = [
        "apres", "avant", "avec", "chapitre", "chez", "comme", "dans", "film", "from", "movie",
        "notre", "partie", "pour", "premiere", "sans", "seance", "sous", "tous", "tout", "with",
    ];
    let (a, b) = (&a.to_lowercase().replace('œ', "oe"), &b.to_lowercase().replace('œ', "oe"));
    let telling_words = |title: &str| {
        let words = title.split(|c: char| !c.is_alphanumeric()).map(fold);
        let is_common = |word: &str| VERSIONS.contains(&word) || COMMON.contains(&word);
        words.filter(|word| word.len() >= SHORTEST_WORD && !is_common(word)).collect::<Vec<_>>()
    };
    let (one, other) = (Title::of(a).name, Title::of(b).name);
    are_alike(a, b)
        || one.contains(&other)
        || other.contains(&one)
        || telling_words(a).iter().any(|word| telling_words(b).contains(word))
}

/// But for case, accents and punctuation.
pub(super) fn is_the_same(a: &str, b: &str) -> bool {
    a == b || Some(fold(a)).filter(|a| !a.is_empty()) == Some(fold(b))
}

/// One letter of a short word makes another word: `Dune`, `Lune`.
fn is_a_typo(a: &str, b: &str) -> bool {
    let slips = match a.len().min(b.len()) {
        0 => return false,
        1..5 => 0,
        5..14 => 1,
        _ => 2,
    };
    a.len().abs_diff(b.len()) <= slips && strsim::osa_distance(a, b) <= slips
}

impl Title {
    fn of(text: &str) -> Self {
        let mut title = Self::default();
        let mut is_in_brackets = false;
        for part in text.split_inclusive(['(', ')', '[', ']']) {
            let words = part.split(|c: char| !c.is_alphanumeric()).map(fold);
            let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
            words.retain(|word| !VERSIONS.contains(&&**word));
            title.add(&words, is_in_brackets);
            is_in_brackets = part.ends_with(['(', '[']);
        }
        title
    }

    fn add(&mut self, words: &[String], is_in_brackets: bool) {
        for (rank, word) in words.iter().enumerate() {
            let has_a_digit = word.contains(char::is_numeric);
            if is_in_brackets && word.len() == 4 && word.chars().all(char::is_numeric) {
                self.year = Some(word.clone());
                continue;
            }
            let is_roman = word.chars().all(|c| "ivx".contains(c));
            let is_a_last_letter = word.len() == 1 && rank + 1 == words.len();
            let is_a_premiere = rank > 0 && words[rank - 1] == "avant";
            let is_spelt = NUMBERS.contains(&&**word) && !is_a_premiere;
            if has_a_digit || is_roman || is_a_last_letter || is_spelt {
                self.numbers.push(word.clone());
            }
            *(if is_in_brackets { &mut self.note } else { &mut self.name }) += word;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{are_alike, may_be_one_film};

    #[test]
    fn only_a_word_that_tells_makes_two_titles_one_film() {
        for (a, b) in
            [("Oeil", "Œil"), ("Ciné-goûter : Le Phare (VF)", "Le Phare"), ("Up", "UP 3D")]
        {
            assert!(may_be_one_film(a, b), "{a}");
        }
        for (a, b) in [("Dans la nuit", "Dans les bois"), ("Varech, le film", "Goémon le film")] {
            assert!(!may_be_one_film(a, b), "{a}");
        }
    }

    #[test]
    fn a_mended_title_is_alike_and_another_show_is_not() {
        for (a, b) in [
            ("Anorra", "Anora"),
            ("Le Gradien du mole", "Le Gardien du môle"),
            ("Flow", "Flow (VOST)"),
            ("Flow VF", "Flow - 3D [VOSTFR]"),
            ("Marée basse", "Maree bassse (avant-première)"),
            ("Nosferatu", "Nosferatu (1922)"),
            ("1917", "1917 (VO)"),
        ] {
            assert!(are_alike(a, b) && are_alike(b, a), "{a}, {b}");
        }
        for (a, b) in [
            ("Dune", "Lune"),
            ("Gladiator", "Gladiator 2"),
            ("Gladiator II", "Gladiator III"),
            ("Les Dunes", "Les Dunes (deuxième partie)"),
            ("Atelier, groupe A", "Atelier, groupe B"),
            ("Concert du dimanche (Bach)", "Concert du dimanche (Berg)"),
            ("Nosferatu (1922)", "Nosferatu (2024)"),
            ("Marée basse", "Marée haute"),
            ("(VO)", "(VF)"),
        ] {
            assert!(!are_alike(a, b) && !are_alike(b, a), "{a}, {b}");
        }
    }
}
