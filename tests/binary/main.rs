//! Tests that drive the real binary, each in a folder of its own and under its own clock.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod alerts;
mod bookings;
mod commands;
mod configuration;
mod console;
mod databases;
mod exports;
mod faults;
mod file_servers;
mod french;
mod joins;
mod listener;
mod manual;
mod nodes;
mod operations;
mod programmes;
mod pull_api;
mod push;
mod recipes;
mod school;
mod service;
mod setup;
mod simulation;
mod sources;
mod stock_rules;
mod support;
mod tickets;
mod uploads;
mod web;
