//! A point of a budget's LP, and the bound that its prices prove.
//!
//! Sites have values between 0 and 1 that fit the budget. Each row has a price between 0 and 1, and the
//! prices of one piece add up to at most 1.

use super::problem::{LOST, MaxCoverage, Restricted, SETTLED, gather, spread};
use crate::model::{Id, SiteId};

/// A bound is raised by this share, which outweighs the rounding of its sums.
const ROUNDING: f64 = 2e-11;

/// Where the method stands.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) values: Vec<f64>,
    pub(super) prices: Vec<f64>,
    /// How many times as far as usual a round looks for sites and pieces that may move.
    pub(super) margin: f64,
}

/// What some prices prove.
#[derive(Clone)]
pub(super) struct DualBound {
    pub(super) bound: f64,
    /// The Lagrangian at the point. It is no bound, but nears the LP's value far sooner.
    pub(super) estimate: f64,
    /// What a unit of cost is worth, and by how much each site's takings exceed that of its own.
    pub(super) rate: f64,
    pub(super) gains: Vec<f64>,
}

impl Point {
    /// Some sites at one, and a price on all that they leave.
    pub(super) fn of_choice(problem: &MaxCoverage, values: Vec<f64>) -> Self {
        let mut prices = spread(&problem.runs, &values, problem.row_count());
        for (price, &served) in prices.iter_mut().zip(&problem.served) {
            *price =
                if served { 0.0 } else { (1.0 - *price / 2.0).max(0.0) / problem.winds as f64 };
        }
        Self { values, prices, margin: 1.0 }
    }

    /// The same point in a restriction of its problem.
    pub(super) fn restricted(
        &self,
        old: &MaxCoverage,
        Restricted { problem, fates }: &Restricted,
    ) -> Self {
        let value = |site: &SiteId| site.place_in(&old.sites).map_or(0.0, |at| self.values[at]);
        let mut prices = vec![0.0; problem.row_count()];
        for wind in 0..problem.winds {
            let own = &mut prices[wind * problem.piece_count()..][..problem.piece_count()];
            for ((&fate, weight), price) in
                fates.iter().zip(&old.weights).zip(&self.prices[wind * old.piece_count()..])
            {
                own.get_mut(fate as usize).into_iter().for_each(|sum| *sum += weight * price);
            }
            own.iter_mut()
                .zip(&problem.weights)
                .for_each(|(sum, weight)| *sum = (*sum / weight).min(1.0));
        }
        prices.iter_mut().zip(&problem.served).filter(|row| *row.1).for_each(|row| *row.0 = 0.0);
        Self { values: problem.sites.iter().map(value).collect(), prices, margin: self.margin }
    }

    /// A point of a restriction, in the problem that it was made from.
    pub(super) fn widened(
        &self,
        old: &MaxCoverage,
        Restricted { problem, fates }: &Restricted,
    ) -> Self {
        let value = |site: &SiteId| site.place_in(&problem.sites).map_or(0.0, |at| self.values[at]);
        let prices = (0..problem.winds)
            .flat_map(|wind| fates.iter().map(move |&fate| self.price(problem, fate, wind)));
        Self {
            values: old.sites.iter().map(value).collect(),
            prices: prices.collect(),
            margin: self.margin,
        }
    }

    /// The price in one wind of what became of a piece.
    #[inline]
    pub(super) fn price(&self, problem: &MaxCoverage, fate: u32, wind: usize) -> f64 {
        match fate {
            _ if (fate as usize) < problem.piece_count() => {
                self.prices[wind * problem.piece_count() + fate as usize]
            }
            SETTLED => 0.0,
            lost => f64::from(LOST - lost == wind as u32),
        }
    }

    /// The first problem's pieces at which the prices change, and the prices in each wind from there on.
    pub(super) fn tariff(&self, problem: &MaxCoverage) -> (Vec<u32>, Vec<f64>) {
        let mut from = Vec::new();
        let mut prices = Vec::<f64>::new();
        for &[start, fate] in &problem.origins {
            let own = (0..problem.winds).map(|wind| self.price(problem, fate, wind));
            if from.is_empty()
                || !own.clone().eq(prices[prices.len() - problem.winds..].iter().copied())
            {
                from.push(start);
                prices.extend(own);
            }
        }
        from.shrink_to_fit();
        prices.shrink_to_fit();
        (from, prices)
    }

    pub(super) fn pricing(&self, problem: &MaxCoverage) -> DualBound {
        let mut before = Vec::new();
        running_sums(&problem.weights, &self.prices, &mut before);
        let mut gains: Vec<f64> = gather(&problem.runs, &before).collect();
        let rate = best_rate(&gains, &problem.costs, problem.left);
        gains.iter_mut().zip(&problem.costs).for_each(|(gain, cost)| *gain -= rate * cost);
        let unpaid = unpaid(&problem.weights, &self.prices);
        let bound = problem.settled
            + unpaid
            + rate * problem.left
            + gains.iter().map(|gain| gain.max(0.0)).sum::<f64>();
        let paid = |((value, gain), cost): ((&f64, &f64), &f64)| value * (gain + rate * cost);
        let paid: f64 = self.values.iter().zip(&gains).zip(&problem.costs).map(paid).sum();
        let estimate = problem.settled + unpaid + paid;
        DualBound { bound: bound * (1.0 + ROUNDING), estimate, rate, gains }
    }
}

/// The worth of a unit of cost that makes the least bound of some takings, if so much is `left` to spend.
pub(crate) fn best_rate(takings: &[f64], costs: &[f64], mut left: f64) -> f64 {
    let mut order: Vec<usize> = (0..takings.len()).filter(|&site| costs[site] > 0.0).collect();
    let yield_of = |site: usize| takings[site].max(0.0) / costs[site];
    order.sort_unstable_by(|&a, &b| yield_of(b).total_cmp(&yield_of(a)));
    let last = order.iter().position(|&site| {
        left -= costs[site];
        left < 0.0
    });
    // Where the budget is spent exactly, any rate between two sites' will do, and the middle fixes most.
    last.map_or(0.0, |last| match last > 0 && left + costs[order[last]] == 0.0 {
        true => yield_of(order[last]).midpoint(yield_of(order[last - 1])),
        false => yield_of(order[last]),
    })
}

/// The weight times the price, summed over all rows before each.
pub(super) fn running_sums(weights: &[f64], prices: &[f64], before: &mut Vec<f64>) {
    before.resize(prices.len() + 1, 0.0);
    let mut sum = 0.0;
    let count = weights.len().max(1);
    for (before, prices) in before[1..].chunks_mut(count).zip(prices.chunks(count)) {
        for ((before, price), weight) in before.iter_mut().zip(prices).zip(weights) {
            sum += price * weight;
            *before = sum;
        }
    }
}

/// The weight of each piece times what its prices lack of one, summed.
pub(super) fn unpaid(weights: &[f64], prices: &[f64]) -> f64 {
    if weights.len() == prices.len() {
        return weights.iter().zip(prices).map(|(weight, price)| weight * (1.0 - price)).sum();
    }
    let paid = |piece: usize| prices[piece..].iter().step_by(weights.len()).sum::<f64>();
    weights.iter().enumerate().map(|(piece, weight)| weight * (1.0 - paid(piece)).max(0.0)).sum()
}
