//! Estimates of where a function of the share along a segment is at most zero.

/// Golden-section steps that shrink the unit interval to the spacing of its numbers.
const SECTIONS: usize = 78;

/// Steps of a root search. Every fourth one halves the bracket, so these halve it 64 times.
const ROOT_STEPS: usize = 256;

/// A share and the value there.
type Sample = (f64, f64);

/// A function on `[0, 1]` that turns at most once.
pub(super) struct Unimodal<F> {
    pub(super) value: F,
    /// It changes no faster than this.
    pub(super) slope: f64,
    /// A value this small is as good as zero.
    pub(super) noise: f64,
}

impl<F: Fn(f64) -> f64> Unimodal<F> {
    /// The range on which the function is at most zero, assuming that it is one range. It includes
    /// an end exactly if `inside` says so.
    pub(super) fn dip(&self, inside: [bool; 2]) -> Option<[f64; 2]> {
        let sample = |at| (at, (self.value)(at));
        let start = match inside {
            [true, true] => return Some([0.0, 1.0]),
            [true, false] => sample(0.0),
            [false, true] => sample(1.0),
            [false, false] => self.negative_point()?,
        };
        let rim = |end| self.root(start, sample(end)).clamp(f64::MIN_POSITIVE, 1f64.next_down());
        Some([if inside[0] { 0.0 } else { rim(0.0) }, if inside[1] { 1.0 } else { rim(1.0) }])
    }

    /// Searches by golden section, until a value is at most zero or the slope rules that out.
    fn negative_point(&self) -> Option<Sample> {
        let ratio = (3.0 - 5f64.sqrt()) / 2.0;
        let mut low = 0.0;
        let mut high = 1.0;
        let mut best = (ratio, (self.value)(ratio));
        for _ in 0..SECTIONS {
            if best.1 <= 0.0 || best.1 > self.slope * (high - low) {
                break;
            }
            let far = if best.0 - low > high - best.0 { low } else { high };
            let at = best.0 + ratio * (far - best.0);
            let mut worse = (at, (self.value)(at));
            if worse.1 < best.1 {
                std::mem::swap(&mut best, &mut worse);
            }
            if worse.0 < best.0 {
                low = worse.0;
            } else {
                high = worse.0;
            }
        }
        (best.1 <= 0.0).then_some(best)
    }

    /// The Illinois method.
    fn root(&self, inside: Sample, outside: Sample) -> f64 {
        let mut ends = [(inside.0, inside.1.min(0.0)), (outside.0, outside.1.max(0.0))];
        let mut last_moved = None;
        for step in 0..ROOT_STEPS {
            let [(a, below), (b, above)] = ends;
            let secant = a + (b - a) * (below / (below - above));
            let is_between = |at: f64| a.min(b) < at && at < a.max(b);
            let at = if step % 4 != 3 && is_between(secant) { secant } else { a.midpoint(b) };
            if !is_between(at) {
                break;
            }
            let value = (self.value)(at);
            if value.abs() <= self.noise {
                return at;
            }
            let moved = usize::from(value > 0.0);
            if last_moved.replace(moved) == Some(moved) {
                ends[1 - moved].1 /= 2.0;
            }
            ends[moved] = (at, value);
        }
        ends[0].0
    }
}
