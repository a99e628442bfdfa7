//! The traps of the routes that make offers.

#![allow(clippy::unwrap_used)]

mod api;
#[allow(dead_code)]
#[path = "../tickets/box_office.rs"]
mod box_office;
mod cinema;
mod events;
mod products;
