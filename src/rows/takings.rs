//! What each of very many sites would take at some prices along the routes, without their pieces.

use rayon::prelude::*;

use super::Pieces;
use crate::control::Stop;
use crate::geometry::Locator;
use crate::model::sum;

/// Takings are raised by this share of all that is paid, which outweighs the rounding of their running sums.
const ROUNDING: f64 = 1e-12;

/// Prices along the routes, for each unit of weight.
#[derive(Clone, Default)]
pub(crate) struct Tariff {
    /// Where they change, in order: a segment, and a share of it. Before the first all are zero.
    pub(crate) places: Vec<(u32, f64)>,
    /// For each place, one for each wind.
    pub(crate) prices: Vec<f64>,
}

impl Tariff {
    /// The weight of everything times what its prices lack of one.
    pub(crate) fn unpaid(&self, locator: &Locator) -> f64 {
        let network = &locator.routes.network;
        let winds = locator.routes.wind_count();
        let lack = |prices: &[f64]| (1.0 - prices.iter().sum::<f64>()).max(0.0);
        let unpaid = |segment| {
            Pieces::weight(network, segment) * self.along(segment, winds, lack).within([0.0, 1.0])
        };
        sum((0..network.segment_count()).map(unpaid))
    }

    /// By site, at least the prices summed over all that it reaches. `None` if stopped.
    pub(crate) fn takings(&self, locator: &Locator, stop: &Stop) -> Option<Vec<f64>> {
        let routes = locator.routes;
        let order = locator.order();
        let threads = rayon::current_num_threads();
        // The change in takings from each place to the next, and then all that is paid.
        let of_legs = |first: usize| {
            let mut changes = vec![0.0; order.len() + 2];
            for index in (first..routes.leg_count()).step_by(threads).take_while(|_| !stop.is_due())
            {
                let (wind, segment) = routes.leg(index);
                let weight = Pieces::weight(&routes.network, segment);
                let paid = self.along(segment, routes.wind_count(), |prices| {
                    weight * prices.get(wind).unwrap_or(&0.0)
                });
                if paid.within([0.0, 1.0]) > 0.0 {
                    changes[order.len() + 1] += paid.within([0.0, 1.0]);
                    locator.leg(index).outer_ranges(|places, range| {
                        let takings = paid.within(range);
                        changes[places.start as usize] += takings;
                        changes[places.end as usize] -= takings;
                    });
                }
            }
            changes
        };
        let parts: Vec<Vec<f64>> = (0..threads).into_par_iter().map(of_legs).collect();
        let change = |place: usize| parts.iter().map(|changes| changes[place]).sum::<f64>();
        let mut level = ROUNDING * change(order.len() + 1);
        let mut takings = vec![0.0; routes.sites.len()];
        for (place, &site) in order.iter().enumerate() {
            level += change(place);
            takings[site] = level.max(0.0);
        }
        (!stop.is_due()).then_some(takings)
    }

    /// Some function of a place's prices, along a segment. It is given none before the first place.
    fn along(&self, segment: usize, winds: usize, rate: impl Fn(&[f64]) -> f64) -> Integral {
        let rate_from = |place: usize| rate(&self.prices[place * winds..][..winds]);
        let [first, end] = [segment, segment + 1]
            .map(|next| self.places.partition_point(|place| (place.0 as usize) < next));
        let mut steps = vec![[0.0, first.checked_sub(1).map_or_else(|| rate(&[]), rate_from), 0.0]];
        for place in first..end {
            let [start, rate, before] = steps[steps.len() - 1];
            let at = self.places[place].1;
            steps.push([at, rate_from(place), before + rate * (at - start)]);
        }
        Integral(steps)
    }
}

/// For each step along a segment: the share at which it starts, its height, and the area before it.
struct Integral(Vec<[f64; 3]>);

impl Integral {
    #[inline]
    fn within(&self, range: [f64; 2]) -> f64 {
        let [from, to] = range.map(|at| {
            let [start, height, before] =
                self.0[self.0.partition_point(|step| step[0] <= at).max(1) - 1];
            before + height * (at - start)
        });
        to - from
    }
}
