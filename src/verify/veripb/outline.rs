//! The shape of a proof's tree, and whether VeriPB can follow it.

use crate::certificate::Step;
use crate::verify::rejection::{Checked, ensure};

/// For each step of a checked proof, the first step after the subtree that it is in.
///
/// VeriPB allows no swap of sites within a proof by contradiction, which is what a branch and a part
/// become, a swap would have to preserve every cut, and a split needs the one objective that the root has.
pub(super) fn subtree_ends(steps: &[Step]) -> Checked<Vec<usize>> {
    let children = |step: &Step| match step {
        Step::Branch { .. } => 2,
        Step::Split { parts } => parts.len(),
        Step::Share { parts, .. } => parts.len(),
        Step::Bound { .. } | Step::Empty { .. } | Step::Tree { .. } => 0,
        _ => 1,
    };
    let mut at_root = true;
    for (index, step) in steps.iter().enumerate() {
        ensure!(
            !matches!(step, Step::Tree { .. }),
            "it has no rule for the fork-free recursion; solve again with the search engine and \
             without the tests for structure"
        );
        let needs_root =
            matches!(step, Step::Costless { .. } | Step::Dominated { .. } | Step::Split { .. });
        ensure!(
            at_root || !needs_root,
            "step {index} is possible only before a cut, branch, split or share"
        );
        at_root &= !matches!(
            step,
            Step::Cut { .. } | Step::Branch { .. } | Step::Split { .. } | Step::Share { .. }
        );
    }
    let mut ends = vec![0; steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        ends[index] = (0..children(step)).fold(index + 1, |child, _| ends[child]);
    }
    Ok(ends)
}
