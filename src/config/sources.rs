//! Puts a feed's sources together: those that add up, those that are joined, and a recipe's.

use std::collections::BTreeMap;
use std::sync::Arc;

use adapters::{
    Conventions, DocumentSource, ExportKind, Filter, Inbox, Join, Joined, JoinedFrom, Requests,
    Secret, Selection, Source,
};
use chrono::TimeDelta;

use super::file_server::Ages;
use super::mistake::Mistake;
use super::recipe::Recipe;
use super::section::{Result, Section};
use super::source::{self, Place, Surroundings};
use super::values::{Names, SpanOrNever};
use crate::export::Lifetime;

/// A source, with the way that its rows are to be read.
pub(crate) struct FeedSource<M> {
    pub(crate) source: Arc<dyn Source>,
    pub(crate) mapping: M,
    pub(crate) conventions: Conventions,
}

/// A source whose export is sent to us.
pub(crate) struct UploadSource {
    pub(crate) secret: Secret,
    pub(crate) inbox: Inbox,
    pub(crate) is_static: bool,
}

pub(super) type Reading<M> = (M, Conventions);
/// Amends a mapping and its conventions by the keys of one table.
pub(super) type ReadMapping<'a, M> =
    &'a dyn Fn(&mut Section, &mut M, &mut Conventions) -> Result<()>;

pub(super) struct Sources<'a, M> {
    pub(super) around: Surroundings<'a>,
    pub(super) kind: ExportKind,
    pub(super) timeout: TimeDelta,
    pub(super) ages: Ages,
    pub(super) read_mapping: ReadMapping<'a, M>,
    pub(super) found: Found<M>,
}

pub(super) struct Found<M> {
    /// Those that add up, each with what is joined to it.
    groups: Vec<(Joined, Reading<M>)>,
    /// Every one that has an export of its own, in the order of the file.
    pub(super) exports: Vec<(Arc<dyn Source>, Lifetime)>,
    pub(super) uploads: Vec<UploadSource>,
}

impl<M> Default for Found<M> {
    fn default() -> Self {
        Self { groups: Vec::new(), exports: Vec::new(), uploads: Vec::new() }
    }
}

impl<M> Found<M> {
    pub(super) fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub(super) fn count(&self) -> usize {
        self.groups.len()
    }

    pub(super) fn take_sources(&mut self) -> Vec<FeedSource<M>> {
        let source = |(joined, (mapping, conventions)): (Joined, Reading<M>)| {
            let is_plain = joined.joins.is_empty() && joined.selection.is_whole();
            FeedSource {
                source: if is_plain { joined.main } else { Arc::new(joined) },
                mapping,
                conventions,
            }
        };
        self.groups.drain(..).map(source).collect()
    }
}

impl<M: Clone> Sources<'_, M> {
    /// A `source` table, which takes the feed's `reading` and `lifetime`, and may amend them.
    pub(super) fn add_table(
        &mut self,
        section: &mut Section,
        reading: &Reading<M>,
        lifetime: Lifetime,
    ) -> Result<()> {
        if section.has("join") || section.has("each") {
            return self.join(section, lifetime);
        }
        let (mut mapping, mut conventions) = reading.clone();
        (self.read_mapping)(section, &mut mapping, &mut conventions)?;
        let lifetime = read_lifetime(section, lifetime)?;
        section.knows(&["join", "each"]);
        match self.add(section, (mapping, conventions), lifetime)? {
            true => Ok(()),
            false => Err(section.lacks(Mistake::NoSource)),
        }
    }

    /// False if the table names no source.
    pub(super) fn add(
        &mut self,
        section: &mut Section,
        reading: Reading<M>,
        lifetime: Lifetime,
    ) -> Result<bool> {
        if let Some(recipe) = Recipe::named_in(section, self.kind)? {
            let first = self.found.groups.len();
            recipe.read(section, |table| self.add_table(table, &reading, lifetime))?;
            // What the venue says has the last word.
            for (_, (mapping, conventions)) in &mut self.found.groups[first..] {
                (self.read_mapping)(section, mapping, conventions)?;
            }
            return Ok(true);
        }
        let place = source::read(section, self.around, self.timeout, self.ages)?;
        let selection = selection(section)?;
        let Some(main) = self.open(place, lifetime) else {
            return source::refuse_format_keys(section).map(|()| false);
        };
        self.found.groups.push((Joined { main, selection, joins: Vec::new() }, reading));
        Ok(true)
    }

    fn open(&mut self, place: Place, lifetime: Lifetime) -> Option<Arc<dyn Source>> {
        let source: Arc<dyn Source> = match place {
            Place::Unnamed(_) => return None,
            Place::Other(source) => source,
            Place::Web(web, options) => Arc::new(DocumentSource::on_the_web(*web, options)),
            Place::Upload(secret, options) => {
                let (inbox, is_static) =
                    (Inbox::new(self.found.uploads.len()), lifetime == Lifetime::Static);
                self.found.uploads.push(UploadSource { secret, inbox: inbox.clone(), is_static });
                Arc::new(DocumentSource::uploaded(inbox, options))
            }
        };
        self.found.exports.push((source.clone(), lifetime));
        Some(source)
    }

    /// To the source above, whose mapping it may amend.
    fn join(&mut self, section: &mut Section, lifetime: Lifetime) -> Result<()> {
        let keys: Option<BTreeMap<String, Names>> = section.take("join")?;
        let keys = keys
            .into_iter()
            .flatten()
            .flat_map(|(own, Names(its))| its.into_iter().map(move |its| (own.clone(), its)));
        let (keys, each) = (Vec::from_iter(keys), section.take::<Names>("each")?);
        let mut selection = selection(section)?;
        selection.only.0.extend(section.take_away::<Filter>("filter")?.unwrap_or_default().0);
        let is_optional = section.take("optional")?.unwrap_or(false);
        let place = source::read(section, self.around, self.timeout, self.ages)?;
        let lifetime = read_lifetime(section, lifetime)?;
        let key = if each.is_some() { "each" } else { "join" };
        let Some((_, (mapping, conventions))) = self.found.groups.last_mut() else {
            return Err(section.fault(key, Mistake::JoinToNothing));
        };
        (self.read_mapping)(section, mapping, conventions)?;

        let from = match (each, place) {
            (Some(Names(columns)), Place::Web(web, options)) if !columns.is_empty() => {
                let is_unused = |column: &&String| !web.request.mentions(&format!("{{{column}}}"));
                if let Some(column) =
                    columns.iter().find(is_unused).filter(|_| web.request.url.read().is_ok())
                {
                    return Err(section.fault(
                        key,
                        Mistake::EachWithoutPlaceholder { placeholder: format!("{{{column}}}") },
                    ));
                }
                JoinedFrom::Each { requests: Requests { web: *web, options, columns }.into(), keys }
            }
            (Some(_), _) => return Err(section.fault(key, Mistake::NeedsAUrl)),
            (None, _) if keys.is_empty() => return Err(section.fault(key, Mistake::NotJoinKeys)),
            (None, Place::Unnamed(options)) => {
                if options.record.is_none() && options.sheet.is_none() && options.entry.is_none() {
                    return Err(section.fault(key, Mistake::JoinOfNothing));
                }
                JoinedFrom::Within { options, keys }
            }
            (None, place) => {
                let source =
                    self.open(place, lifetime).ok_or_else(|| section.lacks(Mistake::NoSource))?;
                JoinedFrom::Source { source, keys }
            }
        };
        if let Some((joined, _)) = self.found.groups.last_mut() {
            joined.joins.push(Join { from, selection, is_optional });
        }
        Ok(())
    }
}

fn selection(section: &mut Section) -> Result<Selection> {
    let prefix: Option<BTreeMap<String, String>> = section.take("prefix")?;
    Ok(Selection {
        only: section.take("only")?.unwrap_or_default(),
        keep: section.take("keep")?.map(|Names(columns)| columns).unwrap_or_default(),
        blank: section.take("blank")?.unwrap_or_default(),
        prefix: prefix.into_iter().flatten().collect(),
    })
}

pub(super) fn read_lifetime(section: &mut Section, default: Lifetime) -> Result<Lifetime> {
    let written = section.take::<SpanOrNever>("stale_after")?.map(Option::from);
    Ok(written.map_or(default, |span| span.map_or(Lifetime::Static, Lifetime::Limited)))
}
