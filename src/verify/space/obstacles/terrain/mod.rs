//! The glides from a leg to a site, and the ground under them.
//!
//! The *depth* of a point of a glide is the more of two numbers of steps: how far it is below the ground plus the
//! clearance, and the ground's doubt. An outline allows some depth. A fan keeps only the patches that may be
//! deeper, and hands them down to its halves.

mod blocked;
mod fan;
mod lattice;
mod peaks;
mod window;

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::way::Ways;
use super::{ALLOWANCE, Clear, Inquiry, Undecided};
use crate::model::{Glide, Terrain};
use crate::verify::space::Measures;
use fan::{Bound, Descent, Fan, Patch, Scene};
use lattice::Lattice;

/// The step of the ground's doubt.
const DOUBT_STEP: f64 = 1e-5;

pub(super) struct Relief<'a> {
    lattices: Vec<Lattice<'a>>,
    ratio: f64,
    clearance: f64,
    /// The step of a height.
    step: f64,
}

impl<'a> Relief<'a> {
    pub(super) fn new(terrain: &'a Terrain, glide: &Glide, measures: &Measures) -> Self {
        Self {
            lattices: terrain.sheets().iter().map(Lattice::new).collect(),
            ratio: glide.ratio(),
            clearance: glide.clearance(),
            step: measures.height_step(glide),
        }
    }

    /// The parts of a range whose glides are nowhere too deep.
    pub(super) fn clear(&self, ways: &Ways, range: [f64; 2], inquiry: &mut Inquiry) -> Clear {
        let first = Descent::new(self, ways, range[0]);
        let last = (range[0] < range[1]).then(|| Descent::new(self, ways, range[1]));
        let scene = Scene::new(self, ways, [&first, last.as_ref().unwrap_or(&first)]);
        let limits = [inquiry.strict, inquiry.loose].map(|k| ALLOWANCE + k);
        let mut sweep = Sweep { scene: &scene, limits, inquiry };
        let whole = |descent: &Descent| Patch::along(descent, [0.0, 1.0]);
        let Some(last) = last else {
            let is_clear = sweep.deepest(&first, [whole(&first)])?.0 <= limits[0];
            return Ok(Vec::from_iter(is_clear.then_some(range)));
        };
        let patch = whole(&first).up_to(&whole(&last));
        let ends = [sweep.sounded(first, [patch.edge(0)])?, sweep.sounded(last, [patch.edge(1)])?];
        sweep.halve(ends, patch)
    }
}

/// A glide, with the depth and the share of a deep point on it.
struct Sounded {
    descent: Descent,
    depth: f64,
    share: f64,
}

struct Sweep<'a> {
    scene: &'a Scene<'a>,
    /// What is deeper than the first may be called blocked, and what is no deeper than the second clear.
    limits: [f64; 2],
    inquiry: &'a mut Inquiry,
}

impl Sweep<'_> {
    fn halve(&mut self, ends: [Rc<Sounded>; 2], whole: Patch) -> Clear {
        let [strict, loose] = self.limits;
        let mut fans = vec![(ends, vec![whole])];
        let mut found = Vec::new();
        while let Some(([a, b], mut patches)) = fans.pop() {
            let [from, to] = [a.descent.at, b.descent.at];
            let at = from.midpoint(to);
            self.inquiry.spend(at)?;
            if self.inquiry.needs_all && a.depth.max(b.depth) > strict {
                return Ok(Vec::new());
            }
            // No share lies between two neighbouring numbers.
            if at == from || at == to {
                match [a.depth <= strict, b.depth <= strict] {
                    [true, true] => found.push([from, to]),
                    [true, false] => found.push([from; 2]),
                    [false, true] => found.push([to; 2]),
                    [false, false] => {}
                }
                continue;
            }
            let fan = Fan::new(self.scene, [&a.descent, &b.descent]);
            let shallower = a.depth.min(b.depth);
            if shallower <= loose {
                patches = self.sift(&fan, patches)?;
                if patches.is_empty() {
                    found.push([from, to]);
                    continue;
                }
            }
            let middle = Descent::new(self.scene.relief, self.scene.ways, at);
            // A ridge may lead from one deep point to the other, or either may have a like point opposite.
            let mut crossings = [[a.share, b.share], [a.share; 2], [b.share; 2]].into_iter();
            if shallower > strict && crossings.any(|shares| fan.is_barred(&middle, shares, strict))
            {
                continue;
            }
            let edges =
                Vec::from_iter(patches.iter().map(|patch| Patch::along(&middle, patch.shares)));
            let middle = self.sounded(middle, edges.iter().copied())?;
            let pairs = || patches.iter().zip(&edges);
            fans.push((
                [middle.clone(), b],
                pairs().map(|(patch, edge)| edge.up_to(patch)).collect(),
            ));
            fans.push(([a, middle], pairs().map(|(patch, edge)| patch.up_to(edge)).collect()));
        }
        Ok(found)
    }

    /// What is left of the patches once all is dropped that is shown to be clear. One is halved while it is
    /// longer than wide, and its bound too rough to tell.
    fn sift(&mut self, fan: &Fan, mut patches: Vec<Patch>) -> Result<Vec<Patch>, Undecided> {
        let [strict, loose] = self.limits;
        let mut left = Vec::new();
        while let Some(patch) = patches.pop() {
            self.inquiry.spend(fan.ends[0].at)?;
            let Bound { depth, near } = fan.bound(&patch, loose);
            if depth <= loose {
                continue;
            }
            let is_sharp = |near| {
                let likely = fan.likely_depth(&patch, near);
                depth - likely <= (likely - loose).max((loose - strict) / 8.0)
            };
            if fan.is_long(&patch) && !near.is_some_and(is_sharp) && patch.has_halves() {
                patches.extend(fan.halves(&patch));
            } else {
                left.push(patch);
            }
        }
        Ok(left)
    }

    fn sounded(
        &mut self,
        descent: Descent,
        parts: impl IntoIterator<Item = Patch>,
    ) -> Result<Rc<Sounded>, Undecided> {
        let (depth, share) = self.deepest(&descent, parts)?;
        Ok(Rc::new(Sounded { descent, depth, share }))
    }

    /// The depth and the share of a point on some parts of a glide. If it is within the strict limit, then all
    /// are within the middle of the band. Otherwise it is past that limit by half as much as any, unless the first
    /// such point will do.
    fn deepest(
        &mut self,
        descent: &Descent,
        parts: impl IntoIterator<Item = Patch>,
    ) -> Result<(f64, f64), Undecided> {
        let [strict, loose] = self.limits;
        let enough = strict.midpoint(loose);
        let fan = Fan::new(self.scene, [descent; 2]);
        let depth_at = |share: f64, offset| (self.scene.depth(offset, descent.level(share)), share);
        let sound = |share: f64| depth_at(share, descent.offset(share));
        let deeper = |a: (f64, f64), b: (f64, f64)| if b.0 > a.0 { b } else { a };
        // The ground is met most often at an end.
        let mut best = deeper(sound(0.0), sound(1.0));
        if descent.way.length == 0.0 {
            return Ok(best);
        }
        let mut waiting = BinaryHeap::new();
        let mut fresh = Vec::from_iter(parts);
        while !(self.inquiry.needs_all && best.0 > strict) {
            for patch in fresh.drain(..) {
                self.inquiry.spend(descent.at)?;
                let bound = fan.bound(&patch, enough);
                waiting.extend((bound.depth > enough).then_some(Waiting { bound, patch }));
            }
            let Some(Waiting { bound, patch }) = waiting.pop() else { break };
            if let Some([_, along, _]) = bound.near {
                let [from, to] = patch.shares;
                best = deeper(best, sound((from + along * (to - from)).clamp(from, to)));
            }
            if best.0 > strict && 2.0 * (best.0 - strict) >= bound.depth - strict {
                break;
            }
            if !patch.has_halves() {
                return Err(Undecided(descent.at));
            }
            let halves @ [_, second] = fan.halves(&patch);
            best = deeper(best, depth_at(second.shares[0], second.corners[0]));
            fresh.extend(halves);
        }
        Ok(best)
    }
}

/// A part of a glide, in the order of its bound.
struct Waiting {
    bound: Bound,
    patch: Patch,
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.depth.total_cmp(&other.bound.depth)
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}
