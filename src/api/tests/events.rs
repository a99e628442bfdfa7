//! A client never sees a future showing vanish, unless a good or approved read removed it.

use std::collections::BTreeSet;

use adapters::Progress;
use chrono::TimeDelta;
use proptest::prelude::*;

use crate::clock::{Time, at};
use crate::feed::{Outcome, Pending};
use crate::testing::{Process, SIRET, Site, block_on, seeded};

/// A film and a day.
type Showing = (u8, i64);

#[derive(Clone, Copy, Debug)]
enum Mishap {
    None,
    Date,
    BlankTitle,
    Misspelt,
    Garbage,
    Shifted,
    CutInALine,
    /// Cannot be told from a removal, and counts as one if the read is good.
    CutBetweenLines,
    Outage,
}

#[derive(Clone, Debug)]
enum Move {
    Add(Showing),
    Remove(usize),
    Rotate(usize),
    Sync { mishap: Mishap, row: usize, by_daemon: bool },
    Approve,
    RollBack,
    Wait { hours: i64 },
    Restart,
    Page { limit: usize },
}

fn moves() -> impl Strategy<Value = Vec<Move>> {
    use Mishap::*;
    let mishaps = vec![
        None,
        None,
        None,
        Date,
        BlankTitle,
        Misspelt,
        Garbage,
        Shifted,
        CutInALine,
        CutBetweenLines,
        Outage,
    ];
    let one = prop_oneof![
        4 => (0..4_u8, 1..30_i64).prop_map(Move::Add),
        2 => any::<usize>().prop_map(Move::Remove),
        1 => any::<usize>().prop_map(Move::Rotate),
        7 => (prop::sample::select(mishaps), any::<usize>(), any::<bool>()).prop_map(|(mishap, row, by_daemon)| Move::Sync { mishap, row, by_daemon }),
        1 => Just(Move::Approve),
        1 => Just(Move::RollBack),
        2 => (1..70_i64).prop_map(|hours| Move::Wait { hours }),
        1 => Just(Move::Restart),
        9 => (1..4_usize).prop_map(|limit| Move::Page { limit }),
    ];
    prop::collection::vec(one, 30..80)
}

const FILMS: [&str; 4] =
    ["Le Gardien du môle", "Les Petits Crabes", "Marée de septembre", "Une saison au large"];

fn start((film, day): Showing) -> Time {
    at("2031-03-14T10:00:00Z") + TimeDelta::days(day) + TimeDelta::hours(film.into())
}

/// The file, and how many of the showings it has a row for, sound or not.
fn export(showings: &[Showing], mishap: Mishap, row: usize) -> (String, usize) {
    let row = row % showings.len().max(1);
    let line = |(index, &showing): (usize, &Showing)| {
        let (title, date) = (FILMS[usize::from(showing.0)], start(showing).to_rfc3339());
        match if index == row { mishap } else { Mishap::None } {
            Mishap::Date => format!("{title};{};1\n", date.replacen("-0", "-O", 1)),
            Mishap::BlankTitle => format!(";{date};1\n"),
            Mishap::Misspelt => format!("{title}e;{date};1\n"),
            Mishap::Garbage => format!("azerty {};uiop;qsdf\n", showing.1),
            Mishap::Shifted => format!("{};{date};1\n", title.replacen(' ', ";", 1)),
            Mishap::CutInALine => format!("{title};{}", &date[..7]),
            _ => format!("{title};{date};1\n"),
        }
    };
    let rows = match mishap {
        Mishap::CutInALine | Mishap::CutBetweenLines => showings.len().min(row + 1),
        Mishap::Outage => 0,
        _ => showings.len(),
    };
    (
        "Titre;Début;Salle\n".to_owned()
            + &showings[..rows].iter().enumerate().map(line).collect::<String>(),
        rows,
    )
}

#[derive(Default)]
struct Client {
    /// The event and the start of each timing of the last whole crawl.
    seen: BTreeSet<(String, Time)>,
    crawl: Option<(String, BTreeSet<(String, Time)>)>,
}

impl Client {
    /// At the end of a crawl, gives the future timings that the one before had and it has not.
    async fn page(&mut self, daemon: &Process, now: Time, limit: usize) -> Option<Vec<Time>> {
        let (after, mut timings) = self.crawl.take().unwrap_or_default();
        let page = daemon.get(&format!("/events/{SIRET}?limit={limit}&after={after}")).await?;
        let events = page["events"].as_array().unwrap();
        for event in
            events.iter().filter(|event| FILMS.contains(&event["title"]["fr"].as_str().unwrap()))
        {
            let timing = |timing: &serde_json::Value| {
                (timing["uid"].to_string(), at(timing["start"].as_str().unwrap()))
            };
            timings.extend(event["timings"].as_array().unwrap().iter().map(timing));
        }
        if let Some(last) = events.last() {
            self.crawl = Some((last["uid"].as_str().unwrap().into(), timings));
            return None;
        }
        let lost = self
            .seen
            .difference(&timings)
            .map(|&(_, start)| start)
            .filter(|&start| start > now)
            .collect();
        self.seen = timings;
        Some(lost)
    }
}

async fn play(moves: Vec<Move>) {
    let site =
        Site::new("[venue.events]\npath = 'p.csv'\ncategory = 'movie_screening'\nhold_count = 3");
    let (mut daemon, command) = (site.start().await, site.start().await);
    let mut showings: Vec<Showing> = (0..10).map(|n| (n % 4, i64::from(n) * 3 + 1)).collect();
    // Every start there has been; those that may vanish, and those that may if a person approves.
    let mut ever: BTreeSet<_> = showings.iter().copied().map(start).collect();
    let (mut removed, mut approvable, mut client) =
        (BTreeSet::<Time>::new(), BTreeSet::new(), Client::default());
    for one in moves {
        let (now, feed) = (site.clock.now(), command.feeds.events.as_ref().unwrap());
        match one {
            Move::Add(showing) => showings.extend(ever.insert(start(showing)).then_some(showing)),
            Move::Remove(index) if !showings.is_empty() => {
                showings.remove(index % showings.len());
            }
            Move::Rotate(by) if !showings.is_empty() => {
                let by = by % showings.len();
                showings.rotate_left(by);
            }
            Move::Remove(_) | Move::Rotate(_) => {}
            Move::Sync { mishap, row, by_daemon } => {
                let (text, rows) = export(&showings, mishap, row);
                site.write("p.csv", &text);
                let feed = if by_daemon { daemon.feeds.events.as_ref().unwrap() } else { feed };
                let synced = feed
                    .sync(feed.turn_to_read(|| ()).await.unwrap(), &Progress::default())
                    .await
                    .unwrap();
                let lacking = &ever - &showings[..rows].iter().copied().map(start).collect();
                match synced.read.outcome {
                    Outcome::Failed { .. } => continue,
                    Outcome::Good => removed.extend(
                        lacking.iter().filter(|&&start| start > now + TimeDelta::hours(48)),
                    ),
                    Outcome::Held { .. } => {}
                }
                // A person may also approve away a showing whose row cannot be recognised.
                let is_unrecognisable =
                    !matches!(mishap, Mishap::None | Mishap::Date | Mishap::CutBetweenLines);
                approvable.extend(
                    lacking
                        .into_iter()
                        .chain(is_unrecognisable.then(|| start(showings[row % showings.len()]))),
                );
            }
            Move::Approve => {
                feed.approve(Pending::of(&feed.view().await.unwrap())).await.unwrap();
                removed.extend(&approvable);
            }
            Move::RollBack => {
                if let Some(number) = feed.previous().await.unwrap() {
                    feed.roll_back(number).await.unwrap();
                    approvable.extend(&ever);
                }
            }
            Move::Wait { hours } => site.clock.advance(TimeDelta::hours(hours)),
            Move::Restart => daemon = site.start().await,
            Move::Page { limit } => {
                for start in client.page(&daemon, now, limit).await.unwrap_or_default() {
                    assert!(
                        removed.contains(&start),
                        "the showing of {start} vanished by accident"
                    );
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn no_future_showing_vanishes_by_accident(moves in moves()) {
        block_on(play(moves));
    }
}
