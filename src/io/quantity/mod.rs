//! Numbers, lengths, heights and speeds as people write them.

pub(super) mod number;
pub(super) mod speed;
pub(super) mod units;
