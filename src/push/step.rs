//! What a push does, or would do.

use adapters::{Cents, Ean};
use chrono::NaiveDateTime;
use language::{Message, Say, message};

/// A dry run of a whole shop has one for each reference, so it is kept small.
#[derive(Debug)]
pub(crate) enum Step {
    SendLine {
        ean: Ean,
        copies: u32,
        price: Cents,
    },
    /// To the offer of this title, or of this id.
    On {
        offer: Box<str>,
        operation: Box<Operation>,
    },
}

/// Times are those of the venue's clocks, and `keys` the API's names of fields.
#[derive(Debug, Say)]
#[say(prefix = "step")]
pub(crate) enum Operation {
    CreateOffer,
    ChangeOffer {
        keys: Vec<String>,
    },
    DeleteDate {
        start: NaiveDateTime,
        seats: u32,
    },
    MoveDate {
        start: NaiveDateTime,
        new_start: NaiveDateTime,
    },
    CloseDate {
        start: NaiveDateTime,
    },
    ChangeDate {
        start: NaiveDateTime,
    },
    AddDates {
        count: usize,
    },
    AddDatesToPage {
        count: usize,
    },
    /// In a dry run it has no number.
    CreateSchoolOffer {
        number: Option<i64>,
    },
    AdoptSchoolOffer {
        number: i64,
    },
    ChangeSchoolOffer {
        keys: Vec<String>,
    },
}

impl Operation {
    pub(crate) fn on(self, offer: &str) -> Step {
        Step::On { offer: offer.into(), operation: self.into() }
    }
}

impl Say for Step {
    fn message(&self) -> Message {
        match self {
            Self::SendLine { ean, copies, price } => {
                message!("step_send_line", ean, copies, price)
            }
            Self::On { offer, operation } => message!("labelled", label = offer, text = operation),
        }
    }
}
