//! The memory that a proof may take.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::memory;

/// The system is asked again after this many more bytes, or an eighth of those so far.
const STEP: u64 = 8 << 20;

/// What the searches of one solve have recorded. It stays within the caller's limit, and leaves the
/// system enough to go on searching, and to put the proof in order at the end.
pub(crate) struct ProofMemory {
    limit: u64,
    used: AtomicU64,
    /// Up to this much, the system is known to have room.
    cleared: AtomicU64,
}

impl ProofMemory {
    pub(crate) const fn new(limit: usize) -> Self {
        Self { limit: limit as u64, used: AtomicU64::new(0), cleared: AtomicU64::new(STEP / 2) }
    }

    /// Whether any proof is wanted.
    pub(crate) fn is_wanted(&self) -> bool {
        self.limit > 0
    }

    /// Takes so many bytes, if they can be had.
    pub(crate) fn claim(&self, bytes: u64) -> bool {
        let used = self.used.fetch_add(bytes, Relaxed) + bytes;
        let fits = used <= self.limit && (used <= self.cleared.load(Relaxed) || self.clear(used));
        if !fits {
            self.release(bytes);
        }
        fits
    }

    pub(crate) fn release(&self, bytes: u64) {
        self.used.fetch_sub(bytes, Relaxed);
    }

    fn clear(&self, used: u64) -> bool {
        let step = STEP.max(used / 8);
        let fits = memory::check("the proof", 3 * step + used / 2).is_ok();
        if fits {
            self.cleared.fetch_max(used + step, Relaxed);
        }
        fits
    }
}

#[cfg(test)]
mod tests {
    use super::ProofMemory;

    #[test]
    fn a_claim_fails_past_the_limit_or_past_what_the_system_has() {
        let memory = ProofMemory::new(100);
        assert_eq!([60, 60, 40].map(|bytes| memory.claim(bytes)), [true, false, true]);
        memory.release(60);
        assert!(memory.claim(60));
        let unlimited = ProofMemory::new(usize::MAX);
        assert_eq!([1 << 60, 1 << 20].map(|bytes| unlimited.claim(bytes)), [false, true]);
    }
}
