//! A saved web page: its text, and its tables as grids.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::text::NumberedCells;
use super::{Flaw, MAX_CELLS};
use crate::words::{is_listed, may_go_on_raised, tidy};

/// Elements whose text is no part of the page.
const UNREAD: &str = "script style title";
const STRUCK_OUT: &str = "del s strike template";
const HIDING_STYLES: [&str; 4] = ["display:none", "visibility:hidden", "visibility:collapse", "line-through"];
/// Classes that hide an element in the usual style sheets, which a saved page may lack.
const HIDING_CLASSES: &str = "hidden hide d-none invisible is-hidden";
const VOID: &str = "area base br col embed hr img input link meta source track wbr";
const DEEPEST: usize = 200;
const BREAKS: &str = "p div br li h1 h2 h3 h4 h5 h6 caption section summary dt figcaption";
/// A merged cell's text is repeated in each of its places, up to this length.
const LONGEST_MERGED: usize = 200;

type HtmlCell = (String, Option<Flaw>);

#[derive(Default)]
struct HtmlReader {
    rows: Vec<Vec<HtmlCell>>,
    text: String,
    /// The text of the open cell that is hidden or struck out.
    hidden: String,
    is_uneven: bool,
    /// The open elements, each with whether it hides its text.
    open: Vec<(String, bool)>,
    /// The classes and ids that the page's own styles hide, as in `.old`.
    hiding_selectors: Vec<String>,
    /// The columns and rows that the open cell spans.
    cell: Option<(usize, usize)>,
    /// For each column, the text that a cell above gives it, and for how many more rows.
    from_above: Vec<(HtmlCell, usize)>,
    row: Vec<HtmlCell>,
}

fn is_hiding(style: &str) -> bool {
    let style = style.replace(char::is_whitespace, "").to_lowercase();
    HIDING_STYLES.iter().any(|hiding| style.contains(hiding))
}

impl HtmlReader {
    fn take_text(&mut self) -> HtmlCell {
        let (text, hidden) = (std::mem::take(&mut self.text), std::mem::take(&mut self.hidden));
        match (text.trim(), hidden.trim(), std::mem::take(&mut self.is_uneven)) {
            (_, "", is_uneven) => (text, is_uneven.then_some(Flaw::Uneven)),
            ("", ..) => (hidden, Some(Flaw::Hidden)),
            (_, hidden, _) => (text, Some(Flaw::Replaces(tidy(hidden)))),
        }
    }

    fn add_text(&mut self, text: &str) {
        let is_in = |names| self.open.iter().any(|(name, _)| is_listed(name, names));
        if is_in("style") {
            let rules = text.split('}').filter_map(|rule| rule.rsplit_once('{'));
            let selectors = rules.filter(|(_, style)| is_hiding(style)).flat_map(|(all, _)| all.split(','));
            let last_parts = selectors.filter_map(|one| Some(one[one.rfind(['.', '#'])?..].trim().into()));
            self.hiding_selectors
                .extend(last_parts.take(DEEPEST.saturating_sub(self.hiding_selectors.len())));
        } else if is_in("sup") {
            self.is_uneven |= may_go_on_raised(&self.text) && text.starts_with(|c: char| c.is_ascii_digit());
        } else if !is_in(UNREAD) {
            let is_hidden = self.open.iter().any(|&(_, hides)| hides);
            *if is_hidden { &mut self.hidden } else { &mut self.text } += text;
        }
    }

    /// Closes an element and all that are open inside it, if it is open within the innermost table.
    fn close(&mut self, names: &str) {
        let stops = |(name, _): &(String, bool)| is_listed(name, names) || name == "table";
        if let Some(at) = self.open.iter().rposition(stops).filter(|&at| is_listed(&self.open[at].0, names)) {
            self.open.truncate(at);
        }
    }

    fn start(&mut self, tag: &StartTag<()>) {
        let name = &*String::from_utf8_lossy(&tag.name);
        let value =
            |key: &str| tag.attributes.get(key.as_bytes()).map(|value| String::from_utf8_lossy(value));
        self.tag(name);
        // These elements need no end tag.
        match name {
            "td" | "th" => {
                self.close("td th");
                let count = |key| value(key).and_then(|text| text.parse().ok()).unwrap_or(1).clamp(1, 100);
                self.cell = Some((count("colspan"), count("rowspan")));
            }
            "tr" | "p" | "li" | "tbody" => self.close(name),
            _ => {}
        }
        let is_selected = |selector: String| self.hiding_selectors.contains(&selector);
        let is_hiding_class = |class| is_listed(class, HIDING_CLASSES) || is_selected(format!(".{class}"));
        let classes = value("class").unwrap_or_default();
        let hides = is_listed(name, STRUCK_OUT)
            || value("hidden").is_some()
            || value("style").is_some_and(|style| is_hiding(&style))
            || value("id").is_some_and(|id| is_selected(format!("#{id}")))
            || classes.split_whitespace().any(is_hiding_class);
        if !is_listed(name, VOID) && !tag.self_closing && self.open.len() < DEEPEST {
            self.open.push((name.into(), hides));
        }
    }

    fn fill_from_above(&mut self) {
        while let Some((text, left @ 1..)) = self.from_above.get_mut(self.row.len()) {
            *left -= 1;
            self.row.push(text.clone());
        }
    }

    fn end_cell(&mut self) {
        let mut text = self.take_text();
        let Some((columns, rows)) = self.cell.take() else {
            return self.rows.extend((!text.0.trim().is_empty()).then(|| vec![text]));
        };
        self.fill_from_above();
        // A cell that starts its row and spans columns is a heading or a label, and says nothing of them.
        let is_repeated = !self.row.is_empty() && text.0.len() <= LONGEST_MERGED;
        for _ in 0..columns.min(MAX_CELLS.saturating_sub(self.row.len())) {
            if rows > 1 && text.0.len() <= LONGEST_MERGED {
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
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => reader.start(&tag),
            Token::EndTag(tag) => {
                let name = String::from_utf8_lossy(&tag.name);
                reader.tag(&name);
                reader.close(&name);
            }
            Token::String(text) => reader.add_text(&String::from_utf8_lossy(&text)),
            _ => {}
        }
        if reader.rows.len() > most {
            break;
        }
    }
    reader.end_row();
    (1..).zip(reader.rows).collect()
}
