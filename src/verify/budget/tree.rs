//! The bound on what a budget covers.
//!
//! Give each point a price between 0 and 1 in each wind, and a unit of cost a worth `rate`. Call the
//! sum of the prices over all that a site reaches its *takings*. A covered point has paid its prices
//! to some chosen sites, so no plan within the budget covers more than
//!
//! ```text
//! Σ (1 − prices) over all points + Σ takings of the sites that are in
//!   + rate × the budget left + Σ max(0, takings − rate × cost) over the free sites.
//! ```

use super::line::{Reached, TickLine};
use crate::certificate::{Budget, BudgetStep};
use crate::model::Lists;
use crate::verify::bound::Costs;
use crate::verify::rejection::{Check, Checked, Rejection, ensure};
use crate::verify::rows::{Subject, no_such_site};

/// A price of 1. Any prices give a bound, so they are rounded to multiples of one over this.
const ONE: i128 = 1 << 48;

/// The share by which a product of three floating-point numbers is moved to the safe side.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

#[derive(Clone)]
struct Node {
    /// Whether each site is in, unless it is free.
    states: Vec<Option<bool>>,
    /// What is left of the budget. No plan fits a node in which it is negative.
    left: f64,
    /// In ticks times [`ONE`].
    bound: i128,
}

/// What the sites reach. Where they crowd, the ranges of all would be too many, and most play no part.
struct Reaches {
    is_exact: Vec<bool>,
    ranges: Lists<Reached>,
    /// For the sites that have no ranges, at least their takings at the first prices. No later step needs them.
    rough_takings: Vec<i128>,
}

struct BudgetReplay<'a> {
    line: &'a TickLine<'a>,
    costs: &'a [f64],
    places: Vec<u64>,
    /// In ticks times [`ONE`], what the plan covers.
    covered: i128,
    /// Whether more than one step has prices.
    prices_again: bool,
    /// Found at the first prices.
    reaches: Option<Reaches>,
    node: Node,
    waiting: Vec<Node>,
    /// The highest bound of the plans set aside.
    highest: i128,
}

/// Returns the bound that is proved.
pub(super) fn check(
    subject: &Subject,
    line: &TickLine,
    costs: &Costs,
    claim: &Budget,
) -> Result<f64, Rejection> {
    let reject = Rejection::of(Check::Bound);
    let places: Option<Vec<u64>> =
        claim.places.iter().map(|&(segment, share)| line.tick(segment as usize, share)).collect();
    let places = places
        .filter(|places| places.is_sorted())
        .ok_or_else(|| reject("the places must exist, and be in order".into()))?;
    let states = vec![None; subject.site_count()];
    let left = costs.allowance(super::limit(claim.budget));
    let node = Node { states, left, bound: i128::from(line.ticks()) * ONE };
    let mut walk = BudgetReplay {
        line,
        costs: &costs.values,
        places,
        covered: (claim.covered * line.scale * ONE as f64) as i128,
        prices_again: claim
            .steps
            .iter()
            .filter(|step| matches!(step, BudgetStep::Price { .. }))
            .count()
            > 1,
        reaches: None,
        node,
        waiting: Vec::new(),
        highest: 0,
    };
    subject
        .instance
        .required()
        .try_for_each(|site| walk.set(site as u32, true))
        .map_err(&reject)?;
    let mut open = true;
    for (index, step) in claim.steps.iter().enumerate() {
        let taken =
            if open { walk.take(step) } else { Err("the proof is complete before it".to_owned()) };
        open = taken.map_err(|cause| Rejection::at_step(index, cause))?;
    }
    if open {
        return Err(reject(format!("it ends with {} of its nodes open", walk.waiting.len() + 1)));
    }
    let ticks = (walk.highest + ONE - 1) / ONE;
    Ok(if line.is_whole {
        (ticks / line.scale as i128) as f64
    } else {
        (ticks as f64).next_up() / line.scale * f64::from(ticks > 0)
    })
}

impl BudgetReplay<'_> {
    /// Returns whether any node is left open.
    fn take(&mut self, step: &BudgetStep) -> Checked<bool> {
        match step {
            BudgetStep::Price { from, prices, rate, zero, one } => {
                let tariff = self.tariff(from, prices)?;
                let reaches = match self.reaches.take() {
                    Some(reaches) => reaches,
                    None => self.find_reaches(&tariff, *rate, zero)?,
                };
                let (bound, gains) =
                    self.bound(&tariff, *rate, |site| match reaches.is_exact[site] {
                        true => reaches.ranges[site]
                            .iter()
                            .map(|&range| tariff.takings(range))
                            .fold(0, i128::saturating_add),
                        // Without its takings a site could take anything.
                        false => reaches.rough_takings.get(site).copied().unwrap_or(i128::MAX),
                    })?;
                self.reaches = Some(Reaches { rough_takings: Vec::new(), ..reaches });
                let was_possible = self.node.left >= 0.0;
                let before = self.node.bound;
                self.node.bound = before.min(bound);
                for (sites, is_in) in [(zero, false), (one, true)] {
                    for &site in sites {
                        self.set(site, is_in)?;
                        let loss = if is_in { gains[site as usize] } else { -gains[site as usize] };
                        self.set_aside(was_possible, before.min(bound - loss.max(0)));
                    }
                }
            }
            &BudgetStep::Branch { site } => {
                let mut without = self.node.clone();
                self.set(site, true)?;
                without.states[site as usize] = Some(false);
                self.waiting.push(without);
                crate::memory::check(
                    "the open nodes",
                    (self.waiting.len() * self.costs.len()) as u64,
                )
                .map_err(|error| error.to_string())?;
            }
            BudgetStep::Close => {
                self.set_aside(self.node.left >= 0.0, self.node.bound);
                return Ok(self.waiting.pop().map(|next| self.node = next).is_some());
            }
        }
        Ok(true)
    }

    fn set_aside(&mut self, is_possible: bool, bound: i128) {
        self.highest = self.highest.max(if is_possible { bound } else { 0 });
    }

    fn set(&mut self, site: u32, is_in: bool) -> Checked {
        let state = self.node.states.get_mut(site as usize).ok_or_else(|| no_such_site(site))?;
        ensure!(state.replace(is_in).is_none(), "the site with index {site} is not free");
        if is_in {
            self.node.left = difference_up(self.node.left, self.costs[site as usize]);
        }
        Ok(())
    }

    /// The ranges of the sites that later prices need, and of those whose rough takings would spoil the first
    /// prices' bound, or that of the plans with a site of their `zero`.
    fn find_reaches(&self, tariff: &Tariff, rate: f64, zero: &[u32]) -> Checked<Reaches> {
        let mut is_exact = vec![true; self.costs.len()];
        let is_root = self.waiting.is_empty();
        let may_spare = is_root && !(self.prices_again && zero.is_empty());
        let rough_takings =
            may_spare.then(|| self.line.rough_sums(|range| tariff.takings(range))).flatten();
        if let Some(takings) = &rough_takings {
            let (bound, gains) = self.bound(tariff, rate, |site| takings[site])?;
            for (site, is_exact) in is_exact.iter_mut().enumerate() {
                *is_exact =
                    self.prices_again || gains[site] > 0 || self.node.states[site].is_some();
            }
            for &site in zero {
                let gain = *gains.get(site as usize).ok_or_else(|| no_such_site(site))?;
                is_exact[site as usize] = gain > 0 || bound.saturating_add(gain) > self.covered;
            }
        }
        Ok(Reaches {
            ranges: self.line.reaches(&is_exact),
            is_exact,
            rough_takings: rough_takings.unwrap_or_default(),
        })
    }

    /// The bound of some prices, and by how much each free site's takings exceed its cost.
    fn bound(
        &self,
        tariff: &Tariff,
        rate: f64,
        takings: impl Fn(usize) -> i128,
    ) -> Checked<(i128, Vec<i128>)> {
        ensure!(
            (0.0..f64::INFINITY).contains(&rate),
            "the rate is {rate:?}; it must be at least zero"
        );
        let worth = |cost: f64, side: f64| {
            (rate * cost * self.line.scale * ONE as f64 * (1.0 + side * ROUNDING)) as i128
        };
        // All terms are at least zero, so a sum that overflows stays above every true bound.
        let rounded_up = i128::from(rate > 0.0 && self.node.left > 0.0);
        let mut bound = tariff
            .unpaid
            .saturating_add(worth(self.node.left.max(0.0), 1.0))
            .saturating_add(rounded_up);
        let mut gains = vec![0; self.costs.len()];
        for (site, gain) in gains.iter_mut().enumerate() {
            match self.node.states[site] {
                Some(true) => bound = bound.saturating_add(takings(site)),
                None if self.costs[site] <= self.node.left => {
                    *gain = takings(site) - worth(self.costs[site], -1.0);
                    bound = bound.saturating_add((*gain).max(0));
                }
                // No plan of the node has a site that is dearer than what is left.
                None => *gain = -i128::MAX,
                Some(false) => {}
            }
        }
        // Nothing may be taken off a sum that has overflowed.
        gains.iter_mut().filter(|_| bound == i128::MAX).for_each(|gain| *gain = 0);
        Ok((bound, gains))
    }

    fn tariff(&self, from: &[u32], prices: &[f64]) -> Checked<Tariff> {
        let winds = self.line.winds;
        ensure!(
            prices.len() == from.len() * winds,
            "there must be one price for each place and wind"
        );
        ensure!(
            prices.iter().all(|price| (0.0..=1.0).contains(price)),
            "a price is not between 0 and 1"
        );
        let starts: Option<Vec<u64>> =
            from.iter().map(|&place| self.places.get(place as usize).copied()).collect();
        let starts = starts
            .filter(|starts| starts.is_sorted())
            .ok_or("the places must exist, and be in order")?;
        let prices: Vec<i128> =
            prices.iter().map(|price| (price * ONE as f64).round() as i128).collect();
        let mut unpaid = i128::from(starts.first().copied().unwrap_or(self.line.ticks())) * ONE;
        let mut paid = vec![0; winds];
        for (index, (&start, prices)) in starts.iter().zip(prices.chunks(winds)).enumerate() {
            let ticks =
                i128::from(starts.get(index + 1).copied().unwrap_or(self.line.ticks()) - start);
            unpaid += ticks * (ONE - prices.iter().sum::<i128>()).max(0);
            (0..winds)
                .for_each(|wind| paid.push(paid[index * winds + wind] + ticks * prices[wind]));
        }
        Ok(Tariff { starts, prices, paid, winds, unpaid })
    }
}

/// At least `a − b`, so that no plan that fits the budget is ever taken not to.
fn difference_up(a: f64, b: f64) -> f64 {
    let difference = a - b;
    // Knuth's two-sum gives the exact error.
    let part = difference - a;
    let error = (a - (difference - part)) - (b + part);
    if error > 0.0 { difference.next_up() } else { difference }
}

/// Prices along the line.
struct Tariff {
    starts: Vec<u64>,
    /// For each start and wind: the price from there on, and the sum of the prices before it.
    prices: Vec<i128>,
    paid: Vec<i128>,
    winds: usize,
    unpaid: i128,
}

impl Tariff {
    fn takings(&self, Reached { wind, ticks }: Reached) -> i128 {
        let [from, to] = ticks.map(|tick| {
            let Some(index) = self.starts.partition_point(|&start| start <= tick).checked_sub(1)
            else {
                return 0;
            };
            let at = index * self.winds + wind as usize;
            self.paid[at] + i128::from(tick - self.starts[index]) * self.prices[at]
        });
        to - from
    }
}
