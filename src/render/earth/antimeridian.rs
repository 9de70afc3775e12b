//! Cutting lines and polygons at 180 degrees of longitude, as RFC 7946 asks.

use super::Point;

/// The corners of the world, anticlockwise. Corner `k` is at position `k` on its border.
const WORLD: [Point; 4] = [[180.0, -90.0], [180.0, 90.0], [-180.0, 90.0], [-180.0, -90.0]];

/// The parts of a line that do not cross, each of two or more points.
pub(in crate::render) fn split_line(line: &[Point]) -> Vec<Vec<Point>> {
    let mut parts = cut(line);
    parts.retain(|part| part.len() > 1);
    parts
}

/// The polygons on the left of a closed ring. Only a `vast` region can lie outside its ring.
pub(super) fn split_ring(ring: Vec<Point>, vast: bool) -> Vec<Vec<Vec<Point>>> {
    let mut parts = cut(&ring);
    let world = || closed(WORLD.to_vec());
    let Some(mut last) = parts.pop() else { return vec![vec![world()]] };
    if parts.is_empty() {
        return vec![if vast && area(&ring) < 0.0 { vec![world(), ring] } else { vec![ring] }];
    }
    // The ring began in the middle of a part.
    last.extend(parts.swap_remove(0).into_iter().skip(1));
    parts.push(last);
    let mut polygons = Vec::new();
    while let Some(first) = parts.pop() {
        polygons.push(vec![close_along_border(first, &mut parts)]);
    }
    polygons.retain(|polygon| polygon[0].len() > 3);
    polygons
}

/// A step of more than 180 degrees goes the short way, across the antimeridian.
fn cut(line: &[Point]) -> Vec<Vec<Point>> {
    let mut parts = Vec::new();
    let mut part = Vec::<Point>::new();
    for &next in line {
        if let Some(&here) = part.last().filter(|here| (next[0] - here[0]).abs() > 180.0) {
            let side = 180f64.copysign(here[0]);
            let before = (side - here[0]).abs();
            let after = (side + next[0]).abs();
            let share = if before > 0.0 { before / (before + after) } else { 0.0 };
            let latitude = here[1] + share * (next[1] - here[1]);
            part.push([side, latitude]);
            parts.push(std::mem::replace(&mut part, vec![[-side, latitude]]));
        }
        part.push(next);
    }
    parts.extend((!part.is_empty()).then_some(part));
    parts.iter_mut().for_each(Vec::dedup);
    parts
}

/// From each end, follows the world's border anticlockwise to the next start, until back at its own.
fn close_along_border(mut ring: Vec<Point>, parts: &mut Vec<Vec<Point>>) -> Vec<Point> {
    loop {
        let here = border_position(ring[ring.len() - 1]);
        let ahead = |part: &[Point]| (border_position(part[0]) - here).rem_euclid(4.0);
        let next = (0..parts.len())
            .filter(|&index| ahead(&parts[index]) < ahead(&ring))
            .min_by(|&a, &b| ahead(&parts[a]).total_cmp(&ahead(&parts[b])));
        let there = here + ahead(next.map_or(&ring, |index| &parts[index]));
        ring.extend((here as usize + 1..there.ceil() as usize).map(|corner| WORLD[corner % 4]));
        match next {
            Some(index) => ring.extend(parts.swap_remove(index)),
            None => return closed(ring),
        }
    }
}

fn border_position([longitude, latitude]: Point) -> f64 {
    if longitude > 0.0 { 0.5 + latitude / 180.0 } else { 2.5 - latitude / 180.0 }
}

fn closed(mut ring: Vec<Point>) -> Vec<Point> {
    ring.push(ring[0]);
    ring.dedup();
    ring
}

/// Twice the area of a closed ring, negative if it runs clockwise.
pub(in crate::render) fn area(ring: &[Point]) -> f64 {
    ring.windows(2).map(|side| (side[0][0] - side[1][0]) * (side[0][1] + side[1][1])).sum()
}
