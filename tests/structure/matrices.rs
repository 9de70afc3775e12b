//! Bipartite, consecutive ones and balanced.

use std::collections::HashSet;

use proptest::collection::vec;
use proptest::prelude::*;
use routecover::structure::{
    Balanced, Bipartite, ConsecutiveOnes, Obstruction, Order, Submatrix, undominated_rows,
};
use routecover::{Case, Instance, SetCover};

use crate::oracle::{assert_optimal, bits, check, cost, mask, outcome, proved_case};

#[derive(Clone, Debug)]
struct Matrix {
    rows: Vec<u32>,
    costs: Vec<f64>,
}

impl Matrix {
    fn problem(&self) -> SetCover {
        SetCover::new(self.rows.iter().map(|&row| bits(row)), self.costs.iter().copied()).unwrap()
    }

    fn columns(&self) -> Vec<u32> {
        transpose(&self.rows, self.costs.len())
    }
}

fn transpose(rows: &[u32], width: usize) -> Vec<u32> {
    (0..width)
        .map(|column| mask((0..rows.len()).filter(|&row| rows[row] >> column & 1 == 1)))
        .collect()
}

fn with_costs(
    width: usize,
    rows: impl Strategy<Value = Vec<u32>>,
) -> impl Strategy<Value = Matrix> {
    (rows, vec(cost(), width)).prop_map(|(rows, costs)| Matrix { rows, costs })
}

/// Rows of about `ones` ones.
fn scattered(size: usize, ones: std::ops::Range<usize>) -> impl Strategy<Value = Matrix> {
    with_costs(size, vec(vec(0..size, ones).prop_map(mask), 0..=size))
}

/// Intervals over shuffled columns, with up to `flips` entries changed, in either orientation.
fn intervals(size: usize, flips: usize) -> impl Strategy<Value = Matrix> {
    let order = Just((0..size).collect::<Vec<_>>()).prop_shuffle();
    let parts = (order, vec((0..size, 1..=size / 2 + 1), size), vec((0..size, 0..size), 0..=flips));
    let rows = (parts, any::<bool>()).prop_map(move |((order, spans, flips), turned)| {
        let row = |&(start, length)| mask(order.iter().copied().skip(start).take(length));
        let mut rows: Vec<u32> = spans.iter().map(row).collect();
        flips.into_iter().for_each(|(row, column)| rows[row] ^= 1 << column);
        if turned { transpose(&rows, size) } else { rows }
    });
    with_costs(size, rows)
}

/// Rows of two neighbours around a ring, and a few others: long cycles, of either parity.
fn rings(size: usize) -> impl Strategy<Value = Matrix> {
    let rows = (4..=size - 1, vec(vec(0..size, 1..5).prop_map(mask), 0..3), vec(0..size, 0..4));
    let rows = rows.prop_map(move |(length, extra, joined)| {
        let spare = |row| u32::from(joined.contains(&row)) << (size - 1);
        (0..length).map(|row| mask([row, (row + 1) % length]) | spare(row)).chain(extra).collect()
    });
    with_costs(size, rows)
}

fn small() -> impl Strategy<Value = Matrix> {
    prop_oneof![scattered(7, 1..4), intervals(7, 3), rings(8)]
}

fn is_bipartite(matrix: &Matrix) -> bool {
    let splits = |side: u32, row: u32| row.count_ones() < 2 || (row & side).count_ones() == 1;
    matrix.rows.iter().all(|row| row.count_ones() <= 2)
        && (0..1 << matrix.costs.len()).any(|side| matrix.rows.iter().all(|&row| splits(side, row)))
}

/// Whether the `elements` can be put in order, one by one, without leaving a set that was begun.
fn has_order(sets: &[u32], elements: u32) -> bool {
    let (mut open, mut seen) = (vec![0], HashSet::new());
    while let Some(placed) = open.pop() {
        let begun = sets.iter().filter(|&set| set & placed != 0 && set & elements & !placed != 0);
        let next = begun.fold(elements & !placed, |next, set| next & set);
        open.extend(
            bits(next).map(|element| placed | 1 << element).filter(|&more| seen.insert(more)),
        );
    }
    elements == 0 || seen.contains(&elements)
}

fn has_consecutive_ones(matrix: &Matrix) -> bool {
    has_order(&matrix.columns(), mask(0..matrix.rows.len()))
        || has_order(&matrix.rows, mask(0..matrix.costs.len()))
}

fn is_balanced(matrix: &Matrix) -> bool {
    let columns = matrix.columns();
    !(0u32..1 << columns.len()).filter(|sites| sites.count_ones() % 2 == 1).any(|sites| {
        let pairs = mask(
            (0..matrix.rows.len()).filter(|&row| (matrix.rows[row] & sites).count_ones() == 2),
        );
        let mut subsets =
            std::iter::successors(Some(pairs), |&rows| (rows > 0).then(|| (rows - 1) & pairs));
        subsets.any(|rows| bits(sites).all(|site| (columns[site] & rows).count_ones() == 2))
    })
}

fn assert_odd_cycle(matrix: &Matrix, Submatrix { rows, columns, .. }: &Submatrix) {
    let (order, sites) = (rows.len(), mask(columns.iter().copied()));
    assert!(order % 2 == 1 && order >= 3 && columns.len() == order);
    assert_eq!(sites.count_ones() as usize, order);
    for (index, &row) in rows.iter().enumerate() {
        assert_eq!(matrix.rows[row] & sites, mask([columns[index], columns[(index + 1) % order]]));
    }
}

fn assert_consecutive(sets: &[u32], order: &[usize], count: usize) {
    assert_eq!((order.len(), mask(order.iter().copied())), (count, mask(0..count)));
    for set in sets {
        let places = u64::from(mask((0..count).filter(|&place| set >> order[place] & 1 == 1)));
        assert!(places == 0 || ((places >> places.trailing_zeros()) + 1).is_power_of_two());
    }
}

/// Asserts that the chosen sets have no order on the elements, but do once any one of either goes.
fn assert_minimal_obstruction(all: &[u32], sets: &[usize], elements: &[usize]) {
    let elements = mask(elements.iter().copied());
    let without = |gone| {
        sets.iter().filter(|&&set| Some(set) != gone).map(|&set| all[set]).collect::<Vec<_>>()
    };
    assert!(!has_order(&without(None), elements));
    assert!(sets.iter().all(|&set| has_order(&without(Some(set)), elements)));
    assert!(bits(elements).all(|element| has_order(&without(None), elements ^ 1 << element)));
}

#[test]
fn bipartite_follows_its_definition() {
    let matrices = prop_oneof![4 => scattered(9, 1..3), 1 => scattered(6, 0..4)];
    check(1500, &["yes", "WideRow", "OddSubmatrix"], matrices, |matrix| {
        let problem = matrix.problem();
        let verdict = Bipartite::recognize(&problem);
        assert_eq!(verdict.is_ok(), is_bipartite(&matrix));
        match &verdict {
            Ok(graph) => {
                let side = mask((0..matrix.costs.len()).filter(|&site| graph.sides()[site]));
                let mut pairs = matrix.rows.iter().filter(|row| row.count_ones() == 2);
                assert!(pairs.all(|row| (row & side).count_ones() == 1));
                assert_optimal(graph.solve(), &matrix.rows, &matrix.costs);
            }
            Err(Obstruction::WideRow { row }) => assert!(matrix.rows[*row].count_ones() > 2),
            Err(Obstruction::OddSubmatrix(odd)) => assert_odd_cycle(&matrix, odd),
            Err(other) => panic!("{other:?}"),
        }
        outcome(&verdict)
    });
}

#[test]
fn consecutive_ones_follows_its_definition() {
    let matrices = prop_oneof![3 => small(), 1 => intervals(10, 2)];
    check(2500, &["rows", "columns", "OddSubmatrix", "NotConsecutive"], matrices, |matrix| {
        let problem = matrix.problem();
        let verdict = ConsecutiveOnes::recognize(&problem);
        assert_eq!(verdict.is_ok(), has_consecutive_ones(&matrix));
        match &verdict {
            Ok(ones) => {
                assert_optimal(ones.solve(), &matrix.rows, &matrix.costs);
                return assert_orders(&matrix, ones.order());
            }
            Err(Obstruction::OddSubmatrix(odd)) => assert_odd_cycle(&matrix, odd),
            Err(Obstruction::NotConsecutive { down, across }) => {
                assert_minimal_obstruction(&matrix.columns(), &down.columns, &down.rows);
                assert_minimal_obstruction(&matrix.rows, &across.rows, &across.columns);
            }
            Err(other) => panic!("{other:?}"),
        }
        outcome(&verdict)
    });
}

fn assert_orders(matrix: &Matrix, order: &Order) -> String {
    let (sets, order, count, name) = match order {
        Order::Rows(order) => (matrix.columns(), order, matrix.rows.len(), "rows"),
        Order::Columns(order) => (matrix.rows.clone(), order, matrix.costs.len(), "columns"),
    };
    assert_consecutive(&sets, order, count);
    name.to_owned()
}

#[test]
fn shuffled_intervals_are_always_put_back_in_order() {
    check(
        1500,
        &["rows", "columns"],
        (12..=31usize).prop_flat_map(|size| intervals(size, 0)),
        |matrix| {
            assert_orders(&matrix, ConsecutiveOnes::recognize(&matrix.problem()).unwrap().order())
        },
    );
}

#[test]
fn balanced_follows_its_definition() {
    check(1500, &["yes", "order 3", "order 5", "order 7"], small(), |matrix| {
        let problem = matrix.problem();
        let verdict = Balanced::recognize_within(&problem, 0).expect("small matrices are decided");
        assert_eq!(verdict.is_ok(), is_balanced(&matrix));
        let Err(Obstruction::OddSubmatrix(odd)) = &verdict else { return outcome(&verdict) };
        assert_odd_cycle(&matrix, odd);
        format!("order {}", odd.rows.len())
    });
}

#[test]
fn balanced_matrices_are_solved() {
    check(400, &["yes"], small(), |matrix| {
        let problem = matrix.problem();
        let verdict = Balanced::recognize(&problem).unwrap();
        if let Ok(balanced) = &verdict {
            assert_optimal(balanced.solve(), &matrix.rows, &matrix.costs);
        }
        outcome(&verdict)
    });
}

/// An even ring with each site doubled: balanced, and with 2^length chordless cycles.
fn doubled_ring(length: usize) -> SetCover {
    let row = |row| [row, (row + 1) % length].into_iter().flat_map(|site| [2 * site, 2 * site + 1]);
    SetCover::new((0..length).map(row), vec![1.0; 2 * length]).unwrap()
}

#[test]
fn the_budget_binds_only_beyond_twenty_by_twenty() {
    assert!(matches!(Balanced::recognize_within(&doubled_ring(10), 0), Some(Ok(_))));
    assert!(Balanced::recognize_within(&doubled_ring(12), 1_000).is_none());
    assert!(matches!(Balanced::recognize_within(&doubled_ring(12), 10_000_000), Some(Ok(_))));
    assert!(Balanced::recognize(&doubled_ring(100)).is_none());
}

#[test]
fn the_solver_takes_the_first_case_that_holds_and_proves_it() {
    let outcomes = ["bipartite", "consecutive-ones", "balanced", "general"];
    let feasible = small().prop_filter("no empty row", |matrix| !matrix.rows.contains(&0));
    check(600, &outcomes, feasible, |matrix| {
        let instance = Instance::from(matrix.problem());
        let rows = undominated_rows(&instance).unwrap().rows().map(mask).collect();
        let matrix = Matrix { rows, ..matrix };
        let tests = [
            (Case::Bipartite, is_bipartite(&matrix)),
            (Case::ConsecutiveOnes, has_consecutive_ones(&matrix)),
            (Case::Balanced, is_balanced(&matrix)),
        ];
        let case = tests.iter().find(|test| test.1).map_or(Case::General, |test| test.0);
        assert_eq!(proved_case(&instance), case);
        case.to_string()
    });
}
