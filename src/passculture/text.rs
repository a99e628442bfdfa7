//! Text, as pass Culture will take it. Pure.

const LONGEST_NAME: usize = 90;
/// One more would be taken for an EAN, which a name may not have.
const DIGITS_IN_A_ROW: usize = 12;

pub(crate) fn offer_name(title: &str) -> String {
    let characters = Vec::from_iter(title.chars());
    let runs = characters.chunk_by(|a, b| a.is_numeric() && b.is_numeric());
    let spaced = runs.flat_map(|run| Vec::from_iter(run.chunks(DIGITS_IN_A_ROW)).join(&' '));
    cut(&String::from_iter(spaced), LONGEST_NAME)
}

pub(crate) fn cut(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.trim().into()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}
