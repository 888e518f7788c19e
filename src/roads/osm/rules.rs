//! From the tags of a way or a node to what one mode may do there.

use super::table::{self, BARRIERS, KINDS, Kind};
use super::tags::{Key, Tags, speed_limit};
use crate::roads::Mode;
use crate::roads::ways::Road;

/// A mode with the speed that the user gave.
#[derive(Clone, Copy)]
pub(crate) struct Profile {
    pub(crate) mode: Mode,
    /// In km/h: that on foot or by bicycle, and the most by car.
    pub(crate) speed: Option<f64>,
}

/// What a node does to those who pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Obstacle {
    Barrier,
    Signal,
}

impl Profile {
    /// In km/h: no way is faster.
    pub(crate) fn top_speed(self) -> f64 {
        match self.mode {
            Mode::Drive => {
                let top = f64::from(table::HIGHEST_LIMIT * table::SHARE_OF_LIMIT);
                self.speed.map_or(top, |speed| speed.min(top))
            }
            _ => f64::from(self.own_speed().max(kind("ferry").map_or(0.0, |ferry| ferry.limit[0]))),
        }
    }

    fn own_speed(self) -> f32 {
        self.speed.unwrap_or(self.mode.usual_speed()) as f32
    }

    /// `None` if the way is no road, or closed to the mode.
    pub(super) fn road(self, tags: &Tags) -> Option<Road> {
        let kind = kind(match tags.get(Key::Highway) {
            "" if tags.get(Key::Route) == "ferry" => "ferry",
            "" if tags.get(Key::Railway) == "platform" => "platform",
            "" if tags.get(Key::ManMade) == "pier" => "pier",
            "" => return None,
            highway => highway,
        })?;
        let is_motorroad = tags.get(Key::Motorroad) == "yes";
        let usually = kind.open[self.mode as usize] && (self.mode == Mode::Drive || !is_motorroad);
        // The outline of a square or a forecourt is a way round it on foot, but no lane.
        let is_outline = self.mode == Mode::Drive && tags.get(Key::Area) == "yes";
        if is_outline || !self.may_pass(tags, usually) {
            return None;
        }
        let (speed, town_speed) = self.speeds(kind, tags);
        let open = self.directions(kind, tags);
        let is_tunnel = !["", "no", "building_passage"].contains(&tags.get(Key::Tunnel));
        let is_apart = is_motorroad || kind.name.starts_with("motorway") || kind.name == "ferry";
        open.contains(&true).then(|| Road {
            speed: [0, 1].map(|way| if open[way] { speed[way] } else { 0.0 }),
            town_speed,
            rank: kind.rank,
            has_frontage: !is_tunnel && !is_apart,
        })
    }

    pub(super) fn obstacle(self, tags: &Tags) -> Option<Obstacle> {
        let barrier = tags.get(Key::Barrier);
        if !["", "no"].contains(&barrier) {
            let listed = BARRIERS.iter().find(|(kinds, _)| kinds.contains(&barrier));
            let usually = listed.is_none_or(|(_, open)| open[self.mode as usize]);
            if !self.may_pass(tags, usually && tags.get(Key::Locked) != "yes") {
                return Some(Obstacle::Barrier);
            }
        }
        (tags.get(Key::Highway) == "traffic_signals").then_some(Obstacle::Signal)
    }

    /// The most specific access tag decides. One that does not name the mode can close a way, but
    /// cannot open it: `access=yes` puts no car on a footway.
    fn may_pass(self, tags: &Tags, usually: bool) -> bool {
        let (own, general): (&[Key], &[Key]) = match self.mode {
            Mode::Walk => (&[Key::Foot], &[Key::Access]),
            Mode::Bike => (&[Key::Bicycle, Key::Vehicle], &[Key::Access]),
            Mode::Drive => (&[Key::Motorcar, Key::MotorVehicle, Key::Vehicle], &[Key::Access]),
        };
        let verdict = |keys: &[Key]| keys.iter().find_map(|&key| access(tags.get(key)));
        verdict(own).unwrap_or_else(|| usually && verdict(general) != Some(false))
    }

    /// Whether it may be travelled along the way, and against it.
    fn directions(self, kind: &Kind, tags: &Tags) -> [bool; 2] {
        let is_implied = kind.name == "motorway"
            || ["roundabout", "circular"].contains(&tags.get(Key::Junction));
        let for_all = oneway(tags.get(Key::Oneway)).unwrap_or([true, !is_implied]);
        match self.mode {
            Mode::Walk => [true; 2],
            Mode::Drive => for_all,
            Mode::Bike => {
                let lanes = [Key::Cycleway, Key::CyclewayLeft, Key::CyclewayRight];
                let has_contraflow = lanes.iter().any(|&key| tags.get(key).starts_with("opposite"));
                let otherwise = if has_contraflow { [true; 2] } else { for_all };
                oneway(tags.get(Key::OnewayBicycle)).unwrap_or(otherwise)
            }
        }
    }

    /// In km/h: along the way and against it, and the most in a town.
    fn speeds(self, kind: &Kind, tags: &Tags) -> ([f32; 2], f32) {
        let is_rough = table::ROUGH.contains(&tags.get(Key::Surface));
        let is_pushed = kind.name == "steps" || tags.get(Key::Bicycle) == "dismount";
        let everywhere = |speed: f32| ([speed; 2], f32::INFINITY);
        match self.mode {
            _ if kind.name == "ferry" => everywhere(kind.limit[0].min(self.top_speed() as f32)),
            Mode::Bike if is_pushed => {
                everywhere(self.own_speed().min(Mode::Walk.usual_speed() as f32))
            }
            Mode::Bike if is_rough => everywhere(self.own_speed() * table::ROUGH_CYCLING),
            Mode::Walk | Mode::Bike => everywhere(self.own_speed()),
            Mode::Drive => {
                let top = self.top_speed() as f32;
                let top = if is_rough { top.min(table::ROUGH_DRIVING) } else { top };
                let running = |limit: f32| (limit * table::SHARE_OF_LIMIT).min(top);
                let signed = [Key::MaxspeedForward, Key::MaxspeedBackward].map(|key| {
                    speed_limit(tags.get(key)).or_else(|| speed_limit(tags.get(Key::Maxspeed)))
                });
                let speeds = signed.map(|limit| running(limit.map_or(kind.limit[1], |l| l as f32)));
                (speeds, if signed == [None; 2] { running(kind.limit[0]) } else { f32::INFINITY })
            }
        }
    }
}

fn kind(name: &str) -> Option<&'static Kind> {
    KINDS.iter().find(|kind| kind.name == name)
}

/// Of several values, as in `agricultural;destination`, one that opens is enough.
fn access(value: &str) -> Option<bool> {
    if value.is_empty() {
        return None;
    }
    let among = |words: &[&str]| value.split(';').any(|word| words.contains(&word.trim()));
    if among(&table::OPEN) { Some(true) } else { among(&table::CLOSED).then_some(false) }
}

fn oneway(value: &str) -> Option<[bool; 2]> {
    match value {
        "yes" | "true" | "1" => Some([true, false]),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" => Some([true; 2]),
        // Its direction changes with the hour, so neither can be counted on.
        "reversible" => Some([false; 2]),
        _ => None,
    }
}
