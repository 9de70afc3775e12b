//! A name on a map: where it lies from its point, and the room that it takes.

use super::frame::Bounds;
use crate::render::Point;
use crate::render::text::plain;

pub(super) const FONT_SIZE: f64 = 12.0;

/// A generous mean width of a character, as a share of the font size.
pub(super) const CHARACTER_WIDTH: f64 = 0.58;

/// Pixels from the top of a line of text to its bottom.
pub(super) const HEIGHT: f64 = 12.0;

/// Longer names are cut. Hovering shows them whole.
const LONGEST: usize = 28;

/// Pixels from a point to a label beside it, the best place first.
const NEAR: [Point; 8] = [
    [5.5, -4.0],
    [-5.5, -4.0],
    [5.5, 4.0],
    [-5.5, 4.0],
    [8.0, 0.0],
    [-8.0, 0.0],
    [0.0, -8.0],
    [0.0, 8.0],
];

/// Pixels from a point to a label further off, to which a line leads, and the directions of each.
const FAR: [f64; 5] = [19.0, 30.0, 44.0, 60.0, 80.0];
const DIRECTIONS: u32 = 12;

/// What a label names, in the order in which they are drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Grid,
    Town,
    Route,
    /// A site that was passed over.
    Minor,
    Site,
}

#[derive(Clone, PartialEq)]
pub(super) struct Label {
    pub(super) kind: Kind,
    /// The pixel that it names.
    pub(super) at: Point,
    pub(super) text: String,
    /// Degrees by which it is turned about that pixel, clockwise.
    pub(super) angle: f64,
    /// From there to the nearest corner or side of the text, which does not grow with the zoom.
    pub(super) offset: Point,
}

impl Label {
    pub(super) fn new(kind: Kind, at: Point, name: &str) -> Self {
        let mut text: String = plain(name).chars().take(LONGEST).collect();
        text.extend((text.len() < plain(name).len()).then_some('…'));
        Self { kind, at, text, angle: 0.0, offset: NEAR[0] }
    }

    /// The label at each place beside its point.
    pub(super) fn near(&self) -> impl Iterator<Item = Self> {
        NEAR.into_iter().map(|offset| Self { offset, ..self.clone() })
    }

    /// The label at each place further off, the nearest first. Only a chosen site's goes very far.
    pub(super) fn far(&self) -> impl Iterator<Item = Self> {
        let rings = match self.kind {
            Kind::Site => FAR.len(),
            // A long name would pass for that of a dot beside it.
            Kind::Minor if self.width() > FAR[2] => 0,
            _ => 2,
        };
        FAR.into_iter().take(rings).flat_map(move |length| {
            (0..DIRECTIONS).map(move |step| {
                let (sin, cos) = f64::from(step * 360 / DIRECTIONS).to_radians().sin_cos();
                Self { offset: [cos, -sin].map(|x| (x * length).round()), ..self.clone() }
            })
        })
    }

    /// Whether a line leads to it from its point.
    pub(super) fn has_leader(&self) -> bool {
        self.offset[0].hypot(self.offset[1]) > FAR[0] - 2.0
    }

    /// In pixels, in the widest of the usual fonts.
    pub(super) fn width(&self) -> f64 {
        let width = |letter: char| match letter {
            '\u{2e80}'.. | 'm' | 'w' | 'M' | 'W' | '…' => 1.03,
            'i' | 'j' | 'l' | 'I' | 'J' | ' ' | '.' | ',' | '\'' => 0.37,
            'f' | 'r' | 't' | '-' | '(' | ')' | '°' => 0.49,
            _ if letter.is_uppercase() => 0.78,
            _ => 0.69,
        };
        let weight = if self.kind == Kind::Site { 1.0 } else { 0.88 };
        weight * FONT_SIZE * self.text.chars().map(width).sum::<f64>()
    }

    /// What the text fills, along it and across it, in pixels from its point.
    pub(super) fn bounds(&self) -> Bounds {
        let size = [self.width(), HEIGHT];
        [0, 1].map(|k| match self.offset[k] {
            0.0 => [-size[k] / 2.0, size[k] / 2.0],
            back if back < 0.0 => [back - size[k], back],
            ahead => [ahead, ahead + size[k]],
        })
    }

    /// The map's pixel at such a place, on a map that is enlarged while its letters are not.
    pub(super) fn pixel(&self, [along, across]: Point, zoom: f64) -> Point {
        let (sin, cos) = self.angle.to_radians().sin_cos();
        let turned = [along * cos - across * sin, along * sin + across * cos];
        [0, 1].map(|k| self.at[k] + turned[k] / zoom)
    }

    /// The other way round.
    pub(super) fn place(&self, pixel: Point, zoom: f64) -> Point {
        let (sin, cos) = self.angle.to_radians().sin_cos();
        let [right, down] = [0, 1].map(|k| (pixel[k] - self.at[k]) * zoom);
        [right * cos + down * sin, down * cos - right * sin]
    }

    /// The pixels at the corners of such bounds.
    pub(super) fn corners(&self, [along, across]: Bounds, zoom: f64) -> [Point; 4] {
        [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[a, b]| self.pixel([along[a], across[b]], zoom))
    }
}
