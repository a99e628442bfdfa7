use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};

use base64::Engine;
use serde_json::{Value, json};

use super::{Reply, eventually};

/// Headless Chromium, through WebDriver. With `SCREENSHOTS=folder`, `shoot` saves pictures.
pub(crate) struct Browser {
    driver: Child,
    session: String,
}

/// A port that was free a moment ago, for programs that cannot be given port 0.
pub(crate) fn free_port() -> u16 {
    TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

impl Browser {
    pub(crate) fn start(language: &str) -> Self {
        let port = free_port();
        let driver = Command::new("chromedriver")
            .arg(format!("--port={port}"))
            .stdout(Stdio::null())
            .spawn();
        let driver = driver.expect("run this test under scripts/with-services");
        let mut browser = Self { driver, session: format!("http://127.0.0.1:{port}/session") };
        eventually("chromedriver listens", || TcpStream::connect(("127.0.0.1", port)).is_ok());
        let args = [
            "--headless",
            "--no-sandbox",
            "--hide-scrollbars",
            "--disable-dev-shm-usage",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            &format!("--accept-lang={language}"),
        ];
        let wanted =
            json!({ "goog:chromeOptions": { "args": args }, "timeouts": { "implicit": 30_000 } });
        let session = browser.post("", json!({ "capabilities": { "alwaysMatch": wanted } }));
        browser.session += &format!("/{}", session["sessionId"].as_str().unwrap());
        browser
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        Reply::to("POST", &format!("{}{path}", self.session), &[], &body.to_string()).json(200)["value"].take()
    }

    fn script(&self, script: &str) -> Value {
        self.post("/execute/sync", json!({ "script": script, "args": [] }))
    }

    #[track_caller]
    fn element(&self, selector: &str) -> String {
        let found = self.post("/element", json!({ "using": "css selector", "value": selector }));
        format!(
            "/element/{}",
            found.as_object().unwrap().values().next().unwrap().as_str().unwrap()
        )
    }

    pub(crate) fn open(&self, url: &str) {
        self.post("/url", json!({ "url": url }));
    }

    #[track_caller]
    pub(crate) fn click(&self, selector: &str) {
        self.post(&(self.element(selector) + "/click"), json!({}));
    }

    /// Types into a field and presses Enter, as a scanner does.
    #[track_caller]
    pub(crate) fn scan(&self, selector: &str, text: &str) {
        self.post(
            &(self.element(selector) + "/value"),
            json!({ "text": format!("{text}\u{e007}") }),
        );
    }

    #[track_caller]
    pub(crate) fn choose(&self, selector: &str, file: &std::path::Path) {
        self.post(&(self.element(selector) + "/value"), json!({ "text": file }));
    }

    /// Presses Tab until this has the focus, then these keys. A line feed is Enter.
    #[track_caller]
    pub(crate) fn tab_to(&self, selector: &str, keys: &str) {
        let press = |key: char| {
            let actions = ["keyDown", "keyUp"].map(|kind| json!({ "type": kind, "value": key }));
            self.post(
                "/actions",
                json!({ "actions": [{ "type": "key", "id": "k", "actions": actions }] }),
            );
        };
        self.element(selector);
        let has_the_focus = format!("return document.activeElement.matches({})", json!(selector));
        let is_reached = (0..100).any(|_| {
            self.script(&has_the_focus) == true || {
                press('\u{e004}');
                false
            }
        });
        assert!(is_reached, "Tab never reaches {selector}");
        keys.replace('\n', "\u{e007}").chars().for_each(press);
    }

    #[track_caller]
    pub(crate) fn sees(&self, words: &str) {
        eventually(words, || {
            let text = self.script("return document.body?.innerText ?? ''");
            text.as_str().unwrap().replace(['\u{a0}', '\u{202f}'], " ").contains(words)
        });
    }

    /// With axe-core's default rules, in this colour scheme.
    fn check_accessibility(&self, name: &str, scheme: &str) {
        let media = json!({ "features": [{ "name": "prefers-color-scheme", "value": scheme }] });
        self.post(
            "/goog/cdp/execute",
            json!({ "cmd": "Emulation.setEmulatedMedia", "params": media }),
        );
        let axe = std::env::var("TEST_AXE").expect("run this test under scripts/with-services");
        let faults = self.script(&format!(
            "{};return axe.run().then(all => all.violations.map(one => [one.help, one.nodes[0].html]))",
            std::fs::read_to_string(axe).unwrap()
        ));
        assert_eq!(faults, json!([]), "{name} is not accessible");
    }

    /// Checks that the page fits a desk and a phone, and is accessible on both.
    pub(crate) fn shoot(&self, name: &str) {
        for (screen, width, scheme) in [("phone", 360, "dark"), ("desk", 1040, "light")] {
            let metrics =
                json!({ "width": width, "height": 620, "deviceScaleFactor": 1, "mobile": false });
            self.post(
                "/goog/cdp/execute",
                json!({ "cmd": "Emulation.setDeviceMetricsOverride", "params": metrics }),
            );
            let page = self.script("const page = document.documentElement; return [page.scrollWidth, page.clientWidth, page.scrollHeight]");
            assert_eq!(page[0], page[1], "{name} overflows on a {screen}");
            self.check_accessibility(name, scheme);
            if let Ok(folder) = std::env::var("SCREENSHOTS") {
                std::fs::create_dir_all(&folder).unwrap();
                let clip =
                    json!({ "x": 0, "y": 0, "width": page[0], "height": page[2], "scale": 1 });
                let params = json!({ "captureBeyondViewport": true, "clip": clip });
                let shot = self.post(
                    "/goog/cdp/execute",
                    json!({ "cmd": "Page.captureScreenshot", "params": params }),
                );
                let png = base64::prelude::BASE64_STANDARD
                    .decode(shot["data"].as_str().unwrap())
                    .unwrap();
                std::fs::write(format!("{folder}/{name}-{screen}.png"), png).unwrap();
            }
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
        let _ = agent.delete(&self.session).call();
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
