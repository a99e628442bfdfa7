//! The web console, over plain HTTP and in a browser.

mod books;
mod browser;
mod day;
mod demo;
mod guard;
mod mend;
mod network;
mod pages;

use crate::support::*;

const CONSOLE: &str = "[console]\nlisten = '127.0.0.1:0'";
const OWN_PAGE: (&str, &str) = ("Sec-Fetch-Site", "same-origin");
const ENGLISH: (&str, &str) = ("Accept-Language", "en-GB,fr;q=0.5");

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

/// What a page says in English, with single spaces and no markup.
fn read(daemon: &Daemon, path: &str) -> String {
    let page = get(daemon, path, &[ENGLISH]);
    assert_eq!(page.status, 200, "{path}: {}", page.text());
    let between_tags = page.text().split('<').filter_map(|part| Some(part.split_once('>')?.1));
    Vec::from_iter(between_tags.flat_map(str::split_whitespace)).join(" ")
}

#[track_caller]
fn assert_says(daemon: &Daemon, path: &str, words: &str) {
    let page = read(daemon, path);
    assert!(page.contains(words), "{words}: {page}");
}
