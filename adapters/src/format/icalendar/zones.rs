//! The names that calendars give to time zones.

use chrono_tz::Tz;

/// Windows's names, less their " Standard Time", for Europe and for French territories.
const WINDOWS: [(&str, Tz); 21] = [
    ("romance", Tz::Europe__Paris),
    ("w. europe", Tz::Europe__Berlin),
    ("central europe", Tz::Europe__Budapest),
    ("central european", Tz::Europe__Warsaw),
    ("gmt", Tz::Europe__London),
    ("greenwich", Tz::Atlantic__Reykjavik),
    ("sa western", Tz::America__Martinique),
    ("sa eastern", Tz::America__Cayenne),
    ("saint pierre", Tz::America__Miquelon),
    ("atlantic", Tz::America__Halifax),
    ("eastern", Tz::America__New_York),
    ("pacific", Tz::America__Los_Angeles),
    ("mauritius", Tz::Indian__Reunion),
    ("arabian", Tz::Asia__Dubai),
    ("e. africa", Tz::Indian__Mayotte),
    ("central pacific", Tz::Pacific__Noumea),
    ("hawaiian", Tz::Pacific__Tahiti),
    ("marquesas", Tz::Pacific__Marquesas),
    ("utc+12", Tz::Pacific__Wallis),
    ("utc-09", Tz::Pacific__Gambier),
    ("tzone://microsoft/utc", Tz::UTC),
];

pub(super) fn named(name: &str) -> Option<Tz> {
    // "/mozilla.org/20050126_1/Europe/Paris" ends in a proper name.
    let ends =
        std::iter::once(name).chain(name.match_indices('/').map(|(slash, _)| &name[slash + 1..]));
    let lower = name.to_lowercase();
    let short = lower.trim_end_matches(" standard time").trim_end_matches(" daylight time");
    (ends.take(8).find_map(|end| end.parse().ok()))
        .or_else(|| WINDOWS.iter().find(|(windows, _)| *windows == short).map(|&(_, zone)| zone))
        // Outlook's caption: "(UTC+01:00) Bruxelles, Copenhague, Madrid, Paris".
        .or_else(|| {
            ["paris", "amsterdam, berlin"]
                .iter()
                .any(|city| lower.contains(city))
                .then_some(Tz::Europe__Paris)
        })
}
