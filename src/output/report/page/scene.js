// Turns the page's data into the things that the map draws.

// From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const CATCHMENT_COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];
// Darker than all of those, so that it stays apart in grey. The last is too like it, so a map with
// overloaded facilities goes without.
const ALARM = "#b2182b";
// The first view leaves out the farthest unserved demand, up to this share of all demand, so that
// a few remote points do not shrink the plan to a speck.
const OUTSKIRTS = 0.15;

function readScene(data) {
  const marks = (flat) =>
    Array.from({ length: flat.length / 3 }, (_, i) => ({
      x: flat[3 * i],
      y: flat[3 * i + 1],
      demand: flat[3 * i + 2],
    }));
  const lines = (paths) =>
    paths.map(cornersOf).map((corners) => ({ corners, box: boxAround(corners) }));
  const cornersIn = (rings) => rings.flatMap((ring) => ring.corners);
  const group = (demand) => ({ marks: marks(demand.marks), polygons: lines(demand.polygons) });
  const facilities = data.facilities.map(({ catchment, ...facility }, row) => {
    const { marks: served, polygons } = group(catchment);
    const hull = convexHull([{ x: facility.x, y: facility.y }, ...served, ...cornersIn(polygons)]);
    return { ...facility, served, polygons, hull, number: row + 1 };
  });
  colourApart(facilities);
  const unserved = data.unserved.map(([reason, demand]) => ({ reason, ...group(demand) }));
  const otherSites = marks(data.other_sites);
  const { marks: otherServed, polygons: otherPolygons } = group(data.other_served);
  const served = [...facilities.flatMap((facility) => facility.served), ...otherServed];
  const left = unserved.flatMap((group) => group.marks);
  const demand = [...served, ...left];
  const total = demand.reduce((sum, mark) => sum + mark.demand, 0);
  const core = [...facilities.flatMap((facility) => facility.hull), ...otherSites, ...otherServed];
  const rims = cornersIn([...otherPolygons, ...unserved.flatMap((group) => group.polygons)]);

  // Lengths on a Mercator map grow toward the poles, as the hyperbolic cosine of the northing.
  const { step, top, geographic, units, credit } = data;
  const stepLength = (y) =>
    geographic ? (step * 6371008.8) / Math.cosh(top - y * step) : step;
  const reach = (facility) => (facility.range ?? 0) / stepLength(facility.y);

  const spacing = typicalSpacing(demand) || reach(facilities[0]) || 1000;
  return {
    facilities,
    otherSites,
    otherServed,
    otherPolygons,
    sitePolygons: lines(data.site_polygons),
    roads: { minor: lines(data.minor_roads), major: lines(data.major_roads) },
    credit,
    unserved,
    demand,
    total,
    units,
    stepLength,
    reach,
    spacing,
    typicalRoom: median(facilities.map((facility) => facility.room)),
    typicalDemand: median(demand.map((mark) => mark.demand).filter(Boolean)) || 1,
    whole: boxAround([...core, ...left, ...rims], spacing),
    home: boxAround([...core, ...withoutOutskirts(left, boxAround(core), total)], spacing),
  };
}

// Gives each facility the colour whose nearest user is farthest away, and notes the room it has.
function colourApart(facilities) {
  for (const facility of facilities) facility.room = Infinity;
  const anyOverloaded = facilities.some((facility) => facility.overloaded);
  const colours = anyOverloaded ? CATCHMENT_COLOURS.slice(0, -1) : CATCHMENT_COLOURS;
  facilities.forEach((facility, i) => {
    const nearest = colours.map(() => Infinity);
    for (const other of facilities.slice(0, i)) {
      const apart = distance(facility, other);
      if (!other.overloaded) nearest[other.hue] = Math.min(nearest[other.hue], apart);
      facility.room = Math.min(facility.room, apart);
      other.room = Math.min(other.room, apart);
    }
    facility.hue = nearest.indexOf(Math.max(...nearest));
    facility.colour = facility.overloaded ? ALARM : colours[facility.hue];
  });
}

// Marks arrive in Z-order, so each is mostly followed by a neighbour.
function typicalSpacing(marks) {
  return median(marks.slice(1).map((mark, i) => distance(mark, marks[i])).filter(Boolean));
}

function withoutOutskirts(marks, core, total) {
  const beyond = ({ x, y }) =>
    Math.max(Math.abs(x - core.x) - core.width / 2, Math.abs(y - core.y) - core.height / 2);
  const kept = [...marks].sort((a, b) => beyond(a) - beyond(b));
  // What lies just outside the served area costs little room, so it always stays in view.
  const near = Math.max(core.width, core.height) / 6;
  let spare = total * OUTSKIRTS;
  while (kept.length && beyond(kept.at(-1)) > near && kept.at(-1).demand <= spare) {
    spare -= kept.pop().demand;
  }
  return kept;
}
