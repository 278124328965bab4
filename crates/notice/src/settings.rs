//! What is known of a notice before it is read.

use gas_tariff_model::tariff::{GstBasis, Schedule};
use gas_tariff_model::value::Date;

use crate::answer::Answer;

/// What is known of a notice before it is read.
#[derive(Debug, Clone)]
pub struct Import {
    /// The network that the rates are for, by its id or a new name.
    pub network: String,
    /// An earlier schedule, whose tariffs, zones and blocks the rates are matched with.
    pub guide: Option<Schedule>,
    /// The first day, whatever the notice says. It also chooses among several years' rates.
    pub from: Option<Date>,
    /// The last day, whatever the notice says.
    pub to: Option<Date>,
    /// The GST basis, whatever the notice says. It also chooses between columns with and without GST.
    pub gst: Option<GstBasis>,
    /// What to cite as the source, such as the file's name.
    pub title: String,
    /// What a person has said about the notice, in order.
    pub answers: Vec<Answer>,
    pub(crate) today: Date,
}

impl Import {
    /// An import with no guide. `today` only suggests the dates of a notice that has none.
    pub fn new(network: impl Into<String>, today: Date) -> Self {
        let title = "The distributor's notice".into();
        Self {
            network: network.into(),
            guide: None,
            from: None,
            to: None,
            gst: None,
            title,
            answers: Vec::new(),
            today,
        }
    }
}
