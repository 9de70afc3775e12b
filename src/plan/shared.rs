//! Gaps on edges that several routes share.

use std::collections::HashMap;

use crate::model::{Network, Stretch};

/// The length of some stretches, where edges between the same two places count once. `None` if no
/// stretch of any length lies on such a repeated edge.
pub(crate) fn length_once(network: &Network, stretches: &[Stretch]) -> Option<f64> {
    let mut first_between = HashMap::new();
    let mut length = 0.0;
    let mut is_shared = false;
    for stretch in stretches.iter().filter(|stretch| stretch.length() > 0.0) {
        // Adding zero turns -0 into 0.
        let bits = |end: &[f64]| end.iter().map(|x| (x + 0.0).to_bits()).collect::<Vec<u64>>();
        let mut ends = network.segment_ends(stretch.segment()).map(bits);
        ends.sort_unstable();
        match *first_between.entry(ends).or_insert(stretch.segment()) == stretch.segment() {
            true => length += stretch.length(),
            false => is_shared = true,
        }
    }
    is_shared.then_some(length)
}
