//! The shadow of one side of a fence, in a plane with the site at its origin.
//!
//! What lies within a distance of a side is convex, and so is its shadow. That is the union of a few simple
//! shapes, so on a line it runs from the first of their starts to the last of their ends.

use super::ways::{Pair, between, cross, inner, minus, norm};

/// The points whose inner product with a normal is at least some value.
type HalfPlane = (Pair, f64);

/// The shares of a `line` from which the way to the origin comes within `margin` of a side.
pub(super) fn of_side([a, b]: [Pair; 2], margin: f64, line: [Pair; 2]) -> Option<[f64; 2]> {
    let along = minus(b, a);
    let length = norm(along);
    let foot = (-inner(a, along) / (length * length).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    if norm(between([a, b], foot)) <= margin {
        return Some([0.0, 1.0]);
    }
    let across = left(along);
    let beside = || {
        let sides = [across, flipped(across)].map(|out| (out, inner(out, a) - margin * length));
        within(
            line,
            [sides[0], sides[1], (along, inner(along, a)), (flipped(along), -inner(along, b))],
        )
    };
    // A side that points at the origin hides no more than its nearer end does.
    let turn = cross(a, b);
    let behind = || {
        let [a, b] = if turn > 0.0 { [a, b] } else { [b, a] };
        let away = left(minus(a, b));
        within(line, [(left(a), 0.0), (flipped(left(b)), 0.0), (away, inner(away, a))])
    };
    let of_middle = [
        (length > 0.0).then(beside).flatten(),
        (turn.abs() > margin * norm(a).max(norm(b)) / 2.0).then(behind).flatten(),
    ];
    let of_ends = [a, b].map(|end| [in_disc(end, margin, line), behind_disc(end, margin, line)]);
    let parts = of_middle.iter().chain(of_ends.as_flattened()).flatten().copied();
    parts.reduce(|all, part| [all[0].min(part[0]), all[1].max(part[1])])
}

/// Whether a side may come within `margin` of the triangle of the origin and a line.
pub(super) fn may_meet(side: [Pair; 2], margin: f64, [start, end]: [Pair; 2]) -> bool {
    [start, end, minus(end, start)].into_iter().all(|edge| {
        let [a, b, p, q] = [side[0], side[1], start, end].map(|point| cross(edge, point));
        let room = margin * (edge[0].abs() + edge[1].abs());
        a.min(b) - room <= p.max(q).max(0.0) && p.min(q).min(0.0) <= a.max(b) + room
    })
}

fn in_disc(center: Pair, radius: f64, [start, end]: [Pair; 2]) -> Option<[f64; 2]> {
    let [along, offset] = [minus(end, start), minus(center, start)];
    let square = inner(along, along);
    if square < f64::MIN_POSITIVE {
        return (norm(offset) <= radius).then_some([0.0, 1.0]);
    }
    let foot = inner(offset, along) / square;
    let away = minus(offset, along.map(|x| foot * x));
    let half = ((radius * radius - inner(away, away)) / square).sqrt();
    (foot - half <= 1.0 && foot + half >= 0.0)
        .then(|| [foot - half, foot + half].map(|share| share.clamp(0.0, 1.0)))
}

/// Between the two tangents, and beyond the points at which they touch.
fn behind_disc(center: Pair, radius: f64, line: [Pair; 2]) -> Option<[f64; 2]> {
    let square = inner(center, center) - radius * radius;
    let inwards =
        |sign: f64| [0, 1].map(|k| radius * center[k] + sign * square.sqrt() * left(center)[k]);
    within(line, [(inwards(1.0), 0.0), (inwards(-1.0), 0.0), (center, square)])
}

/// The shares of a line that lie in all of some half-planes.
fn within<const N: usize>(line: [Pair; 2], planes: [HalfPlane; N]) -> Option<[f64; 2]> {
    planes.into_iter().try_fold([0.0f64, 1.0f64], |[from, to], (normal, least)| {
        let [start, end] = line.map(|point| inner(normal, point) - least);
        let range = match [start >= 0.0, end >= 0.0] {
            [true, true] => [from, to],
            [true, false] => [from, to.min(start / (start - end))],
            [false, true] => [from.max(start / (start - end)), to],
            [false, false] => return None,
        };
        (range[0] <= range[1]).then_some(range)
    })
}

fn left([x, y]: Pair) -> Pair {
    [-y, x]
}

fn flipped(pair: Pair) -> Pair {
    pair.map(|x| -x)
}
