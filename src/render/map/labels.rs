//! Names on a map, placed so that they do not overlap.

use super::frame::Frame;
use crate::render::Point;
use crate::render::text::plain;

pub(super) const FONT_SIZE: f64 = 12.0;

/// A generous mean width of a character, as a share of the font size.
pub(super) const CHARACTER_WIDTH: f64 = 0.58;

/// Longer names are cut. Hovering shows them whole.
const LONGEST: usize = 28;

pub(super) struct Label {
    pub(super) at: Point,
    pub(super) text: String,
    pub(super) is_left: bool,
    pub(super) is_below: bool,
}

impl Label {
    /// Above and to the right of a pixel.
    pub(super) fn beside(at: Point, text: String) -> Self {
        Self { at, text, is_left: false, is_below: false }
    }

    pub(super) fn of_site(at: Point, id: &str) -> Self {
        let mut text: String = plain(id).chars().take(LONGEST).collect();
        text.extend((text.len() < plain(id).len()).then_some('…'));
        Self::beside(at, text)
    }

    /// The top left and bottom right corners.
    fn corners(&self) -> [Point; 2] {
        let width = (self.text.chars().count() as f64 * CHARACTER_WIDTH + 0.6) * FONT_SIZE;
        let height = 1.3 * FONT_SIZE;
        let left = self.at[0] - if self.is_left { width } else { 0.0 };
        let top = self.at[1] - if self.is_below { 0.0 } else { height };
        [[left, top], [left + width, top + height]]
    }
}

/// Gives each label in turn the first free corner of its point, and drops those that find none.
pub(super) fn arrange(labels: impl IntoIterator<Item = Label>, frame: &Frame) -> Vec<Label> {
    let mut placed: Vec<Label> = Vec::new();
    for mut label in labels {
        let fits = (0..4).any(|corner| {
            (label.is_left, label.is_below) = (corner % 2 == 1, corner >= 2);
            let [low, high] = label.corners();
            let is_clear = |[other_low, other_high]: [Point; 2]| {
                (0..2).any(|axis| high[axis] <= other_low[axis] || other_high[axis] <= low[axis])
            };
            frame.holds(low) && frame.holds(high) && placed.iter().map(Label::corners).all(is_clear)
        });
        placed.extend(fits.then_some(label));
    }
    placed
}
