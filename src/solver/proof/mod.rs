//! Recording a search, and putting the record in order as the steps of a proof.

mod assembly;
mod memory;
mod recorder;

pub(super) use assembly::Named;
pub(crate) use memory::ProofMemory;
pub(super) use recorder::{Event, ROOT, Recorder, Shared};
