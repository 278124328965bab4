//! What is in a form's boxes, and the link that holds it.

use gas_tariff_model::value::text::trim;
use gas_tariff_model::{Error, ErrorCode};

/// It ends every link, so that one that is cut short is noticed.
const VERSION: (&str, &str) = ("v", "1");
const MOST_BOXES: usize = 200;
const DAMAGED: &str = "This link is incomplete, or is from a newer version of the site, so its figures \
    cannot be shown. Ask for the link again.";

/// The text of each box, by its id.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Typed(Vec<(String, String)>);

impl Typed {
    /// A box's text. A choice that has not been made reads as its default.
    pub fn get(&self, id: &str) -> &str {
        match (self.0.iter().find(|(name, _)| name == id), id) {
            (Some((_, text)), "now_mode") if text == "bills" && !self.is("usage_mode", "bills") => "none",
            (Some((_, text)), _) => text,
            (_, "gas_mode") => "mj",
            (_, "use") => "home",
            (_, "blocks" | "bills") => "1",
            (_, "new_blocks") => self.get("blocks"),
            (_, "discounts") => "0",
            (_, "usage_mode") => "usual",
            (_, "now_mode") if self.is("usage_mode", "bills") => "bills",
            (_, "now_mode") => "none",
            _ => "",
        }
    }

    /// Replaces a box's text.
    pub fn set(&mut self, id: &str, text: impl Into<String>) {
        let text = text.into();
        self.0.retain(|(name, _)| name != id);
        if !text.is_empty() {
            self.0.push((id.into(), text));
        }
    }

    /// Whether a box has any text, or is ticked.
    pub fn has(&self, id: &str) -> bool {
        !trim(self.get(id)).is_empty()
    }

    /// Whether a choice has this value.
    pub fn is(&self, id: &str, value: &str) -> bool {
        self.get(id) == value
    }

    /// Whether the bill's rates and blocks are for units of gas.
    pub fn in_units(&self) -> bool {
        self.is("gas_mode", "units") || self.is("gas_mode", "meter") && self.has("per_unit")
    }

    /// The number in a menu of how many rows there are, up to `most`.
    pub fn count(&self, id: &str, most: usize) -> usize {
        self.get(id).parse().unwrap_or(0).min(most)
    }

    /// The fragment of a link to it. A blank form has none.
    pub fn fragment(&self) -> String {
        let end = Some(VERSION).filter(|_| !self.0.is_empty());
        let pairs = self.0.iter().map(|(id, text)| (&**id, &**text)).chain(end);
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    }

    /// What a fragment holds. One with no figures is a blank form.
    pub fn from_fragment(fragment: &str) -> Result<Self, Error> {
        let mut typed = Self::default();
        if !fragment.contains('=') {
            return Ok(typed);
        }
        let pairs: Vec<_> = form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()).collect();
        match pairs.split_last() {
            Some(((name, value), boxes)) if (&**name, &**value) == VERSION && boxes.len() <= MOST_BOXES => {
                boxes.iter().for_each(|(id, text)| typed.set(id, &**text));
                Ok(typed)
            }
            _ => Err(Error::new(ErrorCode::InvalidValue, "link", DAMAGED)),
        }
    }
}
