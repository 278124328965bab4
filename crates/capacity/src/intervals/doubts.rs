//! The questions about a site's rows: figures that stand out, and repeats that disagree.

use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{GasUnit, Gigajoules};
use gas_tariff_table::{Choices, Mapping, Question, Questions, Role, RowAnswer};

use crate::report::first_few;

/// A slip between MJ and GJ is a thousandfold, which a quiet day can bring down to this.
const TIMES_THE_AVERAGE: u128 = 100;
const TIMES_THE_HIGHEST: u128 = 10;
/// A day within so many times the MDQ is a working day, however idle the others are.
const TIMES_THE_MDQ: u128 = 5;
/// With no MDQ to judge by, high figures that are commoner than one in so many are working days.
const RARE: usize = 10;
/// The most copies of a day that get an answer each.
const MOST_COPIES: usize = 5;

/// A row's number, and the billionths of a GJ in one of its intervals or average days.
pub type Figure = (u32, u128);

/// Asks about figures that are hundreds of times the site's others, and gives their rows in order.
pub fn ask_about_high_figures(
    mut figures: Vec<Figure>,
    mdq: Option<Gigajoules>,
    mapping: &Mapping,
    questions: &mut Questions,
) -> Vec<u32> {
    figures.retain(|&(_, gas)| gas > 0);
    let Some(least) = least_doubtful(&figures, mdq) else { return Vec::new() };
    figures.sort_by_key(|&(row, _)| row);
    // Each row, whether it is doubted, and whether all its figures are.
    let rows = Vec::from_iter(figures.chunk_by(|a, b| a.0 == b.0).map(|own| {
        let high = own.iter().filter(|&&(_, gas)| gas >= least).count();
        (own[0].0, high > 0 && !mapping.keeps(own[0].0), high == own.len())
    }));
    // An answer is about a whole row, so it cannot change the unit of one cell among several.
    let may_be_mj = !mapping.has_any(&[Role::SiteGas, Role::Mj, Role::CurrentIndex])
        && !mapping.columns.iter().any(|one| one.role != Role::Mdq && one.unit == Some(GasUnit::Mj));
    let lowest = figures.iter().map(|&(_, gas)| gas).filter(|&gas| gas >= least).min().unwrap_or(least);
    let highest = figures.iter().map(|&(_, gas)| gas).filter(|&gas| gas < least).max().unwrap_or(1);
    let (times, mut doubted) =
        (if lowest / highest < TIMES_THE_AVERAGE { "many" } else { "hundreds of" }, Vec::new());
    for run in rows.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)).filter(|run| run[0].1) {
        let numbers = Vec::from_iter(run.iter().map(|&(row, ..)| row));
        let name = rows_name(mapping, &numbers);
        let mut question = Question::new(format!(
            "The gas in {name} is {times} times as high as the site's other figures: is it right?"
        ));
        if may_be_mj && run[0].2 {
            question = question.answer("It is in MJ", answer(mapping, &numbers, RowAnswer::In(GasUnit::Mj)));
        }
        question = question
            .answer("It is right", answer(mapping, &numbers, RowAnswer::Keep))
            .answer(format!("Leave out {name}"), answer(mapping, &numbers, RowAnswer::Skip));
        questions.add(&question, numbers.iter().map(|&row| mapping.row_name(row)));
        doubted.extend(numbers);
    }
    doubted
}

/// The least figure that would be asked about, if any figure is that high.
fn least_doubtful(figures: &[Figure], mdq: Option<Gigajoules>) -> Option<u128> {
    let all = || figures.iter().map(|&(_, gas)| gas);
    let by_mdq = mdq.map(|mdq| u128::from(mdq.billionths()) * TIMES_THE_MDQ);
    let by_mdq = by_mdq.filter(|&most| all().any(|gas| gas <= most));
    let ceiling = by_mdq.or_else(|| {
        let middle = figures.len().checked_sub(1)? / 2;
        Some(*Vec::from_iter(all()).select_nth_unstable(middle).1 * TIMES_THE_AVERAGE)
    })?;
    let others = || all().filter(|&gas| gas <= ceiling);
    let average = others().sum::<u128>().checked_div(others().count() as u128)?;
    // One figure far above the MDQ is doubted even if only its decimal point may have slipped.
    let is_alone = by_mdq.is_some() && figures.len() == others().count() + 1;
    let least = (ceiling + 1)
        .max(if is_alone { 0 } else { average * TIMES_THE_AVERAGE })
        .max(others().max()? * TIMES_THE_HIGHEST);
    let high = all().filter(|&gas| gas >= least).count();
    (high > 0 && (by_mdq.is_some() || high <= (figures.len() / RARE).max(1))).then_some(least)
}

/// Asks which copy of a day or a read is right. Each of `repeats` has the rows that give one of its times.
pub fn ask_which_is_right(when: &str, repeats: &[Vec<u32>], mapping: &Mapping, questions: &mut Questions) {
    let rows_where = |test: &dyn Fn(usize) -> bool| {
        let all = repeats.iter().flat_map(|rows| rows.iter().enumerate());
        let mut rows = Vec::from_iter(all.filter(|&(copy, _)| test(copy)).map(|(_, &row)| row));
        super::gas_days::sort_distinct(&mut rows);
        rows
    };
    let all = rows_where(&|_| true);
    if let Some(at) = mapping.sheet_column().filter(|_| mapping.one_site.is_none())
        && !mapping.has_any(&[Role::Mirn, Role::Site])
        && mapping.sheet_of(all[0]) != mapping.sheet_of(all[all.len() - 1])
    {
        let question =
            Question::new("Several sheets have different gas for the same days: is each sheet a site?")
                .answer("Each sheet is a site", mapping.choose(at, Role::Site))
                .answer("They are one site's", Choices { one_site: Some(true), ..Choices::default() });
        return questions.add(&question, all.iter().map(|&row| mapping.row_name(row)));
    }
    let name = capitalised(&rows_name(mapping, &all));
    let mut question = Question::new(format!("{name} have different gas for {when}: which is right?"));
    for copy in 0..repeats.iter().map(Vec::len).max().unwrap_or(0).min(MOST_COPIES) {
        let label = format!("Use {}", rows_name(mapping, &rows_where(&|own| own == copy)));
        question = question.answer(label, answer(mapping, &rows_where(&|own| own != copy), RowAnswer::Skip));
    }
    questions.add(&question, all.iter().map(|&row| mapping.row_name(row)));
}

fn rows_name(mapping: &Mapping, rows: &[u32]) -> String {
    let names = first_few(rows, 4, |&row| mapping.row_name(row));
    format!("{} {names}", if rows.len() == 1 { "row" } else { "rows" })
}

/// One answer for rows that are in order.
fn answer(mapping: &Mapping, rows: &[u32], answer: RowAnswer) -> Choices {
    let sheets = rows.chunk_by(|&a, &b| mapping.sheet_of(a) == mapping.sheet_of(b));
    Choices { rows: sheets.map(|rows| (mapping.key_of_rows(rows), answer)).collect(), ..Choices::default() }
}
