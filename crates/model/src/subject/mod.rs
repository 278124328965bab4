//! The names of what a user enters: a request's fields, a file's columns and a tool's settings.
//! Every error is about one of them, so that a front end can show it beside the right box or flag.

mod field;
mod role;
mod setting;

pub use field::Field;
pub use role::{CellKind, Purpose, Role};
use serde::{Deserialize, Serialize};
pub use setting::Setting;

/// What an error is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    /// A field of a request, or the column that gives it.
    Field(Field),
    /// A column that is not a field of a request.
    Column(Role),
    /// A setting of a tool.
    Setting(Setting),
    /// A request as a whole.
    Request,
    /// A file as a whole.
    File,
    /// A row as a whole.
    Row,
}

impl Subject {
    /// Its name in an error's `field`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Field(field) => field.name(),
            Self::Column(role) => role.name(),
            Self::Setting(setting) => setting.name(),
            Self::Request => "request",
            Self::File => "file",
            Self::Row => "row",
        }
    }

    /// The subject with this name, or else the request as a whole.
    pub fn named(name: &str) -> Self {
        let fields = Field::ALL.iter().copied().map(Self::Field);
        let settings = Setting::ALL.iter().copied().map(Self::Setting);
        let columns = Role::ALL.iter().copied().map(Self::Column);
        let mut all = fields.chain(settings).chain(columns).chain([Self::File, Self::Row]);
        all.find(|subject| subject.name() == name).unwrap_or(Self::Request)
    }
}

impl From<Field> for Subject {
    fn from(field: Field) -> Self {
        Self::Field(field)
    }
}

impl From<Role> for Subject {
    fn from(role: Role) -> Self {
        role.field().map_or(Self::Column(role), Self::Field)
    }
}

impl From<Setting> for Subject {
    fn from(setting: Setting) -> Self {
        Self::Setting(setting)
    }
}
