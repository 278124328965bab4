//! Joins the lines of wrapped cells, and puts each label on the row of its amounts.
//!
//! Amounts fix where the rows are. Other text is stacked where it stands close, and a stack that reaches
//! over several rows is then cut: at its wider gaps if it has any, and otherwise where its words start anew.

use super::{Cell, Flaw, Span};
use crate::amount::{continues_amount, is_amount, split};
use crate::words::{continues, is_unfinished};

/// A line reaches this share of its type's size above and below its baseline.
const REACH: f32 = 0.35;
const MOST_LINES_IN_A_CELL: usize = 12;
const MOST_LINES_IN_A_COLUMN: usize = 200;

/// A run of text on one baseline.
#[derive(Debug, Clone)]
pub(super) struct TextRun {
    pub text: String,
    pub span: Span,
    /// Its baseline, down the page.
    pub y: f32,
    pub size: f32,
    /// The number of its page, or of its line of text.
    pub number: usize,
    pub flaw: Option<Flaw>,
}

impl TextRun {
    pub fn in_text(text: String, span: Span, number: usize) -> Self {
        Self { text, span, y: number as f32 * 1.2, size: 1.0, number, flaw: None }
    }
}

/// A line that is drawn across the page.
#[derive(Debug, Clone, Copy)]
pub(super) struct RuledLine {
    pub span: Span,
    pub y: f32,
}

#[derive(Clone)]
pub(super) struct PageLayout {
    /// From the top down. None is empty.
    lines: Vec<Vec<TextRun>>,
    pub rules: Vec<RuledLine>,
    /// True if every line is as far from the next, so that distance shows nothing.
    is_evenly_spaced: bool,
    /// Lines of one cell are at most this many times their type's size apart.
    pub close: f32,
}

impl Default for PageLayout {
    fn default() -> Self {
        Self { lines: Vec::new(), rules: Vec::new(), is_evenly_spaced: false, close: 1.55 }
    }
}

impl PageLayout {
    pub fn of_text() -> Self {
        Self { is_evenly_spaced: true, ..Self::default() }
    }

    pub fn add_line(&mut self, pieces: impl IntoIterator<Item = TextRun>) {
        self.lines.extend(Some(Vec::from_iter(pieces)).filter(|line| !line.is_empty()));
    }

    /// Whether the page ends part-way through a row that the next one finishes.
    #[cfg(feature = "pdf")]
    pub fn is_finished_by(&self, next: &Self) -> bool {
        let end = self.lines.iter().flatten().map(|piece| piece.y).fold(0.0, f32::max);
        let last: Vec<_> =
            self.lines.iter().flatten().filter(|piece| end - piece.y < piece.size * 2.0).collect();
        let is_row = last.iter().any(|piece| !piece.span.overlaps(last[0].span));
        let goes_on = |piece: &TextRun| {
            let above = last.iter().rfind(|above| above.span.overlaps(piece.span));
            above.is_some_and(|above| {
                continues(&above.text, &piece.text) || piece.text.starts_with(char::is_lowercase)
            })
        };
        is_row && next.lines.first().is_some_and(|first| first.iter().any(goes_on))
    }

    /// The lines between a running head, which is above one height, and a foot, which is below another.
    /// Each of those stands apart from the rest.
    #[cfg(feature = "pdf")]
    fn body(&self, head: f32, foot: f32) -> std::ops::Range<usize> {
        let is_apart = |pair: &[Vec<TextRun>]| pair[1][0].y - pair[0][0].y > pair[0][0].size * 2.0;
        let (mut first, mut end) = (0, self.lines.len());
        for (at, pair) in self.lines.windows(2).enumerate().filter(|(_, pair)| is_apart(pair)) {
            first = if pair[0][0].y < head { at + 1 } else { first };
            end = if pair[1][0].y > foot { end.min(at + 1) } else { end };
        }
        first.min(end)..end
    }

    #[cfg(feature = "pdf")]
    pub fn keep_between(&mut self, head: f32, foot: f32) {
        self.lines = self.lines[self.body(head, foot)].to_vec();
    }

    /// Drops the page's own number.
    #[cfg(feature = "pdf")]
    pub fn drop_numbers_outside(&mut self, head: f32, foot: f32) {
        let body = self.body(head, foot);
        for (_, line) in
            self.lines.iter_mut().enumerate().filter(|(at, line)| !body.contains(at) && line.len() <= 3)
        {
            line.retain(|piece| piece.text.parse() != Ok(piece.number));
        }
        self.lines.retain(|line| !line.is_empty());
    }

    /// Puts the next page straight after this one, as if no page broke the row, and gives
    /// how far down it moved.
    #[cfg(feature = "pdf")]
    pub fn run_on(&mut self, mut next: Self) -> f32 {
        let (Some(last), Some(first)) =
            (self.lines.iter().flatten().last(), next.lines.iter().flatten().next())
        else {
            return 0.0;
        };
        let (end, start, drop) = (last.y, first.y, last.y + last.size * 1.2 - first.y);
        self.rules.retain(|rule| rule.y < end);
        let later = next.rules.into_iter().filter(|rule| rule.y > start);
        self.rules.extend(later.map(|rule| RuledLine { y: rule.y + drop, ..rule }));
        next.lines.iter_mut().flatten().for_each(|piece| piece.y += drop);
        self.lines.extend(next.lines);
        drop
    }

    /// The heights of the rules that pass over or under the middle of a span.
    fn rules_at(&self, span: Span) -> impl Iterator<Item = f32> {
        let passes =
            move |rule: &&RuledLine| rule.span.left <= span.middle() && span.middle() <= rule.span.right;
        self.rules.iter().filter(passes).map(|rule| rule.y)
    }
}

/// Joins a dollar sign that is set apart to its figure, and parts amounts that are set close together.
pub(super) fn by_amounts(pieces: Vec<TextRun>) -> Vec<TextRun> {
    let mut joined: Vec<TextRun> = Vec::new();
    for piece in pieces {
        let is_figure = piece.text.starts_with(|c: char| c.is_ascii_digit());
        match joined.last_mut() {
            Some(last) if is_figure && (last.text == "$" || last.text.ends_with(" $")) => {
                last.text += &format!(" {}", piece.text);
                last.span = last.span.with(piece.span);
                last.flaw = last.flaw.take().or(piece.flaw);
            }
            _ => joined.push(piece),
        }
    }
    let mut parted = Vec::new();
    for piece in joined {
        let Span { left, right } = piece.span;
        let at = |byte: usize| left + (right - left) * byte as f32 / piece.text.len() as f32;
        for part in split(&piece.text) {
            let span = Span { left: at(part.start), right: at(part.end) };
            parted.push(TextRun { text: piece.text[part].into(), span, ..piece.clone() });
        }
    }
    parted
}

/// Pieces that stand one under another.
#[derive(Clone)]
struct StackedText {
    pieces: Vec<TextRun>,
    is_amount: bool,
}

impl StackedText {
    fn last(&self) -> &TextRun {
        self.pieces.last().expect("a stack starts with a piece")
    }

    fn cell(&self) -> Cell {
        let text = self.pieces.iter().map(|piece| &*piece.text).collect::<Vec<_>>().join(" ");
        // A narrow column breaks even a unit.
        let text = text.replace("/G J", "/GJ");
        let span = self.pieces.iter().map(|piece| piece.span).fold(self.last().span, Span::with);
        Cell { text, span, flaw: self.pieces.iter().find_map(|piece| piece.flaw.clone()) }
    }

    fn top(&self) -> f32 {
        self.pieces[0].y - self.pieces[0].size * REACH
    }

    fn bottom(&self) -> f32 {
        self.last().y + self.last().size * REACH
    }

    fn takes(&self, piece: &TextRun, page: &PageLayout) -> bool {
        let last = self.last();
        let is_ruled_off = || page.rules_at(piece.span).any(|y| last.y < y && y < piece.y);
        let most = if self.is_amount || page.is_evenly_spaced {
            MOST_LINES_IN_A_CELL
        } else {
            MOST_LINES_IN_A_COLUMN
        };
        if self.pieces.len() == most || is_ruled_off() {
            return false;
        }
        if self.is_amount {
            return continues_amount(&self.cell().text, &piece.text);
        }
        match is_amount(&piece.text) {
            true => {
                is_unfinished(&last.text)
                    && self.cell().text.split(' ').count() > 2
                    && !piece.text.contains('$')
                    && !last.text.ends_with('/')
            }
            false if page.is_evenly_spaced => continues(&self.cell().text, &piece.text),
            false => (last.size - piece.size).abs() < 0.15 * last.size,
        }
    }

    /// The stack, cut before each piece for which `is_cut` is true of it and all that stands above it.
    fn cut(&self, is_cut: impl Fn(&Self, &TextRun) -> bool) -> Vec<Self> {
        let mut parts: Vec<Self> = Vec::new();
        for piece in &self.pieces {
            match parts.last_mut() {
                Some(part) if !is_cut(part, piece) => part.pieces.push(piece.clone()),
                _ => parts.push(Self { pieces: vec![piece.clone()], is_amount: false }),
            }
        }
        parts
    }
}

fn stacks(page: &PageLayout) -> Vec<StackedText> {
    let mut stacks: Vec<StackedText> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    for line in &page.lines {
        open.retain(|&at| line[0].y - stacks[at].last().y <= stacks[at].last().size * page.close);
        let above = open.clone();
        for (position, piece) in line.iter().enumerate() {
            // A unit that stands before a bare figure belongs to that figure, and to no amount above it.
            let is_figure = |next: &TextRun| is_amount(&next.text) && !next.text.contains(' ');
            let is_own_unit = !is_amount(&piece.text) && line.get(position + 1).is_some_and(is_figure);
            let is_over = |at: &usize| {
                let last = stacks[*at].last();
                last.span.overlaps(piece.span) && piece.y - last.y > piece.size * 0.7
            };
            let over: Vec<_> = above.iter().copied().filter(is_over).collect();
            let has_one_under =
                |at: usize| line.iter().filter(|own| own.span.overlaps(stacks[at].last().span)).count() == 1;
            let takes = |&at: &usize| {
                (if stacks[at].is_amount { !is_own_unit } else { over.len() == 1 && has_one_under(at) })
                    && stacks[at].takes(piece, page)
            };
            match over.iter().copied().filter(takes).collect::<Vec<_>>()[..] {
                [at] => stacks[at].pieces.push(piece.clone()),
                _ => {
                    open.retain(|at| !over.contains(at) || stacks[*at].last().text.ends_with('+'));
                    open.push(stacks.len());
                    stacks
                        .push(StackedText { pieces: vec![piece.clone()], is_amount: is_amount(&piece.text) });
                }
            }
        }
    }
    stacks
}

struct LayoutRow {
    top: f32,
    bottom: f32,
    number: usize,
    cells: Vec<Cell>,
}

/// The positions of the rows that reach between two heights. Rows are in order, and do not overlap.
fn rows_between(rows: &[LayoutRow], top: f32, bottom: f32) -> std::ops::Range<usize> {
    rows.partition_point(|row| row.bottom <= top)..rows.partition_point(|row| row.top < bottom)
}

/// Gathers stacks that stand level with each other.
fn level(mut stacks: Vec<StackedText>) -> Vec<LayoutRow> {
    stacks.sort_by(|a, b| a.top().total_cmp(&b.top()));
    let mut rows: Vec<LayoutRow> = Vec::new();
    for stack in stacks {
        match rows.last_mut() {
            Some(row) if stack.top() < row.bottom => {
                row.bottom = row.bottom.max(stack.bottom());
                row.cells.push(stack.cell());
            }
            _ => rows.push(LayoutRow {
                top: stack.top(),
                bottom: stack.bottom(),
                number: stack.pieces[0].number,
                cells: vec![stack.cell()],
            }),
        }
    }
    rows
}

/// Whether a piece is separated from the stack above it.
type Cut<'a> = dyn Fn(&StackedText, &TextRun) -> bool + 'a;

/// Cuts a stack of text until no part of it is level with more than one row.
fn one_for_each_row(stack: StackedText, rows: &[LayoutRow]) -> Vec<StackedText> {
    let gaps = stack.pieces.windows(2).map(|pair| pair[1].y - pair[0].y);
    let least_gap = gaps.fold(f32::MAX, f32::min);
    let row_of = |stack: &StackedText| rows_between(rows, stack.top(), stack.bottom());
    let is_wide = |above: &StackedText, piece: &TextRun| piece.y - above.last().y > least_gap * 1.08;
    let starts_anew = |above: &StackedText, piece: &TextRun| !continues(&above.cell().text, &piece.text);
    let starts_row = |above: &StackedText, piece: &TextRun| {
        !row_of(above).is_empty() && rows_between(rows, above.top(), piece.y).len() > 1
    };
    let mut parts = vec![stack];
    let cuts: [&Cut<'_>; 3] = [&is_wide, &starts_anew, &starts_row];
    for is_cut in cuts {
        let cut = |part: StackedText| if row_of(&part).len() > 1 { part.cut(is_cut) } else { vec![part] };
        parts = parts.into_iter().flat_map(cut).collect();
    }
    parts
}

/// The rows of a cell that is merged down its column: rules part them elsewhere, but not here.
fn merged_rows(
    stack: &StackedText,
    all: &[StackedText],
    rows: &[LayoutRow],
    page: &PageLayout,
) -> Option<std::ops::Range<usize>> {
    let span = stack.cell().span;
    let top = page.rules_at(span).filter(|&y| y < stack.top()).reduce(f32::max)?;
    let bottom = page.rules_at(span).filter(|&y| y > stack.last().y).reduce(f32::min)?;
    let margin = stack.last().size * REACH;
    let within = rows_between(rows, top + margin, bottom - margin);
    let is_parted =
        |pair: &[LayoutRow]| page.rules.iter().any(|rule| pair[0].top < rule.y && rule.y < pair[1].top);
    let shares_box = |other: &&StackedText| {
        top < other.last().y && other.last().y < bottom && other.last().span.overlaps(span)
    };
    let is_merged = within.len() > 1
        && rows[within.start].top < stack.bottom()
        && stack.top() < rows[within.end - 1].bottom
        && rows[within.clone()].windows(2).all(is_parted)
        && all.iter().filter(shares_box).count() == 1;
    is_merged.then_some(within)
}

/// Gives a row that has no label the lines just above and below it, between which its amounts are centred.
fn adopt_labels(rows: &mut [LayoutRow], others: &mut Vec<StackedText>, page: &PageLayout) {
    let is_label = |cell: &Cell| {
        cell.text.starts_with(char::is_alphabetic)
            || cell.text.contains(' ') && !is_amount(&cell.text) && !cell.text.starts_with('(')
    };
    others.sort_by(|a, b| a.top().total_cmp(&b.top()));
    let mut is_adopted = vec![false; others.len()];
    for row in rows.iter_mut().filter(|row| page.is_evenly_spaced && !row.cells.iter().any(is_label)) {
        let start = row.cells.iter().map(|cell| cell.span.left).fold(f32::MAX, f32::min);
        let near = others.partition_point(|one| one.top() < row.top - 1.5)
            ..others.partition_point(|one| one.top() < row.bottom + 1.0);
        let near: Vec<_> =
            near.filter(|&at| !is_adopted[at] && others[at].last().span.right <= start).collect();
        let pieces: Vec<_> = near.iter().flat_map(|&at| others[at].pieces.clone()).collect();
        if pieces.first().is_some_and(|first| first.y < row.top)
            && pieces.last().is_some_and(|last| last.y > row.bottom)
        {
            row.cells.push(StackedText { pieces, is_amount: false }.cell());
            near.into_iter().for_each(|at| is_adopted[at] = true);
        }
    }
    let mut is_adopted = is_adopted.into_iter();
    others.retain(|_| is_adopted.next() == Some(false));
}

/// The page's lines from the top down, each with the number of its first piece.
pub(super) fn lines(page: PageLayout) -> Vec<(usize, Vec<Cell>)> {
    let (amounts, texts): (Vec<_>, Vec<_>) = stacks(&page).into_iter().partition(|stack| stack.is_amount);
    let mut rows = level(amounts);
    let texts: Vec<_> = texts.into_iter().flat_map(|stack| one_for_each_row(stack, &rows)).collect();
    let mut others = Vec::new();
    for stack in &texts {
        let own = rows_between(&rows, stack.top(), stack.bottom());
        let own = merged_rows(stack, &texts, &rows, &page).unwrap_or(own);
        if own.is_empty() {
            others.extend(stack.cut(|_, _| true));
        }
        for at in own {
            rows[at].cells.push(stack.cell());
        }
    }
    adopt_labels(&mut rows, &mut others, &page);
    rows.extend(level(others));
    rows.sort_by(|a, b| a.top.total_cmp(&b.top));
    let in_order = |mut row: LayoutRow| {
        row.cells.sort_by(|a, b| a.span.left.total_cmp(&b.span.left));
        (row.number, row.cells)
    };
    rows.into_iter().map(in_order).collect()
}
