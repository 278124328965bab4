//! A bill impact in words, tables and charts.

use gas_tariff_model::value::text::{capitalised, count, grouped};
use gas_tariff_model::value::{Money, Period, distinct};
use gas_tariff_pricing::billing::RatesUsed;
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_report::{Cell, Chart, Document, Headline, Section};

use super::Impact;
use super::tally::{Change, Tally, percent};
use crate::charges::least_overrun;

/// The tables show this many groups. The JSON and the workbook have them all.
const SHOWN_GROUPS: usize = 30;

/// Before, after, and the change in dollars and in percent.
fn compared(before: Money, after: Money) -> Vec<Cell> {
    let in_percent = percent(before, after).map_or(Cell::Empty, Cell::PercentChange);
    vec![before.into(), after.into(), Cell::MoneyChange(after - before), in_percent]
}

impl Impact {
    /// The overall change, and then its groups, parts, spread and biggest movers.
    pub fn document(&self) -> Document {
        let Some(span) = self.span else { return self.rows.without_answer("Bill impact") };
        let mut sections = vec![self.head()];
        sections.extend(self.rows.to_check.section());
        sections.extend([self.by_group(), self.parts(), self.spread()]);
        sections.extend(self.movers("The biggest rises", &self.all.rises));
        sections.extend(self.movers("The biggest falls", &self.all.falls));
        sections.extend(self.movers_by_group());
        sections.push(self.assumptions(span));
        Document::new(sections)
    }

    pub(super) fn head(&self) -> Section {
        let Tally { sum, sites, pay_more, pay_less, .. } = &self.all;
        let mut head = Section::new("Bill impact");
        head.headline = Some(self.headline());
        self.rows.warn(&mut head);
        if self.minimums > 0 {
            head.warn(WarningKind::Assumption, least_overrun(self.minimums));
        }
        if self.unnamed > 0 {
            head.warn(
                WarningKind::Assumption,
                format!(
                    "No site is named in {}, so each counts as a site of its own. \
                 To total by site, add a 'site' or 'mirn' column, or say which column names it.",
                    count(self.unnamed, "row")
                ),
            );
        }
        if self.rates[0].names() == self.rates[1].names() && pay_more + pay_less == 0 {
            head.warn(
                WarningKind::Input,
                "Before and After have the same rates. Change one, or use only published rates for \
                 Before.",
            );
        }
        let bars: Vec<_> = self.bands.names().into_iter().zip(self.all.bands).collect();
        head.chart = Some(Chart::counts("Sites, by the change in their charges", &bars));
        head.fact("Before", self.rates[0].names());
        head.fact("After", self.rates[1].names());
        head.fact("Before, excluding GST", sum.before);
        head.fact("After, excluding GST", sum.after);
        head.fact("Sites", *sites);
        head.fact("Pay more", *pay_more);
        head.fact("Pay less", *pay_less);
        head.fact("Pay the same", sites - pay_more - pay_less);
        head
    }

    fn headline(&self) -> Headline {
        let Tally { sum, sites, .. } = &self.all;
        let amount = match sum.rise().cents() {
            0 => "the same".into(),
            1.. => format!("{} more, excluding GST", sum.rise().dollars()),
            _ => format!("{} less, excluding GST", sum.rise().abs().dollars()),
        };
        let mut sentence = format!("The bills of {} come to {amount}.", count(sites, "site"));
        let changes = || self.groups.iter().filter_map(|(_, name, tally)| Some((tally.sum.percent()?, name)));
        if let Some((least, most)) = changes().min().zip(changes().max()).filter(|(a, b)| a.0 != b.0) {
            let [least, most] = [least, most]
                .map(|(change, name)| format!("{} for {}", Cell::PercentChange(change), shown(name)));
            sentence += &format!(" By {}, the change runs from {least} to {most}.", self.grouped_by);
        }
        let figure = sum.percent().map_or(Cell::MoneyChange(sum.rise()), Cell::PercentChange);
        let mut headline = Headline::new(figure.to_string(), "overall", sentence);
        headline.labels = distinct(self.rates.iter().flat_map(RatesUsed::status_labels));
        headline
            .labels
            .extend((self.minimums > 0).then_some(Label::Minimum).into_iter().chain(self.rows.label()));
        headline
    }

    /// A row for each group that is shown, after its name.
    fn group_rows(&self, cells: impl Fn(&Tally) -> Vec<Cell>) -> Vec<Vec<Cell>> {
        let groups = self.groups.iter().take(SHOWN_GROUPS);
        groups.map(|(_, name, tally)| [vec![shown(name).into()], cells(tally)].concat()).collect()
    }

    fn by_group(&self) -> Section {
        let mut section = Section::new(format!("By {}", self.grouped_by));
        let rows = self.group_rows(|Tally { sum, sites, pay_more, pay_less, .. }| {
            let mut cells = compared(sum.before, sum.after);
            cells.rotate_right(1);
            cells.extend([*sites, *pay_more, *pay_less].map(Cell::from));
            cells
        });
        let by = capitalised(&self.grouped_by);
        section.rows(&[&*by, "Change %", "Before", "After", "Change", "Sites", "Pay more", "Pay less"], rows);
        section.chart_column("Change %");
        if self.groups.len() > SHOWN_GROUPS {
            section.warn(
                WarningKind::Incomplete,
                format!(
                    "These are the {SHOWN_GROUPS} largest of {} groups. The workbook has them all.",
                    grouped(self.groups.len())
                ),
            );
        }
        if self.shared > 0 {
            let sites = count(self.shared, "site");
            section.note(format!(
                "The rows of {sites} fall in several groups, and each row is counted in its own group."
            ));
        }
        section
    }

    fn parts(&self) -> Section {
        let cells = |Tally { sum, .. }: &Tally| {
            let [before, after] = sum.fixed();
            [compared(before, after), compared(sum.usage_before, sum.usage_after)]
                .map(|cells| [cells[0].clone(), cells[2].clone(), cells[3].clone()])
                .concat()
        };
        let mut section = Section::new("Fixed and usage parts");
        let names = ["Fixed before", "Fixed change", "Fixed %", "Usage before", "Usage change", "Usage %"];
        let mut rows = vec![[vec!["All sites".into()], cells(&self.all)].concat()];
        if self.groups.len() > 1 {
            rows.extend(self.group_rows(cells));
        }
        section.rows(&[&[&*capitalised(&self.grouped_by)][..], &names].concat(), rows);
        section.note(
            "Usage is what is charged for gas. Fixed is the rest: daily, capacity and service charges.",
        );
        section
    }

    fn spread(&self) -> Section {
        let cells =
            |tally: &Tally| tally.bands[..self.bands.count].iter().map(|&sites| sites.into()).collect();
        let mut rows = vec![[vec!["All sites".into()], cells(&self.all)].concat()];
        if self.groups.len() > 1 {
            rows.extend(self.group_rows(cells));
        }
        let mut section = Section::new("Sites, by the change in their charges");
        section.rows(&[vec![capitalised(&self.grouped_by)], self.bands.names()].concat(), rows);
        section.note("Each band includes its lower limit, but not its upper limit.");
        section
    }

    fn movers(&self, title: &str, sites: &[Change]) -> Option<Section> {
        let mut section = Section::new(title);
        let row =
            |site: &Change| [vec![self.name_of(site).into()], compared(site.before, site.after)].concat();
        section.rows(&["Site", "Before", "After", "Change", "Change %"], sites.iter().map(row));
        section.table.is_some().then_some(section)
    }

    fn movers_by_group(&self) -> Option<Section> {
        let first = |sites: &[Change]| match sites.first() {
            Some(site) => vec![self.name_of(site).into(), Cell::MoneyChange(site.rise())],
            None => vec![Cell::Empty; 2],
        };
        let mut section = Section::new(format!("The biggest movers, by {}", self.grouped_by));
        let rows = self.group_rows(|tally| [first(&tally.rises), first(&tally.falls)].concat());
        section.rows(&[&*capitalised(&self.grouped_by), "Rises most", "By", "Falls most", "By"], rows);
        (self.groups.len() > 1).then_some(section)
    }

    fn assumptions(&self, span: Period) -> Section {
        let mut section = Section::assumptions();
        section.fact("The file's days", span.to_string());
        if !self.known_by.is_empty() {
            section.fact("Sites are identified by", &self.known_by);
        }
        self.rows.add_facts(&mut section);
        section
            .note("Each row keeps its own days, gas and capacity, and is priced wholly under each schedule.");
        section.note("Each row is rounded to the cent, and then added. Every amount excludes GST.");
        section.note("A site's amounts cover only its days in the file. They are not scaled to a year.");
        section.notes.extend(self.rates.iter().flat_map(RatesUsed::notes));
        section
    }
}

fn shown(group: &str) -> &str {
    if group.is_empty() { "(blank)" } else { group }
}
