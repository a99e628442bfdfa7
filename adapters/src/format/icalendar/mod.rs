//! iCalendar: one row for each occurrence of each `VEVENT`.
//!
//! Entries that share a `UID` are one event. A showing is identified by that `UID` and, in a
//! series, by the start that the rule gave it, so that moving it does not make it another.

mod entries;
mod recurrence;
mod zones;

use std::collections::BTreeMap;
use std::io::Read;

use chrono::SecondsFormat;

use crate::syntax::text::Text;
use crate::table::{Columns, Row};
use crate::{ReadError, Table};
use entries::Entry;
use recurrence::{Occurrence, Series};

/// Each column, and the property that it is copied from.
const COPIED: [(&str, &str); 7] = [
    ("uid", "UID"),
    ("title", "SUMMARY"),
    ("description", "DESCRIPTION"),
    ("category", "CATEGORIES"),
    ("image", "IMAGE"),
    ("registration", "URL"),
    ("updated_at", "LAST-MODIFIED"),
];

pub(super) fn read(mut text: Text<impl Read>, table: &mut Table<'_>) -> Result<(), ReadError> {
    table.report().detect("format", "iCalendar");
    let own = ["timing_uid", "start", "end", "status", "room"];
    table.name_columns(Columns::named(COPIED.map(|(column, _)| column).into_iter().chain(own)));
    let mut by_uid = BTreeMap::<_, Vec<Entry>>::new();
    for entry in entries::read(&mut text)? {
        // With no UID, an entry stands alone.
        let key = (entry.text("UID"), entry.get("UID").map_or(entry.line, |_| 0));
        by_uid.entry(key).or_default().push(entry);
    }
    text.report(table.report());

    for ((uid, _), entries) in &by_uid {
        let series = Series::of(entries, table.zone(), table.now());
        let copied = COPIED.map(|(_, property)| series.described_by().text(property));
        match series.occurrences() {
            Err(fault) => table.push(&Row::of(entries[0].line, &copied)?.faulted(fault))?,
            Ok(occurrences) => {
                for Occurrence { entry, key, start, end, is_excluded } in occurrences {
                    let timing = if uid.is_empty() { String::new() } else { format!("{uid}{key}") };
                    let [start, end] = [Some(start), end].map(|time| {
                        time.map(|time| time.to_rfc3339_opts(SecondsFormat::Secs, true))
                    });
                    let status = if is_excluded { "CANCELLED".into() } else { entry.status() };
                    let own = [
                        timing,
                        start.unwrap_or_default(),
                        end.unwrap_or_default(),
                        status,
                        entry.text("LOCATION"),
                    ];
                    table.push(&Row::of(entry.line, copied.iter().chain(&own))?)?;
                }
            }
        }
    }
    Ok(())
}
