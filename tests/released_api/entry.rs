//! `gas_tariff::entry`.

use std::fmt::Debug;

use gas_tariff::Error;
use gas_tariff::billing::Bill;
use gas_tariff::catalogue::{Catalogue, Listing, NetworkListing, TariffListing};
use gas_tariff::entry::{Draft, DraftCharge, DraftRow, DraftService, DraftTariff, Form, GasMode};
use gas_tariff::request::{Field, Fields};
use gas_tariff::tariff::{ChargedOn, Fault, Schedule};
use gas_tariff::value::Period;

use crate::AutoTraits;

has_fields! {
    Draft => network: String, from: String, to: String, gst: String, status: String, title: String,
        tariffs: Vec<DraftTariff>, services: Vec<DraftService>
}
implements! { Draft: Debug + Clone + Default + PartialEq + AutoTraits }

fn draft() {
    let _: fn(&Draft) -> Result<Schedule, Vec<Fault>> = Draft::schedule;
    let _: fn(&Schedule) -> Draft = Draft::of;
    let _: fn(&Schedule, Period) -> Draft = Draft::next_from;
    let _: fn(&mut Draft) = Draft::keep_old_rates;
    let _: fn(&mut Draft, usize, &str) -> Result<String, String> = Draft::paste;
}

has_only_fields! {
    DraftCharge => label: String, on: String, per: String, basis: String, season: [String; 3], flat: bool,
        pass_through: bool, rows: Vec<DraftRow>
}
implements! { DraftCharge: Debug + Clone + Default + PartialEq + AutoTraits }

fn draft_charge() {
    let _: fn(&DraftCharge, usize) -> String = DraftCharge::row_unit;
    let _: fn() -> DraftCharge = DraftCharge::new;
    let _: fn(&DraftCharge, usize) -> String = DraftCharge::row_label;
}

has_only_fields! { DraftRow => up_to: String, rate: String, was: String }
implements! { DraftRow: Debug + Clone + Default + PartialEq + AutoTraits }

has_fields! { DraftService => label: String, row: DraftRow }
implements! { DraftService: Debug + Clone + Default + PartialEq + AutoTraits }

has_only_fields! { DraftTariff => id: String, zones: String, clause: String, charges: Vec<DraftCharge> }
implements! { DraftTariff: Debug + Clone + Default + PartialEq + AutoTraits }

fn draft_tariff() {
    let _: fn(&DraftTariff) -> String = DraftTariff::title;
    let _: fn(&DraftTariff) -> bool = DraftTariff::is_blank;
}

has_fields! { Form => typed: Fields, read_dates: bool, gas: GasMode }
implements! { Form: Debug + Clone + PartialEq + Eq + AutoTraits }

fn form() {
    let _: fn(&Catalogue, &Fields) -> Form = Form::new;
    let _: fn(&Catalogue, &Fields) -> Form = Form::example;
    let _: fn(&mut Form, Field, &str) = Form::set;
    let _: fn(&mut Form, &Catalogue) = Form::use_ids;
    let _: fn(&mut Form, &Listing, Field, &str) = Form::choose;
    let _: for<'a> fn(&Form, &'a Listing) -> Option<&'a NetworkListing> = Form::network;
    let _: for<'a> fn(&Form, &'a Listing) -> Option<&'a TariffListing> = Form::tariff;
    let _: fn(&Form, &Listing, ChargedOn) -> bool = Form::charges_on;
    let _: fn(&Form, &Listing, Field) -> bool = Form::needs;
    let _: fn(&Form) -> bool = Form::estimates;
    let _: fn(&Form, &Listing) -> Fields = Form::fields;
    let _: fn(&Form, &Catalogue, &Listing) -> Result<Bill, Vec<Error>> = Form::quote;
}

has_only_variants! { GasMode => Mj, Gj, Meter, Daily }
implements! { GasMode: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

fn gas_mode() {
    let _: fn(Field) -> Option<GasMode> = GasMode::of;
}
