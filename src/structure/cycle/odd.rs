//! An odd cycle among the undominated rows of a loop, found from its arcs without the matrix.
//!
//! Take a row, the site through it that gets furthest, a later row of that site, and so on round the
//! loop. If each site gets further than the one before, and each row lies past the last site but one,
//! then each site holds just two of the rows. The rows are drawn at random until they come out odd.

use super::arcs::Arc;
use crate::random::Random;

/// About half of the tries succeed where sites overlap freely.
const TRIES: usize = 32;

/// Whether one was found among `count` points. There may be one all the same.
pub(super) fn is_found(arcs: &[Arc], count: usize) -> bool {
    // Two longer arcs could overlap at both ends.
    if count < 3 || arcs.iter().any(|arc| 2 * arc.length as usize > count) {
        return false;
    }
    let arcs = || arcs.iter().map(|arc| (arc.start as usize, arc.length as usize));
    let mut is_row = vec![true; count];
    let mirrored = arcs().map(|(start, length)| ((2 * count - start - length) % count, length));
    drop_dominated(&mut is_row, &longest(mirrored, count));
    is_row.reverse();
    let longest = longest(arcs(), count);
    drop_dominated(&mut is_row, &longest);
    let furthest = furthest(&is_row, &longest);
    let random = &mut Random::default();
    furthest.len() >= 3 && (0..TRIES).any(|_| goes_round_oddly(&furthest, random))
}

/// For each point, the length of the longest arc that starts there.
fn longest(arcs: impl Iterator<Item = (usize, usize)>, count: usize) -> Vec<usize> {
    let mut longest = vec![0; count];
    arcs.for_each(|(start, length)| longest[start] = longest[start].max(length));
    longest
}

/// Drops each point that has all the sites of a row ahead of it.
fn drop_dominated(is_row: &mut [bool], longest: &[usize]) {
    let count = is_row.len();
    // For each point, how far back all of its sites reach.
    let mut shared = vec![0; count];
    let mut starts = Vec::new();
    for point in 0..2 * count {
        starts.push(point);
        while starts.pop_if(|start| *start + longest[*start % count] <= point).is_some() {}
        shared[point % count] = starts.last().map_or(0, |start| point - start);
    }
    let mut dominated_from = usize::MAX;
    for point in (0..2 * count).rev() {
        if point < count && dominated_from <= point {
            is_row[point] = false;
        } else if is_row[point % count] {
            dominated_from = dominated_from.min(point.saturating_sub(shared[point % count]));
        }
    }
}

/// For each row, the last row of the site through it that gets furthest. Numbers go on into a second lap.
fn furthest(is_row: &[bool], longest: &[usize]) -> Vec<usize> {
    let count = is_row.len();
    let rows: Vec<usize> = (count..3 * count).filter(|point| is_row[point % count]).collect();
    let mut furthest = Vec::new();
    let (mut end, mut last) = (0, 0);
    for point in 0..2 * count {
        end = end.max(point + longest[point % count]);
        if point >= count && is_row[point % count] {
            last += rows[last + 1..].iter().take_while(|&&row| row < end).count();
            furthest.push(last);
        }
    }
    furthest
}

fn goes_round_oddly(furthest: &[usize], random: &mut Random) -> bool {
    let count = furthest.len();
    let after = |row: usize| furthest[row % count] + row / count * count;
    let first = random.below(count);
    let second = after(first);
    let (mut passed, mut end, mut sites) = (second, after(second), 2);
    while passed < end && end < first + count {
        let drawn = after(passed + 1 + random.below(end - passed));
        (passed, end) = (end, if drawn > end { drawn } else { after(end) });
        sites += 1;
    }
    passed < end && end < second + count && sites % 2 == 1
}
