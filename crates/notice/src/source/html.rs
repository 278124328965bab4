//! A saved web page: its text, and its tables as grids.

use html5gum::{DefaultEmitter, Token, Tokenizer};

use super::MAX_CELLS;
use super::text::NumberedCells;
use crate::words::is_listed;

/// What is not shown, is a footnote's mark, or is struck out.
const HIDDEN: &str = "script style sup del s strike";
const BREAKS: &str = "p div br li h1 h2 h3 h4 h5 h6 caption section summary dt figcaption";
/// A merged cell's text is repeated in each of its places, up to this length.
const LONGEST_MERGED: usize = 200;

#[derive(Default)]
struct HtmlReader {
    rows: Vec<Vec<String>>,
    text: String,
    /// The columns and rows that the open cell spans.
    cell: Option<(usize, usize)>,
    /// For each column, the text that a cell above gives it, and for how many more rows.
    from_above: Vec<(String, usize)>,
    row: Vec<String>,
}

impl HtmlReader {
    fn fill_from_above(&mut self) {
        while let Some((text, left @ 1..)) = self.from_above.get_mut(self.row.len()) {
            *left -= 1;
            self.row.push(text.clone());
        }
    }

    fn end_cell(&mut self) {
        let mut text = std::mem::take(&mut self.text);
        let Some((columns, rows)) = self.cell.take() else {
            return self.rows.extend((!text.trim().is_empty()).then(|| vec![text]));
        };
        self.fill_from_above();
        // A cell that starts its row and spans columns is a heading or a label, and says nothing of them.
        let is_repeated = !self.row.is_empty() && text.len() <= LONGEST_MERGED;
        for _ in 0..columns.min(MAX_CELLS.saturating_sub(self.row.len())) {
            if rows > 1 && text.len() <= LONGEST_MERGED {
                self.from_above.resize(self.from_above.len().max(self.row.len() + 1), Default::default());
                self.from_above[self.row.len()] = (text.clone(), rows - 1);
            }
            self.row.push(if is_repeated { text.clone() } else { std::mem::take(&mut text) });
        }
    }

    fn end_row(&mut self) {
        self.end_cell();
        if !self.row.is_empty() {
            self.fill_from_above();
            self.rows.push(std::mem::take(&mut self.row));
        }
    }

    /// Takes a start or an end tag.
    fn tag(&mut self, name: &str) {
        match name {
            "td" | "th" => self.end_cell(),
            "tr" => self.end_row(),
            "table" => {
                self.end_row();
                self.from_above.clear();
                self.rows.push(Vec::new());
            }
            _ if !is_listed(name, BREAKS) => {}
            _ if self.cell.is_some() => self.text.push(' '),
            _ => self.end_cell(),
        }
    }
}

/// It stops once it has more than `most` rows.
pub(super) fn rows(html: &str, most: usize) -> Vec<NumberedCells> {
    let mut reader = HtmlReader::default();
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut hidden_by = None;
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => {
                let name = String::from_utf8_lossy(&tag.name);
                reader.tag(&name);
                hidden_by = hidden_by.or(is_listed(&name, HIDDEN).then(|| tag.name.clone()));
                let count = |attribute: &str| {
                    let value = tag.attributes.get(attribute.as_bytes());
                    value
                        .and_then(|value| String::from_utf8_lossy(value).parse().ok())
                        .unwrap_or(1)
                        .clamp(1, 100)
                };
                if is_listed(&name, "td th") {
                    reader.cell = Some((count("colspan"), count("rowspan")));
                }
            }
            Token::EndTag(tag) => {
                reader.tag(&String::from_utf8_lossy(&tag.name));
                hidden_by.take_if(|name| {
                    *name == tag.name || is_listed(&String::from_utf8_lossy(&tag.name), "td th tr p")
                });
            }
            Token::String(text) if hidden_by.is_none() => reader.text += &String::from_utf8_lossy(&text),
            _ => {}
        }
        if reader.rows.len() > most {
            break;
        }
    }
    reader.end_row();
    (1..).zip(reader.rows).collect()
}
