//! No line of Rust is longer than rustfmt's limit.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each Rust file at or under a path, with its text.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|end| end == "rs") && path.exists() => {
            vec![(path.into(), fs::read_to_string(path).unwrap())]
        }
        Err(_) => Vec::new(),
    }
}

/// rustfmt leaves a whole expression alone if one line of it cannot be made to fit.
#[test]
fn no_line_is_too_long_for_rustfmt() {
    let mut long = Vec::new();
    for (path, text) in
        ["src", "apps", "tests", "crates", "tariffs"].iter().flat_map(|path| sources(&root().join(path)))
    {
        for (at, _) in text.lines().enumerate().filter(|(_, line)| line.chars().count() > 110) {
            long.push(format!("{}:{}", path.display(), at + 1));
        }
    }
    assert_eq!(long, [""; 0]);
}
