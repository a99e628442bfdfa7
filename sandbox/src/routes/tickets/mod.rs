//! The requests that call the provider's box office, or wait for such a call.
//!
//! They hold their date's lock throughout, and the world's only between two waits, so that the
//! provider can use the API while it answers.

mod answers;
mod booking;
mod cancelling;
mod spelling;

use serde_json::Value;
use tokio::sync::OwnedMutexGuard;

use crate::courier::{self, Answer};
use crate::wire::{Reply, Request};
use crate::world::World;
use crate::world::shared::Shared;
use crate::world::ticketing::{Locked, Urls};
use cancelling::Canceller;

pub(crate) enum Errand {
    Book { date: i64 },
    Cancel { booking: usize, by: Canceller },
    ChangeDate { date: i64 },
    CancelOrphans,
}

impl World {
    /// `None` for a request that [`World::handle`] answers at once.
    pub(crate) fn errand(&self, request: &Request) -> Option<Errand> {
        let ticketed = |date: &i64| {
            self.events.values().any(|event| event.has_ticket() && event.dates.contains_key(date))
        };
        let cancel = |booking: usize, by| {
            self.bookings[booking].is_ticketed().then_some(Errand::Cancel { booking, by })
        };
        let path: Vec<_> = request.path.split('/').skip(1).collect();
        match (&*request.method, &path[..]) {
            ("POST", ["sandbox", "book"]) => {
                Some(Errand::Book { date: request.body["dateId"].as_i64().filter(ticketed)? })
            }
            ("POST", ["sandbox", "jobs"]) => Some(Errand::CancelOrphans),
            ("POST", ["sandbox", "bookings", name, "cancel"]) => {
                cancel(self.booking(name).ok()?, Canceller::Beneficiary)
            }
            ("PATCH", ["public", "bookings", "v1", "cancel", "token", token]) => {
                cancel(self.booking_of_token(token).ok()?, Canceller::Provider)
            }
            ("PATCH" | "DELETE", ["public", "offers", "v1", "events", _, "dates", date]) => {
                Some(Errand::ChangeDate { date: date.parse().ok().filter(ticketed)? })
            }
            _ => None,
        }
    }
}

impl Shared {
    pub(crate) async fn handle(&self, request: &Request) -> Reply {
        self.lock().run_jobs();
        let errand = self.lock().errand(request);
        let outcome = match errand {
            None => Ok(self.lock().handle(request)),
            Some(Errand::Book { date }) => self.book_tickets(date, &request.body).await,
            Some(Errand::Cancel { booking, by }) => self.cancel_tickets(booking, by).await,
            Some(Errand::CancelOrphans) => self.cancel_orphans().await,
            Some(Errand::ChangeDate { date }) => {
                let _date = self.hold(Locked::Date(date)).await;
                Ok(self.lock().handle(request))
            }
        };
        outcome.unwrap_or_else(|refusal| refusal)
    }

    async fn hold(&self, what: Locked) -> OwnedMutexGuard<()> {
        let lock = self.lock().ticketing.locks.entry(what).or_default().clone();
        lock.lock_owned().await
    }

    async fn ask(
        &self,
        venue: i64,
        choose: fn(Urls) -> String,
        message: &Value,
    ) -> Result<Answer, Reply> {
        let (urls, timeout, is_verbose) = {
            let world = self.lock();
            let urls = world.ticketing.urls_for(venue).cloned();
            (urls, world.ticketing.timeout, world.options.verbose)
        };
        let url = choose(urls.ok_or_else(|| Reply::bad("global", "There is no ticketing URL"))?);
        let answer = courier::post(&url, &spelling::spaced(message), timeout).await;
        match &answer {
            _ if !is_verbose => {}
            Ok(answer) => println!("called {url}: {}", answer.status),
            Err(error) => println!("called {url}: {error:#}"),
        }
        answer.map_err(|error| {
            Reply::bad("global", &format!("The provider gave no answer: {error:#}"))
        })
    }
}

/// Says what the provider answered, for whoever has to find out why.
fn refusal(answer: &Answer) -> Reply {
    Reply::bad("global", &format!("The provider answered {}: {}", answer.status, answer.body))
}
