//! The web console, over plain HTTP and in a browser.

mod browser;
mod guard;
mod mend;
mod pages;

use crate::support::*;

const CONSOLE: &str = "[console]\nlisten = '127.0.0.1:0'";
const OWN_PAGE: (&str, &str) = ("Sec-Fetch-Site", "same-origin");

/// A quiet shop with a console, which has these settings.
fn shop(export: &str, console: &str) -> Site {
    Site::shop(
        export,
        &format!("watch = false\nschedule = '0 0 1 1 *'\nretry = '300d'\n{CONSOLE}\n{console}"),
    )
}

fn get(daemon: &Daemon, path: &str, headers: &[(&str, &str)]) -> Reply {
    Reply::to("GET", &format!("{}{path}", daemon.console()), headers, "")
}

fn post(daemon: &Daemon, path: &str, headers: &[(&str, &str)], form: &str) -> Reply {
    Reply::to("POST", &format!("{}{path}", daemon.console()), headers, form)
}
