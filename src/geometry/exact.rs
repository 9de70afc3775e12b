//! Hairlines in the plane, decided in fractions.
//!
//! Where one reach ends just as another begins, rounding could open a gap or hide one. Such ends
//! are rare, and are moved to the last number that the site reaches in exact arithmetic.

use num_rational::BigRational as Ratio;
use num_traits::{One, Signed, Zero};

use super::Span;
use super::wind::Placed;
use crate::model::{Shape, SiteId, sides};

/// Rounding moves the end of a span by less than this share of the segment and the reach together.
const WINDOW: f64 = 1e-13;

/// The exact end is sought within this many windows, which allows for a grazing reach.
const SEARCH: f64 = 1e4;

/// Corrects the ends of spans that lie a hair from an opposite end, or from a vertex.
pub(super) fn settle_hairlines<'a>(
    placed: impl Fn(SiteId) -> Placed<'a>,
    ends: [&[f64]; 2],
    spans: &mut [Span],
) {
    let mut exits: Vec<(f64, usize)> =
        spans.iter().map(|span| span.to).zip(0..).filter(|exit| exit.0 < 1.0).collect();
    exits.sort_unstable_by_key(|exit| exit.0.to_bits());
    let length: f64 = ends[0].iter().zip(ends[1]).map(|(a, b)| (a - b).abs()).sum();

    let window = |span: &Span| WINDOW * (1.0 + placed(span.site).reach().extent() / length);
    let mut pairs = Vec::new();
    for (index, span) in spans.iter().enumerate() {
        if span.from > 0.0 {
            let window = window(span);
            let later = &exits[exits.partition_point(|exit| exit.0 < span.from - window)..];
            let near = later.iter().take_while(|exit| exit.0 <= span.from + window);
            pairs.extend(
                near.filter(|exit| exit.1 != index).map(|exit| [Some(exit.1), Some(index)]),
            );
            pairs.extend((span.from <= window).then_some([None, Some(index)]));
        }
        pairs.extend(
            (span.to < 1.0 && 1.0 - span.to <= window(span)).then_some([Some(index), None]),
        );
    }
    let mut settled = std::collections::HashSet::new();
    for (side, index) in pairs.iter().flat_map(|pair| [(1.0, pair[0]), (-1.0, pair[1])]) {
        let Some(index) = index.filter(|&index| settled.insert((side > 0.0, index))) else {
            continue;
        };
        let span = spans[index];
        let end = if side > 0.0 { &mut spans[index].to } else { &mut spans[index].from };
        let within =
            [-side, side].map(|side| (*end + side * SEARCH * window(&span)).clamp(0.0, 1.0));
        let inside = within[0].clamp(span.from, span.to);
        *end = last_reached(&placed(span.site), ends, inside, within[1]).unwrap_or(*end);
    }
    // Only numbers count as points, so nothing lies between two that are neighbours.
    for [exit, entry] in pairs.into_iter().filter_map(|[exit, entry]| Some([exit?, entry?])) {
        if spans[exit].to.next_up() == spans[entry].from && spans[entry].from < 1.0 {
            spans[exit].to = spans[entry].from;
        }
    }
}

/// The last share that the site reaches between two, if it reaches the first and not the second.
fn last_reached(site: &Placed, ends: [&[f64]; 2], inside: f64, outside: f64) -> Option<f64> {
    let holds = |bits: u64| reaches(site, ends, f64::from_bits(bits));
    // Shares order as their bits do.
    let [mut inside, mut outside] = [inside, outside].map(|at| at.abs().to_bits());
    if !holds(inside) || holds(outside) {
        return None;
    }
    while inside.abs_diff(outside) > 1 {
        let middle = inside.midpoint(outside);
        if holds(middle) {
            inside = middle;
        } else {
            outside = middle;
        }
    }
    Some(f64::from_bits(inside))
}

fn ratio(value: f64) -> Ratio {
    Ratio::from_float(value).unwrap_or_default()
}

/// Whether the site reaches the point at share `at`. For a custom reach or an area it is `false`.
#[cold]
pub(super) fn reaches(site: &Placed, [start, end]: [&[f64]; 2], at: f64) -> bool {
    let factor = Ratio::one() + ratio(1e9).recip();
    let axes = start.iter().zip(end).zip(site.center());
    let point: Vec<Ratio> = axes
        .map(|((&a, &b), &c)| ratio(a) + ratio(at) * (ratio(b) - ratio(a)) - ratio(c))
        .collect();
    let sizes = point.iter().map(Signed::abs);
    match &site.reach().0 {
        Shape::Ball(r) => sizes.map(|x| x.pow(2)).sum::<Ratio>() <= (factor * ratio(*r)).pow(2),
        Shape::L1(r) => sizes.sum::<Ratio>() <= factor * ratio(*r),
        Shape::LInfinity(r) => sizes.max() <= Some(factor * ratio(*r)),
        Shape::Ellipse(ellipse) => {
            let [x, y] = [0, 1].map(|axis| &point[axis] - ratio(ellipse.offset[axis]));
            let [u, v] = ellipse.direction.map(ratio);
            let [a, b] = ellipse.semi_axes.map(ratio);
            let along = (&x * &u + &y * &v) / a;
            let across = (&y * &u - &x * &v) / b;
            along.pow(2) + across.pow(2) <= factor.pow(2) * (u.pow(2) + v.pow(2))
        }
        Shape::Polygon(corners) => {
            let [x, y] = [0, 1].map(|axis| {
                let sum: Ratio = corners.iter().map(|corner| ratio(corner[axis])).sum();
                let mean = sum / ratio(corners.len() as f64);
                (&point[axis] - &mean) / &factor + mean
            });
            sides(corners).all(|[p, q]| {
                let [px, py] = p.map(ratio);
                let [qx, qy] = q.map(ratio);
                (&x - &px) * (qy - &py) - (&y - &py) * (qx - &px) <= Ratio::zero()
            })
        }
        Shape::Unlimited => true,
        Shape::Custom(_) | Shape::Area(_) => false,
    }
}
