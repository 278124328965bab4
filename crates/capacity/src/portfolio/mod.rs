//! Capacity for the sites of one file.

mod site_list;

use gas_tariff_model::subject::{Field, Role, Setting};
use gas_tariff_model::value::text::{count, quoted};
use gas_tariff_model::value::{Gigajoules, Money, Period, names};
use gas_tariff_model::{Error, ErrorCode, error_kinds};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::Document;
use gas_tariff_table::{Run, Table};
use serde::Serialize;
pub use site_list::ListedSites;

use super::intervals::{SiteData, read_sites};
use crate::analysis::analyse_in_any_class;
use crate::error::CapacityError;
use crate::report::first_few;
use crate::{Analysis, CapacityOptions, MeterData, analyse};

error_kinds! {
    enum PortfolioError {
        NoSuchSite { name: String, choices: String } => InvalidValue, Setting::Only,
            "The file has no site {}. {choices}", quoted(name);
        NoSitesNamed => InvalidValue, Setting::Only,
            "The file does not name its sites, so one cannot be chosen. \
             Add a 'site' or 'mirn' column, or analyse the whole file.";
        ListedTwice { first: u32, second: u32 } => InvalidFile, Setting::Sites,
            "Rows {first} and {second} of the site list differ for the same days. Keep one.";
        NotListedThen { days: Period } => InvalidFile, Setting::Sites,
            "The site list has no entry for any of {days}. Add one, or correct its dates.";
        Negotiated => InvalidFile, Role::Negotiated,
            "The site is on a negotiated tariff, whose rates are not published.";
    }
}

const CAPACITIES: [Field; 2] = [Field::Mdq, Field::Mhq];

/// One site's analysis, or the error that stopped it.
#[derive(Debug, Default, Serialize)]
pub(crate) struct SiteResult {
    /// Its MIRN, or else its name.
    pub site: String,
    /// Its name, if it has one as well as a MIRN.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(flatten, serialize_with = "crate::json::site_figures")]
    pub analysis: Option<Analysis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// Warnings about its rows or its entry in the site list.
    #[serde(serialize_with = "crate::json::messages")]
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    pub request: Request,
    /// The MDQ or MHQ that it lacks, and takes from the defaults.
    #[serde(skip)]
    pub assumed: Vec<Field>,
}

impl SiteResult {
    /// What the best MDQ would save, excluding GST. One that would cost more saves nothing.
    pub fn mdq_saving(&self) -> Option<Money> {
        Some(self.analysis.as_ref()?.recommendation.as_ref()?.saving_ex_gst.max(Money::ZERO))
    }

    /// The same for the suggested MHQ. The two are never added, because the distributor need not lower it.
    pub fn mhq_saving(&self) -> Option<Money> {
        Some(self.analysis.as_ref()?.chosen_mhq()?.saving_ex_gst.max(Money::ZERO))
    }

    /// Analyses a site that may be on a volume tariff. It takes a `common` capacity only if it cannot do
    /// without, so that an MDQ given for all never turns a small site into a demand site.
    fn analyse(
        &mut self,
        catalogue: &Catalogue,
        data: &MeterData,
        options: &CapacityOptions,
        mut common: Vec<(Field, Gigajoules)>,
    ) -> Result<Analysis, Error> {
        loop {
            let error = match analyse_in_any_class(catalogue, data, &self.request, options) {
                Err(error) if error.code == ErrorCode::MissingField => error,
                analysed => return analysed,
            };
            let lacked = common.iter().position(|&(field, _)| error.subject() == field.into());
            let (field, gas) = common.remove(lacked.ok_or(error)?);
            *capacity(&mut self.request, field) = Some(gas);
            self.assumed.push(field);
            let name = field.name().to_uppercase();
            let text = format!("The site has no {name} of its own, so the default of {gas} GJ is used.");
            self.warnings.push(WarningKind::Assumption.says(text));
        }
    }
}

/// A request's MDQ, or else its MHQ.
fn capacity(request: &mut Request, field: Field) -> &mut Option<Gigajoules> {
    if field == Field::Mdq { &mut request.mdq } else { &mut request.mhq }
}

/// The result for a file of meter data, whether it has one site or many.
#[derive(Debug, Default)]
pub struct Portfolio {
    /// The report.
    pub document: Document,
    /// Warnings about how the files were read, which the JSON lists among its notes.
    pub file_warnings: Vec<Warning>,
    pub(crate) sites: Vec<SiteResult>,
    /// Every site of the file, even if only one is analysed.
    pub(crate) names: Vec<String>,
    pub(crate) warnings: Vec<Warning>,
}

/// Analyses each site. The list overrules a site's own columns, and those overrule `defaults`.
/// Among several sites, one that cannot be analysed keeps its error and the rest go on.
pub fn portfolio(
    catalogue: &Catalogue,
    list: Option<&ListedSites>,
    options: &CapacityOptions,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
) -> Result<Portfolio, Error> {
    let gas_days = |site: &_, own: &str| {
        let listed = list.and_then(|list| list.network_of(site));
        let days = catalogue.gas_days(listed.unwrap_or(if own.is_empty() { &defaults.network } else { own }));
        if let Some(hour) = options.start_hour { days.starting_at(hour) } else { days }
    };
    let mut sites = read_sites(catalogue, table, defaults, gas_days, run)?;
    let names: Vec<_> = sites.iter().map(|site| site.name.text.clone()).collect();
    let mut warnings = Vec::from_iter(list.and_then(|list| not_in_file(list, &sites)));
    if !options.only.is_empty() {
        let is_it = |site: &SiteData| {
            [Some(&site.name.text), site.name.other_name.as_ref()]
                .into_iter()
                .flatten()
                .any(|name| name.eq_ignore_ascii_case(&options.only))
        };
        let at = sites.iter().position(is_it).ok_or_else(|| {
            let named = Vec::from_iter(names.iter().map(String::as_str).filter(|name| !name.is_empty()));
            if named.is_empty() {
                return PortfolioError::NoSitesNamed;
            }
            let choices = names::choices(&options.only, &named);
            PortfolioError::NoSuchSite { name: options.only.clone(), choices }
        })?;
        (sites, warnings) = (vec![sites.swap_remove(at)], Vec::new());
    }

    let (is_alone, mut alone, mut results) = (sites.len() == 1, None, Vec::new());
    for SiteData { name, request, own, data, notes } in sites {
        let (id, also) = (name.text.clone(), name.other_name.clone());
        let mut site = SiteResult { site: id, name: also, warnings: notes, ..SiteResult::default() };
        let analysed = data.and_then(|data| {
            site.request = request?;
            let lacked = CAPACITIES.into_iter().filter(|field| names.len() > 1 && !own.contains(field));
            let common = lacked.filter_map(|field| Some((field, capacity(&mut site.request, field).take()?)));
            let common = common.collect();
            let days = data.period()?;
            if let Some(list) = list {
                site.warnings.extend(list.apply(&name, days, &mut site.request)?);
            }
            // A file's only site is taken to pay for capacity, unless a list or a column says otherwise.
            site.analysis = Some(if names.len() == 1 && site.request == *defaults {
                analyse(catalogue, &data, defaults, options)?
            } else {
                site.analyse(catalogue, &data, options, common)?
            });
            Ok(data)
        });
        match analysed {
            Ok(data) if is_alone => alone = Some(data),
            Ok(_) => {}
            Err(error) if is_alone && site.warnings.is_empty() => return Err(error),
            Err(error) if is_alone => {
                return Err(error.at(Warning::messages(&site.warnings).join(" ").trim_end_matches('.')));
            }
            Err(error) => site.error = Some(error),
        }
        results.push(site);
    }
    if results.iter().all(|site| site.analysis.is_none()) {
        return Err(first_site_error(&results));
    }
    if !is_alone {
        warnings.extend(CAPACITIES.into_iter().filter_map(|field| assumed_for(&results, field)));
    }
    let mut portfolio = Portfolio { sites: results, names, warnings, ..Portfolio::default() };
    portfolio.document = portfolio.report(catalogue, options.headroom_percent(), alone.as_ref())?;
    Ok(portfolio)
}

fn not_in_file(list: &ListedSites, sites: &[SiteData]) -> Option<Warning> {
    let names = list.without(sites.iter().map(|site| &site.name));
    let sites = count(names.len(), "site");
    let text = format!("The file has no gas for {sites} of the list: {}.", some_names(&names));
    (!names.is_empty()).then(|| WarningKind::Incomplete.says(text))
}

fn some_names(names: &[&str]) -> String {
    first_few(names, 5, |name| quoted(name))
}

/// With no answer for any site, the first one's error stops the job.
fn first_site_error(sites: &[SiteResult]) -> Error {
    let Some((site, error)) = sites.iter().find_map(|site| Some((&site.site, site.error.clone()?))) else {
        return CapacityError::NoGas { first_problem: None }.into();
    };
    let is_for_a_list = error.code == ErrorCode::MissingField && error.subject() != Field::Network.into();
    let fix = if is_for_a_list { " A site list can give each site its own zone, MDQ and MHQ." } else { "" };
    error.at(format_args!("None of the {} sites can be analysed.{fix} Site {}", sites.len(), quoted(site)))
}

/// An MDQ or MHQ that is given for every site may be left over from another file.
fn assumed_for(sites: &[SiteResult], field: Field) -> Option<Warning> {
    let takers = sites.iter().filter(|site| site.analysis.is_some() && site.assumed.contains(&field));
    let names = Vec::from_iter(takers.map(|site| &*site.site));
    (!names.is_empty()).then(|| {
        WarningKind::Assumption.says(format!(
            "The default {} is assumed for {}: {}. If it is wrong, so are the savings. A site list can \
             give each site its own.",
            field.name().to_uppercase(),
            count(names.len(), "site"),
            some_names(&names)
        ))
    })
}

impl Portfolio {
    /// Every site of the file, by its MIRN or else its name.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether only one site was analysed.
    pub fn is_one_site(&self) -> bool {
        self.sites.len() == 1
    }

    /// Whether every row of every site was read, and every month priced.
    pub fn is_complete(&self) -> bool {
        self.sites.iter().all(|site| site.analysis.as_ref().is_some_and(Analysis::is_complete))
    }

    /// Whether some months were not priced because no schedule covers them.
    pub fn lacks_rates(&self) -> bool {
        self.analyses().flat_map(Analysis::month_errors).any(|error| error.code == ErrorCode::NoSchedule)
    }

    pub(crate) fn analyses(&self) -> impl Iterator<Item = &Analysis> {
        self.sites.iter().filter_map(|site| site.analysis.as_ref())
    }

    pub(crate) fn mdq_saving(&self) -> Money {
        self.sites.iter().filter_map(SiteResult::mdq_saving).sum()
    }

    pub(crate) fn mhq_saving(&self) -> Money {
        self.sites.iter().filter_map(SiteResult::mhq_saving).sum()
    }
}
