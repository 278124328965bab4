//! `gas_tariff::compare`.

use std::fmt::Debug;

use gas_tariff::Error;
use gas_tariff::catalogue::Catalogue;
use gas_tariff::compare::{Across, Comparison};
use gas_tariff::report::Section;
use gas_tariff::request::Request;
use gas_tariff::tariff::GstBasis;

use crate::AutoTraits;

has_only_variants! { Across => Years, Zones, Tariffs }
implements! { Across: Debug + Clone + Copy + PartialEq + Eq + AutoTraits }

implements! { Comparison<'_>: AutoTraits }

fn comparison<'a>() {
    let _: fn(&mut Comparison<'a>, Across) -> Result<Section, Error> = Comparison::across;
    let _: fn(&mut Comparison<'a>, u32) -> Result<Section, Error> = Comparison::classes;
    let _: fn(&mut Comparison<'a>) -> Result<Section, Error> = Comparison::curve;
    let _: fn(&'a Catalogue, &'a Request, GstBasis) -> Result<Comparison<'a>, Error> = Comparison::new;
}
