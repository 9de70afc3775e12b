//! That a certificate was made for the terrain and the zones of the input.
//!
//! No verdict rests on this, since every way is checked against the input itself. It tells a changed
//! file from a false claim.

use rayon::prelude::*;

use super::rejection::{Checked, ensure};
use crate::model::{Fingerprint, Instance, Terrain};

pub(super) fn check(instance: &Instance, stated: Option<&Fingerprint>) -> Checked {
    let flight = instance.routes().map(|routes| &routes.flight);
    match (stated.and_then(|it| it.terrain.as_ref()), flight.and_then(|it| it.terrain.as_ref())) {
        (None, None) => {}
        (Some(_), None) => return Err("it was made with terrain, and the input has none".into()),
        (None, Some(_)) => return Err("it was made without terrain, and the input has some".into()),
        (Some(blocks), Some(terrain)) => check_blocks(terrain, blocks)?,
    }
    match (stated.and_then(|it| it.zones.as_ref()), flight.and_then(|it| it.zones.as_ref())) {
        (None, None) => {}
        (Some(_), None) => return Err("it was made with zones, and the input has none".into()),
        (None, Some(_)) => return Err("it was made without zones, and the input has some".into()),
        (Some(digest), Some(zones)) => {
            ensure!(*digest == zones.digest, "the zones differ from those that it was made with");
        }
    }
    Ok(())
}

fn check_blocks(terrain: &Terrain, blocks: &[(i64, i64, String)]) -> Checked {
    let is_missing = |(column, row, digest): &&(i64, i64, String)| {
        let mut found = terrain.sheets().iter().filter_map(|sheet| sheet.block([*column, *row]));
        !found.any(|block| block.digest() == digest)
    };
    blocks.par_iter().find_first(is_missing).map_or(Ok(()), |(column, row, _)| {
        Err(format!(
            "the heights in block [{column}, {row}] differ from those that it was made with"
        ))
    })
}
