//! Meter installation registration numbers.

/// The check digit of a ten-character MIRN.
#[inline]
pub fn check_digit(mirn: &str) -> Option<u8> {
    if mirn.len() != 10 || !mirn.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    let digit_sum = |(at, byte): (usize, u8)| {
        let code = u32::from(byte.to_ascii_uppercase()) << ((at + 1) % 2);
        code / 100 + code / 10 % 10 + code % 10
    };
    let sum: u32 = mirn.bytes().rev().enumerate().map(digit_sum).sum();
    Some(((10 - sum % 10) % 10) as u8)
}
