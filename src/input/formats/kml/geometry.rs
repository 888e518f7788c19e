//! The geometry of a placemark.

use geo::Coord;

use crate::error::{Result, invalid};
use crate::input::formats::geometry::{Kind, Node};
use crate::input::formats::request::Purpose;
use crate::input::formats::xml::Element;
use crate::input::notes::quoted;

/// What a folder of such placemarks would hold.
pub(super) fn holds(placemark: &Element) -> Option<Purpose> {
    placemark.children.iter().find_map(|child| match child.name.as_str() {
        "Point" | "Polygon" | "Model" => Some(Purpose::Places),
        "LineString" | "LinearRing" | "Track" | "MultiTrack" => Some(Purpose::Lines),
        "MultiGeometry" => holds(child),
        _ => None,
    })
}

/// The geometries in a placemark or a MultiGeometry. The error is a clause to put after its place.
pub(super) fn of(parent: &Element) -> Result<Node> {
    let mut members = Vec::new();
    for child in &parent.children {
        members.push(match child.name.as_str() {
            "Point" => Node::of_corners(Kind::Point, corners(child)?),
            "LineString" | "LinearRing" => Node::of_corners(Kind::LineString, corners(child)?),
            "Polygon" => {
                let sides = child.all("outerBoundaryIs").chain(child.all("innerBoundaryIs"));
                let rings = sides.flat_map(|side| side.all("LinearRing"));
                let rings =
                    rings.map(|ring| Ok(Node::of_corners(Kind::LineString, corners(ring)?)));
                Node::of_members(Kind::Polygon, rings.collect::<Result<_>>()?)
            }
            "Track" => {
                let steps = child.all("coord").map(|step| corner(step.text.split_whitespace()));
                Node::of_corners(Kind::LineString, steps.collect::<Result<_>>()?)
            }
            "Model" => {
                let at = |at: &Element| {
                    corner(["longitude", "latitude"].iter().filter_map(|axis| at.text_of(axis)))
                };
                Node::of_corners(Kind::Point, child.all("Location").map(at).collect::<Result<_>>()?)
            }
            "MultiGeometry" | "MultiTrack" => of(child)?,
            _ => continue,
        });
    }
    if members.len() == 1 && parent.name == "Placemark" {
        return Ok(members.remove(0));
    }
    Ok(Node::of_members(Kind::Collection("MultiGeometry"), members))
}

/// Corners are `longitude,latitude[,height]` between spaces. Google Earth forgives spaces beside
/// the commas, so files have them.
fn corners(geometry: &Element) -> Result<Vec<Coord>> {
    let text = geometry.text_of("coordinates").unwrap_or_default();
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    tight.split_whitespace().map(|numbers| corner(numbers.split(','))).collect()
}

fn corner<'a>(numbers: impl Iterator<Item = &'a str> + Clone) -> Result<Coord> {
    let mut parsed = numbers.clone().filter(|number| !number.is_empty()).map(str::parse);
    match [parsed.next(), parsed.next(), parsed.next(), parsed.next()] {
        [Some(Ok(x)), Some(Ok(y)), None | Some(Ok(_)), None] => Ok(Coord { x, y }),
        _ => Err(invalid!(
            "the coordinates {} are not a longitude and a latitude, as in -121.5,38.6; export the \
             layer again",
            quoted(&numbers.collect::<Vec<_>>().join(","))
        )),
    }
}
