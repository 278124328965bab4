//! Capacity for the sites of one file.

mod contract;
mod site_list;
mod site_result;

pub(crate) use contract::DatedTerms;
use contract::{Contract, OddMdq};
use gas_tariff_model::subject::{Field, Role, Setting};
use gas_tariff_model::value::text::{capitalised, count, quoted};
use gas_tariff_model::value::{Date, Exact, GasUnit, Money, Period, names};
use gas_tariff_model::{Error, ErrorCode, error_kinds};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::Document;
use gas_tariff_table::{Mapping, Question, RowAnswer, Run, Table};
pub use site_list::ListedSites;
use site_result::CAPACITIES;
pub(crate) use site_result::SiteResult;

use super::intervals::{SiteData, read_sites};
use crate::error::CapacityError;
use crate::report::first_few;
use crate::{Analysis, CapacityOptions, MeterData};

error_kinds! {
    enum PortfolioError {
        NoSuchSite { name: String, choices: String } => InvalidValue, Setting::Only,
            "The file has no site {}. {choices}", quoted(name);
        OwnDays => InvalidValue, Field::From,
            "The days are those of the file, so a first or last day cannot be given. Delete the rows that \
             you do not want.";
        NoSitesNamed => InvalidValue, Setting::Only,
            "The file does not name its sites, so one cannot be chosen. \
             Add a 'site' or 'mirn' column, or analyse the whole file.";
        ListedTwice { first: u32, second: u32 } => InvalidFile, Setting::Sites,
            "Rows {first} and {second} of the site list differ for the same days. Keep one.";
        NotListedThen { days: Period } => InvalidFile, Setting::Sites,
            "The site list has no entry for any of {days}. Add one, or correct its dates.";
        ListInDoubt { question: String } => InvalidFile, Setting::Sites,
            "A question about the site list is open. {question}";
        ListDisagrees { name: &'static str } => InvalidFile, Setting::Sites,
            "The {name} beside the gas changes, and the site list starts it at another figure. Correct one.";
        Changes { role: Role, old: String, new: String, date: Date } => InvalidFile, Setting::Sites,
            "The site's {} changes from {} to {} on {}. Analyse the days before and after that separately.",
            role.name(), quoted(old), quoted(new), date.long();
        Negotiated => InvalidFile, Role::Negotiated,
            "The site is on a negotiated tariff, whose rates are not published.";
    }
}

/// The result for a file of meter data, whether it has one site or many.
#[derive(Debug, Default)]
pub struct Portfolio {
    /// The report.
    pub document: Document,
    /// Warnings about how the files were read, which the JSON lists among its notes.
    pub file_warnings: Vec<Warning>,
    /// The open questions about the files.
    pub questions: Vec<Question>,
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
    let mut sites = read_sites(catalogue, list, options, table, defaults, run)?;
    let names: Vec<_> = sites.iter().map(|site| site.name.text.clone()).collect();
    let mut warnings = Vec::from_iter(list.and_then(|list| not_in_file(list, &sites)));
    if defaults.from.or(defaults.to).is_some() {
        return Err(PortfolioError::OwnDays.into());
    } else if options.only.is_empty() {
        warnings.extend(take_total(&mut sites));
    } else {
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
    let about_the_file = table.questions.clone();
    for SiteData { name, terms, data, notes: warnings, first_row } in sites {
        let (site, also, request) = (name.text.clone(), name.other_name.clone(), defaults.clone());
        let mut site = SiteResult { site, name: also, warnings, request, ..SiteResult::default() };
        let analysed = data.and_then(|mut data| {
            table.questions.merge(&data.questions);
            data.questions.merge(&about_the_file);
            let days = data.period()?;
            let mut contract = Contract::of(&terms)?;
            contract.check_columns(terms.chunk_by(|a, b| a.0 == b.0).count(), table.mapping())?;
            if let Some(list) = list {
                let listed = list.terms_of(&name, days)?;
                site.warnings.extend(listed.is_empty().then(|| not_listed(&name.text)));
                contract.overrule(Contract::of(&listed)?)?;
            }
            let (mapping, peak) = (table.mapping(), data.peak(days).unwrap_or_default().1);
            let odd = contract.odd_mdq(defaults.mdq.filter(|_| names.len() == 1), days, peak);
            if let Some(odd) = odd.filter(|_| !mapping.keeps(first_row)) {
                return Err(about_mdq(&odd, &name.text, first_row, mapping).into());
            }
            site.analysis = Some(site.analyse(catalogue, &mut data, options, contract, names.len() == 1)?);
            Ok(data)
        });
        let question = analysed.as_ref().err().and_then(Error::kind::<Question>);
        question.into_iter().for_each(|question| table.questions.add(question, []));
        match analysed {
            Ok(data) if is_alone => alone = Some(data),
            Ok(_) => {}
            Err(error) if error.kind::<Question>().is_some() => site.error = Some(error),
            Err(error) if is_alone && site.warnings.is_empty() => return Err(error),
            Err(error) if is_alone => {
                return Err(error.at(Warning::messages(&site.warnings).join(" ").trim_end_matches('.')));
            }
            Err(error) => site.error = Some(error),
        }
        results.push(site);
    }
    let is_waiting = |site: &SiteResult| site.error.as_ref().and_then(Error::kind::<Question>).is_some();
    if results.iter().all(|site| site.analysis.is_none() && !is_waiting(site)) {
        return Err(first_site_error(&results));
    }
    if !is_alone {
        warnings.extend(CAPACITIES.into_iter().filter_map(|field| assumed_for(&results, field)));
    }
    let questions = table.questions.to_vec();
    let mut portfolio = Portfolio { sites: results, names, warnings, questions, ..Portfolio::default() };
    portfolio.document = portfolio.report(catalogue, options.headroom_percent(), alone.as_ref())?;
    Ok(portfolio)
}

/// Takes out a site whose gas is the sum of the others' on every day, as it is their total.
fn take_total(sites: &mut Vec<SiteData>) -> Option<Warning> {
    let all = sites
        .iter()
        .map(|site| site.data.as_ref().ok())
        .collect::<Option<Vec<_>>>()
        .filter(|all| all.len() > 2)?;
    let of = |data: &MeterData, days| data.total(days).0;
    let at = (0..all.len())
        .max_by_key(|&at| all[at].period().ok().and_then(|days| of(all[at], days).round(3).ok()))?;
    let parts = Vec::from_iter(all[at].within(all[at].period().ok()?));
    // Each site's figure may be rounded to a tenth of a GJ, and the total to a whole one.
    let slack = Exact::ratio(all.len() as u32 + 10, 20);
    let is_sum = |&(days, gas): &(Period, Exact)| {
        (all.iter().map(|data| of(data, days)).sum::<Exact>() - gas - gas).abs() <= slack
    };
    // Figures that never change may add up by chance.
    (parts.iter().any(|part| (part.1 - parts[0].1).abs() > slack * 4.into()) && parts.iter().all(is_sum))
        .then(|| {
            let name = quoted(&sites.remove(at).name.text);
            WarningKind::DoubtfulRows
                .says(format!("{name} is the sum of the other sites on every day, so it is left out."))
        })
}

/// The site's first row stands for the site in the answer.
fn about_mdq(odd: &OddMdq, site: &str, first_row: u32, mapping: &Mapping) -> Question {
    let whose = if site.is_empty() { String::new() } else { format!("For {}, ", quoted(site)) };
    let mut question = Question::new(capitalised(&format!(
        "{whose}the MDQ {}: unless you correct it, can it be used?",
        odd.what
    )));
    let gas = Role::GAS.iter().find_map(|&role| mapping.position(role));
    if let Some(at) = gas.filter(|&at| odd.dwarfs_gas && mapping.columns[at].unit == Some(GasUnit::Mj)) {
        question = question.answer("Yes, and the gas is really in GJ", mapping.choose(at, Role::Gj));
    }
    question.answer_rows("Use it", &mapping.row_key(first_row), RowAnswer::Keep)
}

fn not_listed(name: &str) -> Warning {
    WarningKind::Assumption.says(match name {
        "" => "The file does not name its site, so the site list is not used. Add a 'site' column.",
        _ => "The site is not in the site list.",
    })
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

    /// Whether no question is open, and every site was priced with nothing left out.
    pub fn is_complete(&self) -> bool {
        self.questions.is_empty()
            && self.sites.iter().all(|site| site.analysis.as_ref().is_some_and(Analysis::is_complete))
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
