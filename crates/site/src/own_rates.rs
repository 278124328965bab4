//! The host's tariff files: reading them, and what stops them from being published.

use gas_tariff_model::encoding::text_of;
use gas_tariff_model::tariff::{MAX_FILE_BYTES, Problem, Schedule};
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{Period, distinct, names};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::{Rates, SiteRates};

use crate::{Files, Folder, Message};

/// The pages and the service worker have the same limit.
const MOST_FILES: usize = 200;
pub(crate) const MOST_PROBLEMS_IN_A_FILE: usize = 10;
const LONGEST_LINE_SHOWN: usize = 200;
const LIST: &str = "index.txt";
const LIST_HEADING: &str = "# To add rates without a build, put their tariff files in this folder, and \
    list each on a line of its own.\n";

pub(crate) struct OwnFile {
    /// Its path in the host's folder.
    pub path: String,
    /// Its name in the site's `rates/`.
    name: String,
    pub schedule: Schedule,
}

pub(crate) struct OwnRates {
    /// Earliest first, like the schedules of `rates`.
    pub files: Vec<OwnFile>,
    pub rates: SiteRates,
    /// The paths of whatever is among them and is not a tariff file.
    pub left_out: Vec<String>,
}

fn parse(bytes: &[u8]) -> Result<Schedule, Vec<String>> {
    // The line shows which key the problem is with.
    let with_its_line = |problem: &Problem| {
        let text = text_of(bytes);
        let line = problem.line.and_then(|line| text.lines().nth(line.checked_sub(1)?)).map(str::trim);
        match line.filter(|line| (1..=LONGEST_LINE_SHOWN).contains(&line.len())) {
            Some(line) => format!("{problem} The line is: {line}"),
            None => problem.to_string(),
        }
    };
    Schedule::parse_bytes(bytes)
        .map_err(|problems| problems.iter().take(MOST_PROBLEMS_IN_A_FILE).map(with_its_line).collect())
}

fn none_of(errors: Vec<Message>) -> Result<(), Vec<Message>> {
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// Gives each network one id and one name, which its newest file chooses. Returns every network's rates.
fn name_networks(files: &mut [OwnFile]) -> Result<Catalogue, Vec<Message>> {
    let (built_in, mut errors) = (Rates::of(Catalogue::shipped()), Vec::new());
    let mut all = built_in.catalogue.clone();
    for OwnFile { path, schedule, .. } in files.iter_mut().rev() {
        let namesakes = built_in.namesakes(&schedule.network);
        if !namesakes.is_empty() {
            let ids = listed(
                namesakes.iter().map(|one| format!("\"{}\" for {}", one.network, one.name_in_state())),
                "or",
            );
            let text = format!("network: networks in several states have that name. Use {ids}.");
            errors.push(Message::new(path, text));
        }
        if schedule.network_name.is_empty() && all.network(&schedule.network).is_err() {
            built_in.name_distributor(schedule);
        }
        // A file can also reach a network by its network_name, and a slip there would move every page.
        let own =
            all.network(&schedule.network).ok().filter(|own| built_in.catalogue.network(&own.id).is_err());
        if let Some(own) = own.filter(|own| !names::same(&own.id, &schedule.network)) {
            let text = format!(
                "network: it is {} here, and {} in a later file with that network_name. Spell them the same.",
                quoted(&schedule.network),
                quoted(&own.id)
            );
            errors.push(Message::new(path, text));
        }
        all.publish(schedule.clone()).expect("the file has been checked");
    }
    files.iter_mut().for_each(|file| all.name_network(&mut file.schedule));
    none_of(errors).map(|()| all)
}

/// The id of the network that `site.toml` has a name for.
fn id_of(all: &Catalogue, name: &str) -> Result<String, Message> {
    all.network(name).map(|network| network.id.clone()).map_err(|_| {
        let ids = all.networks().iter().map(|network| &*network.id);
        let fix = match names::nearest(name, ids) {
            Some(near) => format!("Did you mean '{near}'? If not, put its tariff file in rates/."),
            None => "Put its tariff file in rates/. To make one, run gas-tariff-site serve.".into(),
        };
        let text = format!("there are no rates for {}. {fix}", quoted(name));
        Message::setting("networks", text)
    })
}

/// How to take some days out of a file, and keep its rates for all the others.
fn how_to_give_way(schedule: &Schedule, taken: Period) -> String {
    match &schedule.without(taken)[..] {
        [] => "take that file out".into(),
        [before] if before.from == schedule.from => format!("set to = \"{}\" in that file", before.to),
        [after] => format!("set from = \"{}\" in that file", after.from),
        [before, .., after] => format!(
            "make two copies of that file: one with to = \"{}\", and one with from = \"{}\"",
            before.to, after.from
        ),
    }
}

/// What stops a file from being published beside those before it, on a site with these networks.
fn conflict(file: &OwnFile, earlier: &[OwnFile], networks: &[String]) -> Option<String> {
    let network = &file.schedule.network;
    if !networks.is_empty() && !networks.contains(network) {
        return Some(format!(
            "network: {} is not one of the site's networks. Add it to networks in site.toml, correct it, \
             or take this file out.",
            quoted(network)
        ));
    }
    let clash = |other: &OwnFile| match file.schedule.period().overlap(other.schedule.period()) {
        Some(shared) if other.schedule.network == *network => Some(format!(
            "from, to: {} also covers {shared}. If that is a slip, correct the dates. If this file's rates \
             take over on those days, {}.",
            other.path,
            how_to_give_way(&other.schedule, shared)
        )),
        _ => (other.name.to_lowercase() == file.name.to_lowercase())
            .then(|| format!("{} would be published under the same name. Rename one.", other.path)),
    };
    earlier.iter().find_map(clash)
}

impl OwnRates {
    /// `networks` are the names in `site.toml`.
    pub(crate) fn read(folder: &dyn Folder, networks: &[String]) -> Result<Self, Vec<Message>> {
        let (mut files, mut left_out, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        let mut names = folder.rates();
        // Editors and operating systems leave files such as ".DS_Store" and "~$notice.xlsx".
        names.retain(|name| !name.starts_with(['.', '~']) && name != LIST);
        names.sort();
        if names.len() > MOST_FILES {
            let text = format!("it has more than the limit of {MOST_FILES} files. Take the oldest out.");
            return Err(vec![Message::new("rates", text)]);
        }
        for name in names {
            let path = format!("rates/{name}");
            let is_tariff_file = |(_, end): &(_, &str)| matches!(&*end.to_lowercase(), "toml" | "json");
            let Some((stem, _)) = name.rsplit_once('.').filter(is_tariff_file) else {
                left_out.push(path);
                continue;
            };
            let bytes = folder.read(&path, MAX_FILE_BYTES).map_err(|why| vec![format!("{why}. Replace it.")]);
            // The list of rates has a name on each line, and takes a # for a comment.
            let name =
                format!("{}.json", stem.trim().replace(|c: char| c.is_control() || "#<\\".contains(c), "_"));
            match bytes.and_then(|bytes| parse(&bytes)) {
                Ok(schedule) => files.push(OwnFile { path, name, schedule }),
                Err(problems) => errors.extend(problems.iter().map(|text| Message::new(&path, text))),
            }
        }
        none_of(errors)?;
        files.sort_by_key(|file| file.schedule.from);
        let all = name_networks(&mut files)?;
        let ids = networks.iter().map(|name| id_of(&all, name)).collect::<Result<Vec<_>, _>>();
        let networks = distinct(ids.map_err(|error| vec![error])?);
        let error = |(at, file): (usize, &OwnFile)| {
            conflict(file, &files[..at], &networks).map(|text| Message::new(&file.path, text))
        };
        none_of(files.iter().enumerate().filter_map(error).collect())?;
        let schedules = files.iter().map(|file| file.schedule.to_json()).collect();
        Ok(Self { files, rates: SiteRates { networks, schedules }, left_out })
    }

    /// Each file's name in the site, and its JSON.
    pub(crate) fn published(&self) -> impl Iterator<Item = (&String, &String)> {
        self.files.iter().map(|file| &file.name).zip(&self.rates.schedules)
    }

    /// The site's `rates/`.
    pub(crate) fn files(&self) -> Files {
        let names: String = self.published().map(|(name, _)| format!("{name}\n")).collect();
        let files = self.published().map(|(name, json)| (format!("rates/{name}"), json.clone().into()));
        files.chain([(format!("rates/{LIST}"), format!("{LIST_HEADING}{names}").into())]).collect()
    }
}
