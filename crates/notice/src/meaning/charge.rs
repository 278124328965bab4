//! Says what kind of charge an amount is. Whatever is not understood becomes a question.

use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::text::quoted;
use gas_tariff_model::value::{GasUnit, Per, distinct};

use crate::answer::{Key, PERS, Topic, year_in};
use crate::clues::{EVERY_TARIFF, Facts, RatesYear, Vocabulary, block_named, code_of, stem};
use crate::entry::{Choice, Entry, EntryKind};

/// The stems that make a row a service, whatever its heading.
const SERVICE_WORDS: [&str; 3] = ["disconnect", "reconnect", "special"];

/// What speaks of an amount, from the nearest outwards.
pub(super) struct Layers {
    /// Its cell and its row's labels.
    pub row: Facts,
    pub column: Facts,
    /// Its headings.
    pub wider: Facts,
    /// True if the column names the charge, and the row says only whose it is.
    pub is_named_above: bool,
}

fn is_for_site(facts: &Facts) -> bool {
    let has_quantity = facts.for_each.is_some() || facts.range.is_some() || facts.measure.is_some();
    !has_quantity && !facts.is_capacity && (facts.is_fixed || facts.per.is_some() && !facts.is_usage)
}

/// The part of some wider facts that can speak of a nearer one's charge. "c/MJ" does not reach a row that
/// says "Fixed charge".
fn reaching(wider: &Facts, near: &Facts) -> Facts {
    if is_for_site(near) && wider.range.is_none() && (wider.for_each.is_some() || wider.measure.is_some()) {
        let in_cents = wider.in_cents.filter(|_| wider.for_each.is_none());
        Facts { season: wider.season.clone(), in_cents, ..wider.identity() }
    } else {
        wider.clone()
    }
}

fn merged(
    entry: &mut Entry<'_>,
    Layers { mut row, mut column, wider, is_named_above }: Layers,
) -> (Facts, Facts) {
    entry.runs_across = row.range.is_none() && column.range.is_some();
    if is_named_above {
        entry.near_words.append(&mut row.words);
    } else {
        entry.near_words.append(&mut column.words);
    }
    row.words.extend(row.is_total.then(|| "total".into()));
    let column = reaching(&column, &row);
    let has_two_blocks = row.range.is_some() && column.range.is_some() && row.range != column.range;
    let mut near = row.and(&column);
    near.has_clash |= has_two_blocks;
    let mut wider = reaching(&wider, &near);
    wider.per.take_if(|_| near.for_each.is_some() && wider.for_each.is_none() && wider.is_fixed);
    wider.measure.take_if(|_| near.is_usage);
    if near.name_a_charge() || near.for_each.is_some() {
        (wider.is_fixed, wider.is_service) = (false, false);
    }
    wider.is_capacity &= !near.is_usage && !is_for_site(&near);
    wider.is_usage &= !is_for_site(&near);
    entry.heading_words.clone_from(&wider.words);
    (near.clone().or(&wider), near)
}

fn apply_answers(vocabulary: &Vocabulary<'_>, entry: &mut Entry<'_>) {
    let facts = &mut entry.facts;
    for answer in &entry.answers {
        let value = &*answer.value;
        match answer.key {
            Key::Tariff => facts.tariff = Some(vocabulary.tariff_called(value)),
            Key::Zone if value == "all" => facts.zones = Some(Vec::new()),
            Key::Zone => {
                facts.zones = Some(value.split(',').map(|one| vocabulary.zone_named(one.trim())).collect())
            }
            Key::Per => {
                let per = PERS.into_iter().find(|per| per.word() == value);
                (facts.per, facts.quantity_per) = (per, per);
            }
            Key::Money => facts.in_cents = Some(value == "cents"),
            Key::Energy => {
                facts.is_flat = value == "flat";
                facts.for_each =
                    (!facts.is_flat).then_some(if value == "mj" { GasUnit::Mj } else { GasUnit::Gj });
            }
            Key::Block => {
                (facts.range, facts.counted_in) = (block_named(value), Some(GasUnit::Gj));
                entry.runs_across |= answer.spots.iter().all(|spot| spot.row.is_none());
            }
            Key::Season => facts.season = Some(value.into()),
            Key::Gst => {
                facts.gst = Some(if value == "included" { GstBasis::Included } else { GstBasis::Excluded })
            }
            Key::Year => facts.rates_year = year_in(value).map(RatesYear::From),
            Key::Charge => entry.name = value.into(),
            _ => {}
        }
    }
}

/// The kind that some facts leave in no doubt.
fn kind_of(all: &Facts, near: &Facts) -> Option<EntryKind> {
    let has_unit = all.for_each.is_some() || all.range.is_some();
    let names_service = near.words.iter().any(|word| SERVICE_WORDS.contains(&stem(word)));
    let is_timed = all.per.is_some_and(|per| !all.is_usage || all.range.is_none() && per != Per::Day);
    let is_for_demand =
        all.tariff.as_ref().is_some_and(|id| id.to_lowercase().contains("demand") || id == "D");
    let is_gas = !all.is_capacity
        && !all.is_fixed
        && !is_timed
        && (all.is_usage || !is_for_demand && (all.range.is_none() || all.quantity_per.is_some()));
    match all.measure {
        _ if near.for_each.or(near.range.and(Some(GasUnit::Gj))).is_none()
            && near.per.is_none()
            && (all.is_service || names_service) =>
        {
            Some(EntryKind::Service)
        }
        Some(on) if has_unit || near.measure.is_some() => Some(EntryKind::Charge(on)),
        _ if is_for_site(all) => Some(EntryKind::Charge(ChargedOn::Site)),
        _ => (is_gas && (has_unit || near.is_usage)).then_some(EntryKind::Charge(ChargedOn::Gas)),
    }
}

pub(super) fn read(vocabulary: &Vocabulary<'_>, entry: &mut Entry<'_>, layers: Layers) {
    let headed = layers.wider.tariff.clone();
    let (mut all, near) = merged(entry, layers);
    // "Residential" under "Tariff V" is V residential.
    if let Some((code, class)) = headed.as_deref().and_then(code_of).zip(near.tariff.as_ref()) {
        let full = format!("{code} {class}");
        let is_class = class != EVERY_TARIFF
            && code_of(class).is_none()
            && (!vocabulary.is_guided() || vocabulary.has_tariff(&full));
        all.tariff = if is_class { Some(vocabulary.tariff_called(&full)) } else { all.tariff };
    }
    entry.has_own_zones = near.zones.is_some() || entry.said(Key::Zone).is_some();
    entry.kind = kind_of(&all, &near);
    entry.facts = all;
    apply_answers(vocabulary, entry);
    entry.facts.season.take_if(|season| season == "all");
    if let Some(word) = entry.said(Key::On) {
        let on = ChargedOn::ALL.into_iter().find(|on| on.word() == word);
        entry.kind = Some(on.map_or(EntryKind::Service, EntryKind::Charge));
        entry.facts.range.take_if(|_| !matches!(on, Some(ChargedOn::Gas | ChargedOn::Mdq | ChargedOn::Mhq)));
    } else if entry.kind.is_none() && entry.said(Key::Block).is_some() && !entry.facts.describe_a_charge() {
        entry.kind = Some(EntryKind::Charge(ChargedOn::Gas));
    }
    if entry.said(Key::Energy).is_none() {
        let thousands = entry.facts.is_in_thousands.then(|| "thousands or millions".into());
        let strange = distinct(entry.facts.unit_words.iter().cloned().chain(thousands)).join(" ");
        if !strange.is_empty() {
            let text = format!(
                "The unit has {}, which we do not understand. If that changes the rate, say what the unit \
                 is, or correct the figure.",
                quoted(&strange)
            );
            entry.is_withheld |= entry.said(Key::Value).is_none()
                && entry.confirm(Topic::Unit, text, "The unit is read correctly");
        } else if entry.facts.has_clash
            && entry.last_said(&[Key::Block, Key::Season, Key::Money, Key::Per]).is_none()
        {
            let text = "The notice gives two different units, blocks or seasons for this amount. Say \
                which is right.";
            entry.is_withheld |= entry.confirm(Topic::Unit, text, "It is read correctly");
        }
    }
    if entry.facts.in_cents.is_none() && entry.kind != Some(EntryKind::Service) {
        let choices =
            vec![Choice::new("Dollars", Key::Money, "dollars"), Choice::new("Cents", Key::Money, "cents")];
        entry.assume("The notice does not say whether this is in dollars or cents.", choices);
    }
}

/// A block that does not say what it is charged on is charged like the block before it, or else the next.
pub(super) fn share_kind_among_blocks(entries: &mut [Entry<'_>]) {
    let lane = |entry: &Entry<'_>| if entry.runs_across { entry.spot.row } else { entry.spot.column };
    let mut blocks: Vec<_> =
        entries.iter_mut().filter(|entry| entry.facts.range.is_some() && !entry.is_base).collect();
    blocks.sort_by_key(|entry| (entry.runs_across, lane(entry)));
    let is_alike = |a: &&mut Entry<'_>, b: &&mut Entry<'_>| {
        lane(a) == lane(b) && a.facts.identity() == b.facts.identity()
    };
    for lane in blocks.chunk_by_mut(is_alike) {
        let is_told = |entry: &Entry<'_>| {
            entry.facts.measure.is_some() || entry.facts.is_usage || entry.said(Key::On).is_some()
        };
        let mut kind = lane.iter().find_map(|entry| entry.kind);
        for entry in
            lane.iter_mut().filter(|entry| entry.doubts.iter().all(|doubt| doubt.topic == Topic::Unit))
        {
            let is_gas = kind == Some(EntryKind::Charge(ChargedOn::Gas));
            let may_differ =
                entry.facts.is_fixed || is_gas && (entry.facts.is_capacity || entry.facts.per.is_some());
            if is_told(entry) || may_differ {
                kind = entry.kind.or(kind);
            } else {
                entry.kind = kind;
            }
        }
    }
}

/// Only an overrun rate is expected in a sentence.
pub(super) fn doubt_sentence(entry: &mut Entry<'_>) {
    if entry.last_said(&[Key::On, Key::Tariff, Key::Charge]).is_some() {
        return;
    }
    let text = "This amount is in a sentence, and not in a table. If it is a rate, say what it is.";
    if entry.kind == Some(EntryKind::Charge(ChargedOn::Overrun)) && entry.facts.for_each.is_some() {
        let choices = vec![Choice::new("It is the overrun rate", Key::On, "overrun"), Choice::drop()];
        return entry.assume("This overrun rate is in a sentence, and not in a table.", choices);
    }
    entry.doubts.clear();
    let name = entry.name.clone();
    let choice = match entry.kind {
        Some(EntryKind::Charge(on)) if !name.is_empty() => {
            Choice::new("It is a further charge", Key::On, on.word()).and(Key::Charge, name)
        }
        _ => Choice::new("It is the fee for a service", Key::On, "service"),
    };
    entry.hold(Topic::Sentence, text, vec![choice]);
}
