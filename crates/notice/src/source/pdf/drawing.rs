//! What a PDF's page draws: its letters, its ruled lines, and the shapes that may hide a letter.

use std::f64::consts::FRAC_PI_2;

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
};

pub const MOST_LETTERS: usize = 50_000;
pub const UNKNOWN: &str = "\u{fffd}";
/// A glyph is drawn on a square of this many units.
const EM: f64 = 1000.0;
/// In points. A filled shape that is thinner than this is a line.
const THIN: f64 = 2.5;
/// A page with more lines or shapes than this is a map, and the rest of them are ignored.
const MOST_SHAPES: usize = 5000;
/// Colours that are this close, out of 255, cannot be told apart.
const FAINT: u8 = 16;

type Colour = [u8; 4];

/// One glyph, and where its baseline starts and ends.
pub struct Letter {
    pub text: String,
    pub start: Point,
    pub end: Point,
    pub size: f64,
    pub angle: f64,
    pub is_hidden: bool,
    middle: Point,
}

#[derive(Default)]
pub struct Drawing {
    pub letters: Vec<Letter>,
    /// Thin, straight lines, as the boxes around them.
    pub lines: Vec<Rect>,
    pub has_picture: bool,
    /// The filled shapes so far. A pattern has no colour.
    grounds: Vec<(Rect, Option<Colour>)>,
    clips: Vec<Rect>,
    /// For each open group, whether what is under it shows through.
    groups: Vec<bool>,
}

fn colour_of(paint: &Paint<'_>) -> Option<Colour> {
    match paint {
        Paint::Color(colour) => Some(colour.to_rgba().to_rgba8()),
        Paint::Pattern(_) => None,
    }
}

impl Drawing {
    fn add_line(&mut self, area: Rect) {
        let (thickness, length) = (area.width().min(area.height()), area.width().max(area.height()));
        if thickness < THIN && length > THIN * 2.0 && self.lines.len() < MOST_SHAPES {
            self.lines.push(area);
        }
    }

    /// A solid box hides the letters that were drawn under it, and is the ground of later ones.
    fn add_box(&mut self, path: &BezPath, props: &DrawProps<'_>) {
        let (bounds, colour) = (path.bounding_box(), colour_of(&props.paint));
        let is_solid = colour.is_none_or(|colour| colour[3] > u8::MAX - FAINT)
            && props.blend_mode == BlendMode::Normal
            && props.soft_mask.is_none()
            && !self.groups.contains(&true);
        let is_box = (0.7..1.1).contains(&(path.area().abs() / bounds.area()));
        let area = self.clips.last().map_or(bounds, |clip| clip.intersect(bounds));
        if is_solid && is_box && area.width().min(area.height()) >= THIN && self.grounds.len() < MOST_SHAPES {
            self.letters.iter_mut().for_each(|letter| letter.is_hidden |= area.contains(letter.middle));
            self.grounds.push((area, colour));
        }
    }

    fn shows(&self, ink: Option<Colour>, at: Point) -> bool {
        let ground = self.grounds.iter().rfind(|(area, _)| area.contains(at));
        let ground = ground.map_or((!self.has_picture).then_some([u8::MAX; 4]), |&(_, colour)| colour);
        let is_faint = |ink: Colour| {
            ink[3] < FAINT
                || ground.is_some_and(|ground| (0..3).all(|at| ink[at].abs_diff(ground[at]) < FAINT))
        };
        !ink.is_some_and(is_faint) && self.clips.last().is_none_or(|clip| clip.contains(at))
    }

    /// What turns the page so that most of its text runs to the right.
    pub fn upright(&self) -> Affine {
        let quarter = |letter: &Letter| ((letter.angle / FRAC_PI_2).round() as i32).rem_euclid(4);
        let typical =
            (0..4).max_by_key(|&turn| self.letters.iter().filter(|one| quarter(one) == turn).count());
        Affine::rotate(-f64::from(typical.unwrap_or(0)) * FRAC_PI_2)
    }
}

impl<'a> Device<'a> for Drawing {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let ink = colour_of(&props.paint);
        for glyph in run.glyphs().iter().take(MOST_LETTERS + 1 - self.letters.len()) {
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
                let middle = start.midpoint(end) + up / 3.0;
                let is_hidden = matches!(mode, DrawMode::Invisible) || !self.shows(ink, middle);
                let (size, angle) = (up.length(), along.atan2());
                self.letters.push(Letter { text, start, end, size, angle, is_hidden, middle });
            }
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let path = props.transform * path;
        if matches!(mode, DrawMode::Fill(_) | DrawMode::FillAndStroke(..)) {
            self.add_box(&path, &props);
        }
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

    fn push_clip_path(&mut self, clip: &ClipPath) {
        let bounds = clip.path.bounding_box();
        self.clips.push(self.clips.last().map_or(bounds, |outer| outer.intersect(bounds)));
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, mask: Option<SoftMask<'a>>, blend: BlendMode) {
        self.groups.push(opacity < 1.0 || mask.is_some() || blend != BlendMode::Normal);
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}
