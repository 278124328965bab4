//! Why a billed amount differs.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CauseKind {
    Days,
    OtherYear,
    OtherTariff,
    Mdq,
    Mhq,
    Gas,
    OneBlock,
    Gst,
    Duplicate,
    Overlap,
    Cancellation,
    Fixed,
    Variable,
    Total,
    Service,
    NotOurs,
    LostBefore,
    LostDuring,
    Unknown,
}

impl CauseKind {
    /// The market's dispute reason code.
    pub fn code(self) -> &'static str {
        match self {
            Self::Days => "BDDF",
            Self::Overlap => "BPDF",
            Self::Fixed => "FCDF",
            Self::OtherYear | Self::OneBlock | Self::Variable => "RDFG",
            Self::OtherTariff => "NDFG",
            Self::Gas => "QDFG",
            Self::Total => "TOTD",
            Self::Duplicate => "DUPL",
            Self::Mdq => "MDQ",
            Self::Mhq => "MHQE",
            Self::Service => "ESDF",
            Self::NotOurs => "NNMI",
            Self::LostBefore => "LRTB",
            Self::LostDuring => "LRTD",
            Self::Gst | Self::Cancellation | Self::Unknown => "OTHR",
        }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Days => "Wrong day count",
            Self::OtherYear => "Another year's rates",
            Self::OtherTariff => "Another zone or tariff",
            Self::Mdq => "Another MDQ",
            Self::Mhq => "Another MHQ",
            Self::Service => "Price of a service",
            Self::NotOurs => "Not our site",
            Self::LostBefore => "Site lost before the period",
            Self::LostDuring => "Site lost during the period",
            Self::Gas => "Gas differs from your reads",
            Self::OneBlock => "All gas in one block",
            Self::Gst => "GST",
            Self::Duplicate => "Duplicate",
            Self::Overlap => "Overlapping periods",
            Self::Cancellation => "Wrong cancellation",
            Self::Fixed => "Fixed charge",
            Self::Variable => "Charge for gas",
            Self::Total => "Total is not the sum",
            Self::Unknown => "Not explained",
        }
    }
}

pub(super) struct Cause {
    pub kind: CauseKind,
    /// The market's reason code.
    pub code: &'static str,
    pub text: String,
}

impl Cause {
    pub fn new(kind: CauseKind, text: impl Into<String>) -> Self {
        Self { kind, code: kind.code(), text: text.into() }
    }
}
