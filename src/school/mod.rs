//! Offers for school classes, kept in a file.
//!
//! An [`OfferFile`] has [`file::Written`] offers. Each is [`checked::Checked`] by itself, so that a
//! bad one stops no other, and pass Culture's lists then make a [`plan::Wish`] of it. That is
//! compared with what is [`Tracked`] of it, and the [`plan::Plan`] is to create it or to
//! [`edit::Edit`] it, as far as its [`status::Status`] allows. The sync is a job of `push`, which
//! locks and records it. Only a person cancels or archives an offer: that is an [`Ending`].

mod checked;
mod edit;
mod ending;
mod fault;
mod fields;
mod file;
mod image;
mod job;
mod listed;
mod offer_file;
mod plan;
mod send;
mod status;
mod tables;
mod tracked;

pub(crate) use ending::{Ending, describe, find, numbered};
pub(crate) use job::run;
pub(crate) use listed::Listed;
pub(crate) use offer_file::OfferFile;
pub(crate) use tracked::poll;
