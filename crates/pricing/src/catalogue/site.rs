//! What a host adds to the built-in rates, and what they leave out.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::Schedule;
use serde::{Deserialize, Serialize};

use super::Catalogue;

/// A site's networks and its own tariff files.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SiteRates {
    /// The ids of its networks. There are none if it has every network.
    pub networks: Vec<String>,
    /// Its tariff files, as JSON. On its dates each replaces any that is built in or comes before it.
    pub schedules: Vec<String>,
}

impl SiteRates {
    /// The built-in schedules and the site's own, for only its networks.
    pub fn catalogue(&self) -> Result<Catalogue, Error> {
        let mut catalogue = Catalogue::shipped();
        self.schedules.iter().try_for_each(|json| catalogue.publish_json(json))?;
        catalogue.keep_only(&self.networks);
        Ok(catalogue)
    }

    /// Adds a file that was put in the site after it was built. `replaces` is the one that it overwrote.
    ///
    /// # Errors
    /// Why the file cannot be used. Nothing has then changed.
    pub fn add(&mut self, json: String, replaces: Option<&str>) -> Result<(), String> {
        let mut catalogue = self.catalogue().map_err(|error| error.to_string())?;
        let published = Schedule::from_json(&json).and_then(|schedule| catalogue.publish(schedule));
        published.map_err(|problems| problems[0].to_string())?;
        self.schedules.retain(|old| Some(&**old) != replaces);
        self.schedules.push(json);
        Ok(())
    }
}
