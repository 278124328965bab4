//! A row for each site and for each of its months, for a CSV file or a workbook.

use std::iter::repeat;

use gas_tariff_bills::output::Rows;
use gas_tariff_model::Error;
use gas_tariff_model::value::Money;
use gas_tariff_report::Cell;

use crate::Analysis;
use crate::portfolio::{Portfolio, SiteResult};

pub(super) const SITE_HEADINGS: [&str; 27] = [
    "site",
    "name",
    "network",
    "zone",
    "from",
    "to",
    "yearly_gj",
    "tariff",
    "class_implied",
    "charges_ex_gst",
    "volume_class_ex_gst",
    "demand_class_ex_gst",
    "mdq",
    "peak_day_gj",
    "best_mdq",
    "mdq_saving_ex_gst",
    "mdq_with_headroom",
    "headroom_cost_ex_gst",
    "saving_with_headroom_ex_gst",
    "mhq",
    "peak_hour_gj",
    "mhq_with_headroom",
    "mhq_saving_ex_gst",
    "note",
    "overruns",
    "overrun_cost_ex_gst",
    "complete",
];

impl SiteResult {
    /// One cell for each of [`SITE_HEADINGS`].
    pub(super) fn cells(&self) -> Vec<Cell> {
        let analysis = self.analysis.as_ref();
        // Of two volume classes, a home's own is the one to show.
        let class = |is_demand| {
            let own = analysis?.cost_in(&analysis?.tariff).into_iter();
            own.chain(&analysis?.classes).find(|class| class.is_demand == is_demand)?.ex_gst
        };
        let headroom = analysis.and_then(Analysis::chosen_mdq);
        let overruns = analysis.filter(|all| all.peak_day.is_some()).map(|all| &all.overruns);
        vec![
            Cell::text(&self.site),
            self.name.as_ref().into(),
            Cell::text(&self.request.network),
            Cell::text(&self.request.zone),
            analysis.map(|all| all.period.from).into(),
            analysis.map(|all| all.period.to).into(),
            analysis.map(|all| all.yearly_gj).into(),
            analysis.map(|all| &all.tariff).into(),
            analysis.and_then(|all| all.class.as_ref()).into(),
            analysis.and_then(Analysis::charges).into(),
            class(false).into(),
            class(true).into(),
            analysis.and_then(|all| all.final_mdq).into(),
            analysis.and_then(|all| all.peak_day).map(|(_, gas)| gas).into(),
            analysis.and_then(|all| all.recommendation.as_ref()).map(|best| best.mdq).into(),
            self.mdq_saving().into(),
            headroom.map(|option| option.mdq).into(),
            headroom.map(|option| option.extra_ex_gst).into(),
            headroom.map(|option| option.saving_ex_gst).into(),
            analysis.and_then(|all| all.final_mhq).into(),
            analysis.and_then(|all| all.peak_hour).map(|(.., gas)| gas).into(),
            analysis.and_then(Analysis::chosen_mhq).map(|option| option.mhq).into(),
            self.mhq_saving().into(),
            self.things_to_check().join(" ").into(),
            overruns.map(|all| all.len() as u32).into(),
            overruns.and_then(|all| all.iter().map(|one| one.cost_ex_gst).sum::<Option<Money>>()).into(),
            Cell::text(if analysis.is_some_and(Analysis::is_complete) { "yes" } else { "no" }),
        ]
    }
}

impl Portfolio {
    /// Writes a row for each site and, in a workbook, for each of its months.
    pub fn write_rows(&self, output: &mut Rows<'_>) -> Result<(), Error> {
        let months = self.sites.iter().flat_map(|site| {
            site.analysis.iter().flat_map(|all| all.months.iter().zip(repeat(&all.problems))).map(
                |(month, problems)| {
                    vec![
                        Cell::text(&site.site),
                        month.period.from.into(),
                        month.period.to.into(),
                        problems.days_missing_in(month.period).into(),
                        month.known_gj(problems).into(),
                        month.peak_gj.into(),
                        month.mdq.last().copied().into(),
                        month.overrun_ex_gst.into(),
                        month.amounts.map(|bill| bill.ex_gst).into(),
                        month.amounts.map(|bill| bill.inc_gst).into(),
                    ]
                },
            )
        });
        let month_headings = [
            "site",
            "from",
            "to",
            "days_missing",
            "gj",
            "peak_day_gj",
            "last_mdq",
            "overrun_ex_gst",
            "ex_gst",
            "inc_gst",
        ];
        output.table("Sites", &SITE_HEADINGS, self.sites.iter().map(SiteResult::cells))?;
        output.extra_table("Months", &month_headings, months)
    }
}
