//! Input that reads well and is likely wrong.
