//! The text of a PDF, and the lines that rule its tables. `hayro` interprets the pages.

mod drawing;
mod letters;

use std::io::{self, Read};

use drawing::{Drawing, MOST_LETTERS, UNKNOWN};
use flate2::bufread::ZlibDecoder;
use gas_tariff_model::Error;
use hayro_interpret::hayro_syntax::object::dict::keys::CONTENTS;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Stream};
use hayro_interpret::hayro_syntax::{DecryptionError, Filter, LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{Context, InterpreterCache, InterpreterSettings, TransformExt, interpret_page};
use letters::laid_out;

use super::layout::PageLayout;
use super::{Alignment, MAX_PAGES, Source, TextLine, layout, within};
use crate::error::NoticeError;

/// A page with a picture and fewer letters than this is a scan, perhaps with a stamp on it.
const FEW_LETTERS: usize = 120;
/// The share of a page's height that holds its running head, and its foot.
const MARGIN: f32 = 0.1;
const MOST_PAGES_RUN_ON: usize = 10;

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

pub(super) fn read(bytes: &[u8]) -> Result<Source, Error> {
    let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(
            DecryptionError::PasswordProtected | DecryptionError::UnsupportedAlgorithm,
        ) => NoticeError::Locked,
        _ => NoticeError::Damaged,
    })?;
    within(pdf.pages().len(), MAX_PAGES, "pages")?;
    let cache = InterpreterCache::new();
    let (mut pages, mut picture_pages, mut damaged_pages) = (Vec::new(), Vec::new(), Vec::new());
    let (mut letters, mut unknown, mut scanned_pages) = (0, 0, Vec::new());

    for (number, page) in (1..).zip(pdf.pages().iter()) {
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let top_down = page.initial_transform(true).to_kurbo();
        let mut context = Context::new(top_down, area, &cache, pdf.xref(), InterpreterSettings::default());
        let mut drawing = Drawing::default();
        interpret_page(page, &mut context, &mut drawing);
        within(drawing.letters.len(), MOST_LETTERS, "letters on a page")?;
        letters += drawing.letters.len();
        unknown += drawing.letters.iter().filter(|letter| letter.text == UNKNOWN).count();
        if drawing.has_picture && drawing.letters.len() < FEW_LETTERS {
            picture_pages.push(number);
        }
        let hidden = drawing.letters.iter().filter(|letter| letter.is_hidden).count();
        if drawing.has_picture && hidden * 2 > drawing.letters.len() {
            drawing.letters.iter_mut().for_each(|letter| letter.is_hidden = false);
            scanned_pages.push(number);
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
        Ok(Source {
            has_pages: true,
            picture_pages,
            scanned_pages,
            damaged_pages,
            ..Source::of(lines_of(pages))?
        })
    }
}
