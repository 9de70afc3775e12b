//! The LP of a budget, by the primal-dual hybrid gradient with Halpern's anchoring and restarts.
//!
//! A row that is reached less than once gets dearer, and a site moves towards the rows that pay. Most
//! pieces are well covered or well short, and most sites are far from paying, so a round works only on
//! the others. As in the [covering LP](crate::solver::lp), step lengths come from weights that follow
//! how near each is to moving.

use super::point::{DualBound, Point, running_sums, unpaid};
use super::problem::{MaxCoverage, Run, gather, scatter, spread};
use crate::control::Stop;
use crate::model::Lists;
use crate::solver::lp::among;
use crate::solver::tuning::max_coverage::*;
use crate::solver::tuning::pdhg::LEAST_SUM;

/// The values may miss the budget by this share. No bound rests on them.
const BUDGET_SLACK: f64 = 1e-11;

/// Takes a round of so many steps, and returns its effort. The pricing is the point's, before and after.
///
/// What sits a round out does not hold the others back, so they can overshoot. The point's margin
/// therefore widens when the bound rises, and a round that ends far off is taken again.
pub(super) fn advance(
    problem: &MaxCoverage,
    point: &mut Point,
    pricing: &mut DualBound,
    steps: usize,
    stop: &Stop,
) -> u64 {
    let mut effort = 0;
    loop {
        let mut round = Round::new(problem, point, pricing, None);
        round.run(steps, stop);
        effort += round.effort + 2 * problem.effort();
        let mut end = round.end(point);
        let priced = end.pricing(problem);
        let factor = MARGIN_FACTORS[usize::from(priced.bound > pricing.bound)];
        end.margin = (end.margin * factor).clamp(1.0, WIDEST_MARGIN);
        let is_far_off = priced.bound > (1.0 + FAR_OFF) * pricing.bound;
        if !is_far_off || end.margin == point.margin || stop.is_due() {
            (*point, *pricing) = (end, priced);
            return effort;
        }
        point.margin = end.margin;
    }
}

/// Sites or rows: where each is, where it began, and its step length.
#[derive(Default)]
struct Variables {
    /// Their places in the problem.
    places: Vec<usize>,
    now: Vec<f64>,
    anchors: Vec<f64>,
    steps: Vec<f64>,
}

impl Variables {
    fn new(places: Vec<usize>, all: &[f64]) -> Self {
        let now: Vec<f64> = places.iter().map(|&place| all[place]).collect();
        Self { places, anchors: now.clone(), now, steps: Vec::new() }
    }

    fn keep(&self, all: &mut [f64]) {
        self.places.iter().zip(&self.now).for_each(|(&place, &now)| all[place] = now);
    }
}

/// The steps between two restarts.
#[derive(Default)]
pub(super) struct Round {
    sites: Variables,
    costs: Vec<f64>,
    runs: Lists<Run>,
    /// What each site takes from the pieces that sit the round out.
    resting_takings: Vec<f64>,
    /// The rows of one wind after another's, and the weights of their pieces.
    rows: Variables,
    weights: Vec<f64>,
    /// What the pieces that sit out and those that are settled add to the Lagrangian.
    constant: f64,
    left: f64,
    rate: f64,
    /// The prices times the weights, summed over all earlier rows.
    before: Vec<f64>,
    /// The change of activity from the row before. All are zero between two steps.
    changes: Vec<f64>,
    pub(super) effort: u64,
}

/// One for a site or a piece that is about to move, and less the further it is from that.
fn nearness(distance: f64, fall: f64) -> f64 {
    (1.0 + fall * distance.max(0.0)).powi(-2)
}

impl Round {
    /// Starts from a point with its pricing. A site may be `held` at another value throughout.
    pub(super) fn new(
        problem: &MaxCoverage,
        point: &Point,
        pricing: &DualBound,
        held: Option<(usize, f64)>,
    ) -> Self {
        let mut values = point.values.clone();
        held.into_iter().for_each(|(site, value)| values[site] = value);
        let mut round = Self { left: problem.left, rate: pricing.rate, ..Self::default() };
        let piece_nearness = round.choose_pieces(problem, &values, point);
        let mut site_weights = round.choose_sites(problem, &values, pricing, point.margin);
        if let Some(at) = held.and_then(|(site, _)| round.sites.places.binary_search(&site).ok()) {
            site_weights[at] = 0.0;
        }
        let takings = |site: usize| pricing.gains[site] + pricing.rate * problem.costs[site];
        let scales =
            round.sites.places.iter().map(|&site| takings(site) - pricing.gains[site].min(0.0));
        let scales: Vec<f64> = scales.collect();
        round.choose_steps(problem, &site_weights, &scales, &piece_nearness);

        running_sums(&round.weights, &round.rows.now, &mut round.before);
        let own = round.sites.places.iter().zip(gather(&round.runs, &round.before));
        round.resting_takings = own.map(|(&site, own)| takings(site) - own).collect();
        let paid: f64 =
            point.values.iter().enumerate().map(|(site, value)| value * takings(site)).sum();
        round.constant = pricing.estimate - paid - unpaid(&round.weights, &round.rows.now);
        round.changes = vec![0.0; round.before.len()];
        round.effort = 3 * problem.effort();
        round
    }

    /// Takes the pieces whose prices are about to move, and returns the nearness of each.
    fn choose_pieces(&mut self, problem: &MaxCoverage, values: &[f64], point: &Point) -> Vec<f64> {
        let prices = &point.prices;
        let activities = spread(&problem.runs, values, problem.row_count());
        // Giving a piece up counts as one more row, of activity one, which has the rest of the price.
        // Price moves from a row of more activity to one of less.
        let distance = |piece: usize| {
            if problem.winds == 1 {
                let (price, slack) = (prices[piece], activities[piece] - 1.0);
                return slack * (f64::from(price == 0.0) - f64::from(price == 1.0));
            }
            let rows = problem.rows_of(piece).filter(|&row| !problem.served[row]);
            let (mut least, mut paid) = (f64::INFINITY, None);
            for row in rows {
                match prices[row] {
                    0.0 => least = least.min(activities[row]),
                    1.0 => paid = Some(activities[row]),
                    _ => return 0.0,
                }
            }
            paid.map_or(least - 1.0, |paid| least.min(1.0) - paid)
        };
        let distances: Vec<f64> =
            (0..problem.piece_count()).map(|piece| distance(piece) / point.margin).collect();
        let mut pieces = vec![0; distances.len() + 1];
        let mut count = 0;
        for (piece, &distance) in distances.iter().enumerate() {
            pieces[count] = piece;
            count += usize::from(distance < FAR);
        }
        pieces.truncate(count);
        self.weights = pieces.iter().map(|&piece| problem.weights[piece]).collect();
        let mut rows = Vec::with_capacity(problem.winds * count);
        for wind in 0..problem.winds {
            rows.extend(pieces.iter().map(|piece| wind * problem.piece_count() + piece));
        }
        self.rows = Variables::new(rows, prices);
        pieces.iter().map(|&piece| nearness(distances[piece], FALLS[0])).collect()
    }

    /// Takes the sites that are in use or nearly pay, and returns the weight of each.
    fn choose_sites(
        &mut self,
        problem: &MaxCoverage,
        values: &[f64],
        pricing: &DualBound,
        margin: f64,
    ) -> Vec<f64> {
        let distance = |site: usize| {
            let gain = pricing.gains[site];
            let share =
                gain / (pricing.rate * problem.costs[site] + gain.max(0.0) + f64::MIN_POSITIVE);
            share * (f64::from(values[site] == 1.0) - f64::from(values[site] == 0.0)) / margin
        };
        let sites = (0..values.len()).filter(|&site| values[site] > 0.0 || distance(site) < FAR);
        self.sites = Variables::new(sites.collect(), values);
        let sites = &self.sites.places;
        self.costs = sites.iter().map(|&site| problem.costs[site]).collect();

        // The number of the round's rows before each of the problem's.
        let mut ranks = vec![0; problem.row_count() + 1];
        self.rows.places.iter().for_each(|&row| ranks[row + 1] = 1);
        let mut rank = 0;
        for entry in &mut ranks {
            rank += *entry;
            *entry = rank;
        }
        let mut room = Vec::new();
        for &site in sites {
            self.runs.push(among(&problem.runs[site], &ranks, &mut room).iter().copied());
        }

        // Half the weight follows the values themselves, and half is shared out by nearness.
        let near: Vec<f64> = sites.iter().map(|&site| nearness(distance(site), FALLS[1])).collect();
        let share = (self.sites.now.iter().sum::<f64>() + 1.0) / near.iter().sum::<f64>();
        near.iter()
            .zip(&self.sites.now)
            .map(|(near, value)| near * (value + share.min(1.0)))
            .collect()
    }

    /// A site's step is its weight over the sum of its rows' weights, and a row's likewise.
    fn choose_steps(
        &mut self,
        problem: &MaxCoverage,
        site_weights: &[f64],
        scales: &[f64],
        piece_nearness: &[f64],
    ) {
        let count = self.weights.len();
        let sums = spread(&self.runs, site_weights, self.rows.places.len());
        // The prices of one piece are projected together, and so must move alike.
        let mut largest = vec![LEAST_SUM; count];
        let is_open = |at: usize| !problem.served[self.rows.places[at]];
        let mut row_weights = Vec::with_capacity(sums.len());
        for first in (0..sums.len()).step_by(count.max(1)) {
            for (piece, largest) in largest.iter_mut().enumerate() {
                let open = f64::from(is_open(first + piece));
                *largest = largest.max(open * sums[first + piece]);
                row_weights.push(open * piece_nearness[piece]);
            }
        }
        for own in row_weights.chunks(count.max(1)) {
            self.rows
                .steps
                .extend(own.iter().zip(&largest).map(|(weight, sum)| BALANCE * weight / sum));
        }
        running_sums(&self.weights, &row_weights, &mut self.before);
        let least = 1e-12 * scales.iter().sum::<f64>() + f64::MIN_POSITIVE.sqrt();
        let sums = gather(&self.runs, &self.before)
            .zip(scales)
            .map(|(sum, scale)| sum.max(LEAST_SUM * scale + least));
        self.sites.steps =
            sums.zip(site_weights).map(|(sum, weight)| weight / (BALANCE * sum)).collect();
    }

    /// Takes so many steps, each reflected and then drawn back towards the start. The last is plain.
    pub(super) fn run(&mut self, steps: usize, stop: &Stop) {
        let each =
            4 * self.rows.now.len() + 3 * self.runs.items().len() + 20 * self.costs.len() + 200;
        let mut reflected = vec![0.0; self.costs.len()];
        let falls: Vec<f64> =
            self.sites.steps.iter().zip(&self.costs).map(|(step, cost)| step * cost).collect();
        for step in 1..=steps {
            // The shares of the step's result, of the point before it, and of the anchor.
            let pull = 1.0 / (step + 1) as f64;
            let is_last = step == steps || (step % 8 == 0 && stop.is_due());
            let mix =
                if is_last { [1.0, 0.0, 0.0] } else { [2.0 * (1.0 - pull), pull - 1.0, pull] };
            self.move_values(&falls, mix, &mut reflected);
            scatter(&self.runs, &reflected, &mut self.changes);
            if self.rows.now.len() == self.weights.len() {
                self.move_prices(mix);
            } else {
                self.move_prices_together(mix);
            }
            self.effort += each as u64;
            if is_last {
                break;
            }
        }
    }

    /// The Lagrangian where the round has ended.
    pub(super) fn estimate(&self) -> f64 {
        let takings = gather(&self.runs, &self.before).zip(&self.resting_takings);
        let paid: f64 = takings
            .zip(&self.sites.now)
            .map(|((own, resting), value)| (own + resting) * value)
            .sum();
        self.constant + unpaid(&self.weights, &self.rows.now) + paid
    }

    /// Where the round has ended, given where it began.
    pub(super) fn end(&self, start: &Point) -> Point {
        let mut point = start.clone();
        self.sites.keep(&mut point.values);
        self.rows.keep(&mut point.prices);
        point
    }

    /// Moves the values as the prices call for, within the budget. A unit of the rate lowers each by
    /// its fall.
    fn move_values(&mut self, falls: &[f64], mix: [f64; 3], reflected: &mut [f64]) {
        let wishes = reflected;
        for (at, own) in gather(&self.runs, &self.before).enumerate() {
            wishes[at] =
                self.sites.now[at] + self.sites.steps[at] * (own + self.resting_takings[at]);
        }
        self.find_rate(wishes, falls);
        let Variables { now, anchors, .. } = &mut self.sites;
        for (((value, anchor), wish), fall) in now.iter_mut().zip(&*anchors).zip(wishes).zip(falls)
        {
            let new = (*wish - self.rate * fall).clamp(0.0, 1.0);
            *wish = 2.0 * new - *value;
            *value = mix[0] * new + mix[1] * *value + mix[2] * anchor;
        }
    }

    /// What is spent falls with the rate, along a broken line. Newton's method starts from the last rate.
    fn find_rate(&mut self, wishes: &[f64], falls: &[f64]) {
        let mut low = 0.0;
        let mut high = f64::INFINITY;
        for _ in 0..60 {
            let mut excess = -self.left;
            let mut slope = 0.0;
            for ((wish, fall), cost) in wishes.iter().zip(falls).zip(&self.costs) {
                let value = wish - self.rate * fall;
                let within = value.clamp(0.0, 1.0);
                excess += cost * within;
                slope += f64::from(value == within) * cost * fall;
            }
            if excess.abs() <= BUDGET_SLACK * self.left || (excess < 0.0 && self.rate == 0.0) {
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
                let ends = wishes.iter().zip(falls).filter(|line| *line.1 > 0.0);
                low.midpoint(high.min(ends.map(|(wish, fall)| wish / fall).fold(0.0, f64::max)))
            };
        }
    }

    fn move_prices(&mut self, mix: [f64; 3]) {
        let count = self.weights.len();
        let Variables { now, anchors, steps, .. } = &mut self.rows;
        let (now, anchors, steps) = (&mut now[..count], &anchors[..count], &steps[..count]);
        let (changes, before) = (&mut self.changes[..count], &mut self.before[1..=count]);
        let mut lack = 1.0;
        let mut sum = 0.0;
        for row in 0..count {
            lack -= std::mem::take(&mut changes[row]);
            let new = (now[row] + steps[row] * lack).clamp(0.0, 1.0);
            now[row] = mix[0] * new + mix[1] * now[row] + mix[2] * anchors[row];
            sum += now[row] * self.weights[row];
            before[row] = sum;
        }
    }

    /// The same where a piece has a price in each of several winds.
    fn move_prices_together(&mut self, mix: [f64; 3]) {
        let count = self.weights.len();
        let Variables { now, anchors, steps, .. } = &mut self.rows;
        let wishes = &mut self.changes;
        let mut lack = 1.0;
        for ((wish, step), price) in wishes.iter_mut().zip(&*steps).zip(&*now) {
            lack -= *wish;
            *wish = if *step > 0.0 { (price + step * lack).max(0.0) } else { 0.0 };
        }
        for piece in 0..count {
            let rows = (piece..now.len()).step_by(count);
            let mut cut = 0.0;
            // Lowering all by one amount brings them to a sum of one. Each pass finds more that reach zero.
            for _ in rows.clone() {
                let above = rows.clone().map(|row| wishes[row]).filter(|&price| price > cut);
                let (sum, number) =
                    above.fold((0.0, 0.0), |(sum, number), price| (sum + price, number + 1.0));
                let next = (sum - 1.0) / number;
                if next <= cut || next.is_nan() {
                    break;
                }
                cut = next;
            }
            for row in rows {
                let new = (std::mem::take(&mut wishes[row]) - cut).clamp(0.0, 1.0);
                now[row] = mix[0] * new + mix[1] * now[row] + mix[2] * anchors[row];
            }
        }
        running_sums(&self.weights, now, &mut self.before);
    }
}
