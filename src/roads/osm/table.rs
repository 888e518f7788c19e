//! Who may use which way, and how fast. `docs/roads.md` shows these tables, and a test compares.

/// The rank of roads whose junctions are slip roads, where nobody slows down.
pub(in crate::roads) const MOTORWAY_RANK: u8 = 6;

/// What holds on a kind of way unless its tags say otherwise.
#[derive(Clone, Copy)]
pub(super) struct Kind {
    /// The value of `highway`; or `ferry` for `route=ferry`.
    pub(super) name: &'static str,
    /// On foot, by bicycle and by car.
    pub(super) open: [bool; 3],
    /// What stands in for a missing speed limit, in km/h: in a town and outside.
    pub(super) limit: [f32; 2],
    /// See [`Road::rank`](crate::roads::ways::Road::rank).
    pub(super) rank: u8,
}

const fn kind(name: &'static str, open: [bool; 3], limit: [f32; 2], rank: u8) -> Kind {
    Kind { name, open, limit, rank }
}

const Y: bool = true;
const N: bool = false;

#[rustfmt::skip]
pub(super) const KINDS: [Kind; 29] = [
    //                     walk bike drive   town  country rank
    kind("motorway",       [N,   N,   Y],  [100.0, 110.0], MOTORWAY_RANK),
    kind("motorway_link",  [N,   N,   Y],  [ 60.0,  60.0], 5),
    kind("trunk",          [Y,   Y,   Y],  [ 70.0,  90.0], 5),
    kind("trunk_link",     [Y,   Y,   Y],  [ 50.0,  50.0], 4),
    kind("primary",        [Y,   Y,   Y],  [ 60.0,  80.0], 4),
    kind("primary_link",   [Y,   Y,   Y],  [ 40.0,  40.0], 3),
    kind("secondary",      [Y,   Y,   Y],  [ 50.0,  65.0], 3),
    kind("secondary_link", [Y,   Y,   Y],  [ 40.0,  40.0], 2),
    kind("tertiary",       [Y,   Y,   Y],  [ 45.0,  50.0], 2),
    kind("tertiary_link",  [Y,   Y,   Y],  [ 30.0,  30.0], 1),
    kind("unclassified",   [Y,   Y,   Y],  [ 35.0,  40.0], 1),
    kind("residential",    [Y,   Y,   Y],  [ 35.0,  35.0], 1),
    kind("road",           [Y,   Y,   Y],  [ 30.0,  30.0], 1),
    kind("living_street",  [Y,   Y,   Y],  [ 15.0,  15.0], 1),
    kind("service",        [Y,   Y,   Y],  [ 20.0,  20.0], 0),
    kind("track",          [Y,   Y,   N],  [ 15.0,  15.0], 0),
    kind("cycleway",       [Y,   Y,   N],  [ 10.0,  10.0], 0),
    kind("path",           [Y,   Y,   N],  [ 10.0,  10.0], 0),
    kind("pedestrian",     [Y,   N,   N],  [ 10.0,  10.0], 0),
    kind("footway",        [Y,   N,   N],  [ 10.0,  10.0], 0),
    kind("bridleway",      [Y,   N,   N],  [ 10.0,  10.0], 0),
    kind("steps",          [Y,   N,   N],  [  5.0,   5.0], 0),
    kind("corridor",       [Y,   N,   N],  [  5.0,   5.0], 0),
    kind("elevator",       [Y,   N,   N],  [  5.0,   5.0], 0),
    kind("platform",       [Y,   N,   N],  [  5.0,   5.0], 0),
    kind("pier",           [Y,   N,   N],  [  5.0,   5.0], 0),
    kind("busway",         [N,   N,   N],  [ 50.0,  50.0], 1),
    kind("bus_guideway",   [N,   N,   N],  [ 50.0,  50.0], 1),
    kind("ferry",          [Y,   Y,   N],  [ 10.0,  10.0], 0),
];

/// Who gets past a `barrier` node unless its tags say otherwise. Any other kind, such as a gate, a
/// kerb or a toll booth, stops nobody.
#[rustfmt::skip]
pub(super) const BARRIERS: [(&[&str], [bool; 3]); 3] = [
    (&["bollard", "block", "chain", "cycle_barrier", "motorcycle_barrier", "bus_trap",
       "sump_buster", "jersey_barrier", "planter", "log", "debris"],       [Y, Y, N]),
    (&["stile", "kissing_gate", "turnstile", "full-height_turnstile"],     [Y, N, N]),
    (&["wall", "fence", "hedge", "retaining_wall"],                        [N, N, N]),
];

/// Values of an access tag that let the public through, and those that do not. Others are ignored.
pub(super) const OPEN: [&str; 8] = [
    "yes",
    "designated",
    "official",
    "permissive",
    "public",
    "destination",
    "customers",
    "dismount",
];
pub(super) const CLOSED: [&str; 12] = [
    "no",
    "private",
    "permit",
    "residents",
    "military",
    "agricultural",
    "forestry",
    "delivery",
    "emergency",
    "psv",
    "bus",
    "use_sidepath",
];

/// Values of `surface` that slow wheels down.
pub(super) const ROUGH: [&str; 14] = [
    "unpaved",
    "gravel",
    "dirt",
    "earth",
    "ground",
    "grass",
    "mud",
    "sand",
    "rock",
    "pebblestone",
    "cobblestone",
    "unhewn_cobblestone",
    "sett",
    "woodchips",
];

/// The share of the limit that traffic keeps between junctions.
pub(super) const SHARE_OF_LIMIT: f32 = 0.9;
/// In km/h: a higher limit, or none, counts as this.
pub(super) const HIGHEST_LIMIT: f32 = 130.0;
/// In km/h: the most by car on a rough surface.
pub(super) const ROUGH_DRIVING: f32 = 30.0;
/// The share of a cyclist's speed that is left on a rough surface.
pub(super) const ROUGH_CYCLING: f32 = 0.7;
