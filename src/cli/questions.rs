//! The questions of the set-up pages, at a terminal.

use std::io::{self, Write};
use std::path::Path;

use language::{Message, Say, message, say};
use rustix::termios::{LocalModes, OptionalActions, tcgetattr, tcsetattr};

use super::{Out, present};
use crate::clock::Clock;
use crate::console::excerpt;
use crate::error::{Result, ensure};
use crate::mend::meaning;
use crate::outlook::EXAMPLES;
use crate::setup::{
    Answers, CATEGORIES, Fallback, Forecast, INTEGRATION, Link, Look, PRODUCTION, Source,
};
use crate::venue::{FeedKind, Siret};

/// Venues that are listed. Others are found by a part of their name, or by their SIRET.
const VENUES_LISTED: usize = 20;
const CELLS_SHOWN: usize = 3;

pub(super) struct Questions<'a> {
    pub(super) out: &'a mut Out,
    pub(super) clock: &'a Clock,
}

impl Questions<'_> {
    pub(super) fn source(&mut self) -> Result<Source> {
        self.until_good(message!("ask_source"), |typed| Source::named(Path::new(typed)))
    }

    /// Until the export reads, and its columns are accepted. `None` if it cannot be had at all.
    pub(super) async fn columns(&mut self, answers: &mut Answers) -> Result<Option<Look>> {
        let mut look = Look::first(answers, self.clock.now()).await?;
        loop {
            if look.lacks_a_category() {
                let names = CATEGORIES.map(|category| message!("setup_category", category));
                let rank = self.choose(message!("setup_category_label"), &names)?;
                answers.set_category(CATEGORIES.get(rank).copied())?;
            } else {
                self.show(&look)?;
                if look.excerpt().is_none() && look.advice.is_empty() {
                    return Ok(None);
                }
                if !self.change(answers, &look)? {
                    break;
                }
            }
            look = Look::at(answers, self.clock.now()).await?;
        }
        if answers.kind == FeedKind::Events {
            self.until_good(message!("ask_contact"), |typed| answers.set_contact(typed))?;
            for fallback in Fallback::ALL {
                let mut columns = look.excerpt().into_iter().flat_map(|rows| &rows.columns);
                if columns.all(|column| column.field != Some(fallback.key()))
                    && answers.fallback(fallback).is_empty()
                {
                    let question = message!("ask_fallback", question = fallback.question());
                    self.until_good(question, |typed| answers.set_fallback(fallback, typed))?;
                }
            }
            look = Look::at(answers, self.clock.now()).await?;
        }
        Ok(Some(look))
    }

    fn show(&mut self, look: &Look) -> Result<()> {
        let out = &mut *self.out;
        writeln!(out)?;
        out.say(&look.source)?;
        for (rows, (index, column)) in look
            .excerpt()
            .iter()
            .flat_map(|rows| rows.columns.iter().enumerate().map(move |column| (rows, column)))
        {
            let label = out.language.say(excerpt::label(index, column));
            let field = out.language.say(excerpt::field(column.field));
            let cells = Vec::from_iter(rows.cells(index).take(CELLS_SHOWN)).join(" | ");
            writeln!(out, "  {:>2}. {label:<22} {field:<22} {cells}", index + 1)?;
        }
        present::problems(out, &look.findings, EXAMPLES)?;
        match &look.reading {
            Ok((summary, _)) => {
                say!(out, "setup_reads_as", summary, rejected = look.findings.rejected)?
            }
            Err(cause) => say!(out, "failed", cause)?,
        }
        for (advice, letter) in look.advice.iter().zip('a'..) {
            let [what, why] =
                [&meaning(&advice.settings), &advice.why].map(|one| out.language.say(one));
            writeln!(out, "   {letter}. {what}. {why}")?;
        }
        Ok(())
    }

    /// False once all is accepted as it is.
    fn change(&mut self, answers: &mut Answers, look: &Look) -> Result<bool> {
        let (reads, has_advice) = (look.reading.is_ok(), !look.advice.is_empty());
        loop {
            let typed = self.ask(message!("ask_column", reads, has_advice))?;
            let mut advice = look.advice.iter().zip('a'..);
            if let Some((advice, _)) = advice.find(|(_, letter)| typed == letter.to_string()) {
                answers.settings.set(&advice.settings.join("\n"))?;
                return Ok(true);
            }
            if typed.is_empty() && reads {
                return Ok(false);
            }
            let Some(rows) = look.excerpt() else { continue };
            let Some(index) = rank_in(&typed, rows.columns.len()) else { continue };
            let fields = Vec::from_iter(answers.fields().iter().copied().map(Some).chain([None]));
            let names = Vec::from_iter(fields.iter().copied().map(excerpt::field));
            let question =
                message!("ask_field", column = excerpt::label(index, &rows.columns[index]));
            let field = fields[self.choose(question, &names)?];
            answers.assign(rows, &[(index, field)])?;
            return Ok(true);
        }
    }

    pub(super) async fn link(&mut self) -> Result<Option<Link>> {
        let services = ["integration", "production", "other", "none"];
        let names = services.map(|service| message!("setup_service", service));
        loop {
            let url = match services[self.choose(message!("setup_service_label"), &names)?] {
                "integration" => INTEGRATION.into(),
                "production" => PRODUCTION.into(),
                "other" => self.ask(message!("ask_url"))?,
                _ => return Ok(None),
            };
            let key = self.ask_unseen(message!("ask_key"))?;
            match Link::open(&url, &key, self.clock).await {
                Ok(link) => return Ok(Some(link)),
                Err(error) => say!(self.out, "failed", cause = error.message())?,
            }
        }
    }

    /// A name that was given is kept.
    pub(super) fn venue(&mut self, answers: &mut Answers) -> Result<()> {
        let (name, siret) = match answers.link.clone() {
            Some(link) => self.linked_venue(&link)?,
            None => {
                let siret = self.until_good(message!("init_asks_siret"), |typed| {
                    let siret = typed.parse()?;
                    ensure!(siret != Siret::default(), "not_a_siret");
                    Ok(siret)
                })?;
                let is_named = answers.name.is_some();
                (if is_named { String::new() } else { self.ask(message!("ask_name"))? }, siret)
            }
        };
        answers.siret = Some(siret);
        if answers.name.is_none() {
            answers.set_name(&name);
        }
        Ok(())
    }

    fn linked_venue(&mut self, link: &Link) -> Result<(String, Siret)> {
        say!(
            self.out,
            "setup_venues_linked",
            count = link.venues.len(),
            unnumbered = link.unnumbered
        )?;
        let named = |(name, siret): &(String, Siret)| format!("{name} · {siret}");
        let mut venues = link.venues.to_vec();
        while !(1..=VENUES_LISTED).contains(&venues.len()) {
            let sought = adapters::fold(&self.ask(message!("ask_part_of_a_name"))?);
            venues = link.venues.to_vec();
            venues.retain(|venue| adapters::fold(&named(venue)).contains(&sought));
        }
        let names = Vec::from_iter(venues.iter().map(named));
        Ok(venues.swap_remove(self.choose(message!("setup_venue_label"), &names)?))
    }

    pub(super) fn tell(
        &mut self,
        Forecast { on_sale, off_sale, caveats }: &Forecast,
    ) -> Result<()> {
        let lists = [
            (message!("setup_on_sale"), std::slice::from_ref(on_sale)),
            (message!("setup_off_sale"), &off_sale[..]),
        ];
        let out = &mut *self.out;
        for (title, groups) in lists.iter().filter(|(_, groups)| !groups.is_empty()) {
            writeln!(out)?;
            out.say(title)?;
            for group in *groups {
                let more = (group.more > 0).then(|| message!("forecast_more", count = group.more));
                let heading = out.language.say(&group.heading);
                writeln!(out, "  {heading}")?;
                for example in group.examples.iter().chain(&more) {
                    let example = out.language.say(example);
                    writeln!(out, "    {example}")?;
                }
            }
        }
        writeln!(out)?;
        Ok(caveats.iter().try_for_each(|caveat| out.say(caveat))?)
    }

    fn ask(&mut self, question: Message) -> Result<String> {
        Ok(self.out.ask(question)?.ok_or(message!("ask_unanswered"))?.trim().to_owned())
    }

    /// What is typed is not shown.
    fn ask_unseen(&mut self, question: Message) -> Result<String> {
        let usual = tcgetattr(io::stdin()).map_err(io::Error::from)?;
        let mut quiet = usual.clone();
        quiet.local_modes = (quiet.local_modes - LocalModes::ECHO) | LocalModes::ECHONL;
        let set =
            |modes| tcsetattr(io::stdin(), OptionalActions::Now, modes).map_err(io::Error::from);
        set(&quiet)?;
        let answer = self.ask(question);
        set(&usual)?;
        answer
    }

    fn until_good<T>(
        &mut self,
        question: Message,
        mut take: impl FnMut(&str) -> Result<T>,
    ) -> Result<T> {
        loop {
            match take(&self.ask(question.clone())?) {
                Ok(value) => return Ok(value),
                Err(error) => self.out.say(error.message())?,
            }
        }
    }

    /// The rank of one of `choices`.
    fn choose(&mut self, question: Message, choices: &[impl Say]) -> Result<usize> {
        writeln!(self.out)?;
        self.out.say(question)?;
        for (choice, number) in choices.iter().zip(1..) {
            let choice = self.out.language.say(choice);
            writeln!(self.out, "  {number:>2}. {choice}")?;
        }
        self.until_good(message!("ask_number"), |typed| {
            Ok(rank_in(typed, choices.len()).ok_or(message!("setup_no_such_choice"))?)
        })
    }
}

fn rank_in(typed: &str, count: usize) -> Option<usize> {
    typed.parse::<usize>().ok()?.checked_sub(1).filter(|&rank| rank < count)
}
