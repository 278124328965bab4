//! The README and the manual: their commands print what the pages show, and their links lead somewhere.
//!
//! Each page's `console` blocks run in order, in a temporary folder of that page's own. A code block that
//! follows the words "Save this as `NAME`:" is written to that folder first.
//!
//! `TRYCMD=overwrite cargo test --test manual` refreshes the output in the pages. It keeps a final `...`.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

use std::path::{Path, PathBuf};
use std::{env, fs};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

/// The repository's folders that the examples use, and where the examples expect each.
const SAMPLES: [(&str, &str); 2] = [("tariffs/examples", "tariffs/examples"), ("static/plans", "dist/plans")];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[derive(Default)]
struct Page {
    path: PathBuf,
    anchors: Vec<String>,
    links: Vec<String>,
    blocks: Vec<CodeBlock>,
}

struct CodeBlock {
    language: String,
    /// The name under which the reader is told to save it.
    file_name: Option<String>,
    text: String,
}

impl Page {
    fn read(path: &Path) -> Self {
        let source = fs::read_to_string(path).unwrap();
        let mut page = Self { path: path.into(), ..Self::default() };
        // The text of the heading or code block that is being read.
        let mut text = String::new();
        let mut language = String::new();
        for (event, range) in Parser::new_ext(&source, Options::ENABLE_TABLES).into_offset_iter() {
            match event {
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::Start(Tag::CodeBlock(kind)) => {
                    text.clear();
                    language = match kind {
                        CodeBlockKind::Fenced(language) => language.to_string(),
                        CodeBlockKind::Indented => String::new(),
                    };
                }
                Event::Text(part) | Event::Code(part) => text.push_str(&part),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                Event::End(TagEnd::CodeBlock) => page.blocks.push(CodeBlock {
                    language: language.clone(),
                    file_name: file_name(&source[..range.start]),
                    text: text.clone(),
                }),
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.to_string());
                }
                Event::Html(html) | Event::InlineHtml(html) => page.links.extend(image_source(&html)),
                _ => {}
            }
        }
        page
    }

    fn name(&self) -> &Path {
        self.path.strip_prefix(root()).unwrap()
    }

    fn lines_in<'a>(&'a self, language: &'a str) -> impl Iterator<Item = &'a str> {
        let blocks = self.blocks.iter().filter(move |block| block.language == language);
        blocks.flat_map(|block| block.text.lines())
    }

    fn commands(&self) -> impl Iterator<Item = &str> {
        self.lines_in("console").filter_map(|line| line.strip_prefix("$ "))
    }

    /// Fills `folder` with the files that the page's commands read.
    fn write_inputs(&self, folder: &Path) {
        for (from, to) in SAMPLES {
            fs::create_dir_all(folder.join(to)).unwrap();
            for entry in fs::read_dir(root().join(from)).unwrap().map(Result::unwrap) {
                fs::copy(entry.path(), folder.join(to).join(entry.file_name())).unwrap();
            }
        }
        for block in &self.blocks {
            if let Some(name) = &block.file_name {
                fs::write(folder.join(name), &block.text).unwrap();
            }
        }
    }

    fn link_resolves(&self, link: &str) -> bool {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { self.path.clone() } else { self.path.with_file_name(file) };
        target.exists() && (anchor.is_empty() || Self::read(&target).anchors.iter().any(|one| one == anchor))
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let words = heading.to_lowercase().replace(' ', "-");
    words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
}

fn file_name(text_before_block: &str) -> Option<String> {
    let last_line = text_before_block.trim_end().lines().last()?;
    let (_, name) = last_line.strip_suffix("`:")?.rsplit_once("Save this as `")?;
    Some(name.into())
}

fn image_source(html: &str) -> Option<String> {
    let (_, rest) = html.split_once("src=\"")?;
    Some(rest.split_once('"')?.0.into())
}

fn pages_under(path: &Path) -> Vec<Page> {
    if path.is_dir() {
        fs::read_dir(path).unwrap().flat_map(|entry| pages_under(&entry.unwrap().path())).collect()
    } else if path.extension().is_some_and(|extension| extension == "md") {
        vec![Page::read(path)]
    } else {
        Vec::new()
    }
}

fn pages() -> Vec<Page> {
    ["README.md", "docs"].iter().flat_map(|name| pages_under(&root().join(name))).collect()
}

fn find_on_path(program: &str) -> PathBuf {
    let folders = env::var_os("PATH").unwrap();
    env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| path.is_file()).unwrap()
}

#[test]
fn commands_print_what_the_pages_show() {
    let pages: Vec<_> = pages().into_iter().filter(|page| page.commands().next().is_some()).collect();
    assert!(!pages.is_empty());
    let sandbox = tempfile::tempdir().unwrap();
    let cases = trycmd::TestCases::new();
    cases.register_bin("gas-tariff", Path::new(env!("CARGO_BIN_EXE_gas-tariff")));
    cases.register_bin("cat", find_on_path("cat"));
    // trycmd runs the commands of PAGE.md in the folder PAGE.in beside it, so it is given a copy.
    for page in &pages {
        let copy = sandbox.path().join(page.name());
        page.write_inputs(&copy.with_extension("in"));
        fs::copy(&page.path, &copy).unwrap();
        cases.case(copy);
    }
    cases.run();
    if env::var("TRYCMD").is_ok_and(|mode| mode == "overwrite") {
        for page in &pages {
            // Renaming is one step, so the other tests never read half a page.
            let refreshed = page.path.with_extension("new");
            fs::copy(sandbox.path().join(page.name()), &refreshed).unwrap();
            fs::rename(refreshed, &page.path).unwrap();
        }
    }
}

/// trycmd passes over `sh` blocks, and over any program that it has not been told about.
#[test]
fn no_command_is_left_unrun_unless_it_needs_the_network() {
    let mut unrun = Vec::new();
    for page in pages() {
        let unknown =
            page.commands().filter(|line| !line.starts_with("gas-tariff ") && !line.starts_with("cat "));
        let in_shell_blocks = page
            .lines_in("sh")
            .filter(|line| line.starts_with("gas-tariff ") && !line.starts_with("gas-tariff fetch-plans"));
        unrun.extend(unknown.chain(in_shell_blocks).map(|line| format!("{}: {line}", page.name().display())));
    }
    assert!(unrun.is_empty(), "these commands are not run: {unrun:#?}");
}

#[test]
fn relative_links_and_their_anchors_resolve() {
    let mut broken = Vec::new();
    for page in pages() {
        for link in page.links.iter().filter(|link| !link.contains("://") && !page.link_resolves(link)) {
            broken.push(format!("{}: {link}", page.name().display()));
        }
    }
    assert!(broken.is_empty(), "these links are broken: {broken:#?}");
}
