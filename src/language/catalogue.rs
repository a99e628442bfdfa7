//! Puts the program's English messages into French, sentence by sentence.
//!
//! Messages are stored as text, and the readers know no language; so they are matched here
//! against the patterns of `french.txt`. `{}` is kept as it is, `{#}` is a number, and `{*}` is
//! translated in its turn.

const CATALOGUE: &str = include_str!("french.txt");
/// Of `{*}` within `{*}`.
const DEPTH: usize = 4;

pub(super) fn translate(message: &str) -> String {
    let sentence = |text: &str| {
        let body = text.trim_end_matches([' ', '.']);
        clause(body, DEPTH) + &text[body.len()..]
    };
    message.split_inclusive(". ").map(sentence).collect()
}

fn clause(text: &str, depth: usize) -> String {
    let mut entries =
        CATALOGUE.lines().filter_map(|line| line.split_once(" => ")).filter(|_| depth > 0);
    let translated = entries.find_map(|(english, french)| {
        let mut values = captures(english, text, depth)?.into_iter();
        Some(
            french
                .split("{}")
                .map(|piece| piece.to_owned() + &values.next().unwrap_or_default())
                .collect(),
        )
    });
    translated.unwrap_or_else(|| text.to_owned())
}

/// What stands in `text` for each gap of `pattern`, ready to be shown.
fn captures(pattern: &str, text: &str, depth: usize) -> Option<Vec<String>> {
    let mut pieces = pattern.split('{').peekable();
    let mut rest = text.strip_prefix(pieces.next()?)?;
    let mut gaps = Vec::new();
    while let Some(piece) = pieces.next() {
        let (kind, literal) = piece.split_once('}')?;
        let is_last = pieces.peek().is_none();
        let (value, after) =
            if is_last { (rest.strip_suffix(literal)?, "") } else { rest.split_once(literal)? };
        let is_a_number =
            !value.is_empty() && value.bytes().all(|c| c.is_ascii_digit() || c == b',');
        if kind == "#" && !is_a_number {
            return None;
        }
        gaps.push((kind, value));
        rest = after;
    }
    let show = |(kind, value): (&str, &str)| match kind {
        "#" => value.replace(',', "\u{202f}"),
        "*" => clause(value, depth - 1),
        _ => value.to_owned(),
    };
    rest.is_empty().then(|| gaps.into_iter().map(show).collect())
}
