//! Why a certificate was not accepted.

/// The result of one rule: the error says what does not hold.
pub(super) type Checked<T = ()> = Result<T, String>;

/// Fails the rule with a message unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}
pub(super) use ensure;

/// The part of a certificate that a [`Rejection`] concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Check {
    /// The chosen sites, their cost, and what they reach.
    Cover,
    /// The case and its witness.
    Case,
    /// The proof of the lower bound.
    Bound,
    /// The point that no site is said to reach.
    Infeasibility,
    /// Nothing was shown to be wrong, but the checker cannot decide: a site has a custom reach, the
    /// terrain cannot be read, or a test of balancedness or of a way reached its limit of work.
    Unsupported,
    /// The question that the certificate answers.
    Question,
    /// The terrain and the zones for which the certificate was made.
    Obstacles,
}

/// The first thing in a certificate that does not hold.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {message}", heading(self.check, self.step))]
pub struct Rejection {
    check: Check,
    step: Option<usize>,
    message: String,
}

impl Rejection {
    /// The part that failed.
    pub fn check(&self) -> Check {
        self.check
    }

    /// The step of the proof that failed, counted from 0, if it was one.
    pub fn step(&self) -> Option<usize> {
        self.step
    }

    /// What does not hold, without the part and the step.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(super) fn of(check: Check) -> impl Fn(String) -> Self {
        move |message| Self { check, step: None, message }
    }

    pub(super) fn at_step(step: usize, message: String) -> Self {
        Self { check: Check::Bound, step: Some(step), message }
    }
}

/// What failed, in words.
fn heading(check: Check, step: Option<usize>) -> String {
    match (check, step) {
        (_, Some(step)) => return format!("step {step} of the proof fails"),
        (Check::Cover, _) => "the cover fails",
        (Check::Case, _) => "the claimed case fails",
        (Check::Bound, _) => "the proof fails",
        (Check::Infeasibility, _) => "the claim of infeasibility fails",
        (Check::Question, _) => "the certificate answers another question",
        (Check::Obstacles, _) => "the certificate is for other terrain or zones",
        (Check::Unsupported, _) => "cannot check",
    }
    .to_owned()
}
