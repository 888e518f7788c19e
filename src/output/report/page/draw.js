// Paints the map and the symbols of its legend.

const INK = "#17232d";
const PAPER = "#fbfaf7";
const FADED = "#c9d0d4";
const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, sans-serif';
// Beyond this many marks, a line from each to its facility would only darken the map.
const MOST_LINES = 2500;
// Beyond this many, those too small to show a shape become squares, which are quicker to paint.
const MOST_SHAPES = 15000;
const TURN = 2 * Math.PI;

// Each reason has its own shape, so that none depends on colour: `quiet` beside the catchments,
// `loud` when the map shows unserved demand alone.
const UNSERVED = {
  out_of_range: { shape: "ring", quiet: "#818c95", loud: "#d55e00" },
  facilities_full: { shape: "cross", quiet: INK, loud: "#0072b2" },
  exceeds_capacity: { shape: "triangle", quiet: INK, loud: INK },
  off_network: { shape: "diamond", quiet: "#7b3294", loud: "#7b3294" },
  facility_overloaded: { shape: "star", quiet: ALARM, loud: ALARM },
};

function traceStar(pen, { x, y }, tips, outer, inner) {
  for (let corner = 0; corner < 2 * tips; corner++) {
    const [angle, length] = [(corner * TURN) / (2 * tips), corner % 2 ? inner : outer];
    pen.lineTo(x + length * Math.sin(angle), y - length * Math.cos(angle));
  }
  pen.closePath();
}

function drawSymbol(pen, shape, { x, y }, radius) {
  pen.beginPath();
  if (shape === "cross") {
    for (const side of [-0.85, 0.85]) {
      pen.moveTo(x - radius * 0.85, y + side * radius);
      pen.lineTo(x + radius * 0.85, y - side * radius);
    }
  } else if (shape === "triangle") {
    const size = Math.max(radius, 2.5);
    pen.moveTo(x, y - 1.3 * size);
    pen.lineTo(x + 1.2 * size, y + 0.8 * size);
    pen.lineTo(x - 1.2 * size, y + 0.8 * size);
  } else if (shape === "diamond") {
    const size = 1.3 * Math.max(radius, 2.5);
    for (const [dx, dy] of [[0, -1], [1, 0], [0, 1], [-1, 0]]) pen.lineTo(x + dx * size, y + dy * size);
    pen.closePath();
  } else if (shape === "star") {
    traceStar(pen, { x, y }, 5, radius * 1.3, radius * 0.58);
  } else {
    pen.arc(x, y, shape === "ring" ? radius * 0.85 : radius, 0, TURN);
  }
  pen.lineWidth = clamp(radius * 0.4, 1, 1.8);
  if (["ring", "cross", "diamond"].includes(shape)) pen.stroke();
  else pen.fill();
}

function drawFacility(pen, { x, y }, radius, { number, required, overloaded }, fill = INK) {
  if (overloaded) {
    pen.beginPath();
    traceStar(pen, { x, y }, 12, radius * 1.45 + 3, radius * 1.1 + 1);
    Object.assign(pen, { fillStyle: ALARM, strokeStyle: "#fff", lineWidth: 4, lineJoin: "round" });
    pen.stroke();
    pen.fill();
  }
  pen.beginPath();
  if (required) pen.rect(x - radius * 0.92, y - radius * 0.92, radius * 1.84, radius * 1.84);
  else pen.arc(x, y, radius, 0, TURN);
  Object.assign(pen, { fillStyle: fill, strokeStyle: "#fff", lineWidth: radius > 3 && !overloaded ? 3 : 1.2 });
  pen.stroke();
  pen.fill();
  if (radius < 7 || !number) return;
  const font = `600 ${radius * 1.15}px ${FONT}`;
  Object.assign(pen, { fillStyle: "#fff", font, textAlign: "center", textBaseline: "middle" });
  pen.fillText(number, x, y + 0.5, radius * 1.7);
}

// Slanting lines inside the present path and within `box` on the screen. They are drawn one by one,
// since a pattern would blur in print.
function hatch(pen, { left, top, right, bottom }, gap = 7) {
  pen.save();
  pen.clip();
  const lines = new Path2D();
  for (let sum = Math.ceil((left + top) / gap) * gap; sum < right + bottom; sum += gap) {
    lines.moveTo(sum - top, top);
    lines.lineTo(sum - bottom, bottom);
  }
  Object.assign(pen, { strokeStyle: ALARM, lineWidth: 1, globalAlpha: 0.45 });
  pen.stroke(lines);
  pen.restore();
}

// The part of the screen that holds these of its points, and this much around them.
function screenBox(view, points, padding) {
  const { x, y, width, height } = boxAround(points);
  return {
    left: Math.max(x - width / 2 - padding, 0),
    top: Math.max(y - height / 2 - padding, 0),
    right: Math.min(x + width / 2 + padding, view.width),
    bottom: Math.min(y + height / 2 + padding, view.height),
  };
}

// A convex outline, pushed out by `padding` so that it also surrounds one point or two.
function drawCatchment(pen, corners, padding, colour, strong) {
  const outward = (a, b) => Math.atan2(b.y - a.y, b.x - a.x) - TURN / 4;
  pen.beginPath();
  corners.forEach((corner, i) => {
    const from = outward(corners.at(i - 1), corner);
    const to = corners.length > 1 ? outward(corner, corners[(i + 1) % corners.length]) : from + TURN;
    pen.arc(corner.x, corner.y, padding, from, to);
  });
  pen.closePath();
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: strong ? 2 : 1 });
  pen.globalAlpha = strong ? 0.2 : 0.13;
  pen.fill();
  pen.globalAlpha = strong ? 1 : 0.5;
  pen.stroke();
  pen.globalAlpha = 1;
}

// Returns the bar's label.
function drawScaleBar(pen, scene, view) {
  const perPixel = scene.stepLength(view.y) / view.scale;
  const longest = perPixel * Math.min(140, view.width / 3);
  const [size, name] = scene.units.find(([unit]) => unit <= longest) ?? scene.units.at(-1);
  const count = roundLength(longest / size);
  const label = `${count.toLocaleString("en-US", { maximumSignificantDigits: 1 })} ${name}`;
  const [x, y, length] = [16, view.height - 16, (count * size) / perPixel];
  Object.assign(pen, { font: `12px ${FONT}`, textAlign: "left", textBaseline: "alphabetic" });
  pen.fillStyle = `${PAPER}e0`;
  pen.fillRect(x - 6, y - 22, Math.max(length, pen.measureText(label).width + 6) + 12, 28);
  Object.assign(pen, { fillStyle: INK, strokeStyle: INK, lineWidth: 1.5 });
  pen.stroke(new Path2D(`M${x} ${y - 6}v6h${length}v-6`));
  pen.fillText(label, x + 6, y - 7);
  return label;
}

// Markers lose their numbers before they would hide the catchments. One that would cover another
// steps aside, on a line to its true place.
function drawMarkers(pen, scene, view, facilities, fill) {
  const typicalRoom = scene.typicalRoom * view.scale;
  const roomNeeded = facilities.length > 99 ? 44 : 17;
  const radius = clamp(typicalRoom / 3, 7.5, view.width < 500 ? 8 : 9.5);
  const numbered = [];
  for (const facility of facilities.filter((facility) => view.shows(facility, radius))) {
    const place = view.toScreen(facility);
    const room = Math.max(facility.room * view.scale, typicalRoom);
    const aside = (eighth) => ({
      x: place.x + 2.2 * radius * Math.cos((eighth * TURN) / 8),
      y: place.y + 2.2 * radius * Math.sin((eighth * TURN) / 8),
    });
    const isFree = (spot) => numbered.every((other) => distance(spot, other.at) > 2 * radius);
    const at = room >= roomNeeded && [place, ...[7, 1, 5, 3, 0, 4, 6, 2].map(aside)].find(isFree);
    if (at) numbered.push({ facility, place, at });
    else drawFacility(pen, place, clamp(room / 7, 1.8, 3), facility, fill);
  }
  for (const { facility, place, at } of numbered.filter(({ place, at }) => place !== at)) {
    drawFacility(pen, place, 2.5, facility, fill);
    Object.assign(pen, { strokeStyle: fill, lineWidth: 1.2 });
    pen.stroke(new Path2D(`M${place.x} ${place.y}L${at.x} ${at.y}`));
  }
  // Bursts go first, since one would cover the number beside it.
  numbered.sort((a, b) => b.facility.overloaded - a.facility.overloaded);
  for (const { facility, at } of numbered) drawFacility(pen, at, radius, facility, fill);
  return new Map(numbered.map(({ facility, at }) => [facility, at]));
}

// Returns the scale bar's label, where on the screen each numbered marker went, and the names shown.
function drawMap(pen, scene, view, { chosen, unservedOnly }) {
  const dot = clamp(scene.spacing * view.scale * 0.3, 0.9, 4.5);
  const drawMarks = (marks, shape, colour, least = 0) => {
    pen.fillStyle = pen.strokeStyle = colour;
    for (const mark of marks) {
      if (!view.shows(mark, 12)) continue;
      const weight = clamp(Math.sqrt(mark.demand / scene.typicalDemand), 0.55, 1.9);
      const [at, radius] = [view.toScreen(mark), Math.max(dot * weight, least)];
      if (radius < 1.8 && scene.demand.length > MOST_SHAPES) {
        const side = radius * (shape === "dot" ? 1.8 : 1.2);
        pen.fillRect(at.x - side / 2, at.y - side / 2, side, side);
      } else drawSymbol(pen, shape, at, radius);
    }
  };
  // A straight line would belie a trip by road, and a polygon's colour needs no help.
  const hasRoads = scene.roads.minor.length + scene.roads.major.length > 0;
  const drawLines = (facility) => {
    if (hasRoads || facility.polygons.length) return;
    const hub = view.toScreen(facility);
    pen.beginPath();
    for (const { x, y } of facility.served.map((mark) => view.toScreen(mark))) {
      pen.moveTo(hub.x, hub.y);
      pen.lineTo(x, y);
    }
    Object.assign(pen, { strokeStyle: facility.colour, lineWidth: 0.8, globalAlpha: 0.45 });
    pen.stroke();
    pen.globalAlpha = 1;
  };
  const drawArea = (facility, colour) => {
    const strong = facility === chosen;
    const corners = facility.hull.map((corner) => view.toScreen(corner));
    if (facility.polygons.length) drawPolygons(pen, view, facility.polygons, colour, strong ? 0.45 : 0.3);
    else drawCatchment(pen, corners, dot * 1.6, colour, strong);
    if (colour === ALARM) hatch(pen, screenBox(view, corners, dot * 1.6));
  };
  const drawPeople = (facility, colour) =>
    drawMarks(facility.served, facility.overloaded ? "star" : "dot", colour);

  pen.fillStyle = PAPER;
  pen.fillRect(0, 0, view.width, view.height);
  drawRoads(pen, scene, view);
  for (const { reason, polygons } of scene.unserved) {
    const [colour, strength] = unservedOnly ? [UNSERVED[reason].loud, 0.2] : ["#818c95", 0.04];
    drawPolygons(pen, view, polygons, colour, strength);
  }
  drawPolygons(pen, view, scene.otherPolygons, FADED, 0.3);
  const faded = chosen || unservedOnly;
  const others = scene.facilities.filter((facility) => facility !== chosen);
  // Those at an overloaded facility are unserved, so they stay when the served fade.
  const isFaded = (facility) => chosen || (unservedOnly && !facility.overloaded);
  const colourOf = (facility) => (isFaded(facility) ? FADED : facility.colour);
  for (const facility of others) drawArea(facility, colourOf(facility));
  if (!faded && scene.demand.length <= MOST_LINES) others.forEach(drawLines);
  drawMarks(scene.otherServed, "dot", faded ? FADED : "#9db8cc");
  for (const facility of others) drawPeople(facility, colourOf(facility));
  for (const { reason, marks } of scene.unserved) {
    const { shape, quiet, loud } = UNSERVED[reason];
    drawMarks(marks, shape, unservedOnly ? loud : quiet, unservedOnly ? 1.6 : 0);
  }

  if (chosen) {
    drawArea(chosen, chosen.colour);
    if (chosen.served.length <= MOST_LINES) drawLines(chosen);
    drawPeople(chosen, chosen.colour);
    const { x, y } = view.toScreen(chosen);
    pen.beginPath();
    pen.arc(x, y, scene.reach(chosen) * view.scale, 0, TURN);
    Object.assign(pen, { strokeStyle: INK, lineWidth: 1 });
    pen.setLineDash([5, 4]);
    pen.stroke();
    pen.setLineDash([]);
  }
  drawPolygons(pen, view, scene.sitePolygons, INK, 0.15);
  for (const site of scene.otherSites) {
    if (view.shows(site, 4)) drawFacility(pen, view.toScreen(site), 1.5, {});
  }
  const markers = drawMarkers(pen, scene, view, others, chosen ? "#6f7b84" : INK);
  if (chosen) drawFacility(pen, view.toScreen(chosen), 12, chosen);
  const names = drawNames(pen, view, chosen ? new Map([[chosen, view.toScreen(chosen)]]) : markers);
  if (scene.credit) drawCredit(pen, view, scene.credit);
  return { bar: drawScaleBar(pen, scene, view), markers, names };
}

function drawLegend(icon, { unservedOnly }) {
  const [size, sharpness] = [18, 4];
  icon.width = icon.height = size * sharpness;
  const pen = icon.getContext("2d");
  pen.scale(sharpness, sharpness);
  const centre = { x: size / 2, y: size / 2 };
  const { symbol } = icon.dataset;
  if (UNSERVED[symbol]) {
    pen.fillStyle = pen.strokeStyle = UNSERVED[symbol][unservedOnly ? "loud" : "quiet"];
    drawSymbol(pen, UNSERVED[symbol].shape, centre, 5);
  } else if (symbol === "overloaded") {
    drawFacility(pen, centre, 4.1, { overloaded: true });
  } else if (symbol === "hatched") {
    drawCatchment(pen, [centre], 8, ALARM);
    hatch(pen, { left: 0, top: 0, right: size, bottom: size }, 5);
  } else if (symbol === "road") {
    Object.assign(pen, { strokeStyle: ROADS.major.colour, lineWidth: 2 });
    pen.stroke(new Path2D("M1 14L7 8L11 10L17 4"));
  } else if (symbol === "served") {
    [{ x: 9, y: 5 }, { x: 4.5, y: 13 }, { x: 13.5, y: 13 }].forEach((at, i) => {
      pen.fillStyle = unservedOnly ? FADED : CATCHMENT_COLOURS[i];
      drawSymbol(pen, "dot", at, 3.6);
    });
  } else {
    drawFacility(pen, centre, 7, { required: symbol === "required" });
  }
}
