//! A certificate's steps as VeriPB rules.
//!
//! Logging the cover adds the *budget*, the constraint that the cost is below the cover's, and the
//! rest derives a contradiction. Unit propagation on VeriPB's database always knows at least the
//! sites that are in and out. So:
//!
//! - a dual is the sum of its rows and the budget, which conflicts or propagates what `fix` fixes;
//! - a cut is the same sum of its rows, divided and saturated;
//! - the first child of a branch is a proof by contradiction of the second child's new row;
//! - a part is a proof by contradiction of its bound, whose negation is the budget within it;
//! - so is a part of a share, and the sum of those bounds conflicts with the budget around them.
//!
//! The cover is `soli`. `costless` and `dominated` are `red`, and before a `dominated`, `del` removes the rows
//! that the proof does not use. Duals and cuts are `pol`, and a proof by contradiction is `pbc`. `forced`,
//! `empty` and `drop` need no rule, since unit propagation does their work.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::ops::Range;

use super::Export;
use super::formula::{Clause, Variable};
use crate::certificate::{Part, Share, Step, StoredDual};
use crate::verify::fixed::Scale;

/// VeriPB's number for a constraint.
type Id = usize;

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let formula = &export.formula;
    let count = formula.constraint_count();
    let cost = export.cover.iter().fold(0.0, |sum, &site| sum + formula.costs[site as usize]);
    writeln!(out, "pseudo-Boolean proof version 3.0\nf {count};")?;
    let mut signs = vec!["~"; formula.costs.len()];
    export.cover.iter().for_each(|&site| signs[site as usize] = "");
    write!(out, "soli")?;
    (0..).zip(signs).try_for_each(|(site, sign)| write!(out, " {sign}{}", Variable(site)))?;
    writeln!(out, ";")?;
    let mut writer = Writer {
        export,
        out,
        last: count + 1,
        rows: formula.proof_rows.iter().map(|row| row + 1).collect(),
        budget: CostLimit { id: count + 1, scale: Scale::for_size(cost) },
        subproofs: 0,
        in_use: (0..).zip(formula.proof_rows.iter().copied()).collect(),
        forcing: BTreeSet::new(),
        kept: (0..formula.rows.len()).collect(),
        settled: formula.required.iter().copied().collect(),
    };
    if cost > 0.0 {
        writer.root()?;
    }
    writeln!(out, "rup >= 1;\noutput NONE;\nconclusion BOUNDS {cost} {cost};")?;
    writeln!(out, "end pseudo-Boolean proof;")
}

#[derive(Clone, Copy)]
struct CostLimit {
    id: Id,
    /// The scale at which the checker accepted the duals under this budget.
    scale: Scale,
}

struct Writer<'a> {
    export: &'a Export<'a>,
    out: &'a mut dyn Write,
    last: Id,
    /// The constraint of each row that steps can name.
    rows: Vec<Id>,
    budget: CostLimit,
    /// The number of open subproofs.
    subproofs: usize,
    /// The proof's rows that the root has not dropped, each with its row of the formula.
    in_use: BTreeMap<u32, usize>,
    /// The rows of the formula that force a site at the root, and all that are still in the database.
    forcing: BTreeSet<usize>,
    kept: Vec<usize>,
    /// The sites that went in or out at the root, which only a split reads.
    settled: BTreeSet<u32>,
}

impl Writer<'_> {
    fn root(&mut self) -> io::Result<()> {
        let steps = &self.export.proof.steps;
        let split = steps.iter().enumerate().find_map(|(index, step)| match step {
            Step::Split { parts } => Some((index, parts)),
            _ => None,
        });
        let Some((index, parts)) = split else { return self.subtree(0..steps.len()) };
        self.subtree(0..index)?;
        let budget = self.budget.id;
        let mut bounds = Vec::new();
        let mut start = index + 1;
        for part in parts {
            let end = self.export.subtree_ends[start];
            if part.bound > 0.0 {
                bounds.push(self.part(part, start..end)?);
            }
            start = end;
        }
        write!(self.out, "pol {budget}")?;
        bounds.iter().try_for_each(|bound| write!(self.out, " {bound} +"))?;
        self.end_rule().map(drop)
    }

    /// Derives that the part's sites cost at least its bound.
    fn part(&mut self, part: &Part, steps: Range<usize>) -> io::Result<Id> {
        let formula = &self.export.formula;
        let rows = part.rows.iter().map(|&row| &formula.rows[formula.proof_rows[row as usize]]);
        let mut sites: BTreeSet<u32> = rows.flatten().copied().collect();
        for step in &self.export.proof.steps[steps.clone()] {
            match step {
                Step::Share { parts, .. } => {
                    sites.extend(parts.iter().flat_map(|part| &part.sites))
                }
                Step::Branch { sites: set } => sites.extend(set),
                Step::Fix { zero, .. } => sites.extend(zero),
                _ => {}
            }
        }
        let bound = part.bound.ceil();
        write!(self.out, "pbc ")?;
        let free = sites.into_iter().filter(|site| !self.settled.contains(site));
        formula.write_cost(free, self.out)?;
        self.at_least(bound, steps)
    }

    /// Ends a constraint whose terms have been written, and derives it by these steps.
    fn at_least(&mut self, bound: f64, steps: Range<usize>) -> io::Result<Id> {
        write!(self.out, ">= {bound}")?;
        self.budget = CostLimit { id: self.assume_negation()?, scale: Scale::for_size(bound) };
        self.subtree(steps)?;
        self.refute()
    }

    /// Derives each part's bound from the steps that follow `start`, and adds them to the budget.
    fn share(&mut self, unit: f64, parts: &[Share], mut start: usize) -> io::Result<()> {
        let budget = self.budget;
        let mut bounds = Vec::new();
        for part in parts {
            let end = self.export.subtree_ends[start];
            if part.bound > 0 {
                write!(self.out, "pbc ")?;
                for (&site, cost) in part.sites.iter().zip(&part.costs) {
                    write!(self.out, "{cost} {} ", Variable(site))?;
                }
                bounds.push(self.at_least(part.bound as f64, start..end)?);
            }
            start = end;
        }
        self.budget = budget;
        self.sum_of(bounds.into_iter().map(|bound| (bound, unit))).map(drop)
    }

    /// Leaves the database in conflict, unless the steps stop short of closing their node.
    fn subtree(&mut self, mut steps: Range<usize>) -> io::Result<()> {
        // For each branch whose first child is open, the number of rows before it.
        let mut branches = Vec::new();
        let export = self.export;
        let rows = self.rows.len();
        while let Some(index) = steps.next() {
            let step = &export.proof.steps[index];
            if let Step::Share { unit, parts } = step {
                self.share(*unit, parts, index + 1)?;
                steps.start = export.subtree_ends[index];
            } else {
                self.step(step)?;
            }
            match step {
                Step::Branch { .. } => branches.push(self.rows.len()),
                Step::Bound { .. } | Step::Empty { .. } | Step::Share { .. } => {
                    if let Some(count) = branches.pop() {
                        self.rows.truncate(count);
                        let row = self.refute()?;
                        self.rows.push(row);
                    }
                }
                _ => {}
            }
        }
        self.rows.truncate(rows);
        Ok(())
    }

    fn step(&mut self, step: &Step) -> io::Result<()> {
        match step {
            Step::Costless { sites } => sites.iter().try_for_each(|&site| {
                self.settled.insert(site);
                write!(self.out, "red 1 {0} >= 1 : {0} -> 1", Variable(site))?;
                self.end_rule().map(drop)
            }),
            Step::Dominated { pairs } => self.dominated(pairs),
            Step::Forced { pairs } if self.subproofs == 0 => {
                self.settled.extend(pairs.iter().map(|&[site, _]| site));
                self.forcing.extend(pairs.iter().filter_map(|[_, row]| self.in_use.get(row)));
                Ok(())
            }
            Step::Drop { rows } if self.subproofs == 0 => {
                rows.iter().for_each(|row| _ = self.in_use.remove(row));
                Ok(())
            }
            Step::Fix { dual, zero, one } => self.fix(dual, zero, one),
            Step::Cut { rows, times, divisor, .. } => {
                write!(self.out, "pol")?;
                for (index, &row) in rows.iter().enumerate() {
                    let times = times.get(index).unwrap_or(&1);
                    let plus = if index > 0 { " +" } else { "" };
                    write!(self.out, " {} {times} *{plus}", self.rows[row as usize])?;
                }
                write!(self.out, " {divisor} d s")?;
                self.end_rule().map(|cut| self.rows.push(cut))
            }
            Step::Branch { sites } => {
                let sites: Vec<u32> = BTreeSet::from_iter(sites).into_iter().copied().collect();
                write!(self.out, "pbc {}", Clause(&sites))?;
                self.assume_negation().map(drop)
            }
            Step::Bound { dual } => self.sum(dual).map(drop),
            // Propagation finds these by itself, and rows that are not live do no harm.
            Step::Forced { .. } | Step::Empty { .. } | Step::Drop { .. } => Ok(()),
            Step::Split { .. }
            | Step::Share { .. }
            | Step::Tree { .. }
            | Step::Outdone { .. }
            | Step::Settle => Err(io::Error::other("a step is out of place")),
        }
    }

    /// A swap must keep every constraint, and sites may dominate others only on the rows in use. So the other
    /// rows go first, which a lower bound allows.
    fn dominated(&mut self, pairs: &[[u32; 2]]) -> io::Result<()> {
        let needed: BTreeSet<usize> = self.in_use.values().chain(&self.forcing).copied().collect();
        for row in self.kept.extract_if(.., |row| !needed.contains(row)) {
            writeln!(self.out, "del id {};", row + 1)?;
        }
        pairs.iter().try_for_each(|&[site, by]| {
            self.settled.insert(site);
            let [site, by] = [site, by].map(Variable);
            write!(self.out, "red 1 ~{site} >= 1 : {site} -> 0 {by} -> 1")?;
            self.end_rule().map(drop)
        })
    }

    fn fix(&mut self, dual: &StoredDual, zero: &[u32], one: &[u32]) -> io::Result<()> {
        let sum = self.sum(dual)?;
        if self.subproofs > 0 {
            return Ok(());
        }
        // Outside a subproof the sum would stay, and a later swap of sites would have to preserve it.
        // So only what it fixes is kept.
        write!(self.out, "rup ")?;
        for (sites, sign) in [(zero, "~"), (one, "")] {
            sites.iter().try_for_each(|&site| write!(self.out, "1 {sign}{} ", Variable(site)))?;
            self.settled.extend(sites);
        }
        write!(self.out, ">= {}", zero.len() + one.len())?;
        self.end_rule()?;
        writeln!(self.out, "del id {sum};")
    }

    fn sum(&mut self, dual: &StoredDual) -> io::Result<Id> {
        let dual = dual.unpacked().ok_or_else(|| io::Error::other("a dual is damaged"))?;
        let rows: Vec<Id> = dual.rows.iter().map(|&row| self.rows[row as usize]).collect();
        self.sum_of(rows.into_iter().zip(dual.values.iter().copied()))
    }

    /// Adds multiples of constraints to the budget, with the checker's integers as multipliers.
    fn sum_of(&mut self, terms: impl Iterator<Item = (Id, f64)> + Clone) -> io::Result<Id> {
        let CostLimit { id, scale } = self.budget;
        let terms = terms.map(|(id, value)| (id, scale.down(value)));
        let one = scale.down(1.0);
        let common = terms.clone().fold(one, |bits, term| bits | term.1).trailing_zeros();
        write!(self.out, "pol {id} {} *", one >> common)?;
        for (id, value) in terms.filter(|term| term.1 > 0) {
            write!(self.out, " {id} {} * +", value >> common)?;
        }
        self.end_rule()
    }

    /// Opens the subproof of the constraint just written, and returns its negation.
    fn assume_negation(&mut self) -> io::Result<Id> {
        writeln!(self.out, " : subproof")?;
        self.subproofs += 1;
        self.last += 1;
        Ok(self.last)
    }

    /// Closes a subproof that is in conflict, and returns the constraint that it proves.
    fn refute(&mut self) -> io::Result<Id> {
        write!(self.out, "rup >= 1")?;
        let conflict = self.end_rule()?;
        self.subproofs -= 1;
        write!(self.out, "qed : {conflict}")?;
        self.end_rule()
    }

    /// Ends a rule that adds one constraint.
    fn end_rule(&mut self) -> io::Result<Id> {
        writeln!(self.out, ";")?;
        self.last += 1;
        Ok(self.last)
    }
}
