//! A form as the fragment of a URL: its request, with its first answers and which of its values are examples.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::catalogue::{Listing, Rates};
use gas_tariff_pricing::request::Link;

use super::{Form, Usage};

impl Form {
    /// A link to the request on screen.
    pub fn link(&self, listing: &Listing) -> String {
        self.fragment(listing, &Link::to(self.fields(listing)))
    }

    /// The fragment of `link`, which holds this form's request. A MIRN names a property, so it stays out.
    pub fn fragment(&self, listing: &Listing, link: &Link) -> String {
        let example_fields: Vec<_> = self.example_fields(listing).into_iter().map(Field::name).collect();
        let own = [
            ("example", &*example_fields.join(".")),
            ("postcode", self.property.postcode().unwrap_or("")),
            ("area", &self.property.area),
            ("use", self.property.usage.map_or("", Usage::word)),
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
                    form.example_fields =
                        value.split('.').filter_map(|name| Field::named(name).ok()).collect()
                }
                "postcode" => form.property.place = value.into(),
                "area" => form.property.area = value.into(),
                "use" => form.property.usage = Usage::ALL.into_iter().find(|usage| usage.word() == value),
                _ => {}
            }
        }
        // The distributor may have been given rates since the link was made.
        if form.network(&rates.listing).is_none()
            || !form.typed.has(Field::Tariff) && form.property.usage.is_some()
        {
            form.move_to(rates, link.fields.get(Field::Network));
        }
        Ok((form, link))
    }
}
