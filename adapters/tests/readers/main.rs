//! Files as shops really export them, through the public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod accounts;
mod advice;
mod bad_reads;
mod calendar_edits;
mod calendar_rules;
mod calendars;
mod csv;
mod dbase;
mod event_faults;
mod french;
mod html;
mod http;
mod kinds;
mod limits;
mod mapping;
mod nested;
mod onix;
mod other_files;
mod profiles;
mod programmes;
mod released;
mod robustness;
mod server;
mod showings;
mod spreadsheet_ml;
mod stock_faults;
mod stored;
mod stray_bytes;
mod stray_signs;
mod support;
mod terms;
mod transports;
mod values;
mod workbooks;
