//! Times of day.

use gas_tariff_model::value::words::meaning;
use gas_tariff_model::value::{Date, Decimal, Exact};

/// The minutes in a day.
pub const MINUTES_A_DAY: i32 = 24 * 60;

/// A time of day.
#[derive(Debug, Clone, Copy)]
pub struct Clock {
    /// Minutes from midnight, in the file's own time zone.
    pub written: i32,
    /// Minutes by which that zone is ahead of UTC, if the file names it.
    pub offset: Option<i32>,
    /// The second of two times, as in "08:00-09:00".
    pub until: Option<i32>,
}

/// The minutes by which a time zone is ahead of UTC: "AEST", "+10:00", "UTC+10" or "+0000 UTC".
pub fn zone_offset(text: &str) -> Option<i32> {
    const ZONES: &[(i32, &str)] = &[
        (0, "z utc gmt"),
        (480, "awst"),
        (570, "acst"),
        (600, "aest est australiabrisbane"),
        (630, "acdt"),
        (660, "aedt"),
        (720, "nzst"),
        (780, "nzdt"),
    ];
    let Some(sign) = text.find(['+', '-']) else { return meaning(text, ZONES) };
    let (before, offset) = text.split_at(sign);
    let (offset, name) = offset.split_once(' ').unwrap_or((offset, ""));
    let is_from_utc = before.is_empty() || meaning(before, ZONES) == Some(0);
    numeric_offset(offset).filter(|_| is_from_utc && !name.contains(|c: char| c.is_ascii_digit()))
}

impl Clock {
    /// A time in the network's own zone, in minutes from midnight.
    pub fn local(written: i32) -> Self {
        Self { written, offset: None, until: None }
    }

    /// Minutes from the written date's midnight, in the zone that is `utc_offset` minutes ahead of UTC.
    pub fn minute(self, utc_offset: i32) -> i32 {
        self.offset.map_or(self.written, |offset| self.written - offset + utc_offset)
    }

    /// The date and the minute of that day, in the same zone.
    pub fn on(self, written: Date, utc_offset: i32) -> (Date, i32) {
        let minute = self.minute(utc_offset);
        (written.add_days(minute.div_euclid(MINUTES_A_DAY)), minute.rem_euclid(MINUTES_A_DAY))
    }

    /// Exporters pad a plain date with its first or last minute, whatever zone they name.
    pub fn is_padding(self) -> bool {
        self.written == 0 || self.written >= MINUTES_A_DAY - 1
    }

    /// The time in a cell such as "8:00", "2011-07-01T22:00Z", "1/7/2011 8:00 PM" or "08:00-09:00".
    pub fn read(text: &str) -> Option<Self> {
        let date = text.split_once(':')?.0.trim_end_matches(|c: char| c.is_ascii_digit());
        let time = &text[date.len()..];
        let (written, rest) = time_at_start(time)?;
        let mut clock = Self::local(written);
        if rest.is_empty() {
            return Some(clock);
        }
        // After an ISO date, or after seconds, "-09:00" is a zone. Otherwise it is the end of a range.
        let end = rest.strip_prefix(['-', '–', '—']).or(rest.strip_prefix("to ")).map(str::trim_start);
        let is_iso = date.ends_with('T') || (rest.len() == 6 && time.matches(':').count() == 3);
        if let Some((until, zone)) = end.filter(|_| !is_iso).and_then(time_at_start) {
            clock.until = Some(until);
            return if zone.is_empty() {
                Some(clock)
            } else {
                Some(Self { offset: Some(zone_offset(zone)?), ..clock })
            };
        }
        Some(Self { offset: Some(zone_offset(rest)?), ..clock })
    }

    /// Whether its two times are too far apart for an interval, as in "15:00-07:00".
    pub fn is_no_range(self) -> bool {
        self.until.is_some_and(|until| {
            until <= 12 * 60 && (until - self.written).rem_euclid(MINUTES_A_DAY) > 6 * 60
        })
    }

    /// The same text, read as a time in a zone that is behind UTC.
    pub fn behind_utc(self) -> Self {
        Self { offset: self.offset.or(self.until.map(|minutes| -minutes)), until: None, ..self }
    }

    /// The time in a cell that holds only an hour, from 0 to 24, or one such as "8am".
    pub fn of_hour(text: &str) -> Option<Self> {
        let (hour, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let (hour, rest) = in_half_day(hour.parse().ok()?, rest)?;
        (hour <= 24 && rest.is_empty()).then(|| Self::local(60 * hour))
    }

    /// The time in a spreadsheet's day number such as 40725.375.
    pub fn of_day_number(number: Decimal) -> Option<Self> {
        let minutes = (Exact::from(number.fract()) * (MINUTES_A_DAY as u32).into()).round_to_units(0).ok()?;
        i32::try_from(minutes).ok().map(Self::local)
    }
}

/// The minutes of the time that a text starts with, and the rest of the text.
fn time_at_start(text: &str) -> Option<(i32, &str)> {
    let (hour, after) = text.split_once(':')?;
    let hour = hour.parse::<u8>().ok().filter(|hour| *hour <= 24)?;
    let minute = after.get(..2)?.parse::<u8>().ok().filter(|minute| *minute < 60)?;
    let rest = after[2..].trim_start_matches(|c: char| c.is_ascii_digit() || c == ':' || c == '.');
    let (hour, rest) = in_half_day(hour.into(), rest)?;
    Some((hour * 60 + i32::from(minute), rest))
}

/// An hour by the 24-hour clock, given the text after it, and that text without its "am" or "pm".
fn in_half_day(hour: i32, after: &str) -> Option<(i32, &str)> {
    let after = after.trim();
    for (word, noon) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
        if let Some((start, rest)) = after.split_at_checked(word.len())
            && start.eq_ignore_ascii_case(word)
        {
            return (hour < 12 + noon || hour == 12).then(|| (hour % 12 + noon, rest.trim_start()));
        }
    }
    Some((hour, after))
}

/// "+10", "+1000" or "+10:00".
fn numeric_offset(text: &str) -> Option<i32> {
    let digits = text.strip_prefix(['+', '-'])?;
    let (hours, minutes) = match digits.split_once(':') {
        Some(both) => both,
        None if digits.len() > 2 => digits.split_at_checked(digits.len() - 2)?,
        None => (digits, "0"),
    };
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok()?);
    let ahead = i32::from(hours) * 60 + i32::from(minutes);
    (hours <= 14 && minutes < 60).then_some(if text.starts_with('-') { -ahead } else { ahead })
}
