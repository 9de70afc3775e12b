//! What a part shows of a cell, against what it holds of the cell's points.

use super::cell::Cell;
use super::part::{Part, View};
use super::polygon::Polygon;
use super::segment::Segment;
use crate::model::{Earth, Network};
use crate::random::Random;

/// A disc, a capsule or a polygon around a point, of about this size in coordinates.
fn any_part(random: &mut Random, earth: Option<Earth>, [x, y]: [f64; 2], size: f64) -> Part {
    let corner = |number: usize| {
        let (sin, cos) = (number as f64 + random.fraction()).sin_cos();
        let length = size * (0.1 + random.fraction());
        [x + length * cos, y + length * sin]
    };
    let corners: Vec<[f64; 2]> = (0..6).map(corner).collect();
    let width = size * random.fraction() * earth.map_or(1.0, |_| 1e5);
    let capsule = |end: usize| Part::Capsule {
        segment: Segment::new(earth, [corners[0], corners[end]]),
        width,
        step: 0.0,
    };
    let polygon = |earth, width| Part::Polygon {
        polygon: Box::new(Polygon::new(earth, std::slice::from_ref(&corners))),
        width,
        step: 0.0,
    };
    match random.below(4) {
        0 => capsule(0),
        1 => capsule(3),
        2 => polygon(earth, -1e-6 * width),
        _ => polygon(None, 1e-9 * size),
    }
}

#[test]
fn no_view_of_a_cell_is_wrong_about_a_point_of_it() {
    let mut random = Random::default();
    let mut lines = 0;
    for round in 0..20_000 {
        let earth = random.pick(&[None, Some(Earth::Wgs84)]);
        let network = Network::of_points(earth, [[0.0; 2]]).unwrap();
        let center = random.pick(&[[8.5, 47.4], [179.9, -17.0], [0.0, 0.0], [-60.0, 84.0]]);
        let size = random.pick(&[1e-3, 0.1, 2.0]);
        let part = any_part(&mut random, earth, center, size);
        let middle = center.map(|x| x + size * (2.0 * random.fraction() - 1.0));
        let cell =
            Cell::new(&network, middle, [(); 2].map(|()| size * 0.4 * random.fraction().powi(2)));
        let view = part.view(&cell, 0.0, None).0;
        lines += usize::from(matches!(view, View::Line(_)));
        for _ in 0..12 {
            let local = [(); 2].map(|()| (3.0 * random.fraction() - 1.5).clamp(-1.0, 1.0));
            let holds =
                part.view(&Cell::new(&network, cell.place(local), [0.0; 2]), 0.0, None).0.verdict();
            let claimed = match view {
                View::Line(line) => {
                    let height = line.value + line.slope[0] * local[0] + line.slope[1] * local[1];
                    (height + line.above < 0.0 || height - line.below > 0.0).then_some(height < 0.0)
                }
                view => view.verdict(),
            };
            assert!(holds.is_some() && (claimed.is_none() || claimed == holds), "round {round}");
        }
    }
    assert!(lines > 2_000, "{lines}");
}
