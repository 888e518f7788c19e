use crate::town::{Spot, Trips, extract, town};

const ENDS: [(&str, Spot); 2] = [("a", (0., 0.)), ("b", (1000., 0.))];
const DIRECT: &[Spot] = &[(0., 0.), (500., 0.), (1000., 0.)];
const DETOUR: &[Spot] = &[(0., 0.), (0., 300.), (1000., 300.), (1000., 0.)];

/// From a to b and back, for each mode, when the direct way and its middle node have these tags.
fn lengths(way: &str, node: &str) -> [[u32; 2]; 3] {
    let roads = extract(&[(DIRECT, way), (DETOUR, "highway=residential")], &[((500., 0.), node)]);
    let sandbox = town(&ENDS, &roads);
    ["walk", "bike", "drive"].map(|mode| {
        let trips = Trips::of(&sandbox, &format!("--mode {mode} -r 5km"));
        [trips.metres("a", "b").unwrap(), trips.metres("b", "a").unwrap()]
    })
}

#[test]
fn each_mode_keeps_to_its_ways_one_ways_and_barriers() {
    let (short, long) = ([1000; 2], [1600; 2]);
    assert_eq!(lengths("highway=footway", ""), [short, long, long]);
    assert_eq!(lengths("highway=service oneway=-1", ""), [short, [1600, 1000], [1600, 1000]]);
    assert_eq!(lengths("highway=service", "barrier=bollard"), [short, short, long]);
    assert_eq!(lengths("highway=service", "barrier=gate access=private"), [long; 3]);
}

#[test]
fn a_time_takes_the_quickest_route_and_a_length_the_shortest() {
    let ways = [(DIRECT, "highway=living_street"), (DETOUR, "highway=primary maxspeed=100")];
    let sandbox = town(&ENDS, &extract(&ways, &[]));
    let trip = |options| {
        let trips = Trips::of(&sandbox, options);
        (trips.metres("a", "b").unwrap(), trips.seconds("a", "b").unwrap())
    };
    assert_eq!(trip("--mode drive -r 10min"), (1600, 64));
    assert_eq!(trip("--mode drive -r 5km"), (1000, 267));
    assert_eq!(trip("--mode drive -r 10min --speed 40km/h"), (1600, 144));
    assert_eq!(trip("--mode walk -r 20min --speed 4km/h"), (1000, 900));
    assert_eq!(trip("--mode bike -r 20min"), (1000, 240));
}

#[test]
fn lights_junctions_and_towns_slow_a_car_but_no_walker() {
    let seconds = |ways: &[(&[Spot], &str)], node, mode| {
        let sandbox = town(&ENDS, &extract(ways, &[((500., 0.), node)]));
        Trips::of(&sandbox, &format!("--mode {mode} -r 1h")).seconds("a", "b").unwrap()
    };
    let main = (DIRECT, "highway=primary");
    let crossing: &[Spot] = &[(500., -100.), (500., 0.), (500., 100.)];
    assert_eq!(seconds(&[main], "", "drive"), 50);
    assert_eq!(seconds(&[main], "highway=traffic_signals", "drive"), 53);
    assert_eq!(seconds(&[main, (crossing, "highway=residential")], "", "drive"), 50);
    assert_eq!(seconds(&[main, (crossing, "highway=trunk")], "", "drive"), 53);
    assert_eq!(
        seconds(&[main, (crossing, "highway=trunk")], "highway=traffic_signals", "walk"),
        720
    );

    let streets: Vec<[Spot; 2]> =
        (1..=40).map(|at| [(400., 9. * f64::from(at)), (800., 9. * f64::from(at))]).collect();
    let streets = streets.iter().map(|street| (&street[..], "highway=residential"));
    assert_eq!(seconds(&streets.chain([main]).collect::<Vec<_>>(), "", "drive"), 67);
}

#[test]
fn a_place_snaps_past_motorways_tunnels_islands_and_traps() {
    let beside: &[Spot] = &[(400., 90.), (600., 90.)];
    let joined: &[Spot] = &[(0., 0.), (400., 90.), (600., 90.), (1000., 0.)];
    let trap: &[Spot] = &[(0., 0.), (400., 90.), (600., 90.)];
    for nearer in [
        (joined, "highway=motorway oneway=no"),
        (joined, "highway=primary tunnel=yes"),
        (beside, "highway=residential"),
        (trap, "highway=residential oneway=yes"),
    ] {
        let roads = extract(&[(DIRECT, "highway=residential"), nearer], &[]);
        let sandbox = town(&[ENDS[0], ("house", (500., 100.))], &roads);
        let trips = Trips::of(&sandbox, "--mode drive -r 5km");
        assert_eq!(trips.metres("house", "a"), Some(600), "{}", nearer.1);
        assert_eq!(trips.row("house", "a").unwrap()[2].map(f64::round), Some(100.0));
        if nearer.0 != joined {
            trips.run.says(&["1 island is dropped", "way 102"]);
        }
    }
}

#[test]
fn a_way_is_broken_where_it_lacks_a_node() {
    let roads = extract(&[(DIRECT, "highway=path"), (DETOUR, "highway=path")], &[]);
    let roads: Vec<&str> =
        roads.lines().filter(|line| !line.starts_with("<node id=\"2\"")).collect();
    let trips = Trips::of(&town(&ENDS, &roads.join("\n")), "--mode walk -r 5km");
    assert_eq!(trips.metres("a", "b"), Some(1600));
}

#[test]
fn ways_may_come_first_carry_their_positions_or_be_deleted() {
    let roads = extract(&[(DIRECT, "highway=path"), (DETOUR, "highway=path")], &[]);
    let metres =
        |roads: &str| Trips::of(&town(&ENDS, roads), "--mode walk -r 5km").metres("a", "b");
    let mut lines: Vec<&str> = roads.lines().collect();
    let last = lines.len() - 1;
    lines[2..last].reverse();
    assert_eq!(metres(&lines.join("\n")), Some(1000));
    assert_eq!(
        metres(&roads.replace("<way id=\"101\"", "<way action='delete' id='-1'")),
        Some(1600)
    );
    let overpass = "<osm><way id='1'><nd ref='1' lat='0' lon='30'/>\
                    <nd ref='2' lat='0' lon='30.01'/><tag k='highway' v='path'/></way></osm>";
    assert_eq!(metres(overpass), Some(1000));
}

#[test]
fn only_the_roads_that_can_matter_are_kept() {
    let far: &[Spot] = &[(90_000., 0.), (99_000., 0.)];
    let long: &[Spot] = &[(-12_000., 0.), (12_000., 0.)];
    let sandbox = town(&ENDS, &extract(&[(long, "highway=path"), (far, "highway=path")], &[]));
    let trips = Trips::of(&sandbox, "--mode walk -r 2km");
    assert_eq!(trips.metres("a", "b"), Some(1000));
    trips.run.says(&["24 km of road (1 edge)"]);
}
