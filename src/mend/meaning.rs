//! What a setting does, for someone who has never seen the configuration. Pure.

use language::{Message, message};
use toml_edit::{DocumentMut, Item, Value};

/// Each of `settings` is a line of TOML.
pub(crate) fn meaning(settings: &[String]) -> Message {
    let of_one =
        |setting: &String| understood(setting).unwrap_or(message!("meaning_other", setting));
    Message::sentences(settings.iter().map(of_one))
}

fn understood(setting: &str) -> Option<Message> {
    let document: DocumentMut = setting.parse().ok()?;
    let (key, item) = document.iter().next()?;
    let entries = || item.as_table_like().into_iter().flat_map(|table| table.iter());
    Some(match key {
        "columns" => {
            let (field, column) = entries().next()?;
            let (label, position) = (column.as_str().map(quoted), column.as_integer());
            message!("meaning_column", field, label, position)
        }
        "quantity_words" => {
            let word = |(word, copies): (&str, &Item)| {
                message!("meaning_word", word = quoted(word), copies = copies.as_integer())
            };
            message!("meaning_words", words = Message::list(entries().map(word)))
        }
        "accept" => {
            let values = entries().filter_map(|(_, values)| values.as_array()).flatten();
            message!(
                "meaning_accept",
                values = Message::list(values.filter_map(Value::as_str).map(quoted))
            )
        }
        "category" => {
            message!(
                "meaning_category",
                name = message!("setup_category", category = item.as_str()?)
            )
        }
        "sheet" | "entry" | "record" => message!("meaning_part", part = quoted(item.as_str()?)),
        "decimal" => message!("meaning_decimal", mark = quoted(item.as_str()?)),
        "fixed_quantity" => message!("meaning_fixed_quantity", copies = item.as_integer()?),
        "check_digit" => message!("meaning_check_digit"),
        "date_order" => message!("meaning_date_order"),
        "all_day" => message!("meaning_all_day"),
        "include_drafts" => message!("meaning_drafts"),
        "include_second_hand" => message!("meaning_second_hand"),
        _ => return None,
    })
}

fn quoted(text: &str) -> Message {
    message!("quoted", text)
}
