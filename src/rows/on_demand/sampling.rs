//! Finding points that fractions of the sites fall short of, by trying random ones. Lengths are in usual radii.

use std::collections::BTreeMap;

use super::{RouteRows, strongest_row};
use crate::control::Stop;
use crate::random::Random;
use crate::solver::on_demand::WitnessRow;

/// One point is tried in each step of this length. The worst points are mostly corners and ends, so a shorter
/// step has this chance more than its length gives it, and each end of a step has as much.
const STEP: f64 = 0.25;
const CORNER_CHANCE: f64 = 0.15;

/// A point that falls short slides along its step, by so many halvings, to where it does so most.
const HALVINGS: usize = 4;

/// It is then worth a row if it lacks this much.
const VIOLATION: f64 = 0.01;

/// Of the points in a cube of this width only the worst gets a row. The first rows lie further apart.
const CUBE: f64 = 0.15;
const FIRST_CUBE: f64 = 0.5;

/// Each stretch is tried in about so many winds at most.
const WINDS: f64 = 4.0;

/// A row is that of a point this near the one that was tried, and as far from all rims as can be.
const NEAR: f64 = 1e-4;

/// A point that falls short.
struct Sample {
    lack: f64,
    leg: usize,
    /// A short range around it.
    range: [f64; 2],
    need: usize,
}

pub(super) fn violated(
    rows: &RouteRows,
    sums: &[f64],
    random: &mut Random,
    stop: &Stop,
) -> Vec<WitnessRow> {
    let locator = &rows.spans.locator;
    let is_first = sums.last() == Some(&0.0);
    let width = rows.unit * if is_first { FIRST_CUBE } else { CUBE };
    let offset = random.fraction();
    let wind_chance = WINDS / locator.routes.wind_count() as f64;
    let mut worst = BTreeMap::<_, Sample>::new();
    for index in (0..rows.spans.len()).take_while(|_| !stop.is_due()) {
        let (wind, segment) = locator.routes.leg(index);
        let length = rows.lengths[segment] / rows.unit;
        let mut leg = None;
        for (step, need) in rows
            .parts(index)
            .flat_map(|(range, need)| steps(range, length).map(move |step| (step, need)))
        {
            let chance = ((step[1] - step[0]) * length / STEP + CORNER_CHANCE).min(1.0);
            if random.fraction() >= chance * wind_chance.min(1.0) {
                continue;
            }
            let leg = leg.get_or_insert_with(|| locator.leg(index));
            let start = random.fraction() * (1.0 + 2.0 * CORNER_CHANCE) - CORNER_CHANCE;
            let (at, lack) = descend(step, start, |at| {
                if is_first { need as f64 } else { need as f64 - leg.sum_at(at, sums) }
            });
            let cube = (wind, leg.point(at).map(|x| (x / width + offset).floor() as i64));
            if lack > worst.get(&cube).map_or(VIOLATION, |known| known.lack) {
                let range = [(at - NEAR / length).max(step[0]), (at + NEAR / length).min(step[1])];
                worst.insert(cube, Sample { lack, leg: index, range, need });
            }
        }
    }
    let row = |Sample { leg, range, need, .. }| strongest_row(leg, &locator.leg(leg), range, need);
    worst.into_values().take_while(|_| !stop.is_due()).filter_map(row).collect()
}

/// Cuts a range of a leg of this length into equal steps.
fn steps([from, to]: [f64; 2], length: f64) -> impl Iterator<Item = [f64; 2]> {
    let count = ((to - from) * length / STEP).ceil().max(1.0);
    (0..count as usize)
        .map(move |step| [step, step + 1].map(|end| between([from, to], end as f64 / count)))
}

/// From a share of a step, the point nearby that lacks most, and how much.
fn descend(step: [f64; 2], start: f64, lack_at: impl Fn(f64) -> f64) -> (f64, f64) {
    let mut share = start.clamp(0.0, 1.0);
    let mut lack = lack_at(between(step, share));
    let strides = std::iter::successors(Some(0.5), |stride| Some(stride / 2.0));
    for stride in strides.take(if lack > 0.0 { HALVINGS } else { 0 }) {
        let others = [share - stride, share + stride].map(|other| other.clamp(0.0, 1.0));
        let tried = others.into_iter().filter(|&other| other != share);
        let worse =
            tried.map(|other| (other, lack_at(between(step, other)))).find(|other| other.1 > lack);
        (share, lack) = worse.unwrap_or((share, lack));
    }
    (between(step, share), lack)
}

fn between([from, to]: [f64; 2], share: f64) -> f64 {
    (from + share * (to - from)).min(to)
}
