//! What will go on sale, what will not, and why.

use std::collections::BTreeMap;

use adapters::{Ean, Findings};
use language::{Message, Say, message};

use super::{Answers, Link, Look};
use crate::outlook::{EXAMPLES, LeftOut, Outlook, Reasons};
use crate::passculture;
use crate::passculture::products::{LOOKUP_BATCH, allows_an_own_offer};
use crate::push::Why;
use crate::venue::FeedKind;

pub(crate) struct Forecast {
    pub(crate) on_sale: Group,
    pub(crate) off_sale: Vec<Group>,
    /// How far pass Culture's own word is known.
    pub(crate) caveats: Vec<Message>,
}

pub(crate) struct Group {
    pub(crate) heading: Message,
    pub(crate) examples: Vec<Message>,
    /// How many are not among them.
    pub(crate) more: usize,
}

impl Group {
    fn new(heading: Message, total: usize, examples: impl IntoIterator<Item: Say>) -> Self {
        let examples = Vec::from_iter(examples.into_iter().take(EXAMPLES).map(|one| one.message()));
        let more = if examples.is_empty() { 0 } else { total.saturating_sub(examples.len()) };
        Self { heading, examples, more }
    }
}

impl Forecast {
    pub(crate) async fn of(answers: &Answers, look: &Look, outlook: &Outlook) -> Self {
        let eans: Vec<_> = outlook.sample.iter().filter_map(|one| one.ean).collect();
        let (mut refused, mut caveats) = (BTreeMap::new(), Vec::new());
        match &answers.link {
            None => caveats.push(message!("forecast_not_pushed")),
            Some(_) if eans.is_empty() => {}
            Some(link) => match not_taken(link, &eans).await {
                Ok(found) => refused = found,
                Err(cause) => caveats.push(message!("forecast_catalogue_unknown", cause)),
            },
        }
        let articles = outlook.sample.iter().filter(|one| one.is_an_article);
        let articles = Vec::from_iter(articles.filter_map(|one| one.ean));
        refused.retain(|ean, list| !(articles.contains(ean) && allows_an_own_offer(list)));
        let is_whole = eans.len() == outlook.on_sale;
        if caveats.is_empty() && !eans.is_empty() && !is_whole {
            let (asked, refused) = (eans.len(), refused.len());
            caveats.push(message!("forecast_catalogue_asked", asked, refused));
        }
        if answers.link.is_some() && answers.kind == FeedKind::Events {
            caveats.push(message!("forecast_moderation"));
            if answers.category() == Some("movie_screening") {
                caveats.push(message!(
                    "forecast_caution",
                    caution = message!("caution_cinema_system")
                ));
            }
        }

        let is_stock = answers.kind == FeedKind::Stocks;
        let count = outlook.on_sale - refused.len().min(outlook.on_sale);
        let heading =
            message!("forecast_on_sale", is_stock, count, is_sure = is_whole || !is_stock);
        let taken = outlook
            .sample
            .iter()
            .filter(|one| one.ean.is_none_or(|ean| !refused.contains_key(&ean)));
        let on_sale = Group::new(heading, count, taken.map(|one| &one.line));

        let mut reasons = Reasons::default();
        refused.iter().for_each(|(ean, list)| {
            reasons.add(&Why::of_the_catalogue(*ean, list).message(), || ean)
        });
        let group = |LeftOut { why, count, examples }: &LeftOut, is_whole: bool| {
            Group::new(
                message!("forecast_left_out", is_stock, count, why, is_whole),
                *count,
                examples,
            )
        };
        let mut off_sale = of_rows(&look.findings);
        off_sale.extend(reasons.into_list().iter().map(|one| group(one, is_whole)));
        off_sale.extend(outlook.left_out.iter().map(|one| group(one, true)));
        Self { on_sale, off_sale, caveats }
    }
}

/// The rows that give no record.
fn of_rows(findings: &Findings) -> Vec<Group> {
    let count = findings.rejected.try_into().unwrap_or(usize::MAX);
    let problems = findings.problems.iter();
    let problems = problems.map(|one| message!("forecast_row", line = one.line, fault = one.fault));
    let rejected =
        (count > 0).then(|| Group::new(message!("forecast_rejected", count), count, problems));
    let skipped = findings.skipped.iter().map(|(reason, count)| {
        Group::new(message!("feed_rows_left_out", reason, count), 0, None::<Message>)
    });
    let values = &findings.off_sale;
    let values =
        (!values.is_empty()).then(|| Group::new(message!("forecast_values"), values.len(), values));
    rejected.into_iter().chain(skipped).chain(values).collect()
}

async fn not_taken(link: &Link, eans: &[Ean]) -> passculture::Result<BTreeMap<Ean, String>> {
    let mut refused = BTreeMap::new();
    for batch in eans.chunks(LOOKUP_BATCH) {
        refused.extend(link.client.unavailable(batch).await?);
    }
    Ok(refused)
}
