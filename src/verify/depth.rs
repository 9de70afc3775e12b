//! That several chosen sites reach every point of the routes.
//!
//! Only ranges that a site is confirmed to reach are counted. Where they are too few and gaps are
//! allowed, all but as many sites are proved to stay out of the whole stretch.

use rayon::prelude::*;

use super::rejection::{Checked, ensure};
use super::rows::{Needs, describe_point};
use super::space::{Rim, Space};

pub(super) fn check(space: &Space, chosen: &[bool], needs: Needs) -> Checked {
    let legs = (0..space.routes.leg_count()).into_par_iter();
    legs.find_map_first(|leg| check_leg(space, leg, chosen, needs).err()).map_or(Ok(()), Err)
}

fn check_leg(
    space: &Space,
    index: usize,
    chosen: &[bool],
    Needs { most, allow_gaps, .. }: Needs,
) -> Checked {
    let leg = space.leg(index, Rim::COVERED);
    let near = leg.candidates([0.0, 1.0], |site| chosen[site as usize]);
    let ranges = near.into_iter().flat_map(|site| leg.inner_ranges(site));
    let cores = leg.within(Rim::DEMANDED);
    for ([from, to], count) in depths(ranges) {
        // No share lies between two neighbouring numbers.
        if count >= most as usize || (from.next_up() >= to && from > 0.0 && to < 1.0) {
            continue;
        }
        let is_demanding = |&site: &u32| cores.reached_within(site, [from, to]).is_some();
        let has_more = || {
            cores
                .candidates([from, to], |_| true)
                .into_iter()
                .filter(is_demanding)
                .nth(count)
                .is_some()
        };
        ensure!(
            allow_gaps && !has_more(),
            "only {count} of the chosen sites reach {}",
            describe_point(space, index, from.midpoint(to))
        );
    }
    Ok(())
}

/// The whole leg in parts, each with the number of ranges that hold it.
pub(super) fn depths(ranges: impl Iterator<Item = [f64; 2]>) -> Vec<([f64; 2], usize)> {
    let mut ends: Vec<(f64, isize)> =
        ranges.flat_map(|[from, to]| [(from, 1), (to, -1)]).chain([(1.0, 0)]).collect();
    ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut parts = Vec::new();
    let mut here = 0.0;
    let mut count = 0;
    for (at, change) in ends {
        parts.extend((at > here).then_some(([here, at], count as usize)));
        here = at;
        count += change;
    }
    parts
}
