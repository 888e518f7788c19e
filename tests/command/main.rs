//! The command from outside: what it answers, what it writes, what it refuses, and how it ends.

#[path = "../common/mod.rs"]
mod common;

mod choice;
mod evaluate;
#[cfg(unix)]
mod faults;
mod folder;
mod foreign_files;
mod groups;
mod help;
mod how_many;
#[cfg(unix)]
mod interrupt;
mod layers;
mod limits;
mod mixes;
mod nearest;
mod objectives;
mod prove;
mod radius;
mod refusals;
mod repeatable;
mod simulated_choice;
mod sites;
mod spending;
mod standards;
mod streams;
#[cfg(target_os = "linux")]
mod swap;
mod town;
mod unserved;
mod valid_layers;
