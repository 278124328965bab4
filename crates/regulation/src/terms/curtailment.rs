//! A site's place in the order in which gas is cut off.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Group, Network};
use gas_tariff_model::value::text::listed;
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::input::{Choices, Input, InputKind};
use gas_tariff_report::Cell;

use super::query::{Query, found_rule, pairs};
use super::{Question, Reply};

const CLASS: Input = Input::new("class", "Kind of site", InputKind::Choice(classes)).sample("demand");
const ESSENTIAL: Input = Input::tick("essential", "The site is an emergency or essential service");
const INTERRUPTIBLE: Input = Input::tick("interruptible", "The site has agreed to an interruptible supply");
const OTHER_FUEL: Input = Input::tick("other-fuel", "The site can burn another fuel");
const EASY_SHUTDOWN: Input = Input::tick("easy-shutdown", "The site can shut down easily");

pub(super) static CURTAILMENT: Question = Question {
    name: "curtailment",
    title: "When is a site cut off in a shortage?",
    inputs: &[CLASS, ESSENTIAL, INTERRUPTIBLE, OTHER_FUEL, EASY_SHUTDOWN],
    takes_bill: false,
    clause: |book| Some(&book.curtailment.as_ref()?.clause),
    answer,
};

fn classes(_: &Catalogue, _: &Network) -> Choices {
    pairs(&[("home", "A home"), ("business", "Another volume site"), ("demand", "A demand site")])
}

fn answer(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let order = &found_rule(&query.terms.rulebook.curtailment).order;
    let traits =
        [&ESSENTIAL, &INTERRUPTIBLE, &OTHER_FUEL, &EASY_SHUTDOWN].map(|input| query.is_ticked(input));
    let [essential, interruptible, other_fuel, easy_shutdown] = traits;
    let group = match (essential?, interruptible?, &*query.chosen(&CLASS)?, other_fuel?, easy_shutdown?) {
        (true, ..) => Group::Essential,
        (_, true, ..) => Group::Interruptible,
        (_, _, "home", ..) => Group::Home,
        (_, _, "business", ..) => Group::Business,
        (.., true, _) => Group::OtherFuel,
        (.., true) => Group::EasyShutdown,
        _ => Group::Demand,
    };
    let ranks =
        Vec::from_iter((1_u32..).zip(order).filter(|(_, rank)| rank.group == group).map(|(at, _)| at));
    let mut sentence = "Sites of rank 1 are cut off first.".to_owned();
    if ranks.len() > 1 {
        sentence += " Which of these ranks is yours depends on where the shortage is.";
    }
    reply.set_headline(format!("Rank {}", listed(&ranks, "or")), &format!("of {}", order.len()), sentence);
    let rows = (1_u32..).zip(order).map(|(at, rank)| {
        vec![at.into(), Cell::from(&rank.name), (rank.group == group).then_some("This site").into()]
    });
    reply.section.rows(&["Rank", "Sites", "Yours"], rows);
    reply.section.note(
        "Assumption: an essential service is always last. \
             Any other site takes the first rank that fits.",
    );
    reply.section.note(
        "The distributor follows this order as far as it can, and its decision on a site's rank is binding. \
         Within a rank it may choose which sites to cut off, but never by retailer. Charges do not change.",
    );
    reply.figure("ranks", ranks);
    Ok(())
}
