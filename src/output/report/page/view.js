// Which part of the map shows, and the pointer, wheel and keys that move it.

const FRAME_MARGIN = 16;
// A press that moves fewer pixels than this is a click.
const CLICK_SLOP = 5;
// A wheel that was scrolling the page this recently, in ms, keeps scrolling it over the map.
const SCROLL_GRACE = 400;

class View {
  constructor(scene) {
    this.scene = scene;
    this.width = this.height = 0;
    this.x = scene.home.x;
    this.y = scene.home.y;
    // Relative to the first view, so that it survives a change of size.
    this.zoom = 1;
  }

  scaleToFit(box) {
    const room = (length) => Math.max(length - 2 * FRAME_MARGIN, 1);
    return Math.min(room(this.width) / box.width, room(this.height) / box.height);
  }

  resize(width, height) {
    Object.assign(this, { width, height });
    this.homeScale = this.scaleToFit(this.scene.home);
  }

  get scale() {
    return this.homeScale * this.zoom;
  }

  toScreen({ x, y }) {
    const { scale, width, height } = this;
    return { x: (x - this.x) * scale + width / 2, y: (y - this.y) * scale + height / 2 };
  }

  fromScreen({ x, y }) {
    const { scale, width, height } = this;
    return { x: this.x + (x - width / 2) / scale, y: this.y + (y - height / 2) / scale };
  }

  shows(point, margin = 0) {
    const { x, y } = this.toScreen(point);
    return x >= -margin && y >= -margin && x <= this.width + margin && y <= this.height + margin;
  }

  fit(box) {
    Object.assign(this, { x: box.x, y: box.y, zoom: this.scaleToFit(box) / this.homeScale });
  }

  pan(dx, dy) {
    const { x, y, width, height } = this.scene.whole;
    this.x = clamp(this.x - dx / this.scale, x - width / 2, x + width / 2);
    this.y = clamp(this.y - dy / this.scale, y - height / 2, y + height / 2);
  }

  // Keeps the screen point `at` still. Returns whether there was room to zoom.
  zoomBy(factor, at = { x: this.width / 2, y: this.height / 2 }) {
    const least = this.scaleToFit(this.scene.whole) / this.homeScale;
    const most = Math.max(this.width / this.scene.spacing / this.homeScale, 1) * 4;
    const before = this.zoom;
    this.zoom = clamp(before * factor, least, most);
    const shift = 1 - this.zoom / before;
    this.pan((at.x - this.width / 2) * shift, (at.y - this.height / 2) * shift);
    return this.zoom !== before;
  }
}

function steer(canvas, view, { moved, clicked, hovered }) {
  const place = (event) => ({ x: event.offsetX, y: event.offsetY });
  const pressed = new Map();
  let travelled = 0;

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travelled = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, place(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), place(event)];
    if (!from) return hovered(to);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) view.pan(to.x - from.x, to.y - from.y);
    else if (distance(from, other) > 0) {
      view.pan((to.x - from.x) / 2, (to.y - from.y) / 2);
      const between = { x: (to.x + other.x) / 2, y: (to.y + other.y) / 2 };
      view.zoomBy(distance(to, other) / distance(from, other), between);
    }
    travelled += distance(from, to);
    pressed.set(event.pointerId, to);
    moved();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pressed.delete(event.pointerId) && travelled < CLICK_SLOP) clicked(place(event));
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));

  let scrolledAt = -Infinity;
  addEventListener("scroll", (event) => (scrolledAt = event.timeStamp));
  const wheel = (event) => {
    if (event.timeStamp - scrolledAt < SCROLL_GRACE && !event.ctrlKey) return;
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    if (view.zoomBy(2 ** (-clamp(pixels, -240, 240) / 240), place(event))) {
      event.preventDefault();
      moved();
    }
  };
  canvas.addEventListener("wheel", wheel, { passive: false });

  const keys = {
    ArrowLeft: () => view.pan(60, 0),
    ArrowRight: () => view.pan(-60, 0),
    ArrowUp: () => view.pan(0, 60),
    ArrowDown: () => view.pan(0, -60),
    "+": () => view.zoomBy(2),
    "=": () => view.zoomBy(2),
    "-": () => view.zoomBy(0.5),
  };
  canvas.addEventListener("keydown", (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
    moved();
  });
}
