//! Digests that bind a certificate to the terrain and the zones for which it was made.
//!
//! A digest is the first 16 bytes of a SHA-256, in lower-case hexadecimal. Numbers are hashed little-endian, with
//! −0 as 0. The certificate's `terrain` and `zones` are each `null` just if the input has none.
//!
//! `terrain` lists `[i, j, digest]` for each block with known ground that the solver read, and some sheet must
//! have that block with that digest. So tiles that were not read may come and go. Block `[i, j]` is the 257 × 257
//! posts from column `256 i` and row `256 j`. Its digest is that of their heights, row by row in single
//! precision, with −1,000 for a post that has none.
//!
//! A ring's digest is that of its corners as doubles, x before y, without repeats. On the Earth they are first
//! multiplied by 10⁷ and rounded. `zones` is the digest of all the rings' digests, sorted and joined as text.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Flight, Terrain};

/// A digest is this many bytes of a SHA-256.
const BYTES: usize = 16;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fingerprint {
    /// With terrain, the column and the row of each block that was read, and the digest of its posts.
    pub(crate) terrain: Option<Vec<(i64, i64, String)>>,
    pub(crate) zones: Option<String>,
}

impl Fingerprint {
    /// `None` if nothing is in the way.
    pub(crate) fn of(flight: &Flight) -> Option<Self> {
        let blocks = |terrain: &Terrain| {
            let blocks = terrain.sheets().iter().flat_map(|sheet| sheet.blocks_read());
            blocks.map(|([x, y], block)| (x, y, block.digest().to_owned())).collect()
        };
        flight.has_obstacles().then(|| Self {
            terrain: flight.terrain.as_ref().map(blocks),
            zones: flight.zones.as_ref().map(|zones| zones.digest.clone()),
        })
    }
}

/// In hexadecimal.
pub(super) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..BYTES].iter().map(|byte| format!("{byte:02x}")).collect()
}
