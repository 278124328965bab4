//! Guesses the site of a row that names it less fully than other rows do. A guess proves nothing, so it
//! can lead only to a question.

use std::collections::HashMap;

use gas_tariff_model::Error;
use gas_tariff_table::{Role, Run, Table};

use super::read::{Read, ReadKind};
use crate::sites::{place_key, site_key};

impl Read {
    fn guess_site(&mut self, site: u64) {
        (self.site, self.details, self.is_unnamed) = (site, self.row, true);
        if self.is_haulage() {
            self.kind = ReadKind::Apart;
        }
    }
}

/// A report names each site once, on its first row or above it. That shows in a row with no name that
/// follows a heading, or whose days join those of the row above.
pub(super) fn to_site_above(reads: &mut [Read]) {
    let joins = |a: &Read, b: &Read| (0..=1).contains(&b.period.from.days_since(a.period.to));
    let is_report = reads.windows(2).any(|two| {
        two[1].is_unnamed
            && (two[0].kind == ReadKind::Heading || joins(&two[0], &two[1]) || joins(&two[1], &two[0]))
    });
    let mut above = 0;
    for read in reads.iter_mut().filter(|_| is_report) {
        if read.is_unnamed {
            read.guess_site(above);
        }
        above = read.site;
    }
}

/// A row with a name and no MIRN goes with the rows of that name, if those have one MIRN between them.
/// `names` are the keys of such rows.
pub(super) fn to_namesakes(reads: &mut [Read], names: &[u64], table: &mut Table<'_>) -> Result<(), Error> {
    if names.is_empty() || names.len() == reads.len() {
        return Ok(());
    }
    let mut mirns: HashMap<u64, Option<u64>> = names.iter().map(|&name| (name, None)).collect();
    table.for_each_row(&Run::default(), |row| {
        let name = place_key(row);
        if let Some(known) = mirns.get_mut(&name).filter(|_| !row.text(Role::Mirn).is_empty())
            && let mirn @ 1.. = site_key(row)
            && *known.get_or_insert(mirn) != mirn
        {
            mirns.remove(&name);
        }
        Ok(())
    })?;
    for read in reads {
        if let Some(&Some(mirn)) = mirns.get(&read.site).filter(|&&mirn| mirn != Some(read.site)) {
            read.guess_site(mirn);
        }
    }
    Ok(())
}
