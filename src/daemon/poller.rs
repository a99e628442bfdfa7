//! Keeps a venue's bookings in step with pass Culture's list.

use crate::app::App;
use crate::booking;
use crate::feed::Feeds;

pub(super) async fn run(app: &App, venue: &Feeds) {
    let siret = venue.venue.siret;
    // A crash may have come between a booking and its hold, or holds may have been turned off.
    if let Err(error) = booking::hold(app, venue).await {
        tracing::error!(venue = %siret, "{error}");
    }
    if !app.hears_bookings(venue) {
        return;
    }
    let interval = app.config.poll_interval(&venue.venue);
    let mut was_failing = false;
    loop {
        let started = app.clock.now();
        let outcome = booking::poll_in_its_round(app, venue).await;
        if let Err(error) = &outcome
            && !was_failing
        {
            tracing::warn!(venue = %siret, "bookings cannot be polled: {error}");
        }
        was_failing = outcome.is_err();
        app.clock.wait(started, Some(started + interval)).await;
    }
}
