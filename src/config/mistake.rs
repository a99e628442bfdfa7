//! What can be wrong in a configuration.

use std::fmt;

use adapters::fault::{ProfileError, SecretError, SettingError};
use language::{Detail, Message, Say, message};

use crate::closed::BadClosure;
use crate::schedule::BadSchedule;

/// A mistake, and where it is.
#[derive(Debug)]
pub(super) struct Misconfigured {
    pub(super) file: String,
    pub(super) line: usize,
    /// The line without its value, which under a misspelt key may be a secret.
    pub(super) excerpt: String,
    /// `None` if it is in a table as a whole.
    pub(super) key: Option<String>,
    pub(super) mistake: Box<Mistake>,
}

#[derive(Debug, Say)]
#[say(prefix = "config")]
pub(super) enum Mistake {
    // In the file's syntax.
    CurlyQuotes { cause: Detail },
    Backslash { cause: Detail },
    NotToml { cause: Detail },
    MisspeltKey { key: String, table: Option<String>, meant: &'static str },
    UnknownKey { key: String, table: Option<String>, known: Vec<&'static str> },
    NotATable { table: String },

    // In the form of one value.
    NotAFlag,
    NotText,
    NotANumber { least: i64, most: i64 },
    NotAChoice { choices: Vec<String> },
    NotAList,
    NotPairs,
    NotASiret,
    NotASecret,
    NotAnAddress,
    NotAZone,
    NoUnit,
    NotASpan,
    NotAColumn,
    NotAHeader,
    NotASheet,
    NotAFilter,
    NotAProfileName,
    NotAcceptedValues,
    NotColumns,
    NotJoinKeys,
    NotABody,
    NotASite,
    NotACommand,
    NotPrices,
    NotAPlace,
    NotAPublicLink,
    NotMailboxes,
    NotAMailbox,
    NotAPublicKey,
    NotAnOfferCategory,
    NotADatabase,
    NotAHostKey,
    TooLong { most: usize },
    EmptyPath,
    EmptySecret,
    EmptyCommand,
    UrlAsPath,
    Closure(BadClosure),
    Schedule(BadSchedule),
    Profile(ProfileError),
    Secret(SecretError),
    Form(SettingError),

    // In what the values mean together.
    NoVenue,
    NoSiret,
    SiretTwice,
    NothingToServe,
    NoSource,
    SeveralSources,
    SourceBesideSources,
    NeedsAUrl,
    NeedsASource,
    NotForADatabase,
    QueryOfACommand,
    NeedsSftp,
    NeedsSftpOrFtps,
    NotForAFileServer,
    SettleOutlastsTimeout,
    QueryOfAnUpload,
    UploadOfSchoolOffers,
    BodyAndForm,
    LoginWithoutUrl,
    IncompleteClient,
    TokenInTwoPlaces,
    JoinToNothing,
    JoinOfNothing,
    EachWithoutPlaceholder { placeholder: String },
    RecipeLacks { recipe: &'static str, keys: String },
    RecipeHasNoSeats { recipe: &'static str },
    NeedsAKey,
    TicketsNeedMore,
    FilmPagesNeedTickets,
    VenueUnrecognisable,
    NoPassCultureUrl,
    KeyInTheClear,
    ImageNotALink,
    LeaseTooShort,
    IncompleteTls,
    HostNotBare,
    ConsoleUnguarded,
    VenuePasswordAlone,
    IncompleteMail,
    ServerNotBare,
    MailInTheClear,
    IncompleteLogin,
}

impl Say for Misconfigured {
    fn message(&self) -> Message {
        let Self { file, line, excerpt, key, mistake } = self;
        message!("misconfigured", file, line, excerpt, key, mistake)
    }
}

impl fmt::Display for Misconfigured {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}
