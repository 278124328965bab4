//! Why a billed amount differs.

use serde::{Deserialize, Serialize};

/// The register stores a kind by its position, so a new one goes last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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
    Peak,
    OffPeak,
    Usage,
    Standing,
    Unknown,
}

/// Each kind, the market's dispute reason code for it, and its heading.
const KINDS: [(CauseKind, &str, &str); 23] = [
    (CauseKind::Days, "BDDF", "Wrong day count"),
    (CauseKind::OtherYear, "RDFG", "Another year's rates"),
    (CauseKind::OtherTariff, "NDFG", "Another zone or tariff"),
    (CauseKind::Mdq, "MDQ", "Another MDQ"),
    (CauseKind::Mhq, "MHQE", "Another MHQ"),
    (CauseKind::Gas, "QDFG", "Gas differs from your reads"),
    (CauseKind::OneBlock, "RDFG", "All gas in one block"),
    (CauseKind::Gst, "OTHR", "GST"),
    (CauseKind::Duplicate, "DUPL", "Duplicate"),
    (CauseKind::Overlap, "BPDF", "Overlapping periods"),
    (CauseKind::Cancellation, "OTHR", "Credit too small"),
    (CauseKind::Fixed, "FCDF", "Fixed charge"),
    (CauseKind::Variable, "RDFG", "Charge for gas"),
    (CauseKind::Total, "TOTD", "Total is not the sum"),
    (CauseKind::Service, "ESDF", "Price of a service"),
    (CauseKind::NotOurs, "NNMI", "Not our site"),
    (CauseKind::LostBefore, "LRTB", "Site lost before the period"),
    (CauseKind::LostDuring, "LRTD", "Site lost during the period"),
    (CauseKind::Peak, "NFP", "Peak charge"),
    (CauseKind::OffPeak, "NDFO", "Off-peak charge"),
    (CauseKind::Usage, "VC1", "Usage charge"),
    (CauseKind::Standing, "FC1", "Standing charge"),
    (CauseKind::Unknown, "OTHR", "Not explained"),
];

impl CauseKind {
    /// A kind that has this code.
    pub fn with_code(code: &str) -> Self {
        KINDS.iter().rfind(|kind| kind.1 == code).map_or(Self::Unknown, |kind| kind.0)
    }

    pub fn code(self) -> &'static str {
        KINDS[self as usize].1
    }

    pub fn heading(self) -> &'static str {
        KINDS[self as usize].2
    }

    /// Whether it only says where a difference lies, and does not reproduce it.
    pub fn is_vague(self) -> bool {
        matches!(self, Self::Unknown | Self::Fixed | Self::Variable | Self::Service)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Cause {
    pub kind: CauseKind,
    pub text: String,
}

impl Cause {
    pub fn new(kind: CauseKind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into() }
    }
}
