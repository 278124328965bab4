//! `gas-tariff fetch-plans`.

mod client;
mod retailer;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use client::Client;
use gas_tariff_model::value::distinct;
use gas_tariff_model::value::text::listed;
use gas_tariff_retail::RULES;
use ureq::http::Uri;

use crate::clock::today;
use crate::failure::{Ending, Failure};
use crate::output::tell;

const RETAILERS_AT_ONCE: usize = 4;

#[derive(clap::Args)]
pub struct Args {
    /// The folder for the plans, one file for each retailer. Only new and changed plans are fetched
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// A retailer's code, such as agl [default: all that may sell gas]
    #[arg(long, value_name = "CODE", value_parser = code)]
    retailer: Vec<String>,
    /// The address of the service
    #[arg(long, value_name = "URL", value_parser = host, default_value = RULES.host.as_str())]
    host: Uri,
    /// The minimum time between requests for one retailer
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "1")]
    pause: Duration,
    /// The longest that one request may take
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    timeout: Duration,
}

/// A code is part of an address and of a file's name.
fn code(text: &str) -> Result<String, String> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
        return Err(format!("Use a retailer's code, such as {}.", listed(&RULES.retailers, "or")));
    }
    Ok(text.to_ascii_lowercase())
}

fn host(text: &str) -> Result<Uri, String> {
    let is_web = |uri: &Uri| matches!(uri.scheme_str(), Some("http" | "https")) && uri.query().is_none();
    text.parse().ok().filter(is_web).ok_or_else(|| format!("Use an address such as {}.", RULES.host.as_str()))
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "Use a number of seconds from 0 to 600.".into())
}

/// Keeps other runs out of the folder until it is dropped.
fn lock(folder: &Path) -> Result<File, Failure> {
    let fail =
        |error| Failure::at(folder, format_args!("cannot be written: {error}. Choose another folder."));
    let file = fs::create_dir_all(folder).and_then(|()| File::create(folder.join(".lock"))).map_err(fail)?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            Err(Failure::at(folder, "another fetch-plans is writing there. Wait for it to finish."))
        }
        // Some network drives have no locks.
        _ => Ok(file),
    }
}

pub fn run(args: &Args) -> Ending {
    let _lock = lock(&args.output)?;
    let codes = distinct(if args.retailer.is_empty() { &RULES.retailers } else { &args.retailer });
    let (agent, host) = (client::agent(&args.host, args.timeout), args.host.to_string());
    let update = |retailer: &str| {
        let plans = format!("{}/{retailer}/cds-au/v1/energy/plans", host.trim_end_matches('/'));
        let mut client = Client { agent: &agent, retailer, plans, pause: args.pause, next: Instant::now() };
        retailer::update(&mut client, &args.output, today()).unwrap_or_else(|why| {
            tell(format_args!("{retailer}: {why}. Its saved plans, if any, are unchanged.\n"));
            false
        })
    };
    let (waiting, unfinished) = (Mutex::new(codes.into_iter()), Mutex::new(Vec::new()));
    let next = || waiting.lock().expect("no thread panics").next();
    std::thread::scope(|scope| {
        for _ in 0..RETAILERS_AT_ONCE {
            scope.spawn(|| {
                for code in std::iter::from_fn(next).filter(|code| !update(code)) {
                    unfinished.lock().expect("no thread panics").push(code);
                }
            });
        }
    });
    let mut unfinished = unfinished.into_inner().expect("no thread panics");
    unfinished.sort();
    if !unfinished.is_empty() {
        tell(format_args!(
            "Not up to date: {}. Run the command again to resume.\n",
            listed(&unfinished, "and")
        ));
    }
    Ok(unfinished.is_empty())
}
