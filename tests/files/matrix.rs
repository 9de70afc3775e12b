//! OR-Library and PACE.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use routecover::{ErrorKind, Instance, SetCover};

use crate::{assert_refused, json, read, seeded};

fn counted(numbers: impl Iterator<Item = usize>) -> String {
    let numbers: Vec<String> = numbers.map(|index| (index + 1).to_string()).collect();
    format!("{} {}\n", numbers.len(), numbers.join(" "))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn content_tells_rows_from_columns(
        (costs, rows) in (2..7usize).prop_flat_map(|width| {
            (vec(1..4u8, width), vec(btree_set(0..width, 1..=width), 2..7))
        })
    ) {
        let problem = SetCover::new(rows.clone(), costs.iter().map(|&cost| cost.into())).unwrap();
        let header = format!("{} {}\n", rows.len(), costs.len());
        let mut by_rows = costs.iter().fold(header.clone(), |text, cost| format!("{text} {cost}")) + "\n";
        by_rows.extend(rows.iter().map(|row| counted(row.iter().copied())));
        let mut by_columns = header;
        for (column, cost) in costs.iter().enumerate() {
            let holders = (0..rows.len()).filter(|&row| rows[row].contains(&column));
            by_columns += &format!("{cost} {}", counted(holders));
        }
        for text in [by_rows, by_columns] {
            prop_assert_eq!(json(read(&text).unwrap().instance()), json(&problem.clone().into()), "{}", text);
        }
    }
}

#[test]
fn spelling_does_not_matter() {
    let expected = json(&Instance::from(SetCover::new([[0, 1], [1, 2]], [1.0; 3]).unwrap()));
    for text in [
        "2 3 1 1 1 2 1 2 2 2 3",
        "\u{feff} 2 3\r\n 1.0 1e0 1\r\n 2\r\n 2 1\r\n 3\r\n 3 2 3\r\n\u{1a}",
        "2 3\n1 1 1\n1 2\n1 2\n1 1 2\n",
        "c a comment\np hs 3 2\n1 2\nc another\n\n3\t2",
    ] {
        assert_eq!(json(read(text).unwrap().instance()), expected, "{text:?}");
    }
}

#[test]
fn faults_are_named_with_their_place() {
    let faults = [
        // Its numbers would also make two columns.
        ("2 2\n1 1\n1 3\n1 2\n", "line 3 (row 1 of 2): column 3 is out of range"),
        ("1 2\n5 5\n1 0\n", "column 0 is out of range"),
        ("2 2\n5 5\n2 1 2\n", "truncated"),
        ("1 2\n5 5\n2 1 2\n7\n", "line 4: the file goes on"),
        ("1 2\n5 nan\n2 1 2\n", "line 2 (column 2): the cost is \"nan\""),
        ("1 2\n5 -5\n2 1 2\n", "column 2: the cost is -5"),
        ("1 2\n5 5\n2 1 1.5\n", "\"1.5\" is not a whole number"),
        ("2 2\n5 1 1\n5 1 3\n", "line 3 (column 2 of 2): row 3 is out of range"),
        ("p hs 3 2\n1 4\n2\n", "line 2 (set 1 of 2): vertex 4 is out of range"),
        ("p hs 3 2\n1 2\n", "truncated"),
        ("p ds 3 2\n1 2\n2 3\n", "p hs"),
    ];
    for (text, words) in faults {
        assert_refused(read(text), words);
    }
}

#[test]
fn a_lying_header_is_refused_before_memory_is_claimed() {
    for text in [
        "1000000000000 5\n",
        "40000000 1\n1 1 1\n",
        "p hs 40000000 1\n1\n",
        "1 99999999999999999999999\n",
    ] {
        assert_eq!(read(text).unwrap_err().kind(), ErrorKind::Limit, "{text}");
    }
}
