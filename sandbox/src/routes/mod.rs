//! The way from a request to its handler.
//!
//! A request is admitted, then handled. Each module gives the [`World`] the handlers of one part
//! of pass Culture's API; `controls` has the sandbox's own. `tickets` takes first the requests
//! that have to wait for the provider.

mod addresses;
mod bookings;
mod cinema;
mod controls;
mod events;
mod jobs;
mod offers;
mod products;
mod school;
mod tickets;
mod venues;

use chrono::TimeDelta;

use crate::options::API_KEY;
use crate::wire::{Reply, Request, id};
use crate::world::World;

impl World {
    pub(crate) fn handle(&mut self, request: &Request) -> Reply {
        self.run_jobs();
        self.route(request)
    }

    fn route(&mut self, request: &Request) -> Reply {
        self.age_bookings();
        let path: Vec<_> = request.path.split('/').skip(1).collect();
        let outcome = match (&*request.method, &path[..]) {
            ("GET", [""]) => self.overview(),
            ("GET", ["sandbox", "events", event]) => {
                id(event).and_then(|id| self.inspect_event(id))
            }
            ("POST", ["sandbox", rest @ ..]) => self.control(rest, request),
            ("GET", ["public", "offers", "v1", "venues", siret]) => self.venue(siret),
            ("GET", ["public", "offers", "v1", "offerer_venues"]) => self.offerer_venues(),
            (_, ["public", "providers", "v1", rest @ ..]) => self.provider(rest, request),
            (_, ["public", "offers", "v1", "products", rest @ ..]) => {
                self.product_routes(rest, request)
            }
            (_, ["public", "offers", "v1", "addresses", rest @ ..]) => {
                self.address_routes(rest, request)
            }
            ("PUT", ["public", "offers", "v1", "events", "cinema_sessions"]) => {
                self.put_showings(&request.body)
            }
            (_, ["public", "offers", "v1", "events", rest @ ..]) => {
                self.event_routes(rest, request)
            }
            (_, ["public", "bookings", "v1", rest @ ..]) => self.booking_routes(rest, request),
            (_, ["bookings", "token", token]) if self.options.legacy => {
                self.legacy_route(token, request)
            }
            (_, ["v2", "collective", rest @ ..]) => self.school_routes(rest, request),
            _ => Err(Reply::no_route()),
        };
        outcome.unwrap_or_else(|refusal| refusal)
    }

    /// The key, then the gateway's limit.
    pub(crate) fn admit(
        &mut self,
        request: &Request,
        authorization: Option<&str>,
    ) -> Result<(), Reply> {
        let now = self.now();
        self.log.push(format!("{} {}", request.method, request.path));
        let key = authorization.and_then(|text| text.strip_prefix("Bearer ")).unwrap_or_default();
        let is_another =
            |rest: &str| rest.strip_prefix('-').is_some_and(|n| n.parse::<u16>().is_ok());
        let is_known =
            key.strip_prefix(API_KEY).is_some_and(|rest| rest.is_empty() || is_another(rest));
        if !request.path.starts_with("/bookings/") && !is_known {
            return Err(Reply::bare(401, "auth", "API key required"));
        }
        let spent = self.spent.entry(if is_known { key } else { API_KEY }.into()).or_default();
        spent.drain(..spent.partition_point(|&at| now - at >= TimeDelta::minutes(1)));
        spent.push(now);
        if spent.len() > self.options.requests_per_minute {
            return Err(Reply { status: 429, body: "Too many requests".into() });
        }
        Ok(())
    }
}
