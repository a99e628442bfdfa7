//! A month in the life of a venue, played against the real binary and the sandbox.
//!
//! A [`Trade`] is a world of its own, which knows what is truly on the shelves and shares no rule
//! with the product. An [`Installation`] is the product, with its clock, its state and its way to
//! pass Culture, all of which can fail. A seed draws a [`Story`] of both, and after each step the
//! world judges what pass Culture offers. `docs/reliability.md` says what is checked.

mod bookshop;
mod box_office;
mod installation;
mod mishap;
mod playbill;
mod story;

use std::fmt::Debug;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::time::{Duration, Instant};

use fastrand::Rng;

use installation::{Installation, Verdict};
use story::Story;

/// A failure is shortened for this long at most.
const SHORTENING: Duration = Duration::from_secs(120);

trait Trade: Sized {
    /// What people do in a day.
    type Act: Clone + Debug + Send;
    /// What can go wrong with the export.
    type Trouble: Clone + Debug + Send;

    /// Whether it is read back by requests of their own, which can fail alone.
    const HAS_A_READ_BACK: bool;
    /// Then it always runs as the service, which pass Culture asks at each booking.
    const HAS_TICKETS: bool = false;
    /// Then it is given the time that the cinema route's queue may take.
    const HAS_FILM_PAGES: bool = false;

    fn open(rng: &mut Rng) -> Self;
    /// The venue's lines of the configuration.
    fn settings(&self) -> String;
    fn draw_act(rng: &mut Rng) -> Self::Act;
    fn draw_trouble(rng: &mut Rng) -> Self::Trouble;

    fn act(&mut self, act: &Self::Act, at: &mut Installation);
    /// `None` ends the trouble.
    fn suffer(&mut self, trouble: Option<&Self::Trouble>, at: &mut Installation);
    /// The hour of the nightly export.
    fn export(&mut self, at: &mut Installation);
    /// The product has read the export as it now is. A person may answer it.
    fn see_read(&mut self, verdict: Verdict, at: &mut Installation);
    /// The product has had its chance to act.
    fn judge(&mut self, at: &Installation) -> Result<(), String>;
    /// Whether a healthy venue has done something that calls for this alert.
    fn has_called_for(&self, _alert: &serde_json::Value) -> bool {
        false
    }
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}

/// Plays `months` seeds, or those that `scripts/simulate` asks for.
fn simulate<T: Trade>(months: u64) {
    let first = setting("SIMULATION_SEED").unwrap_or(0);
    let end = first + setting("SIMULATION_MONTHS").unwrap_or(months);
    let (next, steps, failures) =
        (AtomicU64::new(first), AtomicU64::new(0), Mutex::new(Vec::new()));
    let play_seeds = || {
        while let Some(seed) = Some(next.fetch_add(1, SeqCst)).filter(|&seed| seed < end) {
            let story = Story::<T>::draw(seed);
            steps.fetch_add(story.len() as u64, SeqCst);
            if let Err(failure) = story.play() {
                next.store(end, SeqCst);
                failures.lock().unwrap().push((story, failure));
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..setting("SIMULATION_THREADS").unwrap_or(3) {
            scope.spawn(play_seeds);
        }
    });
    let failures = failures.into_inner().unwrap().into_iter();
    if let Some((story, failure)) = failures.min_by_key(|(_, failure)| failure.step) {
        eprintln!("seed {} fails: {}", story.seed, failure.why);
        let time = setting("SIMULATION_SHORTENING").map_or(SHORTENING, Duration::from_secs);
        let (story, failure) = story.shortened(failure, Instant::now() + time);
        panic!("{story}\n=> {}", failure.why);
    }
    println!("{} months, {} steps: no promise was broken", end - first, steps.into_inner());
}

#[test]
fn no_month_of_a_bookshop_sells_a_book_that_is_not_there() {
    simulate::<bookshop::Bookshop>(8);
}

#[test]
fn no_month_of_a_cinema_cancels_by_accident_or_sells_a_seat_twice() {
    simulate::<box_office::BoxOffice<{ box_office::CINEMA }>>(4);
}

#[test]
fn no_month_of_a_theatre_cancels_by_accident_or_sells_a_seat_twice() {
    simulate::<box_office::BoxOffice<{ box_office::THEATRE }>>(4);
}

#[test]
fn no_month_of_a_hall_with_tickets_cancels_by_accident_or_sells_a_seat_twice() {
    simulate::<box_office::BoxOffice<{ box_office::CINEMA }, { box_office::WITH_TICKETS }>>(3);
}

#[test]
fn no_month_of_a_multiplex_on_film_pages_cancels_by_accident_or_sells_a_seat_twice() {
    use box_office::{BoxOffice, CINEMA, ON_FILM_PAGES, WITH_TICKETS};
    simulate::<BoxOffice<CINEMA, WITH_TICKETS, ON_FILM_PAGES>>(3);
}
