use std::io::Write;

use super::*;

/// `init`, at the terminal that `script` gives it.
struct Dialogue {
    process: Running,
    /// How much of what it prints has been answered.
    heard: usize,
}

impl Dialogue {
    fn start(site: &Site, arguments: &str) -> Self {
        let line = format!("exec script -qfec \"$0 init {arguments}\" /dev/null");
        Self { process: Running::start(site.through(&["sh", "-c", &line])), heard: 0 }
    }

    #[track_caller]
    fn answer(&mut self, question: &str, answer: &str) {
        eventually(question, || self.process.printed()[self.heard..].contains(question));
        self.heard = self.process.printed().len();
        writeln!(self.process.child.stdin.as_ref().unwrap(), "{answer}").unwrap();
    }
}

#[test]
fn init_asks_the_same_questions_and_shows_no_key() {
    let site = Site::empty();
    let platform = Platform::start(&site, usize::MAX);
    site.write("stock.csv", shop_export());
    let mut init = Dialogue::start(&site, "--config fournisseur.toml");
    init.answer("path, or its address:", "stock.csv");
    init.answer("if all is right:", "5");
    init.answer("Its number:", "3");
    init.answer("if all is right:", "");
    for key in ["not-this-key", sandbox::API_KEY] {
        init.answer("Its number:", "3");
        init.answer("Its address:", platform.url());
        init.answer("not shown):", key);
    }
    init.answer("Its number:", "9");
    init.answer("Its number:", "1");
    init.answer("[Y/n]", "");
    assert_eq!(init.process.exit_code(), Some(0));
    let printed = init.process.printed();
    assert!(printed.contains("3 × 7.60") && printed.contains("1 row is rejected"));
    assert!(!printed.contains(sandbox::API_KEY) && !printed.contains("not-this-key"));
    assert!(platform.requests().iter().all(|request| request.starts_with("GET ")));
    assert_eq!(mode(&site, "secrets/api-key"), 0o600);

    site.run("sync").exits(0).says("Lieu 41");
    site.run("push").exits(0);
    assert_eq!(platform.offer(1), Some((3, 760)));
}

#[test]
fn init_writes_nothing_unless_told_to_and_asks_nothing_of_a_script() {
    let site = Site::empty();
    site.write("p.csv", "Titre;Date;Prix\nLe Môle;25/03/2031 18h;6\n");
    let mut init = Dialogue::start(&site, "p.csv");
    init.answer("Its number:", "1");
    init.answer("if all is right:", "");
    init.answer("or Enter:", "");
    init.answer("each showing, or Enter:", "twenty");
    init.answer("each showing, or Enter:", "20");
    init.answer("picture, or Enter:", "");
    init.answer("Its number:", "4");
    init.answer("456.001):", SIRET);
    init.answer("or Enter:", "");
    init.answer("[Y/n]", "n");
    assert_eq!(init.process.exit_code(), Some(4));
    assert!(init.process.printed().contains("20 seats"));
    assert!(!site.path("fournisseur.toml").exists());

    site.run("init").exits(2);
    let flags = format!("p.csv --events --category movie_screening --siret {SIRET}");
    assert_eq!(Dialogue::start(&site, &flags).process.exit_code(), Some(0));
    site.run("sync").exits(0).says("1 showing");
}
