//! Points and straight segments in two coordinates, in floating point.

pub(super) type Point = [f64; 2];
pub(super) type Side = [Point; 2];

/// The same meridian, within half a turn of another.
pub(super) fn near(longitude: f64, other: f64) -> f64 {
    longitude - 360.0 * ((longitude - other) / 360.0).round()
}

/// Positive if the point is on the left of the side.
pub(super) fn cross([a, b]: Side, point: Point) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}

pub(super) fn distance(point: Point, [a, b]: Side) -> f64 {
    let step = [b[0] - a[0], b[1] - a[1]];
    let offset = [point[0] - a[0], point[1] - a[1]];
    let square = (step[0] * step[0] + step[1] * step[1]).max(f64::MIN_POSITIVE);
    let foot = ((offset[0] * step[0] + offset[1] * step[1]) / square).clamp(0.0, 1.0);
    (offset[0] - foot * step[0]).hypot(offset[1] - foot * step[1])
}

/// The least distance between two straight segments.
pub(super) fn separation(first: Side, second: Side) -> f64 {
    let straddles = |side: Side, [p, q]: Side| (cross(side, p) < 0.0) != (cross(side, q) < 0.0);
    let [[a, b], [p, q]] = [first, second];
    let boxes_meet =
        (0..2).all(|k| a[k].min(b[k]) <= p[k].max(q[k]) && p[k].min(q[k]) <= a[k].max(b[k]));
    if boxes_meet && straddles(first, second) && straddles(second, first) {
        return 0.0;
    }
    distance(a, second).min(distance(b, second)).min(distance(p, first)).min(distance(q, first))
}

/// The lowest and the highest corner.
pub(super) fn box_around<'a>(points: impl Iterator<Item = &'a Point>) -> [Point; 2] {
    let mut low = [f64::INFINITY; 2];
    let mut high = [f64::NEG_INFINITY; 2];
    for point in points {
        for k in 0..2 {
            low[k] = low[k].min(point[k]);
            high[k] = high[k].max(point[k]);
        }
    }
    [low, high]
}

/// The distance from a point to a triangle, which may have no area.
pub(super) fn distance_to_triangle(point: Point, triangle: [Point; 3]) -> f64 {
    if is_within(point, triangle) {
        return 0.0;
    }
    sides_of(triangle).map(|side| distance(point, side)).fold(f64::INFINITY, f64::min)
}

/// The same from a segment.
pub(super) fn separation_from_triangle(side: Side, triangle: [Point; 3]) -> f64 {
    if is_within(side[0], triangle) {
        return 0.0;
    }
    sides_of(triangle).map(|other| separation(side, other)).fold(f64::INFINITY, f64::min)
}

fn sides_of([a, b, c]: [Point; 3]) -> impl Iterator<Item = Side> {
    [[a, b], [b, c], [c, a]].into_iter()
}

/// A triangle that is as thin as its rounding holds nothing. All of it is that near a side.
fn is_within(point: Point, triangle @ [a, b, c]: [Point; 3]) -> bool {
    let area = cross([a, b], c);
    let size = |[p, q]: Side| (p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2);
    sides_of(triangle).all(|side| (cross(side, point) > 0.0) == (area > 0.0))
        && area.abs() > 8.0 * f64::EPSILON * sides_of(triangle).map(size).sum::<f64>()
}
