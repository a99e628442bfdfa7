//! Where a feed's rows come from.

use std::path::Path;
use std::sync::Arc;

use adapters::{
    Database, DatabaseLocation, DocumentSource, Filter, FormatOptions, Program, Secret, Source,
    Transport, Web,
};
use chrono::TimeDelta;
use chrono_tz::Tz;
use secrecy::ExposeSecret;
use toml::de::DeValue;

use super::file_server::{self, Ages};
use super::mistake::Mistake;
use super::section::{Result, Section};
use super::setting::{Setting, Written, by_serde};
use super::web;
use crate::closed::ClosedDays;

const FORMAT_KEYS: [&str; 7] =
    ["format", "encoding", "separator", "header", "sheet", "record", "entry"];

/// What a source takes from the rest of the configuration.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub(super) zone: Tz,
    pub(super) closed: &'a ClosedDays,
    pub(super) cache: Option<&'a Path>,
    pub(super) is_pushed: bool,
    pub(super) has_a_console: bool,
    /// How many venues come before this one.
    pub(super) rank: usize,
}

/// A program, then its arguments.
struct CommandLine(Vec<String>);

impl Setting for CommandLine {
    fn read(written: &Written) -> std::result::Result<Self, Mistake> {
        match by_serde::<Vec<String>>(written) {
            Some(words) if words.is_empty() => Err(Mistake::EmptyCommand),
            words => words.map(Self).ok_or(Mistake::NotACommand),
        }
    }
}

/// What a table says of where its rows are.
pub(super) enum Place {
    /// It names none; but it may say how to read another's document.
    Unnamed(FormatOptions),
    Web(Box<Web>, FormatOptions),
    Upload(Secret, FormatOptions),
    Other(Arc<dyn Source>),
}

pub(super) fn read(
    section: &mut Section,
    around: Surroundings,
    timeout: TimeDelta,
    ages: Ages,
) -> Result<Place> {
    let folder = section.folder().to_owned();
    let path = section.path("path")?;
    let url = section.secret("url")?;
    let command = section.take("command")?;
    let upload = section.secret("upload")?;
    let query: Option<String> = section.take("query")?;
    let web = web::read(section, url, around.cache)?;
    let options = format_options(section)?;
    let server = file_server::read(section, web.as_ref().map(|web| &web.request), ages, timeout)?;
    if web.is_none() {
        refuse(section, &[&web::KEYS, &["username", "password"]], Mistake::NeedsAUrl)?;
    }
    if query.is_some() && (path.is_some() || web.is_some()) {
        refuse(section, &[&web::KEYS, &["username"], &FORMAT_KEYS], Mistake::NotForADatabase)?;
    }
    let time_limit = timeout.to_std().unwrap_or_default();
    let database = |location, password, query| {
        Place::Other(Arc::new(Database { location, password, query, time_limit }))
    };
    let document =
        |transport, options| Place::Other(Arc::new(DocumentSource::new(transport, options)));
    Ok(match (path, web, command, upload, query) {
        (None, None, None, None, None) => Place::Unnamed(options),
        (None, None, None, None, Some(_)) => {
            return Err(section.fault("query", Mistake::NeedsASource));
        }
        (Some(path), None, None, None, None) => document(Transport::File(path), options),
        (Some(path), None, None, None, Some(query)) => {
            database(DatabaseLocation::Sqlite(path), None, query)
        }
        (None, Some(web), None, None, None) => match server {
            Some(server) => Place::Other(Arc::new(DocumentSource::on_server(server, options))),
            None => Place::Web(web.into(), options),
        },
        (None, Some(Web { request, .. }), None, None, Some(query)) => {
            database(locate(request.url, &folder), request.credentials.password, query)
        }
        (None, None, Some(CommandLine(mut words)), None, None) => {
            let program = words.remove(0);
            document(Transport::Program(Program { program, arguments: words, folder }), options)
        }
        (None, None, Some(_), None, Some(_)) => {
            return Err(section.fault("query", Mistake::QueryOfACommand));
        }
        (None, None, None, Some(secret), None) => Place::Upload(secret, options),
        (None, None, None, Some(_), Some(_)) => {
            return Err(section.fault("query", Mistake::QueryOfAnUpload));
        }
        _ => return Err(section.lacks(Mistake::SeveralSources)),
    })
}

/// A format's keys make no sense in a table that names no source.
pub(super) fn refuse_format_keys(section: &Section) -> Result<()> {
    refuse(section, &[&FORMAT_KEYS], Mistake::NeedsASource)
}

fn format_options(section: &mut Section) -> Result<FormatOptions> {
    Ok(FormatOptions {
        format: section.take("format")?,
        encoding: section.take("encoding")?,
        separator: section.take("separator")?,
        header: section.take("header")?.unwrap_or_default(),
        sheet: section.take("sheet")?,
        record: section.take("record")?,
        entry: section.take("entry")?,
    })
}

/// Fails if the table has one of these keys.
pub(super) fn refuse(section: &Section, keys: &[&[&str]], mistake: Mistake) -> Result<()> {
    match keys.concat().into_iter().find(|key| section.has(key)) {
        Some(key) => Err(section.fault(key, mistake)),
        None => Ok(()),
    }
}

fn locate(url: Secret, folder: &Path) -> DatabaseLocation {
    let written = url.read().unwrap_or_default();
    match written.expose_secret().strip_prefix("sqlite:") {
        Some(path) => {
            DatabaseLocation::Sqlite(folder.join(path.strip_prefix("//").unwrap_or(path)))
        }
        None => DatabaseLocation::Server(url),
    }
}

/// `filter = { "Magasin" = ["Port", "Gare"], "Ref Lieu" = 13 }`.
impl Setting for Filter {
    fn read(written: &Written) -> std::result::Result<Self, Mistake> {
        let columns = written.get_ref().as_table().ok_or(Mistake::NotAFilter)?.iter();
        let wanted =
            columns.map(|(column, kept)| Some((column.get_ref().to_string(), values(kept)?)));
        wanted.collect::<Option<_>>().map(Self).ok_or(Mistake::NotAFilter)
    }
}

/// One value or a list of them, each as a cell would hold it.
pub(super) fn values(written: &Written) -> Option<Vec<String>> {
    match written.get_ref() {
        DeValue::String(text) => Some(vec![text.to_string()]),
        DeValue::Integer(_) => Some(vec![by_serde::<i64>(written)?.to_string()]),
        DeValue::Boolean(flag) => Some(vec![flag.to_string()]),
        DeValue::Array(all) => Some(all.iter().map(values).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}
