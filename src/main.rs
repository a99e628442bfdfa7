//! Keeps pass Culture in step with a venue's stock or programme. `docs/architecture.md` is the map.

mod alert;
mod api;
mod app;
mod background;
mod booking;
mod cli;
mod clock;
mod closed;
mod config;
mod console;
mod courier;
mod daemon;
mod demo;
mod english;
mod error;
mod export;
mod feed;
mod http;
mod incident;
mod mend;
mod objection;
mod outlook;
mod passculture;
mod picture;
mod programme;
mod push;
mod reloads;
mod schedule;
mod school;
mod setup;
mod sheet;
mod snapshot;
mod stock;
mod store;
#[cfg(test)]
mod testing;
mod ticketing;
mod venue;
mod vitals;

/// glibc's allocator keeps for good the memory that a nightly read has freed; this one gives it back.
#[global_allocator]
static ALLOCATOR: tikv_jemallocator::Jemalloc = tikv_jemallocator::Jemalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}
