//! Gives each season its days, and checks that a tariff's seasons make up the year.

use gas_tariff_model::tariff::{ChargedOn, Season};
use gas_tariff_model::value::{Date, MonthDay, Period, distinct};

use super::Importer;
use super::plan::PlannedCharge;
use crate::answer::{Key, Topic, days_in};
use crate::entry::Choice;
use crate::meaning::noun;
use crate::spot::Spot;

type Days = Vec<[MonthDay; 2]>;

fn in_words(days: &Days) -> String {
    days.iter()
        .map(|[from, to]| format!("{} to {}", from.long(), to.long()))
        .collect::<Vec<_>>()
        .join(" and ")
}

/// Each day of a leap year, with how many of some runs of days hold it.
fn coverage(days: &[[MonthDay; 2]]) -> Vec<(MonthDay, usize)> {
    let seasons: Vec<_> = days.iter().map(|&[from, to]| Season { name: String::new(), from, to }).collect();
    let dates = Date::new(2000, 1, 1).into_iter().flat_map(|first| Period::months_from(first, 12).dates());
    dates.map(|date| (date.into(), seasons.iter().filter(|season| season.contains(date)).count())).collect()
}

/// The days that some others leave.
fn rest_of_year(taken: &[[MonthDay; 2]]) -> Days {
    let mut year = coverage(taken);
    let Some(start) = year.iter().position(|&(_, count)| count > 0) else { return Vec::new() };
    year.rotate_left(start);
    let free = year.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 == 0);
    free.map(|run| [run[0].0, run[run.len() - 1].0]).collect()
}

impl Importer<'_> {
    fn ask_about_season(&mut self, charge: &PlannedCharge, text: &str, choices: &[Choice]) {
        for run in charge.runs() {
            self.ask_about(run, Topic::Season, text, choices);
        }
    }

    /// Each thing that is said of a season's days. No days at all stands for the rest of the year.
    fn stated_days(&self, id: &str, name: &str) -> Vec<Days> {
        match self
            .said_of(Key::Days, &format!("{id} {name}"))
            .or(self.said_of(Key::Days, name))
            .and_then(days_in)
            .or(days_in(name))
        {
            Some(days) => vec![days],
            None if name == "other times" => vec![Vec::new()],
            None => self.details.season(self.vocabulary, name),
        }
    }

    fn find_days(&mut self, charges: &mut [&mut PlannedCharge], id: &str) {
        let stated: Vec<_> = charges.iter().map(|one| self.stated_days(id, &one.shape.season[0])).collect();
        let taken = distinct(stated.iter().filter(|all| all.len() == 1).flatten().flatten().copied());
        let has_several =
            charges.iter().any(|one| self.details.season(self.vocabulary, &one.shape.season[0]).len() > 1);
        let (rest, mut is_settled) = (rest_of_year(&taken), true);
        let type_days =
            |name: &str| Choice::typed("Other days, such as 1 June to 30 September", Key::Days, name, "DAYS");
        for (charge, mut stated) in charges.iter_mut().zip(stated) {
            stated.iter_mut().filter(|days| days.is_empty()).for_each(|days| days.clone_from(&rest));
            stated = distinct(stated.into_iter().filter(|days| !days.is_empty()));
            if let [days] = &stated[..] {
                // Months that follow each other are one run of days.
                charge.days = Some(rest_of_year(&rest_of_year(days)))
                    .filter(|all| !all.is_empty())
                    .unwrap_or(days.clone());
                self.remark(format!("The {} season is {}.", charge.shape.season[0], in_words(&charge.days)));
                continue;
            }
            // Different days for one season are probably those of different tariffs.
            let own = &charge.shape.season[0];
            let name = &if has_several { format!("{id} {own}") } else { own.clone() };
            let likely = distinct(
                stated.into_iter().chain([charge.days.clone(), rest.clone()]).filter(|days| !days.is_empty()),
            );
            let choice = |days| {
                Choice::new(in_words(days), Key::Days, format!("{name}={}", in_words(days)))
                    .about(&[Spot::default()])
            };
            let choices: Vec<_> = likely.iter().map(choice).chain([type_days(name)]).collect();
            self.ask_about_season(charge, &format!("Which days are in the {name} season?"), &choices);
            (charge.days, is_settled) = (likely.into_iter().next().unwrap_or_default(), false);
        }
        let usual = distinct(
            charges.iter().filter(|one| one.key.name.is_empty()).map(|one| (&one.key.season, &one.days)),
        );
        let days: Vec<_> = usual.into_iter().flat_map(|(_, days)| days.clone()).collect();
        let odd = coverage(&days)
            .into_iter()
            .find(|&(_, count)| count != 1)
            .filter(|_| is_settled && !days.is_empty());
        let Some((day, count)) = odd else { return };
        for charge in charges.iter() {
            let (name, noun) = (&charge.shape.season[0], noun(charge.key.on));
            let how = if count == 0 { "No season" } else { "More than one season" };
            let text = format!(
                "{how} of tariff {id}'s {noun} charge covers {}. We read {name} as {}.",
                day.long(),
                in_words(&charge.days)
            );
            let choices = [type_days(name), Choice::new("This rate applies all year", Key::Season, "all")];
            self.ask_about_season(charge, &text, &choices);
        }
    }

    pub(super) fn find_seasons(&mut self, charges: &mut [PlannedCharge], id: &str) {
        for on in ChargedOn::ALL {
            let (mut seasonal, all_year): (Vec<_>, Vec<_>) =
                charges.iter_mut().filter(|one| one.key.on == on).partition(|one| one.key.season.is_some());
            if seasonal.is_empty() {
                continue;
            }
            self.find_days(&mut seasonal, id);
            let Some(usual) = all_year.iter().find(|one| one.key.name.is_empty()) else { continue };
            let text =
                format!("Tariff {id} has {} rates for seasons, and this one names no season.", noun(on));
            let choices = [
                Choice::new("It is for the rest of the year", Key::Season, "other times"),
                Choice::accept("It is charged all year, on top of them", Topic::Season),
                Choice::drop(),
            ];
            self.ask_about_season(usual, &text, &choices);
        }
    }
}
