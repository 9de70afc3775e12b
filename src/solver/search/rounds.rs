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

/// The least share on a large first-order LP, whose time the regions use better where the gap is wide.
const SURVEY_SHARE: f64 = 0.1;

/// The heuristics take a new core after these rounds.
const NEW_CORES: [usize; 3] = [4, 16, 64];

#[derive(Default)]
pub(super) struct Rounds {
    /// The LP's value before each round.
    values: Vec<f64>,
    is_survey: bool,
}

impl Rounds {
    pub(super) fn of_survey() -> Self {
        Self { values: Vec::new(), is_survey: true }
    }

    /// Notes the value of an LP that uses `size` sites in all, and says whether to go on.
    pub(super) fn another(&mut self, value: f64, size: f64, cutoff: f64, most: usize) -> bool {
        let done = self.values.len();
        self.values.push(value);
        let (gap, span) = (cutoff - value, SPAN.min(done));
        let least = if self.is_survey { SURVEY_SHARE } else { LEAST_SHARE };
        let share = (MOST_SHARE * (-gap * size / value / FALL).exp()).max(least);
        let wanted = share * gap * if span < SPAN { 0.5 } else { 1.0 };
        done < most && (done < 2 || value - self.values[done - span] >= wanted)
    }

    pub(super) fn is_first(&self) -> bool {
        self.values.is_empty()
    }

    /// What the rounds so far have gained.
    pub(super) fn gain(&self) -> f64 {
        self.values.first().zip(self.values.last()).map_or(0.0, |(first, last)| last - first)
    }

    pub(super) fn wants_new_core(&self) -> bool {
        NEW_CORES.contains(&self.values.len())
    }
}
