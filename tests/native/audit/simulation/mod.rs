//! A seeded year of invoices. An honest distributor is never disputed, however it corrects itself.
//! With errors planted, the register ends at exactly their sum, however the months are grouped.
//!
//! `SIMULATION_SEEDS=50` runs more years than the one that is usual.

mod distributor;
mod layouts;

use std::collections::BTreeSet;

use distributor::{MONTHS, Tariff, Year};
use gas_tariff_model::value::Date;
use layouts::{Layout, dollars, mirn};

use super::support::*;

const SITES: u64 = 12;

struct Books {
    folder: Folder,
    flags: String,
    about: String,
}

impl Books {
    fn of(layout: Layout, year: &Year, has_reads: bool, about: String) -> Self {
        let folder = Folder::of(&[]);
        for month in 0..MONTHS {
            folder.write(&format!("m{month}"), layout.invoice(year, month, false));
            folder.write(&format!("resaved{month}"), layout.invoice(year, month, true));
        }
        let read = |&(site, (from, days), mj): &(u64, (Date, i64), i64)| {
            format!("{},{from},{},{mj}\n", mirn(site), from.add_days(days as i32 - 1))
        };
        folder.write(
            "reads",
            String::from("mirn,from,to,mj\n") + &String::from_iter(year.reads.iter().map(read)),
        );
        let flags = match year.tariff {
            Tariff::Western => "--network atco --tariff B3",
            Tariff::Demand => "--network allgas --tariff demand --zone DZ01 --mhq 15",
            _ => "--network allgas --tariff volume",
        };
        // The year's last read is on a day with no rates, so a small error there could be that day's charge.
        let read_day = if layout == Layout::Market && year.planted > 0 { "--read-day previous" } else { "" };
        let reads = if has_reads { "--reads @reads" } else { "" };
        Self { folder, flags: format!("{flags} {read_day} {reads}"), about }
    }

    /// Audits each group of files in turn with one register. It gives what is open, and the sites disputed.
    fn audit(&self, name: &str, groups: impl IntoIterator<Item = String>) -> (String, BTreeSet<String>) {
        let mut disputed = BTreeSet::new();
        for files in groups {
            let ran =
                self.folder.run(&format!("audit {files} {} --register @{name} --dispute @d", self.flags));
            assert!(ran.status < 2, "{}, {files}: {}", self.about, ran.err);
            disputed.extend(column(&self.folder.read("d"), "NMI"));
        }
        let open = self.folder.run(&format!("disputes @{name} --json")).json(0)["open_ex_gst"].take();
        (open.as_str().unwrap().into(), disputed)
    }
}

fn files(months: impl IntoIterator<Item = usize>) -> Vec<String> {
    months.into_iter().map(|month| format!("@m{month}")).collect()
}

fn simulate(layout: Layout, tariff: Tariff, has_reads: bool) {
    let seeds = std::env::var("SIMULATION_SEEDS").map_or(1, |seeds| seeds.parse().unwrap());
    for seed in (1..=seeds).map(|seed| seed * 7919 + layout as u64 * 31 + tariff as u64) {
        let about = |plants| format!("{layout:?}, {tariff:?}, seed {seed}, errors planted: {plants}");
        let all = || [files(0..MONTHS).join(" ")];

        let honest = Year::of(tariff, seed, SITES, false, has_reads);
        let (books, nothing) =
            (Books::of(layout, &honest, has_reads, about(false)), ("0.00".into(), BTreeSet::new()));
        assert_eq!(books.audit("monthly", files(0..MONTHS)), nothing, "{}", books.about);
        let together = books.folder.run(&format!("audit {} {}", all()[0], books.flags));
        let is_odd = |row: &&str| row.contains(",differs,") || row.contains(",not checked,");
        assert_eq!((together.status, together.out.lines().find(is_odd)), (0, None), "{}", books.about);

        let mut year = Year::of(tariff, seed, SITES, true, has_reads);
        let (books, planted) = (Books::of(layout, &year, has_reads, about(true)), dollars(year.planted));
        assert!(year.planted > 0);
        let wronged = BTreeSet::from_iter(year.wronged.iter().map(|&site| mirn(site)));
        assert_eq!(books.audit("together", all()), (planted.clone(), wronged), "{}", books.about);
        let mut shuffled = files(0..MONTHS);
        shuffled.sort_by_cached_key(|_| year.random.below(1000));
        let again = [3, 7].map(|month| format!("@resaved{month}"));
        let with_earlier =
            [5, 11].map(|last| format!("@m{last} --earlier {}", files(last - 5..last).join(" --earlier ")));
        for (name, groups) in [
            ("monthly", [files(0..MONTHS), again.into()].concat()),
            ("shuffled", shuffled.chunks(2).map(|pair| pair.join(" ")).collect()),
            ("backwards", files((0..MONTHS).rev())),
            ("earlier", with_earlier.into()),
        ] {
            assert_eq!(books.audit(name, groups).0, planted, "{}, {name}", books.about);
        }
    }
}

macro_rules! years {
    ($($name:ident: $layout:ident $tariff:ident $has_reads:literal,)*) => {$(
        #[test]
        fn $name() {
            simulate(Layout::$layout, Tariff::$tariff, $has_reads);
        }
    )*};
}

years! {
    the_markets_volume_invoices: Market Volume false,
    the_markets_volume_invoices_with_reads: Market Volume true,
    the_markets_western_invoices: Market Western false,
    the_markets_demand_invoices: Market Demand false,
    the_markets_service_invoices: Market Service false,
    numbered_lines: Numbered Volume false,
    debits_and_credits: DebitOrCredit Volume true,
    described_lines: Described Western false,
    a_row_for_each_charge: RowForEachCharge Volume true,
    bare_lines: Bare Volume true,
}
