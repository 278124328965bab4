//! The text of a PDF, and the lines that rule its tables. `hayro` interprets the pages.

use std::f64::consts::FRAC_PI_2;
use std::io::{self, Read};

use flate2::bufread::ZlibDecoder;
use gas_tariff_model::Error;
use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::dict::keys::CONTENTS;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Stream};
use hayro_interpret::hayro_syntax::{DecryptionError, Filter, LoadPdfError, Pdf};
use hayro_interpret::kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape, Vec2};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, SoftMask, TransformExt, interpret_page,
};

use super::layout::{PageLayout, RuledLine, TextRun};
use super::{Alignment, MAX_CELLS, MAX_PAGES, Notice, Span, TextLine, layout, within};
use crate::error::NoticeError;
use crate::words::tidy;

/// A glyph is drawn on a square of this many units.
const EM: f64 = 1000.0;
/// A gap of this share of the type's size is a space...
const SPACE: f32 = 0.16;
/// ...and one of this share parts two cells.
const GUTTER: f32 = 0.62;
/// In points. A filled shape that is thinner than this is a line.
const THIN: f64 = 2.5;
const MOST_LETTERS_ON_A_PAGE: usize = 50_000;
/// A page with more lines than this is a map, and the rest of them are ignored.
const MOST_RULES_ON_A_PAGE: usize = 5000;
/// A page with a picture and fewer letters than this is a scan, perhaps with a stamp on it.
const FEW_LETTERS: usize = 120;
/// The share of a page's height that holds its running head, and its foot.
const MARGIN: f32 = 0.1;
const MOST_PAGES_RUN_ON: usize = 10;
const UNKNOWN: &str = "\u{fffd}";

/// One glyph, and where its baseline starts and ends.
struct Letter {
    text: String,
    start: Point,
    end: Point,
    size: f64,
    angle: f64,
}

#[derive(Default)]
struct Drawing {
    letters: Vec<Letter>,
    /// Thin, straight lines, as the boxes around them.
    lines: Vec<Rect>,
    has_picture: bool,
}

impl Drawing {
    fn add_line(&mut self, area: Rect) {
        let (thickness, length) = (area.width().min(area.height()), area.width().max(area.height()));
        if thickness < THIN && length > THIN * 2.0 && self.lines.len() < MOST_RULES_ON_A_PAGE {
            self.lines.push(area);
        }
    }

    /// What turns the page so that most of its text runs to the right.
    fn upright(&self) -> Affine {
        let quarter = |letter: &Letter| ((letter.angle / FRAC_PI_2).round() as i32).rem_euclid(4);
        let typical =
            (0..4).max_by_key(|&turn| self.letters.iter().filter(|one| quarter(one) == turn).count());
        Affine::rotate(-f64::from(typical.unwrap_or(0)) * FRAC_PI_2)
    }
}

impl<'a> Device<'a> for Drawing {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        for glyph in run.glyphs().iter().take(MOST_LETTERS_ON_A_PAGE + 1 - self.letters.len()) {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(letter)) => letter.into(),
                Some(BfString::String(letters)) => letters,
                None => UNKNOWN.into(),
            };
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(_) => None,
            };
            let place = props.transform * glyph.transform();
            let start = place * Point::ZERO;
            let end = place * Point::new(advance.map_or(EM / 2.0, f64::from), 0.0);
            let (along, up) = (place * Point::new(EM, 0.0) - start, place * Point::new(0.0, EM) - start);
            if start.is_finite() && end.is_finite() && up.is_finite() && up.length() > 0.5 {
                self.letters.push(Letter { text, start, end, size: up.length(), angle: along.atan2() });
            }
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let path = props.transform * path;
        if matches!(mode, DrawMode::Fill(_)) {
            for shape in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
                self.add_line(shape.bounding_box());
            }
        } else {
            path.segments().for_each(|segment| self.add_line(segment.bounding_box()));
        }
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.has_picture = true;
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}

/// Joins the letters of one baseline, which are in order, into runs of text.
fn runs(letters: &[TextRun], walls: &[Rect]) -> Vec<TextRun> {
    let mut runs: Vec<TextRun> = Vec::new();
    let mut before: Option<&TextRun> = None;
    for letter in letters {
        let (Some(run), Some(last)) = (runs.last_mut(), before) else {
            runs.push(letter.clone());
            before = Some(letter);
            continue;
        };
        let gap = (letter.span.left - last.span.right) / last.size;
        // Bold type is sometimes drawn twice.
        let is_repeat = letter.text == last.text && letter.span.left - last.span.left < last.size * 0.1;
        if is_repeat {
            continue;
        }
        let is_between = |wall: &Rect| {
            (last.span.middle()..letter.span.middle()).contains(&(wall.center().x as f32))
                && (wall.y0..wall.y1).contains(&f64::from(letter.y - letter.size / 3.0))
        };
        if gap > GUTTER || walls.iter().any(is_between) {
            runs.push(letter.clone());
        } else {
            run.text += if gap > SPACE { " " } else { "" };
            run.text += &letter.text;
            run.span = run.span.with(letter.span);
        }
        before = Some(letter);
    }
    let tidied = runs.into_iter().map(|run| TextRun { text: tidy(&run.text), ..run });
    tidied.filter(|run| !run.text.is_empty()).collect()
}

/// Drops the raised marks of footnotes, and what is struck out.
/// The letters are in the order of their drawing.
fn drop_marks(letters: &mut Vec<TextRun>, rules: &[RuledLine]) {
    letters.dedup_by(|letter, before| {
        let is_near = (-0.2..1.5).contains(&((letter.span.left - before.span.right) / before.size));
        is_near
            && letter.size < before.size * 0.9
            && (0.1..0.8).contains(&((before.y - letter.y) / before.size))
    });
    letters.retain(|letter| {
        let strikes = |rule: &RuledLine| {
            (0.18..0.45).contains(&((letter.y - rule.y) / letter.size)) && rule.span.overlaps(letter.span)
        };
        !rules.iter().any(strikes)
    });
}

fn laid_out(drawing: &Drawing, number: usize) -> Result<PageLayout, Error> {
    let turn = drawing.upright();
    let lines = drawing.lines.iter().map(|&line| turn.transform_rect_bbox(line));
    let (across, walls): (Vec<_>, Vec<_>) = lines.partition(|line| line.width() > line.height());
    let span = |left: f64, right: f64| Span { left: left as f32, right: right as f32 };
    let mut page = PageLayout::default();
    page.rules = across
        .iter()
        .map(|line| RuledLine { span: span(line.x0, line.x1), y: line.center().y as f32 })
        .collect();

    // What runs another way is a watermark or a margin's note.
    let is_upright = |letter: &&Letter| (turn * Vec2::from_angle(letter.angle).to_point()).x > 0.98;
    let piece = |letter: &Letter| {
        let (start, end) = (turn * letter.start, turn * letter.end);
        TextRun {
            text: letter.text.clone(),
            span: span(start.x, end.x),
            y: start.y as f32,
            size: letter.size as f32,
            number,
        }
    };
    let inked = drawing.letters.iter().filter(|letter| !letter.text.trim().is_empty());
    let mut letters: Vec<_> = inked.filter(is_upright).map(piece).collect();
    drop_marks(&mut letters, &page.rules);
    letters.sort_by(|a, b| a.y.total_cmp(&b.y));
    for line in letters.chunk_by_mut(|above, below| below.y - above.y < below.size.max(above.size) * 0.45) {
        line.sort_by(|a, b| a.span.left.total_cmp(&b.span.left));
        for pieces in baselines(line).iter().map(|letters| layout::by_amounts(runs(letters, &walls))) {
            within(pieces.len(), MAX_CELLS, "columns")?;
            page.add_line(pieces);
        }
    }
    Ok(page)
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

/// The lines of some pages, each of which is given with its height. A row that a page breaks is joined up.
fn lines_of(pages: Vec<(PageLayout, f32)>) -> Vec<TextLine> {
    let mut runs: Vec<PageLayout> = Vec::new();
    let mut foot = 0.0;
    for (at, (mut page, height)) in pages.into_iter().enumerate() {
        page.drop_numbers_outside(height * MARGIN, height * (1.0 - MARGIN));
        let mut body = page.clone();
        body.keep_between(height * MARGIN, f32::MAX);
        let mut before = runs.last().filter(|_| at % MOST_PAGES_RUN_ON > 0).cloned().unwrap_or_default();
        before.keep_between(f32::MIN, foot);
        foot = height * (1.0 - MARGIN);
        if before.is_finished_by(&body) {
            foot += before.run_on(body);
            runs.pop();
            runs.push(before);
        } else {
            runs.push(page);
        }
    }
    let line = |(number, cells)| TextLine::new(format!("Page {number}"), cells, Alignment::Exact);
    runs.into_iter().flat_map(layout::lines).map(line).collect()
}

/// `hayro` makes what it can of a page's compressed contents, and does not say if they were damaged.
fn is_damaged(page: &Dict<'_>) -> bool {
    const MOST_CHECKED_BYTES: u64 = 64 << 20;
    let parts = page.get::<Array<'_>>(CONTENTS).into_iter().flat_map(|parts| parts.iter::<Stream<'_>>());
    page.get::<Stream<'_>>(CONTENTS).into_iter().chain(parts).any(|stream| {
        let packed = stream.raw_data();
        let mut unpacked = ZlibDecoder::new(&*packed).take(MOST_CHECKED_BYTES);
        matches!(stream.filters().first(), Some(Filter::FlateDecode))
            && !packed.is_empty()
            && io::copy(&mut unpacked, &mut io::sink()).is_err()
    })
}

pub(super) fn read(bytes: &[u8]) -> Result<Notice, Error> {
    let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(
            DecryptionError::PasswordProtected | DecryptionError::UnsupportedAlgorithm,
        ) => NoticeError::Locked,
        _ => NoticeError::Damaged,
    })?;
    within(pdf.pages().len(), MAX_PAGES, "pages")?;
    let cache = InterpreterCache::new();
    let (mut pages, mut picture_pages, mut damaged_pages) = (Vec::new(), Vec::new(), Vec::new());
    let (mut letters, mut unknown) = (0, 0);

    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let top_down = page.initial_transform(true).to_kurbo();
        let mut context = Context::new(top_down, area, &cache, pdf.xref(), InterpreterSettings::default());
        let mut drawing = Drawing::default();
        interpret_page(page, &mut context, &mut drawing);
        within(drawing.letters.len(), MOST_LETTERS_ON_A_PAGE, "letters on a page")?;
        letters += drawing.letters.len();
        unknown += drawing.letters.iter().filter(|letter| letter.text == UNKNOWN).count();
        if drawing.has_picture && drawing.letters.len() < FEW_LETTERS {
            picture_pages.push(number);
        }
        damaged_pages.extend(is_damaged(page.raw()).then_some(number));
        pages.push((laid_out(&drawing, number)?, height));
    }
    // A reader makes what it can of a file that was cut short, which may be only its first pages.
    let is_whole = memchr::memmem::rfind(bytes, b"%%EOF").is_some_and(|at| bytes.len() - at < 4096);
    if !is_whole || pdf.pages().is_empty() || letters == 0 && !damaged_pages.is_empty() {
        Err(NoticeError::Damaged.into())
    } else if letters == 0 {
        Err(NoticeError::Scan.into())
    } else if unknown * 2 > letters {
        Err(NoticeError::Unmapped.into())
    } else {
        Ok(Notice { picture_pages, damaged_pages, ..Notice::of(lines_of(pages))? })
    }
}
