//! How far a packed file may grow. A few kilobytes can be made to unpack without end.

use crate::error::{Result, invalid};
use crate::input::limits::{self, MEGABYTE};
use crate::input::notes::grouped;

pub(super) fn check(name: &str, packed: u64, unpacked: u64) -> Result<()> {
    let megabytes = |bytes| grouped(bytes / MEGABYTE as u64);
    if unpacked > limits::UNPACKED {
        Err(invalid!(
            "{name} unpacks to more than the limit of {} MB; unpack it yourself, or cut it down \
             to the region to plan",
            megabytes(limits::UNPACKED)
        ))
    } else if unpacked > limits::TIGHTLY_PACKED.max(packed.saturating_mul(limits::PACKING)) {
        Err(invalid!(
            "{name} unpacks to over {} MB and past the limit of {} times its packed size; if the \
             file is sound, unpack it yourself",
            megabytes(limits::TIGHTLY_PACKED),
            limits::PACKING
        ))
    } else {
        Ok(())
    }
}
