//! Something that the reader of a result must not miss.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A warning. Code acts on its kind, and people read its message.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    /// What it is about.
    pub kind: WarningKind,
    /// One or more whole sentences.
    pub message: String,
}

/// What a [`Warning`] is about.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum WarningKind {
    /// The rates are estimated, proposed or not those of the dates priced.
    Rates,
    /// A schedule or a plan says this about itself.
    SourceNote,
    /// Something that the user entered looks wrong.
    Input,
    /// Something that is not known has been assumed.
    Assumption,
    /// A file may have been misunderstood.
    FileLayout,
    /// A question about a file is open.
    Question,
    /// The result leaves out some rows, days or sites.
    Incomplete,
    /// Some rows may be repeated, missing or wrong.
    DoubtfulRows,
    /// The result shows something to act on, such as a breach or a deadline.
    ActionNeeded,
    /// A file that was written is incomplete.
    Output,
}

impl WarningKind {
    /// A warning of this kind.
    pub fn says(self, message: impl Into<String>) -> Warning {
        Warning { kind: self, message: message.into() }
    }

    /// A warning of this kind for each message.
    pub fn each(self, messages: &[String]) -> Vec<Warning> {
        messages.iter().map(|message| self.clone().says(message)).collect()
    }
}

impl Warning {
    /// The message of each warning.
    pub fn messages(warnings: &[Self]) -> Vec<String> {
        warnings.iter().map(|warning| warning.message.clone()).collect()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
