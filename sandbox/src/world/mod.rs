//! All that the sandbox knows.
//!
//! The [`World`] has three kinds of offer: [`Products`], [`Event`]s and [`SchoolOffer`]s. A product
//! has one [`stock::Stock`], and an event one for each date; a [`Booking`] takes from a stock. None
//! of them knows of the routes that change them.

pub(crate) mod address;
pub(crate) mod booking;
pub(crate) mod cinema;
pub(crate) mod event;
pub(crate) mod faults;
pub(crate) mod jobs;
pub(crate) mod offer;
pub(crate) mod product;
pub(crate) mod school;
pub(crate) mod shared;
pub(crate) mod stock;
pub(crate) mod ticketing;

use std::collections::{BTreeMap, BTreeSet};

use chrono::TimeDelta;

use crate::notifications::Notification;
use crate::options::Options;
use crate::wire::{Reply, Time};
use address::Address;
use booking::Booking;
use cinema::Cinema;
use event::Event;
use faults::Faults;
use jobs::Jobs;
use product::Products;
use school::SchoolOffer;
use ticketing::Ticketing;

const FIRST_VENUE: i64 = 41;

pub(crate) struct World {
    pub(crate) options: Options,
    /// How far `/sandbox/advance` has put the clock forward.
    pub(crate) ahead: TimeDelta,
    last_id: i64,
    /// The creation dates given so far, in microseconds.
    instants: BTreeSet<i64>,
    pub(crate) addresses: BTreeMap<i64, Address>,
    pub(crate) jobs: Jobs,
    pub(crate) products: Products,
    pub(crate) events: BTreeMap<i64, Event>,
    pub(crate) cinema: Cinema,
    pub(crate) bookings: Vec<Booking>,
    pub(crate) school_offers: BTreeMap<i64, SchoolOffer>,
    /// By venue; the provider's own is under `None`.
    pub(crate) notification_urls: BTreeMap<Option<i64>, String>,
    pub(crate) outbox: Vec<Notification>,
    pub(crate) ticketing: Ticketing,
    pub(crate) faults: Faults,
    pub(crate) is_business_closed: bool,
    /// The method and path of each request to the API.
    pub(crate) log: Vec<String>,
    /// When each key made its last minute's requests.
    pub(crate) spent: std::collections::HashMap<String, Vec<Time>>,
}

impl World {
    pub(crate) fn new(options: Options) -> Self {
        let venues = (FIRST_VENUE..).take(options.sirets.len());
        Self {
            addresses: venues.map(|venue| (venue, Address::of_venue(venue))).collect(),
            jobs: Jobs::default(),
            options,
            ahead: TimeDelta::zero(),
            last_id: 1000,
            instants: BTreeSet::new(),
            products: Products::default(),
            events: BTreeMap::new(),
            cinema: Cinema::default(),
            bookings: Vec::new(),
            school_offers: BTreeMap::new(),
            notification_urls: BTreeMap::new(),
            outbox: Vec::new(),
            ticketing: Ticketing::default(),
            faults: Faults::default(),
            is_business_closed: false,
            log: Vec::new(),
            spent: Default::default(),
        }
    }

    pub(crate) fn now(&self) -> Time {
        (self.options.clock)() + self.ahead
    }

    pub(crate) fn next_id(&mut self) -> i64 {
        self.last_id += 1;
        self.last_id
    }

    /// With a fraction, and unlike any other even if the clock stands still: it names a booking.
    pub(crate) fn free_instant(&mut self, mut time: Time) -> Time {
        while time.timestamp_subsec_micros() == 0 || !self.instants.insert(time.timestamp_micros())
        {
            time += TimeDelta::microseconds(1);
        }
        time
    }

    pub(crate) fn has_venue(&self, id: i64) -> bool {
        (FIRST_VENUE..).take(self.options.sirets.len()).any(|known| known == id)
    }

    pub(crate) fn linked(&self, venue: Option<i64>) -> Result<i64, Reply> {
        venue
            .filter(|&id| self.has_venue(id))
            .ok_or_else(|| Reply::bare(404, "global", "Venue cannot be found"))
    }

    pub(crate) fn is_caledonian(&self, venue: i64) -> bool {
        let mut venues = (FIRST_VENUE..).zip(&self.options.sirets);
        venues.any(|(id, siret)| id == venue && siret.starts_with("NC"))
    }

    pub(crate) fn venue_of(&self, siret: &str) -> Option<i64> {
        let mut venues = (FIRST_VENUE..).zip(&self.options.sirets);
        venues.find(|(_, known)| *known == siret).map(|(id, _)| id)
    }
}
