//! The LP of a budget, by a primal-dual method with Halpern's iteration and restarts.
//!
//! Sites have values between 0 and 1 that fit the budget. Each row has a price between 0 and 1, and the
//! prices of one piece add up to at most 1. A row that is reached less than once gets dearer, and a site
//! moves towards the rows that pay.

use super::table::{LOST, Restricted, SETTLED, Table};
use crate::control::Stop;

/// A bound is raised by this share, which outweighs the rounding of its sums.
const ROUNDING: f64 = 2e-11;

/// How far the balance between the two steps may move from its start.
const BALANCE: [f64; 2] = [1e-2, 1e3];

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
pub(super) struct Pricing {
    pub(super) bound: f64,
    /// What a unit of cost is worth, and by how much each site's takings exceed that of its own.
    pub(super) rate: f64,
    pub(super) gains: Vec<f64>,
}

impl Point {
    /// Some sites at one, and a price on all that they leave.
    pub(super) fn of_choice(table: &Table, values: Vec<f64>) -> Self {
        let mut prices = Vec::new();
        table.spread(values.iter().copied(), &mut prices);
        prices.pop();
        for (price, &served) in prices.iter_mut().zip(&table.served) {
            *price = if served { 0.0 } else { (1.0 - *price / 2.0).max(0.0) / table.winds as f64 };
        }
        Self { values, prices, balance: 1.0 }
    }

    /// The same point in a restriction of its table.
    pub(super) fn restricted(&self, old: &Table, Restricted { table, fates }: &Restricted) -> Self {
        let value = |site: &u32| old.sites.binary_search(site).map_or(0.0, |at| self.values[at]);
        let mut prices = vec![0.0; table.row_count()];
        for wind in 0..table.winds {
            let own = &mut prices[wind * table.piece_count()..][..table.piece_count()];
            for ((&fate, weight), price) in
                fates.iter().zip(&old.weights).zip(&self.prices[wind * old.piece_count()..])
            {
                own.get_mut(fate as usize).into_iter().for_each(|sum| *sum += weight * price);
            }
            own.iter_mut()
                .zip(&table.weights)
                .for_each(|(sum, weight)| *sum = (*sum / weight).min(1.0));
        }
        prices.iter_mut().zip(&table.served).filter(|row| *row.1).for_each(|row| *row.0 = 0.0);
        Self { values: table.sites.iter().map(value).collect(), prices, balance: self.balance }
    }

    /// A point of a restriction, in the table that it was made from.
    pub(super) fn widened(&self, old: &Table, Restricted { table, fates }: &Restricted) -> Self {
        let value = |site: &u32| table.sites.binary_search(site).map_or(0.0, |at| self.values[at]);
        let prices = (0..table.winds)
            .flat_map(|wind| fates.iter().map(move |&fate| self.price(table, fate, wind)));
        Self {
            values: old.sites.iter().map(value).collect(),
            prices: prices.collect(),
            balance: self.balance,
        }
    }

    /// The price in one wind of what became of a piece.
    #[inline]
    pub(super) fn price(&self, table: &Table, fate: u32, wind: usize) -> f64 {
        match fate {
            _ if (fate as usize) < table.piece_count() => {
                self.prices[wind * table.piece_count() + fate as usize]
            }
            SETTLED => 0.0,
            lost => f64::from(LOST - lost == wind as u32),
        }
    }

    /// What the values cover, with fractions.
    pub(super) fn covered(&self, table: &Table) -> f64 {
        let (mut reached, count) = (Vec::new(), table.piece_count());
        table.spread(self.values.iter().copied(), &mut reached);
        let least = |piece: usize| {
            let rows = (piece..table.row_count()).step_by(count).filter(|&row| !table.served[row]);
            rows.map(|row| reached[row]).fold(1.0, f64::min)
        };
        table.settled
            + table
                .weights
                .iter()
                .enumerate()
                .map(|(piece, weight)| weight * least(piece))
                .sum::<f64>()
    }

    pub(super) fn pricing(&self, table: &Table) -> Pricing {
        let (mut before, count) = (Vec::new(), table.piece_count());
        running_sums(table, &self.prices, &mut before);
        let mut gains: Vec<f64> = table.gather(&before).collect();
        let mut order: Vec<usize> =
            (0..gains.len()).filter(|&site| table.costs[site] > 0.0).collect();
        let yield_of = |site: usize| gains[site].max(0.0) / table.costs[site];
        order.sort_unstable_by(|&a, &b| yield_of(b).total_cmp(&yield_of(a)));
        let mut left = table.left;
        let last = order.iter().position(|&site| (left -= table.costs[site], left).1 < 0.0);
        // Where the budget is spent exactly, any rate between two sites' will do, and the middle fixes most.
        let rate =
            last.map_or(0.0, |last| match last > 0 && left + table.costs[order[last]] == 0.0 {
                true => yield_of(order[last]).midpoint(yield_of(order[last - 1])),
                false => yield_of(order[last]),
            });
        gains.iter_mut().zip(&table.costs).for_each(|(gain, cost)| *gain -= rate * cost);
        let unpaid = |(piece, weight): (usize, &f64)| {
            weight * (1.0 - self.prices[piece..].iter().step_by(count).sum::<f64>()).max(0.0)
        };
        let unpaid: f64 = table.weights.iter().enumerate().map(unpaid).sum();
        let bound = table.settled
            + unpaid
            + rate * table.left
            + gains.iter().map(|gain| gain.max(0.0)).sum::<f64>();
        Pricing { bound: bound * (1.0 + ROUNDING), rate, gains }
    }
}

/// The weight times the price, summed over all rows before each.
fn running_sums(table: &Table, prices: &[f64], before: &mut Vec<f64>) {
    before.resize(prices.len() + 1, 0.0);
    let (mut sum, count) = (0.0, table.piece_count().max(1));
    for (before, prices) in before[1..].chunks_mut(count).zip(prices.chunks(count)) {
        for ((before, price), weight) in before.iter_mut().zip(prices).zip(&table.weights) {
            sum += price * weight;
            *before = sum;
        }
    }
}

/// The step sizes of one table, and room to work.
pub(super) struct Stepper<'a> {
    table: &'a Table,
    /// The weight that each site reaches, and one over the number of sites of each row.
    sizes: Vec<f64>,
    shares: Vec<f64>,
    before: Vec<f64>,
    changes: Vec<f64>,
    rate: f64,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(table: &'a Table) -> Self {
        let (mut before, mut shares) = (Vec::new(), Vec::new());
        running_sums(
            table,
            &table.served.iter().map(|&served| f64::from(!served)).collect::<Vec<_>>(),
            &mut before,
        );
        let least = before[table.row_count()] * 1e-12 + f64::MIN_POSITIVE;
        let sizes = table.gather(&before).map(|size| size.max(least)).collect();
        table.spread(std::iter::repeat(1.0), &mut shares);
        shares
            .iter_mut()
            .zip(&table.served)
            .for_each(|(share, &served)| *share = f64::from(!served) / share.max(1.0));
        if table.winds > 1 {
            // The prices of one piece are projected together, and so must move alike.
            for piece in 0..table.piece_count() {
                let rows = (piece..table.row_count())
                    .step_by(table.piece_count())
                    .filter(|&row| !table.served[row]);
                let least = rows.clone().map(|row| shares[row]).fold(1.0, f64::min);
                rows.for_each(|row| shares[row] = least);
            }
        }
        Self { table, sizes, shares, before, changes: Vec::new(), rate: 0.0 }
    }

    /// Takes so many steps from a point, which anchors them, and then balances the step sizes anew.
    pub(super) fn round(&mut self, point: &mut Point, steps: usize, stop: &Stop) {
        let (anchor, mut next) = (point.clone(), Vec::new());
        running_sums(self.table, &point.prices, &mut self.before);
        for step in 1..=steps {
            // The shares of the step's result, of the point before it, and of the anchor.
            let pull = 1.0 / (step + 1) as f64;
            let is_last = step == steps || stop.is_due();
            let mix =
                if is_last { [1.0, 0.0, 0.0] } else { [2.0 * (1.0 - pull), pull - 1.0, pull] };
            self.move_values(point, &mut next);
            self.table.differences(
                next.iter().zip(&point.values).map(|(new, old)| 2.0 * new - old),
                &mut self.changes,
            );
            for ((value, new), anchor) in point.values.iter_mut().zip(&next).zip(&anchor.values) {
                *value = mix[0] * new + mix[1] * *value + mix[2] * anchor;
            }
            if self.table.winds == 1 {
                self.move_prices(point, &anchor.prices, mix);
            } else {
                self.move_prices_together(point, &anchor.prices, mix);
            }
            if is_last {
                break;
            }
        }
        let moved = |a: &[f64], b: &[f64], scales: &mut dyn Iterator<Item = f64>| {
            a.iter()
                .zip(b)
                .zip(scales)
                .map(|((a, b), scale)| scale * (a - b) * (a - b))
                .sum::<f64>()
                .sqrt()
        };
        let of_values = moved(&point.values, &anchor.values, &mut self.sizes.iter().copied());
        let scales = self.table.weights.iter().cycle().zip(&self.shares);
        let of_prices = moved(
            &point.prices,
            &anchor.prices,
            &mut scales.map(|(weight, share)| weight / share.max(1e-9)),
        );
        if of_values > 0.0 && of_prices > 0.0 {
            point.balance =
                (point.balance * of_prices / of_values).sqrt().clamp(BALANCE[0], BALANCE[1]);
        }
    }

    /// The values that the prices call for, within the budget.
    fn move_values(&mut self, point: &Point, next: &mut Vec<f64>) {
        let (table, costs) = (self.table, &self.table.costs);
        let speeds = || self.sizes.iter().map(|size| 1.0 / (point.balance * size));
        let wishes = table.gather(&self.before).zip(speeds()).zip(&point.values);
        let lines: Vec<[f64; 2]> = wishes
            .zip(costs)
            .map(|(((takings, speed), value), cost)| [value + speed * takings, speed * cost])
            .collect();
        // What is spent falls with the rate, along a broken line. Newton's method starts from the last rate.
        let (mut low, mut high) = (0.0, f64::INFINITY);
        for _ in 0..60 {
            let (mut excess, mut slope) = (-table.left, 0.0);
            for ([wish, fall], cost) in lines.iter().zip(costs) {
                let value = wish - self.rate * fall;
                excess += cost * value.clamp(0.0, 1.0);
                slope += if 0.0 < value && value < 1.0 { cost * fall } else { 0.0 };
            }
            if excess.abs() <= 1e-13 * table.left || (excess < 0.0 && self.rate == 0.0) {
                break;
            }
            *(if excess > 0.0 { &mut low } else { &mut high }) = self.rate;
            let newton = (self.rate + excess / slope).max(0.0);
            let ceiling = || {
                lines
                    .iter()
                    .filter(|line| line[1] > 0.0)
                    .map(|[wish, fall]| wish / fall)
                    .fold(0.0, f64::max)
            };
            self.rate = if (low < newton || newton + low == 0.0) && newton < high {
                newton
            } else {
                low.midpoint(high.min(ceiling()))
            };
        }
        next.clear();
        next.extend(lines.iter().map(|[wish, fall]| (wish - self.rate * fall).clamp(0.0, 1.0)));
    }

    fn move_prices(&mut self, point: &mut Point, anchor: &[f64], mix: [f64; 3]) {
        let (mut reached, mut sum, balance) = (0.0, 0.0, point.balance);
        let rows = self.changes.iter().zip(&self.shares).zip(anchor).zip(&self.table.weights);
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
        let (mut reached, count) = (0.0, self.table.piece_count());
        for ((change, share), price) in self.changes.iter_mut().zip(&self.shares).zip(&point.prices)
        {
            reached += *change;
            *change = (price + point.balance * share * (1.0 - reached)).max(0.0);
        }
        for piece in 0..count {
            let (rows, mut cut) = ((piece..anchor.len()).step_by(count), 0.0);
            // Lowering all by one amount brings them to a sum of one. Each round finds more that reach zero.
            for _ in 0..self.table.winds {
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
        running_sums(self.table, &point.prices, &mut self.before);
    }
}
