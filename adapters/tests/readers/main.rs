//! Files as shops really export them, through the public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod calendars;
mod csv;
mod event_faults;
mod http;
mod limits;
mod mapping;
mod nested;
mod onix;
mod programmes;
mod robustness;
mod server;
mod stock_faults;
mod support;
mod transports;
mod workbooks;
