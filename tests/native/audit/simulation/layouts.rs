//! A month's invoice, in the market's layouts and in plain spreadsheets.

use gas_tariff_model::value::check_digit;

use self::Layout::*;
use super::distributor::{Kind, Line, Tariff, Year};
use crate::audit::support::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Market,
    /// It has ids and marks, and a cancellation names its line.
    Numbered,
    /// It has invoice numbers alone, and no amount has a sign.
    DebitOrCredit,
    /// It says in words what each line is, and its plain total includes GST.
    Described,
    /// A bill's fixed charge and its gas have a row each.
    RowForEachCharge,
    /// It has only sites, dates, gas and amounts.
    Bare,
}

pub fn mirn(site: u64) -> String {
    format!("54000{site:05}")
}

pub fn dollars(cents: i64) -> String {
    format!("{}{}.{:02}", if cents < 0 { "-" } else { "" }, cents.abs() / 100, cents.abs() % 100)
}

fn text(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}

impl Layout {
    /// A spreadsheet that `drops_zeros` has saved the ids as numbers.
    pub fn invoice(self, year: &Year, month: usize, drops_zeros: bool) -> String {
        let quantity = if year.tariff == Tariff::Demand { "MDQ" } else { "Usage (MJ)" };
        let header = match (self, year.tariff) {
            (Market, Tariff::Volume) => header('V'),
            (Market, Tariff::Western) => header('H'),
            (Market, Tariff::Demand) => header('D'),
            (Market, Tariff::Service) => header('S'),
            (Numbered, _) => format!(
                "MIRN,From,To,{quantity},Invoice No,Line ID,Old transaction,Adjustment,Amount ex GST\n"
            ),
            (DebitOrCredit, _) => format!("MIRN,From,To,{quantity},Invoice,Dr/Cr,Amount (excl. GST)\n"),
            (Described, _) => format!("MIRN,From,To,{quantity},Line ID,Invoice date,Description,GST,Total\n"),
            (RowForEachCharge, _) => {
                format!("MIRN,From,To,{quantity},Invoice,Line ID,Adjustment,Charge type,billed_ex_gst\n")
            }
            (Bare, _) => format!("MIRN,From,To,{quantity},billed_ex_gst\n"),
        };
        let mut lines = Vec::from_iter(year.lines.iter().filter(|line| line.month == month));
        if self == Market {
            // Its rows are in no order.
            lines.sort_by_key(|line| line.id * 7919 % 101);
        }
        let csv = header
            + &String::from_iter(lines.into_iter().map(|line| self.rows(year.tariff, line, drops_zeros)));
        if self == Market && month % 2 == 1 { message(&[csv]) } else { csv }
    }

    fn rows(self, tariff: Tariff, line: &Line, drops_zeros: bool) -> String {
        let &Line { site, month, kind, cents, fixed, .. } = line;
        let number = |number: u64| if drops_zeros { number.to_string() } else { format!("{number:07}") };
        let (mirn, id, invoice) = (mirn(site), number(line.id), number(month as u64 + 8));
        let (old_invoice, old_id) =
            line.old.map(|(month, id)| (number(month as u64 + 8), number(id))).unzip();
        let (from, to) = line.days.map(|(from, days)| (from, from.add_days(days as i32 - 1))).unzip();
        let dated = tariff.start().add_months(month as i32 + 1).add_days(6);
        // A credit's quantity may be negative, and a cancellation may have no quantity or no sign.
        let quantity = match line.id % 3 {
            0 if cents < 0 => line.quantity.map(|quantity| -quantity),
            1 if kind == Kind::Cancel => None,
            _ => line.quantity,
        };
        let shown = if kind == Kind::Cancel && line.id.is_multiple_of(2) { -cents } else { cents };
        let gst = |cents: i64| (cents.abs() + 5) / 10 * cents.signum();
        let mark = match kind {
            Kind::Cancel => "C",
            Kind::Rebill => "R",
            _ => "N",
        };
        let own = format!("{mirn},{},{}", text(from), text(to));
        let plain = format!("{own},{}", text(quantity));
        let rows = match self {
            Market => {
                let (digit, old) =
                    (check_digit(&mirn).unwrap(), format!("{},{}", text(old_id), text(old_invoice)));
                let (start, sums) = (
                    format!("{mirn},{digit},{invoice},{id},{old},{dated},{mark}"),
                    format!("{},{}", dollars(shown), dollars(gst(shown))),
                );
                let [fixed, gas] =
                    [fixed, cents - fixed].map(|part| dollars(part * shown.signum() * cents.signum()));
                let (days, after) = (text(line.days.map(|days| days.1)), text(to.map(|to| to.add_days(1))));
                let read = format!("{sums},A,{},{after},{},X", text(quantity), text(from));
                match tariff {
                    Tariff::Volume => format!("{start},201111,{days},0,{gas},{fixed},{read},Volume"),
                    Tariff::Western => {
                        format!("{start},{days},{gas},0,0,0,{fixed},0,0,0,{read},1B3R{site:06}")
                    }
                    Tariff::Demand => {
                        let (month, mdq) = (
                            text(from)[..7].replace('-', ""),
                            text(quantity.or(line.quantity).map(|gj| gj * 1000)),
                        );
                        format!("{start},{month},0,0,{mdq},0.000,{sums},X,0Demand")
                    }
                    Tariff::Service => format!(
                        "{start},W{site},,SR,Special meter read,{},0,1,{},18.96,{sums},",
                        text(from),
                        text(quantity.or(Some(2)))
                    ),
                }
            }
            Numbered => format!("{plain},{invoice},{id},{},{mark},{}", text(old_id), dollars(shown)),
            DebitOrCredit => format!(
                "{plain},INV-{invoice},{},{}",
                if cents < 0 { "CR" } else { "DR" },
                dollars(cents.abs())
            ),
            Described => {
                let words = ["Gas haulage", "Reversal of haulage", "Re-bill", "Adjustment", "Credit note"]
                    [kind as usize];
                format!(
                    "{plain},{id},{dated},{words},{},{}",
                    dollars(gst(shown)),
                    dollars(shown + gst(shown))
                )
            }
            RowForEachCharge => {
                let usage = format!("{plain},{invoice},{id},{mark},Usage,{}", dollars(cents - fixed));
                if fixed == 0 {
                    usage
                } else {
                    format!("{own},,{invoice},{id}0000,{mark},Fixed,{}\n{usage}", dollars(fixed))
                }
            }
            Bare => format!("{plain},{}", dollars(cents)),
        };
        rows + "\n"
    }
}
