//! Whatever the checker accepts of a changed certificate, or for a changed input, is true, and each
//! kind of change is rejected now and then.

use std::collections::BTreeMap;

use routecover::verify::{Check, Verdict, verify_answer};
use routecover::{Certificate, Engine, Question, Status};
use serde_json::{Value, json};

use crate::random::{Demand, Dice, Sample, bits};
use crate::{backup, budget, confirmed, radius};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Forgery {
    ItemRemoved,
    ItemMovedOrRepeated,
    ItemAdded,
    FlagFlipped,
    IndexChanged,
    NumberScaled,
    SiteCheapened,
    RowsLengthened,
    RadiusChanged,
    SiteMoved,
    Several,
}

/// The kinds that can falsify the answer to any question.
const COMMON: [Forgery; 9] = [
    Forgery::ItemRemoved,
    Forgery::ItemMovedOrRepeated,
    Forgery::ItemAdded,
    Forgery::FlagFlipped,
    Forgery::IndexChanged,
    Forgery::NumberScaled,
    Forgery::SiteCheapened,
    Forgery::SiteMoved,
    Forgery::Several,
];

/// What the checker made of the forgeries of one kind. Files that do not parse never reach it.
#[derive(Debug, Default)]
struct Count {
    accepted: u32,
    /// Accepted, but not as optimal.
    demoted: u32,
    rejected: u32,
}

type Tally = BTreeMap<Forgery, Count>;

fn pointers(value: &Value, at: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(i, item)| pointers(item, format!("{at}/{i}"), all))
        }
        Value::Object(members) => {
            members.iter().for_each(|(key, item)| pointers(item, format!("{at}/{key}"), all))
        }
        _ => {}
    }
    all.push(at);
}

/// `None` if the place drawn holds nothing to change.
fn change_certificate(file: &mut Value, dice: &mut Dice) -> Option<Forgery> {
    let mut all = Vec::new();
    pointers(&file["claim"], "/claim".into(), &mut all);
    match file.pointer_mut(&all[dice.below(all.len())]).unwrap() {
        Value::Array(items) if !items.is_empty() => {
            let item = items.remove(dice.below(items.len()));
            let copies = dice.pick(&[0, 0, 1, 2]);
            items.extend(vec![item; copies]);
            Some(if copies == 0 { Forgery::ItemRemoved } else { Forgery::ItemMovedOrRepeated })
        }
        Value::Array(items) => {
            items.push(dice.below(6).into());
            Some(Forgery::ItemAdded)
        }
        Value::Bool(truth) => {
            *truth = !*truth;
            Some(Forgery::FlagFlipped)
        }
        number if number.is_u64() => {
            *number = dice.below(8).into();
            Some(Forgery::IndexChanged)
        }
        number => {
            *number = json!(number.as_f64()? * dice.pick(&[0.0, 0.5, 0.99, 1.01, 2.0, -1.0]));
            Some(Forgery::NumberScaled)
        }
    }
}

/// Mostly so that a better plan appears.
fn change_input(sample: &mut Sample, chosen: u32, dice: &mut Dice) -> Forgery {
    let site = dice.below(sample.costs.len());
    match (&mut sample.demand, dice.below(3)) {
        (_, 0) if chosen >> site & 1 == 0 => {
            sample.costs[site] *= dice.pick(&[0.0, 0.5]);
            Forgery::SiteCheapened
        }
        (Demand::Matrix(rows), _) => {
            rows.iter_mut().filter(|_| dice.below(3) == 0).for_each(|row| row.push(site));
            Forgery::RowsLengthened
        }
        (Demand::Routes { discs, .. }, 1) => {
            discs[site].1 *= dice.pick(&[0.8, 1.2, 2.0]);
            Forgery::RadiusChanged
        }
        (Demand::Routes { discs, .. }, _) => {
            discs[site].0 = [dice.between(0.0, 3.0), dice.between(0.0, 3.0)];
            Forgery::SiteMoved
        }
    }
}

fn sites_of(file: &Value) -> u32 {
    let lists = ["/backup/claim/cover/sites", "/budget/sites", "/least-radius/sites"];
    let list = lists.iter().find_map(|list| file["claim"].pointer(list)?.as_array());
    bits(list.into_iter().flatten().map(|site| site.as_u64().unwrap() as usize))
}

fn is_true(verdict: &Verdict, question: Question, sample: &Sample, chosen: u32) -> bool {
    let is_infeasible = verdict.status() == Status::Infeasible;
    match question {
        Question::Backup(spares) => match backup::optimum(sample, spares, verdict.allows_gaps()) {
            None => is_infeasible,
            Some(least) => {
                let limit = least * (1.0 + 2e-9);
                backup::is_backed_up(sample, chosen, spares, verdict.allows_gaps())
                    && verdict.lower_bound().is_some_and(|bound| bound <= limit)
                    && (verdict.status() != Status::Optimal || sample.cost(chosen) <= limit)
            }
        },
        Question::Budget(cost) => match budget::optimum(sample, cost).zip(verdict.coverage()) {
            None => is_infeasible && budget::optimum(sample, cost).is_none(),
            Some((most, found)) => {
                let own = budget::covered(&sample.weighed(), chosen);
                let slack = 1e-8 * found.total;
                budget::is_affordable(sample, chosen, cost)
                    && (found.covered - own).abs() <= slack
                    && found.bound >= most - slack
                    && (verdict.status() != Status::Optimal || own >= most - slack)
            }
        },
        Question::LeastRadius(cost) => match verdict.least_radius() {
            None => is_infeasible && !radius::suffices(sample, 100.0, cost),
            Some(least) => {
                let below = if verdict.status() == Status::Optimal {
                    least.radius * (1.0 - 1.1e-6) - 1e-9
                } else {
                    least.bound * (1.0 - 1e-9)
                };
                budget::is_affordable(sample, chosen, cost)
                    && radius::at_radius(sample, least.radius * (1.0 + 1e-10))
                        .rows()
                        .iter()
                        .all(|row| row & chosen != 0)
                    && (below <= 0.0 || !radius::suffices(sample, below, cost))
            }
        },
        _ => unreachable!(),
    }
}

fn try_forgeries(
    sample: &Sample,
    question: Question,
    allow_gaps: bool,
    dice: &mut Dice,
    tally: &mut Tally,
) {
    let mut text = Vec::new();
    confirmed(&sample.instance(), question, Engine::Search, allow_gaps)
        .certificate()
        .write_json(&mut text)
        .unwrap();
    let honest: Value = serde_json::from_slice(&text).unwrap();
    for _ in 0..30 {
        let mut file = honest.clone();
        let mut sample = sample.clone();
        let mut changes = Vec::new();
        for _ in 0..dice.below(2) {
            changes.push(change_input(&mut sample, sites_of(&honest), dice));
        }
        for _ in 0..dice.below(3) {
            changes.extend(change_certificate(&mut file, dice));
        }
        let kind = match changes[..] {
            [] => continue,
            [only] => only,
            _ => Forgery::Several,
        };
        let Ok(certificate) = Certificate::from_json(file.to_string().as_bytes()) else { continue };
        let count = tally.entry(kind).or_default();
        let Ok(verdict) = verify_answer(&sample.instance(), question, &certificate) else {
            count.rejected += 1;
            continue;
        };
        count.accepted += 1;
        count.demoted += u32::from(verdict.status() == Status::Feasible);
        assert!(
            is_true(&verdict, question, &sample, sites_of(&file)),
            "{verdict}\n{file}\n{sample:?}"
        );
    }
}

/// Forges the answers to many samples. The common kinds and the `further` ones must each be rejected
/// at least once, and enough must be accepted for the comparison with the truth to mean something.
fn forge_many(further: &[Forgery], forge: impl Fn(&mut Dice, &mut Tally)) -> Tally {
    let mut tally = Tally::new();
    for seed in 0..250 {
        forge(&mut Dice::new(seed), &mut tally);
    }
    for kind in COMMON.iter().chain(further) {
        let rejected = tally.get(kind).map_or(0, |count| count.rejected);
        assert!(rejected > 0, "{kind:?} is never rejected: {tally:?}");
    }
    let accepted: u32 = tally.values().map(|count| count.accepted).sum();
    let rejected: u32 = tally.values().map(|count| count.rejected).sum();
    assert!(accepted >= 500 && rejected >= 500, "{tally:?}");
    tally
}

#[test]
fn no_false_backup_is_accepted() {
    let further = [Forgery::RowsLengthened, Forgery::RadiusChanged];
    forge_many(&further, |dice, tally| {
        let question = Question::Backup(1 + dice.below(2));
        let allow_gaps = dice.below(2) == 0;
        try_forgeries(&Sample::new(dice), question, allow_gaps, dice, tally);
    });
}

#[test]
fn no_false_coverage_is_accepted() {
    let tally = forge_many(&[Forgery::RadiusChanged], |dice, tally| {
        let sample = budget::weighty_sample(dice);
        let question = Question::Budget(budget::some_budget(&sample, dice));
        try_forgeries(&sample, question, false, dice, tally);
    });
    // A budget's certificate states no bound. Longer rows raise the one that the checker works out.
    assert!(tally[&Forgery::RowsLengthened].demoted > 0, "{tally:?}");
}

#[test]
fn no_false_radius_is_accepted() {
    forge_many(&[], |dice, tally| {
        let sample = radius::routes_sample(dice);
        let question = Question::LeastRadius(budget::some_budget(&sample, dice));
        try_forgeries(&sample, question, false, dice, tally);
    });
}

#[test]
fn an_answer_to_one_question_is_none_to_another() {
    let instance = radius::routes_sample(&mut Dice::new(3)).instance();
    let all = [
        Question::Cheapest,
        Question::Backup(1),
        Question::Backup(2),
        Question::Budget(2.0),
        Question::Budget(3.0),
        Question::LeastRadius(2.0),
    ];
    for answered in all {
        let report = confirmed(&instance, answered, Engine::Auto, false);
        for asked in all.into_iter().filter(|&asked| asked != answered) {
            assert_eq!(
                verify_answer(&instance, asked, report.certificate()).map_err(|why| why.check()),
                Err(Check::Question)
            );
        }
    }
}
