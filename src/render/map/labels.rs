//! Names on a map, placed so that they do not overlap.

use rstar::primitives::Rectangle;
use rstar::{AABB, RTree};

use super::frame::Frame;
use crate::render::Point;
use crate::render::text::plain;

pub(super) const FONT_SIZE: f64 = 12.0;

/// A generous mean width of a character, as a share of the font size.
pub(super) const CHARACTER_WIDTH: f64 = 0.58;

/// Longer names are cut. Hovering shows them whole.
const LONGEST: usize = 28;

/// Pixels from a point to the box of its label, sideways and up or down.
const OFFSET: Point = [0.5 * FONT_SIZE, 0.2 * FONT_SIZE];

/// Half the size of what labels keep off around a dot. It is less than the offset, so that a row of
/// dots can have labels.
const DOT: Point = [4.0, 2.0];

#[derive(Clone)]
pub(super) struct Label {
    pub(super) at: Point,
    pub(super) text: String,
    pub(super) is_left: bool,
    pub(super) is_below: bool,
    /// Whether it names a site that was passed over.
    pub(super) is_minor: bool,
}

impl Label {
    /// Above and to the right of a pixel.
    pub(super) fn beside(at: Point, text: String) -> Self {
        Self { at, text, is_left: false, is_below: false, is_minor: false }
    }

    pub(super) fn of_site(at: Point, id: &str) -> Self {
        let mut text: String = plain(id).chars().take(LONGEST).collect();
        text.extend((text.len() < plain(id).len()).then_some('…'));
        Self::beside(at, text)
    }

    /// Two opposite corners, on a map that is enlarged while its letters are not.
    fn corners(&self, zoom: f64) -> [Point; 2] {
        let width = |letter: char| match letter {
            '\u{2e80}'.. => 1.0,
            _ if letter.is_uppercase() || letter.is_numeric() => 1.25 * CHARACTER_WIDTH,
            _ => CHARACTER_WIDTH,
        };
        let size = [0.5 + self.text.chars().map(width).sum::<f64>(), 1.15].map(|x| x * FONT_SIZE);
        let way = [self.is_left, !self.is_below].map(|back| if back { -1.0 } else { 1.0 });
        [0.0, 1.0]
            .map(|far| [0, 1].map(|k| self.at[k] * zoom + way[k] * (OFFSET[k] + far * size[k])))
    }
}

/// The room that is left for labels, at one zoom.
pub(super) struct Room<'a> {
    frame: &'a Frame,
    zoom: f64,
    taken: RTree<Rectangle<Point>>,
}

impl<'a> Room<'a> {
    pub(super) fn new(frame: &'a Frame, zoom: f64, dots: &[Point]) -> Self {
        let square =
            |at: &Point| [-1.0, 1.0].map(|way| [0, 1].map(|k| at[k] * zoom + way * DOT[k]));
        let squares = dots.iter().map(square).map(|[low, high]| Rectangle::from_corners(low, high));
        Self { frame, zoom, taken: RTree::bulk_load(squares.collect()) }
    }

    pub(super) fn keep_off(&mut self, label: &Label) {
        let [near, far] = label.corners(self.zoom);
        self.taken.insert(Rectangle::from_corners(near, far));
    }

    /// The label at the first free corner of its point, if one is.
    pub(super) fn place(&mut self, label: &Label) -> Option<Label> {
        let mut label = label.clone();
        let fits = (0..4).any(|corner| {
            label.is_left = corner % 2 == 1;
            label.is_below = corner >= 2;
            let corners = label.corners(self.zoom);
            let area = AABB::from_corners(corners[0], corners[1]);
            corners.iter().all(|corner| self.frame.holds(corner.map(|x| x / self.zoom)))
                && self.taken.locate_in_envelope_intersecting(area).next().is_none()
        });
        fits.then_some(label).inspect(|label| self.keep_off(label))
    }
}
