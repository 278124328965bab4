//! Joins a page's letters into runs of text, and marks each figure that may not be what it seems.

use gas_tariff_model::Error;
use hayro_interpret::kurbo::{Rect, Vec2};

use super::drawing::{Drawing, Letter};
use crate::source::layout::{PageLayout, RuledLine, TextRun, by_amounts};
use crate::source::{Flaw, MAX_CELLS, Span, within};
use crate::words::{may_go_on_raised, tidy};

/// A gap of this share of the type's size is a space...
const SPACE: f32 = 0.16;
/// ...and one of this share parts two cells.
const GUTTER: f32 = 0.62;
const LONGEST_MARK: usize = 4;

fn is_digit(letter: &TextRun) -> bool {
    letter.text.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether two letters that follow each other in a figure were not set together.
fn are_uneven(last: &TextRun, next: &TextRun) -> bool {
    let is_in_figure = |letter: &TextRun| is_digit(letter) || letter.text == "." || letter.text == ",";
    let least = if is_digit(last) { (last.span.right - last.span.left) * 0.7 } else { last.size * 0.15 };
    is_in_figure(last)
        && is_in_figure(next)
        && ((last.size - next.size).abs() > last.size * 0.05
            || (last.y - next.y).abs() > last.size * 0.08
            || next.span.left - last.span.left < least)
}

/// Joins the letters of one baseline, which are in order, into runs of text.
fn runs(letters: &[TextRun], walls: &[Rect]) -> Vec<TextRun> {
    let mut runs: Vec<TextRun> = Vec::new();
    let mut before: Option<&TextRun> = None;
    for letter in letters {
        let is_between = |last: &TextRun, wall: &Rect| {
            (last.span.middle()..letter.span.middle()).contains(&(wall.center().x as f32))
                && (wall.y0..wall.y1).contains(&f64::from(letter.y - letter.size / 3.0))
        };
        let gap = |last: &TextRun| (letter.span.left - last.span.right) / last.size;
        match runs.last_mut().zip(before) {
            // Bold type is sometimes drawn twice.
            Some((_, last))
                if letter.text == last.text && letter.span.left - last.span.left < last.size * 0.1 =>
            {
                continue;
            }
            Some((run, last)) if gap(last) <= GUTTER && !walls.iter().any(|wall| is_between(last, wall)) => {
                run.text += if gap(last) > SPACE { " " } else { "" };
                run.text += &letter.text;
                run.span = run.span.with(letter.span);
                let has_raised_cents = letter.flaw.is_some() && may_go_on_raised(&run.text);
                if has_raised_cents || gap(last) <= SPACE && are_uneven(last, letter) {
                    run.flaw = Some(Flaw::Uneven);
                }
            }
            _ => runs.push(letter.clone()),
        }
        before = Some(letter);
    }
    let tidied = runs.into_iter().map(|run| TextRun { text: tidy(&run.text), ..run });
    tidied.filter(|run| !run.text.is_empty()).collect()
}

/// Drops the small, raised marks of footnotes from letters that are in order down the page.
/// A digit that had digits raised after it is left with a flaw.
fn drop_marks(letters: &mut Vec<TextRun>) {
    let mut is_mark = vec![false; letters.len()];
    for at in 0..letters.len() {
        let first = letters[at].clone();
        let is_base = |base: &TextRun| {
            (-0.2..0.35).contains(&((first.span.left - base.span.right) / base.size))
                && first.size < base.size * 0.9
                && (0.1..0.8).contains(&((base.y - first.y) / base.size))
        };
        let lower = letters.partition_point(|other| other.y < first.y + first.size * 0.1);
        let mut near = letters[lower..].iter().take_while(|other| other.y < first.y + first.size * 1.6);
        let Some(base) = near.position(is_base).map(|base| lower + base) else { continue };
        let is_joined = |pair: &&[TextRun]| {
            pair[0].y == pair[1].y && pair[1].span.left - pair[0].span.right < pair[0].size * SPACE * 2.0
        };
        let length = 1 + letters[at..].windows(2).take(LONGEST_MARK).take_while(is_joined).count();
        if length <= LONGEST_MARK {
            is_mark[at..at + length].fill(true);
            let is_after_figure = is_digit(&letters[base]) || letters[base].text == ".";
            letters[base].flaw = (is_digit(&first) && is_after_figure).then_some(Flaw::Uneven);
        }
    }
    let mut is_mark = is_mark.into_iter();
    letters.retain(|_| is_mark.next() == Some(false));
}

/// Cells that are centred on different numbers of lines make a band of baselines that are all close.
/// Each letter stays with the one before it that is level with it, so a slightly skewed line holds together.
fn baselines(band: &[TextRun]) -> Vec<Vec<TextRun>> {
    let mut lines: Vec<Vec<TextRun>> = Vec::new();
    for letter in band {
        let distance = |line: &Vec<TextRun>| {
            let last = &line[line.len() - 1];
            (last.y - letter.y).abs() / last.size.max(letter.size)
        };
        let nearest = lines
            .iter_mut()
            .filter(|line| distance(line) < 0.45)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        match nearest {
            Some(line) => line.push(letter.clone()),
            None => lines.push(vec![letter.clone()]),
        }
    }
    lines.sort_by(|a, b| a[0].y.total_cmp(&b[0].y));
    lines
}

/// The runs on each baseline, from the top down.
fn lines(mut letters: Vec<TextRun>, walls: &[Rect]) -> Vec<Vec<TextRun>> {
    letters.sort_by(|a, b| a.y.total_cmp(&b.y).then(a.span.left.total_cmp(&b.span.left)));
    drop_marks(&mut letters);
    let mut lines = Vec::new();
    for band in letters.chunk_by_mut(|above, below| below.y - above.y < below.size.max(above.size) * 0.45) {
        band.sort_by(|a, b| a.span.left.total_cmp(&b.span.left));
        lines.extend(baselines(band).iter().map(|letters| by_amounts(runs(letters, walls))));
    }
    lines.retain(|line| !line.is_empty());
    lines
}

/// Gives a hidden run to the text that is over it or next to it. If there is none, it stands by itself.
fn add_hidden(lines: &mut Vec<Vec<TextRun>>, hidden: TextRun) {
    let gap = |run: &TextRun| (run.span.left - hidden.span.right).max(hidden.span.left - run.span.right);
    let is_level = |run: &TextRun| (run.y - hidden.y).abs() < run.size.max(hidden.size) * 0.7;
    let near = lines.iter_mut().flatten().filter(|run| is_level(run) && gap(run) <= run.size * GUTTER * 2.0);
    let near = near.filter(|run| run.flaw != Some(Flaw::Hidden));
    if let Some(run) = near.min_by(|a, b| gap(a).total_cmp(&gap(b))) {
        (run.span, run.flaw) = (run.span.with(hidden.span), Some(Flaw::Replaces(hidden.text)));
        return;
    }
    let hidden = TextRun { flaw: Some(Flaw::Hidden), ..hidden };
    match lines.iter_mut().find(|line| (line[0].y - hidden.y).abs() < hidden.size * 0.45) {
        Some(line) => line.insert(line.partition_point(|run| run.span.left < hidden.span.left), hidden),
        None => lines.insert(lines.partition_point(|line| line[0].y < hidden.y), vec![hidden]),
    }
}

pub fn laid_out(drawing: &Drawing, number: usize) -> Result<PageLayout, Error> {
    let turn = drawing.upright();
    let drawn = drawing.lines.iter().map(|&line| turn.transform_rect_bbox(line));
    let (across, walls): (Vec<_>, Vec<_>) = drawn.partition(|line| line.width() > line.height());
    let span = |left: f64, right: f64| Span { left: left as f32, right: right as f32 };
    let mut page = PageLayout::default();
    page.rules = across
        .iter()
        .map(|line| RuledLine { span: span(line.x0, line.x1), y: line.center().y as f32 })
        .collect();

    // What runs another way is a watermark or a margin's note.
    let is_upright = |letter: &&Letter| (turn * Vec2::from_angle(letter.angle).to_point()).x > 0.98;
    let (mut shown, mut hidden) = (Vec::new(), Vec::new());
    for letter in drawing.letters.iter().filter(|letter| !letter.text.trim().is_empty()).filter(is_upright) {
        let (start, end) = (turn * letter.start, turn * letter.end);
        let (span, y, size) = (span(start.x, end.x), start.y as f32, letter.size as f32);
        let strikes = |rule: &RuledLine| {
            (0.18..0.45).contains(&((y - rule.y) / size))
                && (rule.span.left..rule.span.right).contains(&span.middle())
        };
        let is_hidden = letter.is_hidden || page.rules.iter().any(strikes);
        let piece = TextRun { text: letter.text.clone(), span, y, size, number, flaw: None };
        if is_hidden { &mut hidden } else { &mut shown }.push(piece);
    }
    let mut all = lines(shown, &walls);
    lines(hidden, &walls).into_iter().flatten().for_each(|run| add_hidden(&mut all, run));
    for line in all {
        within(line.len(), MAX_CELLS, "columns")?;
        page.add_line(line);
    }
    Ok(page)
}
