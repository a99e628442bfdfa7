use super::*;

#[test]
fn a_console_that_others_could_reach_needs_a_password() {
    for console in ["listen = '0.0.0.0:0'", "hosts = ['caisse.example']"] {
        Site::shop("", &format!("[console]\n{console}"))
            .run("check")
            .exits(1)
            .says("Set `password`");
    }
}

#[test]
fn guesses_are_slowed_and_the_api_is_not_the_console() {
    let site = shop(&books(0..1), "password = 'sésame'");
    let daemon = site.serve();
    // "x:sésame"
    let right = [("Authorization", "Basic eDpzw6lzYW1l")];
    assert_eq!(["/", "/metrics", "/till"].map(|path| get(&daemon, path, &[]).status), [401; 3]);
    assert_eq!(get(&daemon, "/", &right).status, 200);
    let guesses = [(); 6].map(|()| get(&daemon, "/", &[("Authorization", "Bearer guess")]).status);
    assert_eq!(guesses, [401, 401, 401, 401, 401, 429]);
    assert_eq!(get(&daemon, "/", &right).status, 429);
    site.wait("1m");
    assert_eq!(get(&daemon, "/", &right).status, 200);
    assert_eq!(daemon.get("/metrics").status, 404);
    assert!(!daemon.log().contains("guess"));
}

#[test]
fn only_known_names_are_answered() {
    let site = shop(&books(0..1), "password = 'p'\nhosts = ['Caisse.example']");
    let daemon = site.serve();
    let status = |host| get(&daemon, "/", &[("Host", host), ("Authorization", "Bearer p")]).status;
    assert_eq!(["localhost:1", "[::1]:1", "caisse.example"].map(status), [200; 3]);
    assert_eq!(["other.example", "localhost.other.example"].map(status), [421; 2]);
}

#[test]
fn an_action_must_come_from_the_consoles_own_page() {
    let site = shop(&books(0..1), "");
    let (daemon, sync) = (site.serve(), format!("/feeds/stocks/{SIRET}/sync"));
    site.write("stock.csv", books(0..2));
    for headers in [
        &[][..],
        &[("Origin", "http://other.example")],
        &[("Origin", "null")],
        &[("Sec-Fetch-Site", "same-site")],
    ] {
        assert_eq!(post(&daemon, &sync, headers, "").status, 403, "{headers:?}");
    }
    assert_eq!((get(&daemon, &sync, &[]).status, offers(&daemon.stocks("")).len()), (405, 1));
    assert_eq!(post(&daemon, &sync, &[("Origin", &daemon.console())], "").status, 303);
    assert_eq!(offers(&daemon.stocks("")).len(), 2);
    assert_eq!(post(&daemon, "/till", &[OWN_PAGE], &"x".repeat(5000)).status, 413);
}
