//! What a venue says of its export's own ways, beside the mapping of its fields.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::fault::ProfileError;
use crate::profile::{ExportKind, Profile};
use crate::table::Columns;
use crate::vocabulary::Field;
use crate::{Address, ColumnRef, fold};

/// The default recognises one of our profiles, and accepts only the values that are known.
#[derive(Clone, Debug, Default)]
pub struct Conventions {
    pub profiles: Profiles,
    /// The columns of [`ExportKind::other_fields`].
    pub columns: BTreeMap<&'static str, ColumnRef>,
    /// By column, named or numbered: the values that mean "on sale".
    pub accept: Vec<(String, Vec<String>)>,
    /// Columns that are not read, and earn no warning.
    pub ignore: Vec<String>,
    /// Of a programme: 100 for prices in cents.
    pub price_scale: Option<NonZeroU32>,
    /// Of a programme: the rooms and places that are not at the venue, by their folded names.
    pub places: BTreeMap<String, Arc<Address>>,
    /// Of a stock: whether its titles and authors are gathered, for a search.
    pub keeps_titles: bool,
    /// Unknown values that stay on sale, with a warning.
    pub inherited: BTreeSet<ColumnValue>,
}

/// One value of one column, both folded. It is stored.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ColumnValue(pub(crate) String, pub(crate) String);

#[derive(Clone, Debug)]
pub enum Profiles {
    /// By the header: one of these, or else one of ours.
    Recognised(Arc<[Profile]>),
    Imposed(Arc<Profile>),
    Unwanted,
}

impl Default for Profiles {
    fn default() -> Self {
        Self::Recognised(Arc::default())
    }
}

impl Profiles {
    /// The name of one of ours, or the path from `folder` to a file or to a folder of them.
    pub fn named(name: &str, folder: &Path, kind: ExportKind) -> Result<Self, ProfileError> {
        let path = folder.join(name);
        Ok(match Profile::named(name, kind) {
            Ok(ours) => Self::Imposed(ours.into()),
            Err(_) if path.is_dir() => Self::Recognised(Profile::in_folder(&path)?.into()),
            Err(_) if name.contains(['.', '/']) => {
                Self::Imposed(Profile::in_file(&path, kind)?.into())
            }
            Err(error) => return Err(error),
        })
    }
}

impl ExportKind {
    /// The fields that can be given a column, beside those of its mapping.
    pub fn other_fields(self) -> &'static [&'static str] {
        match self {
            Self::Stocks => &["status", "condition", "availability", "place", "kind", "author"],
            Self::Events => &[
                "version",
                "place",
                "visa",
                "allocine",
                "genre",
                "trailer",
                "sales_open",
                "sales_close",
                "address",
                "postal_code",
                "city",
                "latitude",
                "longitude",
            ],
        }
    }
}

impl Conventions {
    /// The columns, with what a profile and `ignore` say of them.
    pub(crate) fn interpret(
        &self,
        kind: ExportKind,
        columns: &Columns,
    ) -> (Columns, Option<&Profile>) {
        let profile = match &self.profiles {
            Profiles::Recognised(own) => Profile::recognise(own, kind, columns)
                .or_else(|| Profile::recognise(Profile::built_in(), kind, columns)),
            Profiles::Imposed(profile) => Some(&**profile),
            Profiles::Unwanted => None,
        };
        let mut interpreted = columns.clone();
        if let Some(profile) = profile {
            interpreted.0.iter_mut().for_each(|column| profile.claim(column));
        }
        interpreted.ignore(self.ignore.iter().flat_map(|name| columns.meant_by(name)));
        (interpreted, profile)
    }

    pub(crate) fn wanted(&self, field: &Field) -> ColumnRef {
        self.columns.get(field.key).cloned().unwrap_or_default()
    }

    pub(crate) fn accepted(&self, columns: &Columns, column: usize) -> impl Iterator<Item = &str> {
        let own =
            self.accept.iter().filter(move |(name, _)| columns.meant_by(name).contains(&column));
        own.flat_map(|(_, values)| values).map(String::as_str)
    }

    pub(crate) fn inherited(&self, label: &str) -> impl Iterator<Item = &str> {
        let label = fold(label);
        self.inherited.iter().filter(move |one| one.0 == label).map(|one| &*one.1)
    }
}
