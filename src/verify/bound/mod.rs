//! The proof of the lower bound, one file a rule.
//!
//! Every node claims that no choice of sites that fits it costs less than its target. Each rule
//! reduces that claim to the claims of the nodes it leaves open, so the root's claim holds once none
//! is left. The tree is walked with a stack, and the node is restored from a trail.

mod branch;
mod close;
mod costless;
mod costs;
mod cut;
mod dominated;
mod drop;
mod dual;
mod fix;
mod forced;
mod node;
mod outdone;
mod share;
mod split;
mod target;
mod tree;

pub(super) use costs::Costs;
pub(super) use target::Target;

use std::borrow::Cow;

use super::StepStream;
use super::rejection::{Check, Checked, Rejection};
use super::rows::{Needs, Subject};
use crate::certificate::{Part, Proof, Share, Step};
use cut::Sums;
use dominated::Columns;
use dual::Loads;
use node::{Checkpoint, Node};

/// Returns the bound that is proved, in the instance's own costs. The steps go on in `rest`.
pub(super) fn check(
    subject: &Subject,
    proof: &Proof,
    rest: &mut StepStream,
    needs: Needs,
) -> Result<f64, Rejection> {
    let reject = Rejection::of(Check::Bound);
    let costs = Costs::new(subject.instance, proof.unit).map_err(&reject)?;
    let target = Target::new(proof.bound, costs.are_whole()).map_err(&reject)?;
    let (rows, needs) = subject.rows(proof, needs).map_err(&reject)?;
    let mut walk = ProofReplay {
        node: Node::root(subject, &costs, (rows, &needs), target),
        loads: Loads::new(subject.site_count()),
        sums: Sums::new(subject.site_count()),
        columns: Columns::default(),
        waiting: Vec::new(),
    };
    let mut open = true;
    let steps = proof.steps.iter().map(Cow::Borrowed).chain(rest.map(Cow::Owned));
    let mut steps = steps.enumerate().peekable();
    while let Some((index, step)) = steps.next() {
        let outcome = match open {
            true => walk.take(&step, index == 0 && steps.peek().is_none()),
            false => Err("the proof is complete before it".to_owned()),
        };
        let failure = |cause| Rejection::at_step(index, format!("{}: {cause}", name(&step)));
        if outcome.map_err(failure)? == Effect::Left {
            open = walk.enter_next();
        }
    }
    if open {
        return Err(reject(format!("it ends with {} of its nodes open", walk.waiting.len() + 1)));
    }
    Ok(costs.real_bound(target.value()))
}

#[derive(PartialEq)]
enum Effect {
    /// The next step belongs to the same node, or to its first child.
    Stayed,
    /// The next step belongs to the node that has waited least.
    Left,
}

/// A node whose steps are still to come.
enum OpenNode {
    SecondBranch(Vec<u32>),
    Part(Part, Target),
    Share(Share, Target),
}

struct ProofReplay<'a> {
    node: Node<'a>,
    loads: Loads,
    sums: Sums,
    columns: Columns,
    waiting: Vec<(Checkpoint, OpenNode)>,
}

impl ProofReplay<'_> {
    fn take(&mut self, step: &Step, is_alone: bool) -> Checked<Effect> {
        let Self { node, loads, sums, columns, waiting } = self;
        match step {
            Step::Drop { rows } => drop::apply(node, rows),
            Step::Costless { sites } => costless::apply(node, sites),
            Step::Forced { pairs } => forced::apply(node, pairs),
            Step::Dominated { pairs } => dominated::apply(node, columns, pairs),
            Step::Fix { dual, zero, one } => fix::apply(node, loads, dual, zero, one),
            Step::Outdone { site, by } => outdone::apply(node, columns, *site, by),
            Step::Settle if node.row_count() > node.height => {
                Err("it comes after a cut or a branch".to_owned())
            }
            Step::Settle => {
                node.settle();
                Ok(())
            }
            Step::Cut { rows, times, capped, divisor } => {
                cut::apply(node, sums, [rows, times, capped], *divisor)
            }
            Step::Branch { sites } => {
                waiting.push((node.mark(), OpenNode::SecondBranch(sites.clone())));
                branch::enter_first(node, sites)
            }
            Step::Split { parts } => split::check(node, parts).map(|targets| {
                let parts = parts.iter().cloned().zip(targets).rev();
                waiting.extend(
                    parts.map(|(part, target)| (node.mark(), OpenNode::Part(part, target))),
                );
            }),
            Step::Share { unit, parts } => share::check(node, *unit, parts).map(|targets| {
                let parts = parts.iter().cloned().zip(targets).rev();
                waiting.extend(
                    parts.map(|(part, target)| (node.mark(), OpenNode::Share(part, target))),
                );
            }),
            Step::Bound { dual } => close::by_bound(node, loads, dual),
            Step::Empty { row } => close::by_empty_row(node, *row),
            Step::Tree { parents, values } if is_alone => tree::check(node, parents, values),
            Step::Tree { .. } => Err("it must be the only step".to_owned()),
        }?;
        Ok(match step {
            Step::Split { .. }
            | Step::Share { .. }
            | Step::Bound { .. }
            | Step::Empty { .. }
            | Step::Tree { .. } => Effect::Left,
            _ => Effect::Stayed,
        })
    }

    /// Returns whether a node was waiting.
    fn enter_next(&mut self) -> bool {
        let Some((mark, next)) = self.waiting.pop() else { return false };
        self.node.restore(mark);
        match next {
            OpenNode::SecondBranch(sites) => branch::enter_second(&mut self.node, &sites),
            OpenNode::Part(part, target) => self.node.narrow(&part.rows, target),
            OpenNode::Share(part, target) => self.node.reprice(part, target),
        }
        true
    }
}

fn name(step: &Step) -> &'static str {
    match step {
        Step::Drop { .. } => "drop",
        Step::Costless { .. } => "costless",
        Step::Forced { .. } => "forced",
        Step::Dominated { .. } => "dominated",
        Step::Outdone { .. } => "outdone",
        Step::Settle => "settle",
        Step::Fix { .. } => "fix",
        Step::Cut { .. } => "cut",
        Step::Branch { .. } => "branch",
        Step::Split { .. } => "split",
        Step::Share { .. } => "share",
        Step::Bound { .. } => "bound",
        Step::Empty { .. } => "empty",
        Step::Tree { .. } => "tree",
    }
}
