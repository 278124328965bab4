//! Times of day, as meter files write them.

use crate::value::Exact;
use rust_decimal::Decimal;

pub const MINUTES_A_DAY: i32 = 24 * 60;
/// Gas days are set in Eastern Standard Time, which has no daylight saving.
const UTC_OFFSET_MINUTES: i32 = 10 * 60;

/// A time of day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Clock {
    /// Minutes from midnight, in the file's own time zone.
    pub written: i32,
    /// Minutes by which that zone is ahead of UTC.
    offset: i32,
}

impl Clock {
    pub const fn local(written: i32) -> Self {
        Self { written, offset: UTC_OFFSET_MINUTES }
    }

    /// Minutes from the written date's midnight in Queensland.
    pub fn minute(self) -> i32 {
        self.written - self.offset + UTC_OFFSET_MINUTES
    }

    /// The time in a cell such as "8:00", "2011-07-01T22:00Z" or "1/7/2011 8:00 PM".
    pub fn read(text: &str) -> Option<Self> {
        let (before, after) = text.split_once(':')?;
        let hour: i32 = before[before.trim_end_matches(|c: char| c.is_ascii_digit()).len()..]
            .parse()
            .ok()
            .filter(|hour| *hour <= 24)?;
        let minute: i32 = after.get(..2)?.parse().ok().filter(|minute| (0..60).contains(minute))?;
        let rest = after[2..]
            .trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == '.')
            .trim()
            .to_ascii_lowercase();
        let (hour, offset) = match rest.replace([':', '.'], "").as_str() {
            "" | "aest" | "est" => (hour, UTC_OFFSET_MINUTES),
            "am" => (hour % 12, UTC_OFFSET_MINUTES),
            "pm" => (hour % 12 + 12, UTC_OFFSET_MINUTES),
            "z" | "utc" => (hour, 0),
            offset => {
                let written: i32 = offset.parse().ok().filter(|written: &i32| written.abs() <= 1400)?;
                (hour, if offset.len() <= 3 { written * 60 } else { written / 100 * 60 + written % 100 })
            }
        };
        Some(Self { written: hour * 60 + minute, offset })
    }

    /// The time in a spreadsheet's day number such as 40725.375.
    pub fn of_day_number(number: Decimal) -> Option<Self> {
        let minutes = (Exact::from(number.fract()) * (MINUTES_A_DAY as u32).into()).round_to_units(0).ok()?;
        i32::try_from(minutes).ok().map(Self::local)
    }
}
