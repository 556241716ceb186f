// Pan and zoom. Lines and dots move as one group; markers and labels keep their size on screen.

/** @type {SVGSVGElement} */
const map = one("#map");
const frame = map.viewBox.baseVal;

/** A point p of the design is drawn at p · zoom + (x, y). */
const view = { x: 0, y: 0, zoom: 1 };

/**
 * @typedef {object} Mark
 * @property {SVGElement} element
 * @property {number} x
 * @property {number} y
 * @property {number} zoom the least at which it collides with no other
 * @property {number} scale
 * @property {boolean} shown
 */

/** @type {Mark[]} */
const marks = /** @type {SVGElement[]} */ (all("[data-at]", map)).map((element) => {
  const [x, y, zoom] = (element.dataset.at ?? "").split(" ").map(Number);
  return { element, x, y, zoom, scale: Number(element.dataset.scale ?? 1), shown: zoom <= 1 };
});

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

/**
 * Squeezes a name that the reader's font draws wider than the room kept for it.
 * @param {SVGElement} label
 */
function keepToRoom(label) {
  const room = label.dataset.room;
  if (!room) return;
  const weight = label.getAttribute("font-weight") ?? "";
  ruler.font = `${weight} ${label.getAttribute("font-size")}px ${map.getAttribute("font-family")}`;
  if (ruler.measureText(label.textContent ?? "").width > Number(room)) {
    label.setAttribute("textLength", room);
    label.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
  delete label.dataset.room;
}

/** @param {Point} at */
function toFrame(at) {
  return { x: at.x * view.zoom + view.x, y: at.y * view.zoom + view.y };
}

/** @param {{clientX: number, clientY: number}} pointer */
function pointerInFrame(pointer) {
  return new DOMPoint(pointer.clientX, pointer.clientY).matrixTransform(map.getScreenCTM()?.inverse());
}

let drawPending = false;

/** How much marks are enlarged where the map is drawn so small that they could not be read. */
function magnification() {
  const smallestScale = 0.8;
  return Math.min(1 / design.minZoom, Math.max(1, smallestScale / (map.getScreenCTM()?.a || 1)));
}

/** @param {Event} event */
function drawForPaper(event) {
  draw(event.type === "beforeprint" ? 1 : magnification());
}

/** @param {number} size */
function draw(size) {
  drawPending = false;
  map.classList.toggle("zoomed", view.zoom > 1);
  map.classList.toggle("close", view.zoom > Number(one("#basemap")?.dataset.maxZoom));
  // The map may be wider or higher than its frame, and a label reaches some way from its anchor.
  const above = Math.max(0, (frame.width * map.clientHeight) / Math.max(1, map.clientWidth) - frame.height) / 2;
  const spare = Math.max(0, (frame.height * map.clientWidth) / Math.max(1, map.clientHeight) - frame.width) / 2;
  const beyond = spare + 150 * size;
  one("#corner").setAttribute("transform", `translate(${16 - spare} ${frame.height + above - 12}) scale(${size})`);
  one("#world").setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.zoom})`);
  for (const mark of marks) {
    const { x, y } = toFrame(mark);
    const inSight = x > -beyond && x < frame.width + beyond && Math.abs(y - frame.height / 2) < frame.height / 2 + above + 30;
    const shown = inSight && mark.zoom * size <= view.zoom;
    if (shown) {
      keepToRoom(mark.element);
      mark.element.setAttribute("transform", `translate(${x.toFixed(2)} ${y.toFixed(2)}) scale(${size * mark.scale})`);
    }
    if (shown !== mark.shown) mark.element.setAttribute("display", shown ? "inline" : "none");
    mark.shown = shown;
  }
  const scale = one("#scale");
  if (scale) scale.textContent = `${threeDigits((size * Number(scale.dataset.km)) / view.zoom)} km`;
}

/** Draws at most once a frame, however many events arrive. */
function redraw() {
  if (!drawPending) requestAnimationFrame(() => draw(magnification()));
  drawPending = true;
}

/**
 * Pans, but never so far that the network leaves the middle of the frame.
 * @param {number} dx
 * @param {number} dy
 */
function pan(dx, dy) {
  view.x = Math.min(frame.width / 2, Math.max(frame.width * (0.5 - view.zoom), view.x + dx));
  view.y = Math.min(frame.height / 2, Math.max(frame.height * (0.5 - view.zoom), view.y + dy));
  redraw();
}

/**
 * @param {number} factor
 * @param {Point} [fixed] the point of the frame that stays
 */
function zoomBy(factor, fixed = { x: frame.width / 2, y: frame.height / 2 }) {
  const zoom = Math.min(design.maxZoom, Math.max(1, view.zoom * factor));
  const shrink = 1 - zoom / view.zoom;
  view.zoom = zoom;
  pan((fixed.x - view.x) * shrink, (fixed.y - view.y) * shrink);
}

function resetView() {
  Object.assign(view, { x: 0, y: 0, zoom: 1 });
  redraw();
}

/** @type {Map<number, Point>} */
const pointers = new Map();

/** How far the pointer has moved since it went down, which tells a drag from a click. */
let dragged = 0;

map.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  pointers.set(event.pointerId, pointerInFrame(event));
  dragged = 0;
});

window.addEventListener("pointermove", (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  const now = pointerInFrame(event);
  pointers.set(event.pointerId, now);
  dragged += distance(before, now);
  const other = [...pointers.values()].find((point) => point !== now);
  if (other) zoomBy(distance(now, other) / Math.max(1, distance(before, other)), other);
  else pan(now.x - before.x, now.y - before.y);
});

window.addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
window.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
window.addEventListener("resize", redraw);
window.addEventListener("beforeprint", drawForPaper);
window.addEventListener("afterprint", drawForPaper);

map.addEventListener("wheel", (event) => {
  if (view.zoom === 1 && event.deltaY > 0) return; // nothing to zoom out of, so the page scrolls
  event.preventDefault();
  const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
  zoomBy(2 ** (-pixels / 300), pointerInFrame(event));
}, { passive: false });

/** @type {Record<string, () => void>} */
const keys = {
  ArrowLeft: () => pan(60, 0),
  ArrowRight: () => pan(-60, 0),
  ArrowUp: () => pan(0, 60),
  ArrowDown: () => pan(0, -60),
  "+": () => zoomBy(1.6),
  "-": () => zoomBy(1 / 1.6),
  0: resetView,
};

map.addEventListener("keydown", (event) => {
  if (!keys[event.key] || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
});

for (const button of all("[data-key]")) button.addEventListener("click", keys[button.dataset.key ?? ""]);

/**
 * @param {Point} a
 * @param {Point} b
 */
function distance(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
