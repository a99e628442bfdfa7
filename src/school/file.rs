//! The offers as they are written, in TOML or in a table.

use std::io::Read;

use adapters::{Occasion, Problem, ReadError, fold};
use serde_json::{Map, Value};
use toml::de::{DeTable, DeValue};

use super::fields::FIELDS;
use crate::clock::Time;
use crate::config::SchoolConfig;

const MOST_BYTES: u64 = 16 << 20;

/// One offer. Every value is text, or a list or a table of text, so that both forms are read alike.
pub(super) struct Written {
    pub(super) line: u64,
    pub(super) fields: Map<String, Value>,
}

impl Written {
    pub(super) fn id(&self) -> Option<String> {
        let id = self.fields.iter().find(|(key, _)| fold(key) == "id")?.1.as_str()?.trim();
        (!id.is_empty()).then(|| id.replace(char::is_control, " "))
    }
}

pub(super) fn read(
    config: &SchoolConfig,
    now: Time,
) -> Result<(Vec<Written>, Vec<Problem>), ReadError> {
    let Some(path) = &config.toml else { return from_table(config, now) };
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    let offers = match read {
        Ok(length) if length as u64 > MOST_BYTES => {
            Err(ReadError::new("it is past the limit of 16 MiB", "Remove past offers"))
        }
        read => read.map_err(ReadError::from).and_then(|_| from_toml(&adapters::decode(&bytes)?)),
    };
    Ok((offers.map_err(|error| error.of(path.display()))?, Vec::new()))
}

fn from_toml(text: &str) -> Result<Vec<Written>, ReadError> {
    let newlines: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line = |at: usize| newlines.partition_point(|&newline| newline < at) as u64 + 1;
    let fault = |at, cause: &str, mend: &str| ReadError {
        line: Some(line(at)),
        ..ReadError::new(cause.trim_end(), mend)
    };
    let top = DeTable::parse(text).map_err(|error| {
        fault(
            error.span().map_or(0, |span| span.start),
            error.message(),
            "Write key = \"text\", with straight quotes",
        )
    })?;
    let top = top.get_ref();
    if let Some(key) =
        top.keys().find(|key| !["offer", "defaults"].contains(&key.get_ref().as_ref()))
    {
        let cause = format!("`{}` is outside any offer", key.get_ref().escape_debug());
        return Err(fault(key.span().start, &cause, "Put it under [[offer]] or [defaults]"));
    }
    let fields = |table: &DeValue| as_text(table).as_object().cloned().unwrap_or_default();
    let defaults = top.get("defaults").map(|table| fields(table.get_ref())).unwrap_or_default();
    let offers = top.get("offer").map_or(&[][..], |offers| {
        offers.get_ref().as_array().map_or(std::slice::from_ref(offers), |all| all)
    });
    let written = |offer: &toml::Spanned<DeValue>| Written {
        line: line(offer.span().start),
        fields: defaults.clone().into_iter().chain(fields(offer.get_ref())).collect(),
    };
    Ok(offers.iter().map(written).collect())
}

fn as_text(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Integer(number) => number.to_string().into(),
        // With more digits, three decimals cannot be taken for thousands.
        DeValue::Float(number) if !number.as_str().contains(char::is_alphabetic) => {
            format!("{number}000").into()
        }
        DeValue::Float(number) => number.to_string().into(),
        DeValue::Boolean(flag) => flag.to_string().into(),
        DeValue::Datetime(time) => time.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| as_text(item.get_ref())).collect(),
        DeValue::Table(table) => table
            .iter()
            .map(|(key, value)| (key.get_ref().as_ref(), as_text(value.get_ref())))
            .collect(),
    }
}

/// A column such as `location.type` is a key of a table.
fn from_table(config: &SchoolConfig, now: Time) -> Result<(Vec<Written>, Vec<Problem>), ReadError> {
    let names: Vec<_> = FIELDS.iter().map(|(name, _)| fold(name)).collect();
    let occasion = Occasion { now, progress: Default::default() };
    let (rows, report) = adapters::plain::rows(
        &*config.source,
        &names.iter().map(String::as_str).collect::<Vec<_>>(),
        &occasion,
    );
    let written = |row: adapters::plain::PlainRow| {
        let mut fields = Map::new();
        for (label, cell) in row.cells {
            let Some((table, key)) = label.split_once(['.', '/']) else {
                fields.insert(label, cell.into());
                continue;
            };
            fields
                .entry(table)
                .or_insert(Map::new().into())
                .as_object_mut()
                .map(|table| table.insert(key.into(), cell.into()));
        }
        Written { line: row.line, fields }
    };
    Ok((rows?.into_iter().map(written).collect(), report.problems))
}
