//! Turns the bytes of a user's file into text. Every kind of text file comes through here.

use std::borrow::Cow;
use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

const PIECE_BYTES: u64 = 16 << 10;

/// The encoding that a file's byte order mark names, or else the one that `chardetng` finds.
pub fn encoding_of(mut input: impl Read) -> io::Result<&'static Encoding> {
    let mut piece = Vec::new();
    input.by_ref().take(PIECE_BYTES).read_to_end(&mut piece)?;
    if let Some((marked, _)) = Encoding::for_bom(&piece) {
        return Ok(marked);
    }
    // The detector reads only 5 MB a second, and ASCII tells it nothing.
    while piece.is_ascii() && !piece.is_empty() {
        piece.clear();
        input.by_ref().take(PIECE_BYTES).read_to_end(&mut piece)?;
    }
    let is_whole = input.take(PIECE_BYTES).read_to_end(&mut piece)? < PIECE_BYTES as usize;
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&piece, is_whole);
    Ok(detector.guess(Some(b"au"), Utf8Detection::Allow))
}

/// The text of a file that is already in memory, which cannot fail to be read.
pub fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    encoding_of(bytes).unwrap_or(UTF_8).decode(bytes).0
}
