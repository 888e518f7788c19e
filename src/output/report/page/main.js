// Joins the map, the table and the card that describes the chosen facility.

// How near to a marker, in pixels, a click or a fingertip must land.
const PICK_RADIUS = 14;

// In CSS pixels, but for the device pixels drawn for each. `page` is the height of a Letter sheet
// within its margins, less a line to spare. A map that would be under `least` gets a page of its own.
const PRINTED = { width: 700, most: 570, least: 340, page: 930, sharpness: 3 };

const scene = readScene(JSON.parse($("#map-data").textContent));
const view = new View(scene);
const state = { chosen: null, unservedOnly: false, printed: null, markers: new Map() };
const canvas = $("#map");

function paint() {
  const onScreen = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
  const [width, height, sharpness] = state.printed ?? onScreen;
  if (!width || !height) return;
  view.resize(width, height);
  canvas.width = Math.round(width * sharpness);
  canvas.height = Math.round(height * sharpness);
  const pen = canvas.getContext("2d");
  pen.scale(sharpness, sharpness);
  const { bar, markers, names } = drawMap(pen, scene, view, state);
  Object.assign(state, { markers, names });
  canvas.setAttribute("aria-label", `Map of facilities and catchments. Scale bar: ${bar}`);
  // Until the reader zooms in, a finger on the map still scrolls the page.
  canvas.style.touchAction = view.zoom > 1.01 ? "none" : "pan-y";
  for (const icon of all("[data-symbol]")) drawLegend(icon, state);

  const outside = scene.demand.reduce((sum, mark) => sum + (view.shows(mark) ? 0 : mark.demand), 0);
  const percent = (100 * outside) / scene.total;
  $("#outside").hidden = !outside;
  $("#outside span").textContent = percent < 0.1 ? "Under 0.1%" : `${percent.toFixed(1)}%`;
}

// The map's width, height and sharpness on paper, where it shares the first page with the answer.
function printedSize() {
  const { classList } = document.documentElement;
  classList.add("paper");
  const span = canvas.closest("section").getBoundingClientRect().bottom - $("header").getBoundingClientRect().top;
  const room = PRINTED.page - (span - canvas.offsetHeight);
  classList.remove("paper");
  const height = room < PRINTED.least ? PRINTED.most : Math.min(room, PRINTED.most);
  return [PRINTED.width, Math.floor(height), PRINTED.sharpness];
}

let frame = 0;
function repaint() {
  cancelAnimationFrame(frame);
  frame = requestAnimationFrame(paint);
}

const nameIn = (row) => row.querySelector("button").textContent;
const titleOf = ({ row, overloaded }) => nameIn(row) + (overloaded ? " (overloaded)" : "");

function choose(facility) {
  state.chosen = facility;
  for (const { row } of scene.facilities) {
    const isChosen = row === facility?.row;
    row.classList.toggle("chosen", isChosen);
    row.querySelector("button").setAttribute("aria-pressed", isChosen);
  }
  $("#card").hidden = !facility;
  if (facility) {
    const [, , ...figures] = [...facility.row.cells].map((cell) => cell.textContent);
    const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
    $("#card h3").textContent = `${facility.number} · ${titleOf(facility)}`;
    $("#card dl").replaceChildren(
      ...figures.flatMap((text, i) => [element("dt", headers[i + 2].textContent), element("dd", text)]),
    );
    $("#card").style.borderTopColor = facility.colour;
    const list = $("#facilities").parentElement;
    const { top, bottom } = facility.row.getBoundingClientRect();
    const box = list.getBoundingClientRect();
    if (top < box.top + 60 || bottom > box.bottom) list.scrollTop += top - box.top - box.height / 2;
  }
  repaint();
}

// The facility whose marker is under the screen point.
function markerAt(at) {
  return nearestOwner(at, (facility) => [state.markers.get(facility) ?? view.toScreen(facility)]);
}

// The facility that serves the polygon or the mark under the screen point.
function catchmentAt(at) {
  const place = view.fromScreen(at);
  return (
    scene.facilities.find((facility) => encloses(facility.polygons, place)) ??
    nearestOwner(at, (facility) => facility.served.map((mark) => view.toScreen(mark)))
  );
}

function nearestOwner(at, pointsOf) {
  let [owner, nearest] = [null, PICK_RADIUS];
  for (const facility of scene.facilities) {
    for (const point of pointsOf(facility)) {
      const apart = distance(point, at);
      if (apart < nearest) [owner, nearest] = [facility, apart];
    }
  }
  return owner;
}

function onClick(element, action) {
  element.addEventListener("click", () => {
    action();
    repaint();
  });
}

facilityRows.forEach((row, i) => {
  const name = row.classList.contains("named") ? nameIn(row) : "";
  const facility = Object.assign(scene.facilities[i], { row, name });
  row.style.setProperty("--colour", facility.colour);
  onClick(row, () => {
    // Dragging over an id to copy it is not a choice.
    if (getSelection().type === "Range" && getSelection().containsNode(row, true)) return;
    choose(facility === state.chosen ? null : facility);
    if (!state.chosen) return;
    const box = boxAround(facility.hull, Math.max(scene.reach(facility), scene.spacing));
    const speck = Math.max(box.width, box.height) * view.scale < 60;
    if (speck || !facility.hull.every((corner) => view.shows(corner))) {
      view.fit(box);
      view.zoomBy(0.5);
    }
    $(".map").scrollIntoView({ block: "nearest" });
  });
});
for (const button of all("[data-show]")) {
  onClick(button, () => {
    state.unservedOnly = button.dataset.show === "unserved";
    for (const other of all("[data-show]")) other.setAttribute("aria-pressed", other === button);
  });
}
onClick($("#zoom-in"), () => view.zoomBy(2));
onClick($("#zoom-out"), () => view.zoomBy(0.5));
onClick($("#zoom-home"), () => view.fit(scene.home));
onClick($("#outside button"), () => view.fit(scene.whole));
onClick($("#card-close"), () => choose(null));
onClick($("#card-row"), () => state.chosen.row.scrollIntoView({ block: "center" }));
addEventListener("keydown", (event) => event.key === "Escape" && choose(null));

steer(canvas, view, {
  moved: repaint,
  clicked: (at) => choose(markerAt(at) ?? catchmentAt(at)),
  hovered(at) {
    const facility = markerAt(at);
    canvas.style.cursor = facility ? "pointer" : "";
    canvas.title = facility ? titleOf(facility) : "";
  },
});

for (const [event, printing] of [["beforeprint", true], ["afterprint", false]]) {
  addEventListener(event, () => {
    state.printed = printing ? printedSize() : null;
    paint();
  });
}
new ResizeObserver(repaint).observe(canvas);
paint();
