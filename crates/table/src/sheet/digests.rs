//! Notices a file that is cut short or rewritten between two passes.

use gas_tariff_model::Error;

use super::{Chunk, SheetError};

/// What the first whole pass read: a number for each chunk.
#[derive(Default)]
pub(crate) struct Digests {
    chunks: Vec<u32>,
    is_whole: bool,
}

pub(crate) struct Pass<'a> {
    first: &'a mut Digests,
    read: usize,
}

impl Digests {
    pub fn pass(&mut self) -> Pass<'_> {
        if !self.is_whole {
            self.chunks.clear();
        }
        Pass { first: self, read: 0 }
    }
}

impl Pass<'_> {
    /// Hands on the next chunk, or the end of the file, only if the first pass found the same.
    pub fn check(&mut self, next: Result<Option<Chunk>, Error>) -> Result<Option<Chunk>, Error> {
        let digest = next.as_ref().map(|chunk| chunk.as_ref().map(Chunk::digest));
        match digest {
            _ if self.first.is_whole => {
                if digest.is_ok_and(|digest| digest != self.first.chunks.get(self.read).copied()) {
                    return Err(SheetError::Changed.into());
                }
                self.read += 1;
            }
            Ok(Some(digest)) => self.first.chunks.push(digest),
            Ok(None) => self.first.is_whole = true,
            Err(_) => {}
        }
        next
    }
}
