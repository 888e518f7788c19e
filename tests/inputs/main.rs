//! Files as people really have them, fed to the command: each gives the plan of its clean twin, or
//! the right warning, or a refusal that names the cause and the remedy.

#[path = "../common/mod.rs"]
mod common;

mod checks;
mod crs;
mod csv;
mod damage;
mod fields;
mod formats;
mod geojson;
mod kinds;
#[cfg(target_os = "linux")]
mod limits;
mod matrix;
mod polygons;
mod refusals;
mod text;
mod town;
mod warnings;
