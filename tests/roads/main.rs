//! `--roads` and `matrix`, on small made-up towns and on the real sample.

#[path = "../common/mod.rs"]
mod common;

mod layers;
mod matrix;
mod openstreetmap;
mod plans;
mod refusals;
mod town;
