//! Seeded invoices in every layout, priced here in whole numbers. A correct one has no dispute, and one with
//! planted errors has exactly those.

use std::collections::BTreeSet;

use gas_tariff_model::value::{Date, check_digit};

use self::Layout::*;
use super::support::*;

const SITES: u64 = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Plain,
    WithGst,
    Readings,
    RowForEachCharge,
    Volume,
    Western,
    Demand,
    Services,
}

fn cents(billionths: u64) -> u64 {
    (billionths + 5_000_000) / 10_000_000
}

fn dollars(cents: u64) -> String {
    format!("{}.{:02}", cents / 100, cents % 100)
}

/// A site's bill, whose fixed and variable charges are each rounded.
struct Bill {
    mirn: String,
    from: Date,
    days: u64,
    /// Its MJ, its MDQ in GJ, or its count of services.
    quantity: u64,
    charges: [u64; 2],
}

impl Bill {
    fn of(layout: Layout, site: u64, random: &mut Random) -> Self {
        let start = if layout == Western { "2026-02-01" } else { "2011-08-01" };
        let (from, days, mj) =
            (date(start).add_days(random.below(60) as i32), 2 + random.below(90), 40 * random.below(30_000));
        let (quantity, from, days, charges) = match layout {
            // 177.04 a year, and 6.13 a GJ.
            Western => (mj, from, days, [cents(177_040_000_000 * days / 365), cents(6_130_000 * mj)]),
            // DZ01 with an MHQ of 15: 145.645 a day for the first 125 GJ, 0.6218 for the next, 2.1645 an MHQ.
            Demand => {
                let mdq = 126 + random.below(140);
                let a_day = 145_645_000_000 + 621_800_000 * (mdq - 125) + 2_164_500_000 * 15;
                (mdq, date("2011-08-01"), 31, [cents(31 * a_day), 0])
            }
            Services => (1 + days % 3, from, 1, [1896 * (1 + days % 3), 0]),
            // 0.5539 a day, and 9.1118 a GJ up to 1.7 a day, 6.6813 up to 10, and then 4.7342.
            _ => {
                let [first, second] = [1700, 10_000].map(|edge| mj.min(edge * days));
                let gas = 9_111_800 * first + 6_681_300 * (second - first) + 4_734_200 * (mj - second);
                (mj, from, days, [cents(553_900_000 * days), cents(gas)])
            }
        };
        Self { mirn: format!("54000{site:05}"), from, days, quantity, charges }
    }

    fn to(&self) -> Date {
        self.from.add_days(self.days as i32 - 1)
    }

    /// Its rows, with `over` cents added to its fixed charge. That charge's transaction is `id`.
    fn rows(&self, layout: Layout, id: &str, over: u64) -> String {
        let Self { mirn, from, days, quantity, charges: [fixed, gas] } = self;
        let (to, total) = (self.to(), fixed + over + gas);
        let [fixed, gas, gst, gross, total] =
            [fixed + over, *gas, (total + 5) / 10, total + (total + 5) / 10, total].map(dollars);
        let market = format!("{mirn},{},I1,{id},,,{to},N", check_digit(mirn).unwrap());
        let read = format!("{total},{gst},A,{quantity},{},{from},X", to.add_days(1));
        let own = format!("{mirn},{id},{from},{to}");
        let rows = match layout {
            Plain => format!("{own},{quantity},{total}"),
            WithGst => format!("{own},{quantity},{gross}"),
            Readings => format!("{own},100,{},40,1,{total}", 100 + quantity / 40),
            RowForEachCharge => {
                format!("{own},Fixed,,{fixed}\n{mirn},{id}g,{from},{to},Usage,{quantity},{gas}")
            }
            Volume => format!("{market},201111,{days},0,{gas},{fixed},{read},Volume"),
            Western => format!("{market},{days},{gas},0,0,0,{fixed},0,0,0,{read},1B3R123456"),
            Demand => format!("{market},201108,0,0,{quantity}000,0.000,{total},{gst},X,0Demand"),
            Services => {
                format!("{market},W1,,SR,Special meter read,{from},0,1,{quantity},18.96,{total},{gst},")
            }
        };
        rows + "\n"
    }
}

fn header_of(layout: Layout) -> String {
    let own = |rest| format!("mirn,transaction_id,from,to,{rest}\n");
    match layout {
        Plain => own("mj,billed_ex_gst"),
        WithGst => own("Usage (MJ),Amount inc GST"),
        Readings => own("previous_index,current_index,heating_value,pressure_factor,billed_ex_gst"),
        RowForEachCharge => own("Charge type,mj,billed_ex_gst"),
        Volume => header('V'),
        Western => header('H'),
        Demand => header('D'),
        Services => header('S'),
    }
}

/// The transactions that are disputed, and those that should be.
fn disputed(layout: Layout, seed: u64, has_evidence: bool, plants: bool) -> [BTreeSet<String>; 2] {
    let mut random = Random(seed);
    let (mut invoice, mut planted) = (header_of(layout), BTreeSet::new());
    let (mut sites, mut reads) = ("mirn,mdq\n".to_owned(), "mirn,from,to,mj\n".to_owned());
    for site in 0..SITES {
        let (bill, id) = (Bill::of(layout, site, &mut random), format!("T{site}"));
        let error = if plants { random.below(6) } else { u64::MAX };
        invoice += &bill.rows(layout, &id, if error == 0 { 10 + random.below(9000) } else { 0 });
        planted.extend((error == 0).then_some(id.clone()));
        if error == 1 {
            let again = bill.rows(layout, &format!("{id}d"), 0);
            invoice += again.split_inclusive('\n').next().unwrap();
            planted.insert(format!("{id}d"));
        }
        sites += &format!(
            "{},{}\n",
            bill.mirn,
            if layout == Demand { bill.quantity.to_string() } else { String::new() }
        );
        if !matches!(layout, Demand | Services) {
            let (mirn, half, middle) =
                (&bill.mirn, bill.quantity / 2, bill.from.add_days(bill.days as i32 / 2));
            reads += &format!(
                "{mirn},{},{},{half}\n{mirn},{middle},{},{half}\n",
                bill.from,
                middle.add_days(-1),
                bill.to()
            );
        }
    }
    let is_market = matches!(layout, Volume | Western | Demand | Services);
    let invoice = if is_market && seed.is_multiple_of(2) { message(&[invoice]) } else { invoice };
    let folder = Folder::of(&[("invoice", &invoice), ("sites", &sites), ("reads", &reads)]);
    let flags = match layout {
        Western => "--network atco",
        Demand => "--network allgas --zone DZ01 --mhq 15",
        _ => "--network allgas --tariff volume",
    };
    let evidence = if has_evidence { "--sites @sites --all-sites --reads @reads" } else { "" };
    let ran = folder.run(&format!("audit @invoice {flags} {evidence} --dispute @d"));
    assert!(plants || ran.status == 0, "{layout:?}, seed {seed}: {}{}", ran.out, ran.err);
    [column(&folder.read("d"), "Transaction_ID").into_iter().collect(), planted]
}

#[test]
fn exactly_the_planted_errors_are_disputed() {
    for layout in [Plain, WithGst, Readings, RowForEachCharge, Volume, Western, Demand, Services] {
        for (seed, has_evidence, plants) in (1..=8).map(|seed| (seed * 7919, seed & 2 == 0, seed > 4)) {
            let [found, planted] = disputed(layout, seed, has_evidence, plants);
            assert_eq!((planted.is_empty(), found), (!plants, planted), "{layout:?}, seed {seed}");
        }
    }
}
