//! Checking a certificate against a job, and the outcome as JSON.

use std::path::Path;

use serde_json::{Value, json};

use super::Job;
use crate::certificate::Certificate;
use crate::dispatch::on_threads;
use crate::model::Question;
use crate::spelling::option;
use crate::verify::{Check, Rejection, Verdict, verify_stream};

/// Why a certificate does not answer a job.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    /// It does not prove what it claims.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// It is sound, but leaves gaps that the options do not allow.
    #[error(
        "the cover leaves out the points that no site reaches; pass {} to accept that",
        option!(allow_gaps = true)
    )]
    Gaps,
}

impl Job {
    /// Checks that a certificate answers the question for this input.
    pub fn verify(&self, certificate: &Certificate) -> Result<Verdict, Refusal> {
        let check = || self.accept(self.loaded.verify(self.options.question(), certificate)?);
        // The process's shared threads are a last resort, for they do not survive a fork.
        on_threads(self.loaded.instance(), &self.options.settings(), || Ok(check()))
            .unwrap_or_else(|_| check())
    }

    /// The same for a file. The steps of a long proof of the cheapest cover are read one at a time.
    pub fn verify_file(&self, path: &Path) -> crate::Result<Result<Verdict, Refusal>> {
        on_threads(self.loaded.instance(), &self.options.settings(), || {
            let (certificate, mut rest) =
                Certificate::read_head(path).map_err(|error| error.in_file(path))?;
            let question = self.options.question();
            let outcome = match certificate.question() {
                Question::Cheapest => {
                    verify_stream(self.loaded.instance(), question, &certificate, &mut rest)
                }
                _ => self.loaded.verify(question, &certificate),
            };
            rest.finish().map_err(|error| error.in_file(path))?;
            Ok(outcome.map_err(Refusal::from).and_then(|verdict| self.accept(verdict)))
        })
    }

    fn accept(&self, verdict: Verdict) -> Result<Verdict, Refusal> {
        // The plan of a curve covers all that can be covered.
        let accepts_gaps = self.options.allow_gaps || self.options.curve;
        if verdict.allows_gaps() && !accepts_gaps { Err(Refusal::Gaps) } else { Ok(verdict) }
    }
}

impl Refusal {
    /// For scripts.
    pub fn to_json(&self) -> Value {
        let (check, step, reason) = match self {
            Self::Rejected(why) => (why.check(), why.step(), why.message().to_owned()),
            Self::Gaps => (Check::Cover, None, self.to_string()),
        };
        json!({"accepted": false, "check": check, "step": step, "reason": reason})
    }
}

/// What an accepted certificate proves, for scripts.
pub fn verdict_json(verdict: &Verdict) -> Value {
    let mut document = json!({
        "accepted": true,
        "status": verdict.status(),
        "case": verdict.case(),
        "cost": verdict.cost(),
        "lower_bound": verdict.lower_bound(),
        "unproved_bound": verdict.unproved_bound(),
        "allow_gaps": verdict.allows_gaps(),
        "statement": verdict.to_string(),
    });
    if let Some(coverage) = verdict.coverage() {
        document["covered"] = coverage.covered.into();
        document["covered_bound"] = coverage.bound.into();
    }
    if let Some(least) = verdict.least_radius() {
        document["radius"] = least.radius.into();
        document["radius_bound"] = least.bound.into();
    }
    document
}
