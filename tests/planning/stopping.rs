//! A question that is stopped at once still has a valid plan and a true bound.

use std::time::Duration;

use proptest::prelude::*;
use routecover::verify::verify_answer;
use routecover::{Cancel, Question, Settings, questions};

use crate::random::{Dice, config};
use crate::{backup, budget, radius};

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_stopped_question_keeps_to_the_truth(seed: u64, by_cancel: bool) {
        let dice = &mut Dice::new(seed);
        let sample = std::iter::repeat_with(|| budget::weighty_sample(dice)).find(|sample| sample.instance().network().is_some()).unwrap();
        let (instance, cost, cancel) = (sample.instance(), budget::some_budget(&sample, dice), Cancel::default());
        cancel.cancel();
        let settings = if by_cancel { Settings::default().cancel(cancel) } else { Settings::default().time_limit(Duration::ZERO) };
        let answer = |question, allow_gaps| {
            let report = questions::answer(&instance, question, &settings.clone().threads(1).allow_gaps(allow_gaps)).unwrap();
            verify_answer(&instance, question, report.certificate()).unwrap_or_else(|why| panic!("{why}: {question} in {sample:?}"));
            report
        };
        let bound = answer(Question::Backup(1), true).lower_bound().unwrap();
        prop_assert!(bound <= backup::optimum(&sample, 1, true).unwrap() * (1.0 + 1e-9));
        let bound = answer(Question::Budget(cost), false).coverage().map(|coverage| coverage.bound + 1e-8);
        prop_assert!(bound >= budget::optimum(&sample, cost));
        let least = answer(Question::LeastRadius(cost), false).least_radius();
        prop_assert!(least.is_none_or(|least| least.bound == 0.0 || !radius::suffices(&sample, least.bound * (1.0 - 1e-9), cost)));
    }
}
