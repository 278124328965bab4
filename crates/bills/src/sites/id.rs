//! A site's identity. A key is 64 bits that stand for an identifier, so that a large file need not keep
//! every row's text. A key of zero means that there is no identifier.

use gas_tariff_table::{Mapping, Role, Row, mirn};

/// As in "Café".
const ACCENTED_E: [char; 4] = ['é', 'É', 'è', 'È'];
/// Words that make no difference to a name.
const FILLERS: [&str; 7] = ["", "the", "and", "pty", "ltd", "cont", "continued"];

/// The keys of a row's identifiers, by which its site is matched with one in another file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SiteId {
    /// The key of its MIRN. A MIRN that a spreadsheet has rounded has none.
    pub mirn: u64,
    /// The key of its meter number.
    pub meter: u64,
    /// The key of its name.
    pub name: u64,
}

impl SiteId {
    /// The identifiers in a row.
    pub fn of(row: &Row<'_>) -> Self {
        let key = |role| mirn::key(row.text(role));
        let mirn = if row.text(Role::Mirn).is_empty() { 0 } else { mirn::site_key(row) };
        Self { mirn, meter: key(Role::Meter), name: key(Role::Site) }
    }

    /// The keys that it has, the most exact first.
    pub fn each(self) -> impl Iterator<Item = u64> + Clone {
        [self.mirn, self.meter, self.name].into_iter().filter(|&key| key != 0)
    }

    /// The keys that it has for the whole site, without the meter's.
    pub fn without_meter(self) -> impl Iterator<Item = u64> {
        Self { meter: 0, ..self }.each()
    }

    /// The key by which its own file knows the site.
    pub fn own(self) -> u64 {
        self.without_meter().next().unwrap_or(self.meter)
    }

    /// Whether both have MIRNs, and those differ.
    pub fn has_other_mirn_than(self, other: Self) -> bool {
        self.mirn != 0 && other.mirn != 0 && self.mirn != other.mirn
    }
}

/// A site's identifiers with their text, for a report.
#[derive(Debug, Clone, Default)]
pub struct SiteName {
    /// Their keys.
    pub id: SiteId,
    /// Its MIRN, or else its name. It is blank if the row has neither.
    pub text: String,
    /// Its name, if it has one as well as a MIRN.
    pub other_name: Option<String>,
}

impl SiteName {
    /// What a row calls its site.
    pub fn of(row: &Row<'_>) -> Self {
        let (id, name) = (SiteId::of(row), row.text(Role::Site));
        let text = if id.mirn != 0 || name.is_empty() { mirn::of(row).0 } else { name };
        Self { id, text: text.into(), other_name: (!name.is_empty() && name != text).then(|| name.into()) }
    }
}

/// What people call a row's site: its MIRN, or else its name or its meter's number.
pub fn site_name<'a>(row: &Row<'a>) -> &'a str {
    let names = [mirn::of(row).0, row.text(Role::Site), row.text(Role::Meter)];
    names.into_iter().find(|name| !name.is_empty()).unwrap_or("")
}

/// Whether a file has a column that names each row's site.
pub(crate) fn names_sites(mapping: &Mapping) -> bool {
    mapping.has_any(&[Role::Mirn, Role::Site])
}

/// The key of a row's site, or zero if the file names sites and the row does not. A spreadsheet's error is
/// no name.
#[inline]
pub(crate) fn site_key(row: &Row<'_>) -> u64 {
    let mapping = row.mapping;
    if !names_sites(mapping) {
        return 1;
    }
    match mapping.position(Role::Mirn).filter(|_| !row.text(Role::Mirn).is_empty()) {
        Some(at) if row.is_error(at) => 0,
        Some(_) => mirn::site_key(row),
        None => place_key(row),
    }
}

/// The key of a row's name and any address, as one customer can have several.
#[inline]
pub(crate) fn place_key(row: &Row<'_>) -> u64 {
    match row.mapping.position(Role::Site).filter(|&at| !row.is_error(at)).map_or("", |at| row.cell(at)) {
        "" => 0,
        name => (row.mapping.place_columns.iter().map(|&at| key_of_words(row.cell(at))))
            .fold(key_of_words(name), |key, place| mixed(key, place).max(1)),
    }
}

/// A key that is the same for "The Bakery Pty Ltd" and "bakery", and for "007" and "7", but not for "1/12"
/// and "11/2".
pub fn key_of_words(name: &str) -> u64 {
    let is_filler = |word: &&str| FILLERS.iter().any(|own| own.eq_ignore_ascii_case(word));
    if !name.is_ascii() && name.contains(ACCENTED_E) {
        return key_of_words(&name.replace(ACCENTED_E, "e"));
    }
    let (mut key, mut last) = (0, b' ');
    for word in
        name.trim_end_matches(" P/L").split(|c: char| !c.is_alphanumeric()).filter(|word| !is_filler(word))
    {
        let word = Some(word.trim_start_matches('0')).filter(|rest| !rest.is_empty()).unwrap_or("0");
        let between = (last.is_ascii_digit() && word.as_bytes()[0].is_ascii_digit()).then_some(b' ');
        for byte in between.into_iter().chain(word.bytes()) {
            (key, last) = (mixed(key, byte.to_ascii_lowercase().into()), byte);
        }
    }
    if key == 0 { mirn::key(name) } else { key }
}

fn mixed(key: u64, more: u64) -> u64 {
    key.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(more)
}

/// The key of the site that a row names, if only by its meter, or else zero.
#[inline]
pub(crate) fn named_site_key(row: &Row<'_>) -> u64 {
    if names_sites(row.mapping) || row.mapping.one_site == Some(true) {
        site_key(row)
    } else {
        mirn::site_key(row)
    }
}

/// The key of a row's site and meter together.
pub fn supply_key(row: &Row<'_>) -> u64 {
    row.mapping.meter_columns.iter().fold(site_key(row), |key, &at| key_with(key, row.cell(at)))
}

/// The key of a row's meter, from every column that tells a site's meters apart.
pub(crate) fn meter_key(row: &Row<'_>) -> u64 {
    row.mapping.meter_columns.iter().fold(0, |key, &at| key_with(key, row.cell(at)))
}

/// A key that stands for another key and one more cell.
pub fn key_with(key: u64, cell: &str) -> u64 {
    mixed(key, mirn::key(cell))
}
