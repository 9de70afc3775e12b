//! Searches along one segment.

/// A parameter, and the function's value there.
pub(super) type Sample = (f64, f64);

/// The zero between a sample at which `f ≤ 0` and one at which `f > 0`, by secant steps from
/// `guess` that fall back on bisection. `step` is the change in the parameter that ends the search.
pub(super) fn zero(
    f: impl Fn(f64) -> f64,
    mut inside: Sample,
    mut outside: Sample,
    guess: f64,
    step: f64,
) -> f64 {
    let mut previous: Option<Sample> = None;
    let mut at = guess;
    for round in 0..200 {
        let low = inside.0.min(outside.0);
        let high = inside.0.max(outside.0);
        if !(low < at && at < high) || (round > 8 && round % 2 == 1) {
            at = (low + high) / 2.0;
        }
        if high - low <= step {
            break;
        }
        let value = f(at);
        if value <= 0.0 {
            inside = (at, value);
        } else {
            outside = (at, value);
        }
        let Some((last, last_value)) = previous.replace((at, value)) else {
            // The guess is usually close, so the second sample is taken beside it.
            at += 1e-4 * (if value <= 0.0 { outside.0 } else { inside.0 } - at);
            continue;
        };
        let change = value * (at - last) / (value - last_value);
        at -= change;
        if change.abs() <= step && (low..=high).contains(&at) {
            return at;
        }
    }
    (inside.0 + outside.0) / 2.0
}

/// The least sample of `f`, which has one minimum on `[low, high]`, by golden section. The search
/// ends early at a sample that is `enough`, given the width of the range left.
pub(super) fn least(
    f: impl Fn(f64) -> f64,
    [mut low, mut high]: [f64; 2],
    enough: impl Fn(f64, f64) -> bool,
) -> Sample {
    const GOLDEN: f64 = 0.381_966_011_250_105_1;
    let first = low + GOLDEN * (high - low);
    let mut best = (first, f(first));
    while !enough(best.1, high - low) && high - low > 1e-13 {
        let far = if high - best.0 > best.0 - low { high } else { low };
        let at = best.0 + GOLDEN * (far - best.0);
        let mut worse = (at, f(at));
        if worse.1 < best.1 {
            std::mem::swap(&mut best, &mut worse);
        }
        if worse.0 < best.0 {
            low = worse.0;
        } else {
            high = worse.0;
        }
    }
    best
}
