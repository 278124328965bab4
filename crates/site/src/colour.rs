//! Colours, and their contrast as WCAG 2.2 measures it.

use std::fmt::{self, Display};

use gas_tariff_model::value::text::quoted;

/// Red, green and blue, in sRGB.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Colour([u8; 3]);

impl Colour {
    pub(crate) const WHITE: Self = Self::hex(0xff_ffff);
    pub(crate) const BLACK: Self = Self::hex(0);

    pub(crate) const fn hex(digits: u32) -> Self {
        let [_, red, green, blue] = digits.to_be_bytes();
        Self([red, green, blue])
    }

    /// As in "#7a1f5c" or "#c00".
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let digits: Option<Vec<_>> = text.trim_start_matches('#').chars().map(|c| c.to_digit(16)).collect();
        match digits.as_deref() {
            Some(short @ [_, _, _]) => {
                Ok(Self::hex(short.iter().fold(0, |all, one| (all << 8) | (one * 17))))
            }
            Some(long) if long.len() == 6 => Ok(Self::hex(long.iter().fold(0, |all, one| (all << 4) | one))),
            _ => Err(format!("{} is not a colour. Write its hex code, as in \"#7a1f5c\".", quoted(text))),
        }
    }

    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|channel| match f64::from(channel) / 255.0 {
            value if value <= 0.04045 => value / 12.92,
            value => ((value + 0.055) / 1.055).powf(2.4),
        });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    /// From 1, for the same colour, to 21, for black and white.
    pub(crate) fn contrast(self, other: Self) -> f64 {
        let (one, other) = (self.luminance() + 0.05, other.luminance() + 0.05);
        one.max(other) / one.min(other)
    }

    /// This colour, moved some percentage of the way to another.
    pub(crate) fn mixed(self, other: Self, percent: u16) -> Self {
        let mix =
            |at: usize| (u16::from(self.0[at]) * (100 - percent) + u16::from(other.0[at]) * percent) / 100;
        Self([0, 1, 2].map(|at| mix(at) as u8))
    }

    /// The nearest shade or tint of this colour that has the `least` contrast with another.
    pub(crate) fn apart_from(self, other: Self, least: f64) -> Self {
        let is_dark = other.contrast(Self::WHITE) > other.contrast(Self::BLACK);
        let end = if is_dark { Self::WHITE } else { Self::BLACK };
        (0..100)
            .map(|percent| self.mixed(end, percent))
            .find(|one| one.contrast(other) >= least)
            .unwrap_or(end)
    }

    /// The sum of the differences in red, green and blue.
    pub(crate) fn distance(self, other: Self) -> u32 {
        self.0.into_iter().zip(other.0).map(|(one, other)| u32::from(one.abs_diff(other))).sum()
    }
}

impl Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
