//! How files name their sites, and the user's list of what each site is charged on.

mod id;
mod list;
mod terms;

pub use id::{SiteId, SiteName, key_of_words, key_with, site_name, supply_key};
pub(crate) use id::{meter_key, named_site_key, names_sites, place_key, site_key};
pub use list::{SiteEntry, read_site_list, require_site_column};
pub use terms::{KnownTerms, Terms, is_negotiated};
