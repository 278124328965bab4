//! Decimal digits, written without the general formatter or 128-bit division. A bill has some fifty
//! numbers, and in WebAssembly both are slow.

use std::fmt;

/// A number without its last digit, and that digit.
#[inline]
pub(super) fn split_last(number: u128) -> (u128, u8) {
    match u64::try_from(number) {
        Ok(small) => ((small / 10).into(), (small % 10) as u8),
        Err(_) => (number / 10, (number % 10) as u8),
    }
}

/// Writes `units / 10^scale` with exactly `scale` decimals, of which there are at most 28.
pub(super) fn write_scaled(f: &mut fmt::Formatter<'_>, units: i128, scale: u32) -> fmt::Result {
    // 39 digits and a point.
    let mut text = [0; 40];
    let (mut rest, mut at) = (units.unsigned_abs(), text.len());
    let point = at.saturating_sub(scale as usize + usize::from(scale > 0));
    while (rest > 0 || at >= point) && at > 0 {
        at -= 1;
        text[at] = if at == point {
            b'.'
        } else if let Ok(small) = u32::try_from(rest) {
            rest = (small / 10).into();
            b'0' + (small % 10) as u8
        } else {
            let digit;
            (rest, digit) = split_last(rest);
            b'0' + digit
        };
    }
    let written = text.get(at..).and_then(|text| str::from_utf8(text).ok());
    if units >= 0 && f.width().is_none() && !f.sign_plus() {
        return f.write_str(written.unwrap_or_default());
    }
    f.pad_integral(units >= 0, "", written.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use crate::value::{Decimal, Money, Number};

    #[test]
    fn numbers_are_written_as_decimal_writes_them() {
        for units in [0, 1, -1, 9, 10, -56, 100_507, i128::from(u64::MAX) + 1, Decimal::MAX.mantissa()] {
            for decimal in (0..=28).map(|scale| Decimal::from_i128_with_scale(units, scale)) {
                assert_eq!(format!("{:>9}", Number(decimal)), format!("{decimal:>9}"));
            }
        }
        assert_eq!(
            [-5, 0, 123_400].map(|cents| Money::from_cents(cents).to_string()),
            ["-0.05", "0.00", "1234.00"]
        );
    }
}
