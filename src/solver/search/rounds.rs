//! When rounds of cuts at the root stop paying.
//!
//! The tree grows exponentially with the gap, measured in sites of average cost. So the wider the gap,
//! the less of it a round has to close to be worth its time.

/// Gains are summed over this many rounds, since they vary a lot. The first few rounds are given
/// half that gain to reach.
const SPAN: usize = 5;

/// Those rounds must close this share of a very small gap. The share falls by a factor of e with every
/// `FALL` sites of gap, down to the least.
const MOST_SHARE: f64 = 0.6;
const FALL: f64 = 0.25;
const LEAST_SHARE: f64 = 0.015;

/// The heuristics take a new core after these rounds.
const NEW_CORES: [usize; 3] = [4, 16, 64];

/// The LP's value before each round.
#[derive(Default)]
pub(super) struct Rounds(Vec<f64>);

impl Rounds {
    /// Notes the value of an LP that uses `size` sites in all, and says whether to go on.
    pub(super) fn another(&mut self, value: f64, size: f64, cutoff: f64, most: usize) -> bool {
        let done = self.0.len();
        self.0.push(value);
        let (gap, span) = (cutoff - value, SPAN.min(done));
        let share = (MOST_SHARE * (-gap * size / value / FALL).exp()).max(LEAST_SHARE);
        let wanted = share * gap * if span < SPAN { 0.5 } else { 1.0 };
        done < most && (done < 2 || value - self.0[done - span] >= wanted)
    }

    pub(super) fn is_first(&self) -> bool {
        self.0.is_empty()
    }

    /// What the rounds so far have gained.
    pub(super) fn gain(&self) -> f64 {
        self.0.first().zip(self.0.last()).map_or(0.0, |(first, last)| last - first)
    }

    pub(super) fn wants_new_core(&self) -> bool {
        NEW_CORES.contains(&self.0.len())
    }
}
