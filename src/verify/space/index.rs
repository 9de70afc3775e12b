//! A tree of boxes over the sites, in three coordinates.
//!
//! Each box is halved across its longest side. An R-tree's bulk loading cuts across every axis in
//! turn, which makes queries slow on the long, thin instances that routes give.

use rayon::prelude::*;

/// Fewer sites than this are not worth a thread of their own.
const SITES_A_THREAD: usize = 4096;

/// A radius is widened by this factor for the range that it cuts from a chord, which outweighs all rounding.
const WIDENING: f64 = 1.0 + 1e-6;

/// Sites in a box that is not halved again.
const LEAF: usize = 8;

/// A point, and how far rounding may have moved it.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) coordinates: [f64; 3],
    pub(super) error: f64,
}

/// Two radii around a site: what is nearer than `inner` is surely in range, and what is farther than
/// `outer` surely is not. Both leave room for the rounding of a distance.
#[derive(Clone, Copy)]
pub(super) struct Bubble {
    pub(super) center: [f64; 3],
    pub(super) inner: f64,
    pub(super) outer: f64,
}

impl Bubble {
    /// Whether the point is in range, if the distance alone settles that.
    #[inline]
    pub(super) fn settles(&self, point: &Position) -> Option<bool> {
        let offset = minus(point.coordinates, self.center);
        let distance = dot(offset, offset).sqrt();
        let inside = distance + point.error < self.inner;
        let outside = distance - point.error > self.outer;
        (inside || outside).then_some(inside)
    }
}

/// The lowest and the highest corner.
type Bounds = [[f64; 3]; 2];

pub(super) struct Index {
    /// Each box's sites are a range of these, and its halves are the halves of that range.
    entries: Vec<(Bubble, u32)>,
    /// Where each site is among the entries.
    slots: Vec<u32>,
    /// A box, and then as many for its first half as for its second, in the same way.
    boxes: Vec<Bounds>,
}

impl Index {
    pub(super) fn new(count: usize, bubble: impl Fn(u32) -> Bubble + Sync) -> Self {
        let sites = (0..count as u32).into_par_iter().with_min_len(SITES_A_THREAD);
        let mut entries: Vec<(Bubble, u32)> = sites.map(|site| (bubble(site), site)).collect();
        let leaves = entries.len().div_ceil(LEAF).next_power_of_two();
        let mut boxes = vec![[[0.0; 3]; 2]; 2 * leaves - 1];
        build(&mut entries, &mut boxes);
        let mut slots = vec![0; entries.len()];
        (0..).zip(&entries).for_each(|(slot, entry)| slots[entry.1 as usize] = slot);
        Self { entries, slots, boxes }
    }

    pub(super) fn bubble(&self, site: u32) -> &Bubble {
        &self.entries[self.slots[site as usize] as usize].0
    }

    /// Visits at least the sites whose outer radius holds the point.
    pub(super) fn near_point(&self, point: &Position, mut visit: impl FnMut(u32, &Bubble)) {
        let least = point.coordinates.map(|x| x - point.error);
        let most = point.coordinates.map(|x| x + point.error);
        let meets = |[low, high]: &Bounds| (0..3).all(|k| low[k] <= most[k] && least[k] <= high[k]);
        descend(&self.boxes, &self.entries, &meets, &mut visit);
    }

    /// Visits at least the sites whose outer ball meets a set. `meets` says whether a ball may.
    pub(super) fn near_set(
        &self,
        meets: impl Fn([f64; 3], f64) -> bool,
        mut visit: impl FnMut(u32),
    ) {
        let meets_box = |&[low, high]: &Bounds| {
            let diagonal = minus(high, low);
            let center = std::array::from_fn(|k| low[k].midpoint(high[k]));
            meets(center, dot(diagonal, diagonal).sqrt() / 2.0)
        };
        descend(&self.boxes, &self.entries, &meets_box, &mut |site, bubble| {
            if meets(bubble.center, bubble.outer) {
                visit(site);
            }
        });
    }

    /// Visits at least the sites whose outer radius comes within `sag` of the chord, each with the shares of
    /// the chord between which it may do so.
    pub(super) fn near_chord(
        &self,
        ends: [Position; 2],
        sag: f64,
        mut visit: impl FnMut(u32, [f64; 2]),
    ) {
        // The tests below round about as often again as the ends did.
        let pad = sag + 4.0 * (ends[0].error + ends[1].error);
        let start = ends[0].coordinates;
        let step = minus(ends[1].coordinates, start);
        let meets = |[low, high]: &Bounds| {
            let [mut from, mut to] = [0.0f64, 1.0f64];
            for k in 0..3 {
                let below = low[k] - start[k] - pad;
                let above = high[k] - start[k] + pad;
                if step[k] != 0.0 {
                    let a = below / step[k];
                    let b = above / step[k];
                    from = from.max(a.min(b));
                    to = to.min(a.max(b));
                } else if below > 0.0 || above < 0.0 {
                    return false;
                }
            }
            from <= to
        };
        let length2 = dot(step, step).max(f64::MIN_POSITIVE);
        descend(&self.boxes, &self.entries, &meets, &mut |site, bubble| {
            let offset = minus(bubble.center, start);
            let foot = dot(offset, step) / length2;
            let across = minus(offset, step.map(|x| x * foot.clamp(0.0, 1.0)));
            let radius = bubble.outer + pad;
            if dot(across, across).sqrt() <= radius {
                let across = minus(offset, step.map(|x| x * foot));
                let half = (((radius * WIDENING).powi(2) - dot(across, across)) / length2).sqrt();
                let range = [foot - half, foot + half].map(|share| share.clamp(0.0, 1.0));
                visit(site, if range[0] <= range[1] { range } else { [0.0, 1.0] });
            }
        });
    }
}

/// The depth is the logarithm of the number of sites.
fn descend(
    boxes: &[Bounds],
    entries: &[(Bubble, u32)],
    meets: &impl Fn(&Bounds) -> bool,
    visit: &mut impl FnMut(u32, &Bubble),
) {
    if !meets(&boxes[0]) {
        return;
    }
    if entries.len() <= LEAF {
        return entries.iter().for_each(|(bubble, site)| visit(*site, bubble));
    }
    let (left, right) = entries.split_at(entries.len() / 2);
    let (left_boxes, right_boxes) = boxes[1..].split_at(boxes.len() / 2);
    descend(left_boxes, left, meets, visit);
    descend(right_boxes, right, meets, visit);
}

fn build(entries: &mut [(Bubble, u32)], boxes: &mut [Bounds]) {
    if entries.len() <= LEAF {
        boxes[0] = hull(entries.iter().map(|(Bubble { center, outer, .. }, _)| {
            [center.map(|x| (x - outer).next_down()), center.map(|x| (x + outer).next_up())]
        }));
        return;
    }
    let [low, high] = hull(entries.iter().map(|(bubble, _)| [bubble.center; 2]));
    let sides = minus(high, low);
    let axis = (1..3).fold(0, |longest, k| if sides[k] > sides[longest] { k } else { longest });
    let half = entries.len() / 2;
    entries.select_nth_unstable_by(half, |a, b| a.0.center[axis].total_cmp(&b.0.center[axis]));
    let (left, right) = entries.split_at_mut(half);
    let middle = boxes.len() / 2;
    let (left_boxes, right_boxes) = boxes[1..].split_at_mut(middle);
    if half >= SITES_A_THREAD {
        rayon::join(|| build(left, left_boxes), || build(right, right_boxes));
    } else {
        build(left, left_boxes);
        build(right, right_boxes);
    }
    boxes[0] = hull([boxes[1], boxes[1 + middle]].into_iter());
}

fn hull(boxes: impl Iterator<Item = Bounds>) -> Bounds {
    let mut low = [f64::INFINITY; 3];
    let mut high = [f64::NEG_INFINITY; 3];
    for [least, most] in boxes {
        for k in 0..3 {
            low[k] = low[k].min(least[k]);
            high[k] = high[k].max(most[k]);
        }
    }
    [low, high]
}

#[inline]
pub(super) fn minus(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    std::array::from_fn(|k| a[k] - b[k])
}

#[inline]
pub(super) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.into_iter().zip(b).map(|(x, y)| x * y).sum()
}
