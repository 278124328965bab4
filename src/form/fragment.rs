//! A form as the fragment of a URL: its request, with its first answers and what in it is made up.

use super::{Form, Rates, Usage};
use crate::Error;
use crate::catalogue::Listing;
use crate::request::{Field, Link};

impl Form {
    /// A link to the request on show.
    pub fn link(&self, listing: &Listing) -> String {
        self.fragment(listing, &Link::to(self.fields(listing)))
    }

    /// The fragment of `link`, which holds this form's request. A MIRN names a property, so it stays out.
    pub fn fragment(&self, listing: &Listing, link: &Link) -> String {
        let invented: Vec<_> = self.invented(listing).into_iter().map(Field::name).collect();
        let own = [
            ("example", &*invented.join(".")),
            ("postcode", self.door.postcode().unwrap_or("")),
            ("area", &self.door.area),
            ("use", self.door.usage.map_or("", Usage::word)),
        ];
        let given = own.into_iter().filter(|(_, value)| !value.is_empty());
        let own = form_urlencoded::Serializer::new(String::new()).extend_pairs(given).finish();
        format!("{own}{}{}", if own.is_empty() { "" } else { "&" }, link.fragment())
    }

    /// The form that a fragment holds, and its link.
    pub fn from_fragment(rates: &Rates, fragment: &str) -> Result<(Self, Link), Error> {
        let link = Link::parse(fragment)?;
        let mut form = Self::new(&rates.catalogue, &link.fields);
        for (name, value) in form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()) {
            match &*name {
                "example" => {
                    form.invented = value.split('.').filter_map(|name| Field::named(name).ok()).collect()
                }
                "postcode" => form.door.place = value.into(),
                "area" => form.door.area = value.into(),
                "use" => form.door.usage = Usage::ALL.into_iter().find(|usage| usage.word() == value),
                _ => {}
            }
        }
        // The distributor may have been given rates since the link was made.
        if form.network(&rates.listing).is_none()
            || !form.typed.has(Field::Tariff) && form.door.usage.is_some()
        {
            form.move_to(rates, link.fields.get(Field::Network));
        }
        Ok((form, link))
    }
}
