//! Times of day, as meter files write them.

use crate::value::{Decimal, Exact};

pub const MINUTES_A_DAY: i32 = 24 * 60;

/// A time of day.
#[derive(Debug, Clone, Copy)]
pub struct Clock {
    /// Minutes from midnight, in the file's own time zone.
    pub written: i32,
    /// Minutes by which that zone is ahead of UTC, if the file names it.
    offset: Option<i32>,
}

impl Clock {
    pub fn local(written: i32) -> Self {
        Self { written, offset: None }
    }

    /// Minutes from the written date's midnight, in the zone that is `utc_offset` minutes ahead of UTC.
    pub fn minute(self, utc_offset: i32) -> i32 {
        self.offset.map_or(self.written, |offset| self.written - offset + utc_offset)
    }

    /// The time in a cell such as "8:00", "2011-07-01T22:00Z" or "1/7/2011 8:00 PM".
    pub fn read(text: &str) -> Option<Self> {
        let (before, after) = text.split_once(':')?;
        let hour = before.rsplit(|c: char| !c.is_ascii_digit()).next()?;
        let hour: i32 = hour.parse().ok().filter(|hour| *hour <= 24)?;
        let minute: i32 = after.get(..2)?.parse().ok().filter(|minute| (0..60).contains(minute))?;
        let suffix = after[2..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == '.');
        let (hour, offset) = match suffix.trim().to_ascii_lowercase().replace([':', '.'], "").as_str() {
            "" => (hour, None),
            "am" => (hour % 12, None),
            "pm" => (hour % 12 + 12, None),
            "aest" | "est" => (hour, Some(10 * 60)),
            "z" | "utc" => (hour, Some(0)),
            zone => {
                let ahead: i32 = zone.parse().ok().filter(|ahead| (-1400..=1400).contains(ahead))?;
                (hour, Some(if zone.len() <= 3 { ahead * 60 } else { ahead / 100 * 60 + ahead % 100 }))
            }
        };
        Some(Self { written: hour * 60 + minute, offset })
    }

    /// The time in a cell that holds only an hour, from 0 to 24.
    pub fn of_hour(text: &str) -> Option<Self> {
        let hour: i32 = text.parse().ok().filter(|hour| (0..=24).contains(hour))?;
        Some(Self::local(60 * hour))
    }

    /// The time in a spreadsheet's day number such as 40725.375.
    pub fn of_day_number(number: Decimal) -> Option<Self> {
        let minutes = (Exact::from(number.fract()) * (MINUTES_A_DAY as u32).into()).round_to_units(0).ok()?;
        i32::try_from(minutes).ok().map(Self::local)
    }
}
