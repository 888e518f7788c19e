// Paints what lies behind the marks, which is polygons and roads, and the text that lies over them.

const ROADS = {
  minor: { colour: "#d3d2cd", width: 0.7 },
  major: { colour: "#a9a8a2", width: 1.4 },
};
// Names would hide the map if more markers than this had one.
const MOST_NAMES = 60;
const LONGEST_NAME = 28;

// A path's numbers are its first corner, then the step to each next one.
function cornersOf(steps) {
  let [x, y] = [0, 0];
  return Array.from({ length: steps.length / 2 }, (_, i) => ({
    x: (x += steps[2 * i]),
    y: (y += steps[2 * i + 1]),
  }));
}

// Traced anew for each view, since a canvas would round the grid's large numbers.
function trace(pen, view, lines) {
  pen.beginPath();
  for (const { corners, box } of lines) {
    if (!view.shows(box, (Math.max(box.width, box.height) * view.scale) / 2 + 2)) continue;
    corners.forEach((corner, i) => {
      const { x, y } = view.toScreen(corner);
      if (i) pen.lineTo(x, y);
      else pen.moveTo(x, y);
    });
  }
}

function drawRoads(pen, scene, view) {
  const thicker = clamp(Math.sqrt(view.zoom), 1, 3);
  for (const [kind, { colour, width }] of Object.entries(ROADS)) {
    trace(pen, view, scene.roads[kind]);
    Object.assign(pen, { strokeStyle: colour, lineWidth: width * thicker, lineJoin: "round" });
    pen.stroke();
  }
}

function drawPolygons(pen, view, rings, colour, strength) {
  if (!rings.length) return;
  trace(pen, view, rings);
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 0.6, lineJoin: "round" });
  pen.globalAlpha = strength;
  pen.fill();
  pen.globalAlpha = Math.min(strength + 0.3, 1);
  pen.stroke();
  pen.globalAlpha = 1;
}

// Puts each name beside its marker, where it covers no marker and no earlier name.
function drawNames(pen, view, markers) {
  if (markers.size > MOST_NAMES) return [];
  const taken = [...markers.values()].map(({ x, y }) => ({ x, y, width: 20, height: 20 }));
  const isFree = (box) =>
    box.x > box.width / 2 &&
    box.x < view.width - box.width / 2 &&
    taken.every(
      (other) =>
        2 * Math.abs(box.x - other.x) >= box.width + other.width ||
        2 * Math.abs(box.y - other.y) >= box.height + other.height,
    );
  Object.assign(pen, { font: `600 12px ${FONT}`, textAlign: "center", textBaseline: "middle" });
  Object.assign(pen, { fillStyle: INK, strokeStyle: PAPER, lineWidth: 3, lineJoin: "round" });
  const drawn = [];
  for (const [{ name }, { x, y }] of markers) {
    if (!name) continue;
    const letters = [...name];
    const text = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME).join("")}…` : name;
    const { width } = pen.measureText(text);
    const aside = width / 2 + 14;
    const box = [[aside, 0], [-aside, 0], [0, -20], [0, 20]]
      .map(([dx, dy]) => ({ x: x + dx, y: y + dy, width, height: 14 }))
      .find(isFree);
    if (!box) continue;
    taken.push(box);
    drawn.push(name);
    pen.strokeText(text, box.x, box.y);
    pen.fillText(text, box.x, box.y);
  }
  return drawn;
}

// On the canvas itself, so that a copy or a print of the map keeps it.
function drawCredit(pen, view, credit) {
  Object.assign(pen, { font: `11px ${FONT}`, textAlign: "right", textBaseline: "alphabetic" });
  const width = pen.measureText(credit).width + 12;
  pen.fillStyle = `${PAPER}e0`;
  pen.fillRect(view.width - width, view.height - 18, width, 18);
  pen.fillStyle = INK;
  pen.fillText(credit, view.width - 6, view.height - 5);
}
