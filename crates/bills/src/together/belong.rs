//! Guesses the site of a row that lacks its MIRN. A guess proves nothing, so a clash is always a question.

use std::collections::HashMap;

use gas_tariff_model::Error;
use gas_tariff_table::{Role, Run, Table};

use super::read::{Read, ReadKind};
use crate::sites::{place_key, site_key};

/// A row with a name and no MIRN goes with the rows of that name, if those have one MIRN between them.
/// `names` are the keys of such rows. The answer has the key of the MIRN for each name.
pub(super) fn to_namesakes(
    reads: &mut [Read],
    names: &[u64],
    table: &mut Table<'_>,
) -> Result<HashMap<u64, u64>, Error> {
    if names.is_empty() || names.len() == reads.len() {
        return Ok(HashMap::new());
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
    let mirns: HashMap<_, _> = mirns.into_iter().filter_map(|(name, mirn)| Some((name, mirn?))).collect();
    for read in reads {
        if let Some(&mirn) = mirns.get(&read.site).filter(|&&mirn| mirn != read.site) {
            (read.site, read.details, read.is_guessed) = (mirn, read.row, true);
            read.kind = if read.is_haulage() { ReadKind::Apart } else { read.kind };
        }
    }
    Ok(mirns)
}
