//! Matches each charge and service with the guide's by its name, and asks about a name that is not known.

use crate::answer::{Key, Topic};
use crate::clues::{TextPosition, Vocabulary, changes_meaning, stem};
use crate::entry::{Choice, Entry, EntryKind};
use gas_tariff_model::tariff::{Charge, ChargedOn, Schedule, Tariff};
use gas_tariff_model::value::distinct;
use gas_tariff_model::value::text::quoted;

/// The name under which a charge of the guide's is matched. A tariff's usual charge of each kind has none.
pub(crate) fn name_in<'g>(tariff: &Tariff, charge: &'g Charge) -> &'g str {
    let is_alike =
        |other: &&Charge| other.on == charge.on && other.season == charge.season && !other.pass_through;
    if tariff.charges.iter().find(is_alike) == Some(charge) { "" } else { &charge.label }
}

/// Settles the kind and the name of a charge, with the help of the guide's tariff if there is one.
pub(super) fn match_guide(vocabulary: &Vocabulary<'_>, guide: Option<&Schedule>, entry: &mut Entry<'_>) {
    let stems = |words: &[String]| words.iter().map(|word| stem(word).to_owned()).collect::<Vec<_>>();
    let stems_of = |text: &str| stems(&vocabulary.facts(text, TextPosition::Label).words);
    let is_held = entry.kind.is_none() && entry.doubts.iter().any(|doubt| doubt.topic != Topic::Unit);
    if entry.is_base || entry.left_out.is_some() || is_held {
        return;
    }
    if entry.kind == Some(EntryKind::Service) && entry.said(Key::Charge).is_none() {
        entry.name += &entry.variant;
    }
    let own = stems_of(&entry.name);
    let is_same = |name: &&String| {
        stems_of(name).len() == own.len() && stems_of(name).iter().all(|word| own.contains(word))
    };
    let mut services = guide.iter().flat_map(|guide| &guide.services);
    let service = services.find(|one| !own.is_empty() && [&one.label, &one.id].iter().any(is_same));
    if let Some(service) =
        service.filter(|_| entry.kind == Some(EntryKind::Service) || !entry.facts.describe_a_charge())
    {
        (entry.kind, entry.name) = (Some(EntryKind::Service), service.label.clone());
    }
    let tariff = guide.iter().flat_map(|guide| &guide.tariffs).find(|one| entry.facts.is_for(&one.id));
    let on = match entry.kind {
        Some(EntryKind::Service) => return,
        Some(EntryKind::Charge(on)) => on,
        None => match unknown_kind(entry, tariff) {
            Some(on) => on,
            None => return,
        },
    };
    entry.kind = Some(EntryKind::Charge(on));
    if entry.said(Key::Charge).is_some() {
        return;
    }
    let (label, mut words) = (std::mem::take(&mut entry.name), entry.facts.words.clone());
    words.extend((entry.facts.is_flat && on == ChargedOn::Site).then(|| "minimum".into()));
    if words.is_empty() || entry.last_said(&[Key::On, Key::Block]).is_some() {
        return;
    }
    let has_words = |charge: &&Charge| {
        charge.on == on && stems(&words).iter().all(|word| stems_of(&charge.label).contains(word))
    };
    if let Some((tariff, charge)) =
        tariff.and_then(|tariff| Some((tariff, tariff.charges.iter().find(has_words)?)))
    {
        return entry.name = name_in(tariff, charge).into();
    }
    let further = Choice::new("A further charge, on top of the others", Key::Charge, &label);
    let is_negative = entry.value().is_some_and(|value| value.is_sign_negative());
    if is_negative || words.iter().any(|word| changes_meaning(word) || word == "minimum") {
        let text = format!(
            "{} may be a discount, a limit or a change, which a schedule cannot hold. Leave it out, and \
             correct any rate that it changes.",
            quoted(&label)
        );
        return entry.hold(Topic::Words, text, Vec::new());
    }
    let further = Vec::from_iter(label.contains(char::is_alphanumeric).then_some(further));
    if entry.facts.range.is_some() {
        let text = format!("We do not understand {} in the name of this block.", quoted(&words.join(" ")));
        let choices =
            [vec![Choice::accept("It changes nothing", Topic::Words)], further, vec![Choice::drop()]];
        entry.ask(Topic::Words, text, choices.concat());
    } else if entry.value().is_some_and(|value| value.is_zero()) && !entry.accepts(Topic::Words) {
        entry.leave_out("It is zero, and so adds nothing to a bill.");
    } else {
        let usual = Choice::accept(format!("The tariff's usual {} charge", noun(on)), Topic::Words);
        let last = Vec::from_iter(
            (on != ChargedOn::Site).then(|| Choice::new("The last block", Key::Block, "rest")),
        );
        entry.hold(
            Topic::Words,
            format!("What is {}?", quoted(&label)),
            [vec![usual], last, further].concat(),
        );
    }
}

pub(crate) fn noun(on: ChargedOn) -> &'static str {
    match on {
        ChargedOn::Site => "fixed",
        ChargedOn::Gas | ChargedOn::Overrun => on.word(),
        ChargedOn::Mdq | ChargedOn::Mhq => on.heading(),
    }
}

/// Asks what an amount is charged on. A guide that leaves one possibility gives that meanwhile.
fn unknown_kind(entry: &mut Entry<'_>, tariff: Option<&Tariff>) -> Option<ChargedOn> {
    let on = |label, on: ChargedOn| Choice::new(label, Key::On, on.word());
    let quantities = vec![
        on("The gas that is used", ChargedOn::Gas),
        on("The maximum daily quantity (MDQ)", ChargedOn::Mdq),
        on("The maximum hourly quantity (MHQ)", ChargedOn::Mhq),
    ];
    let facts = &entry.facts;
    if !facts.describe_a_charge() {
        let kinds =
            [Choice::new("A fee for a service", Key::On, "service"), on("A fixed charge", ChargedOn::Site)];
        let choices = [&kinds[..], &[on("A rate on gas", ChargedOn::Gas)]].concat();
        entry.hold(Topic::Words, "Nothing says what kind of charge this is.", choices);
        return None;
    }
    let text = "What is this rate charged on? The notice does not say clearly.";
    let is_possible = |charge: &&Charge| {
        let is_quantity = matches!(charge.on, ChargedOn::Mdq | ChargedOn::Mhq)
            || charge.on == ChargedOn::Gas && !facts.is_capacity;
        is_quantity && charge.blocks.is_empty() == facts.range.is_none()
    };
    match distinct(
        tariff.iter().flat_map(|tariff| &tariff.charges).filter(is_possible).map(|charge| charge.on),
    )[..]
    {
        [only] => {
            entry.assume(text, quantities);
            Some(only)
        }
        _ => {
            let fixed =
                facts.for_each.is_none().then(|| on("The site: it is a fixed charge", ChargedOn::Site));
            entry.hold(Topic::Words, text, quantities.into_iter().chain(fixed).collect());
            None
        }
    }
}
