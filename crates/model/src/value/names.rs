//! Matching the names that people type against the names in the data.

/// The letters and digits of a name, in lower case.
pub fn folded(name: &str) -> impl Iterator<Item = char> + Clone + '_ {
    name.chars().filter(|c| c.is_ascii_digit() || c.is_alphabetic()).map(|c| c.to_ascii_lowercase())
}

/// Whether two names differ only in case, spacing and punctuation.
#[inline]
pub fn same(a: &str, b: &str) -> bool {
    a.eq_ignore_ascii_case(b) || folded(a).eq(folded(b))
}

/// A name without a word such as "Tariff" or "Zone" before or after it.
pub(crate) fn without_word<'a>(name: &'a str, word: &str) -> &'a str {
    let before = name.split_at_checked(word.len()).filter(|(start, _)| start.eq_ignore_ascii_case(word));
    let after = name.split_at_checked(name.len().saturating_sub(word.len()));
    let after = after.filter(|(_, end)| end.eq_ignore_ascii_case(word));
    before.map(|(_, rest)| rest).or(after.map(|(rest, _)| rest)).unwrap_or(name).trim()
}

/// The candidate that `name` is most likely a typo for.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = folded(name).take(60).collect();
    let distance = |candidate: &str| {
        let candidate: String = folded(candidate).take(60).collect();
        let edits = strsim::osa_distance(&name, &candidate);
        let shorter = name.len().min(candidate.len());
        let extends = shorter >= 2 && (name.starts_with(&candidate) || candidate.starts_with(&name));
        (extends || edits * 2 <= name.len().max(candidate.len())).then_some(edits)
    };
    candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .min_by_key(|(edits, _)| *edits)
        .map(|(_, found)| found)
}

/// "Did you mean …?" where there is a likely one, and then the choices.
pub fn choices(name: &str, candidates: &[&str]) -> String {
    let all = super::text::listed(candidates, "or");
    match nearest(name, candidates.iter().copied()) {
        Some(near) => format!("Did you mean '{near}'? Use {all}."),
        None => format!("Use {all}."),
    }
}
