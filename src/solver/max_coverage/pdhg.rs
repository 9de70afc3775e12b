//! The LP of a budget, by a primal-dual method with Halpern's iteration and restarts.
//!
//! Sites have values between 0 and 1 that fit the budget. Each row has a price between 0 and 1, and the
//! prices of one piece add up to at most 1. A row that is reached less than once gets dearer, and a site
//! moves towards the rows that pay.

use super::problem::{LOST, MaxCoverage, Restricted, SETTLED};
use crate::control::Stop;
use crate::model::{Id, SiteId};
use crate::solver::tuning::max_coverage::BALANCE;

/// A bound is raised by this share, which outweighs the rounding of its sums.
const ROUNDING: f64 = 2e-11;

/// Where the method stands.
#[derive(Clone)]
pub(super) struct Point {
    pub(super) values: Vec<f64>,
    pub(super) prices: Vec<f64>,
    /// The higher, the faster prices move and the slower values do.
    balance: f64,
}

/// What some prices prove.
#[derive(Clone)]
pub(super) struct DualBound {
    pub(super) bound: f64,
    /// What a unit of cost is worth, and by how much each site's takings exceed that of its own.
    pub(super) rate: f64,
    pub(super) gains: Vec<f64>,
}

impl Point {
    /// Some sites at one, and a price on all that they leave.
    pub(super) fn of_choice(problem: &MaxCoverage, values: Vec<f64>) -> Self {
        let mut prices = Vec::new();
        problem.spread(values.iter().copied(), &mut prices);
        prices.pop();
        for (price, &served) in prices.iter_mut().zip(&problem.served) {
            *price =
                if served { 0.0 } else { (1.0 - *price / 2.0).max(0.0) / problem.winds as f64 };
        }
        Self { values, prices, balance: 1.0 }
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
        Self { values: problem.sites.iter().map(value).collect(), prices, balance: self.balance }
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
            balance: self.balance,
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

    /// What the values cover, with fractions.
    pub(super) fn covered(&self, problem: &MaxCoverage) -> f64 {
        let mut reached = Vec::new();
        problem.spread(self.values.iter().copied(), &mut reached);
        let least = |piece: usize| {
            let rows = problem.rows_of(piece).filter(|&row| !problem.served[row]);
            rows.map(|row| reached[row]).fold(1.0, f64::min)
        };
        let weights = problem.weights.iter().enumerate();
        problem.settled + weights.map(|(piece, weight)| weight * least(piece)).sum::<f64>()
    }

    pub(super) fn pricing(&self, problem: &MaxCoverage) -> DualBound {
        let mut before = Vec::new();
        let count = problem.piece_count();
        running_sums(problem, &self.prices, &mut before);
        let mut gains: Vec<f64> = problem.gather(&before).collect();
        let mut order: Vec<usize> =
            (0..gains.len()).filter(|&site| problem.costs[site] > 0.0).collect();
        let yield_of = |site: usize| gains[site].max(0.0) / problem.costs[site];
        order.sort_unstable_by(|&a, &b| yield_of(b).total_cmp(&yield_of(a)));
        let mut left = problem.left;
        let last = order.iter().position(|&site| {
            left -= problem.costs[site];
            left < 0.0
        });
        // Where the budget is spent exactly, any rate between two sites' will do, and the middle fixes most.
        let rate =
            last.map_or(0.0, |last| match last > 0 && left + problem.costs[order[last]] == 0.0 {
                true => yield_of(order[last]).midpoint(yield_of(order[last - 1])),
                false => yield_of(order[last]),
            });
        gains.iter_mut().zip(&problem.costs).for_each(|(gain, cost)| *gain -= rate * cost);
        let unpaid = |(piece, weight): (usize, &f64)| {
            weight * (1.0 - self.prices[piece..].iter().step_by(count).sum::<f64>()).max(0.0)
        };
        let unpaid: f64 = problem.weights.iter().enumerate().map(unpaid).sum();
        let bound = problem.settled
            + unpaid
            + rate * problem.left
            + gains.iter().map(|gain| gain.max(0.0)).sum::<f64>();
        DualBound { bound: bound * (1.0 + ROUNDING), rate, gains }
    }
}

/// The weight times the price, summed over all rows before each.
fn running_sums(problem: &MaxCoverage, prices: &[f64], before: &mut Vec<f64>) {
    before.resize(prices.len() + 1, 0.0);
    let mut sum = 0.0;
    let count = problem.piece_count().max(1);
    for (before, prices) in before[1..].chunks_mut(count).zip(prices.chunks(count)) {
        for ((before, price), weight) in before.iter_mut().zip(prices).zip(&problem.weights) {
            sum += price * weight;
            *before = sum;
        }
    }
}

/// The step sizes of one problem, and room to work.
pub(super) struct Stepper<'a> {
    problem: &'a MaxCoverage,
    /// The weight that each site reaches, and one over the number of sites of each row.
    sizes: Vec<f64>,
    shares: Vec<f64>,
    before: Vec<f64>,
    changes: Vec<f64>,
    rate: f64,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(problem: &'a MaxCoverage) -> Self {
        let mut before = Vec::new();
        let mut shares = Vec::new();
        let open: Vec<f64> = problem.served.iter().map(|&served| f64::from(!served)).collect();
        running_sums(problem, &open, &mut before);
        let least = before[problem.row_count()] * 1e-12 + f64::MIN_POSITIVE;
        let sizes = problem.gather(&before).map(|size| size.max(least)).collect();
        problem.spread(std::iter::repeat(1.0), &mut shares);
        shares.iter_mut().zip(open).for_each(|(share, open)| *share = open / share.max(1.0));
        if problem.winds > 1 {
            // The prices of one piece are projected together, and so must move alike.
            for piece in 0..problem.piece_count() {
                let rows = problem.rows_of(piece).filter(|&row| !problem.served[row]);
                let least = rows.clone().map(|row| shares[row]).fold(1.0, f64::min);
                rows.for_each(|row| shares[row] = least);
            }
        }
        Self { problem, sizes, shares, before, changes: Vec::new(), rate: 0.0 }
    }

    /// Takes so many steps from a point, which anchors them, and then balances the step sizes anew.
    pub(super) fn round(&mut self, point: &mut Point, steps: usize, stop: &Stop) {
        let anchor = point.clone();
        let mut next = Vec::new();
        running_sums(self.problem, &point.prices, &mut self.before);
        for step in 1..=steps {
            // The shares of the step's result, of the point before it, and of the anchor.
            let pull = 1.0 / (step + 1) as f64;
            let is_last = step == steps || stop.is_due();
            let mix =
                if is_last { [1.0, 0.0, 0.0] } else { [2.0 * (1.0 - pull), pull - 1.0, pull] };
            self.move_values(point, &mut next);
            self.problem.differences(
                next.iter().zip(&point.values).map(|(new, old)| 2.0 * new - old),
                &mut self.changes,
            );
            for ((value, new), anchor) in point.values.iter_mut().zip(&next).zip(&anchor.values) {
                *value = mix[0] * new + mix[1] * *value + mix[2] * anchor;
            }
            if self.problem.winds == 1 {
                self.move_prices(point, &anchor.prices, mix);
            } else {
                self.move_prices_together(point, &anchor.prices, mix);
            }
            if is_last {
                break;
            }
        }
        let moved = |a: &[f64], b: &[f64], scales: &mut dyn Iterator<Item = f64>| {
            let terms = a.iter().zip(b).zip(scales);
            terms.map(|((a, b), scale)| scale * (a - b) * (a - b)).sum::<f64>().sqrt()
        };
        let of_values = moved(&point.values, &anchor.values, &mut self.sizes.iter().copied());
        let scales = self.problem.weights.iter().cycle().zip(&self.shares);
        let mut scales = scales.map(|(weight, share)| weight / share.max(1e-9));
        let of_prices = moved(&point.prices, &anchor.prices, &mut scales);
        if of_values > 0.0 && of_prices > 0.0 {
            point.balance =
                (point.balance * of_prices / of_values).sqrt().clamp(BALANCE[0], BALANCE[1]);
        }
    }

    /// The values that the prices call for, within the budget.
    fn move_values(&mut self, point: &Point, next: &mut Vec<f64>) {
        let problem = self.problem;
        let costs = &self.problem.costs;
        let speeds = || self.sizes.iter().map(|size| 1.0 / (point.balance * size));
        let wishes = problem.gather(&self.before).zip(speeds()).zip(&point.values);
        let lines: Vec<[f64; 2]> = wishes
            .zip(costs)
            .map(|(((takings, speed), value), cost)| [value + speed * takings, speed * cost])
            .collect();
        // What is spent falls with the rate, along a broken line. Newton's method starts from the last rate.
        let mut low = 0.0;
        let mut high = f64::INFINITY;
        for _ in 0..60 {
            let mut excess = -problem.left;
            let mut slope = 0.0;
            for ([wish, fall], cost) in lines.iter().zip(costs) {
                let value = wish - self.rate * fall;
                excess += cost * value.clamp(0.0, 1.0);
                slope += if 0.0 < value && value < 1.0 { cost * fall } else { 0.0 };
            }
            if excess.abs() <= 1e-13 * problem.left || (excess < 0.0 && self.rate == 0.0) {
                break;
            }
            if excess > 0.0 {
                low = self.rate
            } else {
                high = self.rate
            }
            let newton = (self.rate + excess / slope).max(0.0);
            self.rate = if (low < newton || newton + low == 0.0) && newton < high {
                newton
            } else {
                let ends =
                    lines.iter().filter(|line| line[1] > 0.0).map(|[wish, fall]| wish / fall);
                low.midpoint(high.min(ends.fold(0.0, f64::max)))
            };
        }
        next.clear();
        next.extend(lines.iter().map(|[wish, fall]| (wish - self.rate * fall).clamp(0.0, 1.0)));
    }

    fn move_prices(&mut self, point: &mut Point, anchor: &[f64], mix: [f64; 3]) {
        let mut reached = 0.0;
        let mut sum = 0.0;
        let balance = point.balance;
        let rows = self.changes.iter().zip(&self.shares).zip(anchor).zip(&self.problem.weights);
        for ((price, before), (((change, share), anchor), weight)) in
            point.prices.iter_mut().zip(&mut self.before[1..]).zip(rows)
        {
            reached += change;
            let new = (*price + balance * share * (1.0 - reached)).clamp(0.0, 1.0);
            *price = mix[0] * new + mix[1] * *price + mix[2] * anchor;
            sum += *price * weight;
            *before = sum;
        }
    }

    /// The same where a piece has a price in each of several winds.
    fn move_prices_together(&mut self, point: &mut Point, anchor: &[f64], mix: [f64; 3]) {
        let mut reached = 0.0;
        let count = self.problem.piece_count();
        for ((change, share), price) in self.changes.iter_mut().zip(&self.shares).zip(&point.prices)
        {
            reached += *change;
            *change = (price + point.balance * share * (1.0 - reached)).max(0.0);
        }
        for piece in 0..count {
            let rows = self.problem.rows_of(piece);
            let mut cut = 0.0;
            // Lowering all by one amount brings them to a sum of one. Each round finds more that reach zero.
            for _ in 0..self.problem.winds {
                let above = rows.clone().map(|row| self.changes[row]).filter(|&price| price > cut);
                let (sum, number) =
                    above.fold((0.0, 0.0), |(sum, number), price| (sum + price, number + 1.0));
                let next = (sum - 1.0) / number;
                if next <= cut || next.is_nan() {
                    break;
                }
                cut = next;
            }
            for row in rows {
                let new = (self.changes[row] - cut).clamp(0.0, 1.0);
                point.prices[row] =
                    mix[0] * new + mix[1] * point.prices[row] + mix[2] * anchor[row];
            }
        }
        running_sums(self.problem, &point.prices, &mut self.before);
    }
}
