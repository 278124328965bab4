//! Tells the same line, seen again, from a second charge.

use std::collections::{BTreeMap, HashMap, HashSet};

use gas_tariff_bills::sites::key_of_words as key;
use gas_tariff_model::Error;
use gas_tariff_model::value::{Date, Money};

use super::{Entry, Source, Standing};
use crate::history::Spot;
use crate::line::Line;

/// A spreadsheet keeps so many digits of a number.
const KEPT_DIGITS: usize = 15;

/// What two sightings of a line have in common, whatever their leading zeros.
type Content = (u64, u64, Money, Option<(Date, Date)>, Option<(Option<Date>, u64)>);

fn content(line: &Line<'_>) -> Content {
    let without_id = line.id.is_empty().then(|| (line.date, line.subject()));
    (key(line.invoice), key(line.id), line.amount, line.days.map(|days| (days.from, days.to)), without_id)
}

fn is_unnumbered(line: &Line<'_>) -> bool {
    line.id.is_empty() && line.invoice.is_empty()
}

/// Which files are one invoice, for lines that have no id and no invoice number.
#[derive(Default)]
pub(crate) struct SameFiles {
    /// For some files, an earlier one that is the same invoice.
    earlier: HashMap<u32, u32>,
    /// How many lines each file has.
    sizes: Vec<u32>,
}

impl SameFiles {
    /// Two files are one invoice if most of the smaller one's lines are in both. `sizes` has every file's.
    pub fn find<'a>(
        sites: impl Iterator<Item = Result<Vec<Entry<'a>>, Error>>,
        sizes: &[u32],
    ) -> Result<Self, Error> {
        let (mut same, mut shared) =
            (Self { sizes: sizes.into(), ..Self::default() }, BTreeMap::<_, u32>::new());
        for site in sites {
            let mut files = HashMap::<_, BTreeMap<u32, u32>>::new();
            for Entry { line, .. } in site?.iter().filter(|entry| is_unnumbered(&entry.line)) {
                *files.entry(content(line)).or_default().entry(line.file).or_default() += 1;
            }
            for counts in files.values() {
                for (&file, &count) in counts {
                    for (&other, &own) in counts.range(..file) {
                        *shared.entry((other, file)).or_default() += count.min(own);
                    }
                }
            }
        }
        shared.retain(|&(one, other), lines| *lines > same.size(one).min(same.size(other)) / 2);
        for (one, other) in shared.into_keys() {
            let (one, other) = (same.first(one), same.first(other));
            same.earlier.extend((one != other).then_some((one.max(other), one.min(other))));
        }
        Ok(same)
    }

    fn size(&self, file: u32) -> u32 {
        self.sizes.get(file as usize).copied().unwrap_or(0)
    }

    fn first(&self, file: u32) -> u32 {
        self.earlier.get(&file).map_or(file, |&earlier| self.first(earlier))
    }

    /// What stands in for the number of a line's invoice, if it needs that.
    fn of(&self, line: &Line<'_>) -> Option<u32> {
        is_unnumbered(line).then(|| self.first(line.file))
    }
}

/// Leaves each of a site's lines counting once, and gives those that the register should not hold.
pub(super) fn remove_copies(site: &mut [Entry<'_>], files: &SameFiles) -> Vec<Spot> {
    let (mut forgotten, mut standing, mut seen) = (Vec::new(), HashMap::new(), HashMap::<_, u32>::new());
    // The invoice being audited comes first, so that its own rows are the ones that count.
    site.sort_by_key(|entry| match entry.source {
        Source::Own(..) => 0,
        Source::Earlier(..) => 1,
        Source::Register | Source::Replaced => 2,
    });
    for at in 0..site.len() {
        let line = &site[at].line;
        // Without an id, a second row in one file is a second line.
        let count = seen.entry((line.file, content(line))).or_default();
        *count += u32::from(line.id.is_empty());
        let first = *standing.entry((content(line), files.of(line), *count)).or_insert(at);
        if let Ok([first, copy]) = site.get_disjoint_mut([first, at]) {
            forgotten.push(merge(first, copy));
        }
    }
    let (mut changed, mut again) = (HashSet::new(), HashSet::new());
    let matched: HashSet<_> =
        site.iter().filter(|entry| entry.is_copy()).map(|entry| content(&entry.line)).collect();
    // What a line keeps when its figures are corrected. The sign of an unclear line may be one of them.
    let version = |line: &Line<'_>, has_sign: bool| {
        let place = line
            .id
            .is_empty()
            .then(|| (line.days.map(|days| (days.from, days.to)), has_sign.then(|| line.is_credit())));
        (key(line.invoice), key(line.id), files.of(line), line.date, key(line.name), place)
    };
    let twin = |line: &Line<'_>| {
        (line.file, key(line.invoice), key(line.name), line.is_credit(), line.days.map(|days| days.to))
    };
    // A few rows that were picked out of an invoice are not that invoice again.
    let largest = site
        .iter()
        .filter(|entry| entry.is_given())
        .map(|entry| files.size(entry.line.file))
        .max()
        .unwrap_or(0);
    for entry @ Entry { line, .. } in &*site {
        if entry.is_given()
            && !matched.contains(&content(line))
            && (line.id.is_empty() || !line.invoice.is_empty())
        {
            changed.extend([true, false].map(|has_sign| version(line, has_sign)));
        } else if !entry.is_given()
            && entry.is_copy()
            && !line.invoice.is_empty()
            && largest >= files.size(line.file).div_ceil(2)
        {
            again.insert(twin(line));
        }
    }
    for entry in site.iter_mut().filter(|entry| entry.counts()) {
        // An invoice that is given again replaces the register's figures, and may drop a line.
        let line = &entry.line;
        if !entry.is_given()
            && (changed.contains(&version(line, !line.check.is_unclear))
                || again.contains(&twin(line))
                || matches!(entry.source, Source::Replaced))
        {
            entry.set_aside(Standing::Copy, String::new());
            forgotten.push(entry.spot);
        } else if line.check.is_unclear && line.days.is_none() {
            // Nothing would ever show that such a line had been corrected.
            forgotten.push(entry.spot);
        }
    }
    forgotten
}

/// Keeps the better of two checks of one line, and gives the spot of the other.
fn merge<'a>(first: &mut Entry<'a>, copy: &mut Entry<'a>) -> Spot {
    copy.set_aside(Standing::Copy, format!("This is the same line as {}.", first.row_name()));
    if copy.line.check.knows_more_than(&first.line.check) {
        first.line.check = copy.line.check.clone();
        (first.share, first.is_alone) = (Entry::own_share(&first.line), false);
        first.share.note =
            "It keeps the result of an earlier audit, which had more to check it against.".into();
    }
    if copy.line.id.len() + copy.line.invoice.len() > first.line.id.len() + first.line.invoice.len() {
        (first.line.id, first.line.invoice) = (copy.line.id, copy.line.invoice);
    }
    if (&first.line.check, first.line.mark) == (&copy.line.check, copy.line.mark) && copy.spot < first.spot {
        std::mem::swap(&mut first.spot, &mut copy.spot);
    }
    copy.spot
}

/// Whether two lines that count might be one line after all, as their numbers do not tell them apart.
pub(super) fn may_be_one(one: &Line<'_>, other: &Line<'_>) -> bool {
    let is_rounded_alike = || one.id.get(..KEPT_DIGITS).is_some_and(|start| other.id.starts_with(start));
    let is_same_invoice =
        one.invoice.is_empty() || other.invoice.is_empty() || key(one.invoice) == key(other.invoice);
    if !one.id.is_empty() && !other.id.is_empty() {
        // Another copy of an invoice may number its lines afresh.
        let is_reissue = !one.invoice.is_empty() && !other.invoice.is_empty() && one.date == other.date;
        key(one.id) == key(other.id)
            || one.file != other.file && is_same_invoice && (is_reissue || is_rounded_alike())
    } else {
        one.file != other.file && is_same_invoice && !(is_unnumbered(one) && is_unnumbered(other))
    }
}
