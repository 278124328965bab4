//! A build-up in words, tables and a chart.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{History, YearFigures};
use gas_tariff_model::value::text::dollars;
use gas_tariff_model::value::{Decimal, Exact, Number, Overflow, TariffYear};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Axis, Cell, Document, Headline, Plot, Section, SeriesKind};

use super::{BuildUp, Changes, Haulage, RevenueFigures, YearRevenue};

const MILLION: u32 = 1_000_000;
/// Rounded tables make the smoothed revenue miss the costs by less than this.
const ROUNDING_PERCENT: u32 = 1;

fn rounded(figure: Decimal, decimals: u32) -> Result<Decimal, Overflow> {
    Exact::from(figure.round_dp(12)).round(decimals)
}

/// Sets a table with a column for each year, from a row of figures for each name.
fn by_year(
    section: &mut Section,
    years: impl Iterator<Item = TariffYear>,
    decimals: u32,
    rows: Vec<(&str, Vec<Decimal>)>,
) -> Result<(), Overflow> {
    let mut cells = Vec::new();
    for (name, figures) in rows {
        let figures = figures.into_iter().map(|figure| Ok(rounded(figure, decimals)?.into()));
        cells.push([Ok(name.into())].into_iter().chain(figures).collect::<Result<_, _>>()?);
    }
    section.rows(&Vec::from_iter(["$m".to_owned()].into_iter().chain(years.map(String::from))), cells);
    Ok(())
}

impl RevenueFigures {
    pub(super) fn cite(&self, section: &mut Section, clause: &str) {
        let whose = if self.are_own { "your own file, which cites " } else { "" };
        let comma = if clause.is_empty() { "" } else { ", " };
        section.note(format!("Source: {whose}{}{comma}{clause}.", self.title));
    }

    /// The label of any figure that is worked out from a user's file.
    pub(super) fn label(&self) -> Option<Label> {
        self.are_own.then_some(Label::OwnFigures)
    }

    /// A warning, if the smoothed revenue misses the costs by more than rounding.
    pub fn doubt(&self) -> Result<Option<String>, Error> {
        self.imbalance(ROUNDING_PERCENT)
    }

    /// What the changes do to prices and to any bill, and then the build-up behind that.
    pub fn document(&self, changes: &Changes, bill: Option<&Haulage>) -> Result<Document, Error> {
        let after = self.build_up(changes)?;
        let mut sections =
            vec![self.effect(changes, &after, bill)?, self.blocks(&after)?, self.base(&after)?];
        if let Some(history) = &self.history {
            sections.push(self.past(history)?);
        }
        sections.extend(self.plain_figures(&after)?);
        Ok(Document::new(sections))
    }

    /// Leads with the change in prices, and lists what was changed.
    fn what_if(
        &self,
        section: &mut Section,
        changes: &Changes,
        after: &BuildUp,
        bill: Option<&Haulage>,
    ) -> Result<Headline, Error> {
        let rise = (after.price_factor.0 - Decimal::ONE).checked_mul(Decimal::ONE_HUNDRED).ok_or(Overflow)?;
        let rise = Cell::PercentChange(rounded(rise, 2)?);
        let span = if after.first_year_held { "in prices after the first year" } else { "in prices" };
        let mut headline = Headline::new(rise.to_string(), span, "This is a scenario, not a forecast.");
        headline.labels = bill.map_or(Vec::from_iter(self.label()), |bill| bill.labels(self));
        section.fact("Change in prices", rise);
        if let Some(bill) = bill {
            let [old, new] = [bill.ex_gst()?, bill.changed_ex_gst(after)?].map(|amount| amount.dollars());
            section.fact("Your haulage charge", format!("{new} ex GST, was {old}"));
            headline.sentence = format!("Your haulage charge of {old} would be {new}, excluding GST.");
            if after.first_year_held && old == new {
                headline.sentence = format!("Your haulage charge stays at {old}, excluding GST.");
                section.note("A bill of the first year does not change while that year's prices are held.");
            }
        }
        for (lever, value) in changes.made() {
            if lever.is_relative() {
                section.fact(lever.label, value);
                continue;
            }
            section.fact(lever.label, format!("{value}, was {}", self.on_record(lever)));
            if value < Decimal::ZERO {
                section.warn(
                    WarningKind::Input,
                    format!("{}: {value} is used as the new figure, not as a fall.", lever.label),
                );
            }
        }
        section.note(
            "Assumption: the capital base and the tax stay as they are. That is right for the cost of debt, \
             and understates the effect of a change in the cost of equity.",
        );
        Ok(headline)
    }

    fn effect(&self, changes: &Changes, after: &BuildUp, bill: Option<&Haulage>) -> Result<Section, Error> {
        let mut section = Section::new(format!("Prices and the cost of capital, {}", self.years_name()));
        let before = self.build_up(&Changes::default())?;
        section.warnings.extend(self.doubt()?.map(|text| WarningKind::Input.says(text)));
        section.headline = Some(if changes.made().next().is_some() {
            self.what_if(&mut section, changes, after, bill)?
        } else {
            let sentence = "Prices are set to pay this return on the money invested in the network. \
                 Change a figure to see how prices would move.";
            let headline = Headline::new(format!("{}%", after.wacc.short()), "a year", sentence);
            Headline { labels: Vec::from_iter(self.label()), ..headline }
        });
        for (name, now, was) in [
            ("Cost of debt", after.cost_of_debt, before.cost_of_debt),
            ("Cost of equity", after.cost_of_equity, before.cost_of_equity),
            ("Cost of capital (WACC)", after.wacc, before.wacc),
        ] {
            let from = if now == was { String::new() } else { format!(", was {}%", was.short()) };
            section.fact(name, format!("{}%{from}", now.short()));
        }

        let mut bars = Vec::new();
        for (old, new) in before.years.iter().zip(&after.years) {
            let [was, now] = [old, new].map(|one| rounded(one.smoothed_revenue.0, 1));
            let (was, now) = (was?, now?);
            let from = if was == now { String::new() } else { format!(", was {}m", dollars(was)) };
            bars.push((format!("{}: {}m{from}", new.year, dollars(now)), Exact::from(now) * MILLION.into()));
        }
        let (names, amounts): (Vec<_>, Vec<_>) = bars.into_iter().unzip();
        let axis =
            Axis::dollars("What each year's prices recover", amounts.iter().copied().chain([Exact::ZERO]));
        let mut plot =
            Plot::new(format!("Smoothed revenue. {}.", names.join("; ")), axis, Axis::names(&names));
        let bar = |(place, amount): (u32, Exact)| vec![(Exact::ZERO, place.into()), (amount, place.into())];
        plot.add("", SeriesKind::Bars, &Vec::from_iter((0..).zip(amounts).map(bar)));
        section.chart = Some(plot.finish());
        self.cite(&mut section, &self.capital.clause);
        Ok(section)
    }

    fn blocks(&self, build_up: &BuildUp) -> Result<Section, Error> {
        let mut section = Section::new("The building blocks");
        let built = |figure: fn(&YearRevenue) -> Decimal| build_up.years.iter().map(figure).collect();
        let rows = vec![
            ("Return on the capital base", built(|year| year.lenders.0 + year.owners.0)),
            ("Depreciation", built(|year| year.depreciation.0)),
            ("Operating costs", built(|year| year.opex.0)),
            ("Tax", built(|year| year.tax.0)),
            ("Total revenue", built(|year| year.total_revenue.0)),
            ("Less services and contributions", built(|year| year.total_revenue.0 - year.haulage_revenue.0)),
            ("Haulage revenue", built(|year| year.haulage_revenue.0)),
            ("Smoothed revenue", built(|year| year.smoothed_revenue.0)),
        ];
        by_year(&mut section, self.years.iter().map(|one| one.year), 1, rows)?;
        let worth = |figure: fn(&YearRevenue) -> Number| {
            Ok::<_, Overflow>(dollars(rounded(build_up.present_value(figure)?, 2)?))
        };
        section.note(format!(
            "Smoothing should keep the present value, which is {}m for the haulage revenue and {}m smoothed. \
             Each figure is worked out from rounded ones, so it can differ from the printed table by 0.1.",
            worth(|year| year.haulage_revenue)?,
            worth(|year| year.smoothed_revenue)?
        ));
        self.cite(&mut section, &self.clause);
        Ok(section)
    }

    fn base(&self, build_up: &BuildUp) -> Result<Section, Error> {
        let mut section = Section::new("The capital base");
        let given = |figure: fn(&YearFigures) -> Decimal| self.years.iter().map(figure).collect();
        let rows = vec![
            ("Opening", given(|year| year.opening_base.0)),
            ("Capital spending", given(|year| year.capex.0)),
            ("Less depreciation and disposals", given(|year| year.depreciation.0 + year.disposals.0)),
            ("Closing", build_up.years.iter().map(|year| year.closing_base.0).collect()),
        ];
        by_year(&mut section, self.years.iter().map(|one| one.year), 3, rows)?;
        section.note("Depreciation is already net of inflation on the base.");
        Ok(section)
    }

    fn past(&self, history: &History) -> Result<Section, Error> {
        let mut section = Section::new("How the capital base grew in earlier years");
        let mut rows =
            ["Opening", "Capital spending", "Less depreciation and disposals", "Indexation", "Closing"]
                .map(|name| (name, Vec::new()));
        let mut opening = history.opening_base.0;
        for year in &history.years {
            let indexation = rounded(opening * year.cpi.0 / Decimal::ONE_HUNDRED, 3)?;
            let less = year.depreciation.0 + year.disposals.0;
            let closing = opening + year.capex.0 - less + indexation;
            for ((_, row), figure) in rows.iter_mut().zip([opening, year.capex.0, less, indexation, closing])
            {
                row.push(figure);
            }
            opening = closing;
        }
        by_year(&mut section, history.years.iter().map(|one| one.year), 3, rows.into())?;
        self.cite(&mut section, &history.clause);
        Ok(section)
    }

    fn plain_figures(&self, build_up: &BuildUp) -> Result<Option<Section>, Error> {
        let mut section = Section::new("In plain figures");
        let mut rows = Vec::new();
        let mut prices = Decimal::ONE;
        for (given, built) in self.years.iter().zip(&build_up.years) {
            let each = |count: Decimal| {
                built.smoothed_revenue.0.checked_div(count / Decimal::from(MILLION)).ok_or(Overflow)
            };
            let mut row = vec![Cell::text(given.year), given.customers.into(), given.gas_tj.into()];
            for (count, decimals) in [
                (given.customers.map(|all| all.0), 0),
                (given.gas_tj.map(|tj| tj.0 * Decimal::ONE_THOUSAND), 2),
            ] {
                row.push(
                    count.map(|count| rounded(each(count)?, decimals).map(Cell::Rate)).transpose()?.into(),
                );
            }
            row.push(given.gas_tj.map(|tj| rounded(tj.0 / Decimal::from(365), 2)).transpose()?.into());
            if let Some(inflation) = self.fitted_inflation {
                prices *= Decimal::ONE + inflation.0 / Decimal::ONE_HUNDRED;
                row.extend(
                    [rounded(built.opex.0 / prices, 1)?, rounded(given.capex.0 / prices, 2)?]
                        .map(Cell::Number),
                );
            }
            rows.push(row);
        }
        let mut headings =
            vec!["Year", "Customers", "Gas (TJ)", "Revenue per customer", "Revenue per GJ", "TJ per day"];
        if let Some(inflation) = self.fitted_inflation {
            headings.extend(["Real operating costs ($m)", "Real capital spending ($m)"]);
            section.note(format!(
                "Real figures are in the dollars of the year before the first. \
                 Their inflation of {inflation}% a year is fitted to the source's tables, which do not \
                 state it."
            ));
        }
        section.rows(&headings, rows);
        let has_any = self.years.iter().any(|year| year.customers.or(year.gas_tj).is_some());
        Ok(has_any.then_some(section))
    }
}
