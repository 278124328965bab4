//! Requests one retailer's plans from the regulator's service, with pauses and retries.

use std::io::{self, Read};
use std::thread::sleep;
use std::time::{Duration, Instant};

use gas_tariff_model::value::text::quoted;
use serde_json::Value;
use ureq::Agent;
use ureq::http::{Response, Uri};

use crate::output::tell;

const ATTEMPTS: u32 = 4;
const LEAST_BACKOFF: Duration = Duration::from_millis(100);
/// A service that asks for a longer wait than this is given up on.
const LONGEST_WAIT: Duration = Duration::from_secs(120);
const MOST_BYTES: u64 = 32 << 20;

pub enum FetchError {
    NotFound,
    /// No more requests should be made for this retailer.
    GiveUp(String),
    Other(String),
}

impl FetchError {
    pub fn reason(self) -> String {
        match self {
            Self::NotFound => "the service does not have it (404)".into(),
            Self::GiveUp(why) | Self::Other(why) => why,
        }
    }
}

enum Attempt {
    Done(Result<Value, FetchError>),
    /// Why it failed, and any wait that the service asked for.
    Again(String, Duration),
}

pub fn agent(host: &Uri, timeout: Duration) -> Agent {
    // It fails only if there is a provider already.
    #[allow(deprecated, reason = "it lacks post-quantum key exchange, and the plans are public")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let config = Agent::config_builder()
        .http_status_as_error(false)
        .timeout_global(Some(timeout))
        // Nothing is asked of any host but the one that was given.
        .max_redirects(0)
        .accept("application/json")
        .user_agent(concat!("gas-tariff/", env!("CARGO_PKG_VERSION")));
    let is_local = matches!(host.host(), Some("localhost" | "127.0.0.1" | "[::1]"));
    if is_local { config.proxy(None) } else { config }.build().into()
}

pub struct Client<'a> {
    pub agent: &'a Agent,
    pub retailer: &'a str,
    /// The address of its list of plans.
    pub plans: String,
    pub pause: Duration,
    /// When the next request may be made.
    pub next: Instant,
}

impl Client<'_> {
    /// The JSON at `rest`, after the address of the list. `is_complete` says whether an answer can be used.
    pub fn get(
        &mut self,
        rest: &str,
        version: &str,
        is_complete: impl Fn(&Value) -> bool,
    ) -> Result<Value, FetchError> {
        let mut attempts = 0;
        loop {
            sleep(self.next.saturating_duration_since(Instant::now()));
            attempts += 1;
            self.next = Instant::now() + self.pause;
            let attempt = match self.agent.get(format!("{}{rest}", self.plans)).header("x-v", version).call()
            {
                Ok(response) => classify(response, &is_complete),
                Err(error) => Attempt::Again(in_words(&error), Duration::ZERO),
            };
            match attempt {
                Attempt::Done(answer) => return answer,
                Attempt::Again(why, asked) if asked > LONGEST_WAIT => {
                    return Err(FetchError::GiveUp(format!(
                        "{why}, and asks for a wait of {} s",
                        asked.as_secs()
                    )));
                }
                Attempt::Again(why, asked) => {
                    let wait = asked.max(self.pause.max(LEAST_BACKOFF) * (1 << (attempts - 1)));
                    self.next = Instant::now() + wait;
                    if attempts == ATTEMPTS {
                        return Err(FetchError::Other(why));
                    }
                    tell(format_args!("{}: {why}. Trying again in {wait:.1?}.\n", self.retailer));
                }
            }
        }
    }
}

fn in_words(error: &ureq::Error) -> String {
    match error {
        ureq::Error::Timeout(_) => "the service took too long to answer".into(),
        _ => format!("the service gave no answer ({error})"),
    }
}

fn classify(mut response: Response<ureq::Body>, is_complete: &impl Fn(&Value) -> bool) -> Attempt {
    let status = response.status().as_u16();
    let asked =
        response.headers().get("retry-after").and_then(|value| value.to_str().ok()?.trim().parse().ok());
    // The limit is on the unpacked bytes, so it is not the library's, which counts those that are sent.
    let body = response.body_mut().as_reader().take(MOST_BYTES);
    let json: Option<Value> = io::read_to_string(body).ok().and_then(|text| serde_json::from_str(&text).ok());
    let title = json.as_ref().and_then(|json| json["errors"][0]["title"].as_str());
    let why = format!(
        "the service answered {status}{}",
        title.map_or(String::new(), |title| format!(", {}", quoted(title)))
    );
    match (status, json) {
        (200, Some(json)) if is_complete(&json) => Attempt::Done(Ok(json)),
        (200, _) => {
            Attempt::Again("the answer was cut short, or is not what was asked for".into(), Duration::ZERO)
        }
        (404, _) => Attempt::Done(Err(FetchError::NotFound)),
        (406, _) => Attempt::Done(Err(FetchError::GiveUp(format!(
            "{why}: this version is not served. Update gas-tariff"
        )))),
        (408 | 429 | 500.., _) => Attempt::Again(why, Duration::from_secs(asked.unwrap_or(0))),
        _ => Attempt::Done(Err(FetchError::Other(why))),
    }
}
