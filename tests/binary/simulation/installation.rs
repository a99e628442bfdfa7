//! The product as a venue runs it, by a timer or as a service, and all that can befall it.

mod alerts;
mod turn;

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::SeqCst};
use std::time::{Duration, Instant};

use chrono::{DateTime, Days, NaiveTime, TimeDelta, Utc};
use serde_json::{Value, json};

use super::Trade;
use super::mishap::{Hiccup, Mishap, Outage};
use crate::support::*;

pub(super) type Time = DateTime<Utc>;

const EXPORT_HOUR: u32 = 2;
/// How long the service is given to come right, by the wall clock. It only bounds a failure.
const PATIENCE: Duration = Duration::from_secs(20);
/// Good nights after which a venue that was in trouble is healthy again.
const CONVALESCENCE: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Setup {
    pub(super) is_a_daemon: bool,
    pub(super) is_notified: bool,
    pub(super) has_tickets: bool,
    pub(super) has_film_pages: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verdict {
    Good,
    Held,
    Failed,
}

pub(super) struct Installation {
    setup: Setup,
    /// The true time. pass Culture's is the site's, less its leap.
    now: Cell<Time>,
    leap_in_days: Arc<AtomicI64>,
    site: Site,
    daemon: Option<Daemon>,
    pub(super) platform: Platform,
    webhook: Webhook,
    leap: TimeDelta,
    is_read_due: bool,
    reads_seen: usize,
    /// Faults for the next step only.
    hiccups: Vec<Value>,
    ambushes: Vec<Value>,
    has_a_hiccup: bool,
    is_shaken: bool,
    has_asked_for_a_page: bool,
    kill_after: Option<usize>,
    /// With the times of the first and of the last chance that it has spoilt.
    outage: Option<(Outage, Time, Time)>,
    backups: u32,
    /// When the state was last replaced, or the clock last leapt.
    pub(super) upset_at: Time,
    /// Whether a new or restored state has yet to read well, with pass Culture answering.
    is_finding_its_feet: bool,
    has_read_well: bool,
    good_nights: u32,
    /// Alerts that had come when the venue was last found healthy, and those answered since.
    alerts_before: Cell<usize>,
    was_healthy: Cell<bool>,
    answered: usize,
    /// `METHOD /path` of the requests made during this step.
    pub(super) requests: Vec<String>,
}

impl Installation {
    pub(super) fn new(setup: Setup, settings: &str) -> Self {
        let (site, webhook, leap_in_days) = (Site::empty(), Webhook::start(), Arc::default());
        let platform = Platform::behind(&site, Arc::clone(&leap_in_days));
        site.configure(&format!(
            "console.listen = '127.0.0.1:0'\n{}\n{}\nhmac_key = '{}'\nrequests_per_minute = 100000\n\
             [[venue]]\nsiret = '{SIRET}'\ntimezone = 'UTC'\npush = true\n{settings}\nwatch = false",
            webhook.table(),
            platform.table(),
            sandbox::HMAC_KEY,
        ));
        Self {
            setup,
            upset_at: site.now(),
            now: site.now().into(),
            leap_in_days,
            site,
            daemon: None,
            platform,
            webhook,
            leap: TimeDelta::zero(),
            is_read_due: true,
            reads_seen: 0,
            hiccups: Vec::new(),
            ambushes: Vec::new(),
            has_a_hiccup: false,
            is_shaken: false,
            has_asked_for_a_page: false,
            kill_after: None,
            outage: None,
            backups: 0,
            is_finding_its_feet: true,
            has_read_well: false,
            good_nights: CONVALESCENCE,
            alerts_before: Cell::new(0),
            was_healthy: Cell::new(true),
            answered: 0,
            requests: Vec::new(),
        }
    }

    pub(super) fn now(&self) -> Time {
        self.now.get()
    }

    /// The till's own clock is right.
    pub(super) fn save(&self, name: &str, text: &str) {
        self.site.write_dated(name, text, self.now());
    }

    /// As the person who looks after it.
    pub(super) fn run(&self, line: &str) -> Run {
        self.site.run(line)
    }

    pub(super) fn start(&mut self) {
        self.is_read_due = true;
        if self.setup.is_a_daemon {
            self.daemon = None;
            // Its port is not known yet, and its first push needs some address.
            self.register_for_tickets("http://127.0.0.1:9");
            let daemon = Daemon::start(self.site.command(&["serve"]));
            self.register_for_tickets(&daemon.url);
            if self.setup.is_notified {
                let url = json!({ "notificationUrl": format!("{}/notifications", daemon.url) });
                self.platform.call("PATCH", "/public/providers/v1/provider", url);
            }
            (self.daemon, self.reads_seen) = (Some(daemon), 0);
        }
    }

    pub(super) fn reconfigure(&mut self, old: &str, new: &str) {
        self.daemon = None;
        self.site.reconfigure(old, new);
        self.is_shaken = true;
        self.start();
    }

    fn register_for_tickets(&self, service: &str) {
        if self.setup.has_tickets {
            let [book, cancel] =
                ["book", "cancel"].map(|route| format!("{service}/tickets/{route}"));
            let urls = json!({ "bookingUrl": book, "cancelUrl": cancel });
            self.platform.call("PATCH", "/public/providers/v1/provider", urls);
        }
    }

    fn set_time(&self, time: Time) {
        self.now.set(time);
        self.leap_in_days.store(self.leap.num_days(), SeqCst);
        self.site.set_time(&(time + self.leap).to_rfc3339());
    }

    pub(super) fn wait_a_while(&self) {
        self.set_time(self.now() + TimeDelta::minutes(20));
    }

    /// Only the world's clock moves, or the service would be running while the export is written.
    pub(super) fn wait_for_the_export(&self) {
        let hour = NaiveTime::from_hms_opt(EXPORT_HOUR, 0, 0).unwrap();
        let night = (self.now().date_naive() + Days::new(1)).and_time(hour).and_utc();
        self.now.set(night);
    }

    pub(super) fn wait_for_the_read(&mut self) {
        std::mem::take(&mut self.ambushes).into_iter().for_each(|ambush| self.inject(ambush));
        self.set_time(self.now() + TimeDelta::hours(1));
        self.is_read_due = true;
        self.good_nights += 1;
    }

    pub(super) fn expect(&mut self, hiccup: &Hiccup) {
        match *hiccup {
            Hiccup::Fault { fault, on, after, times } => {
                let (fault, on) = match (fault, on) {
                    ("lost_job", "GET" | "PATCH") if self.setup.has_film_pages => {
                        ("overtaken_job", "PUT")
                    }
                    (_, "POST") if self.setup.has_film_pages => (fault, "PUT"),
                    as_drawn => as_drawn,
                };
                self.inject(json!({ "fault": fault, "on": on, "after": after, "times": times }));
            }
            Hiccup::SlowQueue { seconds } => {
                self.platform.control("settings", json!({ "jobDelaySeconds": seconds }));
            }
            Hiccup::Kill { after_requests } => self.kill_after = Some(after_requests),
        }
        (self.is_shaken, self.has_a_hiccup) = (true, true);
    }

    /// Has someone act just before the first such request of the next night.
    pub(super) fn meanwhile(&mut self, on: &str, control: &str, body: Value) {
        self.ambushes
            .push(json!({ "fault": "meanwhile", "on": on, "control": control, "body": body }));
    }

    /// Whether nothing is about to go wrong.
    pub(super) fn is_calm(&self) -> bool {
        !self.is_shaken
    }

    /// One of the sandbox's faults, for the next step.
    fn inject(&mut self, fault: Value) {
        self.hiccups.push(fault);
        (self.is_shaken, self.has_a_hiccup) = (true, true);
        self.set_faults();
    }

    fn set_faults(&self) {
        let outage = self.outage.map(|(outage, ..)| {
            let on = match outage {
                Outage::Everything => "",
                Outage::Bookings => "/bookings",
                Outage::ReadBack => "GET /public/offers/v1/products",
            };
            json!({ "fault": "server_error", "on": on, "times": u32::MAX })
        });
        self.platform.control("faults", outage.iter().chain(&self.hiccups).cloned().collect());
    }

    pub(super) fn suffer(&mut self, mishap: Mishap) {
        match mishap {
            Mishap::Outage(outage) => self.outage = Some((outage, self.now(), self.now())),
            Mishap::OutageEnds => self.outage = None,
            Mishap::ClockLeaps { days } if days != self.leap.num_days() => {
                (self.leap, self.upset_at, self.is_read_due) =
                    (TimeDelta::days(days), self.now(), true);
            }
            Mishap::Backup => {
                self.backups += 1;
                self.run(&format!("backup backups/{}", self.backups)).exits(0);
                return self.wait_a_while();
            }
            Mishap::Restore if self.backups > 0 => self.replace_state(true),
            Mishap::LoseState => self.replace_state(false),
            Mishap::ClockLeaps { .. } | Mishap::Restore => {}
        }
        (self.is_shaken, self.good_nights) = (true, 0);
        self.set_faults();
        self.wait_a_while();
    }

    fn replace_state(&mut self, is_restored: bool) {
        self.daemon = None;
        self.site.lose_state();
        if is_restored {
            self.run(&format!("restore backups/{}", self.backups)).exits(0);
            self.platform.requests();
            self.run("push --verify");
        }
        (self.upset_at, self.is_finding_its_feet, self.has_read_well) = (self.now(), true, false);
        self.requests = self.platform.requests();
        self.start();
    }

    /// Lets the product act, and has the world judge. After a hiccup it gets an hour to mend.
    pub(super) fn take_its_chance(&mut self, trade: &mut impl Trade) -> Result<(), String> {
        if let Some(write) = self.requests.iter().find(|request| !request.starts_with("GET")) {
            return Err(format!("a restored state sent {write} before it had read the source"));
        }
        self.act(trade)?;
        // With nothing in its way, the very first push of a new state must be right.
        let is_unhindered = !std::mem::take(&mut self.has_a_hiccup) && self.outage.is_none();
        if self.is_finding_its_feet && self.has_read_well && is_unhindered && self.daemon.is_none()
        {
            self.is_finding_its_feet = false;
            self.answer_alerts();
            trade.judge(self)?;
        }
        if std::mem::take(&mut self.is_shaken) {
            self.hiccups.clear();
            self.set_faults();
            self.platform.control("settings", json!({ "jobDelaySeconds": 0 }));
            for _ in 0..2 {
                self.wait_a_while();
                self.act(trade)?;
            }
        }
        // Only time tells that the cinema route has skipped a film.
        while std::mem::take(&mut self.has_asked_for_a_page) {
            self.wait_a_while();
            self.act(trade)?;
        }
        self.is_finding_its_feet &= !(self.has_read_well && self.outage.is_none());
        if self.outage.is_some() || !self.leap.is_zero() || self.is_finding_its_feet {
            self.good_nights = 0;
        }
        let deadline =
            Instant::now() + if self.daemon.is_some() { PATIENCE } else { Duration::ZERO };
        loop {
            self.answer_alerts();
            self.requests.extend(self.platform.requests());
            let verdict = trade.judge(self).and_then(|()| self.judge_alerts(trade));
            if verdict.is_ok() || Instant::now() >= deadline {
                self.requests.clear();
                return verdict;
            }
            std::thread::sleep(Duration::from_millis(15));
        }
    }

    /// A person has approved the held read.
    pub(super) fn approve(&mut self) -> bool {
        let is_approved = self.run("approve").code == Some(0);
        self.has_read_well |= is_approved;
        is_approved
    }

    /// The world says that its export is in trouble.
    pub(super) fn fall_ill(&mut self) {
        self.good_nights = 0;
    }

    pub(super) fn is_healthy(&self) -> bool {
        self.good_nights >= CONVALESCENCE
    }

    pub(super) fn outage(&self) -> Option<Outage> {
        self.outage.map(|(outage, ..)| outage)
    }

    pub(super) fn has_a_true_clock(&self) -> bool {
        self.leap.is_zero()
    }

    /// Whether anything that the product could do would reach pass Culture.
    pub(super) fn could_act(&self) -> bool {
        self.outage() != Some(Outage::Everything) && !self.is_finding_its_feet
    }
}
