//! Finds bytes in a row, eight at a time.

/// The top bit of each byte of `word` that equals `byte`.
#[inline]
pub fn matching(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let differences = word ^ u64::from_le_bytes([byte; 8]);
    !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS)
}

/// Where any of three bytes first comes.
#[inline]
pub fn first_of([a, b, c]: [u8; 3], bytes: &[u8]) -> Option<usize> {
    // Without SIMD, which older browsers lack, `memchr` takes only four bytes at a time.
    if cfg!(target_family = "wasm") { by_words([a, b, c], bytes) } else { memchr::memchr3(a, b, c, bytes) }
}

#[inline]
fn by_words(wanted: [u8; 3], bytes: &[u8]) -> Option<usize> {
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        let found = wanted.iter().fold(0, |found, &byte| found | matching(u64::from_le_bytes(word), byte));
        if found != 0 {
            return Some(index * 8 + found.trailing_zeros() as usize / 8);
        }
    }
    let [a, b, c] = wanted;
    rest.iter().position(|&byte| byte == a || byte == b || byte == c).map(|at| words.len() * 8 + at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_is_found_at_each_place() {
        for (at, byte) in (0..20).flat_map(|at| (0..=255).map(move |byte| (at, byte))) {
            let mut row = [b'x'; 21];
            (row[at], row[20]) = (byte, b'\n');
            assert_eq!(by_words(*b"\r\n\"", &row), memchr::memchr3(b'\r', b'\n', b'"', &row));
        }
        assert_eq!(by_words(*b"\r\n\"", b"nothing to find"), None);
    }
}
