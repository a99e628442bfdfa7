//! The most that a source may hold. Past one of these, the read fails at once.

const MIB: u64 = 1 << 20;

/// Bytes in a file.
pub const FILE_BYTES: u64 = 2048 * MIB;
/// Bytes that a compressed file may expand to.
pub const EXPANDED_BYTES: u64 = 2048 * MIB;
/// How many times its own size a compressed file may expand to, once past [`ALWAYS_EXPANDED`].
pub const EXPANSION: u64 = 250;
pub const ALWAYS_EXPANDED: u64 = 64 * MIB;
/// Bytes of a workbook that its reader holds in memory: a whole xls or HTML page, the texts of an xlsx.
pub const WORKBOOK_BYTES: u64 = 256 * MIB;
/// Sheets of an ods or an XML workbook that can be chosen among.
pub(crate) const SHEETS: usize = 1000;
/// Levels of nesting in XML or JSON, or of tables in HTML.
pub const DEPTH: usize = 64;
/// Distinct paths in XML or JSON.
pub const PATHS: usize = 2048;
/// Pages of one list on the web.
pub const PAGES: usize = 2000;
/// Names in a folder of a file server, where a pattern is looked for.
pub(crate) const REMOTE_ENTRIES: usize = 100_000;
/// Requests that are made one for each row of a list.
pub(crate) const REQUESTS: usize = 5000;
/// Bytes of each source of a join, and of the result, all of which are held in memory.
pub(crate) const JOIN_BYTES: u64 = 256 * MIB;
/// Bytes in a field, and in a whole row. Some exports put a picture in a cell.
pub const FIELD_BYTES: usize = 16 * MIB as usize;
/// Columns in a table.
pub const COLUMNS: usize = 16_384;
/// Rows in one source.
pub const ROWS: u64 = 20_000_000;
/// Problems that are listed one by one; further ones are only counted.
pub const PROBLEMS: usize = 10_000;
/// Copies of one reference.
pub const QUANTITY: u32 = 1_000_000;
/// A price, in euros.
pub const PRICE: u32 = 100_000;
/// Characters that are kept of an article's title.
pub(crate) const TITLE: usize = 200;
/// Showings in a programme.
pub const SHOWINGS: usize = 1_000_000;
/// Showings in one series of a calendar.
pub const OCCURRENCES: usize = 10_000;
/// `RRULE`s and `EXRULE`s in one entry of a calendar.
pub(crate) const CALENDAR_RULES: usize = 64;
/// Time zones that a calendar defines, by name.
pub(crate) const CALENDAR_ZONES: usize = 1000;
/// Tariffs of one showing.
pub const TARIFFS: usize = 50;
/// Bytes in an event's title, identifier or room.
pub const NAME_BYTES: usize = 1000;
/// Bytes in a description, with its markup.
pub const DESCRIPTION_BYTES: usize = 200_000;
/// Films of one title that a row with no year or visa is compared with.
pub(crate) const NAMESAKES: usize = 64;
/// Bytes in a profile.
pub(crate) const PROFILE_BYTES: u64 = MIB;
