use super::rules::Obstacle;
use super::table::{BARRIERS, CLOSED, KINDS, OPEN, ROUGH};
use super::tags::{Key, Tags};
use super::*;
use crate::roads::Mode;

const MODES: [Mode; 3] = [Mode::Walk, Mode::Bike, Mode::Drive];

fn tags(text: &str) -> Tags<'_> {
    let pairs = text.split(',').filter_map(|pair| pair.trim().split_once('='));
    pairs.map(|(key, value)| (Key::named(key.as_bytes()).expect(key), value)).collect()
}

/// For each mode `=` for both ways, `>` or `<` for one, and `x` for closed.
fn passage(text: &str) -> String {
    let sign = |mode| match (Profile { mode, speed: None }).road(&tags(text)).map(|road| road.speed)
    {
        None => 'x',
        Some([_, 0.0]) => '>',
        Some([0.0, _]) => '<',
        Some(_) => '=',
    };
    MODES.map(sign).iter().collect()
}

#[test]
fn the_most_specific_tag_decides_who_may_go_which_way() {
    for (text, expected) in [
        ("highway=residential", "==="),
        ("highway=construction, foot=yes", "xxx"),
        ("highway=motorway", "xx>"),
        ("highway=motorway, oneway=no", "xx="),
        ("highway=trunk", "==="),
        ("highway=trunk, motorroad=yes", "xx="),
        ("highway=cycleway", "==x"),
        ("highway=cycleway, foot=no", "x=x"),
        ("highway=footway, access=yes", "=xx"),
        ("highway=footway, bicycle=designated", "==x"),
        ("highway=service, access=private", "xxx"),
        ("highway=service, access=no, foot=yes", "=xx"),
        ("highway=service, vehicle=no, bicycle=yes", "==x"),
        ("highway=service, access=no, motor_vehicle=no, motorcar=yes", "xx="),
        ("highway=track, motor_vehicle=agricultural;destination", "==="),
        ("highway=residential, access=unknown", "==="),
        ("highway=residential, oneway=yes", "=>>"),
        ("highway=residential, oneway=-1", "=<<"),
        ("highway=residential, oneway=yes, oneway:bicycle=no", "==>"),
        ("highway=residential, oneway=yes, cycleway:left=opposite_lane", "==>"),
        ("highway=primary, junction=roundabout", "=>>"),
        ("highway=primary, oneway=reversible", "=xx"),
        ("route=ferry", "==x"),
        ("route=ferry, motorcar=yes", "==="),
        ("railway=platform", "=xx"),
    ] {
        assert_eq!(passage(text), expected, "{text}");
    }
}

#[test]
fn barriers_stop_those_whom_they_are_built_to_stop() {
    for (text, expected) in [
        ("barrier=bollard", [false, false, true]),
        ("barrier=bollard, motor_vehicle=yes", [false; 3]),
        ("barrier=gate", [false; 3]),
        ("barrier=gate, locked=yes", [true; 3]),
        ("barrier=gate, access=private, foot=yes", [false, true, true]),
        ("barrier=stile", [false, true, true]),
        ("barrier=toll_booth", [false; 3]),
    ] {
        let stops =
            |mode| Profile { mode, speed: None }.obstacle(&tags(text)) == Some(Obstacle::Barrier);
        assert_eq!(MODES.map(stops), expected, "{text}");
    }
}

#[test]
fn a_car_keeps_below_the_limit_in_any_unit() {
    let speeds = |text: &str, speed| {
        let text = format!("highway=primary, {text}");
        Profile { mode: Mode::Drive, speed }.road(&tags(&text)).unwrap().speed.map(f32::round)
    };
    assert_eq!(speeds("maxspeed=50", None), [45.0; 2]);
    assert_eq!(speeds("maxspeed=30 mph", None), [43.0; 2]);
    assert_eq!(speeds("maxspeed=DE:zone30", None), [27.0; 2]);
    assert_eq!(speeds("maxspeed=none", None), [117.0; 2]);
    assert_eq!(speeds("maxspeed=signals", None), [72.0; 2]);
    assert_eq!(speeds("maxspeed=0", None), [72.0; 2]);
    assert_eq!(speeds("maxspeed=50, maxspeed:backward=30", None), [45.0, 27.0]);
    assert_eq!(speeds("surface=gravel", None), [30.0; 2]);
    assert_eq!(speeds("maxspeed=100", Some(45.0)), [45.0; 2]);
}

#[test]
fn the_manual_shows_the_tables() {
    let manual = include_str!("../../../docs/roads.md");
    let words = |words: &[&str]| format!("`{}`", words.join("`, `"));
    let modes = |open: [bool; 3]| open.map(|open| if open { "yes" } else { "no" }).join(" | ");
    let kinds = KINDS.map(|kind| {
        let [town, country] = kind.limit;
        format!("| `{}` | {} | {town} | {country} | {} |", kind.name, modes(kind.open), kind.rank)
    });
    let barriers = BARRIERS.map(|(kinds, open)| format!("| {} | {} |", words(kinds), modes(open)));
    let flowing = manual.split_whitespace().collect::<Vec<_>>().join(" ");
    for text in
        kinds.into_iter().chain(barriers).chain([words(&OPEN), words(&CLOSED), words(&ROUGH)])
    {
        assert!(flowing.contains(&text), "docs/roads.md lacks: {text}");
    }
}
