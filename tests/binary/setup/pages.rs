use serde_json::json;

use super::*;

/// Someone who has opened the link.
struct Visitor {
    url: String,
    cookie: String,
}

impl Visitor {
    fn of(setup: &Setup) -> Self {
        let reply = Reply::to("GET", &setup.link, &[], "");
        let cookie = reply.headers["set-cookie"].to_str().unwrap();
        assert!(cookie.contains("; HttpOnly") && cookie.contains("; SameSite="));
        Self { url: setup.url().into(), cookie: cookie.split(';').next().unwrap().into() }
    }

    fn ask(&self, method: &str, path: &str, body: &str) -> Reply {
        let headers = [
            ("Cookie", &*self.cookie),
            ("Sec-Fetch-Site", "same-origin"),
            ("Accept-Language", "en"),
        ];
        Reply::to(method, &format!("{}{path}", self.url), &headers, body)
    }

    fn page(&self, path: &str) -> String {
        self.ask("GET", path, "").text().into()
    }

    /// With the revision that its page has.
    fn send(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        let page = self.page(path);
        let revision = page.split("name=\"revision\" value=\"").nth(1).unwrap_or("\"");
        let mut form = form_urlencoded::Serializer::new(String::new());
        form.extend_pairs(fields).append_pair("revision", revision.split('"').next().unwrap());
        self.ask("POST", path, &form.finish())
    }

    #[track_caller]
    fn answer(&self, path: &str, fields: &[(&str, &str)]) {
        let reply = self.send(path, fields);
        assert_eq!(reply.status, 303, "{}", reply.text());
    }

    #[track_caller]
    fn is_refused(&self, path: &str, fields: &[(&str, &str)], why: &str) -> String {
        let reply = self.send(path, fields);
        assert!(reply.status == 422 && reply.text().contains(why), "{}", reply.text());
        reply.text().into()
    }

    fn link(&self, platform: &Platform) {
        self.answer(
            "/key",
            &[("service", "other"), ("url", platform.url()), ("key", sandbox::API_KEY)],
        );
        self.answer("/venue", &[("siret", SIRET)]);
    }

    fn go_without_a_key(&self) {
        self.answer("/key", &[("service", "none")]);
        self.answer("/venue", &[("siret", SIRET)]);
    }
}

#[test]
fn the_link_works_once_and_nothing_works_without_it() {
    let site = Site::empty();
    let setup = Setup::start(&site);
    let export = format!("{}/export", setup.url());
    let status =
        |method, url: &str, headers: &[(&str, &str)]| Reply::to(method, url, headers, "").status;
    assert_eq!(status("GET", &export, &[]), 403);
    assert_eq!(status("GET", &format!("{}x", setup.link), &[]), 403);
    assert_eq!(status("GET", &setup.link, &[("Host", "shop.example")]), 421);

    let visitor = Visitor::of(&setup);
    let cookie = ("Cookie", &*visitor.cookie);
    assert_eq!(status("GET", &setup.link, &[]), 403);
    assert_eq!(status("GET", &export, &[("Cookie", &format!("{}x", visitor.cookie))]), 403);
    assert_eq!(status("POST", &export, &[cookie, ("Sec-Fetch-Site", "same-site")]), 403);
    assert_eq!(status("POST", &export, &[cookie]), 403);
    let page = Reply::to("GET", &export, &[cookie], "");
    assert!(
        page.headers["content-security-policy"].to_str().unwrap().starts_with("default-src 'none'")
    );
    assert_eq!(visitor.ask("POST", "/review", "revision=0").headers["location"], "/export");
    assert!(!site.path("fournisseur.toml").exists());
}

#[test]
fn secrets_are_kept_apart_and_no_file_is_overwritten() {
    let site = Site::empty();
    site.run("status --config fournisseur.toml").exits(1).says("`fournisseur setup`");
    site.run("serve --config fournisseur.toml").exits(1).says("`fournisseur setup`");
    let (platform, setup) = (Platform::start(&site, usize::MAX), Setup::start(&site));
    let visitor = Visitor::of(&setup);
    site.write("l'{export} \"1\".csv", books(1..3));
    visitor.answer("/export", &[("source", "l'{export} \"1\".csv")]);
    let key = [("service", "other"), ("url", platform.url()), ("key", "not-this-key")];
    assert!(!visitor.is_refused("/key", &key, "That did not work").contains("not-this-key"));
    visitor.link(&platform);
    visitor.is_refused("/venue", &[("siret", "11122233300044")], "none of the linked venues");
    assert_eq!(visitor.ask("POST", "/review", "revision=1").status, 422, "an earlier page");

    fs::create_dir(site.path("secrets")).unwrap();
    site.write("secrets/api-key", "another's");
    site.write("fournisseur.toml", "# mine");
    visitor.is_refused("/review", &[], "exists already");
    assert_eq!(read(&site, "fournisseur.toml"), "# mine");
    assert_eq!(site.path("secrets").read_dir().unwrap().count(), 1);
    site.run("setup --config fournisseur.toml").exits(1).says("exists already");

    fs::remove_file(site.path("fournisseur.toml")).unwrap();
    let pages = ["/key", "/venue", "/review"].map(|path| visitor.page(path)).concat();
    visitor.answer("/review", &[]);
    eventually("the books are on sale", || platform.offer(2) == Some((2, 950)));
    assert_eq!(read(&site, "secrets/api-key"), "another's");
    assert_eq!(read(&site, "secrets/api-key-2"), sandbox::API_KEY);
    for file in ["secrets/api-key-2", "secrets/token", "fournisseur.toml"] {
        assert_eq!(mode(&site, file), 0o600);
    }
    let config = read(&site, "fournisseur.toml");
    assert!(config.contains("# Where snapshots and bookings are kept."));
    for text in [config, pages, visitor.page("/review"), setup.process.printed()] {
        assert!(!text.contains(sandbox::API_KEY) && !text.contains(&read(&site, "secrets/token")));
    }
    site.run("check").exits(0);
}

#[test]
fn columns_are_changed_swapped_ignored_and_mended() {
    let site = Site::empty();
    let setup = Setup::start(&site);
    let visitor = Visitor::of(&setup);
    visitor.ask("POST", "/drop", &format!("EAN;Quantité;Prix\n{};Disponible;4\n", ean(1)));
    assert!(visitor.page("/columns").contains("Count &quot;Disponible&quot; as 1"));
    assert_eq!(visitor.ask("GET", "/key", "").headers["location"], "/columns");
    visitor.answer("/columns", &[("advice", "0")]);
    assert!(visitor.page("/columns").contains("It gives 1 reference"));

    let export = format!("EAN;Quantité;Prix;État\n{};12;3;Zzz\n", ean(1));
    visitor.ask("POST", "/drop", &format!("{export}{};1;1;Neuf\n", ean(2)));
    assert!(visitor.page("/columns").contains("Put on sale the rows that say &quot;Zzz&quot;"));
    visitor.is_refused("/columns", &[("column0", "price"), ("column1", "price")], "two columns");
    visitor.is_refused("/columns", &[("column0", "ean = 1\ncommand")], "not one of the choices");
    visitor.answer("/columns", &[("column1", "price"), ("column2", "quantity"), ("column3", "")]);
    visitor.is_refused("/refresh", &[("way", "path"), ("path", "till.csv")], "till.csv");
    site.write("till.csv", export.replace(";3;", ";5;"));
    visitor.answer("/refresh", &[("way", "path"), ("path", "till.csv")]);
    visitor.go_without_a_key();
    assert!(visitor.page("/review").contains("5 × 12.00"), "the till's file, not the dropped one");
    visitor.answer("/review", &[]);
    assert_eq!(site.checked(), [(1, 5, 12.0)]);
}

#[test]
fn the_till_sends_its_next_export_as_the_last_page_says() {
    let site = Site::empty();
    let setup = Setup::start(&site);
    let visitor = Visitor::of(&setup);
    visitor.ask("POST", "/drop", &books(1..3));
    visitor.answer("/refresh", &[("way", "upload")]);
    visitor.go_without_a_key();
    visitor.answer("/review", &[]);
    let (page, secret) = (visitor.page("/review"), read(&site, "secrets/upload"));
    let url = format!("{}/exports/{SIRET}/stocks", setup.api);
    assert!(page.contains(&url) && page.contains("secrets/upload") && !page.contains(&secret));
    assert_eq!(site.checked(), [(1, 2, 9.5), (2, 2, 9.5)]);
    site.wait("1h");
    Reply::to("PUT", &url, &[("Authorization", &format!("Bearer {secret}"))], &books(1..4))
        .json(200);
    assert_eq!(site.checked().len(), 3);
}

#[test]
fn an_address_with_a_token_is_neither_shown_nor_written_in_the_configuration() {
    let (site, shop) = (Site::shop(&books(1..3), ""), Site::empty());
    let (server, setup) = (site.serve(), Setup::start(&shop));
    let visitor = Visitor::of(&setup);
    let absent = format!("{}/stocks/{OTHER}?token=hunter2", server.url);
    assert!(!visitor.is_refused("/export", &[("source", &absent)], "404").contains("hunter2"));
    let url = format!("{}/stocks/{SIRET}?token=hunter2", server.url);
    visitor.answer("/export", &[("source", &url), ("username", "shop"), ("password", "hunter3")]);
    visitor.go_without_a_key();
    let pages = ["/export", "/columns", "/review"].map(|path| visitor.page(path)).concat();
    visitor.answer("/review", &[]);
    assert!(!(pages + &read(&shop, "fournisseur.toml")).contains("hunter"));
    assert_eq!([read(&shop, "secrets/url"), read(&shop, "secrets/password")], [&url, "hunter3"]);
    assert_eq!(shop.checked().len(), 2);
}

#[test]
fn a_large_stock_is_sampled_and_a_thousand_venues_are_listed() {
    let site = Site::empty();
    let others = (1..1000).map(|n| format!("{:014}", 30_000_000_000_000_u64 + n));
    let platform = Platform::of_venues(&site, usize::MAX, others.chain([SIRET.into()]).collect());
    platform.control("catalogue", json!({ ean(0): "notFound" }));
    let setup = Setup::start(&site);
    let visitor = Visitor::of(&setup);
    visitor.ask("POST", "/drop", &books(0..30_000));
    visitor.answer("/refresh", &[("way", "upload")]);
    visitor.link(&platform);
    assert!(visitor.page("/venue").contains("1,000 venues are linked"));
    platform.requests();
    let page = visitor.page("/review");
    for words in ["At most 29,999 references", "a sample of 300", "In the sample, 1 reference"] {
        assert!(page.contains(words), "{words} in {page}");
    }
    assert!(page.len() < 10_000 && platform.requests().len() == 3);
}

#[test]
fn a_service_that_cannot_start_is_told_of_with_the_command_to_run() {
    let site = Site::empty();
    let mut setup = Setup::start(&site);
    let visitor = Visitor::of(&setup);
    site.write("stock.csv", books(1..3));
    site.write("state", "not a folder");
    visitor.answer("/export", &[("source", "stock.csv")]);
    visitor.go_without_a_key();
    visitor.answer("/review", &[]);
    let page = visitor.page("/review");
    assert!(page.contains("has not started") && page.contains("fournisseur serve --config /"));
    assert_eq!(setup.process.exit_code(), Some(1));
}

/// In namespaces of its own, with the package's folders and a `systemctl` that runs the service as
/// their owner. Nothing of it outlives the test.
const PACKAGED: &str = r#"set -e
for folder in /etc /var/lib /srv; do mount -t tmpfs -o mode=755 none $folder; done
install -d -m 2750 -g 65534 /etc/fournisseur /etc/fournisseur/secrets
install -d -m 2750 -o 65534 -g 65534 /var/lib/fournisseur
install -d /srv/bin /srv/exports
install -m 644 stock.csv /srv/exports/stock.csv
install -m 600 stock.csv /srv/exports/private.csv
touch /srv/bin/fournisseur && mount --bind "$0" /srv/bin/fournisseur
cat >/srv/bin/systemctl <<'END'
#!/bin/sh
echo "$*" >asked
stat -c '%n %a %u:%g' /etc/fournisseur/*.toml /etc/fournisseur/secrets/* >>asked
cd / && setpriv --reuid 65534 --regid 65534 --clear-groups env -i /srv/bin/fournisseur serve >/srv/log 2>&1 &
END
chmod +x /srv/bin/systemctl
setpriv --reuid 65534 --regid 65534 --clear-groups /srv/bin/fournisseur setup || true
PATH=/srv/bin:$PATH "$0" setup "$@" && echo "It has left."
sleep 600"#;

#[test]
#[ignore = "needs root"]
fn the_packaged_service_is_set_up_by_root_and_runs_as_its_own_user() {
    let site = Site::empty();
    site.write("stock.csv", books(1..3));
    let line = ["unshare", "--mount", "--pid", "--kill-child", "sh", "-c", PACKAGED];
    let setup = Setup::by(site.through(&line));
    assert!(setup.process.printed().contains("Run `sudo fournisseur setup`"));
    let visitor = Visitor::of(&setup);
    visitor.answer("/export", &[("source", "/srv/exports/private.csv")]);
    visitor.go_without_a_key();
    visitor.is_refused("/review", &[], "d:u:fournisseur:rX /srv/exports");
    visitor.answer("/export", &[("source", "/srv/exports/stock.csv")]);
    visitor.answer("/review", &[]);

    let page = visitor.page("/review");
    assert_eq!(
        read(&site, "asked"),
        "enable --now fournisseur\n/etc/fournisseur/fournisseur.toml 640 0:65534\n\
         /etc/fournisseur/secrets/token 600 65534:65534\n"
    );
    eventually("setup leaves", || setup.process.printed().contains("It has left."));
    let console = page.split("id=\"console\" href=\"").nth(1).unwrap().split('"').next().unwrap();
    eventually("it reads", || {
        Reply::to("GET", console, &[], "").text().contains("2 références en stock")
    });
}
