//! Capacity for the sites of one file.

mod document;
mod site_list;

use gas_tariff_model::subject::{Field, Role, Setting};
use gas_tariff_model::value::text::{count, listed, quoted};
use gas_tariff_model::value::{Decimal, Gigajoules, Period, names};
use gas_tariff_model::{Error, ErrorCode, error_kinds};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::{Document, Section};
use gas_tariff_table::columns::{Run, Table};
use serde::Serialize;
pub use site_list::SiteList;

use super::intervals::{SiteData, SiteName, read_sites};
use crate::error::CapacityError;
use crate::{Found, MeterData, Options, Review, review, review_in_any_class};

error_kinds! {
    enum PortfolioError {
        NoSuchSite { name: String, choices: String } => InvalidValue, Setting::Only,
            "The file has no site {}. {choices}", quoted(name);
        ListedTwice { first: u32, second: u32 } => InvalidFile, Setting::Sites,
            "Rows {first} and {second} of the site list differ for the same days. Keep one.";
        NotListedThen { days: Period } => InvalidFile, Setting::Sites,
            "The site list has no entry for any of {days}. Add one, or correct its dates.";
        Negotiated => InvalidFile, Role::Negotiated,
            "It is on a negotiated tariff, whose rates are not published.";
    }
}

const CAPACITIES: [Field; 2] = [Field::Mdq, Field::Mhq];

/// What is asked of every site.
#[derive(Debug, Clone, PartialEq)]
pub struct CapacityOptions {
    /// The rules' options.
    pub options: Options,
    /// The percentage above each peak.
    pub headroom: Decimal,
    /// The one site to review, or blank for all.
    pub only: String,
}

impl CapacityOptions {
    /// Every site, with the usual headroom.
    pub fn new(options: Options) -> Self {
        Self { options, headroom: crate::TYPICAL_HEADROOM, only: String::new() }
    }
}

/// One of several sites.
#[derive(Debug, Serialize)]
struct SiteReview {
    site: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(flatten)]
    review: Option<Review>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Error>,
    /// What is doubtful about its rows or its entry in the list.
    warnings: Vec<String>,
    #[serde(skip)]
    request: Request,
    /// The MDQ or MHQ that it lacks, and takes from those that are given for all the sites.
    #[serde(skip)]
    assumed: Vec<Field>,
}

/// Amounts saved, excluding GST. The two are never added, because the distributor need not lower an MHQ.
#[derive(Clone, Copy, Default)]
struct Savings<T> {
    on_mdq: T,
    on_mhq: T,
}

impl SiteReview {
    fn named(name: &SiteName, warnings: Vec<String>) -> Self {
        let (site, name) = (name.id().into(), name.also().map(String::from));
        let request = Request::default();
        Self { site, name, review: None, error: None, warnings, request, assumed: Vec::new() }
    }

    /// Reviews a site that may be on a volume tariff. It takes a `common` capacity only if it cannot do
    /// without, so that an MDQ given for all never turns a small site into a demand site.
    fn review(
        &mut self,
        catalogue: &Catalogue,
        data: &MeterData,
        brief: &CapacityOptions,
        mut common: Vec<(Field, Gigajoules)>,
    ) -> Result<Review, Error> {
        loop {
            let error =
                match review_in_any_class(catalogue, data, &self.request, &brief.options, brief.headroom) {
                    Err(error) if error.code == ErrorCode::MissingField => error,
                    reviewed => return reviewed,
                };
            let lacked = common.iter().position(|&(field, _)| error.subject() == field.into());
            let (field, gas) = common.remove(lacked.ok_or(error)?);
            *capacity(&mut self.request, field) = Some(gas);
            self.assumed.push(field);
            let name = field.name().to_uppercase();
            self.warnings
                .push(format!("It has no {name} of its own, and takes the {gas} GJ that is given for all."));
        }
    }
}

/// A request's MDQ, or else its MHQ.
fn capacity(request: &mut Request, field: Field) -> &mut Option<Gigajoules> {
    if field == Field::Mdq { &mut request.mdq } else { &mut request.mhq }
}

/// What a file of meter data comes to. With one site it serialises as that site's [`Review`], and
/// otherwise as `sites`.
#[derive(Debug)]
pub struct Portfolio {
    sites: Vec<SiteReview>,
    /// The document of a site that is reviewed alone.
    alone: Option<Document>,
    /// Every site of the file, even if only one is reviewed.
    names: Vec<String>,
    headroom: Decimal,
    warnings: Vec<String>,
    assumptions: Section,
}

/// Reviews each site. The list overrules a site's own columns, and those overrule `defaults`.
/// Among several sites, one that cannot be reviewed keeps its error and the rest go on.
pub fn portfolio(
    catalogue: &Catalogue,
    list: Option<&SiteList>,
    brief: &CapacityOptions,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
) -> Result<Portfolio, Error> {
    let gas_days = |site: &_, own: &str| {
        let listed = list.and_then(|list| list.network_of(site));
        let days = catalogue.gas_days(listed.unwrap_or(if own.is_empty() { &defaults.network } else { own }));
        if let Some(hour) = brief.options.start_hour { days.starting_at(hour) } else { days }
    };
    let mut sites = read_sites(catalogue, table, defaults, gas_days, run)?;
    let names: Vec<_> = sites.iter().map(|site| site.name.id().to_owned()).collect();
    let mut warnings = Vec::from_iter(list.and_then(|list| not_in_file(list, &sites)));
    if !brief.only.is_empty() {
        let is_it = |site: &SiteData| {
            [Some(site.name.id()), site.name.also()]
                .into_iter()
                .flatten()
                .any(|name| name.eq_ignore_ascii_case(&brief.only))
        };
        let at = sites.iter().position(is_it).ok_or_else(|| {
            let choices = names::choices(&brief.only, &Vec::from_iter(names.iter().map(|name| &**name)));
            PortfolioError::NoSuchSite { name: brief.only.clone(), choices }
        })?;
        (sites, warnings) = (vec![sites.swap_remove(at)], Vec::new());
    }

    let (is_alone, mut alone, mut reviews) = (sites.len() == 1, None, Vec::new());
    for SiteData { name, request, own, data, notes } in sites {
        let mut site = SiteReview::named(&name, notes);
        let reviewed = data.and_then(|data| {
            site.request = request?;
            let lacked = CAPACITIES.into_iter().filter(|field| names.len() > 1 && !own.contains(field));
            let common = lacked.filter_map(|field| Some((field, capacity(&mut site.request, field).take()?)));
            let common = common.collect();
            let first_problem = || data.problems.unreadable.first().cloned();
            let days =
                data.period().ok_or_else(|| CapacityError::NoGas { first_problem: first_problem() })?;
            if let Some(list) = list {
                site.warnings.extend(list.apply(&name, days, &mut site.request)?);
            }
            // A file's only site is taken to pay for capacity, unless a list or a column says otherwise.
            site.review = Some(if names.len() == 1 && site.request == *defaults {
                review(catalogue, &data, defaults, &brief.options, brief.headroom)?
            } else {
                site.review(catalogue, &data, brief, common)?
            });
            Ok(data)
        });
        match reviewed {
            Ok(data) if is_alone => alone = Some(site.document(catalogue, &data, names.len())?),
            Ok(_) => {}
            Err(error) if is_alone && site.warnings.is_empty() => return Err(error),
            Err(error) if is_alone => return Err(error.at(site.warnings.join(" ").trim_end_matches('.'))),
            Err(error) => site.error = Some(error),
        }
        reviews.push(site);
    }
    if reviews.iter().all(|site| site.review.is_none()) {
        return Err(common_problem(&reviews));
    }
    if !is_alone {
        warnings.extend(CAPACITIES.into_iter().filter_map(|field| assumed_for(&reviews, field)));
    }
    let assumptions = document::assumptions(&reviews, brief);
    Ok(Portfolio { sites: reviews, alone, names, headroom: brief.headroom, warnings, assumptions })
}

fn not_in_file(list: &SiteList, sites: &[SiteData]) -> Option<String> {
    let names = list.without(sites.iter().map(|site| &site.name));
    let sites = count(names.len(), "site");
    (!names.is_empty())
        .then(|| format!("The file has no gas for {sites} of the list: {}.", first_few(&names)))
}

fn first_few(names: &[&str]) -> String {
    let shown = names.iter().take(5).map(|name| quoted(name));
    listed(shown.chain((names.len() > 5).then(|| "others".into())), "and")
}

/// With no answer for any site, the first one's fault stops the job.
fn common_problem(sites: &[SiteReview]) -> Error {
    let Some((site, error)) = sites.iter().find_map(|site| Some((&site.site, site.error.clone()?))) else {
        return CapacityError::NoGas { first_problem: None }.into();
    };
    let is_for_a_list = error.code == ErrorCode::MissingField && error.subject() != Field::Network.into();
    let fix = if is_for_a_list { " A site list can give each its own zone, MDQ and MHQ." } else { "" };
    error.at(format_args!("None of the {} sites can be analysed.{fix} Site {}", sites.len(), quoted(site)))
}

/// An MDQ or MHQ that is given for every site may be left over from another file.
fn assumed_for(sites: &[SiteReview], field: Field) -> Option<String> {
    let takers = sites.iter().filter(|site| site.review.is_some() && site.assumed.contains(&field));
    let names = Vec::from_iter(takers.map(|site| &*site.site));
    (!names.is_empty()).then(|| {
        format!(
            "The {} that is given for all is assumed for {}: {}. If it is wrong, so are the savings. \
             A site list can give each its own.",
            field.name().to_uppercase(),
            count(names.len(), "site"),
            first_few(&names)
        )
    })
}

impl Portfolio {
    /// Every site of the file, by its MIRN or else its name.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether only one site was reviewed.
    pub fn is_one_site(&self) -> bool {
        self.alone.is_some()
    }

    /// Whether every row of every site was read, and every month priced.
    pub fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| site.review.as_ref().is_some_and(Review::is_complete))
    }

    /// Whether some months were not priced because no schedule covers them.
    pub fn lacks_rates(&self) -> bool {
        let analyses = self.sites.iter().filter_map(|site| site.review.as_ref()?.analysis());
        let mut errors =
            analyses.flat_map(|analysis| &analysis.months).filter_map(|month| month.error.as_ref());
        errors.any(|error| error.code == ErrorCode::NoSchedule)
    }

    /// Adds warnings about the file to the JSON of the answer.
    pub fn add_notes(&mut self, notes: &[String]) {
        match &mut self.sites[..] {
            [SiteReview { review: Some(Review { found: Found::Demand(analysis), .. }), warnings, .. }] => {
                analysis.notes.extend([&self.warnings, warnings, notes].concat());
            }
            [only] => self.warnings.extend([&only.warnings, notes].concat()),
            _ => self.warnings.extend_from_slice(notes),
        }
    }
}

impl Serialize for Portfolio {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Several<'a> {
            sites: &'a [SiteReview],
            mdq_saving_ex_gst: gas_tariff_model::value::Money,
            mhq_saving_ex_gst: gas_tariff_model::value::Money,
            notes: &'a [String],
        }
        #[derive(Serialize)]
        struct WithNotes<'a> {
            #[serde(flatten)]
            review: &'a Review,
            notes: &'a [String],
        }
        match &self.sites[..] {
            [SiteReview { review: Some(review @ Review { found: Found::Use(_), .. }), .. }] => {
                WithNotes { review, notes: &self.warnings }.serialize(serializer)
            }
            [only] => only.review.serialize(serializer),
            sites => {
                let Savings { on_mdq: mdq_saving_ex_gst, on_mhq: mhq_saving_ex_gst } = self.savings();
                Several { sites, mdq_saving_ex_gst, mhq_saving_ex_gst, notes: &self.warnings }
                    .serialize(serializer)
            }
        }
    }
}
