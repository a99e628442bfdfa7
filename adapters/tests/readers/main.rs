//! Files as shops really export them, through the public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod csv;
mod http;
mod limits;
mod mapping;
mod nested;
mod onix;
mod robustness;
mod server;
mod stock_faults;
mod support;
mod transports;
mod workbooks;
