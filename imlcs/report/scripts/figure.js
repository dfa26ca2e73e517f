// The tracks and the alignment beneath them. Only what is in view is drawn, so any size is quick.
/** @import { Axis, Pen, Pick, Track } from "./types" */
/** @import { Store } from "./state.js" */
import { orderOf, rowsOf, sampleNote } from "./alignment.js";
import { axisOf, jumpsOf } from "./axis.js";
import { addShape, asFile, clamp, one, part, soon } from "./dom.js";
import { followKeys, followPointer } from "./gestures.js";
import { canvasPen, contextOf, svgPen } from "./pens.js";
import { placeOf } from "./readout.js";
import { drawTracks, heightOf, tracksOf } from "./tracks.js";

const [TALLEST_ALIGNMENT, SAVED_WIDTH, TITLE] = [300, 1000, 24]; // pixels

/** @type {(tracks: Track[], axis: Axis, x: number, y: number) => Pick | null} */
function pickAmong(tracks, axis, x, y) {
  if (x < 0 || x > axis.right) return null;
  const position = clamp(axis.at(x), axis.at(axis.left), axis.end - 1e-6);
  let top = 0;
  for (const track of tracks) {
    if (y < top + track.height) {
      return track.pick
        ? track.pick(position, y - top)
        : { kind: "residue", at: Math.floor(position) };
    }
    top += track.height;
  }
  return null;
}

/**
 * @param {HTMLElement} box
 * @param {Store} store
 * @param {string} name of the family
 */
export function showFigure(box, store, name) {
  const { family } = store;
  const upper = part(box, "canvas.tracks", HTMLCanvasElement);
  const scroller = one(box, ".alignment");
  const lower = part(scroller, "canvas", HTMLCanvasElement);
  const jumps = jumpsOf(family);
  const axis = () => axisOf(store.state, upper.clientWidth);
  /** @type {Track[]} */
  let tracks = [];
  /** @type {Track[]} */
  let rows = [];

  /**
   * What is picked, and where residues of the protein are missing from the reference.
   * @type {(pen: Pen, own: Axis, top: number, height: number, pick: Pick | null) => void}
   */
  function drawMarks(pen, own, top, height, pick) {
    pen.within(own.left, own.right, () => {
      for (const at of jumps) pen.box(own.x(at) - 1, top, 2, height, "#1a1a1a");
      const [left, right] = store.spanOf(pick).map(own.x);
      if (left === right) return;
      for (const x of [left - 1.5, right]) pen.box(x, top, 1.5, height, "#c77c00");
      pen.box(left, top, right - left, height, "rgba(255, 176, 0, 0.1)");
    });
  }

  const redraw = soon(() => {
    const [width, own] = [upper.clientWidth, axis()];
    if (!width) return;
    /** @type {[HTMLCanvasElement, Track[], number, number][]} */
    const parts = [
      [upper, tracks, 0, heightOf(tracks)],
      [lower, rows, -scroller.scrollTop, Math.min(TALLEST_ALIGNMENT, heightOf(rows))],
    ];
    for (const [canvas, drawn, top, height] of parts) {
      const pen = canvasPen(contextOf(canvas, width, height));
      drawTracks(pen, own, drawn, top, height);
      drawMarks(pen, own, 0, height - (canvas === upper ? 20 : 0), store.current);
    }
    lower.style.width = `${width}px`;
  });

  store.watch(["scan", "score", "colour", "catalytic", "picked"], () => {
    tracks = tracksOf(store);
    upper.style.height = `${heightOf(tracks)}px`;
  });
  store.watch(["rows", "order", "picked"], () => {
    rows = rowsOf(store);
    lower.style.height = scroller.style.height = `${Math.min(TALLEST_ALIGNMENT, heightOf(rows))}px`;
    one(scroller, "div").style.height = `${heightOf(rows)}px`;
    const names = orderOf(store).map((n) => family.members?.shown[n].name);
    lower.setAttribute("aria-label", `The alignment, from the top: ${names.join(", ")}`);
  });
  store.listeners.push(redraw);
  scroller.addEventListener("scroll", redraw);
  new ResizeObserver(redraw).observe(upper);
  followPointer(upper, store, axis, (x, y) => pickAmong(tracks, axis(), x, y));
  followPointer(lower, store, axis, (x, y) => pickAmong(rows, axis(), x, y + scroller.scrollTop));
  followKeys(upper, store);
  one(box, ".sample").textContent = family.members ? sampleNote(family.members) : "";

  const link = part(box, ".save", HTMLAnchorElement);
  link.addEventListener("click", () => {
    const [own, all] = [axisOf(store.state, SAVED_WIDTH), [...tracks, ...rows]];
    const [height, place] = [
      TITLE + heightOf(all),
      placeOf(family, [Math.round(store.state.from), Math.round(store.state.to)]),
    ];
    const size = { width: SAVED_WIDTH, height, viewBox: `0 0 ${SAVED_WIDTH} ${height}` };
    const svg = addShape(null, "svg", size);
    const pen = svgPen(svg, height);
    pen.box(0, 0, SAVED_WIDTH, height, "#ffffff");
    pen.text(`${name}: residues ${place} of ${family.reference}`, 0, 10, { size: 14 });
    drawTracks(pen, own, all, TITLE);
    drawMarks(pen, own, TITLE, heightOf(tracks) - 20, store.state.picked);
    [link.href, link.download] = [asFile(svg), `${name}.${place.replace("–", "-")}.svg`];
  });
}

/**
 * The slider and the two numbers that say which residues are in view.
 * @param {HTMLElement} box
 * @param {Store} store
 */
export function showRange(box, store) {
  const { positions } = store.family;
  const [zoom, first, last] = [".zoom", ".first", ".last"].map((own) =>
    part(box, own, HTMLInputElement),
  );
  const deepest = Math.log(store.length / store.rangeOf(0, 0).to);
  const width = () => store.state.to - store.state.from;
  store.watch(["from", "to"], () => {
    zoom.value = `${(100 * Math.log(store.length / width())) / (deepest || 1)}`;
    first.value = `${positions[Math.round(store.state.from)]}`;
    last.value = `${positions[Math.round(store.state.to) - 1]}`;
  });
  zoom.addEventListener("input", () => {
    store.zoom((width() / store.length) * Math.exp((deepest * zoom.valueAsNumber) / 100));
  });
  /** @type {(field: HTMLInputElement) => number} */
  const nearest = ({ valueAsNumber: wanted }) =>
    positions.reduce(
      (best, own, at) => (Math.abs(own - wanted) < Math.abs(positions[best] - wanted) ? at : best),
      0,
    );
  first.addEventListener("change", () => {
    const from = nearest(first);
    store.set(store.rangeOf(from, from < store.state.to ? store.state.to - from : width()));
  });
  last.addEventListener("change", () => {
    const to = nearest(last) + 1;
    const from = to > store.state.from ? Math.round(store.state.from) : Math.max(0, to - width());
    store.set(store.rangeOf(from, to - from));
  });
}
