//! A feed's latest reads, as bars.

use chrono_tz::Tz;
use maud::{Markup, html};

use crate::feed::{Outcome, Read};
use crate::language::Language;

const BARS: usize = 30;
const HEIGHT: u64 = 100;

pub(super) fn of_reads(t: Language, reads: &[Read], zone: Tz) -> Markup {
    let reads = &reads[reads.len().saturating_sub(BARS)..];
    let most = reads.iter().map(|read| read.accepted + read.rejected).max().unwrap_or(0).max(1);
    let outcomes = [
        ("good", t.pick("publiée", "published")),
        ("warn", t.pick("en attente", "held")),
        ("bad", t.pick("en échec", "failed")),
    ];
    let outcome = |read: &Read| match read.outcome {
        Outcome::Good => outcomes[0],
        Outcome::Held { .. } => outcomes[1],
        Outcome::Failed { .. } => outcomes[2],
    };
    let caption = format!(
        "{} {}",
        t.pick("Lignes par lecture, au plus", "Rows in each read, at most"),
        t.figure(most)
    );
    html! {
        p.quiet { (caption) }
        svg.chart viewBox={ "0 0 " (BARS * 10) " " (HEIGHT) } preserveAspectRatio="none" role="img" aria-label=(caption) {
            @for (index, read) in reads.iter().enumerate() {
                // A read that gave nothing still has a bar.
                @let height = ((read.accepted + read.rejected) * HEIGHT / most).max(4);
                rect.(outcome(read).0) x=(index * 10 + 1) y=(HEIGHT - height) width="8" height=(height) {
                    title { (t.date(read.at, zone)) ", " (outcome(read).1) ", " (t.figure(read.accepted)) }
                }
            }
        }
        p.legend { @for (tone, label) in outcomes { span.badge.(tone) { (label) } " " } }
        details {
            summary { (t.pick("Voir les chiffres", "See the figures")) }
            table {
                thead { tr { @for label in ["Date", t.pick("Issue", "Outcome"), t.pick("Lues", "Read"), t.pick("Rejetées", "Rejected")] { th scope="col" { (label) } } } }
                tbody { @for read in reads.iter().rev() { tr {
                    td { (t.date(read.at, zone)) }
                    td { (outcome(read).1) }
                    td.figure { (t.figure(read.accepted)) }
                    td.figure { (t.figure(read.rejected)) }
                } } }
            }
        }
    }
}
