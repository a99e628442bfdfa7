//! Files as shops really export them, through the public interface.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod csv;
mod support;
