//! The shapes of which regions and reaches are made.

use super::cell::{Cell, Frame};
use super::piece::Linear;
use super::polygon::Polygon;
use super::segment::Segment;
use crate::geometry::bubbles::Bubble;
use crate::geometry::geodesic::{dot, minus};
use crate::model::Network;

/// In metres, the largest cell on the Earth in which a distance is taken for a plane.
const LARGEST_CELL: f64 = 5e5;

/// A cell this many times the size of a capsule learns nothing from its outline.
const TOO_LARGE: f64 = 8.0;

/// All within a `width` of something. Its outlines lie whole `step`s from that.
pub(super) enum Part {
    /// A disc is that of a segment of no length.
    Capsule {
        segment: Segment,
        width: f64,
        step: f64,
    },
    Polygon {
        polygon: Box<Polygon>,
        width: f64,
        step: f64,
    },
    Everything,
}

/// What a shape holds of a cell.
#[derive(Clone, Copy)]
pub(super) enum View {
    /// All, or nothing.
    Settled(bool),
    Line(Linear),
    Unknown,
}

impl View {
    /// Of a distance's excess.
    pub(super) fn of(excess: Linear, frame: &Frame) -> Self {
        if frame.radius == 0.0 {
            return Self::Settled(excess.value <= 0.0);
        }
        let is_far = excess.value.abs() > frame.radius + excess.below;
        match excess.settles() {
            _ if is_far => Self::Settled(excess.value < 0.0),
            _ if frame.is_round() && frame.radius > LARGEST_CELL => Self::Unknown,
            verdict => verdict.map_or(Self::Line(excess), Self::Settled),
        }
    }

    pub(super) fn verdict(self) -> Option<bool> {
        if let Self::Settled(verdict) = self { Some(verdict) } else { None }
    }
}

impl Part {
    /// That of its outline so many `steps` out. For a polygon it takes and gives the sides that are near.
    pub(super) fn view(&self, cell: &Cell, steps: f64, near: Option<&[u32]>) -> (View, Vec<u32>) {
        let frame = &cell.frame;
        match self {
            Self::Everything => (View::Settled(true), Vec::new()),
            Self::Polygon { polygon, width, step } => {
                polygon.view(cell, frame.is_round(), width + steps * step, near)
            }
            Self::Capsule { segment, width, step } => {
                let width = width + steps * step;
                let is_large = frame.radius > TOO_LARGE * (width + segment.half_length)
                    || (frame.is_round()
                        && frame.radius > LARGEST_CELL
                        && segment.half_length > 0.0);
                let view = match segment.may_meet(frame, width) && width > 0.0 {
                    false => View::Settled(false),
                    true if is_large => View::Unknown,
                    true => View::of(segment.excess(frame, width), frame),
                };
                (view, Vec::new())
            }
        }
    }

    /// For a part of a region.
    pub(super) fn bubble(&self, network: &Network) -> Bubble {
        let (segments, width) = match self {
            Self::Capsule { segment, width, .. } => (std::slice::from_ref(segment), *width),
            Self::Polygon { polygon, .. } => (&polygon.sides[..], 0.0),
            Self::Everything => (&[][..], f64::INFINITY),
        };
        let share = (segments.len() as f64).recip();
        let center = std::array::from_fn(|axis| {
            segments.iter().map(|segment| share * segment.middle()[axis]).sum()
        });
        let farthest = |segment: &Segment| {
            let offset = minus(segment.middle(), center);
            dot(offset, offset).sqrt() + segment.half_length
        };
        let size = segments.iter().map(farthest).fold(0.0, f64::max);
        // The ground inside a border bulges out from it, and a vast one may hold the greater part of the Earth.
        let is_vast = network.earth().is_some() && size > 2.0 * LARGEST_CELL;
        let outer = if is_vast { 100.0 * LARGEST_CELL } else { 1.01 * (size + width) };
        Bubble { center, inner: 0.0, outer }
    }
}
