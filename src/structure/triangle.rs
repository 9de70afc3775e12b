//! A quick look for the smallest odd submatrix.
//!
//! Three rows and three columns with two ones in each rule out all three matrix cases at once.
//! Nearly every hard matrix has such a triangle at nearly every row, so a look at the surroundings
//! of a few rows settles it without reading the rest.

use super::Submatrix;
use crate::model::{Id, Matrix};

/// Rows whose surroundings are looked at, spread over the matrix.
const PIVOTS: usize = 8;

/// Rows around a pivot: one for each bit of a mask.
const NEIGHBORS: usize = u64::BITS as usize;

/// A triangle, if one is found. There may be one all the same.
pub(super) fn probe(matrix: &Matrix) -> Option<Submatrix> {
    let mut masks = vec![0; matrix.width()];
    let step = matrix.height().div_ceil(PIVOTS).max(1);
    (0..matrix.height()).step_by(step).find_map(|pivot| {
        let rows = neighbors(matrix, pivot);
        let columns_of = |row: usize| matrix.rows[row].iter().map(|column| column.index());
        for (bit, &row) in rows.iter().enumerate() {
            columns_of(row).for_each(|column| masks[column] |= 1 << bit);
        }
        let found = triangle_at_first(matrix, &rows, &masks);
        rows.iter().flat_map(|&row| columns_of(row)).for_each(|column| masks[column] = 0);
        found
    })
}

/// The pivot, then rows that share a column with it, taken from all its columns in turn.
fn neighbors(matrix: &Matrix, pivot: usize) -> Vec<usize> {
    let columns = &matrix.rows[pivot];
    let picked = columns.iter().step_by(columns.len().div_ceil(NEIGHBORS).max(1));
    let share = NEIGHBORS.div_ceil(picked.len().max(1));
    let mut rows = vec![pivot];
    for (turn, &column) in picked.enumerate() {
        let column = &matrix.columns[column];
        let step = column.len().div_ceil(share);
        for &row in column.iter().skip(turn % step).step_by(step) {
            if rows.len() < NEIGHBORS && !rows.contains(&row.index()) {
                rows.push(row.index());
            }
        }
    }
    rows
}

/// A triangle through `rows[0]`, given for each column the mask of the `rows` that hold it.
fn triangle_at_first(matrix: &Matrix, rows: &[usize], masks: &[u64]) -> Option<Submatrix> {
    // For each row: the rows that miss a column it shares with the pivot, and the rows that share
    // with it a column outside the pivot.
    let mut missing = [0u64; NEIGHBORS];
    let mut sharing = [0u64; NEIGHBORS];
    for (p, &row) in rows.iter().enumerate().skip(1) {
        for mask in matrix.rows[row].iter().map(|&column| masks[column]) {
            if mask & 1 == 1 {
                missing[p] |= !mask;
            } else {
                sharing[p] |= mask;
            }
        }
        let closes = |q: &usize| (missing[p] & sharing[p]) >> q & missing[*q] >> p & 1 == 1;
        let Some(q) = (1..p).find(closes) else { continue };
        let column = |[a, b, not]: [usize; 3]| {
            let mut columns = matrix.rows[rows[a]].iter().map(|column| column.index());
            columns.find(|&column| masks[column] >> b & !(masks[column] >> not) & 1 == 1)
        };
        let columns = vec![column([p, 0, q])?, column([0, q, p])?, column([q, p, 0])?];
        return Some(Submatrix { rows: vec![rows[0], rows[q], rows[p]], columns });
    }
    None
}
