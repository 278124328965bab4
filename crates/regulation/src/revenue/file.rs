//! Reading revenue figures, and finding those of a network.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::RevenueFile;
#[cfg(feature = "toml")]
use gas_tariff_model::tariff::{Problem, REVENUE_FORMAT};
use gas_tariff_model::value::{Date, names};
use gas_tariff_pricing::Catalogue;

use super::RevenueError;

/// Figures that miss by more than this are in the wrong units, and not just missing a building block.
#[cfg(feature = "toml")]
const MOST_MISS_PERCENT: u32 = 25;

/// A network's revenue figures for some years, which have been validated.
#[derive(Debug, Clone, PartialEq)]
pub struct RevenueFigures(RevenueFile);

impl std::ops::Deref for RevenueFigures {
    type Target = RevenueFile;

    fn deref(&self) -> &RevenueFile {
        &self.0
    }
}

impl RevenueFigures {
    /// The figures in `tariffs/revenue/` when the crate was built.
    pub fn shipped() -> Vec<Self> {
        gas_tariff_data::revenue().into_iter().map(Self).collect()
    }

    /// Reads and validates a TOML file, in any of the encodings that editors save.
    #[cfg(feature = "toml")]
    pub fn parse(bytes: &[u8]) -> Result<Self, Vec<Problem>> {
        use gas_tariff_model::tariff::toml_file::{decoded, read_toml, version_of};
        let text = decoded(bytes)?;
        if version_of(&text)? != Some(REVENUE_FORMAT) {
            let message =
                format!("this release reads only format {REVENUE_FORMAT}. Start from the template.");
            return Err(vec![Problem::new("format", message)]);
        }
        let figures = Self(RevenueFile { are_own: true, ..read_toml(&text)? });
        Problem::none_of(figures.problems())?;
        let unusable = |place: &str, error: Error| vec![Problem::new(place, error.to_string())];
        figures.build_up(&super::Changes::default()).map_err(|error| unusable("years", error))?;
        if let Some(doubt) = figures.imbalance(MOST_MISS_PERCENT).map_err(|error| unusable("years", error))? {
            return Err(vec![Problem::new("years", doubt)]);
        }
        for preset in &figures.presets {
            super::Changes::default().apply(preset).map_err(|error| unusable("presets", error))?;
        }
        Ok(figures)
    }

    /// The figures as a file that [`RevenueFigures::parse`] reads.
    #[cfg(feature = "toml")]
    pub fn to_toml(&self) -> String {
        let about = "# Amounts are in millions of dollars of their own year, and rates are percentages.\n";
        about.to_owned() + &toml::to_string(&self.0).expect("the figures are plain data")
    }

    /// A file to edit. It has Allgas's numbers to show their form, and does not load until it has a title.
    #[cfg(feature = "toml")]
    pub fn template(network: &str) -> String {
        let RevenueFile { format, mut capital, years, .. } = Self::shipped().swap_remove(0).0;
        capital.clause.clear();
        let blank = RevenueFile {
            format,
            network: network.into(),
            title: String::new(),
            clause: String::new(),
            fitted_inflation: None,
            opex_parts: Vec::new(),
            presets: Vec::new(),
            capital,
            history: None,
            years,
            are_own: true,
        };
        "# Name the network and the source's title, and replace every number. These are Allgas's.\n"
            .to_owned()
            + &Self(blank).to_toml()
    }

    /// Whether they are for the network with this name.
    pub fn are_for(&self, catalogue: &Catalogue, network: &str) -> bool {
        let id = |name| catalogue.network(name).map_or(name, |network| &network.id);
        names::same(id(&self.network), id(network))
    }

    /// A network's latest figures that start on or before a day. Of two that start together, it is the first.
    pub fn find<'a>(
        all: &'a [Self],
        catalogue: &Catalogue,
        network: &str,
        day: Option<Date>,
    ) -> Result<&'a Self, Error> {
        let have_begun = |figures: &&Self| day.is_none_or(|day| figures.period().from <= day);
        let own = all.iter().rev().filter(|figures| figures.are_for(catalogue, network)).filter(have_begun);
        own.max_by_key(|figures| figures.period().from)
            .ok_or_else(|| RevenueError::NotOnRecord { network: network.into() }.into())
    }

    /// As in "2011-16".
    pub fn years_name(&self) -> String {
        self.period().years_name()
    }
}
