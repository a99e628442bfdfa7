//! Why a countermark did not go through, in words that a cashier can act on. Pure.

use std::fmt;

use crate::passculture::{Error, Refusal};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    NotFound,
    AlreadyUsed,
    Cancelled,
    Reimbursed,
    /// From when it can be validated, if pass Culture says.
    TooEarly(Option<String>),
    TooLateToCancel,
    NotUsed,
    HasActivationCode,
    BusinessClosed,
    /// For a reason that we do not know, in pass Culture's words.
    Refused(String),
    /// The reply was lost, and a second look shows that nothing was done.
    NotDone,
    /// The reply was lost, and so was the second look.
    Unknown,
    /// Nothing was done: pass Culture is out of reach, or refuses the key.
    Unavailable(String),
}

impl From<Error> for Verdict {
    fn from(error: Error) -> Self {
        match error {
            Error::Refused(refusal) if !refusal.is_general() => Self::of(&refusal),
            other => Self::Unavailable(other.to_string()),
        }
    }
}

impl Verdict {
    /// The status and the key decide where they can, but only the text tells a used booking from
    /// a cancelled one. A text that is not recognised is passed on rather than guessed at.
    fn of(refusal: &Refusal) -> Self {
        let text = refusal.text();
        let folded = adapters::fold(&text);
        let says = |words: &[&str]| words.iter().any(|word| folded.contains(word));
        match refusal.status {
            404 => Self::NotFound,
            _ if refusal.faults.contains_key("payment") => Self::Reimbursed,
            _ if says(&["apartirdu", "delaidannulation"]) => {
                let date =
                    text.split_once("à partir du ").and_then(|(_, rest)| rest.split(',').next());
                Self::TooEarly(date.map(str::to_owned))
            }
            _ if says(&["structurefermee"]) => Self::BusinessClosed,
            _ if says(&["validationcodes"]) => Self::HasActivationCode,
            _ if says(&["notbeenused"]) => Self::NotUsed,
            _ if says(&["cannotbecancelled"]) => Self::TooLateToCancel,
            _ if says(&["beenvalidated", "dejaetevalidee", "dejavalidee"]) => Self::AlreadyUsed,
            _ if says(&["beencancelled", "eteannulee", "expiree"]) => Self::Cancelled,
            _ if says(&["contremarqueinvalide", "necorrespondentpas"]) => Self::NotFound,
            _ => Self::Refused(refusal.to_string()),
        }
    }

    /// A promise to the till software that calls us.
    pub(crate) fn exit_status(&self) -> u8 {
        match self {
            Self::Unavailable(_) => 1,
            Self::NotFound => 10,
            Self::AlreadyUsed => 11,
            Self::Cancelled => 12,
            Self::Reimbursed => 13,
            Self::TooEarly(_) => 14,
            Self::TooLateToCancel => 15,
            Self::NotUsed => 16,
            Self::HasActivationCode => 17,
            Self::BusinessClosed => 18,
            Self::Refused(_) => 19,
            Self::NotDone => 21,
            Self::Unknown => 22,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFound => "No booking here has this countermark. Check its six characters, and that it was booked at this venue.",
            Self::AlreadyUsed => "This countermark has already been validated. Do not hand anything over a second time.",
            Self::Cancelled => "This booking was cancelled, or has expired. Do not hand anything over: it must be booked again.",
            Self::Reimbursed => "This booking was validated and has already been paid to the venue. Nothing more can be done with it.",
            Self::TooEarly(Some(date)) => return write!(f, "This booking can still be cancelled by its holder. Validate it from {date}."),
            Self::TooEarly(None) => "This booking can still be cancelled by its holder. Validate it nearer the event.",
            Self::TooLateToCancel => "It is too late to cancel this booking. Only pass Culture's support can.",
            Self::NotUsed => "This countermark has not been validated, so there is nothing to undo.",
            Self::HasActivationCode => "This booking came with an activation code, so its validation cannot be undone.",
            Self::BusinessClosed => "pass Culture has this business as closed, so nothing can be validated. Ask its support.",
            Self::Refused(why) => return write!(f, "Nothing was done: {why}."),
            Self::NotDone => "pass Culture's reply was lost, and a second look shows that nothing was done. Try again.",
            Self::Unknown => {
                "pass Culture's reply was lost, and it cannot be asked now: this may or may not have been done. Note the \
                 countermark and look it up in a minute. If it has been validated by then, that was you."
            }
            Self::Unavailable(why) => return write!(f, "Nothing was done: {why}."),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bodies_of_the_older_documents_are_understood() {
        for (status, body, expected) in [
            (404, r#"{"global": ["Ce coupon n'a pas été trouvé"]}"#, Verdict::NotFound),
            (410, r#"{"booking": ["Cette réservation a déjà été validée"]}"#, Verdict::AlreadyUsed),
            (410, r#"{"booking": ["Cette réservation a été annulée"]}"#, Verdict::Cancelled),
            (400, r#"[{"token": "Code contremarque invalide"}]"#, Verdict::NotFound),
            (400, r#"[{"global": "Contremarque déjà validée"}]"#, Verdict::AlreadyUsed),
            (400, r#"[{"global": "Contremarque expirée"}]"#, Verdict::Cancelled),
            (400, r#"[{"global": "token et offerId ne correspondent pas"}]"#, Verdict::NotFound),
            (
                400,
                r#"[{"email": "Précisez-le"}]"#,
                Verdict::Refused("pass Culture refuses (400); email: Précisez-le".into()),
            ),
            (410, "<html>", Verdict::Refused("pass Culture refuses (410)".into())),
        ] {
            assert_eq!(Verdict::of(&Refusal::new(status, body.as_bytes())), expected, "{body}");
        }
        let disabled =
            Verdict::from(Error::Refused(Refusal::new(403, br#"{"auth": ["Inactive provider"]}"#)));
        assert!(
            matches!(disabled, Verdict::Unavailable(why) if why.contains("disabled this provider"))
        );
    }
}
