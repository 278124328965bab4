//! A random schedule, which its notice is written from and its import is compared with.

use gas_tariff_model::tariff::{Block, Charge, ChargedOn, GstBasis, Schedule, Season, Service, Tariff};
use gas_tariff_model::value::{Decimal, MonthDay, Number, Per};

use super::super::support::*;

/// Each tariff's id, and the ways in which a notice may name it.
pub const TARIFFS: [(&str, &[&str]); 4] = [
    ("R", &["Tariff R", "Tariff R (Residential)", "Tariff R - Domestic haulage"]),
    ("C", &["Tariff C", "Tariff C (Commercial)", "Reference Tariff C"]),
    ("B2", &["Tariff B2", "B2", "Tariff B2 (small meters)"]),
    ("D", &["Tariff D", "Tariff D (Demand)", "Tariff D - Large sites"]),
];
const ZONES: [&[&str]; 4] =
    [&["1", "2", "3"], &["north", "south"], &["central", "west"], &["hunter", "riverina"]];
const SERVICES: [&str; 4] = ["Special meter read", "Disconnection", "Meter test", "Meter removal"];

struct Maker<'a> {
    random: &'a mut Random,
    used: Vec<Decimal>,
}

impl Maker<'_> {
    /// A rate of about so many cents, which no other rate is close to by chance.
    fn rate(&mut self, cents: u64) -> Number {
        loop {
            let rate = Decimal::new((cents * 70 + self.random.below(cents * 60)) as i64, 4);
            if !self.used.contains(&rate) {
                self.used.push(rate);
                return Number(rate);
            }
        }
    }

    fn rated(&mut self, shape: &Charge) -> Charge {
        let days = [(Per::Day, 1), (Per::Month, 30), (Per::Quarter, 91), (Per::Year, 365)];
        let days = days.into_iter().find(|&(per, _)| per == shape.per).unwrap().1;
        let cents = match shape.on {
            ChargedOn::Site if shape.label == "Fixed" => 50 * days,
            ChargedOn::Site => 4 * days,
            ChargedOn::Gas => 900,
            _ => 150 * days,
        };
        let mut charge = shape.clone();
        charge.rate = shape.blocks.is_empty().then(|| self.rate(cents));
        charge
            .blocks
            .iter_mut()
            .for_each(|block| block.rate = self.rate(if block.flat { cents * 70 } else { cents }));
        charge
    }

    fn blocks(&mut self, widths: &[&str], is_flat: bool) -> Vec<Block> {
        let (count, mut above) = (self.random.pick(&[0, 2, 3, 3, 4]), Decimal::ZERO);
        let block = |at| {
            let start = Number(above);
            above += decimal(self.random.pick(widths));
            let up_to = (at + 1 < count).then(|| Number(above.normalize()));
            Block { above: start, up_to, flat: is_flat && at == 0, ..Block::default() }
        };
        (0..count).map(block).collect()
    }

    fn shapes(&mut self, id: &str) -> Vec<Charge> {
        let charge = |label: &str, on, per| Charge { label: label.into(), ..Charge::blank(on, per) };
        let mut charges = Vec::new();
        if id == "D" {
            let (per, is_flat) =
                (self.random.pick(&[Per::Day, Per::Month, Per::Year]), self.random.one_in(2));
            charges.extend(self.random.one_in(3).then(|| charge("MHQ", ChargedOn::Mhq, per)));
            let blocks = self.blocks(&["50", "75", "150", "250"], is_flat);
            charges.push(Charge { blocks, ..charge("MDQ", ChargedOn::Mdq, per) });
            return charges;
        }
        charges.push(charge(
            "Fixed",
            ChargedOn::Site,
            self.random.pick(&[Per::Day, Per::Day, Per::Quarter, Per::Year]),
        ));
        charges.extend(self.random.one_in(12).then(|| charge("Safety levy", ChargedOn::Site, Per::Day)));
        let blocks = self.blocks(&["0.05", "0.1", "0.274", "1.7", "8.3"], false);
        let per = if blocks.is_empty() {
            Per::Day
        } else {
            self.random.pick(&[Per::Day, Per::Day, Per::Month, Per::Quarter])
        };
        let gas = Charge { blocks, ..charge("Gas", ChargedOn::Gas, per) };
        if !self.random.one_in(4) {
            return [charges, vec![gas]].concat();
        }
        for (name, from, to) in [("peak", "06-01", "09-30"), ("off-peak", "10-01", "05-31")] {
            let [from, to] = MonthDay::read_ends(from, to).unwrap();
            charges.push(Charge { season: Some(Season { name: name.into(), from, to }), ..gas.clone() });
        }
        charges
    }
}

pub fn schedule(random: &mut Random) -> Schedule {
    let mut maker = Maker { random, used: Vec::new() };
    let mut schedule = moved("ATCO 2026", "2027-07-01", "2028-06-30");
    (schedule.network, schedule.network_name) = ("wattle".into(), String::new());
    (schedule.tariffs, schedule.services, schedule.notes) = Default::default();
    schedule.gst = if maker.random.one_in(5) { GstBasis::Included } else { GstBasis::Excluded };
    let zones = if maker.random.one_in(2) { maker.random.pick(&ZONES) } else { &[""] };
    let first = maker.random.below(4) as usize;
    for (id, _) in TARIFFS.iter().skip(first).take(1 + maker.random.below(3) as usize) {
        let shapes = maker.shapes(id);
        for zone in zones {
            let charges = shapes.iter().map(|shape| maker.rated(shape)).collect();
            let zones = Vec::from_iter((!zone.is_empty()).then(|| zone.to_string()));
            schedule.tariffs.push(Tariff { id: id.to_string(), zones, charges, ..Tariff::default() });
        }
    }
    for label in SERVICES.iter().take(maker.random.pick(&[0, 0, 2, 4])) {
        let (id, rate) = (label.to_lowercase().replace(' ', "-"), Number(maker.rate(6000).0.round_dp(2)));
        schedule.services.push(Service { id, label: label.to_string(), rate, ..Service::default() });
    }
    schedule.validated().unwrap()
}

/// The year before, when every rate was 4% lower.
pub fn earlier(schedule: &Schedule) -> Schedule {
    let mut earlier = Schedule { from: date("2026-07-01"), to: date("2027-06-30"), ..schedule.clone() };
    let charges = earlier.tariffs.iter_mut().flat_map(|tariff| &mut tariff.charges);
    let services = earlier.services.iter_mut().map(|service| &mut service.rate);
    charges.flat_map(Charge::rates_mut).chain(services).for_each(|rate| *rate = lower(*rate));
    earlier
}

pub fn lower(rate: Number) -> Number {
    Number((rate.0 * decimal("0.96")).round_dp(4))
}
