//! The `hivesite` command.

fn main() {}
