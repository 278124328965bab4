//! `fetch-plans`, against a server on loopback that follows the standard until it is told to misbehave.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{fs, thread};

use serde_json::{Value, json};

use crate::support::*;

#[derive(Default)]
struct State {
    /// Each retailer's plans: their ids and versions.
    plans: Vec<(&'static str, u32)>,
    /// Part of an address, the number of times to misbehave there, and the whole answer.
    problems: Vec<(&'static str, u32, String)>,
    asked: Vec<(String, Instant)>,
}

struct Service {
    state: Arc<Mutex<State>>,
    port: u16,
    folder: tempfile::TempDir,
}

/// The answer that never comes.
const HANG: &str = "hang";

fn answer(status: &str, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nconnection: close\r\ncontent-length: {}\r\n\r\n{body}", body.len())
}

impl State {
    /// Its pages hold two plans, whatever is asked for. A plan's version is its dollars a day.
    fn reply(&mut self, path: &str, version: &str) -> String {
        self.asked.push((path.into(), Instant::now()));
        if let Some(problem) =
            self.problems.iter_mut().find(|problem| problem.1 > 0 && path.contains(problem.0))
        {
            problem.1 -= 1;
            return problem.2.clone();
        }
        let whole = |&(id, version): &(&str, u32)| {
            let mut plan = plan(&format!("{}-{id}@EME", path.split('/').nth(1).unwrap()));
            plan["lastUpdated"] = json!(format!("2026-06-0{version}T00:00:00Z"));
            plan["gasContract"]["tariffPeriod"][0]["dailySupplyCharge"] = json!(version.to_string());
            plan
        };
        let rest = path.split_once("/cds-au/v1/energy/plans").unwrap().1;
        let body = match (rest.split_once("&page="), version) {
            (Some(("?fuelType=GAS&type=ALL&effective=CURRENT&page-size=1000", page)), "1") => {
                let plans =
                    self.plans.iter().map(whole).skip((page.parse::<usize>().unwrap() - 1) * 2).take(2);
                let summary =
                    |plan: Value| json!({"planId": plan["planId"], "lastUpdated": plan["lastUpdated"]});
                let meta =
                    json!({"totalRecords": self.plans.len(), "totalPages": self.plans.len().div_ceil(2)});
                json!({"data": {"plans": plans.map(summary).collect::<Vec<_>>()}, "meta": meta})
            }
            (None, "3") => {
                json!({"data": self.plans.iter().map(whole).find(|plan| plan["planId"] == rest[1..])})
            }
            _ => return answer("406 Not Acceptable", r#"{"errors": [{"title": "Unsupported Version"}]}"#),
        };
        answer("200 OK", &body.to_string())
    }
}

impl Service {
    fn with(ids: &[&'static str]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let state = Arc::new(Mutex::new(State {
            plans: ids.iter().map(|&id| (id, 1)).collect(),
            ..State::default()
        }));
        let shared = state.clone();
        thread::spawn(move || {
            let mut hung = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let head =
                    BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
                let head: Vec<_> = head.collect();
                let Some(path) = head.first().and_then(|line| line.split(' ').nth(1)) else { continue };
                let version = head.iter().find_map(|line| line.strip_prefix("x-v: ")).unwrap_or("");
                match &*shared.lock().unwrap().reply(path, version) {
                    HANG => hung.push(stream),
                    reply => drop(stream.write_all(reply.as_bytes())),
                }
            }
        });
        Self { state, port, folder: tempfile::tempdir().unwrap() }
    }

    fn misbehave(&self, at: &'static str, times: u32, reply: impl Into<String>) {
        self.state.lock().unwrap().problems.push((at, times, reply.into()));
    }

    fn fetch(&self, flags: &str) -> Ran {
        self.state.lock().unwrap().asked.clear();
        let (folder, pause) =
            (self.folder.path().display(), if flags.contains("--pause") { "" } else { "--pause 0" });
        run(
            &format!(
                "fetch-plans -o {folder} --host http://127.0.0.1:{}/ --retailer a {pause} {flags}",
                self.port
            ),
            "",
        )
    }

    /// The plans that the last run asked for.
    fn fetched(&self) -> Vec<String> {
        let state = self.state.lock().unwrap();
        state
            .asked
            .iter()
            .filter_map(|(path, _)| Some(path.split_once("/plans/")?.1.replace("@EME", "")))
            .collect()
    }

    /// Each plan in the folder, with the price of a day with no gas.
    fn prices(&self) -> String {
        let folder = self.folder.path().display();
        let all =
            lines(&run(&format!("retail {folder} --from 2026-07-01 --to 2026-07-01 --mj 0 --json"), ""));
        let price = |line: &serde_json::Value| format!("{}={}", line["plan_id"], line["ex_gst"]);
        all.iter().map(price).collect::<Vec<_>>().join(" ").replace('"', "").replace("@EME", "")
    }
}

#[test]
fn every_page_is_fetched_and_a_second_run_asks_only_for_what_changed() {
    let service = Service::with(&["x", "y", "z"]);
    assert_eq!(service.fetch("--retailer B").status, 0);
    assert_eq!(service.prices(), "a-x=1.00 a-y=1.00 a-z=1.00 b-x=1.00 b-y=1.00 b-z=1.00");
    service.state.lock().unwrap().plans = vec![("x", 1), ("y", 2)];
    assert_says(&service.fetch("").err, "a: 2 plans, 1 fetched, 0 failed.");
    assert_eq!(service.fetched(), ["a-y"]);
    assert_eq!(service.prices(), "a-x=1.00 b-x=1.00 b-y=1.00 b-z=1.00 a-y=2.00");
}

#[test]
fn a_temporary_failure_is_retried_after_the_requested_wait() {
    let service = Service::with(&["w", "x", "y", "z"]);
    service.misbehave("page=1", 1, answer("429 Slow down\r\nretry-after: 1", ""));
    service.misbehave("page=2", 1, answer("200 OK", "<html>Maintenance</html>"));
    service.misbehave("a-w", 1, HANG);
    service.misbehave("a-x", 1, "HTTP/1.1 200 OK\r\ncontent-length: 900\r\n\r\n{\"data\":");
    service.misbehave("a-y", 1, answer("200 OK", &json!({"data": plan("another")}).to_string()));
    service.misbehave("a-z", 2, answer("503 Busy", ""));
    let ran = service.fetch("--timeout 3");
    assert_eq!((ran.status, &*service.prices()), (0, "a-w=1.00 a-x=1.00 a-y=1.00 a-z=1.00"), "{}", ran.err);
    let asked = &service.state.lock().unwrap().asked;
    assert!(asked[1].1 - asked[0].1 >= Duration::from_secs(1));
}

#[test]
fn requests_are_paced() {
    let (service, start) = (Service::with(&["x", "y"]), Instant::now());
    assert_eq!(service.fetch("--pause 0.4").status, 0);
    assert!(start.elapsed() >= Duration::from_millis(800));
}

#[test]
fn a_failed_run_keeps_the_good_file_and_the_other_retailers() {
    let service = Service::with(&["x"]);
    service.fetch("");
    let file = || fs::read(service.folder.path().join("a.json")).unwrap();
    let good = file();
    let list = |total: u32| {
        json!({"data": {"plans": []}, "meta": {"totalRecords": total, "totalPages": 1}}).to_string()
    };
    for (times, reply, why) in [
        (4, answer("500 Oops", ""), "answered 500"),
        (1, answer("404 Not Found", ""), "no such retailer"),
        (1, answer("406 No", r#"{"errors": [{"title": "Unsupported Version"}]}"#), "'Unsupported Version'"),
        (1, answer("429 No\r\nretry-after: 3600", ""), "a wait of 3600 s"),
        (1, answer("302 Found\r\nlocation: /elsewhere", ""), "answered 302"),
        (1, answer("200 OK", &list(0)), "now lists no plans"),
        (1, answer("200 OK", &list(7)), "ends early"),
    ] {
        service.misbehave("/a/", times, reply);
        let ran = service.fetch("--retailer b");
        ran.asks(why);
        ran.asks("Not up to date: a.");
        assert_eq!((file(), &*service.prices()), (good.clone(), "a-x=1.00 b-x=1.00"));
    }
    fs::write(service.folder.path().join("a.json"), "mine").unwrap();
    service.fetch("").asks("was not written by this command");
    assert_eq!(file(), b"mine");
}

#[test]
fn a_run_that_is_cut_off_resumes() {
    let service = Service::with(&["v", "w", "x", "y", "z"]);
    for plan in ["a-x", "a-y", "a-z"] {
        service.misbehave(plan, 1, answer("403 Forbidden", ""));
    }
    service.fetch("").asks("Run the command again to resume");
    assert_eq!(service.prices(), "");
    assert_eq!(service.fetch("").status, 0);
    assert_eq!(service.fetched(), ["a-x", "a-y", "a-z"]);
    assert_eq!(service.prices(), "a-v=1.00 a-w=1.00 a-x=1.00 a-y=1.00 a-z=1.00");
}

#[test]
fn a_plan_that_fails_keeps_its_earlier_copy_or_is_listed_with_the_reason() {
    let service = Service::with(&["x"]);
    service.fetch("");
    service.state.lock().unwrap().plans = vec![("x", 2), ("y", 1), ("z", 3)];
    service.misbehave("a-x", 1, answer("404 Not Found", ""));
    service.misbehave("a-y", 1, answer("404 Not Found", ""));
    service.fetch("").asks("Its earlier copy is kept");
    assert_eq!(service.prices(), "a-x=1.00 a-z=3.00 a-y=null");
    assert_eq!(service.fetch("").status, 0);
    assert_eq!(service.prices(), "a-y=1.00 a-x=2.00 a-z=3.00");
}
