//! Reading the user's files.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::failure::Failure;

/// A table is read more than once, so a pipe is first copied to a temporary file.
pub fn rereadable(path: &Path) -> io::Result<File> {
    let mut stream: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ if path.is_file() => return File::open(path),
        _ => Box::new(File::open(path)?),
    };
    let mut spool = tempfile::tempfile()?;
    io::copy(&mut stream, &mut spool)?;
    Ok(spool)
}

/// A file, or standard input for a dash. One byte more than it may have is enough to refuse it.
pub fn first_bytes(path: &Path, most: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let mut fill = |input: &mut dyn Read| input.take(most as u64 + 1).read_to_end(&mut bytes);
    let read = if path == Path::new("-") {
        fill(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| fill(&mut file))
    };
    read.map_err(|error| Failure::unreadable(path, error))?;
    Ok(bytes)
}
