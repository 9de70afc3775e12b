//! Lines of pixels, joined where they meet and rid of the points that do not show.

use std::collections::HashMap;

use super::clip::between;
use crate::render::Point;

/// Of the lines that meet at a point, so many are looked at for the straightest way on.
const MOST_WAYS: usize = 8;

/// A line is simplified in runs of so many points, which bounds the work for each.
const RUN: usize = 128;

pub(super) fn distance(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// Joins lines that share an end, in any order and direction. At a fork the straightest way wins.
pub(super) fn chained(mut lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    lines.retain(|line| line.len() > 1);
    let key = |point: Point| point.map(f64::to_bits);
    let mut ends = HashMap::<[u64; 2], Vec<usize>>::new();
    for (index, line) in lines.iter().enumerate() {
        for end in [line[0], line[line.len() - 1]] {
            ends.entry(key(end)).or_default().push(index);
        }
    }
    let mut chains = Vec::new();
    for first in 0..lines.len() {
        let mut chain = std::mem::take(&mut lines[first]);
        for _ in 0..2 {
            chain.reverse();
            while let [.., before, end] = chain[..] {
                let Some(ways) = ends.get_mut(&key(end)) else { break };
                while ways.pop_if(|way| lines[*way].is_empty()).is_some() {}
                let bend = |way: usize| {
                    let line = &lines[way];
                    let next = if line[0] == end { line[1] } else { line[line.len() - 2] };
                    let [a, b] = [0, 1].map(|k| end[k] - before[k]);
                    let [c, d] = [0, 1].map(|k| next[k] - end[k]);
                    (a * d - b * c).atan2(a * c + b * d).abs()
                };
                let free = ways.iter().rev().take(MOST_WAYS).filter(|&&way| !lines[way].is_empty());
                let Some(&way) = free.min_by(|&&a, &&b| bend(a).total_cmp(&bend(b))) else { break };
                let mut line = std::mem::take(&mut lines[way]);
                if line[0] != end {
                    line.reverse();
                }
                chain.extend(&line[1..]);
            }
        }
        chains.extend((!chain.is_empty()).then_some(chain));
    }
    chains
}

/// Those of a line's points that keep it within `tolerance` of itself, by Douglas and Peucker's method.
pub(super) fn simplified(line: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept = Vec::from_iter(line.first().copied());
    let last = line.len().saturating_sub(1);
    let starts = (0..last).step_by(RUN).rev();
    let mut runs: Vec<[usize; 2]> = starts.map(|from| [from, last.min(from + RUN)]).collect();
    while let Some([from, to]) = runs.pop() {
        let offsets = (from + 1..to).map(|k| (k, offset(line[k], [line[from], line[to]])));
        match offsets.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|far| far.1 > tolerance) {
            Some((furthest, _)) => runs.extend([[furthest, to], [from, furthest]]),
            None => kept.push(line[to]),
        }
    }
    kept
}

/// How far a point is from a segment.
fn offset(point: Point, [from, to]: [Point; 2]) -> f64 {
    let along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
    let share = along / distance(from, to).powi(2).max(f64::MIN_POSITIVE);
    distance(point, between(from, to, share.clamp(0.0, 1.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_street_goes_straight_over_a_crossing_and_needs_only_its_ends() {
        let arms = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.01], [0.0, -1.0]];
        let streets = chained(arms.iter().map(|&end| vec![[0.0, 0.0], end]).collect());
        let ends: Vec<_> = streets.iter().map(|street| simplified(street, 0.1)).collect();
        assert_eq!(ends, [[arms[2], arms[0]], [arms[3], arms[1]]]);
        assert_eq!(simplified(&streets[0], 0.001).len(), 3);
    }

    #[test]
    fn a_closed_line_keeps_its_corners() {
        let square = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [0.0, 0.0]];
        assert_eq!(simplified(&square, 0.1), [&square[..1], &square[2..]].concat());
    }
}
