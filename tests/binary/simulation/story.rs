//! What happens in a month, and the shortest part of it that breaks a promise.

use std::fmt;
use std::time::Instant;

use fastrand::Rng;

use super::Trade;
use super::installation::{Installation, Setup};
use super::mishap::{Hiccup, Mishap};

const DAYS: usize = 30;

pub(super) struct Story<T: Trade> {
    pub(super) seed: u64,
    setup: Setup,
    steps: Vec<Step<T::Act, T::Trouble>>,
}

#[derive(Clone, Debug)]
enum Step<Act, Trouble> {
    /// The export job's hour, then the product's nightly read.
    Night,
    Day(Act),
    /// It bears on the next step, and is no trouble: nobody should hear of it.
    Hiccup(Hiccup),
    Export(Trouble),
    ExportMended,
    Mishap(Mishap),
}

pub(super) struct Failure {
    pub(super) step: usize,
    pub(super) why: String,
}

impl<T: Trade> Story<T> {
    /// A quarter of the seeds have hiccups only.
    pub(super) fn draw(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let setup = Setup {
            is_a_daemon: seed % 3 == 2 || T::HAS_TICKETS,
            has_tickets: T::HAS_TICKETS,
            has_film_pages: T::HAS_FILM_PAGES,
            is_notified: rng.bool(),
        };
        let is_troubled = seed % 4 != 3;
        let mut days: Vec<Vec<Step<_, _>>> = vec![Vec::new(); DAYS];
        for day in &mut days {
            for _ in 0..rng.usize(0..=3) {
                day.extend((rng.u8(..5) == 0).then(|| Step::Hiccup(Hiccup::draw(&mut rng))));
                day.push(Step::Day(T::draw_act(&mut rng)));
            }
            day.extend((rng.u8(..5) == 0).then(|| Step::Hiccup(Hiccup::draw(&mut rng))));
        }
        for _ in 0..if is_troubled { rng.usize(2..=5) } else { 0 } {
            let (start, end) = match rng.bool() {
                true => (Step::Export(T::draw_trouble(&mut rng)), Step::ExportMended),
                false => {
                    let (start, end) = Mishap::draw(&mut rng, T::HAS_A_READ_BACK);
                    (Step::Mishap(start), Step::Mishap(end))
                }
            };
            let first = rng.usize(..DAYS);
            let rank = rng.usize(..=days[first].len());
            days[first].insert(rank, start);
            days.get_mut(first + rng.usize(0..=6))
                .into_iter()
                .for_each(|day| day.push(end.clone()));
        }
        let steps = days.into_iter().flat_map(|day| [Step::Night].into_iter().chain(day)).collect();
        Self { seed, setup, steps }
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn play(&self) -> Result<(), Failure> {
        let mut trade = T::open(&mut Rng::with_seed(!self.seed));
        let mut at = Installation::new(self.setup, &trade.settings());
        trade.export(&mut at);
        at.start();
        at.take_its_chance(&mut trade).map_err(|why| Failure { step: 0, why })?;
        for (rank, step) in self.steps.iter().enumerate() {
            match step {
                Step::Night => {
                    at.wait_for_the_export();
                    trade.export(&mut at);
                    at.wait_for_the_read();
                }
                Step::Day(act) => {
                    trade.act(act, &mut at);
                    at.wait_a_while();
                }
                Step::Hiccup(hiccup) => at.expect(hiccup),
                Step::Export(trouble) => trade.suffer(Some(trouble), &mut at),
                Step::ExportMended => trade.suffer(None, &mut at),
                Step::Mishap(mishap) => at.suffer(*mishap),
            }
            if matches!(step, Step::Night | Step::Day(_) | Step::Mishap(_)) {
                at.take_its_chance(&mut trade).map_err(|why| Failure { step: rank, why })?;
            }
        }
        Ok(())
    }

    /// Leaves out ever smaller runs of steps, for as long as it still fails.
    pub(super) fn shortened(mut self, mut failure: Failure, deadline: Instant) -> (Self, Failure) {
        self.steps.truncate(failure.step + 1);
        let mut run = self.steps.len().div_ceil(2);
        while run > 0 && Instant::now() < deadline {
            let (mut start, before) = (0, self.steps.len());
            while start < self.steps.len() && Instant::now() < deadline {
                let mut shorter = Self { steps: self.steps.clone(), ..self };
                shorter.steps.drain(start..self.steps.len().min(start + run));
                match shorter.play() {
                    Ok(()) => start += run,
                    Err(earlier) => {
                        shorter.steps.truncate(earlier.step + 1);
                        (self, failure) = (shorter, earlier);
                    }
                }
            }
            run = if run == 1 && self.steps.len() < before { 1 } else { run / 2 };
        }
        (self, failure)
    }
}

impl<T: Trade> fmt::Display for Story<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings = T::open(&mut Rng::with_seed(!self.seed)).settings().replace('\n', "; ");
        writeln!(f, "seed {}, {:?}, {settings}", self.seed, self.setup)?;
        self.steps.iter().try_for_each(|step| writeln!(f, "  {step:?}"))
    }
}
