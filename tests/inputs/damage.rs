//! Seeded damage to files of every kind: the answer is a sound plan or a refusal, never a crash.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::json;

use crate::common::{Run, Sandbox};
use crate::{matrix, town};

/// Pieces that mean something to one reader or another.
const PIECES: [&[u8]; 28] = [
    b"\"",
    b",",
    b";",
    b"\t",
    b"\n",
    b"\r",
    b"\\",
    b"\\u",
    b"\\ud800",
    b"{",
    b"}",
    b"[",
    b"]",
    b"[]",
    b":",
    b"-",
    b".",
    b"0",
    b"e308",
    b"9999999999",
    b"null",
    b"NaN",
    b"\0",
    b"\x1E",
    b"\xFF\xFE",
    b"\xC3",
    b"\xF0\x9F\x8F\xA5",
    b"=\"",
];

#[derive(Clone, Debug)]
enum Damage {
    Cut(Index),
    Overwrite(Index, u8),
    Insert(Index, &'static [u8]),
    Remove(Index, usize),
    Repeat(Index, usize),
}

impl Damage {
    fn any() -> impl Strategy<Value = Self> {
        let at = any::<Index>;
        prop_oneof![
            1 => at().prop_map(Self::Cut),
            2 => (at(), any::<u8>()).prop_map(|(at, byte)| Self::Overwrite(at, byte)),
            6 => (at(), select(&PIECES[..])).prop_map(|(at, piece)| Self::Insert(at, piece)),
            3 => (at(), 1..12usize).prop_map(|(at, length)| Self::Remove(at, length)),
            2 => (at(), 1..80usize).prop_map(|(at, length)| Self::Repeat(at, length)),
        ]
    }

    fn apply(&self, file: &mut Vec<u8>) {
        let span = |at: &Index, length: usize| {
            let start = at.index(file.len() + 1);
            start..file.len().min(start + length)
        };
        let (span, replacement) = match self {
            Self::Cut(at) => (span(at, file.len()), Vec::new()),
            Self::Overwrite(at, byte) => (span(at, 1), vec![*byte]),
            Self::Insert(at, piece) => (span(at, 0), piece.to_vec()),
            Self::Remove(at, length) => (span(at, *length), Vec::new()),
            Self::Repeat(at, length) => (span(at, 0), file[span(at, *length)].to_vec()),
        };
        file.splice(span, replacement);
    }
}

pub fn runner(cases: u32) -> TestRunner {
    let rng_seed = RngSeed::Fixed(1);
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..Config::default() })
}

fn survives(file: impl AsRef<[u8]>, solve: impl Fn(&[u8]) -> (Sandbox, Run)) {
    solve(file.as_ref()).1.succeeds();
    let outcome = runner(150).run(&prop::collection::vec(Damage::any(), 1..3), |damages| {
        let mut file = file.as_ref().to_vec();
        damages.iter().for_each(|damage| damage.apply(&mut file));
        let (sandbox, run) = solve(&file);
        prop_assert!(matches!(run.code, Some(0 | 2)), "{run:?} for {}", file.escape_ascii());
        if run.code == Some(0) {
            let layer = sandbox.text(town::DEMAND);
            prop_assert!(serde_json::from_str::<serde::de::IgnoredAny>(&layer).is_ok(), "{layer}");
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn damaged_geojson_points() {
    survives(town::geojson(), |file| town::solve(file, ""));
}

#[test]
fn damaged_projected_geojson_with_its_crs() {
    let file = town::ogr2ogr(town::geojson(), "out.geojson", "-t_srs EPSG:2226 -limit 2");
    survives(file, |file| town::solve(file, ""));
}

#[test]
fn damaged_polygons_one_a_line() {
    let feature =
        |geometry| json!({"type": "Feature", "properties": {"pop": 5}, "geometry": geometry});
    let outer = json!([[179, 1], [-178, 1], [-178, 4], [179, 4], [179, 1]]);
    let hole = json!([[179.5, 2], [179.5, 3], [-179, 3], [-179, 2], [179.5, 2]]);
    let island = json!([[170, 1], [171, 1], [171, 2], [170, 1]]);
    let first = feature(json!({"type": "MultiPolygon", "coordinates": [[outer, hole], [island]]}));
    let second = feature(json!({"type": "Polygon", "coordinates": [island]}));
    survives(format!("\x1E{first}\n\x1E{second}\n"), |file| town::solve(file, ""));
}

#[test]
fn damaged_csv() {
    survives(town::csv(), |file| town::solve(file, ""));
}

#[test]
fn damaged_utf16_with_semicolons() {
    let text = format!("\u{FEFF}Blocks\r\n{}", town::csv().replace(',', ";").replace('.', ","));
    survives(town::utf16(&text, u16::to_le_bytes), |file| town::solve(file, ""));
}

#[test]
fn damaged_matrix() {
    survives(matrix::clean(), |file| matrix::solve_with(matrix::POINTS, file, ""));
}

#[test]
fn a_collection_cut_anywhere_is_refused() {
    let file = town::geojson().into_bytes();
    let outcome = runner(100).run(&(1..file.len()), |length| {
        town::refused(&file[..length], "", &["line 1, column", "cut short"]);
        Ok(())
    });
    outcome.unwrap();
}
