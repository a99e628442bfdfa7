//! An alert in words: what has happened, and what to do. Pure.

use crate::alert::{Alert, Notice};
use crate::config::{DEFAULT_ZONE, Venue};
use crate::language::Language;
use crate::venue::FeedKind;

pub(super) struct Letter {
    /// On one line, whatever the venue's name holds.
    pub(super) subject: String,
    pub(super) body: String,
}

impl Letter {
    pub(super) fn new(notice: &Notice, venue: Option<&Venue>, t: Language) -> Self {
        let (siret, zone) = (notice.siret, venue.map_or(DEFAULT_ZONE, |venue| venue.zone));
        let (headline, detail) = match &notice.alert {
            Alert::BadReads { count, last } => (
                t.pick("l'export n'est plus lu", "the export is no longer read"),
                t.pick(
                    format!("{count} lectures de suite n'ont pas été publiées. La dernière :\n\n{}", t.say(last)),
                    format!("{count} reads in a row were not published. The last:\n\n{last}"),
                ),
            ),
            Alert::Held { reason } => (
                t.pick("une lecture attend votre accord", "a read awaits your approval"),
                t.pick(
                    format!("Rien n'a été publié, car {}.\n\nSi c'est une erreur, refaites l'export. Si c'est voulu, approuvez la lecture dans la console, ou par `fournisseur approve {siret}`.", t.say(reason)),
                    format!("Nothing was published, as {reason}.\n\nIf that is a mistake, export again. If it is meant, approve the read in the console, or with `fournisseur approve {siret}`."),
                ),
            ),
            Alert::ZeroingNear { zeroing_at } => (
                t.pick("le stock va passer à zéro", "the stock will soon be zeroed"),
                t.pick(
                    format!("Sans bonne lecture d'ici {}, plus rien ne sera en vente. Réparez l'export, ou approuvez la lecture en attente.", t.date(*zeroing_at, zone)),
                    format!("With no good read by {}, nothing will be on sale. Mend the export, or approve the held read.", t.date(*zeroing_at, zone)),
                ),
            ),
            Alert::Zeroed => (
                t.pick("le stock est passé à zéro", "the stock is zeroed"),
                t.pick(
                    "Faute de bonne lecture, plus rien n'est en vente. Réparez l'export : le stock reviendra de lui-même.",
                    "For want of a good read, nothing is on sale. Mend the export, and the stock will come back by itself.",
                ).into(),
            ),
            Alert::NotPulled => (
                t.pick("plus personne n'interroge l'API", "the API is no longer pulled"),
                t.pick(
                    "Aucune requête depuis deux jours. Vérifiez que le service est joignable, et le jeton du client.",
                    "There has been no request for two days. Check that the service can be reached, and the client's token.",
                ).into(),
            ),
            Alert::PushRefused { reason } => (t.pick("le pass Culture n'est pas à jour", "pass Culture is not up to date"), t.say(reason)),
            Alert::Recovered | Alert::PushRecovered | Alert::PulledAgain => (
                match notice.alert {
                    Alert::Recovered => t.pick("les lectures sont de nouveau publiées", "reads are published again"),
                    Alert::PushRecovered => t.pick("les envois passent de nouveau", "pushes go through again"),
                    _ => t.pick("l'API est de nouveau interrogée", "the API is pulled again"),
                },
                t.pick("Il n'y a plus rien à faire.", "There is nothing more to do.").into(),
            ),
            Alert::SchoolOffer { name, offer_status, booking_status } => {
                let booking = booking_status.as_deref().unwrap_or("–");
                (
                    t.pick("une offre scolaire a changé d'état", "a school offer has changed status"),
                    t.pick(
                        format!("{name}\nOffre : {offer_status}\nRéservation : {booking}"),
                        format!("{name}\nOffer: {offer_status}\nBooking: {booking}"),
                    ),
                )
            }
            Alert::NewBooking { title, quantity } => (t.pick("nouvelle réservation", "new booking"), format!("{quantity} × {title}")),
            Alert::Test => (
                t.pick("essai des alertes", "test of the alerts"),
                t.pick("Les alertes de fournisseur arriveront ici.", "fournisseur's alerts will arrive here.").into(),
            ),
        };
        let name = venue.map_or_else(|| siret.to_string(), Venue::label);
        let feed = match notice.feed {
            Some(FeedKind::Stocks) => " (stock)",
            Some(FeedKind::Events) => " (programme)",
            None => "",
        };
        Self {
            subject: format!("{name}{feed}{} {headline}", t.pick(" :", ":"))
                .replace(char::is_control, " "),
            body: format!("{detail}\n\nSIRET {siret}, {}\n", t.date(notice.at, zone)),
        }
    }
}
